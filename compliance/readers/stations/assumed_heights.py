"""Unread columns that may hold a ground or a mast which was assumed instead, from a tile or from a map's default."""

import numpy as np

from compliance.models.ground import TALLEST_MAST_M
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import HEIGHT
from compliance.physics.arrays import Floats
from compliance.readers.stations.doubted_heights import ROUNDING_M, at_other_altitudes, far_altitude_m
from compliance.readers.stations.heights import FAR, NEAR, End
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import doubt_column, in_first_likely_unit, map_or_ignore, unit_of, unread_of
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

_TOPICS = {NEAR.ground: Topic.GROUND, NEAR.mast: Topic.MAST, FAR.ground: Topic.FAR_GROUND, FAR.mast: Topic.FAR_MAST}


def _rise_m(records: Records, figures: Figures, end: End, key: str) -> Floats:
    """How much higher a column puts the antenna than the assumption does. It is 0 where it says nothing else."""
    altitude = QUANTITIES[end.altitude]
    height_m = in_first_likely_unit(
        figures,
        figures.highest,
        [unit_of(records, end.ground, end.mast), HEIGHT["m"]],
        lambda height_m: (height_m >= altitude.low) & (height_m <= altitude.high),
    )
    if key == end.mast:
        # Such a figure is no mast, but the antenna's altitude.
        height_m = np.where(height_m > TALLEST_MAST_M, height_m - records.number(end.ground), height_m)
    rise_m = height_m - records.number(key)
    differs = records.is_assumed(key) & known(rise_m) & (np.abs(rise_m) > ROUNDING_M) & ~records.bad
    return np.where(differs, rise_m, 0.0)


def doubt_assumed_heights(records: Records, stations: Stations) -> None:
    """Each column is judged with the first column of every other height, since a slope takes both ends."""
    rises_m = {
        key: [(figures, _rise_m(records, figures, end, key)) for figures in unread_of(records, _TOPICS[key])]
        for end in (NEAR, FAR)
        for key in (end.ground, end.mast)
    }
    first_rise_m = {key: columns[0][1] if columns else np.zeros(len(records)) for key, columns in rises_m.items()}

    def doubt(key: str, figures: Figures, own_rise_m: Floats) -> None:
        rise_m = first_rise_m | {key: own_rise_m}
        rows = own_rise_m != 0
        assumed_m = records.number(key)
        doubt_column(
            records,
            figures,
            rows,
            lambda row: f"may mean {assumed_m[row] + own_rise_m[row]:.0f} m, where {assumed_m[row]:.0f} m was assumed",
            settle=map_or_ignore(key),
            reading=at_other_altitudes(
                records,
                stations,
                rows,
                altitude_m=stations.pointing.altitude_m + rise_m[NEAR.ground] + rise_m[NEAR.mast],
                far_m=far_altitude_m(records) + rise_m[FAR.ground] + rise_m[FAR.mast],
            ),
        )

    for key, columns in rises_m.items():
        for figures, own_rise_m in columns:
            if own_rise_m.any():
                doubt(key, figures, own_rise_m)
