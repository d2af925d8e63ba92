"""The diffraction loss that the user's elevation tiles give toward a relay position.

F.1249 allows for that loss, but the method here is this tool's own. Each step errs against the station:

1. Along the position's azimuth, take the ground every 30 m from 210 m to 50 km. Unknown ground is no obstacle.
2. Lower it by 15 m, for the tile's error, and compare it with the position's highest apparent elevation.
3. The loss is that of the one worst knife edge (physics/diffraction.py), and at most 30 dB.
4. Take the least loss of that azimuth and of 0.25° to either side.

Step 5, the antenna's discrimination toward the skyline, is in terrain_credit.py.
"""

from typing import NamedTuple

import numpy as np

from compliance.geography.terrain.mosaic import NO_TILE, Terrain
from compliance.models.ground import TILE_ERROR_M
from compliance.physics import diffraction
from compliance.physics.antennas import wavelength_m
from compliance.physics.arrays import Bools, Floats, Ints, floats
from compliance.physics.earth import ground_elevation_deg

STEP_M = 30.0
DISTANCES_M = floats(np.arange(210.0, 50_000.0, STEP_M))
MOST_LOSS_DB = 30.0
_TURNS_DEG = floats([0.0, -0.25, 0.25])
# A tile does not resolve the ground within this many of its cells. For SRTM, that is nearer than any path starts.
_UNRESOLVED_CELLS = 2
# The arrays of more paths than this would no longer fit the cache, which triples the time.
_SIGHTS_AT_A_TIME = 3


class Sight(NamedTuple):
    """From one antenna toward one position."""

    latitude_deg: float
    longitude_deg: float
    antenna_m: float
    azimuth_deg: float
    elevation_deg: float  # the highest at which the position can appear
    frequency_ghz: float
    nearest_m: float  # Ground that is nearer than this may be the station's own.
    doubted_tiles: tuple[int, ...]  # whose ground earns nothing from this site


class Ridge(NamedTuple):
    """What a sight passes over. Without a loss, the edge is merely the ground that comes nearest to it."""

    sight: Sight
    loss_db: float
    azimuth_deg: float  # of the path with the least loss, which the next six describe
    distance_m: float  # of the edge; NaN if none of the path is known
    height_m: float  # as the tile has it
    tile: str
    in_voids_m: float
    off_the_tiles_m: float
    on_doubted_tiles_m: float
    skyline_deg: float  # the highest of the three paths, with the ground not lowered


def _on_doubted_tiles(sights: list[Sight], tile: Ints) -> Bools:
    doubted = np.zeros(tile.shape, bool)
    for n, sight in enumerate(sights):
        if sight.doubted_tiles:
            own = slice(n * len(_TURNS_DEG), (n + 1) * len(_TURNS_DEG))
            doubted[own] = np.isin(tile[own], sight.doubted_tiles)
    return doubted


