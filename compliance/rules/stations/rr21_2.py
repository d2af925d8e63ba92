"""RR21-2: Radio Regulations, No. 21.2 and Table 21-1, the beam's separation from the geostationary arc.

As far as practicable, in the bands shared with space services, with power control at its most:

    in 1–10 GHz,        e.i.r.p. ≤ 35 dBW,      or separation ≥ 2°
    in 10–15 GHz,       e.i.r.p. ≤ 45 dBW,      or separation ≥ 1.5°
    in 25.25–27.5 GHz,  density ≤ 24 dBW/MHz,   or separation ≥ 1.5°
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Band, Rule
from compliance.models.findings import finite
from compliance.notation.wording import beside, east_west
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.measured import Clearance, Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.study import StationStudy


class _Case(NamedTuple):
    """A row of Table 21-1."""

    band: Band
    threshold: float
    separation_deg: float
    is_density: bool = False  # the threshold is in dBW/MHz, and not in dBW


def _cases(rule: Rule) -> list[_Case]:
    return [
        _Case(rule.band("low_band_mhz"), threshold=rule["low_above_dbw"], separation_deg=rule["low_separation_deg"]),
        _Case(rule.band("mid_band_mhz"), threshold=rule["mid_above_dbw"], separation_deg=rule["mid_separation_deg"]),
        _Case(
            rule.band("high_band_mhz"),
            threshold=rule["high_above_dbw_mhz"],
            separation_deg=rule["high_separation_deg"],
            is_density=True,
        ),
    ]


@dataclass(frozen=True, kw_only=True)
class _Governing:
    """For each station, its level and the figures of the case that governs it."""

    level: Floats
    threshold: Floats
    separation_deg: Floats
    is_density: Bools
    certain: Bools  # that the station is in the case's band, and that its level is no mere upper bound


def _governing_cases(study: StationStudy, rule: Rule, rows: Ints) -> _Governing:
    """An emission that straddles two cases takes the one that asks more of it, or else the first."""
    count = len(rows)
    governing = _Governing(
        level=np.empty(count),
        threshold=np.empty(count),
        separation_deg=np.empty(count),
        is_density=np.empty(count, bool),
        certain=np.empty(count, bool),
    )
    no_case_yet = np.ones(count, bool)
    most_asked_deg = np.zeros(count)
    for case in _cases(rule):
        in_band = study.in_shared_bands(rows, within=case.band)
        if case.is_density:
            level = study.density_dbw_mhz[rows] + study.stations.atpc_db[rows]
            certain = in_band.certainly & study.density_is_exact[rows]
        else:
            level = study.stations.eirp_dbw[rows] + study.stations.atpc_db[rows]
            certain = in_band.certainly
        # A level that is not known may be above the threshold.
        asked_deg = np.where(is_met(case.threshold - level), 0, case.separation_deg)

        stricter = in_band.possibly & (no_case_yet | (asked_deg > most_asked_deg))
        governing.level[stricter] = level[stricter]
        governing.threshold[stricter] = case.threshold
        governing.separation_deg[stricter] = case.separation_deg
        governing.is_density[stricter] = case.is_density
        governing.certain[stricter] = certain[stricter]
        most_asked_deg[stricter] = asked_deg[stricter]
        no_case_yet[stricter] = False
    return governing


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    in_some_band = np.zeros(len(rows), bool)
    for case in _cases(rule):
        in_some_band |= study.in_shared_bands(rows, within=case.band).possibly
    return in_some_band


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    case = _governing_cases(study, rule, rows)
    arc = study.geometry.from_arc(rows)
    level_margin_db = case.threshold - case.level
    separation_margin_deg = arc.angle_deg - case.separation_deg

    weak_enough = is_met(level_margin_db)
    far_enough = arc.hidden | is_met(separation_margin_deg)
    too_strong = is_broken(level_margin_db)
    too_near = is_broken(separation_margin_deg)
    # Such a station is asked for no separation, so it shows no limit and no margin.
    exempt = weak_enough & ~far_enough

    def describe(n: int) -> str:
        if arc.hidden[n]:
            return "the arc is below the horizon"
        threshold, asked_deg = case.threshold.item(n), case.separation_deg.item(n)
        unit = "dBW/MHz" if case.is_density[n] else "dBW"
        level = f"{beside(case.level.item(n), threshold)} {unit}"
        nothing_asked = f"at {level}, not above {threshold:g}, no separation is asked"
        if not arc.in_view[n]:
            return nothing_asked
        where = f"{beside(arc.angle_deg.item(n), asked_deg, 2)}° off the arc at {east_west(arc.longitude_deg.item(n))}"
        if exempt[n]:
            return f"{where}; {nothing_asked}"
        if too_near[n]:
            return f"{where} with {level} (at least {asked_deg:g}° is asked above {threshold:g})"
        return f"{where} (at least {asked_deg:g}° is asked above {threshold:g} {unit})"

    return Measured(
        met=weak_enough | far_enough,
        broken=case.certain & too_strong & too_near,
        value=arc.angle_deg,
        limit=np.where(exempt, np.nan, case.separation_deg),
        margin=np.where(exempt, np.nan, separation_margin_deg),
        excess_db=-level_margin_db,
        describe=describe,
        details=lambda n: {"longitude_deg": finite(arc.longitude_deg.item(n))},
        clearance=lambda: Clearance(needed_deg=case.separation_deg),
    )


RULE = StationRule(
    may_apply=may_apply, measure=measure, needs=Needs.EIRP | Needs.BANDWIDTH | Needs.AIM, in_shared_bands=True
)
