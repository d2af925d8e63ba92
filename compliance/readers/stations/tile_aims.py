"""Doubts about an elevation that is derived from the far end, where a tile gave the ground of either end."""

from dataclasses import replace

import numpy as np

from compliance.geography.terrain.mosaic import Terrain
from compliance.models.doubts import Reading
from compliance.models.ground import GROUND_AGREES_M, TALLEST_MAST_M, TILE_ERROR_M
from compliance.models.stations import Stations
from compliance.physics.arc import arc_separation
from compliance.physics.arrays import DEG, Bools, Floats
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.physics.search import minimise
from compliance.physics.separation import Pointing
from compliance.readers.stations.doubted_heights import far_altitude_m
from compliance.readers.stations.heights import FAR, NEAR, End, ground_under_antenna_m
from compliance.readers.stations.known import known
from compliance.readers.stations.tile_heights import tile_ground_m
from compliance.readers.tables.records import Records

_SETTLE = "give the surveyed ground of both ends, or elevation_deg"
_SEARCH_STEPS = 12
_FAR_FROM_THE_ARC_DEG = 180.0


def _doubt_any_elevation(records: Records, rows: Bools, end: End, reason: str, ground_m: Floats) -> None:
    records.doubt(
        rows,
        end.ground if records.has(end.ground) or not records.has(end.altitude) else end.altitude,
        lambda row: reason.format(ground=f"{ground_m[row]:,.0f} m"),
        settle=_SETTLE,
        reading=Reading(elevation_deg=np.broadcast_to(np.nan, len(records))),
    )


def _doubt_end(records: Records, terrain: Terrain, rows: Bools, end: End) -> None:
    """Two heights give a slope only if they count from the same ground."""
    from_tile = records.is_from_tile(end.ground)
    ground_m, altitude_m = records.number(end.ground), records.number(end.altitude)
    under_the_sea = rows & from_tile & (ground_m < -GROUND_AGREES_M)
    _doubt_any_elevation(records, under_the_sea, end, "is {ground} in the tile, which may be the sea bed", ground_m)

    in_tile_m = tile_ground_m(records, terrain, end, rows & ~from_tile)
    ground_m = ground_under_antenna_m(records, end)
    ground_disagrees = known(ground_m, in_tile_m) & (np.abs(ground_m - in_tile_m) > GROUND_AGREES_M)
    over_tile_m = altitude_m - in_tile_m
    fits_no_mast = known(over_tile_m) & ((over_tile_m < -GROUND_AGREES_M) | (over_tile_m > TALLEST_MAST_M))
    reason = "disagrees with the tile's ground of {ground}, but the other end's ground is the tile's"
    _doubt_any_elevation(records, ground_disagrees | fits_no_mast, end, reason, in_tile_m)


def _elevation_error_deg(records: Records, near: Pointing, rows: Bools) -> Floats:
    look = aim_at_far_end(
        HopEnd(latitude_deg=near.latitude_deg, longitude_deg=near.longitude_deg, altitude_m=near.altitude_m),
        HopEnd(
            latitude_deg=records.number(FAR.latitude)[rows],
            longitude_deg=records.number(FAR.longitude)[rows],
            altitude_m=far_altitude_m(records)[rows],
        ),
    )
    return np.arctan2(TILE_ERROR_M / 1000, look.range_km) / DEG


def _nearest_to_arc_deg(near: Pointing, lowest_deg: Floats, highest_deg: Floats) -> Floats:
    def separation_deg(elevation_deg: Floats) -> Floats:
        nearest = arc_separation(replace(near, elevation_deg=elevation_deg))
        return np.where(nearest.in_view, nearest.separation_deg, _FAR_FROM_THE_ARC_DEG)

    return minimise(separation_deg, lowest_deg, highest_deg, steps=_SEARCH_STEPS).place


def _doubt_error_of_tile(records: Records, stations: Stations, rows: Bools) -> None:
    """The beam is also judged at both ends of the range that the error allows, and where that is nearest to the arc."""
    near = stations.pointing.take(rows)
    error_deg = _elevation_error_deg(records, near, rows)
    lowest_deg = np.maximum(near.elevation_deg - error_deg, -90)
    highest_deg = np.minimum(near.elevation_deg + error_deg, 90)

    row_error_deg = records.among_all_rows(rows, error_deg)

    def reason(row: int) -> str:
        return f"comes from a tile's ground, whose error of {TILE_ERROR_M:g} m is {row_error_deg[row]:.2f}° on this hop"

    for other_deg in (_nearest_to_arc_deg(near, lowest_deg, highest_deg), lowest_deg, highest_deg):
        reading = Reading(elevation_deg=records.among_all_rows(rows, other_deg))
        records.doubt(rows, "elevation_deg", reason, settle=_SETTLE, reading=reading)


def doubt_elevations_from_tiles(records: Records, stations: Stations, terrain: Terrain) -> None:
    from_tile = records.is_from_tile(NEAR.ground) | records.is_from_tile(FAR.ground)
    rows = from_tile & stations.elevation_derived & known(stations.pointing.azimuth_deg) & ~records.bad
    if rows.any():
        _doubt_error_of_tile(records, stations, rows)
        _doubt_end(records, terrain, rows, NEAR)
        _doubt_end(records, terrain, rows, FAR)
