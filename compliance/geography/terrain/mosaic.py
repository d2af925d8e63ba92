"""The ground that all the tiles of a run give together, at points and along great circles."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compliance.geography.terrain.files import find_tiles
from compliance.geography.terrain.tile import SPHERE, Tile
from compliance.geography.terrain.windows import Windows
from compliance.physics.arrays import Floats, Ints, floats, wrap_deg
from compliance.problems import InputError, Problem, file_error

NO_TILE = -1

# A path is worked out at knots this far apart, and is straight between them on the tile. Up to 70° of latitude, that
# is within a metre of the great circle.
_KNOT_SPACING_M = 3000.0
# A path can cross a tile between two knots that are both off it, but not further off than this.
_NEAR_A_TILE_DEG = 0.2
# A stretch that is this many times as long on a tile as the path's shortest jumps across the edge of a world map.
_JUMP = 4


class Ground(NamedTuple):
    height_m: Floats  # NaN at a void, and where there is no tile
    tile: Ints  # the index of the tile that gives the height or has the void, or else NO_TILE

    @classmethod
    def unknown(cls, shape: tuple[int, ...]) -> "Ground":
        return cls(height_m=np.full(shape, np.nan), tile=np.full(shape, NO_TILE, np.int32))


class Terrain:
    """Where tiles overlap, the finest that has a height gives it. Reading a damaged window raises InputError."""

    def __init__(self, tiles: list[Tile]) -> None:
        self.tiles = sorted(tiles, key=lambda tile: round(tile.cell_m))
        self.cell_m = floats([tile.cell_m for tile in self.tiles])
        self._windows = Windows()
        self._used: set[int] = set()
        self._south_deg = floats([tile.south_deg for tile in self.tiles]) - _NEAR_A_TILE_DEG
        self._north_deg = floats([tile.north_deg for tile in self.tiles]) + _NEAR_A_TILE_DEG

    def _tiles_near(self, latitude_deg: Floats, longitude_deg: Floats) -> list[int]:
        in_reach = (self._south_deg <= latitude_deg.max()) & (self._north_deg >= latitude_deg.min())
        near = []
        for index in np.flatnonzero(in_reach).tolist():
            tile = self.tiles[index]
            beside_deg = np.abs(wrap_deg(longitude_deg - tile.middle_longitude_deg)) - tile.half_width_deg
            at_its_latitudes = (latitude_deg >= self._south_deg[index]) & (latitude_deg <= self._north_deg[index])
            if (at_its_latitudes & (beside_deg <= _NEAR_A_TILE_DEG)).any():
                near.append(index)
        return near

    def _fill(self, ground: Ground, index: int, row: Floats, column: Floats) -> None:
        """Gives the points that have no height yet those of one tile."""
        tile = self.tiles[index]
        on_tile = (row >= -0.5) & (row <= tile.row_count - 0.5) & (column >= -0.5) & (column <= tile.column_count - 0.5)
        wanted = on_tile & np.isnan(ground.height_m)
        if not wanted.any():
            return
        if index not in self._used:
            tile.file.check_zip()
            self._used.add(index)
        ground.height_m[wanted] = self._windows.height_m(tile, row[wanted], column[wanted])
        ground.tile[wanted] = index

    def at(self, latitude_deg: Floats, longitude_deg: Floats) -> Ground:
        ground = Ground.unknown(latitude_deg.shape)
        if len(latitude_deg):
            for index in self._tiles_near(latitude_deg, longitude_deg):
                self._fill(ground, index, *self.tiles[index].place_of(latitude_deg, longitude_deg))
        return ground

    def in_each_tile(self, latitude_deg: Floats, longitude_deg: Floats) -> dict[int, Floats]:
        """By the index of each tile near some points, its own heights of them."""
        heights_m = {}
        for index in self._tiles_near(latitude_deg, longitude_deg) if len(latitude_deg) else []:
            ground = Ground.unknown(latitude_deg.shape)
            self._fill(ground, index, *self.tiles[index].place_of(latitude_deg, longitude_deg))
            heights_m[index] = ground.height_m
        return heights_m

    def along(self, latitude_deg: Floats, longitude_deg: Floats, azimuth_deg: Floats, distance_m: Floats) -> Ground:
        """One row a path, which leaves a site at an azimuth, and one column for each of some rising distances."""
        knot_m = np.arange(int(distance_m[-1] // _KNOT_SPACING_M) + 2) * _KNOT_SPACING_M
        starts = np.broadcast_arrays(longitude_deg[:, None], latitude_deg[:, None], azimuth_deg[:, None], knot_m)
        lons, lats, azimuths, distances = (values.copy() for values in starts)
        knot_longitude_deg, knot_latitude_deg, _ = SPHERE.fwd(lons, lats, azimuths, distances)
        whole_stretches, share_of_stretch = np.divmod(distance_m / _KNOT_SPACING_M, 1)
        points_a_stretch = np.bincount(whole_stretches.astype(np.intp), minlength=len(knot_m) - 1)

        def between(at_knots: Floats, steps: Floats) -> Floats:
            at_start = at_knots[:, :-1].repeat(points_a_stretch, axis=1)
            return floats(at_start + steps.repeat(points_a_stretch, axis=1) * share_of_stretch)

        ground = Ground.unknown((len(azimuth_deg), len(distance_m)))
        for index in self._tiles_near(knot_latitude_deg, knot_longitude_deg):
            row, column = self.tiles[index].place_of(knot_latitude_deg, knot_longitude_deg)
            row_steps, column_steps = np.diff(row), np.diff(column)
            length = np.hypot(row_steps, column_steps)
            jumps = length > _JUMP * np.fmin.reduce(length, axis=1, keepdims=True)
            row_steps[jumps] = np.nan
            self._fill(ground, index, between(row, row_steps), between(column, column_steps))
        return ground

    def checksums(self) -> dict[str, str]:
        """The SHA-256 of each file that has been read so far, by its name."""
        checksums = {}
        for path in sorted({self.tiles[index].file.path for index in self._used}):
            try:
                with path.open("rb") as stream:
                    checksums[path.as_posix()] = hashlib.file_digest(stream, "sha256").hexdigest()
            except OSError as error:
                raise file_error(path.as_posix(), f"cannot be read: {error.strerror}") from None
        return checksums


def open_terrain(paths: Sequence[Path]) -> Terrain:
    """The tiles in some files and folders. Raises InputError with a problem for each that cannot be used."""
    tiles = []
    problems: list[Problem] = []
    for file in find_tiles(paths):
        try:
            tiles.append(Tile(file))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(*problems)
    return Terrain(tiles)
