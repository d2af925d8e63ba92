"""F1249-ARC: Rec. ITU-R F.1249, the e.i.r.p. density toward the geostationary arc.

In 25.25–27.5 GHz, toward any visible point of the arc, in clear sky:

    density on the axis − antenna discrimination at the separation angle ≤ 33 dBW/MHz
"""

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.judging import is_met
from compliance.rules.stations.density import ARC, DENSITY_NEEDS, DensityTest
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.study import StationStudy


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return study.in_band(rows, rule.band()).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    test = DensityTest(
        study=study,
        rule=rule,
        rows=rows,
        on_axis_dbw_mhz=study.density_dbw_mhz[rows],
        target=ARC,
        separations=study.geometry.from_worst_on_arc(rows),
    )
    return test.measured(clearance=test.clearance_from_arc)


def plainly_met(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return is_met(rule["limit_dbw_mhz"] - study.most_toward_orbit_dbw_mhz[rows])


RULE = StationRule(may_apply=may_apply, measure=measure, plainly_met=plainly_met, needs=DENSITY_NEEDS)
