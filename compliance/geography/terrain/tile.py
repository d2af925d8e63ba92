"""One elevation tile: where it lies, and windows of its heights in metres."""

import math
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import numpy as np
import pyproj
import rasterio
from numpy.typing import NDArray
from rasterio.errors import CRSError, NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from compliance.geography.terrain.files import TileFile
from compliance.physics.arrays import Floats, Values, floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM
from compliance.problems import InputError, file_error

# Paths are great circles. Their bearing is within 0.2° of the ellipsoid's, and much nearer toward east and west.
SPHERE = pyproj.Geod(a=MEAN_RADIUS_KM * 1000, f=0)

# No ground lies outside this range. Tiles mark their voids with such values, and do not always declare them.
_GROUND_RANGE_M = (-500, 8900)
# In feet, or scaled, these usual marks of a void would fall within that range.
_USUAL_VOIDS = (-32768, -32767, -9999, 9999, 32767, 65535)
_STATED_VOID = re.compile(rb"<NoDataValue[^>]*>\s*(?P<value>[-+]?\d+\.?\d*(?:[eE][-+]?\d+)?)")
_HGT_NAME = re.compile(r"(?i)[ns]\d\d[ew]\d\d\d.*")
_METRES_BY_UNIT = {r"m|met(er|re)s?": 1.0, r"(us.?)?(survey.)?(ft|foot|feet)(.?us)?": 0.3048, "dm": 0.1, "cm": 0.01}
# A file beside a tile could move it or rescale it, and the tile's checksum would not show that.
_GDAL_OPTIONS = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO", "GTIFF_REPORT_COMPD_CS": "YES"}


def _unreadable(file: TileFile) -> InputError:
    if file.driver != "SRTMHGT":
        fault = "is damaged, cut short or not a GeoTIFF"
    elif _HGT_NAME.fullmatch(file.own_name):
        fault = "is damaged or cut short; an .hgt file holds 1,201 × 1,201 or 3,601 × 3,601 heights of two bytes each"
    else:
        fault = "has no georeference; an .hgt file is placed by its name, which has to be like N44W072.hgt"
    return _error(file, fault)


def _error(file: TileFile, fault: str) -> InputError:
    subject = f"the elevation tile {file.own_name}" if file.member else "this elevation tile"
    return file_error(file.name, f"{subject} {fault}")


@contextmanager
def _opened(file: TileFile) -> Iterator[Any]:
    try:
        with warnings.catch_warnings(), rasterio.Env(**_GDAL_OPTIONS):
            warnings.simplefilter("ignore", NotGeoreferencedWarning)  # We give an error for that.
            with rasterio.open(file.for_gdal, driver=file.driver) as dataset:
                yield dataset
    except (RasterioError, CRSError, UnicodeError):
        raise _unreadable(file) from None


@cache
def _coordinate_system(wkt: str) -> tuple[pyproj.CRS, pyproj.Transformer]:
    """A tile's system, and the way into it from WGS 84."""
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    crs = pyproj.CRS.from_wkt(wkt)
    return crs, pyproj.Transformer.from_crs("EPSG:4326", crs.to_2d(), always_xy=True)


def _metres_per_stated_unit(file: TileFile, stated_unit: str) -> float:
    for spelling, metres in _METRES_BY_UNIT.items():
        if re.fullmatch(spelling, stated_unit.strip().lower()):
            return metres
    raise _error(file, f"has values in {stated_unit!r}; expected heights in metres or feet")


def _metres_per_unit(file: TileFile, stated_unit: str | None, crs: pyproj.CRS) -> float:
    """Heights in feet that were taken for metres would make every ridge three times too high."""
    upward = next((axis for axis in crs.axis_info if axis.direction == "up"), None)
    if upward is not None and "ellipsoid" in upward.name.lower():
        raise _error(file, "has heights above the ellipsoid; convert them to heights above sea level")
    if stated_unit:
        metres = _metres_per_stated_unit(file, stated_unit)
        if upward is not None and not math.isclose(metres, upward.unit_conversion_factor, rel_tol=1e-4):
            raise _error(file, f"has a band in {stated_unit!r}, but a coordinate system in {upward.unit_name!r}")
        return metres
    if upward is not None:
        return upward.unit_conversion_factor
    if crs.is_projected and crs.axis_info[0].unit_conversion_factor != 1:
        raise _error(file, "is laid out in feet, and does not say whether its heights are too; set its band's unit")
    return 1.0


def _voids_stated_beside(file: TileFile) -> list[float]:
    """A GIS may keep the mark of a void in a file of its own. That can only take ground away, so it is heeded."""
    beside = file.path.with_name(f"{file.path.name}.aux.xml")
    try:
        text = beside.read_bytes() if beside.is_file() else b""
    except OSError as error:
        raise file_error(beside.as_posix(), f"cannot be read: {error.strerror}") from None
    return [float(match["value"]) for match in _STATED_VOID.finditer(text)]


