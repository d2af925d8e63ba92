"""Unread columns that may hold more power, more power control or a greater density than was read."""

from dataclasses import dataclass

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI, POWER
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.readers.stations.doubted_levels import HIGHEST_LIKELY_EIRP_DBW, MEGAWATT_OVER_MILLIWATT_DB, ROUNDING_DB
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import LEVELS_AGREE_DB
from compliance.readers.stations.unread import map_or_ignore, rows_by_worst_column, unit_of, unread_of
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.suspects import Topic

# A rise of unknown size is harsher than any other.
_UNKNOWN_DB = np.inf
# A maximum may hold in clear sky or only at full power control. With this, one reading is under the rules for both.
_TRACE_OF_POWER_CONTROL_DB = 1e-12
# A "power" above this is hardly a microwave transmitter's, so it may be what the antenna radiates.
_STRONGEST_USUAL_TRANSMITTER_DBW = 20
# A figure without a unit is not taken in one that would put a transmitter above this.
_HIGHEST_LIKELY_TRANSMITTER_DBW = 40
# What takes a density without a unit to dBW/MHz, if it is in dBW/MHz, dBm/MHz, dBW/4 kHz, dBm/Hz or dBW/Hz.
_DENSITY_OFFSETS_DB = (0.0, -30.0, 23.98, 30.0, 60.0)


def _is_radiated(figures: Figures) -> bool:
    words = figures.words
    return words.say_eirp or words.say_erp or words.have(lexicon.RADIATED)


def _may_include_power_control(figures: Figures) -> bool:
    return figures.words.have(lexicon.HIGHEST) or figures.words.have(lexicon.POWER_CONTROL)


def _transmitter_dbw(records: Records, stations: Stations) -> Floats:
    """Before the feeder, where the row gives that loss."""
    loss_db = records.number("feeder_loss_db")
    return np.where(known(loss_db), stations.antenna_power_dbw + loss_db, stations.antenna_power_dbw)


def _rise_of_level_db(records: Records, stations: Stations, figures: Figures, level_dbw: Floats) -> Floats:
    """How far a level lies above the one of its kind that was read."""
    if _is_radiated(figures):
        # Only a header that says e.i.r.p. and nothing else is sure not to be an e.r.p. But a copy is no doubt.
        is_eirp = figures.words.say_eirp and not figures.words.say_erp
        is_copy = (np.abs(level_dbw - stations.eirp_dbw) <= ROUNDING_DB) & (is_eirp or not figures.words.say_erp)
        return np.where(is_copy | is_eirp, level_dbw, level_dbw + DIPOLE_DBI) - stations.eirp_dbw
    over_transmitter_db = level_dbw - _transmitter_dbw(records, stations)
    over_eirp_db = level_dbw - stations.eirp_dbw
    # Whatever it is, a power above the e.i.r.p. means at least that much more.
    rise_db = np.where(known(over_transmitter_db), over_transmitter_db, over_eirp_db)
    if figures.words.have(lexicon.TRANSMITTER):
        is_copy = np.abs(over_eirp_db) <= ROUNDING_DB
        return np.where(is_copy & (level_dbw > _STRONGEST_USUAL_TRANSMITTER_DBW), 0.0, rise_db)
    nearer_the_eirp = np.abs(over_eirp_db) < np.abs(over_transmitter_db)
    # Beside a column of the transmitter's power, another "power" is of the same kind unless it reaches the e.i.r.p.
    too_strong = (level_dbw > _STRONGEST_USUAL_TRANSMITTER_DBW) & ~records.gives("power_dbw")
    is_radiated = nearer_the_eirp & (too_strong | (over_eirp_db >= -ROUNDING_DB))
    return np.where(is_radiated, over_eirp_db, rise_db)