def _ridges(terrain: Terrain, sights: list[Sight]) -> list[Ridge]:
    def on_each_path(values: list[float]) -> Floats:
        """Each sight has three paths."""
        return floats(values).repeat(len(_TURNS_DEG))

    antenna_m = on_each_path([sight.antenna_m for sight in sights])
    nearest_m = on_each_path([sight.nearest_m for sight in sights])
    satellite_deg = on_each_path([sight.elevation_deg for sight in sights])
    frequency_ghz = on_each_path([sight.frequency_ghz for sight in sights])
    azimuth_deg = on_each_path([sight.azimuth_deg for sight in sights]) + np.tile(_TURNS_DEG, len(sights))
    ground = terrain.along(
        latitude_deg=on_each_path([sight.latitude_deg for sight in sights]),
        longitude_deg=on_each_path([sight.longitude_deg for sight in sights]),
        azimuth_deg=azimuth_deg,
        distance_m=DISTANCES_M,
    )

    skylines_deg = diffraction.skyline_deg(
        ground_elevation_deg(ground.height_m, DISTANCES_M, antenna_m=antenna_m[:, None])
    )
    lowered_deg = ground_elevation_deg(ground.height_m - TILE_ERROR_M, DISTANCES_M, antenna_m=antenna_m[:, None])
    on_doubted_tile = _on_doubted_tiles(sights, ground.tile)
    too_near = np.maximum(nearest_m[:, None], _UNRESOLVED_CELLS * terrain.cell_m[ground.tile]) > DISTANCES_M
    lowered_deg[too_near | on_doubted_tile] = np.nan
    edge = diffraction.worst_edge(
        lowered_deg, DISTANCES_M, satellite_deg=satellite_deg, wavelength_m=wavelength_m(frequency_ghz)
    )

    ridges = []
    for n, sight in enumerate(sights):
        first = n * len(_TURNS_DEG)
        own = slice(first, first + len(_TURNS_DEG))
        path = first + int(edge.loss_db[own].argmin())
        point = edge.point.item(path)
        has_edge = not np.isnan(lowered_deg[path, point])
        unknown_points = int(np.count_nonzero(np.isnan(ground.height_m[path])))
        points_off_the_tiles = int(np.count_nonzero(ground.tile[path] == NO_TILE))
        ridge = Ridge(
            sight=sight,
            loss_db=min(edge.loss_db.item(path), MOST_LOSS_DB),
            azimuth_deg=azimuth_deg.item(path) % 360,
            distance_m=DISTANCES_M.item(point) if has_edge else np.nan,
            height_m=ground.height_m.item(path, point) if has_edge else np.nan,
            tile=terrain.tiles[ground.tile.item(path, point)].file.name if has_edge else "",
            in_voids_m=(unknown_points - points_off_the_tiles) * STEP_M,
            off_the_tiles_m=points_off_the_tiles * STEP_M,
            on_doubted_tiles_m=int(np.count_nonzero(on_doubted_tile[path])) * STEP_M,
            skyline_deg=float(np.fmax.reduce(skylines_deg[own])),
        )
        ridges.append(ridge)
    return ridges


def ridges_of(terrain: Terrain, sights: list[Sight], found: dict[Sight, Ridge]) -> list[Ridge]:
    """``found`` keeps every result, since the findings, the remedies and the waivers all ask for them."""
    # In this order, one sight mostly needs the windows of the one before.
    new = sorted(set(sights) - found.keys(), key=lambda sight: (sight.longitude_deg // 1, sight))
    for start in range(0, len(new), _SIGHTS_AT_A_TIME):
        batch = new[start : start + _SIGHTS_AT_A_TIME]
        found.update(zip(batch, _ridges(terrain, batch), strict=True))
    return [found[sight] for sight in sights]


def profile_m(terrain: Terrain, ridge: Ridge) -> tuple[Floats, Floats]:
    """The distances and the heights of the ground on a ridge's path, from the antenna on."""
    distance_m = floats(np.arange(0, DISTANCES_M[-1] + STEP_M / 2, STEP_M))
    sight = ridge.sight
    ground = terrain.along(
        floats([sight.latitude_deg]), floats([sight.longitude_deg]), floats([ridge.azimuth_deg]), distance_m
    )
    return distance_m, ground.height_m[0]


def skyline_deg(
    terrain: Terrain,
    *,
    latitude_deg: float,
    longitude_deg: float,
    antenna_m: float,
    azimuth_deg: Floats,
    distance_m: Floats = DISTANCES_M,
) -> Floats:
    """The elevation of the skyline at some azimuths, with the ground not lowered. It is NaN where none is known."""
    ground = terrain.along(
        np.full(len(azimuth_deg), latitude_deg), np.full(len(azimuth_deg), longitude_deg), azimuth_deg, distance_m
    )
    return diffraction.skyline_deg(ground_elevation_deg(ground.height_m, distance_m, antenna_m=antenna_m))
