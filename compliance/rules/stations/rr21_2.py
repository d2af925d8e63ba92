"""RR21-2: Radio Regulations, No. 21.2 and Table 21-1, the beam's separation from the geostationary arc.

As far as practicable, in the bands shared with space services, with power control at its most:

    in 1–10 GHz,        e.i.r.p. ≤ 35 dBW,      or separation ≥ 2°
    in 10–15 GHz,       e.i.r.p. ≤ 45 dBW,      or separation ≥ 1.5°
    in 25.25–27.5 GHz,  density ≤ 24 dBW/MHz,   or separation ≥ 1.5°

It does not hold in the bands that are subject only to Nos. 21.3 and 21.5.

A sector radiates its most over its whole width, so its separation is that of its nearest part.
"""

from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Band, Rule
from compliance.models.findings import finite
from compliance.notation.wording import beside, east_west
from compliance.physics.antennas import ALL_ROUND_DEG
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.measured import Clearance, Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.sharing import in_fully_shared_bands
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


class _Governing(NamedTuple):
    """For each station, its level and the figures of the case that governs it."""

    level: Floats
    threshold: Floats
    separation_deg: Floats
    is_density: Bools
    certain: Bools


def _level(study: StationStudy, rows: Ints, case: _Case) -> Floats:
    """What the case compares with its threshold."""
    clear_sky = study.density_dbw_mhz if case.is_density else study.stations.eirp_dbw
    return clear_sky[rows] + study.stations.atpc_db[rows]


def _is_certain(study: StationStudy, rows: Ints, case: _Case) -> Bools:
    """The station is certainly in the case's band, and its level is no mere upper bound."""
    in_band = in_fully_shared_bands(study, rows, within=case.band).certainly
    if case.is_density:
        return in_band & study.density_is_exact[rows]
    return in_band


def _governing_case(study: StationStudy, rows: Ints, cases: list[_Case]) -> Ints:
    """The index of each station's case. One that straddles two takes that which asks more, or else the first."""
    governing = np.zeros(len(rows), np.intp)
    no_case_yet = np.ones(len(rows), bool)
    most_asked_deg = np.zeros(len(rows))
    for index, case in enumerate(cases):
        in_band = in_fully_shared_bands(study, rows, within=case.band).possibly
        # A level that is not known may be above the threshold.
        weak_enough = is_met(case.threshold - _level(study, rows, case))
        asked_deg = np.where(weak_enough, 0, case.separation_deg)

        stricter = in_band & (no_case_yet | (asked_deg > most_asked_deg))
        governing[stricter] = index
        most_asked_deg[stricter] = asked_deg[stricter]
        no_case_yet[stricter] = False
    return governing


def _governing_figures(study: StationStudy, rule: Rule, rows: Ints) -> _Governing:
    cases = _cases(rule)
    index = _governing_case(study, rows, cases)
    return _Governing(
        level=np.choose(index, [_level(study, rows, case) for case in cases]),
        threshold=np.choose(index, [case.threshold for case in cases]),
        separation_deg=np.choose(index, [case.separation_deg for case in cases]),
        is_density=np.choose(index, [case.is_density for case in cases]),
        certain=np.choose(index, [_is_certain(study, rows, case) for case in cases]),
    )


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    in_some_band = np.zeros(len(rows), bool)
    for case in _cases(rule):
        in_some_band |= in_fully_shared_bands(study, rows, within=case.band).possibly
    return in_some_band


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    governing = _governing_figures(study, rule, rows)
    arc = study.geometry.from_arc(rows)
    level_margin_db = governing.threshold - governing.level
    separation_margin_deg = arc.angle_deg - governing.separation_deg

    weak_enough = is_met(level_margin_db)
    far_enough = arc.hidden | is_met(separation_margin_deg)
    too_strong = is_broken(level_margin_db)
    too_near = is_broken(separation_margin_deg)
    # Such a station is asked for no separation, so it shows no limit and no margin.
    exempt = weak_enough & ~far_enough

    def describe(n: int) -> str:
        if arc.hidden[n]:
            return "the arc is below the horizon"
        threshold, asked_deg = governing.threshold.item(n), governing.separation_deg.item(n)
        unit = "dBW/MHz" if governing.is_density[n] else "dBW"
        level = f"{beside(governing.level.item(n), threshold)} {unit}"
        nothing_asked = f"at {level}, not above {threshold:g}, no separation is asked"
        if not arc.in_view[n]:
            return nothing_asked
        where = f"{beside(arc.angle_deg.item(n), asked_deg, 2)}° off the arc at {east_west(arc.longitude_deg.item(n))}"
        if study.geometry.sector[rows[n]] or study.stations.beamwidth_deg[rows[n]] >= ALL_ROUND_DEG:
            where = f"{study.geometry.beam_name(rows.item(n))} is {where}"
        if exempt[n]:
            return f"{where}; {nothing_asked}"
        if too_near[n]:
            return f"{where} with {level} (at least {asked_deg:g}° is asked above {threshold:g})"
        return f"{where} (at least {asked_deg:g}° is asked above {threshold:g} {unit})"

    return Measured(
        met=weak_enough | far_enough,
        broken=governing.certain & too_strong & too_near,
        value=arc.angle_deg,
        limit=np.where(exempt, np.nan, governing.separation_deg),
        margin=np.where(exempt, np.nan, separation_margin_deg),
        excess_db=-level_margin_db,
        describe=describe,
        details=lambda n: {"longitude_deg": finite(arc.longitude_deg.item(n))},
        clearance=lambda: Clearance(needed_deg=np.where(weak_enough, 0, governing.separation_deg)),
    )


def plainly_met(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    most_asked_deg = max(case.separation_deg for case in _cases(rule))
    return is_met(study.geometry.least_possible_deg[rows] - most_asked_deg)


RULE = StationRule(
    may_apply=may_apply,
    measure=measure,
    plainly_met=plainly_met,
    needs=Needs.EIRP | Needs.POWER_CONTROL | Needs.BANDWIDTH | Needs.AIM,
    in_shared_bands=True,
    only_where_fully_shared=True,
)
