"""The smallest elliptical beam that covers points under pointing and rotation errors.

The fit has three stages:

1. Find the boresight and the shape. The beam plane moves with the boresight, so the least ellipse is found again in
   each new plane, until it stops changing.
2. Size that shape against the exact cone, since the solver saw only a sample of directions.
3. Find the least beam of rounded figures that still covers.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Ellipse, Frame, Tolerances, mispointed, rotated, semi_axis_of, turned, width_deg_of
from compliance.physics.earth import Earth
from compliance.physics.least_ellipse import improved_ellipse
from compliance.physics.polygons import hull_indices

# The optimum is flat, so the last pass looks in more directions to settle the orientation.
_COARSE_DIRECTIONS = 360
_FINE_DIRECTIONS = 1440
_MOST_PASSES = 16
# A pass that changes the area by less than this share is steady. Two in a row end the search.
_STEADY_AREA_CHANGE = 2e-3
# Covers what falls between the sampled rotations, and the rounding of floats.
_SLACK = 1 + 5e-5
# A filing gives the boresight and the widths to this step, and the orientation in whole degrees.
_FILING_STEP_DEG = 0.01
_SHARES_DRAWN_IN = (0, *np.geomspace(1e-9, 1, 19))


class Fit(NamedTuple):
    exact: Ellipse
    rounded: Ellipse
    converged: bool


class _Boresight(NamedTuple):
    latitude: float
    longitude: float


class _Shape(NamedTuple):
    """The result of the first stage."""

    boresight: _Boresight
    matrix: Floats  # as in least_ellipse.py
    converged: bool


class _Widths(NamedTuple):
    major_deg: float
    minor_deg: float
    orientation_deg: float

    def major_first(self) -> "_Widths":
        """The same ellipse, with its axes swapped if the minor one came out the wider."""
        if self.minor_deg > self.major_deg:
            return _Widths(self.minor_deg, self.major_deg, self.orientation_deg + 90)
        return self


@dataclass(frozen=True, eq=False)
class _Target:
    """What has to be covered, and from where."""

    earth: Earth
    satellite: Floats
    points: Floats  # Earth-fixed
    tolerances: Tolerances

    def frame_at(self, boresight: _Boresight) -> Frame:
        return Frame.toward(self.satellite, self.earth.point(boresight.latitude, boresight.longitude))

    def boresight_through(self, frame: Frame, plane_point: Floats) -> _Boresight:
        """Where the ray through a point of a beam plane meets the Earth."""
        ray = frame.rays(plane_point)
        # A ray that rounding took past the limb is drawn toward the Earth's centre, by ever more, until it hits.
        for share in _SHARES_DRAWN_IN:
            drawn_in = (1 - share) * ray - share * self.satellite / np.linalg.norm(self.satellite)
            ground = self.earth.hit(self.satellite, drawn_in)
            missed = np.isnan(ground).any()
            if not missed:
                break
        latitude, longitude = self.earth.coordinates(ground)
        return _Boresight(float(latitude), float(longitude))

    def outermost(self, boresight: _Boresight) -> Floats:
        """The outermost places that the points can take in the plane of a beam with this boresight."""
        # What is inside the hull stays inside under a rotation, so only the hull's corners are rotated.
        after_pointing = _hull(mispointed(self.frame_at(boresight).project(self.points), self.tolerances))
        return _hull(rotated(after_pointing, self.tolerances)) * _SLACK


def _hull(cases: Floats) -> Floats:
    """The corners of the hull of points of a plane, given in an array of any shape."""
    plane = cases.reshape(-1, 2)
    return plane[hull_indices(plane)]


def fit_beam(
    earth: Earth, satellite_deg: float, latitude_deg: Floats, longitude_deg: Floats, tolerances: Tolerances
) -> Fit:
    """The smallest beam over points that the satellite sees. It covers them even if it has not converged."""
    tolerances = tolerances._replace(least_width_deg=max(tolerances.least_width_deg, _FILING_STEP_DEG))
    satellite = earth.satellite(satellite_deg)
    points = earth.point(latitude_deg, longitude_deg)
    nadir_frame = Frame.toward(satellite, np.zeros(3))
    corners = points[hull_indices(nadir_frame.project(points))]  # An ellipse that holds these holds all.
    target = _Target(earth=earth, satellite=satellite, points=corners, tolerances=tolerances)

    shape = _least_shape(target, _centre_of_least_circle(target, nadir_frame))
    exact = _sized(target, shape)
    return Fit(exact=exact, rounded=_rounded(target, exact), converged=shape.converged)


def _centre_of_least_circle(target: _Target, frame: Frame) -> _Boresight:
    """The first guess of the boresight. It is found once more in its own plane, where the circle is a true cone."""
    for _ in range(2):
        plane = frame.project(target.points)
        least_circle = shapely.minimum_bounding_circle(shapely.MultiPoint(plane))
        one_point = least_circle.is_empty
        centre = plane[0] if one_point else shapely.get_coordinates(least_circle.centroid)[0]
        boresight = target.boresight_through(frame, centre)
        frame = target.frame_at(boresight)
    return boresight


def _least_shape(target: _Target, boresight: _Boresight) -> _Shape:
    """Stage 1, from the circular beam around a first boresight."""
    tolerances = target.tolerances
    plane = target.frame_at(boresight).project(target.points)
    radius = np.linalg.norm(plane, axis=1).max() + np.tan(tolerances.pointing_deg * DEG)
    least_radius = semi_axis_of(tolerances.least_width_deg)
    if radius <= least_radius:
        # The narrowest beam allowed holds everything, so it is the answer, and is left centred.
        return _Shape(boresight, np.eye(2) * least_radius, converged=True)

    matrix = np.eye(2) * radius
    was_steady = False
    for _ in range(_MOST_PASSES):
        frame = target.frame_at(boresight)
        direction_count = _FINE_DIRECTIONS if was_steady else _COARSE_DIRECTIONS
        plane = frame.project(target.points)
        ellipse = improved_ellipse(plane, tolerances, matrix, direction_count, guess_is_close=was_steady)
        area_change = abs(np.linalg.det(ellipse.shape) / np.linalg.det(matrix) - 1)
        is_steady = ellipse.solved and bool(area_change < _STEADY_AREA_CHANGE)
        boresight = target.boresight_through(frame, ellipse.centre)
        matrix = ellipse.shape
        if was_steady and is_steady:
            return _Shape(boresight, matrix, converged=True)
        was_steady = is_steady
    return _Shape(boresight, matrix, converged=False)


def _least_minors_deg(along_axes: Floats, majors_deg: Floats) -> Floats:
    """For each major width, the least minor width that holds points, given along the major and the minor axis."""
    along, across = along_axes[:, 0], along_axes[:, 1]
    # A point is inside where (along / semi-major)² + (across / semi-minor)² ≤ 1.
    left_for_across = 1 - (along / semi_axis_of(majors_deg[:, None])) ** 2
    semi_minors = np.abs(across) / np.sqrt(np.maximum(left_for_across, 1e-30))
    major_too_short = (left_for_across < 0).any(axis=1)
    # No minor width makes up for that, so it gets the widest that there is, and loses to any other.
    return np.where(major_too_short, 180.0, width_deg_of(semi_minors.max(axis=1)))


def _sized(target: _Target, shape: _Shape) -> Ellipse:
    """Stage 2: the least widths that cover, at the shape's boresight and orientation."""
    (semi_minor, semi_major), axes = np.linalg.eigh(shape.matrix)
    major_right, major_up = axes[:, 1]
    is_circle = semi_major - semi_minor <= 1e-9
    orientation_deg = 0.0 if is_circle else float(np.arctan2(major_up, major_right) / DEG)

    # Scale the shape until it just holds every point. Then try major widths up to 2 % more, each with its least minor.
    along_axes = turned(target.outermost(shape.boresight), -orientation_deg)
    scale = np.linalg.norm(along_axes / floats([semi_major, semi_minor]), axis=1).max()
    semi_majors = semi_major * scale * (1 + np.geomspace(1e-9, 0.02, 40))
    least_deg = target.tolerances.least_width_deg
    majors_deg = np.maximum(width_deg_of(semi_majors), least_deg)
    minors_deg = np.maximum(_least_minors_deg(along_axes, majors_deg), least_deg)

    best = (majors_deg * minors_deg).argmin()
    widths = _Widths(float(majors_deg[best]), float(minors_deg[best]), orientation_deg).major_first()
    return Ellipse(
        latitude=shape.boresight.latitude,
        longitude=shape.boresight.longitude,
        major_deg=widths.major_deg,
        minor_deg=widths.minor_deg,
        orientation_deg=round(widths.orientation_deg, 9) % 180,  # Unrounded, 0° could come out as 179.999…°.
    )


