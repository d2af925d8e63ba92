"""An ellipse on the ground, and Kang's projection of it on the beam plane."""

from typing import NamedTuple

import numpy as np
from pyproj import Geod

from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Frame, circle
from compliance.physics.earth import Earth, local_axes


class GroundEllipse(NamedTuple):
    latitude: float
    longitude: float
    semi_major_km: float
    semi_minor_km: float
    azimuth_deg: float


class Projection(NamedTuple):
    """Kang's result with its intermediate figures."""

    range_km: float
    elevation_deg: float
    satellite_azimuth_deg: float
    semi_major_km: float
    semi_minor_km: float
    major_deg: float
    minor_deg: float
    orientation_deg: float
    boresight_shift_km: float
    latitude: float
    longitude: float


def _travel(earth: Earth, ground: GroundEllipse, azimuth_deg: Floats, distance_km: Floats) -> Floats:
    geod = Geod(a=earth.radius_km, f=earth.flattening)
    start = np.ones_like(distance_km)
    longitude, latitude, _ = geod.fwd(start * ground.longitude, start * ground.latitude, azimuth_deg, distance_km)
    return np.stack([ground.longitude + wrap_deg(longitude - ground.longitude), latitude], axis=1)


def ground_ring(earth: Earth, ground: GroundEllipse) -> Floats:
    """A closed ring of (longitude, latitude), with the semi-axes measured along the surface."""
    along, across = (circle(np.arange(721) % 720 * DEG / 2) * ground[2:4]).T
    return _travel(earth, ground, ground.azimuth_deg - np.arctan2(across, along) / DEG, np.hypot(along, across))


def project(earth: Earth, satellite_deg: float, ground: GroundEllipse) -> Projection:
    """Lay the ellipse in the tangent plane, and project it along the line of sight."""
    satellite = earth.satellite(satellite_deg)
    azimuth_deg, elevation_deg, range_km = map(float, earth.look(ground.latitude, ground.longitude, satellite))
    east, north, _ = local_axes(ground.latitude, ground.longitude)
    bearings = circle(floats([ground.azimuth_deg, ground.azimuth_deg + 90]) * DEG)
    axes_km = bearings @ np.stack([north, east]) * floats(ground[2:4])[:, None]
    frame = Frame.toward(satellite, earth.point(ground.latitude, ground.longitude))
    principal, semi_axes_km, _ = np.linalg.svd(np.stack([frame.right, frame.up]) @ axes_km.T)
    major_deg, minor_deg = (2 * np.arctan(semi_axes_km / range_km) / DEG).tolist()

    # The near edge looks larger than the far one, which draws the boresight toward the satellite.
    turn = (azimuth_deg - ground.azimuth_deg) * DEG
    radius_km = 1 / np.hypot(np.cos(turn) / ground.semi_major_km, np.sin(turn) / ground.semi_minor_km)
    shift_km = float(radius_km**2 * np.cos(elevation_deg * DEG) / range_km)
    longitude, latitude = _travel(earth, ground, np.full(2, azimuth_deg), np.full(2, shift_km))[0]
    return Projection(
        range_km,
        elevation_deg,
        azimuth_deg,
        float(semi_axes_km[0]),
        float(semi_axes_km[1]),
        major_deg,
        minor_deg,
        round(float(np.arctan2(principal[1, 0], principal[0, 0]) / DEG), 9) % 180,
        shift_km,
        float(latitude),
        float(wrap_deg(longitude)),
    )
