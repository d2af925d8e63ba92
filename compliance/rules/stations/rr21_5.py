"""RR21-5: Radio Regulations, No. 21.5, the power into the antenna.

In the bands shared with space services:

    power into the antenna + the most that power control adds ≤ 13 dBW in 1–10 GHz, and 10 dBW above

No. 21.7 exempts transhorizon systems in four bands.
"""

import math

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.power_limits import PowerLimit, measure_power
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.transhorizon import held_to_the_limit


def _limits(study: StationStudy, rule: Rule, rows: Ints) -> tuple[PowerLimit, PowerLimit]:
    low_band = rule.band("low_band_mhz")
    high_band = (low_band[1], math.inf)
    return (
        PowerLimit(limit_dbw=rule["low_limit_dbw"], in_band=held_to_the_limit(study, rows, within=low_band)),
        PowerLimit(limit_dbw=rule["high_limit_dbw"], in_band=held_to_the_limit(study, rows, within=high_band)),
    )


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    from_mhz, _ = rule.band("low_band_mhz")
    return study.in_shared_bands(rows, within=(from_mhz, math.inf)).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    power_dbw = study.stations.antenna_power_dbw[rows]
    limits = list(_limits(study, rule, rows))
    return measure_power(study, rows, clear_sky_dbw=power_dbw, name="into the antenna", limits=limits)


RULE = StationRule(
    may_apply=may_apply,
    measure=measure,
    needs=Needs.ANTENNA_POWER | Needs.POWER_CONTROL | Needs.BANDWIDTH,
    in_shared_bands=True,
)