def _rise_without_unit_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """The same for figures without a unit. They are taken in that of their fellow column, or else in the worst."""
    radiated = _is_radiated(figures)
    is_transmitter = figures.words.have(lexicon.TRANSMITTER) and not radiated
    ceiling_dbw = _HIGHEST_LIKELY_TRANSMITTER_DBW if is_transmitter else HIGHEST_LIKELY_EIRP_DBW
    worst_db = np.full(len(records), np.nan)
    is_copy = np.zeros(len(records), bool)
    for spelling in ("dbw", "dbm", "w"):
        level_dbw = POWER[spelling].convert(figures.highest)
        rise_db = _rise_of_level_db(records, stations, figures, level_dbw)
        worst_db = np.fmax(worst_db, np.where(level_dbw <= ceiling_dbw, rise_db, np.nan))
        is_copy |= np.abs(rise_db) <= ROUNDING_DB

    fellow_unit = unit_of(records, "eirp_dbw", "erp_dbw") if radiated else unit_of(records, "power_dbw")
    if fellow_unit is None:
        return np.where(is_copy, 0.0, worst_db)
    level_dbw = fellow_unit.convert(figures.highest)
    rise_db = _rise_of_level_db(records, stations, figures, level_dbw)
    # A maximum that comes out under the figure that was read is in some other unit.
    is_too_low = (rise_db < -ROUNDING_DB) & figures.words.have(lexicon.HIGHEST)
    fits_fellow_unit = (level_dbw <= ceiling_dbw) & ~is_too_low
    rise_db = np.where(fits_fellow_unit, rise_db, worst_db)
    return np.where(is_copy, 0.0, rise_db)


def _unexplained_rise_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """By how much a column raises each row's power, beyond its power control. It is NaN where it does not."""
    if figures.topic is Topic.POWER_REFERENCE:
        is_read_as_eirp = records.gives("eirp_dbw") & ~records.gives("power_dbw", "gain_dbi")
        return np.where(figures.without_figure & is_read_as_eirp, DIPOLE_DBI, np.nan)
    level_dbw = figures.highest
    if _is_radiated(figures) and "MW" in figures.place.header:
        in_megawatts_dbw = level_dbw + MEGAWATT_OVER_MILLIWATT_DB
        level_dbw = np.where(in_megawatts_dbw <= HIGHEST_LIKELY_EIRP_DBW, in_megawatts_dbw, level_dbw)
    rise_db = _rise_of_level_db(records, stations, figures, level_dbw)
    if figures.words.have(lexicon.LOWEST):
        # A minimum is not put in a unit that would raise it above the figure that was read.
        rise_db = np.where(figures.has_unit, rise_db, np.nan)
    elif not figures.has_unit.all():
        rise_db = np.where(figures.has_unit, rise_db, _rise_without_unit_db(records, stations, figures))
    if _may_include_power_control(figures):
        rise_db = rise_db - stations.atpc_db
    rise_db = np.where(figures.without_figure, _UNKNOWN_DB, rise_db)
    return np.where(rise_db > ROUNDING_DB + 1e-9, rise_db, np.nan)


def _doubt_more_power(records: Records, stations: Stations, figures: Figures, rows: Bools, rise_db: Floats) -> None:
    amount_db = np.where(np.isinf(rise_db), np.nan, rise_db)

    def reason(row: int) -> str:
        if figures.topic is Topic.POWER_REFERENCE:
            return f"is not read, and says that the e.i.r.p. is an e.r.p., which means {DIPOLE_DBI} dB more"
        if np.isnan(amount_db[row]):
            return "is not read, and has a spreadsheet error in place of a power"
        return f"is not read, and may mean {amount_db[row]:.1f} dB more power than was read"

    if figures.topic is Topic.POWER_REFERENCE:
        settle = "give those rows' figures under erp_dbw, or list the column under ignore in a map"
    elif _is_radiated(figures):
        settle = map_or_ignore("erp_dbw" if figures.words.say_erp else "eirp_dbw")
    else:
        settle = map_or_ignore("power_dbw")
    if figures.words.have(lexicon.POWER_CONTROL):
        settle = "give the most that power control adds as atpc_db, or list the column under ignore in a map"
        reading = Reading(more_power_db=np.zeros(len(records)), atpc_db=stations.atpc_db + amount_db)
    elif _may_include_power_control(figures):
        reading = Reading(more_power_db=amount_db, atpc_db=np.fmax(stations.atpc_db, _TRACE_OF_POWER_CONTROL_DB))
    else:
        reading = Reading(more_power_db=amount_db, atpc_db=stations.atpc_db)
    records.doubt(rows, figures.place, reason, settle=settle, reading=reading)


