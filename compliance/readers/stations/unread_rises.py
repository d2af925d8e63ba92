"""By how many decibels a level in an unread column lies above the one that was read.

The header says      The figure is held against
e.i.r.p.             the e.i.r.p.
e.r.p. or radiated   the e.i.r.p., after adding 2.15 dB
Tx, output, RF       the transmitter's power
only "power"         the transmitter's power, unless its size shows it to be an e.i.r.p.

A figure that only repeats one that was read is no rise.
"""

import numpy as np

from compliance.models.stations import Stations
from compliance.notation.units import DIPOLE_DBI, POWER
from compliance.physics.arrays import Bools, Floats
from compliance.readers.stations.doubted_levels import HIGHEST_LIKELY_EIRP_DBW, MEGAWATT_OVER_MILLIWATT_DB, ROUNDING_DB
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import unit_of
from compliance.readers.tables import lexicon
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures

# A "power" above this is hardly a microwave transmitter's, so it may be what the antenna radiates.
_STRONGEST_USUAL_TRANSMITTER_DBW = 20
# A figure without a unit is not taken in one that would put a transmitter above this.
_HIGHEST_LIKELY_TRANSMITTER_DBW = 40
_USUAL_UNITS = (POWER["dbw"], POWER["dbm"], POWER["w"])


def _repeats_eirp(stations: Stations, level_dbw: Floats) -> Bools:
    return np.abs(level_dbw - stations.eirp_dbw) <= ROUNDING_DB


def _over_transmitter_db(records: Records, stations: Stations, level_dbw: Floats) -> Floats:
    """Over the power before the feeder. Where none is known, a power above the e.i.r.p. is at least that much more."""
    loss_db = records.number("feeder_loss_db")
    transmitter_dbw = stations.antenna_power_dbw + np.where(known(loss_db), loss_db, 0.0)
    return level_dbw - np.where(known(transmitter_dbw), transmitter_dbw, stations.eirp_dbw)


def _rise_of_radiated_power_db(stations: Stations, words: Words, level_dbw: Floats) -> Floats:
    as_eirp_db = level_dbw - stations.eirp_dbw
    as_erp_db = as_eirp_db + DIPOLE_DBI
    if words.say_erp:
        return as_erp_db
    if words.say_eirp:
        return as_eirp_db
    return np.where(_repeats_eirp(stations, level_dbw), as_eirp_db, as_erp_db)


def _rise_of_transmitter_db(records: Records, stations: Stations, level_dbw: Floats) -> Floats:
    """Some registers repeat the e.i.r.p. under "Tx power"."""
    is_the_eirp = _repeats_eirp(stations, level_dbw) & (level_dbw > _STRONGEST_USUAL_TRANSMITTER_DBW)
    return np.where(is_the_eirp, 0.0, _over_transmitter_db(records, stations, level_dbw))


def _rise_of_bare_power_db(records: Records, stations: Stations, level_dbw: Floats) -> Floats:
    """Beside −7 dBW of power and 33 dBW of e.i.r.p., a "Max power" of 5 dBW and one of 45 dBW are both 12 dB more."""
    as_transmitter_db = _over_transmitter_db(records, stations, level_dbw)
    as_eirp_db = level_dbw - stations.eirp_dbw
    is_nearer_the_eirp = np.abs(as_eirp_db) < np.abs(as_transmitter_db)
    reaches_the_eirp = as_eirp_db >= -ROUNDING_DB
    # Beside a column of the transmitter's power, even a strong one is taken to be of the same kind.
    is_too_strong = (level_dbw > _STRONGEST_USUAL_TRANSMITTER_DBW) & ~records.gives("power_dbw")
    is_an_eirp = is_nearer_the_eirp & (reaches_the_eirp | is_too_strong)
    return np.where(is_an_eirp, as_eirp_db, as_transmitter_db)


def _rise_of_level_db(records: Records, stations: Stations, words: Words, level_dbw: Floats) -> Floats:
    if words.say_radiated:
        return _rise_of_radiated_power_db(stations, words, level_dbw)
    if words.have(lexicon.TRANSMITTER):
        return _rise_of_transmitter_db(records, stations, level_dbw)
    return _rise_of_bare_power_db(records, stations, level_dbw)


def _rise_without_unit_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """The first of these that holds gives a bare figure its unit.

    1. In dBW, dBm or W it repeats the level that was read. Then it is no rise.
    2. In the unit of the read column of its kind it is a likely level, and no maximum under the one that was read.
    3. Otherwise it is in the harshest of dBW, dBm and W that makes it a likely level.
    """
    words = figures.words
    is_of_transmitter = words.have(lexicon.TRANSMITTER) and not words.say_radiated
    highest_likely_dbw = _HIGHEST_LIKELY_TRANSMITTER_DBW if is_of_transmitter else HIGHEST_LIKELY_EIRP_DBW

    def rise_if_likely_db(level_dbw: Floats) -> Floats:
        return np.where(level_dbw <= highest_likely_dbw, _rise_of_level_db(records, stations, words, level_dbw), np.nan)

    rises_db = np.array([rise_if_likely_db(unit.convert(figures.highest)) for unit in _USUAL_UNITS])
    repeats_level = (np.abs(rises_db) <= ROUNDING_DB).any(axis=0)
    harshest_db = np.fmax.reduce(rises_db)

    read_unit = unit_of(records, "eirp_dbw", "erp_dbw") if words.say_radiated else unit_of(records, "power_dbw")
    in_read_unit_db = harshest_db if read_unit is None else rise_if_likely_db(read_unit.convert(figures.highest))
    is_maximum_under_level = (in_read_unit_db < -ROUNDING_DB) & words.have(lexicon.HIGHEST)
    fits_read_unit = known(in_read_unit_db) & ~is_maximum_under_level

    return np.select([repeats_level, fits_read_unit], [0.0, in_read_unit_db], default=harshest_db)


def rise_of_column_db(records: Records, stations: Stations, figures: Figures) -> Floats:
    """The rise that the highest figure of each cell means. It is NaN where there is none to compare."""
    level_dbw = figures.highest
    if figures.words.say_radiated and "MW" in figures.place.header:
        in_megawatts_dbw = level_dbw + MEGAWATT_OVER_MILLIWATT_DB
        level_dbw = np.where(in_megawatts_dbw <= HIGHEST_LIKELY_EIRP_DBW, in_megawatts_dbw, level_dbw)
    with_unit_db = _rise_of_level_db(records, stations, figures.words, level_dbw)
    # A minimum is not put in a unit that would raise it above the figure that was read.
    if figures.has_unit.all() or figures.words.have(lexicon.LOWEST):
        return np.where(figures.has_unit, with_unit_db, np.nan)
    return np.where(figures.has_unit, with_unit_db, _rise_without_unit_db(records, stations, figures))
