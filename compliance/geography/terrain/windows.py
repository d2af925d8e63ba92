"""Bilinear heights from tiles of any size, of which only the windows in use are read and held."""

import numpy as np

from compliance.geography.terrain.tile import Tile
from compliance.physics.arrays import Floats, Ints, floats

_CELLS = 256  # along the side of a window
# A window also holds the first row and column of the next, so that the four cells around a point are in one window.
_SIDE = _CELLS + 1
_MOST_WINDOWS = 1000  # which take 264 MB
_NOT_READ = 0  # No window is put in this slot.


class Windows:
    """The windows that have been read, each in a slot. When the slots run out, all are forgotten."""

    def __init__(self, most: int = _MOST_WINDOWS) -> None:
        self._most = most
        self._height_m = np.empty((most + 1, _SIDE, _SIDE), np.float32)  # It takes memory only as it is filled.
        self._slots: dict[Tile, Ints] = {}  # of each of a tile's windows, counted row by row
        self._filled = 0

    def _slots_of(self, tile: Tile) -> Ints:
        if tile not in self._slots:
            self._slots[tile] = np.zeros((tile.row_count // _CELLS + 1) * _windows_across(tile), np.intp)
        return self._slots[tile]

    def _read(self, tile: Tile, windows: Ints) -> None:
        """Makes sure that all of these windows are held."""
        if self._filled + np.count_nonzero(self._slots_of(tile)[windows] == _NOT_READ) > self._most:
            self._slots.clear()
            self._filled = 0
        slots = self._slots_of(tile)
        unread = windows[slots[windows] == _NOT_READ].tolist()
        corners = [divmod(window, _windows_across(tile)) for window in unread]
        heights_m = tile.read_m([(down * _CELLS, across * _CELLS) for down, across in corners], _SIDE)
        for window, height_m in zip(unread, heights_m, strict=True):
            self._filled += 1
            self._height_m[self._filled] = height_m
            slots[window] = self._filled

    def height_m(self, tile: Tile, row: Floats, column: Floats) -> Floats:
        """At points on a tile. It is NaN where any of the four cells around a point is a void."""
        # The outer half of a cell at the tile's edge has that cell's height.
        row, column = np.maximum(row, 0), np.maximum(column, 0)
        top, left = row.astype(np.intp), column.astype(np.intp)
        window_down, window_across = top // _CELLS, left // _CELLS
        window = window_down * _windows_across(tile) + window_across

        slot = self._slots_of(tile).take(window)
        if (slot == _NOT_READ).any():
            needed = np.unique(window)
            if len(needed) > self._most:
                half = len(row) // 2
                halves = [self.height_m(tile, row[part], column[part]) for part in (slice(half), slice(half, None))]
                return np.concatenate(halves)
            self._read(tile, needed)
            slot = self._slots_of(tile).take(window)

        cells_m = self._height_m.reshape(-1)
        top_left = (slot * _SIDE + top - window_down * _CELLS) * _SIDE + left - window_across * _CELLS
        rightward, downward = (column - left).astype(np.float32), (row - top).astype(np.float32)
        upper_m = cells_m.take(top_left) * (1 - rightward) + cells_m[1:].take(top_left) * rightward
        lower_m = cells_m[_SIDE:].take(top_left) * (1 - rightward) + cells_m[_SIDE + 1 :].take(top_left) * rightward
        return floats(upper_m * (1 - downward) + lower_m * downward)


def _windows_across(tile: Tile) -> int:
    return tile.column_count // _CELLS + 1
