"""A service area as one orbital position sees it."""

from functools import cached_property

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

_EDGE_SAMPLES, _INNER_SAMPLES = 120, 250


class AreaView:
    """Its spots are the test points, in order, and then the vertices of each shape."""

    def __init__(self, area: Area, satellite_deg: float) -> None:
        self.area, self.satellite_deg = area, satellite_deg
        self.satellite = WGS84.satellite(satellite_deg)
        self.point_count = len(area.points)
        self.names = [point.name or f"test point {number}" for number, point in enumerate(area.points, 1)]
        groups = [floats([[point.longitude, point.latitude]]) for point in area.points]
        self.seen_parts: dict[str, BaseGeometry] = {}
        self.unseen: list[str] = []
        for name, shape in area.parts.items():
            vertices = polygons.outline(shape)
            self.seen_parts[name] = shape
            if (self._look(vertices).elevation_deg < 0).any():
                # Where the horizon cuts the shape, the cut is part of what the beam has to reach.
                cut = [piece.intersection(self.in_view) for piece in polygons.pieces(shape)]
                self.seen_parts[name] = polygons.gathered([kept for piece in cut for kept in polygons.pieces(piece)])
                self.unseen.append(name if self.seen_parts[name].is_empty else f"part of {name}")
                vertices = np.vstack([vertices, polygons.outline(self.seen_parts[name])])
            self.names.append(name)
            groups.append(vertices)
        self.owner: Ints = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        spots = np.vstack([np.empty((0, 2)), *groups])
        self.longitude, self.latitude = spots[:, 0], spots[:, 1]
        self.look = self._look(spots)
        self.visible = self.look.elevation_deg >= 0
        self.unseen[:0] = [self.names[index] for index in np.flatnonzero(~self.visible[: self.point_count])]

    def _look(self, spots: Floats) -> Look:
        return WGS84.look(spots[:, 1], spots[:, 0], self.satellite)

    def __bool__(self) -> bool:
        return bool(len(self.owner))

    @cached_property
    def in_view(self) -> BaseGeometry:
        return polygons.ring_shape(horizon(WGS84, self.satellite_deg))

    @cached_property
    def corners(self) -> Ints:
        """The spots that can be the worst for a beam: the visible test points, and each shape's hull."""
        nadir = Frame.toward(self.satellite, np.zeros(3))
        found = [np.flatnonzero(self.visible[: self.point_count])]
        for owner in range(self.point_count, len(self.names)):
            own = np.flatnonzero((self.owner == owner) & self.visible)
            found.append(
                own[polygons.hull_indices(nadir.project(WGS84.point(self.latitude[own], self.longitude[own])))]
            )
        return np.concatenate(found)

    @cached_property
    def middle_deg(self) -> float:
        """The longitude halfway between the area's western and eastern ends."""
        mean = np.angle(np.exp(1j * self.longitude * DEG).mean()) / DEG
        offsets = wrap_deg(self.longitude - mean)
        return float(wrap_deg(mean + (offsets.min() + offsets.max()) / 2))

    def label(self, spot: int) -> str:
        name = self.names[self.owner[spot]]
        return name if spot < self.point_count else f"{place(self.latitude[spot], self.longitude[spot])} in {name}"

    def sample(self) -> tuple[Floats, Floats, Floats, list[str]]:
        """Latitude, longitude, height in km (NaN: from the map) and name of the points to study reception at."""
        edge = np.flatnonzero(self.visible[self.point_count :]) + self.point_count
        hull = self.corners[self.corners >= self.point_count]
        picks = [np.arange(self.point_count), *(own[:: len(own) // _EDGE_SAMPLES + 1] for own in (hull, edge))]
        spots = np.unique(np.concatenate(picks))
        shapes = [piece for shape in self.seen_parts.values() for piece in polygons.pieces(shape)]
        inner = polygons.inner_grid(shapely.GeometryCollection(shapes), _INNER_SAMPLES, self.middle_deg)
        height_km = np.full(len(spots) + len(inner), np.nan)
        height_km[: self.point_count] = floats([point.altitude_m for point in self.area.points]) / 1000
        return (
            np.concatenate([self.latitude[spots], inner[:, 1]]),
            np.concatenate([self.longitude[spots], inner[:, 0]]),
            height_km,
            [*map(self.label, spots.tolist()), *(place(y, x) for x, y in inner.tolist())],
        )
