"""From the coordinate system of a .prj file to shapes in longitude and latitude on WGS 84."""

import re

import numpy as np
import pyproj
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import quoted
from compliance.physics.arrays import DEG, Floats
from compliance.physics.polygons import gathered, pieces, split_at_180
from compliance.problems import Log, file_error
from compliance.readers.areas.rings import RingError, enclosed, nested, polygons_of
from compliance.readers.areas.shapes import (
    VertexCount,
    check_path,
    closed_over_pole,
    fault_near,
    line_shape,
    nested_shape,
    within_180,
)
from compliance.readers.files.sources import Source

# An edge that is straight on a map curves in longitude and latitude. At this step it bows by 2 m at 45°, 11 m at 80°.
_EDGE_STEP_M = 10_000.0
_ROUNDING_M = 0.2
# Outside its domain, a projection may give any place at all. Inside it, the worst return a point to within this.
_MOST_RETURN_ERROR_M = 5_000.0
_LONGEST_SMALL_UNIT_M = 10.0  # feet, metres and fathoms, but not kilometres
_EXPORT_AGAIN = "export the shapefile again, in longitude and latitude on WGS 84"


def could_be_degrees(points: Floats) -> bool:
    x, y = np.abs(points).T
    return bool((x <= 360).all() and (y <= 90).all())


def _transformed(transformer: pyproj.Transformer, points: Floats) -> Floats:
    # pyproj can mistake an array of one for a scalar, so the first point is asked for twice.
    x, y = np.vstack([points[:1], points]).T
    return np.column_stack(transformer.transform(x, y))[1:]


class Degrees:
    """Longitude and latitude on WGS 84. Each method raises ValueError for what is no shape."""

    def check_extent(self, points: Floats) -> None:
        """Looks at all the points of a file together."""

    def to_degrees(self, path: Floats) -> Floats:
        return path

    def line(self, path: Floats) -> BaseGeometry:
        return line_shape(self.to_degrees(path))

    def polygon(self, rings: list[Floats]) -> BaseGeometry:
        return nested_shape([self.to_degrees(ring) for ring in rings])


class _Geographic(Degrees):
    """Longitude and latitude on another datum, from another prime meridian or in grads."""

    def __init__(self, crs: pyproj.CRS) -> None:
        self._degrees_per_unit = crs.axis_info[0].unit_conversion_factor / DEG
        # A shapefile has the easting first, whatever order the system's definition gives.
        self._to_wgs84 = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)

    def to_degrees(self, path: Floats) -> Floats:
        check_path(np.round(path * self._degrees_per_unit, 9))
        longitude, latitude = _transformed(self._to_wgs84, path).T
        # A pole may be stored with a rounding error.
        return np.column_stack([longitude, np.where(np.isfinite(latitude), latitude.clip(-90, 90), latitude)])


class _Projected(Degrees):
    """A map. Its shapes are built on it, where their edges are straight, and then taken to the Earth."""

    def __init__(self, crs: pyproj.CRS) -> None:
        self._name = quoted(crs.name)
        self._metres_per_unit = crs.axis_info[0].unit_conversion_factor
        self._to_wgs84 = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True)
        # With force_over, a map of the world runs on past 180°.
        self._from_map = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True, force_over=True)
        self._to_map = pyproj.Transformer.from_crs(crs.geodetic_crs, crs, always_xy=True, force_over=True)
        self._added_vertices = VertexCount()

    def check_extent(self, points: Floats) -> None:
        # Degrees that were taken for metres would shrink a country to a spot.
        if could_be_degrees(points) and self._metres_per_unit <= _LONGEST_SMALL_UNIT_M:
            raise ValueError(
                f"the coordinates look like degrees, but the .prj file gives the projection {self._name}; "
                "give it the .prj file of the system that it is in"
            )

    def _check_on_map(self, path: Floats) -> None:
        returned = _transformed(self._to_map, _transformed(self._from_map, path))
        is_on_map = (np.abs(returned - path) <= _MOST_RETURN_ERROR_M / self._metres_per_unit).all(axis=1)
        if not is_on_map.all():
            x, y = path[is_on_map.argmin()]
            raise ValueError(f"({x:.10g}, {y:.10g}) is no place on the Earth in the .prj file's system {self._name}")

    def to_degrees(self, path: Floats) -> Floats:
        """The longitudes run on without a jump."""
        self._check_on_map(path)
        longitude, latitude = _transformed(self._to_wgs84, path).T
        check_path(np.column_stack([longitude, latitude]))
        return np.column_stack([np.unwrap(longitude, period=360), latitude])

    def _curve(self, line: BaseGeometry) -> Floats:
        step = _EDGE_STEP_M / self._metres_per_unit
        self._added_vertices.add(int(line.length / step))
        return self.to_degrees(shapely.get_coordinates(shapely.segmentize(line, step)))

    def _inside(self, ring: BaseGeometry) -> BaseGeometry:
        polygon = shapely.Polygon(closed_over_pole(self._curve(ring)))
        # The ring is valid on the map, so any fault here is of rounding, or lies at a pole.
        return within_180(polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure"))

    def _on_earth(self, piece: BaseGeometry) -> BaseGeometry:
        if isinstance(piece, shapely.Point):
            return line_shape(self.to_degrees(shapely.get_coordinates(piece)))
        if not isinstance(piece, shapely.Polygon):
            return split_at_180(shapely.LineString(self._curve(piece)))
        inside = self._inside(piece.exterior)
        if not piece.interiors:
            return inside
        holes = [polygon for ring in piece.interiors for polygon in polygons_of(self._inside(ring))]
        return inside.difference(shapely.union_all(holes))

    def line(self, path: Floats) -> BaseGeometry:
        self._check_on_map(path)
        stays_in_one_place = (path == path[0]).all()
        return self._on_earth(shapely.Point(path[0]) if stays_in_one_place else shapely.LineString(path))

    def polygon(self, rings: list[Floats]) -> BaseGeometry:
        self._check_on_map(np.vstack(rings))
        rings = [np.vstack([ring, ring[:1]]) for ring in rings]
        rounding = _ROUNDING_M / self._metres_per_unit
        try:
            on_map = nested(rings, [enclosed(ring, rounding) for ring in rings], rounding)
        except RingError as error:
            ((longitude, latitude),) = self.to_degrees(np.array([error.point]))
            raise fault_near(error, longitude=longitude, latitude=latitude) from None
        return gathered([part for piece in pieces(on_map) for part in pieces(self._on_earth(piece))])


def read_system(prj: Source) -> Degrees:
    """The system of a .prj file, which holds well-known text or an EPSG code."""
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    # The only letters beyond ASCII are in names, so a guess at their encoding needs no warning.
    text = prj.text(Log()).strip(" \t\n\0")
    try:
        code = re.fullmatch(r"EPSG: *([0-9]{1,6})", text, re.IGNORECASE)
        crs = (pyproj.CRS.from_epsg(code[1]) if code else pyproj.CRS.from_wkt(text)).to_2d()
        if crs.is_projected:
            return _Projected(crs)
        if crs.is_geographic:
            return _Geographic(crs)
    except pyproj.exceptions.ProjError:
        raise file_error(prj.name, f"not a known coordinate system of the Earth; {_EXPORT_AGAIN}", line=1) from None
    raise file_error(prj.name, f"{quoted(crs.name)} is neither geographic nor projected; {_EXPORT_AGAIN}", line=1)
