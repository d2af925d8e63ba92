"""Contours of a beam on the ground, by cutting each ray with the Earth (after Kovač)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, Values, decibels, floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB, Beam, Frame, Tolerances, circle, semi_axis_of
from compliance.physics.earth import Earth, dot
from compliance.physics.search import bisect

# A closed curve in the beam plane, as its distance from the axis in each direction.
Radius = Callable[[Floats], Floats]

# A longer step between two points of a ring, in longitude and latitude, is halved.
_LONGEST_STEP_DEG = 0.5
_MOST_HALVINGS = 30
# The assured contour is found along spokes 4° apart, to 1/4096 of the half-power radius.
_SPOKES = 91
_SPOKE_HALVINGS = 12
# The strongest point is sought on a square grid, which closes in on its best point several times.
_GRID_SIDE = 41
_ZOOMS = 6
_ZOOM_FACTOR = 4


def limb_radius(earth: Earth, frame: Frame, direction: Floats) -> Floats:
    """How far out in the beam plane the rays graze the Earth."""
    # With the Earth scaled to the unit sphere, a ray leaves `start` along `axis + radius × sideways`.
    start = frame.origin / earth.axes_km
    axis = frame.axis / earth.axes_km
    sideways = (frame.rays(direction) - frame.axis) / earth.axes_km

    def discriminant(first: Floats, second: Floats) -> Floats:
        """With a ray as both arguments, this is the discriminant of `Earth.hit`, which is 0 where the ray grazes."""
        return floats(dot(start, first) * dot(start, second) - dot(first, second) * (dot(start, start) - 1))

    # Setting that to 0 gives a quadratic in the radius.
    square = discriminant(sideways, sideways)
    half_linear = discriminant(axis, sideways)
    constant = discriminant(axis, axis)
    return floats((-half_linear - np.sqrt(np.maximum(half_linear * half_linear - square * constant, 0))) / square)


def ground_points(earth: Earth, frame: Frame, direction: Floats, radius: Values) -> Floats:
    """Where rays meet the Earth. One that passes it gives the horizon in its direction."""
    limb = limb_radius(earth, frame, direction)
    rays = frame.rays(direction * np.minimum(radius, limb)[..., None])
    hit = earth.hit(frame.origin, rays)

    # A grazing ray touches the Earth where, on the unit sphere, it comes nearest to the centre.
    start = frame.origin / earth.axes_km
    step = rays / earth.axes_km
    touch = frame.origin - rays * (dot(start, step) / dot(step, step))[..., None]
    past_limb = (floats(radius) >= limb)[..., None]
    missed_by_rounding = np.isnan(hit)
    return np.where(past_limb | missed_by_rounding, touch, hit)


def ground_ring(earth: Earth, frame: Frame, radius: Radius, first_deg: float = 0.0) -> Floats:
    """A closed anticlockwise ring of (longitude, latitude). Longitudes run on past ±180° without a jump."""
    satellite_deg = np.arctan2(frame.origin[1], frame.origin[0]) / DEG

    def ring_at(angles_rad: Floats) -> Floats:
        direction = circle(angles_rad)
        latitude, longitude = earth.coordinates(ground_points(earth, frame, direction, radius(direction)))
        return np.stack([satellite_deg + wrap_deg(longitude - satellite_deg), latitude], axis=1)

    angles_rad = (first_deg + np.arange(361.0)) * DEG
    ring = ring_at(angles_rad)
    # Toward the limb, equal steps of angle are ever longer steps on the ground.
    for _ in range(_MOST_HALVINGS):
        east_deg, north_deg = np.diff(ring, axis=0).T
        too_long = np.flatnonzero(np.hypot(east_deg, north_deg) > _LONGEST_STEP_DEG)
        if not too_long.size:
            break
        middles_rad = (angles_rad[too_long] + angles_rad[too_long + 1]) / 2
        angles_rad = np.insert(angles_rad, too_long + 1, middles_rad)
        ring = np.insert(ring, too_long + 1, ring_at(middles_rad), axis=0)
    ring[-1] = ring[0]
    return ring


def contour(beam: Beam, level_db: float) -> Floats:
    """The ring inside which the gain is at least a level. Past the limb it follows the horizon."""

    def radius(direction: Floats) -> Floats:
        return beam.contour_radius(direction, level_db)

    return ground_ring(beam.earth, beam.frame, radius, first_deg=beam.ellipse.orientation_deg)


def horizon(earth: Earth, satellite_deg: float) -> Floats:
    """The ring of the ground that a satellite sees."""
    frame = Frame.toward(earth.satellite(satellite_deg), np.zeros(3))

    def radius(direction: Floats) -> Floats:
        # A hair inside the limb, so that every point of the ring still sees the satellite.
        return limb_radius(earth, frame, direction) * (1 - 1e-9)

    return ground_ring(earth, frame, radius)


def assured_contour(beam: Beam, tolerances: Tolerances) -> Floats | None:
    """The ring that stays within the half-power contour under the tolerances; None if nothing does."""
    boresight = np.zeros((1, 2))
    if beam.worst_plane_gain_db(boresight, tolerances)[0] < HALF_POWER_DB:
        return None
    spokes_rad = np.linspace(-np.pi, np.pi, _SPOKES)
    spokes = circle(spokes_rad)
    half_power_radius = beam.contour_radius(spokes, HALF_POWER_DB)

    def can_fall_outside(share: Floats) -> Bools:
        plane = spokes * (share * half_power_radius)[:, None]
        return beam.worst_plane_gain_db(plane, tolerances) < HALF_POWER_DB

    assured_shares = bisect(can_fall_outside, np.zeros(_SPOKES), 1.0, steps=_SPOKE_HALVINGS)

    def radius(direction: Floats) -> Floats:
        share = np.interp(np.arctan2(direction[:, 1], direction[:, 0]), spokes_rad, assured_shares)
        return floats(share * beam.contour_radius(direction, HALF_POWER_DB))

    return ground_ring(beam.earth, beam.frame, radius)


def spreading_loss_db(range_km: Values) -> Floats:
    """E.i.r.p. less this is the free-space power flux-density in dB(W/m²)."""
    return decibels(4 * np.pi * (floats(range_km) * 1e3) ** 2)


class StrongestPoint(NamedTuple):
    latitude: float
    longitude: float
    pfd_dbw_m2: float  # for an e.i.r.p. of 0 dBW


def strongest_point(beam: Beam) -> StrongestPoint:
    """Where the flux is greatest, which is a little nearer to the satellite than the boresight."""
    steps = np.linspace(-1, 1, _GRID_SIDE)
    grid = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    centre = np.zeros(2)
    half_side = semi_axis_of(beam.ellipse.major_deg)
    for _ in range(_ZOOMS):
        plane = centre + grid * half_side
        ground = beam.earth.hit(beam.frame.origin, beam.frame.rays(plane))
        range_km = np.linalg.norm(ground - beam.frame.origin, axis=1)
        misses_earth = np.isnan(range_km)
        pfd_dbw_m2 = np.where(misses_earth, -np.inf, beam.plane_gain_db(plane) - spreading_loss_db(range_km))
        strongest = pfd_dbw_m2.argmax()
        centre = plane[strongest]
        half_side = half_side / _ZOOM_FACTOR
    latitude, longitude = beam.earth.coordinates(ground[strongest])
    return StrongestPoint(latitude=float(latitude), longitude=float(longitude), pfd_dbw_m2=float(pfd_dbw_m2[strongest]))
