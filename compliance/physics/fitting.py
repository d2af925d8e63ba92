"""The smallest elliptical beam that covers points under pointing and rotation errors.

An ellipse holds a set when it reaches at least as far in every direction. Those reaches are the
constraints, so the problem's size does not depend on the number of points, and it is all but convex.
"""

import itertools
from typing import Any, NamedTuple

import numpy as np
import shapely
from scipy.optimize import minimize

from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Ellipse, Frame, Tolerances, circle, displaced, turned
from compliance.physics.earth import Earth, dot
from compliance.physics.polygons import hull_indices

# The optimum is flat, so the last pass looks in more directions to settle the orientation.
_COARSE, _FINE = (circle(np.linspace(0, 2 * np.pi, count, endpoint=False)) for count in (360, 1440))
_SMALLEST_WIDTH_DEG = 0.01
# Covers what falls between the sampled rotations, and the rounding of floats.
_SLACK = 1 + 5e-5


class Fit(NamedTuple):
    exact: Ellipse
    rounded: Ellipse
    converged: bool


def _triangle(values: Floats) -> Floats:
    """A shape matrix with the logarithms of its diagonal as variables, so that no step can flatten it."""
    return floats([[np.exp(values[0]), 0], [values[1], np.exp(values[2])]])


def _solve(plane: Floats, tolerances: Tolerances, shape: Floats, around: Floats) -> tuple[Floats, Floats, bool]:
    """Centre and shape of the least ellipse {centre + shape × unit circle}, from a first guess of the shape."""
    # Work where the guess is the unit circle: then the variables are near 1 and the directions even.
    normals = around @ np.linalg.inv(shape)
    lengths = np.linalg.norm(normals, axis=1)
    # Off the axis, a pointing error is a little longer in the plane.
    errors = np.tan(tolerances.pointing_deg * DEG) * (1 + dot(plane, plane))
    turns = [-tolerances.rotation_deg, 0, tolerances.rotation_deg] if tolerances.rotation_deg else [0.0]
    towards = [turned(normals, turn) for turn in turns]
    reach = [(toward @ plane.T + lengths[:, None] * errors).max(axis=1) for toward in towards]
    # The least width is a circle about the centre that the ellipse has to hold as well.
    needed = np.concatenate([*reach, lengths * np.tan(tolerances.least_width_deg * DEG / 2)])
    shift = np.concatenate([*towards, np.zeros_like(normals)]) @ shape
    directions = np.tile(around, (len(turns) + 1, 1))
    x, y = directions.T

    def room(v: Floats) -> Floats:
        return floats(np.hypot(*(directions @ _triangle(v)).T) + shift @ v[3:] - needed)

    def room_slopes(v: Floats) -> Floats:
        p, q = (directions @ _triangle(v)).T
        size = np.hypot(p, q)
        return np.column_stack([p * x * np.exp(v[0]) / size, p * y / size, q * q / size, shift])

    def log_area(v: Floats) -> tuple[float, Floats]:
        return float(v[0] + v[2]), floats([1, 0, 1, 0, 0])

    size = float(needed.max())
    holding: Any = {"type": "ineq", "fun": room, "jac": room_slopes}
    # A long enough needle would slip between the sampled directions, so one pass may change the shape only so far.
    logarithm, length = (np.log(size) - 1.5, np.log(size) + 0.5), (-1.5 * size, 1.5 * size)
    result = minimize(
        log_area,
        floats([np.log(size), 0, np.log(size), 0, 0]),
        jac=True,
        method="SLSQP",
        bounds=[logarithm, length, logarithm, length, length],
        constraints=holding,
        options={"maxiter": 100, "ftol": 1e-8},
    )
    left, semi_axes, _ = np.linalg.svd(shape @ _triangle(result.x))
    return shape @ result.x[3:], left * semi_axes @ left.T, bool(result.success)


def _aim(earth: Earth, satellite: Floats, ray: Floats) -> tuple[float, float]:
    """Where a ray meets the Earth. One that rounding took past the limb is drawn back in."""
    for share in (0, *np.geomspace(1e-9, 1, 19)):
        ground = earth.hit(satellite, (1 - share) * ray - share * satellite / np.linalg.norm(satellite))
        if np.isfinite(ground).all():
            break
    latitude, longitude = earth.coordinates(ground)
    return float(latitude), float(longitude)


def _envelope(
    earth: Earth, satellite: Floats, points: Floats, aim: tuple[float, float], tolerances: Tolerances
) -> Floats:
    """The outermost places that the points can take in the plane of a beam with this boresight."""
    plane = displaced(Frame.toward(satellite, earth.point(*aim)).project(points), tolerances).reshape(-1, 2)
    return plane[hull_indices(plane)] * _SLACK


def _width_deg(semi_axis: Floats) -> Floats:
    return floats(2 * np.arctan(semi_axis) / DEG)


def _minor_for_deg(own: Floats, major_deg: Floats) -> Floats:
    """The least minor width that holds points, given along the axes, for each major width."""
    room = 1 - (own[:, 0] / np.tan(major_deg[:, None] * DEG / 2)) ** 2
    needed = np.where(room >= 0, np.abs(own[:, 1]) / np.sqrt(np.maximum(room, 1e-30)), np.inf)
    return _width_deg(needed.max(axis=1))


