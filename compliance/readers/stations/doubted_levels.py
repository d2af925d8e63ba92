"""Cells that were read, but may hide more power than they show."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import stated_eirp_dbw
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.records import Records

# Two figures that were each rounded to a tenth of a decibel can differ by this much.
ROUNDING_DB = 0.05
MEGAWATT_OVER_MILLIWATT_DB = 90
# Not even a transhorizon system radiates more, so no figure is taken in a unit that would put it above this.
HIGHEST_LIKELY_EIRP_DBW = 85
# No link works on this little. 0 dBm under "EIRP" and −99 under anything come out below it.
_LEAST_LIKELY_POWER_DBW = -65
_PLACEHOLDER_WIDTHS_MHZ = (999, 999.9, 999.99, 9999)
_MICROWAVE_FROM_MHZ = 1000
FILL_THE_ROW = "give the row as many cells as the header"
_NAME_THE_BLANK = 'correct it, or if it means "not given", list it under [blanks] in a column map'


def _unknown(records: Records) -> Floats:
    return np.broadcast_to(np.nan, len(records))


def _doubt_power_control_without_amount(records: Records) -> None:
    if "atpc_db" not in records.without_amount:
        return
    has_amount = records.number("atpc_db") > 0
    records.doubt(
        records.without_amount["atpc_db"] & ~has_amount,
        "atpc_db",
        lambda _: "says that there is power control, but not how much it adds",
        settle="give the most that power control adds in dB, or 0 if the stated power is already the highest",
        reading=Reading(atpc_db=_unknown(records)),
    )


def _doubt_wide_beam_without_width(records: Records) -> None:
    if "beamwidth_deg" not in records.without_amount:
        return
    records.doubt(
        records.without_amount["beamwidth_deg"] & ~records.gives("beamwidth_deg") & ~records.non_directional,
        "beamwidth_deg",
        lambda _: "gives no width, and the beam may be a wide one",
        settle="give the beamwidth in degrees, or ND as the azimuth",
        reading=Reading(azimuth_deg=_unknown(records)),
    )


def _doubt_loss_in_short_row(records: Records, stations: Stations, key: str) -> None:
    """A row that stops short of its power control may have lost a separator, which puts that under a loss."""
    control_index = records.index_of("atpc_db")
    loss_index = records.index_of(key)
    if control_index is None or loss_index is None or loss_index > control_index or not records.cell_counts:
        return
    width = len(records.row_log.header)
    cell_count = np.full(len(records), width)
    cell_count[list(records.cell_counts)] = list(records.cell_counts.values())
    may_be_shifted = (cell_count <= control_index) & (width - cell_count >= control_index - loss_index)
    loss_db = records.number(key)
    lowers_the_eirp = ~known(stated_eirp_dbw(records)) & (key == "feeder_loss_db")
    records.doubt(
        may_be_shifted & (loss_db > 0),
        key,
        lambda row: f"is {loss_db[row]:g} dB in a short row, so it may be the power control",
        settle=FILL_THE_ROW,
        reading=Reading(
            more_power_db=np.where(lowers_the_eirp, loss_db, 0.0), atpc_db=np.fmax(loss_db, stations.atpc_db)
        ),
    )


def rows_that_lost(records: Records, index: int | None) -> Bools:
    """The short rows that lack a column's cell, unless the file seems to trim the blanks off all of its rows."""
    rows = np.zeros(len(records), bool)
    if index is None or records.is_trimmed_export:
        return rows
    rows[[row for row, count in records.short_rows.items() if count <= index]] = True
    if records.last_row_cut_off:
        rows[-1] = False  # it has a doubt of its own
    return rows


def _doubt_lost_power_control(records: Records, stations: Stations) -> None:
    lost = rows_that_lost(records, records.index_of("atpc_db"))
    if not lost.any():
        return
    says_yes = records.without_amount.get("atpc_db", False) & (stations.atpc_db == 0)
    if (says_yes & ~records.bad).any():
        greatest_db, others = np.nan, "have power control"
    else:
        greatest_db = stations.atpc_db[~records.bad].max(initial=0)
        others = f"have up to {greatest_db:g} dB"
    records.doubt(
        lost & (np.isnan(greatest_db) | (greatest_db > stations.atpc_db)),
        "atpc_db",
        lambda _: f"is missing from this short row, where other rows {others}",
        settle=FILL_THE_ROW,
        reading=Reading(atpc_db=np.full(len(records), greatest_db)),
    )


def _doubt_lost_density(records: Records, stations: Stations) -> None:
    """The row's peak may stand as far above its mean density as that of any other row does."""
    lost = rows_that_lost(records, records.index_of("eirp_density_dbw_mhz"))
    if not lost.any():
        return
    mean_dbw_mhz = stations.eirp_dbw - decibels(np.fmax(stations.narrowest_mhz, 1.0))
    over_mean_db = stations.declared_density_dbw_mhz - mean_dbw_mhz
    greatest_db = over_mean_db[known(over_mean_db) & ~records.bad].max(initial=0)
    peak_dbw_mhz = np.minimum(mean_dbw_mhz + greatest_db, stations.eirp_dbw)
    as_read_dbw_mhz = np.fmax(stations.declared_density_dbw_mhz, mean_dbw_mhz)
    records.doubt(
        lost & (peak_dbw_mhz > as_read_dbw_mhz + ROUNDING_DB),
        "eirp_density_dbw_mhz",
        lambda _: f"is missing from this short row, where other rows have up to {greatest_db:.1f} dB over their mean",
        settle=FILL_THE_ROW,
        reading=Reading(declared_density_dbw_mhz=peak_dbw_mhz),
    )


