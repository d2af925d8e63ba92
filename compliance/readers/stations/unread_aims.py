"""Unread columns that may aim the beam elsewhere, or stand the antenna higher, than was read."""

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import HEIGHT
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.readers.stations.doubted_heights import at_other_altitudes, doubt_antenna_under_ground
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import in_first_likely_unit, map_or_ignore, unit_of, unread_of
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.suspects import Topic

_SAME_ANGLE_DEG = 0.1
_ZENITH_DEG = 90
_FULL_TURN_DEG = 360


def _doubt_elevation(records: Records, stations: Stations, figures: Figures, rows: Bools, other_deg: Floats) -> None:
    as_read_deg = stations.pointing.elevation_deg
    differs = known(other_deg, as_read_deg) & (np.abs(other_deg - as_read_deg) > _SAME_ANGLE_DEG)
    records.doubt(
        rows & differs & (np.abs(other_deg) <= _ZENITH_DEG),
        figures.place,
        lambda row: f"is not read, and may mean an elevation of {other_deg[row]:z.2f}°, not {as_read_deg[row]:z.2f}°",
        settle="give the beam's angle as elevation_deg, positive upward, and list this column under ignore in a map",
        reading=Reading(elevation_deg=other_deg),
    )


def _doubt_tilt(records: Records, stations: Stations, figures: Figures) -> None:
    """A tilt counts upward in some registers and downward in others. An electrical one adds to the mounting."""
    as_read_deg = stations.pointing.elevation_deg
    tilt_deg = figures.highest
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


def _doubt_azimuth(records: Records, stations: Stations, figures: Figures) -> None:
    as_read_deg = stations.pointing.azimuth_deg
    other_deg = figures.highest
    miss_deg = np.abs(wrap_deg(other_deg - as_read_deg))
    # The far end's azimuth toward the station is the reverse, but for the convergence of the meridians.
    is_reverse = miss_deg > _FULL_TURN_DEG / 2 - 1
    records.doubt(
        known(miss_deg) & (miss_deg > _SAME_ANGLE_DEG) & ~is_reverse & (np.abs(other_deg) <= _FULL_TURN_DEG),
        figures.place,
        lambda row: f"is not read, and may mean an azimuth of {other_deg[row]:g}°, not {as_read_deg[row]:.2f}°",
        settle=map_or_ignore("azimuth_deg"),
        reading=Reading(azimuth_deg=other_deg % _FULL_TURN_DEG),
    )


def _doubt_ground(records: Records, stations: Stations, figures: Figures) -> None:
    ground = QUANTITIES["ground_m"]
    ground_m = in_first_likely_unit(
        figures,
        figures.highest,
        [unit_of(records, "altitude_m"), HEIGHT["m"]],
        lambda height_m: (height_m >= ground.low) & (height_m <= ground.high),
    )
    # Where ground and mast are both read, the altitude is not a height above the ground.
    ground_m = np.where(records.gives("altitude_m"), ground_m, np.nan)
    settle = "read the two as ground_m and mast_m by their names or a map, or list this column under ignore in a map"
    doubt_antenna_under_ground(records, stations, ground_m, figures.place, settle=settle)


def _doubt_height_above_ground(records: Records, stations: Stations, figures: Figures) -> None:
    above_ground = figures.without_figure & records.gives("altitude_m") & ~records.gives("mast_m") & ~records.bad
    altitude_m = stations.pointing.altitude_m + records.number("ground_m")
    unknown_m = np.full(len(records), np.nan)
    records.doubt(
        above_ground,
        figures.place,
        lambda _: (
            "is not read, and says that a height counts from the ground, but the altitude was read from sea level"
        ),
        settle="give those rows' heights as mast_m and ground_m, or list the column under ignore in a map",
        reading=at_other_altitudes(records, stations, above_ground, altitude_m=altitude_m, far_m=unknown_m),
    )


def doubt_unread_aims(records: Records, stations: Stations) -> None:
    for figures in unread_of(records, Topic.GROUND):
        _doubt_ground(records, stations, figures)
    for figures in unread_of(records, Topic.HEIGHT_REFERENCE):
        _doubt_height_above_ground(records, stations, figures)
    for figures in unread_of(records, Topic.TILT):
        _doubt_tilt(records, stations, figures)
    for figures in unread_of(records, Topic.AZIMUTH):
        _doubt_azimuth(records, stations, figures)
