"""Lists of coordinates to valid shapes."""

import re

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import place
from compliance.physics.arrays import Floats, wrap_deg
from compliance.physics.polygons import split_at_180, unwrapped


def check_path(path: Floats) -> None:
    """Raises ValueError unless every row is a longitude and a latitude."""
    if not len(path):
        raise ValueError("the shape is empty")
    if not np.isfinite(path).all():
        raise ValueError("a coordinate is not a finite number")
    bad = (np.abs(path[:, 1]) > 90) | (np.abs(path[:, 0]) > 360)
    if bad.any():
        x, y = path[bad][0]
        swapped = (np.abs(path[:, 0]) <= 90).all() and (np.abs(path[:, 1]) <= 360).all()
        hint = (
            "latitude and longitude look swapped: the longitude comes first" if swapped else "expected WGS 84 degrees"
        )
        raise ValueError(f"({x:g}, {y:g}) is not a longitude and a latitude; {hint}")


def line_shape(path: Floats) -> BaseGeometry:
    check_path(path)
    path = unwrapped(path)
    return split_at_180(shapely.LineString(path) if np.ptp(path, axis=0).any() else shapely.Point(wrap_deg(path[0])))


def _closed(ring: Floats) -> Floats:
    check_path(ring)
    ring = unwrapped(np.vstack([ring, ring[:1]]))
    if abs(ring[-1, 0] - ring[0, 0]) < 180:
        return ring
    # A ring that goes right round the Earth holds the nearer pole.
    pole = 90.0 if ring[:, 1].mean() > 0 else -90.0
    return np.vstack([ring, [ring[-1, 0], pole], [ring[0, 0], pole], ring[:1]])


def polygon_shape(rings: list[Floats]) -> BaseGeometry:
    """An outer ring and its holes. A ring without area is taken as the line or the point that it is."""
    if not rings:
        raise ValueError("the polygon is empty")
    shell, *holes = map(_closed, rings)
    if shapely.MultiPoint(shell).convex_hull.area < 1e-12:
        return line_shape(shell)
    middle = shell[:, 0].mean()
    inner = [
        affinity.translate(shapely.LineString(hole), 360 * round((middle - hole[:, 0].mean()) / 360)) for hole in holes
    ]
    polygon = shapely.Polygon(shell, [hole.coords for hole in inner if len(hole.coords) > 3])
    if not polygon.is_valid:
        reason = shapely.is_valid_reason(polygon)
        spot = re.search(r"\[(\S+) (\S+)\]", reason)
        near = f" near {place(float(spot[2]), float(wrap_deg(float(spot[1]))))}" if spot else ""
        fault = (
            "crosses itself (self-intersection)" if "ntersect" in reason else f"is not valid ({reason.split('[')[0]})"
        )
        raise ValueError(f"the polygon {fault}{near}")
    return split_at_180(polygon)