def _doubt_row_cut_off(records: Records) -> None:
    """The last cell of a file that breaks off may have lost digits, and what followed it is gone."""
    if not records.last_row_cut_off:
        return
    last_row = len(records) - 1
    cell_count = records.cell_counts.get(last_row)
    indices = [records.index_of(key) for key in ("atpc_db", "eirp_density_dbw_mhz")]
    indices += [figures.index for figures in records.unread]
    lost = [index for index in indices if index is not None and cell_count is not None and index >= cell_count]
    if lost:
        records.doubt(
            np.arange(len(records)) == last_row,
            records.row_log.place_of(min(lost)),
            lambda _: "is missing, and the file ends in the middle of this row, as if it were cut short",
            settle="fetch the file again, or give the row as many cells as the header",
            reading=Reading(more_power_db=_unknown(records)),
        )


def _doubt_erp_above_eirp(records: Records, stations: Stations) -> None:
    if not records.has("erp_dbw", "eirp_dbw"):
        return
    erp_dbw = records.number("erp_dbw")
    rise_db = erp_dbw + DIPOLE_DBI - stations.eirp_dbw
    records.doubt(
        known(rise_db) & (rise_db > 2 * ROUNDING_DB),
        "erp_dbw",
        lambda row: f"is {erp_dbw[row]:.1f} dBW, an e.i.r.p. {rise_db[row]:.1f} dB above the one that was read",
        settle="correct one of the two, or ignore the wrong column in a map",
        reading=Reading(more_power_db=rise_db),
    )


def _may_be_in_megawatts(records: Records, binding: Binding) -> bool:
    in_milliwatts = binding.unit is not None and binding.unit.symbol == "mW" and binding.unit_column is None
    is_radiated = binding.quantity.key in ("eirp_dbw", "erp_dbw")
    return in_milliwatts and is_radiated and "MW" in records.row_log.header[binding.index]


def _doubt_megawatts(records: Records, stations: Stations) -> None:
    """Capitals do not tell MW from mW. No transmitter has megawatts, but an e.i.r.p. may."""
    for binding in records.bindings:
        if not _may_be_in_megawatts(records, binding):
            continue
        fits_megawatts = stations.eirp_dbw + MEGAWATT_OVER_MILLIWATT_DB <= HIGHEST_LIKELY_EIRP_DBW
        records.doubt(
            records.gives(binding.quantity.key) & fits_megawatts & ~records.gives("power_dbw", "gain_dbi"),
            records.row_log.place_of(binding.index),
            lambda _: "was read in milliwatts, but is small enough to be in megawatts",
            settle="write mW in the header for milliwatts, or give megawatts in kW or dBW",
            reading=Reading(
                more_power_db=np.broadcast_to(float(MEGAWATT_OVER_MILLIWATT_DB), len(records)),
            ),
        )
        return


def _doubt_placeholder_level(records: Records, stations: Stations) -> None:
    lowest_dbw = np.fmin(stations.eirp_dbw, stations.antenna_power_dbw)
    too_weak = known(lowest_dbw) & (lowest_dbw < _LEAST_LIKELY_POWER_DBW)
    if not too_weak.any():
        return
    states_eirp = known(stated_eirp_dbw(records))
    for key, rows in (("eirp_dbw", states_eirp), ("power_dbw", ~states_eirp)):
        records.doubt(
            too_weak & rows,
            key,
            lambda row: f"leaves {lowest_dbw[row]:.0f} dBW for the antenna, which is too little for any link",
            settle=_NAME_THE_BLANK,
            reading=Reading(more_power_db=_unknown(records)),
        )


def _doubt_placeholder_gain(records: Records, stations: Stations) -> None:
    """A gain of 0 matters where the e.i.r.p. is worked out from it. Elsewhere it only makes the verdict harsher."""
    is_aimed_microwave = (stations.frequency_mhz >= _MICROWAVE_FROM_MHZ) & ~stations.non_directional
    records.doubt(
        (records.number("gain_dbi") == 0) & is_aimed_microwave & ~known(stated_eirp_dbw(records)),
        "gain_dbi",
        lambda _: "is 0, which no aimed microwave antenna has",
        settle=_NAME_THE_BLANK,
        reading=Reading(gain_dbi=_unknown(records), eirp_dbw=_unknown(records)),
    )


def _doubt_placeholder_bandwidth(records: Records) -> None:
    bandwidth_mhz = records.number("bandwidth_mhz")
    records.doubt(
        np.isin(bandwidth_mhz, _PLACEHOLDER_WIDTHS_MHZ) & ~records.gives("emission"),
        "bandwidth_mhz",
        lambda row: f"is {bandwidth_mhz[row]:g} MHz, which may stand for a bandwidth that is not known",
        settle=_NAME_THE_BLANK,
        reading=Reading(narrowest_mhz=_unknown(records), widest_mhz=_unknown(records)),
    )


def doubt_levels(records: Records, stations: Stations) -> None:
    _doubt_placeholder_gain(records, stations)
    _doubt_placeholder_level(records, stations)
    _doubt_placeholder_bandwidth(records)
    _doubt_erp_above_eirp(records, stations)
    _doubt_megawatts(records, stations)
    _doubt_row_cut_off(records)
    _doubt_lost_power_control(records, stations)
    _doubt_lost_density(records, stations)
    _doubt_loss_in_short_row(records, stations, "feeder_loss_db")
    _doubt_loss_in_short_row(records, stations, "diffraction_loss_db")
    _doubt_power_control_without_amount(records)
    _doubt_wide_beam_without_width(records)
