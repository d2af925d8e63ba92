"""An elliptical satellite beam: its plane, and its gain toward points on the Earth.

The beam plane is normal to the axis at unit distance, seen from the satellite with north up. A point of it is
(right, up), and its distance from the origin is the tangent of its off-axis angle. The half-power contour is an exact
ellipse in that plane.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Floats, Values, floats, wrap_deg
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84, Earth, cross, dot, unit
from compliance.physics.patterns import Pattern

HALF_POWER_DB = -3.0
# The errors that are tried on a beam: each direction of mispointing, with each rotation.
_POINTING_DIRECTIONS = 180
_ROTATIONS = 5
_POINTS_AT_A_TIME = 100


class Ellipse(NamedTuple):
    """Boresight, full half-power widths, and the major axis's angle anticlockwise from the east."""

    latitude: float
    longitude: float
    major_deg: float
    minor_deg: float
    orientation_deg: float

    @property
    def area_deg2(self) -> float:
        """Major × minor, by which beams are compared in size."""
        return self.major_deg * self.minor_deg


class Tolerances(NamedTuple):
    pointing_deg: float
    rotation_deg: float
    least_width_deg: float


def semi_axis_of(width_deg: Values) -> Floats:
    """The half-length in the beam plane of a full width."""
    return floats(np.tan(width_deg * DEG / 2))


def width_deg_of(semi_axis: Values) -> Floats:
    """The full width of a half-length in the beam plane."""
    return floats(2 * np.arctan(semi_axis) / DEG)


def circle(angle_rad: Floats) -> Floats:
    """Unit vectors of a plane, at angles anticlockwise from its first axis."""
    return np.stack([np.cos(angle_rad), np.sin(angle_rad)], axis=-1)


def turned(plane: Floats, angle_deg: Values) -> Floats:
    """Points of a plane, turned anticlockwise."""
    angle_rad = floats(angle_deg) * DEG
    cosine, sine = np.cos(angle_rad), np.sin(angle_rad)
    right, up = plane[..., 0], plane[..., 1]
    return np.stack([right * cosine - up * sine, right * sine + up * cosine], axis=-1)


def _length(plane: Floats) -> Floats:
    return floats(np.sqrt(plane[..., 0] ** 2 + plane[..., 1] ** 2))  # several times faster than np.hypot


@dataclass(frozen=True, eq=False)
class Frame:
    """The satellite's place, and the unit vectors of its beam plane and its axis."""

    origin: Floats
    right: Floats
    up: Floats
    axis: Floats

    @classmethod
    def toward(cls, satellite: Floats, target: Floats) -> "Frame":
        axis = unit(target - satellite)
        right = unit(floats([axis[1], -axis[0], 0]))  # parallel to the equatorial plane
        return cls(origin=satellite, right=right, up=cross(right, axis), axis=axis)

    def project(self, points: Floats) -> Floats:
        """Where the lines of sight to Earth-fixed points cross the beam plane."""
        sight = points - self.origin
        across_km = sight @ np.stack([self.right, self.up], axis=1)
        along_km = dot(sight, self.axis)
        return floats(across_km / along_km[..., None])

    def rays(self, plane: Floats) -> Floats:
        """The Earth-fixed directions from the satellite through points of the beam plane."""
        return floats(self.axis + plane @ np.stack([self.right, self.up]))


def mispointed(plane: Floats, tolerances: Tolerances) -> Floats:
    """Where each point can get to in the plane of a mispointed beam; shape (points, cases, 2)."""
    # Each point's ray, and two unit vectors square to it, all as (right, up, along the axis).
    ray = unit(np.concatenate([plane, np.ones((len(plane), 1))], axis=1))
    sideways = unit(floats([1, 0, 0]) - ray * ray[:, :1])
    upward = cross(ray, sideways)

    # The polygon of sampled errors lies outside their circle, so that sampling cannot earn a pass.
    corner_radius = np.tan(tolerances.pointing_deg * DEG) / np.cos(np.pi / _POINTING_DIRECTIONS)
    errors = corner_radius * circle(np.arange(_POINTING_DIRECTIONS) * 2 * np.pi / _POINTING_DIRECTIONS)
    mispointed_rays = ray[:, None] + errors @ np.stack([sideways, upward], axis=1)
    return floats(mispointed_rays[..., :2] / mispointed_rays[..., 2:])


def rotated(plane: Floats, tolerances: Tolerances) -> Floats:
    """Where each point can get to in the plane of a rotated beam. The cases are a new axis before the last."""
    return turned(plane[..., None, :], np.linspace(-1, 1, _ROTATIONS) * tolerances.rotation_deg)


def displaced(plane: Floats, tolerances: Tolerances) -> Floats:
    """The same under both errors at once; shape (points, cases, 2)."""
    return rotated(mispointed(plane, tolerances), tolerances).reshape(len(plane), -1, 2)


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

    @property
    def boresight(self) -> tuple[float, float]:
        """Its longitude and latitude."""
        return self.ellipse.longitude, self.ellipse.latitude

    def width_deg(self, direction: Floats) -> Floats:
        """The full half-power width along directions of the beam plane."""
        semi_major, semi_minor = semi_axis_of(floats([self.ellipse.major_deg, self.ellipse.minor_deg]))
        along_axes = turned(direction, -self.ellipse.orientation_deg)
        # The boresight itself has no direction, so a nudge gives it that of the major axis.
        along, across = along_axes[..., 0] + 1e-30, along_axes[..., 1]
        return width_deg_of(np.sqrt((along**2 + across**2) / ((along / semi_major) ** 2 + (across / semi_minor) ** 2)))

    def plane_gain_db(self, plane: Floats) -> Floats:
        """The gain relative to the peak at points of the beam plane."""
        width_deg = self.width_deg(plane)
        off_axis_deg = np.arctan(_length(plane)) / DEG
        return self.pattern.relative_db(off_axis_deg / width_deg, width_deg)

    def worst_plane_gain_db(self, plane: Floats, tolerances: Tolerances) -> Floats:
        """The least of that gain under any pointing error and rotation."""
        worst_db = np.empty(len(plane))
        for start in range(0, len(plane), _POINTS_AT_A_TIME):
            block = slice(start, start + _POINTS_AT_A_TIME)
            worst_db[block] = self.plane_gain_db(displaced(plane[block], tolerances)).min(axis=1)
        return worst_db

    def project(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        """The places in the beam plane of points on the ground."""
        return self.frame.project(self.earth.point(latitude_deg, longitude_deg))

    def gain_db(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        """The gain relative to the peak toward points on the ground, with no pointing error."""
        return self.plane_gain_db(self.project(latitude_deg, longitude_deg))

    def gains_db(self, latitude_deg: Values, longitude_deg: Values) -> Bounded:
        """The same, in the form that a shaped beam gives it."""
        return Bounded.exactly(self.gain_db(latitude_deg, longitude_deg))

    def landmarks(self, shape: BaseGeometry) -> Floats:
        """Rows of longitude and latitude inside a shape where the gain can peak, which is at the boresight alone."""
        boresight = floats([[wrap_deg(self.ellipse.longitude), self.ellipse.latitude]])
        return boresight[shapely.intersects_xy(shape, *boresight.T)]

    def contour_radius(self, direction: Floats, level_db: float) -> Floats:
        """How far out in the beam plane the gain falls to a level."""
        width_deg = self.width_deg(direction)
        off_axis_deg = self.pattern.widths_off_at(level_db, width_deg) * width_deg
        # The plane ends at 90° off the axis, and 80° is already far past the Earth.
        return floats(np.tan(np.minimum(off_axis_deg, 80) * DEG))
