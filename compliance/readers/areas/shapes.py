"""Lists of coordinates to valid shapes. A path or a ring is an array with rows of longitude and latitude."""

import re
from typing import NamedTuple

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import place
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.physics.polygons import split_at_180, unwrapped

_LEAST_AREA_DEG2 = 1e-12  # anything less is rounding error
FEWEST_RING_POINTS = 4  # a triangle, with its first point repeated

# Shapely gives the place of a fault after its name: "Self-intersection[127.5 36]".
_FAULT_PLACE = re.compile(r"\[(?P<longitude>\S+) (?P<latitude>\S+)\]")


class NamedShape(NamedTuple):
    """A shape with the name that its file gives it, which may be empty."""

    name: str
    shape: BaseGeometry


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


def line_shape(path: Floats) -> BaseGeometry:
    """A line, or a point if the path never moves."""
    check_path(path)
    path = unwrapped(path)
    stays_in_one_place = (path == path[0]).all()
    if stays_in_one_place:
        return shapely.Point(wrap_deg(path[0]))
    return split_at_180(shapely.LineString(path))


def _closed(ring: Floats) -> Floats:
    """The ring back to its first point, with longitudes that run on past 180° without a jump."""
    check_path(ring)
    ring = unwrapped(np.vstack([ring, ring[:1]]))
    start_longitude = ring[0, 0]
    end_longitude = ring[-1, 0]
    if abs(end_longitude - start_longitude) < 180:
        return ring
    # A ring that goes right round the Earth holds the nearer pole.
    mean_latitude = ring[:, 1].mean()
    pole_latitude = 90.0 if mean_latitude > 0 else -90.0
    return np.vstack([ring, [end_longitude, pole_latitude], [start_longitude, pole_latitude], ring[:1]])


def _moved_beside(hole: Floats, shell: Floats) -> shapely.LineString:
    """The hole, moved by whole turns to the longitudes of its shell, since each was unwrapped by itself."""
    turns = round((shell[:, 0].mean() - hole[:, 0].mean()) / 360)
    return affinity.translate(shapely.LineString(hole), xoff=360 * turns)


def _why_invalid(polygon: shapely.Polygon) -> str:
    reason = shapely.is_valid_reason(polygon)
    fault_name, _, _ = reason.partition("[")
    if "intersect" in fault_name.lower():
        message = "the polygon crosses itself (self-intersection)"
    else:
        message = f"the polygon is not valid ({fault_name})"
    if fault_place := _FAULT_PLACE.search(reason):
        latitude = float(fault_place["latitude"])
        longitude = float(wrap_deg(float(fault_place["longitude"])))
        message += f" near {place(latitude, longitude)}"
    return message


def polygon_shape(rings: list[Floats]) -> BaseGeometry:
    """An outer ring and its holes. A ring without area is taken as the line or the point that it is."""
    if not rings:
        raise ValueError("the polygon is empty")
    shell, *holes = [_closed(ring) for ring in rings]
    if shapely.MultiPoint(shell).convex_hull.area < _LEAST_AREA_DEG2:
        if any(shapely.MultiPoint(hole).convex_hull.area >= _LEAST_AREA_DEG2 for hole in holes):
            raise ValueError("the polygon's first ring has no area, but a later one has; the outer ring comes first")
        return line_shape(shell)
    moved_holes = [_moved_beside(hole, shell).coords for hole in holes if len(hole) >= FEWEST_RING_POINTS]
    polygon = shapely.Polygon(shell, moved_holes)
    if not polygon.is_valid:
        raise ValueError(_why_invalid(polygon))
    return split_at_180(polygon)
