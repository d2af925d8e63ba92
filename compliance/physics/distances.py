"""How far places lie from shapes in longitude and latitude, along a sphere."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM, dot, length
from compliance.physics.polygons import pieces

_EDGE_STEP_DEG = 0.1  # at this step, an edge is within 10 m of its chord
_FEW_PLACES = 100

_Pieces = np.typing.NDArray[np.object_]


def _on_unit_sphere(*, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
    latitude, longitude = latitude_deg * DEG, longitude_deg * DEG
    across = np.cos(latitude)
    return np.column_stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)])


def _to_segments(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """The straight distance from each point to its segment."""
    along = ends - starts
    share = dot(points - starts, along) / np.maximum(dot(along, along), np.finfo(float).tiny)
    offset = starts + share.clip(0, 1)[..., None] * along - points
    return length(offset)


class _Outlines:
    """The edges of some polygons, lines and points."""

    def __init__(self, pieces: _Pieces) -> None:
        from scipy.spatial import KDTree

        is_polygon = shapely.get_dimensions(pieces) == 2
        lines = shapely.segmentize(
            np.concatenate([shapely.get_rings(pieces[is_polygon]), pieces[~is_polygon]]), _EDGE_STEP_DEG
        )
        vertices, self._line_of_vertex = shapely.get_coordinates(lines, return_index=True)
        self._vertices = _on_unit_sphere(latitude_deg=vertices[:, 1], longitude_deg=vertices[:, 0])
        self._tree = KDTree(self._vertices, leafsize=64, balanced_tree=False)

    def distances_km(self, points: Floats) -> Floats:
        """From points on the unit sphere. The nearest edge has one of the nearest few vertices at an end."""
        count = len(self._vertices)
        _, nearest = self._tree.query(points, k=list(range(1, min(count, 8) + 1)))
        nearest = np.asarray(nearest)
        chord = np.full(len(points), np.inf)
        for step in (-1, 1):
            neighbour = (nearest + step).clip(0, count - 1)
            neighbour = np.where(self._line_of_vertex[neighbour] == self._line_of_vertex[nearest], neighbour, nearest)
            to_edges = _to_segments(points[:, None], self._vertices[nearest], self._vertices[neighbour])
            chord = np.minimum(chord, to_edges.min(axis=1))
        return floats(2 * MEAN_RADIUS_KM * np.arcsin(np.minimum(chord / 2, 1)))


def _may_be_nearest(pieces: _Pieces, latitude_deg: Floats, longitude_deg: Floats) -> Bools:
    """For each piece, whether it may be the nearest to any of some places. The tables have a row for each place."""
    latitude_deg, longitude_deg = latitude_deg[:, None], longitude_deg[:, None]
    west, south, east, north = shapely.bounds(pieces).T
    from_middle_deg = np.abs(wrap_deg(longitude_deg - (west + east) / 2))
    to_nearer_side_deg, to_further_side_deg = from_middle_deg - (east - west) / 2, from_middle_deg + (east - west) / 2
    cos_latitude = np.cos(latitude_deg * DEG)

    # A piece is no nearer than the parallels and the meridians that bound it.
    to_parallels_deg = np.maximum(south - latitude_deg, latitude_deg - north)
    to_meridians_deg = np.arcsin(cos_latitude * np.sin(to_nearer_side_deg.clip(0, 90) * DEG)) / DEG
    least_deg = np.maximum(to_parallels_deg, to_meridians_deg)
    # It is no further than the far corner of those bounds, by way of the place's own parallel and then a meridian.
    most_deg = cos_latitude * to_further_side_deg + np.maximum(north - latitude_deg, latitude_deg - south)
    may_be: Bools = (least_deg <= most_deg.min(axis=1, keepdims=True) + _EDGE_STEP_DEG).any(axis=0)
    return may_be


class Shapes:
    """Polygons, lines and points within ±180°. Distances to them are measured across 180° and the poles too."""

    def __init__(self, shapes: Sequence[BaseGeometry]) -> None:
        self._pieces = np.array([piece for shape in shapes for piece in pieces(shape)], dtype=object)
        self._tree = shapely.STRtree(self._pieces)
        self._outlines: _Outlines | None = None
        self._is_in_outlines = np.zeros(len(self._pieces), bool)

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

    def _outlines_for(self, latitude_deg: Floats, longitude_deg: Floats) -> _Outlines:
        """To prepare all the land would add a tenth to the check of a beam, so the first places get what they need."""
        every_piece = np.ones(len(self._pieces), bool)
        worth_choosing = len(latitude_deg) <= _FEW_PLACES and not self._is_in_outlines.all()
        needed = _may_be_nearest(self._pieces, latitude_deg, longitude_deg) if worth_choosing else every_piece
        if self._outlines is None or not self._is_in_outlines[needed].all():
            # If the first choice was not enough, more places are likely to follow.
            self._is_in_outlines = needed if self._outlines is None else every_piece
            self._outlines = _Outlines(self._pieces[self._is_in_outlines])
        return self._outlines

    def distances_km(self, latitude_deg: Floats, longitude_deg: Floats) -> Floats:
        """Zero for a place inside a polygon."""
        distance_km = np.zeros(len(latitude_deg))
        outside = ~self.is_surely_within(latitude_deg, longitude_deg, 0)
        if outside.any():
            latitude_deg, longitude_deg = latitude_deg[outside], longitude_deg[outside]
            points = _on_unit_sphere(latitude_deg=latitude_deg, longitude_deg=longitude_deg)
            distance_km[outside] = self._outlines_for(latitude_deg, longitude_deg).distances_km(points)
        return distance_km
