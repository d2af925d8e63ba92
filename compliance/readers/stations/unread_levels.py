"""Unread columns that may hold more power, more power control or a greater density than was read."""

from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.readers.stations.doubted_levels import ROUNDING_DB
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import LEVELS_AGREE_DB
from compliance.readers.stations.unread import doubt_column, map_or_ignore, rows_by_worst_column, unread_of
from compliance.readers.stations.unread_rises import rise_of_column_db
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

# A rise of unknown size is harsher than any other.
_UNKNOWN_DB = np.inf
# A maximum may hold in clear sky or only at full power control. With this, one reading is under the rules for both.
_TRACE_OF_POWER_CONTROL_DB = 1e-12
# What takes a density without a unit to dBW/MHz, if it is in dBW/MHz, dBm/MHz, dBW/4 kHz, dBm/Hz or dBW/Hz.
_DENSITY_OFFSETS_DB = (0.0, -30.0, 23.98, 30.0, 60.0)


class _When(Enum):
    """When a station sends a level. A rise in clear sky may break a rule that a greater one in a fade meets."""

    IN_CLEAR_SKY = auto()
    AT_FULL_POWER_CONTROL = auto()
    EITHER = auto()  # a maximum


def _when_sent(figures: Figures) -> _When:
    words = figures.words
    if figures.topic is Topic.POWER_REFERENCE or words.have(lexicon.CLEAR_SKY) or words.have(lexicon.LOWEST):
        return _When.IN_CLEAR_SKY
    if words.have(lexicon.POWER_CONTROL):
        return _When.AT_FULL_POWER_CONTROL
    return _When.EITHER if words.have(lexicon.HIGHEST) else _When.IN_CLEAR_SKY


def _rise_of_reference_db(records: Records, figures: Figures) -> Floats:
    """What a code such as ERP adds to a figure that was read as an e.i.r.p., and that nothing else confirms."""
    is_read_as_eirp = records.gives("eirp_dbw") & ~records.gives("power_dbw", "gain_dbi")
    return np.where(is_read_as_eirp, figures.highest, np.nan)


def _unexplained_rise_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """By how much a column raises each row's power, beyond its power control. It is NaN where it does not."""
    if figures.topic is Topic.POWER_REFERENCE:
        rise_db = _rise_of_reference_db(records, figures)
    elif figures.topic is Topic.POWER_OFFSET:
        rise_db = figures.highest
    else:
        rise_db = rise_of_column_db(records, stations, figures)
    if figures.topic is Topic.LEVEL and figures.words.say_eirp and not figures.words.say_erp:
        # Where a row's e.i.r.p. is really an e.r.p., so is its maximum.
        references_db = [each.highest for each in unread_of(records, Topic.POWER_REFERENCE)]
        rise_db = rise_db + np.fmax.reduce([np.zeros(len(records)), *references_db])
    if _when_sent(figures) is not _When.IN_CLEAR_SKY:
        rise_db = rise_db - stations.atpc_db
    rise_db = np.where(figures.unreadable, _UNKNOWN_DB, rise_db)
    return np.where(rise_db > ROUNDING_DB + 1e-9, rise_db, np.nan)


def _doubt_more_power(records: Records, stations: Stations, figures: Figures, rows: Bools, rise_db: Floats) -> None:
    amount_db = np.where(np.isinf(rise_db), np.nan, rise_db)

    def meaning(row: int) -> str:
        if figures.topic is Topic.POWER_REFERENCE:
            kind = "e.r.p." if amount_db[row] == DIPOLE_DBI else "e.m.r.p."
            return f"says that the e.i.r.p. is an {kind}, which means {amount_db[row]:g} dB more"
        if np.isnan(amount_db[row]):
            return "has no clear figure in place of a power"
        return f"may mean {amount_db[row]:.1f} dB more power than was read"

    if figures.topic is Topic.POWER_REFERENCE:
        settle = "give those rows' figures under erp_dbw, or list the column under ignore in a map"
    elif figures.topic is Topic.POWER_OFFSET:
        settle = "add it to the stated power unless that includes it, and list the column under ignore in a map"
    elif figures.words.say_radiated:
        settle = map_or_ignore("erp_dbw" if figures.words.say_erp else "eirp_dbw")
    else:
        settle = map_or_ignore("power_dbw")
    when = _when_sent(figures)
    if when is _When.AT_FULL_POWER_CONTROL:
        settle = "give the most that power control adds as atpc_db, or list the column under ignore in a map"
        reading = Reading(more_power_db=np.zeros(len(records)), atpc_db=stations.atpc_db + amount_db)
    elif when is _When.EITHER:
        reading = Reading(more_power_db=amount_db, atpc_db=np.fmax(stations.atpc_db, _TRACE_OF_POWER_CONTROL_DB))
    else:
        reading = Reading(more_power_db=amount_db, atpc_db=stations.atpc_db)
    doubt_column(records, figures, rows, meaning, settle=settle, reading=reading)


def _doubt_levels(records: Records, stations: Stations) -> None:
    """A row gets the greatest rise of each kind. Their readings set the same values, so they are alternatives."""
    all_columns = unread_of(records, Topic.LEVEL) + unread_of(records, Topic.POWER_REFERENCE)
    all_columns += unread_of(records, Topic.POWER_OFFSET)
    for when in _When:
        columns = [figures for figures in all_columns if _when_sent(figures) is when]
        rises_db = [_unexplained_rise_db(records, stations, figures) for figures in columns]
        for figures, rise_db, rows in zip(columns, rises_db, rows_by_worst_column(rises_db), strict=True):
            if rows.any():
                _doubt_more_power(records, stations, figures, rows, rise_db)


