"""The elevation tiles fill a table's blank ground heights, and may show an altitude to be that of a mast."""

from dataclasses import replace

import numpy as np

from compliance.geography.terrain.mosaic import Terrain
from compliance.models.column_maps import ColumnMap
from compliance.models.ground import GROUND_AGREES_M, TALLEST_MAST_M
from compliance.models.stations import Stations
from compliance.notation.wording import plural
from compliance.physics.arrays import Bools, Floats
from compliance.readers.stations.defaults import defaults_of
from compliance.readers.stations.doubted_heights import at_other_altitudes, far_altitude_m
from compliance.readers.stations.heights import FAR, NEAR, End
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records


def tile_ground_m(records: Records, terrain: Terrain, end: End, rows: Bools) -> Floats:
    """It is NaN in the other rows, at a void, and where there is no tile."""
    rows = rows & records.gives(end.latitude, end.longitude) & ~records.bad
    ground = terrain.at(records.number(end.latitude)[rows], records.number(end.longitude)[rows])
    return records.among_all_rows(rows, ground.height_m)


def _fill(records: Records, terrain: Terrain, end: End, keys_with_defaults: set[str]) -> None:
    has_mast = records.gives(end.mast) | (end.mast in keys_with_defaults)
    is_placed = records.gives(end.latitude, end.longitude)
    lacks_ground = is_placed & has_mast & ~records.gives(end.ground) & ~records.gives(end.altitude)
    ground_m = tile_ground_m(records, terrain, end, lacks_ground)
    records.from_tiles[end.ground] = ground_m
    if filled := int(np.count_nonzero(known(ground_m))):
        stations = plural(filled, "station")
        records.log.assume(records.file, f"{end.ground} is taken from the elevation tiles for {stations}")
    records.warn(
        lacks_ground & ~known(ground_m),
        end.ground,
        lambda _: "is not given, and the elevation tiles cannot fill it: there is a void or no tile at that place",
    )


def fill_blank_ground(records: Records, terrain: Terrain, column_map: ColumnMap) -> None:
    """For antennas that have only a mast. A tile knows more of a site than a map's default, so it comes first."""
    keys_with_defaults = {default.quantity.key for default in defaults_of(column_map)}
    _fill(records, terrain, NEAR, keys_with_defaults)
    _fill(records, terrain, FAR, keys_with_defaults)


def _ground_over_antenna_m(records: Records, terrain: Terrain, end: End, rows: Bools) -> Floats:
    """The tile's ground, where a bare altitude is well under it and could be a mast's height. Elsewhere it is NaN."""
    altitude_m = records.number(end.altitude)
    is_bare = rows & known(altitude_m) & ~records.gives(end.ground) & ~records.gives(end.mast)
    ground_m = tile_ground_m(records, terrain, end, is_bare & (altitude_m >= 0) & (altitude_m <= TALLEST_MAST_M))
    return np.where(known(ground_m) & (ground_m > altitude_m + GROUND_AGREES_M), ground_m, np.nan)


def doubt_antennas_under_tiles(records: Records, stations: Stations, terrain: Terrain) -> None:
    """An altitude that lies under the tile's ground may have been measured from the ground."""
    near_ground_m = _ground_over_antenna_m(records, terrain, NEAR, np.ones(len(records), bool))
    far_ground_m = _ground_over_antenna_m(records, terrain, FAR, stations.elevation_derived)
    near_is_under, far_is_under = known(near_ground_m), known(far_ground_m)
    if not (near_is_under | far_is_under).any():
        return
    on_the_ground = at_other_altitudes(
        records,
        stations,
        near_is_under | far_is_under,
        altitude_m=stations.pointing.altitude_m + np.where(near_is_under, near_ground_m, 0),
        far_m=far_altitude_m(records) + np.where(far_is_under, far_ground_m, 0),
    )

    def doubt(end: End, rows: Bools, ground_m: Floats) -> None:
        records.doubt(
            rows,
            end.altitude,
            lambda row: (
                f"is {records.number(end.altitude)[row]:g} m, but the elevation tile has the ground at "
                f"{ground_m[row]:,.0f} m, so it may be a height above the ground"
            ),
            settle=f"give a height above the ground as {end.mast}, or correct the coordinates",
            reading=replace(on_the_ground, altitude_is_guessed=near_is_under),
        )

    doubt(NEAR, near_is_under, near_ground_m)
    doubt(FAR, far_is_under & ~near_is_under, far_ground_m)
