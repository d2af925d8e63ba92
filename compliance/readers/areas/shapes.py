"""Lists of coordinates to valid shapes. A path or a ring is an array with rows of longitude and latitude."""

import re
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.models import input_limits
from compliance.notation.wording import place
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.physics.polygons import gathered, pieces, split_at_180, unwrapped
from compliance.readers.areas.rings import RingError, enclosed, nested, polygons_of, without_holes

_LEAST_AREA_DEG2 = 1e-12  # anything less is rounding error
FEWEST_RING_POINTS = 4  # a triangle, with its first point repeated
_ROUNDING_DEG = 2e-6  # what coordinates with six decimals may be off by, against each other: 0.2 m

# Drawing tools save a circle as a point, with its radius among the properties.
RADIUS_PROPERTY = re.compile(r"radius[\W_]*(k?m|(kilo)?met(er|re)s|mi|miles)?\)?", re.IGNORECASE)
LOST_CIRCLE = "a circle would be read as its centre alone; save it as a polygon, or remove the radius"


class NamedShape(NamedTuple):
    """A shape with the name that its file gives it, which may be empty."""

    name: str
    shape: BaseGeometry


class VertexCount:
    """Holds the vertices of a file, or of all the files in an archive, to the limit."""

    def __init__(self) -> None:
        self._count = 0

    def add(self, count: int) -> None:
        self._count += count
        if self._count > input_limits.VERTICES:
            raise ValueError(f"over the limit of {input_limits.VERTICES:,} vertices")


def _out_of_range(*, longitude: Floats, latitude: Floats) -> Bools:
    return (np.abs(latitude) > 90) | (np.abs(longitude) > 360)


def check_path(path: Floats) -> None:
    """Raises ValueError unless every row is a longitude and a latitude."""
    if len(path) == 0:
        raise ValueError("the shape is empty")
    if not np.isfinite(path).all():
        raise ValueError("a coordinate is not a finite number")
    first, second = path.T
    is_bad = _out_of_range(longitude=first, latitude=second)
    if not is_bad.any():
        return

    if _out_of_range(longitude=second, latitude=first).any():
        hint = "expected WGS 84 degrees"
    else:
        hint = "latitude and longitude look swapped: the longitude comes first"
    row = is_bad.argmax()
    raise ValueError(f"({first[row]:g}, {second[row]:g}) is not a longitude and a latitude; {hint}")


def _line_or_point(path: Floats) -> BaseGeometry:
    """Of an unwrapped path."""
    stays_in_one_place = (path == path[0]).all()
    if stays_in_one_place:
        return shapely.Point(wrap_deg(path[0]))
    return split_at_180(shapely.LineString(path))


def line_shape(path: Floats) -> BaseGeometry:
    """A line, or a point if the path never moves."""
    check_path(path)
    return _line_or_point(unwrapped(path))


def closed_over_pole(ring: Floats) -> Floats:
    """An unwrapped ring that goes right round the Earth holds the nearer pole. Any other is returned as it is."""
    turn_deg = ring[-1, 0] - ring[0, 0]
    if abs(turn_deg) < 180:
        return np.vstack([ring[:-1], ring[:1]])
    pole_latitude = 90.0 if ring[:, 1].mean() > 0 else -90.0
    # From the vertex nearest to the pole, the way there crosses no edge.
    nearest = np.abs(ring[:-1, 1] - pole_latitude).argmin()
    ring = np.vstack([ring[nearest:-1], ring[: nearest + 1] + np.array([turn_deg, 0])])
    return np.vstack([ring, [ring[-1, 0], pole_latitude], [ring[0, 0], pole_latitude], ring[:1]])


def _closed(ring: Floats) -> Floats:
    """The ring back to its first point, with longitudes that run on past 180° without a jump."""
    check_path(ring)
    return closed_over_pole(unwrapped(np.vstack([ring, ring[:1]])))


def within_180(shape: BaseGeometry) -> BaseGeometry:
    """The shape split at 180°. The two ends of a cap round a pole then meet, and are joined."""
    west, _, east, _ = shape.bounds
    if west >= -180 and east <= 180:
        return shape
    parts = gathered([part for piece in pieces(shape) for part in pieces(split_at_180(piece))])
    polygons = polygons_of(parts)
    if gathered(polygons).is_valid:
        return parts
    return gathered(pieces(shapely.union_all(polygons)) + [part for part in pieces(parts) if part.area == 0])


def _is_flat(ring: Floats) -> bool:
    return shapely.LineString(ring).convex_hull.area < _LEAST_AREA_DEG2


def _inside(ring: Floats) -> BaseGeometry:
    """A ring without area is taken as the line or the point that it is."""
    if _is_flat(ring):
        return _line_or_point(ring)
    return within_180(enclosed(ring, _ROUNDING_DEG))


def fault_near(error: RingError, *, longitude: float, latitude: float) -> ValueError:
    return ValueError(f"{error} near {place(latitude, float(wrap_deg(longitude)))}")


def polygon_shape(rings: list[Floats]) -> BaseGeometry:
    """An outer ring and its holes. Raises ValueError."""
    if not rings:
        raise ValueError("the polygon is empty")
    outer, *holes = [_closed(ring) for ring in rings]
    if holes and _is_flat(outer) and not all(map(_is_flat, holes)):
        raise ValueError("the polygon's first ring has no area, but a later one has; the outer ring comes first")
    try:
        return without_holes(_inside(outer), [_inside(hole) for hole in holes], _ROUNDING_DEG)
    except RingError as error:
        raise fault_near(error, longitude=error.point[0], latitude=error.point[1]) from None


def nested_shape(rings: list[Floats]) -> BaseGeometry:
    """Outer rings and holes in any order. Raises ValueError."""
    rings = [_closed(ring) for ring in rings]
    try:
        return nested(rings, [_inside(ring) for ring in rings], _ROUNDING_DEG)
    except RingError as error:
        raise fault_near(error, longitude=error.point[0], latitude=error.point[1]) from None
