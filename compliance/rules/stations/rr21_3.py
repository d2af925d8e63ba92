"""RR21-3: Radio Regulations, No. 21.3, the greatest e.i.r.p.

In the bands shared with space services:

    e.i.r.p. + the most that power control adds ≤ 55 dBW

No. 21.7 exempts transhorizon systems in four bands.
"""

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.power_limits import PowerLimit, measure_power
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.transhorizon import held_to_the_limit


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return study.in_shared_bands(rows).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    limit = PowerLimit(limit_dbw=rule["limit_dbw"], in_band=held_to_the_limit(study, rows))
    eirp_dbw = study.stations.eirp_dbw[rows]
    return measure_power(study, rows, clear_sky_dbw=eirp_dbw, name="e.i.r.p.", limits=[limit])


RULE = StationRule(
    may_apply=may_apply, measure=measure, needs=Needs.EIRP | Needs.POWER_CONTROL | Needs.BANDWIDTH, in_shared_bands=True
)
