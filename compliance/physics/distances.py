"""How far places lie from shapes in longitude and latitude, along a sphere."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM, dot
from compliance.physics.polygons import pieces

_EDGE_STEP_DEG = 0.1  # at this step, an edge is within 10 m of its chord


def _on_unit_sphere(*, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
    latitude, longitude = latitude_deg * DEG, longitude_deg * DEG
    across = np.cos(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])


def _to_segments(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """The straight distance from each point to its segment."""
    along = ends - starts
    share = dot(points - starts, along) / np.maximum(dot(along, along), np.finfo(float).tiny)
    offset = starts + share.clip(0, 1)[..., None] * along - points
    return np.sqrt(dot(offset, offset))


class _Outline:
    """The edges of one polygon, line or point."""

    def __init__(self, piece: BaseGeometry) -> None:
        from scipy.spatial import KDTree

        lines = shapely.get_rings(piece) if isinstance(piece, shapely.Polygon) else [piece]
        vertices, self._line_of_vertex = shapely.get_coordinates(
            shapely.segmentize(lines, _EDGE_STEP_DEG), return_index=True
        )
        self._vertices = _on_unit_sphere(latitude_deg=vertices[:, 1], longitude_deg=vertices[:, 0])
        self._tree = KDTree(self._vertices, leafsize=64, balanced_tree=False)

    def distance_rad(self, point: Floats) -> float:
        """From a point on the unit sphere. The nearest edge has one of the nearest few vertices at an end."""
        count = len(self._vertices)
        _, found = self._tree.query(point, k=min(count, 8))
        nearest = np.reshape(found, (-1, 1))
        neighbours = np.clip(nearest + np.array([-1, 1]), 0, count - 1)
        on_same_line = self._line_of_vertex[neighbours] == self._line_of_vertex[nearest]
        other_ends = np.where(on_same_line, neighbours, nearest)
        chord = _to_segments(point, self._vertices[nearest], self._vertices[other_ends]).min()
        return float(2 * np.arcsin(min(chord / 2, 1)))


class Shapes:
    """Polygons, lines and points within ±180°. Distances to them are measured across 180° and the poles too."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._pieces = np.array([piece for shape in shapes for piece in pieces(shape)], dtype=object)
        self._tree = shapely.STRtree(self._pieces)
        self._bounds_deg = shapely.bounds(self._pieces).T
        self._outlines: dict[int, _Outline] = {}  # by piece

    def is_surely_within(self, latitude_deg: Floats, longitude_deg: Floats, distance_km: float) -> Bools:
        """A quick test in degrees, which misses some places that are within the distance to the east or the west."""
        longitude_deg = wrap_deg(longitude_deg)
        points = np.asarray(shapely.points(longitude_deg, latitude_deg))
        is_within = np.zeros(len(points), bool)
        point, piece = self._tree.query(points)
        shapely.prepare(self._pieces[piece])
        is_within[point[shapely.intersects_xy(self._pieces[piece], longitude_deg[point], latitude_deg[point])]] = True
        if distance_km > 0:
            reach_deg = distance_km / MEAN_RADIUS_KM / DEG
            outside = np.flatnonzero(~is_within)
            x, y = longitude_deg[outside], latitude_deg[outside]
            point, piece = self._tree.query(shapely.box(x - reach_deg, y - reach_deg, x + reach_deg, y + reach_deg))
            shapely.prepare(self._pieces[piece])
            is_within[outside[point[shapely.dwithin(self._pieces[piece], points[outside[point]], reach_deg)]]] = True
        return is_within

    def _least_possible_rad(self, latitude_deg: float, longitude_deg: float) -> Floats:
        """No piece is nearer to a place than this, which is the way to the parallels or the meridians that bound it."""
        west, south, east, north = self._bounds_deg
        to_parallels_deg = np.maximum(south - latitude_deg, latitude_deg - north)
        from_middle_deg = np.abs(wrap_deg(longitude_deg - (west + east) / 2))
        in_longitude_deg = np.clip(from_middle_deg - (east - west) / 2, 0, 90)
        to_meridians_rad = np.arcsin(np.cos(latitude_deg * DEG) * np.sin(in_longitude_deg * DEG))
        return floats(np.maximum(to_parallels_deg * DEG, to_meridians_rad))

    def _to_nearest_outline_rad(self, latitude_deg: float, longitude_deg: float) -> float:
        """The outlines of all the land would take long to prepare, so only those that may be nearest are."""
        (point,) = _on_unit_sphere(latitude_deg=floats([latitude_deg]), longitude_deg=floats([longitude_deg]))
        least_possible_rad = self._least_possible_rad(latitude_deg, longitude_deg)
        nearest_rad = math.inf
        while least_possible_rad.min() < nearest_rad:
            piece = int(least_possible_rad.argmin())
            least_possible_rad[piece] = math.inf  # so that it is not tried again
            if piece not in self._outlines:
                self._outlines[piece] = _Outline(self._pieces[piece])
            nearest_rad = min(nearest_rad, self._outlines[piece].distance_rad(point))
        return nearest_rad

    def distances_km(self, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
        """Zero for a place inside a polygon."""
        distance_rad = np.zeros(len(latitude_deg))
        for place in np.flatnonzero(~self.is_surely_within(latitude_deg, longitude_deg, 0)).tolist():
            distance_rad[place] = self._to_nearest_outline_rad(latitude_deg.item(place), longitude_deg.item(place))
        return MEAN_RADIUS_KM * distance_rad