def _upward(width_deg: Floats) -> Floats:
    return floats(np.round(np.ceil(width_deg * 100 - 1e-9) / 100, 2))


def _rounded(earth: Earth, satellite: Floats, points: Floats, exact: Ellipse, tolerances: Tolerances) -> Ellipse:
    """The least beam of filing figures (0.01°, whole degrees of orientation) that still covers."""
    latitude, longitude = round(exact.latitude, 2), round(exact.longitude, 2)
    satellite_deg = float(np.arctan2(satellite[1], satellite[0]) / DEG)
    while earth.look(latitude, longitude, satellite).elevation_deg <= 0:
        latitude = round(latitude - 0.01 * np.sign(latitude), 2)
        longitude = round(float(wrap_deg(longitude - 0.01 * np.sign(wrap_deg(longitude - satellite_deg)))), 2)
    plane = _envelope(earth, satellite, points, (latitude, longitude), tolerances)
    least_deg = _upward(floats(tolerances.least_width_deg))
    choices: list[tuple[float, float, float]] = []
    for orientation in sorted({np.floor(exact.orientation_deg), np.ceil(exact.orientation_deg)}):
        own = turned(plane, -orientation)
        shortest = max(_upward(_width_deg(np.abs(own[:, 0]).max())), least_deg)
        nearby = _upward(exact.major_deg + 0.01 * np.arange(-10, 20))
        majors = np.unique(np.maximum(np.concatenate([nearby, _upward(shortest + 0.01 * np.arange(3))]), shortest))
        minors = np.maximum(_upward(_minor_for_deg(own, majors)), least_deg)
        choices += zip(majors.tolist(), minors.tolist(), itertools.repeat(float(orientation)))
    major, minor, orientation = min(choices, key=lambda c: (round(c[0] * c[1], 6), abs(c[2] - exact.orientation_deg)))
    if minor > major:
        major, minor, orientation = minor, major, orientation + 90
    return Ellipse(latitude + 0.0, longitude + 0.0, major, minor, 0.0 if major == minor else orientation % 180)


def fit_beam(
    earth: Earth, satellite_deg: float, latitude_deg: Floats, longitude_deg: Floats, tolerances: Tolerances
) -> Fit:
    """The smallest beam over points that the satellite sees. It covers them even if it has not converged."""
    tolerances = tolerances._replace(least_width_deg=max(tolerances.least_width_deg, _SMALLEST_WIDTH_DEG))
    satellite, points = earth.satellite(satellite_deg), earth.point(latitude_deg, longitude_deg)
    frame = Frame.toward(satellite, np.zeros(3))
    points = points[hull_indices(frame.project(points))]
    least = np.tan(tolerances.least_width_deg * DEG / 2)

    # Start from the least circle. If the narrowest beam holds that, it is the answer and is centred.
    for _ in range(2):
        plane = frame.project(points)
        bounding = shapely.minimum_bounding_circle(shapely.MultiPoint(plane))
        centre = plane[0] if bounding.is_empty else shapely.get_coordinates(bounding.centroid)[0]
        aim = _aim(earth, satellite, frame.rays(centre))
        frame = Frame.toward(satellite, earth.point(*aim))
    radius = np.linalg.norm(frame.project(points), axis=1).max() + np.tan(tolerances.pointing_deg * DEG)
    shape, converged, settled = np.eye(2) * max(radius, least), bool(radius <= least), False
    for _ in range(0 if converged else 16):
        previous = shape
        centre, shape, solved = _solve(frame.project(points), tolerances, shape, _FINE if settled else _COARSE)
        aim = _aim(earth, satellite, frame.rays(centre))
        frame = Frame.toward(satellite, earth.point(*aim))
        steady = solved and bool(abs(np.linalg.det(shape) / np.linalg.det(previous) - 1) < 2e-3)
        converged, settled = steady and settled, steady
        if converged:
            break

    # The solver saw a sample of directions. Size the result against the exact cone.
    semi_axes, vectors = np.linalg.eigh(shape)
    orientation = float(np.arctan2(vectors[1, 1], vectors[0, 1]) / DEG) if np.ptp(semi_axes) > 1e-9 else 0.0
    own = turned(_envelope(earth, satellite, points, aim, tolerances), -orientation)
    scaled = semi_axes[::-1] * np.linalg.norm(own / semi_axes[::-1], axis=1).max()
    majors = np.maximum(_width_deg(scaled[0] * (1 + np.geomspace(1e-9, 0.02, 40))), tolerances.least_width_deg)
    minors = np.maximum(_minor_for_deg(own, majors), tolerances.least_width_deg)
    major, minor = (float(widths[(majors * minors).argmin()]) for widths in (majors, minors))
    if minor > major:
        major, minor, orientation = minor, major, orientation + 90
    exact = Ellipse(*aim, major, minor, round(orientation, 9) % 180)
    return Fit(exact, _rounded(earth, satellite, points, exact, tolerances), converged)
