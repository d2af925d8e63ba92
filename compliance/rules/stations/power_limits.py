"""The test that Nos. 21.3, 21.5 and 21.5A share, of a power that does not depend on the direction:

power in clear sky + the most that power control adds ≤ limit
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from compliance.notation.wording import beside
from compliance.physics.arrays import Floats, Ints
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.bands import InBand
from compliance.rules.stations.measured import Measured
from compliance.rules.stations.study import StationStudy
from compliance.rules.stations.transhorizon import transhorizon_remark


class PowerLimit(NamedTuple):
    limit_dbw: float
    in_band: InBand


def measure_power(
    study: StationStudy,
    rows: Ints,
    *,
    clear_sky_dbw: Floats,
    name: str,
    limits: list[PowerLimit],
    exempts_transhorizon: bool = True,
) -> Measured:
    """``name`` is what messages call the power. An emission that reaches into two bands has to meet both limits.

    A station that is held to none of the limits is one that No. 21.7 exempts. It shows no limit and no margin.
    """
    atpc_db = study.stations.atpc_db[rows]
    power_dbw = clear_sky_dbw + atpc_db

    lowest_limit_dbw = np.full(len(rows), max(limit.limit_dbw for limit in limits))
    broken = np.zeros(len(rows), bool)
    exempt = np.ones(len(rows), bool)
    for limit_dbw, in_band in limits:
        lowest_limit_dbw[in_band.possibly] = np.minimum(lowest_limit_dbw[in_band.possibly], limit_dbw)
        broken |= in_band.certainly & is_broken(limit_dbw - power_dbw)
        exempt &= ~in_band.possibly
    transhorizon = study.stations.transhorizon[rows] & exempts_transhorizon
    exempt &= transhorizon
    lowest_limit_dbw[exempt] = np.nan
    margin_db = lowest_limit_dbw - power_dbw

    @cache  # Most stations of a register are like some other.
    def words(own_dbw: float, limit_dbw: float, has_atpc: bool, is_transhorizon: bool, is_exempt: bool) -> str:
        condition = " at full power control" if has_atpc else ""
        power = f"{beside(own_dbw, limit_dbw)} dBW {name}{condition}"
        if is_exempt:
            remark = transhorizon_remark(study, exempt=True)
            return remark if np.isnan(own_dbw) else f"{power}; {remark}"
        if is_transhorizon:
            return f"{power} (limit {limit_dbw:g}); {transhorizon_remark(study, exempt=False)}"
        return f"{power} (limit {limit_dbw:g})"

    def describe(n: int) -> str:
        return words(
            power_dbw.item(n), lowest_limit_dbw.item(n), atpc_db.item(n) > 0, transhorizon.item(n), exempt.item(n)
        )

    return Measured(
        met=exempt | is_met(margin_db),
        broken=broken,
        value=power_dbw,
        limit=lowest_limit_dbw,
        margin=margin_db,
        excess_db=-margin_db,
        describe=describe,
        details=lambda n: {"transhorizon_exempt": bool(exempt[n])} if transhorizon[n] else {},
    )