def _doubt_erp_that_is_an_eirp(records: Records, figures: Figures) -> None:
    """Some registers keep both under "ERP", and tell them apart in another column."""
    doubt_column(
        records,
        figures,
        (figures.highest == 0) & records.gives("erp_dbw") & ~records.gives("eirp_dbw"),
        lambda _: f"says that the e.r.p. is an e.i.r.p., which means {DIPOLE_DBI} dB less",
        settle="give those rows' figures under eirp_dbw, or list the column under ignore in a map",
        reading=Reading(more_power_db=np.full(len(records), -DIPOLE_DBI)),
    )


def _denies_power_control(records: Records) -> Bools:
    """The rows that say in so many words that they use none. A blank does not."""
    denies: Bools = records.number("atpc_db") == 0
    for figures in unread_of(records, Topic.POWER_CONTROL):
        words = figures.words
        is_only_about_use = words.have(lexicon.IN_USE) and not words.have(lexicon.PART_OF_CONTROL)
        if is_only_about_use and figures.shifted_from is None:
            denies |= (figures.lowest == 0) & (figures.highest == 0)
    return denies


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
    if figures.words.have(lexicon.CAPABLE) and not figures.words.have(lexicon.IN_USE):
        amount_of_yes_db = np.where(_denies_power_control(records), 0.0, amount_of_yes_db)
    amount_db = np.where(says_yes, amount_of_yes_db, amount_db)
    amount_db = np.where(figures.unreadable, _UNKNOWN_DB, amount_db)
    return np.where(amount_db > stations.atpc_db + ROUNDING_DB, amount_db, np.nan)


def _spans_of_transmitter_db(records: Records, stations: Stations) -> dict[Figures, Floats]:
    """With no power read to hold them against, a lowest and a highest power still show a range of control."""
    columns = [each for each in unread_of(records, Topic.LEVEL) if not each.words.say_radiated and each.has_unit.any()]
    tops = [each for each in columns if each.words.have(lexicon.HIGHEST)]
    if not tops or len(columns) == 1:
        return {}
    lowest_dbw = np.fmin.reduce([np.where(each.has_unit, each.lowest, np.nan) for each in columns])
    spans_db = {}
    for top in tops:
        with np.errstate(invalid="ignore"):
            span_db = top.highest - lowest_dbw
        is_more = np.isfinite(span_db) & (span_db > stations.atpc_db + ROUNDING_DB) & top.has_unit
        spans_db[top] = np.where(is_more & ~known(stations.antenna_power_dbw), span_db, np.nan)
    return spans_db


def _doubt_more_power_control(records: Records, figures: Figures, rows: Bools, control_db: Floats) -> None:
    amount_db = np.where(np.isinf(control_db), np.nan, control_db)

    def reason(row: int) -> str:
        if np.isnan(amount_db[row]):
            return "seems to say that there is power control, but not how much it adds"
        return f"may mean that power control adds {amount_db[row]:.3g} dB"

    doubt_column(
        records,
        figures,
        rows,
        reason,
        settle=(
            "give the most that power control adds as atpc_db, "
            "or list the column under ignore in a map if the stated power is already the highest"
        ),
        reading=Reading(atpc_db=amount_db),
    )


def _doubt_power_control(records: Records, stations: Stations) -> None:
    columns = unread_of(records, Topic.POWER_CONTROL) + unread_of(records, Topic.POWER_MODE)
    controls_db = {figures: _power_control_db(records, stations, figures) for figures in columns}
    controls_db |= _spans_of_transmitter_db(records, stations)
    # An amount in one column is what a bare yes in another lacks, unless it is only the least that control adds.
    has_amount = np.zeros(len(records), bool)
    for figures, control_db in controls_db.items():
        if not figures.words.have(lexicon.LOWEST) and figures.shifted_from is None:
            has_amount |= np.isfinite(control_db)
    for figures, control_db in controls_db.items():
        is_bare_yes = np.isinf(control_db) & ~figures.unreadable
        control_db[is_bare_yes & has_amount] = np.nan
    worst_rows = rows_by_worst_column(list(controls_db.values()))
    for (figures, control_db), rows in zip(controls_db.items(), worst_rows, strict=True):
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
    if not figures.words.say_radiated:
        # Filings often give the density into the antenna.
        radiated = density + stations.gain_dbi
        is_into_antenna = figures.has_unit & (radiated <= densities.most + LEVELS_AGREE_DB)
        density = np.where(is_into_antenna, np.fmax(density, radiated), density)
    if _when_sent(figures) is not _When.IN_CLEAR_SKY:
        is_explained = np.abs(density - stations.atpc_db - densities.as_read) <= ROUNDING_DB
        density = np.where(is_explained, densities.as_read, density)
    density = np.where(figures.without_figure, densities.most, density)
    return np.where(density > densities.as_read + ROUNDING_DB, density, np.nan)


def _doubt_greater_density(records: Records, figures: Figures, rows: Bools, density: Floats, as_read: Floats) -> None:
    doubt_column(
        records,
        figures,
        rows,
        lambda row: f"may mean {density[row]:.1f} dBW/MHz where {as_read[row]:.1f} was judged",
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
