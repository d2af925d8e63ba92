"""F1249-ATPC: Rec. ITU-R F.1249, the e.i.r.p. density toward data relay satellites at full power control.

In 25.25–27.5 GHz, for a station with power control, toward each visible relay position:

    density on the axis + the most that power control adds − antenna discrimination ≤ 33 dBW/MHz

No allowance is credited.
"""

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.judging import is_met
from compliance.rules.stations.density import DENSITY_NEEDS, RELAY_POSITION, DensityTest
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.study import StationStudy


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    atpc_db = study.stations.atpc_db[rows]
    amount_unknown = np.isnan(atpc_db)
    has_power_control = amount_unknown | (atpc_db > 0)
    return study.in_band(rows, rule.band()).possibly & has_power_control


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    test = DensityTest(
        study=study,
        rule=rule,
        rows=rows,
        on_axis_dbw_mhz=study.density_dbw_mhz[rows] + study.stations.atpc_db[rows],
        target=RELAY_POSITION,
        separations=study.geometry.from_worst_position(rows),
        condition=" at full power control",
    )
    return test.measured(clearance=test.clearance_from_positions)


def plainly_met(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    most_dbw_mhz = study.most_toward_orbit_dbw_mhz[rows] + study.stations.atpc_db[rows]
    return is_met(rule["limit_dbw_mhz"] - most_dbw_mhz)


RULE = StationRule(
    may_apply=may_apply, measure=measure, plainly_met=plainly_met, needs=DENSITY_NEEDS | Needs.POWER_CONTROL
)
