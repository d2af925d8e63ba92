"""How far places lie from shapes in longitude and latitude, along a sphere."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Bools, Floats, Ints, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM, dot
from compliance.physics.polygons import pieces

if TYPE_CHECKING:
    from scipy.spatial import KDTree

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


class Shapes:
    """Polygons, lines and points within ±180°. Distances to them are measured across 180° and the poles too."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._pieces = np.array([piece for shape in shapes for piece in pieces(shape)], dtype=object)
        self._tree = shapely.STRtree(self._pieces)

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

    @cached_property
    def _outlines(self) -> tuple["KDTree", Ints]:
        """The vertices of all outlines on the unit sphere, and for each the number of its ring, line or point."""
        from scipy.spatial import KDTree

        is_polygon = shapely.get_dimensions(self._pieces) == 2
        lines = np.concatenate([shapely.get_rings(self._pieces[is_polygon]), self._pieces[~is_polygon]])
        vertices, line_of_vertex = shapely.get_coordinates(shapely.segmentize(lines, _EDGE_STEP_DEG), return_index=True)
        on_sphere = _on_unit_sphere(latitude_deg=vertices[:, 1], longitude_deg=vertices[:, 0])
        return KDTree(on_sphere, leafsize=64, balanced_tree=False), line_of_vertex

    def distances_km(self, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
        """Zero for a place inside a polygon."""
        distance_km = np.zeros(len(latitude_deg))
        outside = ~self.is_surely_within(latitude_deg, longitude_deg, 0)
        if not outside.any():
            return distance_km
        tree, line_of_vertex = self._outlines
        points = _on_unit_sphere(latitude_deg=latitude_deg[outside], longitude_deg=longitude_deg[outside])
        # The nearest edge has one of the nearest few vertices at an end.
        _, nearest = tree.query(points, k=list(range(1, min(tree.n, 8) + 1)))
        nearest = np.asarray(nearest)
        chord = np.full(len(points), np.inf)
        for step in (-1, 1):
            neighbour = (nearest + step).clip(0, tree.n - 1)
            neighbour = np.where(line_of_vertex[neighbour] == line_of_vertex[nearest], neighbour, nearest)
            to_edges = _to_segments(points[:, None], tree.data[nearest], tree.data[neighbour])
            chord = np.minimum(chord, to_edges.min(axis=1))
        distance_km[outside] = 2 * MEAN_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1))
        return distance_km