def _rounded_up(width_deg: Floats) -> Floats:
    """To the next 0.01°. A width that is already on a step, but for the last digits of a float, stays there."""
    return floats(np.round(np.ceil(width_deg * 100 - 1e-9) / 100, 2))


def _rounded_boresight(target: _Target, exact: Ellipse) -> _Boresight:
    """To the nearest 0.01°. One that lands behind the horizon is walked back toward the point under the satellite."""
    satellite_deg = float(np.arctan2(target.satellite[1], target.satellite[0]) / DEG)
    latitude = round(exact.latitude, 2)
    longitude = round(exact.longitude, 2)
    while target.earth.look(latitude, longitude, target.satellite).elevation_deg <= 0:
        east_of_satellite_deg = wrap_deg(longitude - satellite_deg)
        latitude = round(latitude - _FILING_STEP_DEG * np.sign(latitude), 2)
        longitude = round(float(wrap_deg(longitude - _FILING_STEP_DEG * np.sign(east_of_satellite_deg))), 2)
    return _Boresight(latitude, longitude)


def _rounded_widths(
    outermost: Floats, orientation_deg: float, exact_major_deg: float, least_deg: Floats
) -> list[_Widths]:
    """Rounded widths at one orientation: the majors that may be best, each with the least minor that covers."""
    along_axes = turned(outermost, -orientation_deg)
    shortest_deg = np.maximum(_rounded_up(width_deg_of(np.abs(along_axes[:, 0]).max())), least_deg)
    near_exact_deg = _rounded_up(exact_major_deg + _FILING_STEP_DEG * np.arange(-10, 20))
    near_shortest_deg = _rounded_up(shortest_deg + _FILING_STEP_DEG * np.arange(3))
    majors_deg = np.unique(np.maximum(np.concatenate([near_exact_deg, near_shortest_deg]), shortest_deg))
    minors_deg = np.maximum(_rounded_up(_least_minors_deg(along_axes, majors_deg)), least_deg)
    return [
        _Widths(major_deg, minor_deg, orientation_deg)
        for major_deg, minor_deg in zip(majors_deg.tolist(), minors_deg.tolist(), strict=True)
    ]


def _rounded(target: _Target, exact: Ellipse) -> Ellipse:
    """Stage 3. The widths are chosen after the boresight and the orientation are rounded, so the beam still covers."""
    boresight = _rounded_boresight(target, exact)
    outermost = target.outermost(boresight)
    least_deg = _rounded_up(floats(target.tolerances.least_width_deg))
    choices: list[_Widths] = []
    for orientation_deg in sorted({math.floor(exact.orientation_deg), math.ceil(exact.orientation_deg)}):
        choices += _rounded_widths(outermost, float(orientation_deg), exact.major_deg, least_deg)

    def area_then_turn(widths: _Widths) -> tuple[float, float]:
        return round(widths.major_deg * widths.minor_deg, 6), abs(widths.orientation_deg - exact.orientation_deg)

    best = min(choices, key=area_then_turn).major_first()
    is_circle = best.major_deg == best.minor_deg
    return Ellipse(
        latitude=boresight.latitude + 0.0,  # Adding 0 turns −0.0 into 0.0.
        longitude=boresight.longitude + 0.0,
        major_deg=best.major_deg,
        minor_deg=best.minor_deg,
        orientation_deg=0.0 if is_circle else best.orientation_deg % 180,
    )
