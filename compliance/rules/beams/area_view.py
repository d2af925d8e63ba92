"""A service area as one orbital position sees it."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.models.networks import Area
from compliance.notation.wording import place
from compliance.physics import polygons
from compliance.physics.arrays import DEG, Floats, Ints, floats, wrap_deg
from compliance.physics.beams import Frame
from compliance.physics.earth import WGS84, Look
from compliance.physics.footprint import horizon

# About how many points of the hull, of the edges and of the inside stand for a shape in the studies of reception.
_HULL_SAMPLES = 120
_EDGE_SAMPLES = 120
_INNER_SAMPLES = 250
# A footprint's points on the horizon are rounded when written, and may then lie just under it. This is about 100 m.
SEEN_FROM_DEG = -0.001


class Sample(NamedTuple):
    """Places on the ground to work out a signal at."""

    latitude: Floats
    longitude: Floats
    height_km: Floats  # NaN where it is to be taken from the map
    names: list[str]


def _thinned(points: Ints, most: int) -> Ints:
    return points[:: len(points) // most + 1]


class AreaView:
    """The area as numbered points: the test points in their order, and then the outline of each shape.

    ``latitude``, ``longitude``, ``look``, ``visible`` and ``owner`` have an entry for each point.
    """

    def __init__(self, area: Area, satellite_deg: float) -> None:
        self.area = area
        self.satellite_deg = satellite_deg
        self.satellite = WGS84.satellite(satellite_deg)
        self.test_point_count = len(area.points)
        # The name of each test point, and then of each shape.
        self.names = [point.name or f"test point {number}" for number, point in enumerate(area.points, 1)]
        self.names += area.parts

        groups = [floats([[point.longitude, point.latitude]]) for point in area.points]
        self.seen_parts: dict[str, BaseGeometry] = {}
        unseen_parts = []
        for name, shape in area.parts.items():
            outline = polygons.outline(shape)
            if (self._look_from(outline).elevation_deg >= SEEN_FROM_DEG).all():
                self.seen_parts[name] = shape
                groups.append(outline)
                continue
            seen = self.seen_parts[name] = self._above_horizon(shape)
            unseen_parts.append(name if seen.is_empty else f"part of {name}")
            # Where the horizon cuts the shape, the cut is part of what the beam has to reach.
            groups.append(np.vstack([outline, polygons.outline(seen)]))

        # Which test point or shape each point belongs to, as an index into the names.
        self.owner: Ints = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        points = np.vstack([np.empty((0, 2)), *groups])
        self.longitude = points[:, 0]
        self.latitude = points[:, 1]
        self.look = self._look_from(points)
        self.visible = self.look.elevation_deg >= SEEN_FROM_DEG
        unseen_test_points = [self.names[point] for point in range(self.test_point_count) if not self.visible[point]]
        self.unseen = unseen_test_points + unseen_parts

    def _look_from(self, points: Floats) -> Look:
        """Toward the satellite, from rows of longitude and latitude."""
        return WGS84.look(points[:, 1], points[:, 0], self.satellite)

    @cached_property
    def _visible_earth(self) -> BaseGeometry:
        return polygons.ring_shape(horizon(WGS84, self.satellite_deg))

    def _above_horizon(self, shape: BaseGeometry) -> BaseGeometry:
        kept = []
        for piece in polygons.pieces(shape):
            kept += polygons.pieces(piece.intersection(self._visible_earth))
        return polygons.gathered(kept)

    @property
    def is_empty(self) -> bool:
        """The filing gives neither test points nor a service area."""
        return len(self.owner) == 0

    @cached_property
    def corners(self) -> Ints:
        """The points that can be the worst for an elliptical beam: visible test points, and each shape's hull."""
        toward_nadir = Frame.toward(self.satellite, np.zeros(3))
        corners = [np.flatnonzero(self.visible[: self.test_point_count])]
        for shape in range(self.test_point_count, len(self.names)):
            outline = np.flatnonzero((self.owner == shape) & self.visible)
            as_seen = toward_nadir.project(WGS84.point(self.latitude[outline], self.longitude[outline]))
            corners.append(outline[polygons.hull_indices(as_seen)])
        return np.concatenate(corners)

    @cached_property
    def middle_deg(self) -> float:
        """The longitude halfway between the area's western and eastern ends."""
        # Offsets from the circular mean do not jump where the area crosses 180°.
        mean_deg = np.angle(np.exp(1j * self.longitude * DEG).mean()) / DEG
        offsets_deg = wrap_deg(self.longitude - mean_deg)
        return float(wrap_deg(mean_deg + (offsets_deg.min() + offsets_deg.max()) / 2))

    def label(self, point: int) -> str:
        name = self.names[int(self.owner[point])]
        if point < self.test_point_count:
            return name
        return f"{place(self.latitude[point], self.longitude[point])} in {name}"

    def test_points(self) -> Sample:
        count = self.test_point_count
        return Sample(
            latitude=self.latitude[:count],
            longitude=self.longitude[:count],
            height_km=floats([point.altitude_m for point in self.area.points]) / 1000,
            names=self.names[:count],
        )

    def sample(self) -> Sample:
        """The test points, then some points of the shapes' visible edges, and then a grid inside them.

        It shows how far a fault spreads. It may miss the worst place, which has to be searched for.
        """
        visible = np.flatnonzero(self.visible)
        on_hulls = self.corners[self.corners >= self.test_point_count]
        on_edges = visible[visible >= self.test_point_count]
        outer = np.union1d(_thinned(on_hulls, _HULL_SAMPLES), _thinned(on_edges, _EDGE_SAMPLES))

        shapes = [piece for shape in self.seen_parts.values() for piece in polygons.pieces(shape)]
        grid = polygons.inner_grid(shapely.GeometryCollection(shapes), _INNER_SAMPLES, self.middle_deg)
        outer_names = [self.label(point) for point in outer.tolist()]
        grid_names = [place(latitude, longitude) for longitude, latitude in grid.tolist()]

        test_points = self.test_points()
        return Sample(
            latitude=np.concatenate([test_points.latitude, self.latitude[outer], grid[:, 1]]),
            longitude=np.concatenate([test_points.longitude, self.longitude[outer], grid[:, 0]]),
            height_km=np.concatenate([test_points.height_km, np.full(len(outer) + len(grid), np.nan)]),
            names=test_points.names + outer_names + grid_names,
        )
