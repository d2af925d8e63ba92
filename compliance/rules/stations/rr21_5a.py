"""RR21-5A: Radio Regulations, No. 21.5A, the power into the antenna at 18.7 GHz.

In 18.6–18.8 GHz, for each carrier:

    power into the antenna + the most that power control adds ≤ −3 dBW

No. 5.522C exempts older systems in 14 countries. A row does not say whether it is one, so that is left to a waiver.
"""

from dataclasses import replace

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Ints
from compliance.rules.stations.measured import Measured, StationRule
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.power_limits import PowerLimit, measure_power
from compliance.rules.stations.study import StationStudy

_OLDER_SYSTEMS = "No. 5.522C exempts older systems in 14 countries, which a waiver can record"


def may_apply(study: StationStudy, rule: Rule, rows: Ints) -> Bools:
    return study.in_band(rows, rule.band()).possibly


def measure(study: StationStudy, rule: Rule, rows: Ints) -> Measured:
    power_dbw = study.stations.antenna_power_dbw[rows]
    limit = PowerLimit(limit_dbw=rule["limit_dbw"], in_band=study.in_band(rows, rule.band()))
    measured = measure_power(
        study, rows, clear_sky_dbw=power_dbw, name="into the antenna", limits=[limit], exempts_transhorizon=False
    )

    def describe(n: int) -> str:
        if measured.broken[n]:
            return f"{measured.describe(n)}; {_OLDER_SYSTEMS}"
        return measured.describe(n)

    return replace(measured, describe=describe)


RULE = StationRule(
    may_apply=may_apply,
    measure=measure,
    needs=Needs.ANTENNA_POWER | Needs.POWER_CONTROL | Needs.BANDWIDTH,
    in_shared_bands=True,
)
