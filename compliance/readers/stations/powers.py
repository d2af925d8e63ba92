"""Each row's e.i.r.p., power and gain, of which any two give the third, and the contradictions among them."""

from typing import NamedTuple

import numpy as np

from compliance.models.quantities import QUANTITIES
from compliance.notation.units import DIPOLE_DBI
from compliance.physics.arrays import Floats
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

# Three figures that were each rounded can differ by this much and still be one link.
LEVELS_AGREE_DB = 0.5


class Powers(NamedTuple):
    """The levels of each row, which are NaN where it neither gives nor implies them."""

    eirp_dbw: Floats
    antenna_power_dbw: Floats  # into the antenna, after the feeder
    gain_dbi: Floats


def stated_eirp_dbw(records: Records) -> Floats:
    """The e.i.r.p. of its own column, or else the e.r.p. + 2.15 dB."""
    eirp_dbw = records.number("eirp_dbw")
    if not records.has("erp_dbw"):
        return eirp_dbw
    return np.where(known(eirp_dbw), eirp_dbw, records.number("erp_dbw") + DIPOLE_DBI)


def _reject_eirp_unlike_sum(records: Records, stated_dbw: Floats, summed_eirp_dbw: Floats) -> None:
    differs = known(stated_dbw, summed_eirp_dbw) & (np.abs(stated_dbw - summed_eirp_dbw) > LEVELS_AGREE_DB)

    def summed(row: int) -> str:
        return f"power + gain − feeder loss = {summed_eirp_dbw[row]:.1f} dBW"

    records.reject(
        differs & records.gives("eirp_dbw"),
        "eirp_dbw",
        lambda row: f"of {stated_dbw[row]:.1f} dBW contradicts {summed(row)}",
    )
    records.reject(
        differs,
        "erp_dbw",
        lambda row: f"gives an e.i.r.p. of {stated_dbw[row]:.1f} dBW, which contradicts {summed(row)}",
    )


def _reject_implied_gain_out_of_range(records: Records, implied_gain_dbi: Floats) -> None:
    gain = QUANTITIES["gain_dbi"]
    rests_on_implied_gain = ~records.gives("gain_dbi") & known(implied_gain_dbi)
    out_of_range = (implied_gain_dbi < gain.low) | (implied_gain_dbi > gain.high)
    records.reject(
        rests_on_implied_gain & out_of_range,
        "eirp_dbw",
        lambda row: f"and the power imply a gain of {implied_gain_dbi[row]:.1f} dBi; {gain.expected}",
    )


def read_powers(records: Records) -> Powers:
    """The levels of each row. Rows whose e.i.r.p., power and gain contradict each other are rejected."""
    stated_dbw = stated_eirp_dbw(records)
    stated_gain_dbi = records.number("gain_dbi")
    fed_power_dbw = records.number("power_dbw") - records.number_or("feeder_loss_db", if_blank=0.0)
    summed_eirp_dbw = fed_power_dbw + stated_gain_dbi
    _reject_eirp_unlike_sum(records, stated_dbw, summed_eirp_dbw)

    # Within the rounding, the higher figure counts. Where a row has only one of the two, fmax takes that one.
    eirp_dbw = np.fmax(stated_dbw, summed_eirp_dbw)
    antenna_power_dbw = np.fmax(fed_power_dbw, stated_dbw - stated_gain_dbi)

    implied_gain_dbi = eirp_dbw - antenna_power_dbw
    _reject_implied_gain_out_of_range(records, implied_gain_dbi)
    gain_dbi = np.where(known(stated_gain_dbi), stated_gain_dbi, implied_gain_dbi)
    return Powers(eirp_dbw=eirp_dbw, antenna_power_dbw=antenna_power_dbw, gain_dbi=gain_dbi)