def _applied(transform: Any, x: Values, y: Values) -> tuple[Floats, Floats]:
    """An affine transform of points. Its library's operator for this differs between releases."""
    new_x = transform.a * x + transform.b * y + transform.c
    new_y = transform.d * x + transform.e * y + transform.f
    return floats(new_x), floats(new_y)


class Tile:
    """Its rows and columns count from the middle of the first cell. Making one reads only the file's header."""

    def __init__(self, file: TileFile) -> None:
        self.file = file
        with _opened(file) as dataset:
            if dataset.count != 1 or dataset.dtypes[0] in ("uint8", "int8"):
                raise _error(file, "is a picture or a mask; expected one band of heights, of 16 bits or more")
            if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
                raise _error(file, "has no georeference of its own; save it as a GeoTIFF with its coordinate system")
            self.row_count: int = dataset.height
            self.column_count: int = dataset.width
            self._transform = dataset.transform
            wkt, stated_unit = dataset.crs.to_wkt(), dataset.units[0]
            scale, offset = dataset.scales[0], dataset.offsets[0]
            if file.driver == "GTiff" and not file.member:
                # A download that broke off lacks its last cell.
                dataset.read(1, window=Window(self.column_count - 1, self.row_count - 1, 1, 1))
        try:
            self._crs, self._from_wgs84 = _coordinate_system(wkt)
        except pyproj.exceptions.ProjError:
            raise _error(file, "has no georeference: its coordinate system is not tied to the Earth") from None
        metres = _metres_per_unit(file, stated_unit, self._crs)
        self._scale_m, self._offset_m = scale * metres, offset * metres
        self._voids = [*_USUAL_VOIDS, *_voids_stated_beside(file)]
        self._find_place()

    def _coordinates(self, row: Floats, column: Floats) -> tuple[Floats, Floats]:
        x, y = _applied(self._transform, column + 0.5, row + 0.5)
        longitude_deg, latitude_deg = self._from_wgs84.transform(x, y, direction="INVERSE")
        return floats(latitude_deg), floats(longitude_deg)

    def _find_place(self) -> None:
        """The tile's reach in latitude and longitude, and the longer side of a cell in its middle."""
        row, column = (self.row_count - 1) / 2, (self.column_count - 1) / 2
        latitude_deg, longitude_deg = self._coordinates(
            floats([row, row + 1, row]), floats([column, column, column + 1])
        )
        if not (np.abs(latitude_deg) <= 90).all():
            raise _error(self.file, "has a wrong georeference, which puts it nowhere on the Earth")
        self.middle_longitude_deg = longitude_deg.item(0)
        self.cell_m = max(
            SPHERE.inv(longitude_deg[0], latitude_deg[0], longitude_deg[n], latitude_deg[n])[2] for n in (1, 2)
        )

        rows, columns = np.meshgrid(
            np.linspace(-0.5, self.row_count - 0.5, 21), np.linspace(-0.5, self.column_count - 0.5, 21)
        )
        latitude_deg, longitude_deg = self._coordinates(rows.ravel(), columns.ravel())
        on_earth = np.isfinite(latitude_deg) & np.isfinite(longitude_deg)
        self.south_deg = float(latitude_deg[on_earth].min())
        self.north_deg = float(latitude_deg[on_earth].max())
        self.half_width_deg = float(np.abs(wrap_deg(longitude_deg[on_earth] - self.middle_longitude_deg)).max())

    def place_of(self, latitude_deg: Floats, longitude_deg: Floats) -> tuple[Floats, Floats]:
        """The rows and the columns of points, with their fractions. Both are NaN where the projection has none."""
        x, y = (floats(values) for values in self._from_wgs84.transform(longitude_deg, latitude_deg))
        projected = np.isfinite(x) & np.isfinite(y)
        x, y = np.where(projected, x, np.nan), np.where(projected, y, np.nan)
        if self._crs.is_geographic:
            # A tile may run on past 180°, or count from 0° to 360°.
            middle_x, _ = _applied(self._transform, self.column_count / 2, self.row_count / 2)
            x = middle_x + wrap_deg(x - middle_x)
        column, row = _applied(~self._transform, x, y)
        return row - 0.5, column - 0.5

    def read_m(self, corners: list[tuple[int, int]], side: int) -> Iterator[NDArray[np.float32]]:
        """Square windows, by their first row and column. A void is NaN, and the tile's edge is repeated beyond it."""
        with _opened(self.file) as dataset:
            stored = []
            for row, column in corners:
                rows, columns = min(side, self.row_count - row), min(side, self.column_count - column)
                stored.append(dataset.read(1, window=Window(column, row, columns, rows), masked=True))
        lowest_m, highest_m = _GROUND_RANGE_M
        for values in stored:
            height_m = values.astype(np.float64).filled(np.nan) * self._scale_m + self._offset_m
            is_ground = (height_m >= lowest_m) & (height_m <= highest_m) & ~np.isin(values.data, self._voids)
            height_m = np.where(is_ground, height_m, np.nan).astype(np.float32)
            rows, columns = height_m.shape
            yield np.pad(height_m, ((0, side - rows), (0, side - columns)), mode="edge")