def _doubt_levels(records: Records, stations: Stations) -> None:
    columns = unread_of(records, Topic.LEVEL) + unread_of(records, Topic.POWER_REFERENCE)
    rises_db = [_unexplained_rise_db(records, stations, figures) for figures in columns]
    for figures, rise_db, rows in zip(columns, rises_db, rows_by_worst_column(rises_db), strict=True):
        if rows.any():
            _doubt_more_power(records, stations, figures, rows, rise_db)


def _doubt_erp_that_is_an_eirp(records: Records, figures: Figures) -> None:
    """Some registers keep both under "ERP", and tell them apart in another column."""
    records.doubt(
        figures.says_eirp & records.gives("erp_dbw") & ~records.gives("eirp_dbw"),
        figures.place,
        lambda _: f"is not read, and says that the e.r.p. is an e.i.r.p., which means {DIPOLE_DBI} dB less",
        settle="give those rows' figures under eirp_dbw, or list the column under ignore in a map",
        reading=Reading(more_power_db=np.full(len(records), -DIPOLE_DBI)),
    )


def _power_control_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """The power control that a column gives each row, where that is more than was read, and else NaN."""
    # A range may be written downward, as −20, or by its two ends, as −10 to 5.
    amount_db = np.fmax(np.abs(figures.highest), figures.highest - figures.lowest)
    if figures.words.have(lexicon.LOWEST):
        amount_db = figures.highest
    is_flag = ~figures.has_unit & (amount_db == 1)
    is_no_amount = amount_db > QUANTITIES["atpc_db"].high
    says_yes = figures.without_figure | is_flag | is_no_amount
    # A figure in the column that is read is the amount that a bare yes lacks.
    amount_of_yes_db = np.where(stations.atpc_db > 0, stations.atpc_db, _UNKNOWN_DB)
    amount_db = np.where(says_yes, amount_of_yes_db, amount_db)
    return np.where(amount_db > stations.atpc_db + ROUNDING_DB, amount_db, np.nan)


def _span_of_transmitter_db(records: Records, stations: Stations) -> tuple[Figures, Floats] | None:
    """With no power read to hold them against, a lowest and a highest power still show a range of control."""
    columns = [each for each in unread_of(records, Topic.LEVEL) if not _is_radiated(each) and each.has_unit.any()]
    tops = [each for each in columns if each.words.have(lexicon.HIGHEST)]
    if not tops or len(columns) == 1:
        return None
    lowest_dbw = np.fmin.reduce([np.where(each.has_unit, each.lowest, np.nan) for each in columns])
    with np.errstate(invalid="ignore"):
        span_db = tops[0].highest - lowest_dbw
    is_more = np.isfinite(span_db) & (span_db > stations.atpc_db + ROUNDING_DB) & tops[0].has_unit
    return tops[0], np.where(is_more & ~known(stations.antenna_power_dbw), span_db, np.nan)


def _doubt_more_power_control(records: Records, figures: Figures, rows: Bools, control_db: Floats) -> None:
    amount_db = np.where(np.isinf(control_db), np.nan, control_db)

    def reason(row: int) -> str:
        if np.isnan(amount_db[row]):
            return "seems to say that there is power control, but not how much it adds"
        return f"is not read, and may mean that power control adds {amount_db[row]:.3g} dB"

    records.doubt(
        rows,
        figures.place,
        reason,
        settle=(
            "give the most that power control adds as atpc_db, "
            "or list the column under ignore in a map if the stated power is already the highest"
        ),
        reading=Reading(atpc_db=amount_db),
    )


