"""RR21-4: Radio Regulations, No. 21.4, the e.i.r.p. in directions near the geostationary arc.

In the shared bands of 1–10 GHz, with power control at its most, in any direction θ from the arc:

    e.i.r.p. − antenna discrimination ≤ 47 dBW                    for θ up to 0.5°
    e.i.r.p. − antenna discrimination ≤ 47 + 8 (θ − 0.5) dBW      for θ from 0.5° to 1.5°

It holds only where No. 21.2 is not met, so a beam that is 2° or more off the arc passes. Nor does it hold in the bands
that are subject only to Nos. 21.3 and 21.5.

"Any direction" takes in the flank of the main lobe. The worst direction lies between the axis and the arc, where
the limit has fallen by more than the pattern has.

For a sector, the off-axis angle of the arc stands for the separation, with the arc taken 1.5° nearer sideways.
"""

from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import finite
from compliance.notation.wording import beside
from compliance.physics.antennas import Antennas
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.physics.search import bisect
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.discrimination import Discrimination, discrimination_at, where_pattern_known
from compliance.rules.stations.measured import Clearance, Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.sharing import in_fully_shared_bands
from compliance.rules.stations.study import StationStudy

# This many halvings of 2° leave 0.00003°.
_SEARCH_STEPS = 16


class _Direction(NamedTuple):
    off_axis_deg: Floats
    discrimination: Discrimination
    limit_dbw: Floats


def _limit_dbw(rule: Rule, from_arc_deg: Floats) -> Floats:
    beyond_inner_deg = np.maximum(from_arc_deg - rule["inner_deg"], 0)
    return np.asarray(rule["limit_dbw"] + rule["slope_db_deg"] * beyond_inner_deg)


def _worst_direction(rule: Rule, antennas: Antennas, separation_deg: Floats) -> _Direction:
    """Of the directions between the axis and the arc that the rule covers, the one with the least margin."""
    # The rule's outer angle from the arc is the nearer one to the axis.
    off_axis_deg = antennas.worst_flank_deg(
        from_deg=np.maximum(separation_deg - rule["outer_deg"], 0),
        to_deg=np.maximum(separation_deg - rule["inner_deg"], 0),
        slope_db_deg=rule["slope_db_deg"],
    )
    return _Direction(
        off_axis_deg=off_axis_deg,
        discrimination=discrimination_at(antennas, off_axis_deg),
        limit_dbw=_limit_dbw(rule, separation_deg - off_axis_deg),
    )


def _clearance(rule: Rule, antennas: Antennas, eirp_dbw: Floats, *, sector: Bools, far_enough_deg: float) -> Clearance:
    """Without the pattern or the power, only the separation of No. 21.2 is sure to be enough."""

    def complies(trial_deg: Floats) -> Bools:
        worst = _worst_direction(rule, antennas, trial_deg)
        return np.asarray(eirp_dbw - worst.discrimination.assured_db <= worst.limit_dbw)

    angle_deg = bisect(complies, np.zeros(len(eirp_dbw)), far_enough_deg, steps=_SEARCH_STEPS)
    angle_deg = np.fmin(where_pattern_known(antennas, angle_deg), far_enough_deg)
    angle_deg[sector] = np.nan
    angle_deg[is_met(rule["limit_dbw"] - eirp_dbw)] = 0
    return Clearance(needed_deg=angle_deg)


