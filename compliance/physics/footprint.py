"""Contours of a beam on the ground, by cutting each ray with the Earth (after Kovač)."""

from collections.abc import Callable

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, Values, decibels, floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB, Beam, Frame, Tolerances, circle
from compliance.physics.earth import Earth, dot
from compliance.physics.search import bisect

_LONGEST_STEP_DEG = 0.5
Radius = Callable[[Floats], Floats]


def limb_radius(earth: Earth, frame: Frame, direction: Floats) -> Floats:
    """How far out in the beam plane the rays graze the Earth."""
    start, axis = frame.origin / earth.axes_km, frame.axis / earth.axes_km
    side = (frame.rays(direction) - frame.axis) / earth.axes_km

    def grazing(first: Floats, second: Floats) -> Floats:
        return floats(dot(start, first) * dot(start, second) - dot(first, second) * (dot(start, start) - 1))

    square, linear, constant = grazing(side, side), grazing(axis, side), grazing(axis, axis)
    return floats((-linear - np.sqrt(np.maximum(linear * linear - square * constant, 0))) / square)


def ground_points(earth: Earth, frame: Frame, direction: Floats, radius: Values) -> Floats:
    """Where rays meet the Earth. One that passes it gives the horizon in its direction."""
    limb = limb_radius(earth, frame, direction)
    rays = frame.rays(direction * np.minimum(radius, limb)[..., None])
    start, step = frame.origin / earth.axes_km, rays / earth.axes_km
    tangent = frame.origin - rays * (dot(start, step) / dot(step, step))[..., None]
    hit = earth.hit(frame.origin, rays)
    return np.where((floats(radius) >= limb)[..., None] | np.isnan(hit), tangent, hit)


def ground_ring(earth: Earth, frame: Frame, radius: Radius, first_deg: float = 0.0) -> Floats:
    """A closed anticlockwise ring of (longitude, latitude). Longitudes run on past ±180° without a jump."""
    satellite_deg = np.arctan2(frame.origin[1], frame.origin[0]) / DEG

    def ring_at(angles: Floats) -> Floats:
        direction = circle(angles)
        latitude, longitude = earth.coordinates(ground_points(earth, frame, direction, radius(direction)))
        return np.stack([satellite_deg + wrap_deg(longitude - satellite_deg), latitude], axis=1)

    angles = (first_deg + np.arange(361.0)) * DEG
    ring = ring_at(angles)
    # Toward the limb, equal steps of angle are ever longer steps on the ground.
    for _ in range(30):
        long = np.flatnonzero(np.hypot(*np.diff(ring, axis=0).T) > _LONGEST_STEP_DEG)
        if not long.size:
            break
        middles = (angles[long] + angles[long + 1]) / 2
        angles, ring = (np.insert(angles, long + 1, middles), np.insert(ring, long + 1, ring_at(middles), axis=0))
    ring[-1] = ring[0]
    return ring


def contour(beam: Beam, level_db: float) -> Floats:
    """The ring inside which the gain is at least a level. Past the limb it follows the horizon."""
    return ground_ring(beam.earth, beam.frame, lambda d: beam.contour_radius(d, level_db), beam.ellipse.orientation_deg)


def horizon(earth: Earth, satellite_deg: float) -> Floats:
    frame = Frame.toward(earth.satellite(satellite_deg), np.zeros(3))
    # A hair inside the limb, so that every point of the ring still sees the satellite.
    return ground_ring(earth, frame, lambda direction: limb_radius(earth, frame, direction) * (1 - 1e-9))


def assured_contour(beam: Beam, tolerances: Tolerances) -> Floats | None:
    """The ring that stays within the half-power contour under the tolerances; None if nothing does."""
    if beam.worst_plane_gain_db(np.zeros((1, 2)), tolerances)[0] < HALF_POWER_DB:
        return None
    angles = np.linspace(-np.pi, np.pi, 91)
    spokes = circle(angles)
    nominal = beam.contour_radius(spokes, HALF_POWER_DB)

    def outside(share: Floats) -> Bools:
        return beam.worst_plane_gain_db(spokes * (share * nominal)[:, None], tolerances) < HALF_POWER_DB

    shares = bisect(outside, np.zeros(len(angles)), 1.0, steps=12)

    def radius(direction: Floats) -> Floats:
        share = np.interp(np.arctan2(direction[:, 1], direction[:, 0]), angles, shares)
        return floats(share * beam.contour_radius(direction, HALF_POWER_DB))

    return ground_ring(beam.earth, beam.frame, radius)


def spreading_loss_db(range_km: Values) -> Floats:
    """E.i.r.p. less this is the free-space power flux-density in dB(W/m²)."""
    return decibels(4 * np.pi * (floats(range_km) * 1e3) ** 2)


def strongest_point(beam: Beam) -> tuple[float, float, float]:
    """Latitude, longitude and pfd for 0 dBW where the flux is greatest, a little nearer than the boresight."""
    grid = np.stack(np.meshgrid(*[np.linspace(-1, 1, 41)] * 2), axis=-1).reshape(-1, 2)
    best, span = np.zeros(2), np.tan(beam.ellipse.major_deg * DEG / 2)
    for _ in range(6):
        plane = best + grid * span
        ground = beam.earth.hit(beam.frame.origin, beam.frame.rays(plane))
        range_km = np.linalg.norm(ground - beam.frame.origin, axis=1)
        flux = np.nan_to_num(beam.plane_gain_db(plane) - spreading_loss_db(range_km), nan=-np.inf)
        index = flux.argmax()
        best, span = plane[index], span / 4
    latitude, longitude = beam.earth.coordinates(ground[index])
    return float(latitude), float(longitude), float(flux[index])
