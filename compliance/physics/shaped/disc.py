"""The Earth as a geostationary satellite sees it: a disc in a plane that is centred on the nadir.

A point of this view is east and north of the nadir, in degrees. A point on the ground is a row of longitude and
latitude. Longitudes that come from the view lie within 180° of the satellite's, so that they do not jump at 180°.
"""

from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics import footprint, polygons
from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Frame, circle
from compliance.physics.earth import WGS84

# The view is a plane, so at the limb a distance in it is this much more than the angle that it stands for.
MOST_STRETCH = 1.024

# The disc's edge lies a hair inside the limb, at 0.1° of elevation, so that all of the disc sees the satellite.
_EDGE_SHARE = 1 - 2e-6
_EDGE_POINTS = 2880
# Points are looked up a hair inside that again, since the edge is made of chords.
_LOOK_UP_SHARE = 1 - 4e-6
# A straight edge in the view is a curve on the ground, so longer steps there are halved.
_LONGEST_GROUND_STEP_DEG = 0.2
_MOST_HALVINGS = 24
# The nadir has no direction from itself, so a nudge gives it one.
_NUDGE = floats([1e-30, 0])


def _direction_and_radius(in_view: Floats) -> tuple[Floats, Floats]:
    nudged = in_view + _NUDGE
    radius_deg = np.hypot(nudged[:, 0], nudged[:, 1])
    return nudged / radius_deg[:, None], radius_deg


def polygons_of(shape: BaseGeometry) -> list[shapely.Polygon]:
    """Without the lines and points that are left where two areas only touch."""
    return [piece for piece in polygons.pieces(shape) if isinstance(piece, shapely.Polygon)]


def surface_of(shape: BaseGeometry) -> BaseGeometry:
    return shapely.MultiPolygon(polygons_of(shape))


class Disc:
    def __init__(self, satellite_deg: float) -> None:
        self.satellite_deg = satellite_deg
        self.frame = Frame.toward(WGS84.satellite(satellite_deg), np.zeros(3))

    def _limb_deg(self, direction: Floats) -> Floats:
        return footprint.limb_radius(WGS84, self.frame, direction) / DEG

    @cached_property
    def area(self) -> shapely.Polygon:
        direction = circle(np.arange(_EDGE_POINTS) * 2 * np.pi / _EDGE_POINTS)
        return shapely.Polygon(direction * self._limb_deg(direction)[:, None] * _EDGE_SHARE)

    def elevation_deg(self, on_ground: Floats) -> Floats:
        return WGS84.look(on_ground[:, 1], on_ground[:, 0], self.frame.origin).elevation_deg

    def in_view(self, on_ground: Floats) -> Floats:
        """A place behind the horizon gives the limb on its side."""
        direction, radius_deg = _direction_and_radius(
            self.frame.project(WGS84.point(on_ground[:, 1], on_ground[:, 0])) / DEG
        )
        hidden = self.elevation_deg(on_ground) < 0
        return direction * np.where(hidden, self._limb_deg(direction), radius_deg)[:, None]

    def kept_inside(self, in_view: Floats) -> Floats:
        """The points, with those at the limb or past it drawn in to lie on the disc."""
        direction, radius_deg = _direction_and_radius(in_view)
        return direction * np.minimum(radius_deg, self._limb_deg(direction) * _LOOK_UP_SHARE)[:, None]

    def on_ground(self, in_view: Floats) -> Floats:
        """A direction that misses the Earth gives the horizon on its side."""
        direction, radius_deg = _direction_and_radius(in_view)
        latitude, longitude = WGS84.coordinates(footprint.ground_points(WGS84, self.frame, direction, radius_deg * DEG))
        return np.column_stack([self.satellite_deg + wrap_deg(longitude - self.satellite_deg), latitude])

    def path_on_ground(self, in_view: Floats) -> Floats:
        path = self.on_ground(in_view)
        for _ in range(_MOST_HALVINGS):
            too_long = np.flatnonzero(np.hypot(*np.diff(path, axis=0).T) > _LONGEST_GROUND_STEP_DEG)
            if not too_long.size:
                break
            middles = (in_view[too_long] + in_view[too_long + 1]) / 2
            in_view = np.insert(in_view, too_long + 1, middles, axis=0)
            path = np.insert(path, too_long + 1, self.on_ground(middles), axis=0)
        return path

    def area_on_ground(self, in_view: BaseGeometry) -> BaseGeometry:
        """Its longitudes may run on past ±180°."""
        pieces = []
        for polygon in polygons_of(in_view):
            rings = [polygon.exterior, *polygon.interiors]
            shell, *holes = [self.path_on_ground(shapely.get_coordinates(ring)) for ring in rings]
            pieces.append(shapely.Polygon(shell, holes))
        return surface_of(shapely.make_valid(shapely.MultiPolygon(pieces)))

    def area_on_map(self, in_view: BaseGeometry) -> BaseGeometry:
        """Split at 180°."""
        on_ground = self.area_on_ground(in_view)
        return on_ground if on_ground.is_empty else polygons.split_at_180(on_ground)

    @cached_property
    def _on_map(self) -> BaseGeometry:
        return polygons.ring_shape(footprint.horizon(WGS84, self.satellite_deg))

    def area_in_view(self, on_map: BaseGeometry) -> BaseGeometry:
        """Of the part of a shape that the satellite sees."""
        pieces = []
        for polygon in polygons_of(on_map):
            seen = surface_of(polygon.intersection(self._on_map)).segmentize(_LONGEST_GROUND_STEP_DEG)
            pieces += polygons_of(shapely.make_valid(shapely.transform(seen, self.in_view)))
        return surface_of(shapely.union_all(pieces).intersection(self.area))
