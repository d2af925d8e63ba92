"""Whether a station's site agrees with the elevation tiles. One that does not is misplaced, and earns no credit."""

import math
from typing import NamedTuple

import numpy as np

from compliance.geography.terrain.mosaic import NO_TILE, Terrain
from compliance.models.ground import GROUND_AGREES_M, TALLEST_MAST_M, TILE_ERROR_M
from compliance.models.stations import Stations
from compliance.physics.arrays import DEG, Ints
from compliance.physics.earth import MEAN_RADIUS_KM

# An antenna that stands on the ground must not be under it for the last digit of a sum.
_LAST_DIGIT_M = 1e-3
# Coordinates that are both whole multiples of one of these were rounded to it: a minute of arc, or 0.01°.
_COARSE_STEPS_DEG = (1 / 60, 0.01)
_WHOLE_WITHIN_DEG = 5e-6  # A minute may have been written as a decimal, to five places.
_POINTS_ACROSS_ROUNDING = 21


class Site(NamedTuple):
    tile_ground_m: float  # NaN where the tiles have none
    antenna_m: float  # the altitude from which to look at the tile
    fault: str | None = None  # why it earns nothing, in words that go on from "since"
    nearest_m: float = 0.0  # Ground that is nearer than this may be the station's own.
    doubted_tiles: tuple[int, ...] = ()  # those that disagree with the finest about this site
    caveat: str = ""  # why the antenna is taken higher than the row has it


def _disagreement(*, altitude_m: float, ground_m: float, tile_ground_m: float, tile: str) -> str | None:
    tile_has = f"{tile} has the ground at {tile_ground_m:,.0f} m"
    so_wrong = "so the site's position or height may be wrong"
    if altitude_m < tile_ground_m - _LAST_DIGIT_M:
        return f"the antenna at {altitude_m:,.0f} m is underground: {tile_has}, {so_wrong}"
    declares_ground = not math.isnan(ground_m)
    if declares_ground and abs(ground_m - tile_ground_m) > GROUND_AGREES_M:
        return f"the row's ground of {ground_m:,.0f} m disagrees with the tile: {tile_has}, {so_wrong}"
    if not declares_ground and altitude_m > tile_ground_m + TALLEST_MAST_M:
        return f"the antenna at {altitude_m:,.0f} m is higher than any mast: {tile_has}, {so_wrong}"
    return None


def _rounding_deg(latitude_deg: float, longitude_deg: float) -> float:
    """How far rounding may have moved each coordinate, if that is hundreds of metres. Otherwise it is 0."""
    for step_deg in _COARSE_STEPS_DEG:
        if all(abs(math.remainder(angle, step_deg)) < _WHOLE_WITHIN_DEG for angle in (latitude_deg, longitude_deg)):
            return step_deg / 2
    return 0.0


def _with_unsurveyed_ground(site: Site, terrain: Terrain, latitude_deg: float, longitude_deg: float) -> Site:
    """A ground that came from the tile cannot disagree with it. So the antenna goes as high as it could stand."""
    mast_m = site.antenna_m - site.tile_ground_m
    if site.tile_ground_m < 0:
        site = site._replace(antenna_m=mast_m, caveat="seen from sea level, since the tile may show the sea bed")
    rounding_deg = _rounding_deg(latitude_deg, longitude_deg)
    if not rounding_deg:
        return site

    # Rounding can move a station off its hill, which would then be its ridge.
    north_deg, east_deg = np.meshgrid(*[np.linspace(-rounding_deg, rounding_deg, _POINTS_ACROSS_ROUNDING)] * 2)
    around = terrain.at(np.clip(latitude_deg + north_deg.ravel(), -90, 90), longitude_deg + east_deg.ravel())
    highest_m = float(np.fmax.reduce(around.height_m, initial=site.tile_ground_m))
    rounding_m = rounding_deg * DEG * MEAN_RADIUS_KM * 1000
    site = site._replace(nearest_m=math.hypot(rounding_m, rounding_m * math.cos(latitude_deg * DEG)))
    if highest_m + mast_m <= site.antenna_m + _LAST_DIGIT_M:
        return site
    caveat = f"seen from ground of {highest_m:,.0f} m, the highest within the rounding of the coordinates"
    return site._replace(antenna_m=highest_m + mast_m, caveat=caveat)


def _site(stations: Stations, terrain: Terrain, row: int, *, tile_ground_m: float, tile_index: int) -> Site:
    pointing = stations.pointing
    altitude_m, ground_m = pointing.altitude_m.item(row), stations.ground_m.item(row)
    site = Site(tile_ground_m=tile_ground_m, antenna_m=altitude_m)
    if stations.altitude_is_guessed[row]:
        return site._replace(fault="the altitude is in doubt")
    if tile_index == NO_TILE:
        return site._replace(fault="no tile covers the site")
    tile = terrain.tiles[tile_index].file.path.name
    if math.isnan(tile_ground_m):
        return site._replace(fault=f"{tile} has a void at the site")
    if fault := _disagreement(altitude_m=altitude_m, ground_m=ground_m, tile_ground_m=tile_ground_m, tile=tile):
        return site._replace(fault=fault)
    if stations.ground_from_tile[row]:
        return _with_unsurveyed_ground(site, terrain, pointing.latitude_deg.item(row), pointing.longitude_deg.item(row))

    # A tile that is too high at the site may be as much too high at the ridge, and the method allows only for 15 m.
    too_high_by_m = 0.0 if math.isnan(ground_m) else tile_ground_m - ground_m
    return site._replace(antenna_m=altitude_m + max(too_high_by_m - TILE_ERROR_M, 0.0))


def sites_of(stations: Stations, rows: Ints) -> list[Site]:
    """For stations whose altitude is known, in a run that has terrain."""
    terrain = stations.terrain
    assert terrain is not None
    pointing = stations.pointing.take(rows)
    ground = terrain.at(pointing.latitude_deg, pointing.longitude_deg)
    sites = [
        _site(stations, terrain, row, tile_ground_m=ground.height_m.item(n), tile_index=ground.tile.item(n))
        for n, row in enumerate(rows.tolist())
    ]
    # A path can leave a small fine tile for a coarser one. That earns nothing if it is too high at the site.
    for index, height_m in terrain.in_each_tile(pointing.latitude_deg, pointing.longitude_deg).items():
        too_high = ~np.isnan(height_m) & (height_m > ground.height_m + TILE_ERROR_M)
        for n in np.flatnonzero(too_high).tolist():
            sites[n] = sites[n]._replace(doubted_tiles=(*sites[n].doubted_tiles, index))
    return sites
