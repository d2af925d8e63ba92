"""An elliptical satellite beam: its plane, and its gain toward points on the Earth.

The beam plane is normal to the axis at unit distance, seen from the satellite with north up.
The half-power contour is an exact ellipse in it.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, Values, floats
from compliance.physics.earth import WGS84, Earth, dot, unit
from compliance.physics.patterns import Pattern

HALF_POWER_DB = -3.0
_POINTING_DIRECTIONS = 180


class Ellipse(NamedTuple):
    """Boresight, full half-power widths, and the major axis's angle anticlockwise from the east."""

    latitude: float
    longitude: float
    major_deg: float
    minor_deg: float
    orientation_deg: float

    @property
    def area_deg2(self) -> float:
        return self.major_deg * self.minor_deg


class Tolerances(NamedTuple):
    pointing_deg: float
    rotation_deg: float
    least_width_deg: float


def circle(angle_rad: Floats) -> Floats:
    return np.stack([np.cos(angle_rad), np.sin(angle_rad)], axis=-1)


def turned(plane: Floats, angle_deg: Values) -> Floats:
    """Points of a plane, turned anticlockwise."""
    cosine, sine = np.cos(floats(angle_deg) * DEG), np.sin(floats(angle_deg) * DEG)
    u, v = plane[..., 0], plane[..., 1]
    return np.stack([u * cosine - v * sine, u * sine + v * cosine], axis=-1)


@dataclass(frozen=True)
class Frame:
    origin: Floats
    right: Floats
    up: Floats
    axis: Floats

    @classmethod
    def toward(cls, satellite: Floats, target: Floats) -> "Frame":
        axis = unit(target - satellite)
        right = unit(floats([axis[1], -axis[0], 0]))
        return cls(satellite, right, floats(np.cross(right, axis)), axis)

    def project(self, points: Floats) -> Floats:
        sight = points - self.origin
        return floats(sight @ np.stack([self.right, self.up], axis=1) / dot(sight, self.axis)[..., None])

    def rays(self, plane: Floats) -> Floats:
        return floats(self.axis + plane @ np.stack([self.right, self.up]))


def displaced(plane: Floats, tolerances: Tolerances) -> Floats:
    """Where each point can get to in the plane of a mispointed, rotated beam; shape (points, cases, 2)."""
    ray = unit(np.concatenate([plane, np.ones((len(plane), 1))], axis=1))
    first = unit(floats([1, 0, 0]) - ray * ray[:, :1])
    # The polygon of sampled errors lies outside their circle, so that sampling cannot earn a pass.
    reach = np.tan(tolerances.pointing_deg * DEG) / np.cos(np.pi / _POINTING_DIRECTIONS)
    steps = reach * circle(np.arange(_POINTING_DIRECTIONS) * 2 * np.pi / _POINTING_DIRECTIONS)
    moved = ray[:, None] + steps @ np.stack([first, np.cross(ray, first)], axis=1)
    flat = moved[..., :2] / moved[..., 2:]
    turns = np.linspace(-1, 1, 5) * tolerances.rotation_deg
    return turned(flat[:, :, None], turns).reshape(len(plane), -1, 2)


@dataclass(frozen=True)
class Beam:
    ellipse: Ellipse
    satellite_deg: float
    pattern: Pattern
    earth: Earth = WGS84

    @cached_property
    def frame(self) -> Frame:
        boresight = self.earth.point(self.ellipse.latitude, self.ellipse.longitude)
        return Frame.toward(self.earth.satellite(self.satellite_deg), boresight)

    def width_deg(self, direction: Floats) -> Floats:
        """The full half-power width along directions of the beam plane."""
        semi_axes = np.tan(floats(self.ellipse[2:4]) * DEG / 2)
        own = turned(direction, -self.ellipse.orientation_deg) + floats([1e-30, 0])
        radius = np.hypot(*np.moveaxis(own, -1, 0)) / np.hypot(*np.moveaxis(own / semi_axes, -1, 0))
        return floats(2 * np.arctan(radius) / DEG)

    def plane_gain_db(self, plane: Floats) -> Floats:
        width_deg = self.width_deg(plane)
        off_axis_deg = np.arctan(np.hypot(plane[..., 0], plane[..., 1])) / DEG
        return self.pattern.relative_db(off_axis_deg / width_deg, width_deg)

    def worst_plane_gain_db(self, plane: Floats, tolerances: Tolerances) -> Floats:
        blocks = (plane[start : start + 100] for start in range(0, len(plane), 100))
        return np.concatenate(
            [np.empty(0), *(self.plane_gain_db(displaced(b, tolerances)).min(axis=1) for b in blocks)]
        )

    def project(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        return self.frame.project(self.earth.point(latitude_deg, longitude_deg))

    def gain_db(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        """Relative to the peak, with no pointing error."""
        return self.plane_gain_db(self.project(latitude_deg, longitude_deg))

    def contour_radius(self, direction: Floats, level_db: float) -> Floats:
        """How far out in the beam plane the gain falls to a level."""
        width_deg = self.width_deg(direction)
        off_axis_deg = self.pattern.widths_off_at(level_db, width_deg) * width_deg
        return floats(np.tan(np.minimum(off_axis_deg, 80) * DEG))
