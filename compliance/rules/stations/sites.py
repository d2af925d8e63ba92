"""Whether a station's site agrees with the elevation tiles. One that does not is misplaced, and earns no credit."""

import math
from typing import NamedTuple

from compliance.geography.terrain.mosaic import NO_TILE
from compliance.models.ground import GROUND_AGREES_M, TALLEST_MAST_M, TILE_ERROR_M
from compliance.models.stations import Stations
from compliance.physics.arrays import Ints

# A tile does not resolve the ground within this many of its cells. For SRTM, that is nearer than any path starts.
_UNRESOLVED_CELLS = 2
# An antenna that stands on the ground must not be under it for the last digit of a sum.
_LAST_DIGIT_M = 1e-3


class Site(NamedTuple):
    tile_ground_m: float  # NaN where the tiles have none
    antenna_m: float  # the altitude from which to look at the tile
    nearest_m: float
    fault: str | None  # why it earns nothing, in words that go on from "since"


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


def _site(
    *, altitude_m: float, is_guessed: bool, ground_m: float, tile_ground_m: float, tile: str, cell_m: float
) -> Site:
    if is_guessed:
        return Site(tile_ground_m=tile_ground_m, antenna_m=altitude_m, nearest_m=0.0, fault="the altitude is in doubt")
    if math.isnan(tile_ground_m):
        fault = f"{tile} has a void at the site" if tile else "no tile covers the site"
        return Site(tile_ground_m=math.nan, antenna_m=altitude_m, nearest_m=0.0, fault=fault)
    # A tile that is too high at the site may be as much too high at the ridge, and the method allows only for 15 m.
    too_high_by_m = 0.0 if math.isnan(ground_m) else tile_ground_m - ground_m
    return Site(
        tile_ground_m=tile_ground_m,
        antenna_m=altitude_m + max(too_high_by_m - TILE_ERROR_M, 0.0),
        nearest_m=_UNRESOLVED_CELLS * cell_m,
        fault=_disagreement(altitude_m=altitude_m, ground_m=ground_m, tile_ground_m=tile_ground_m, tile=tile),
    )


def sites_of(stations: Stations, rows: Ints) -> list[Site]:
    """For stations whose altitude is known, in a run that has terrain."""
    assert stations.terrain is not None
    pointing, tiles = stations.pointing.take(rows), stations.terrain.tiles
    ground = stations.terrain.at(pointing.latitude_deg, pointing.longitude_deg)
    return [
        _site(
            altitude_m=pointing.altitude_m.item(n),
            is_guessed=stations.altitude_is_guessed.item(rows.item(n)),
            ground_m=stations.ground_m.item(rows.item(n)),
            tile_ground_m=ground.height_m.item(n),
            tile="" if index == NO_TILE else tiles[index].file.path.name,
            cell_m=0.0 if index == NO_TILE else tiles[index].cell_m,
        )
        for n, index in enumerate(ground.tile.tolist())
    ]
