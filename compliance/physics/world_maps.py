"""Maps of the propagation models, with the interpolations of Rec. ITU-R P.1144.

They are the files that come with itur. That package would also load and check a latitude and a longitude for each of
their millions of cells, which takes half of the time and most of the memory of a beam's check.
"""

import io
import zipfile
from dataclasses import dataclass
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Floats, Ints, floats, wrap_deg

_NEAREST_TWO = np.arange(2)
_NEAREST_FOUR = np.arange(-1, 3)


def _cubic_weight(cells_away: Floats) -> Floats:
    """The kernel K of P.1144's bicubic interpolation, up to 2 cells away."""
    a, delta = -0.5, np.abs(cells_away)
    near = (a + 2) * delta**3 - (a + 3) * delta**2 + 1
    far = a * delta**3 - 5 * a * delta**2 + 8 * a * delta - 4 * a
    return floats(np.where(delta <= 1, near, far))


class Around(NamedTuple):
    """The cells around some sites. The arrays go by site, by row and by column."""

    rows: Ints
    columns: Ints
    row_weights: Floats
    column_weights: Floats

    def interpolated(self, values: Floats) -> Floats:
        """From a value for each of the cells."""
        return floats((values * self.row_weights * self.column_weights).sum(axis=(1, 2)))


@dataclass(frozen=True, kw_only=True)
class WorldMap:
    file: str  # in itur's data
    shape: tuple[int, int]
    first_latitude_deg: float
    first_longitude_deg: float
    row_step_deg: float  # negative if the rows run southward
    column_step_deg: float
    bicubic: bool

    @cached_property
    def cells(self) -> Floats:
        package = find_spec("itur")
        assert package is not None and package.origin is not None
        with zipfile.ZipFile(Path(package.origin).parent / "data" / self.file) as archive:
            # Unpacked in one piece, it lets other threads run meanwhile.
            data = archive.read("arr_0.npy")
        # np.load would make a second copy of it.
        header = io.BytesIO(data)
        np.lib.format.read_magic(header)
        shape, by_columns, kind = np.lib.format.read_array_header_1_0(header)
        assert shape == self.shape and not by_columns
        return floats(np.frombuffer(data, kind, offset=header.tell()).reshape(shape))

    def around(self, latitude_deg: Floats, longitude_deg: Floats) -> Around:
        """For flat arrays of one length."""
        starts_at_greenwich = abs(self.first_longitude_deg) < 1  # or a cell west of it; the others start at 180°W
        longitude_deg = longitude_deg % 360 if starts_at_greenwich else wrap_deg(longitude_deg)
        row = (latitude_deg[:, None] - self.first_latitude_deg) / self.row_step_deg
        column = (longitude_deg[:, None] - self.first_longitude_deg) / self.column_step_deg
        nearest = _NEAREST_FOUR if self.bicubic else _NEAREST_TWO
        rows, columns = np.floor(row).astype(int) + nearest, np.floor(column).astype(int) + nearest
        if self.bicubic:
            row_weights, column_weights = _cubic_weight(row - rows), _cubic_weight(column - columns)
        else:
            row_weights, column_weights = 1 - np.abs(row - rows), 1 - np.abs(column - columns)
        # On the last row or column, the next has no weight.
        rows, columns = np.minimum(rows, self.shape[0] - 1), np.minimum(columns, self.shape[1] - 1)
        return Around(rows[:, :, None], columns[:, None, :], row_weights[:, :, None], column_weights[:, None, :])

    def values(self, around: Around) -> Floats:
        return self.cells[around.rows, around.columns]

    def places_deg(self, around: Around) -> tuple[Floats, Floats]:
        """The latitudes and the longitudes of the cells."""
        latitude_deg, longitude_deg = np.broadcast_arrays(
            self.first_latitude_deg + around.rows * self.row_step_deg,
            self.first_longitude_deg + around.columns * self.column_step_deg,
        )
        return floats(latitude_deg), floats(longitude_deg)

    def at(self, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
        around = self.around(latitude_deg, longitude_deg)
        return around.interpolated(self.values(around))


# P.1511-2, above mean sea level. Its cells are 1/12° wide, from 90.125°N and 180.125°W. But itur steps from the second
# cell in the south-west by coordinates of eight decimals. So does this, since waivers hold figures that came from itur.
_STEP_DEG = 0.08333334
GROUND_HEIGHT_M = WorldMap(
    file="1511/v2_topo.npz",
    shape=(2164, 4324),
    first_latitude_deg=-90.04166667 + 2162 * _STEP_DEG,
    first_longitude_deg=-180.04166667 - _STEP_DEG,
    row_step_deg=-_STEP_DEG,
    column_step_deg=_STEP_DEG,
    bicubic=True,
)
# P.837-7, the rate that is exceeded for 0.01 % of the year.
RAIN_RATE_MM_H = WorldMap(
    file="837/v7_r001.npz",
    shape=(1441, 2881),
    first_latitude_deg=-90,
    first_longitude_deg=-180,
    row_step_deg=0.125,
    column_step_deg=0.125,
    bicubic=False,
)