def exempt_from_deg(study: StationStudy, rule: Rule) -> float:
    """The separation that meets No. 21.2. A project that asks for less there does not free the axis from this rule."""
    return max(study.criteria["RR21-2"]["low_separation_deg"], rule["outer_deg"])


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return in_fully_shared_bands(study, rows, within=rule.band()).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    on_axis_dbw = study.stations.eirp_dbw[rows] + study.stations.atpc_db[rows]
    antennas = study.antennas(rows)
    arc = study.geometry.from_arc(rows)
    sector = study.geometry.sector[rows]
    off_axis_to_arc_deg = study.geometry.from_worst_on_arc(rows, sideways_reach_deg=rule["outer_deg"]).off_axis_deg

    # Without the pattern or the aim, the worst case is the whole e.i.r.p. against the lowest limit.
    worst = _worst_direction(rule, antennas, off_axis_to_arc_deg)
    exact = worst.discrimination.exact
    eirp_dbw = np.where(arc.hidden, np.nan, on_axis_dbw - worst.discrimination.assured_db)
    limit_dbw = np.where(exact, worst.limit_dbw, rule["limit_dbw"])
    margin_db = limit_dbw - eirp_dbw

    # Without the pattern, the axis can still be judged.
    axis_is_covered = arc.in_view & (arc.angle_deg <= rule["outer_deg"])
    axis_limit_dbw = _limit_dbw(rule, arc.angle_deg)
    broken_on_axis = ~exact & axis_is_covered & is_broken(axis_limit_dbw - on_axis_dbw)
    broken_at_worst = exact & is_broken(margin_db)
    shown_limit_dbw = np.where(broken_on_axis, axis_limit_dbw, limit_dbw)

    far_enough_deg = exempt_from_deg(study, rule)
    far_enough = is_met(arc.angle_deg - far_enough_deg)
    # No limit holds for such a station, so it shows none, and no margin.
    exempt = far_enough & ~is_met(margin_db)
    shown_limit_dbw = np.where(exempt, np.nan, shown_limit_dbw)

    def describe(n: int) -> str:
        if arc.hidden[n]:
            return "the arc is below the horizon"
        if exempt[n]:
            separation = f"{beside(arc.angle_deg.item(n), far_enough_deg, 2)}° off the arc"
            beam = study.geometry.beam_name(rows.item(n))
            return f"{beam} is {separation}; from {far_enough_deg:g}°, No. 21.2 is met and this limit does not hold"
        level = f"{beside(eirp_dbw.item(n), shown_limit_dbw.item(n))} dBW"
        limit = f"(limit {round(shown_limit_dbw.item(n), 2):g})"
        if not exact[n] and not broken_on_axis[n]:
            return f"at most {level} in any direction {limit}"
        beam = study.geometry.beam_name(rows.item(n))
        if sector[n]:
            return f"{level} near the arc, which is {arc.angle_deg.item(n):.2f}° off {beam} {limit}"
        off_axis_deg = worst.off_axis_deg.item(n) if exact[n] else 0.0
        direction = f"{off_axis_deg:.2f}° off {beam}" if off_axis_deg else "on the axis"
        return f"{level} {direction}, {arc.angle_deg.item(n) - off_axis_deg:.2f}° from the arc {limit}"

    certainly_in_band = in_fully_shared_bands(study, rows, within=rule.band()).certainly
    return Measured(
        met=arc.hidden | far_enough | is_met(margin_db),
        broken=certainly_in_band & ~far_enough & (broken_at_worst | broken_on_axis),
        value=np.where(exempt, np.nan, eirp_dbw),
        limit=shown_limit_dbw,
        margin=shown_limit_dbw - eirp_dbw,
        excess_db=-margin_db,
        describe=describe,
        details=lambda n: {"separation_deg": finite(arc.angle_deg.item(n))},
        clearance=lambda: _clearance(rule, antennas, on_axis_dbw, sector=sector, far_enough_deg=far_enough_deg),
    )


def plainly_met(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return is_met(study.geometry.least_possible_deg[rows] - exempt_from_deg(study, rule))


RULE = StationRule(
    may_apply=may_apply,
    measure=measure,
    plainly_met=plainly_met,
    needs=Needs.EIRP | Needs.PATTERN | Needs.POWER_CONTROL | Needs.BANDWIDTH | Needs.AIM,
    in_shared_bands=True,
    only_where_fully_shared=True,
)