def _doubt_power_control(records: Records, stations: Stations) -> None:
    columns = unread_of(records, Topic.POWER_CONTROL)
    controls_db = [_power_control_db(records, stations, figures) for figures in columns]
    if span := _span_of_transmitter_db(records, stations):
        columns.append(span[0])
        controls_db.append(span[1])
    # An amount in one column is what a bare yes in another lacks.
    if controls_db:
        has_amount = np.isfinite(controls_db).any(axis=0)
        controls_db = [np.where(np.isinf(each) & has_amount, np.nan, each) for each in controls_db]
    for figures, control_db, rows in zip(columns, controls_db, rows_by_worst_column(controls_db), strict=True):
        _doubt_more_power_control(records, figures, rows, control_db)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Densities:
    """Of each row as it was read, in dBW/MHz."""

    as_read: Floats
    most: Floats  # with all of the e.i.r.p. in one megahertz


def _in_one_mhz(figures: Figures, densities: _Densities) -> Floats:
    """A column's densities in dBW/MHz. One without a unit takes the worst that the e.i.r.p. allows."""
    per_width = figures.words.density_unit
    offsets_db: tuple[float, ...] = _DENSITY_OFFSETS_DB
    if per_width is not None:
        offsets_db = (per_width.to_one_mhz_db, per_width.to_one_mhz_db - 30)
    worst = np.full(len(figures.highest), np.nan)
    least = worst.copy()
    is_copy = np.zeros(len(worst), bool)
    for offset_db in offsets_db:
        density = figures.highest + offset_db
        worst = np.fmax(worst, np.where(density > densities.most + LEVELS_AGREE_DB, np.nan, density))
        least = np.fmin(least, density)
        is_copy |= np.abs(density - densities.as_read) <= ROUNDING_DB
    without_unit = np.where(is_copy, densities.as_read, np.where(known(worst), worst, least))
    density = np.where(figures.has_unit, figures.highest, without_unit)
    if per_width is not None and per_width.reference_mhz < 1:
        # An emission narrower than 1 MHz does not fill it, so the figure cannot pass the whole e.i.r.p.
        in_reference = density - per_width.to_one_mhz_db
        density = np.fmin(density, np.fmax(densities.most, in_reference))
    return density


def _greater_density(stations: Stations, figures: Figures, densities: _Densities) -> Floats:
    """The density that a column gives each row, where that is more than was read, and else NaN."""
    density = _in_one_mhz(figures, densities)
    if not _is_radiated(figures):
        # Filings often give the density into the antenna.
        radiated = density + stations.gain_dbi
        is_into_antenna = figures.has_unit & (radiated <= densities.most + LEVELS_AGREE_DB)
        density = np.where(is_into_antenna, np.fmax(density, radiated), density)
    if _may_include_power_control(figures):
        is_explained = np.abs(density - stations.atpc_db - densities.as_read) <= ROUNDING_DB
        density = np.where(is_explained, densities.as_read, density)
    density = np.where(figures.without_figure, densities.most, density)
    return np.where(density > densities.as_read + ROUNDING_DB, density, np.nan)


def _doubt_greater_density(records: Records, figures: Figures, rows: Bools, density: Floats, as_read: Floats) -> None:
    records.doubt(
        rows,
        figures.place,
        lambda row: f"is not read, and may mean {density[row]:.1f} dBW/MHz where {as_read[row]:.1f} was judged",
        settle=map_or_ignore("eirp_density_dbw_mhz"),
        reading=Reading(declared_density_dbw_mhz=density),
    )


def _doubt_densities(records: Records, stations: Stations) -> None:
    columns = unread_of(records, Topic.DENSITY)
    if not columns:
        return
    declared = stations.declared_density_dbw_mhz
    mean = stations.eirp_dbw - decibels(np.fmax(stations.narrowest_mhz, 1.0))
    densities = _Densities(as_read=np.where(known(declared), declared, mean), most=stations.eirp_dbw)
    greater = [_greater_density(stations, figures, densities) for figures in columns]
    for figures, density, rows in zip(columns, greater, rows_by_worst_column(greater), strict=True):
        _doubt_greater_density(records, figures, rows, density, densities.as_read)


def doubt_unread_levels(records: Records, stations: Stations) -> None:
    for figures in unread_of(records, Topic.POWER_REFERENCE):
        _doubt_erp_that_is_an_eirp(records, figures)
    _doubt_levels(records, stations)
    _doubt_power_control(records, stations)
    _doubt_densities(records, stations)
