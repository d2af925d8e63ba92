"""Unread columns that may aim the beam elsewhere, or stand the antenna higher, than was read."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import HEIGHT
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.readers.stations.doubted_heights import (
    at_other_altitudes,
    doubt_antenna_under_ground,
    doubt_far_antenna_under_ground,
)
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import (
    doubt_column,
    each_end_of,
    in_first_likely_unit,
    map_or_ignore,
    unit_of,
    unread_of,
)
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

_SAME_ANGLE_DEG = 0.1
_ZENITH_DEG = 90
_FULL_TURN_DEG = 360


def _doubt_elevation(records: Records, stations: Stations, figures: Figures, rows: Bools, other_deg: Floats) -> None:
    as_read_deg = stations.pointing.elevation_deg
    differs = known(other_deg, as_read_deg) & (np.abs(other_deg - as_read_deg) > _SAME_ANGLE_DEG)
    doubt_column(
        records,
        figures,
        rows & differs & (np.abs(other_deg) <= _ZENITH_DEG),
        lambda row: f"may mean an elevation of {other_deg[row]:z.2f}°, not {as_read_deg[row]:z.2f}°",
        settle="give the beam's angle as elevation_deg, positive upward, and list this column under ignore in a map",
        reading=Reading(elevation_deg=other_deg),
    )


def _doubt_tilt(records: Records, stations: Stations, figures: Figures, tilt_deg: Floats) -> None:
    """A tilt counts upward in some registers and downward in others. An electrical one adds to the mounting."""
    as_read_deg = stations.pointing.elevation_deg
    words = figures.words
    is_copy = np.abs(np.abs(tilt_deg) - np.abs(as_read_deg)) <= _SAME_ANGLE_DEG
    # Beside a stated elevation, a tilt of 0 says only that there is no further one.
    adds_nothing = (tilt_deg == 0) & ~stations.elevation_derived
    mounting_deg = as_read_deg if words.have(lexicon.ELECTRICAL) else 0.0
    if words.have(lexicon.DOWNWARD):
        # A downtilt is also written with a minus sign, so either sign is a copy of an elevation below the horizon.
        is_copy &= (as_read_deg <= 0) | (tilt_deg < 0)
        signs = [-1]
    elif words.have(lexicon.VERTICAL) or words.have(lexicon.UPWARD):
        is_copy &= tilt_deg * as_read_deg >= 0
        signs = [+1]
    else:
        signs = [+1, -1]
    for sign in signs:
        _doubt_elevation(records, stations, figures, ~is_copy & ~adds_nothing, mounting_deg + sign * tilt_deg)


def _doubt_azimuth(records: Records, stations: Stations, figures: Figures, other_deg: Floats) -> None:
    as_read_deg = stations.pointing.azimuth_deg
    miss_deg = np.abs(wrap_deg(other_deg - as_read_deg))
    # The far end's azimuth toward the station is the reverse, but for the convergence of the meridians.
    is_reverse = miss_deg > _FULL_TURN_DEG / 2 - 1
    doubt_column(
        records,
        figures,
        known(miss_deg) & (miss_deg > _SAME_ANGLE_DEG) & ~is_reverse & (np.abs(other_deg) <= _FULL_TURN_DEG),
        lambda row: f"may mean an azimuth of {other_deg[row]:g}°, not {as_read_deg[row]:.2f}°",
        settle=map_or_ignore("azimuth_deg"),
        reading=Reading(azimuth_deg=other_deg % _FULL_TURN_DEG),
    )


def _ground_m(records: Records, figures: Figures, altitude_key: str) -> Floats:
    """A column's heights. Where ground and mast are both read, the altitude is not a height above the ground."""
    altitude = QUANTITIES[altitude_key]
    ground_m = in_first_likely_unit(
        figures,
        figures.highest,
        [unit_of(records, altitude_key), HEIGHT["m"]],
        lambda height_m: (height_m >= altitude.low) & (height_m <= altitude.high),
    )
    return np.where(records.gives(altitude_key), ground_m, np.nan)


def far_ground_m(records: Records) -> Floats:
    """The highest ground that any column, read or not, gives the far end."""
    unread_m = [_ground_m(records, figures, "rx_altitude_m") for figures in unread_of(records, Topic.FAR_GROUND)]
    highest_m: Floats = np.fmax.reduce([records.number("rx_ground_m"), *unread_m])
    return highest_m


def _doubt_ground(records: Records, stations: Stations, figures: Figures) -> None:
    doubt_antenna_under_ground(
        records,
        stations,
        figures.place,
        ground_m=_ground_m(records, figures, "altitude_m"),
        far_ground_m=far_ground_m(records),
        settle="read the two as ground_m and mast_m by their names or a map, or list this column under ignore in a map",
    )


def _doubt_far_ground(records: Records, stations: Stations, figures: Figures) -> None:
    doubt_far_antenna_under_ground(
        records,
        stations,
        figures.place,
        ground_m=_ground_m(records, figures, "rx_altitude_m"),
        settle="read the two as rx_ground_m and rx_mast_m, or list this column under ignore in a map",
    )


def _doubt_height_above_ground(records: Records, stations: Stations, figures: Figures) -> None:
    above_ground = figures.without_figure & records.gives("altitude_m") & ~records.gives("mast_m") & ~records.bad
    altitude_m = stations.pointing.altitude_m + records.number("ground_m")
    unknown_m = np.full(len(records), np.nan)
    doubt_column(
        records,
        figures,
        above_ground,
        lambda _: "says that a height counts from the ground, but the altitude was read from sea level",
        settle="give those rows' heights as mast_m and ground_m, or list the column under ignore in a map",
        reading=at_other_altitudes(records, stations, above_ground, altitude_m=altitude_m, far_m=unknown_m),
    )


def _doubt_far_height_above_ground(records: Records, stations: Stations, figures: Figures) -> None:
    rows = figures.without_figure & stations.elevation_derived & records.gives("rx_altitude_m") & ~records.bad
    rows &= ~records.gives("rx_mast_m")
    far_m = records.number("rx_altitude_m") + far_ground_m(records)
    doubt_column(
        records,
        figures,
        rows,
        lambda _: "says that a height counts from the ground, but the far altitude was read from sea level",
        settle="give those rows' heights as rx_mast_m and rx_ground_m, or list the column under ignore in a map",
        reading=at_other_altitudes(records, stations, rows, altitude_m=stations.pointing.altitude_m, far_m=far_m),
    )


def doubt_unread_aims(records: Records, stations: Stations) -> None:
    for figures in unread_of(records, Topic.FAR_GROUND):
        _doubt_far_ground(records, stations, figures)
    for figures in unread_of(records, Topic.FAR_HEIGHT_REFERENCE):
        _doubt_far_height_above_ground(records, stations, figures)
    for figures in unread_of(records, Topic.GROUND):
        _doubt_ground(records, stations, figures)
    for figures in unread_of(records, Topic.HEIGHT_REFERENCE):
        _doubt_height_above_ground(records, stations, figures)
    for figures in unread_of(records, Topic.TILT):
        for tilt_deg in each_end_of(figures):
            _doubt_tilt(records, stations, figures, tilt_deg)
    for figures in unread_of(records, Topic.AZIMUTH):
        for other_deg in each_end_of(figures):
            _doubt_azimuth(records, stations, figures, other_deg)
