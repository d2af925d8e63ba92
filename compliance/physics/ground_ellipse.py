"""An ellipse on the ground, and Kang's projection of it on the beam plane."""

from typing import NamedTuple

import numpy as np
from pyproj import Geod

from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.beams import Frame, circle, width_deg_of
from compliance.physics.earth import Earth, local_axes

_RING_STEPS = 720  # of half a degree


class GroundEllipse(NamedTuple):
    latitude: float
    longitude: float
    semi_major_km: float
    semi_minor_km: float
    azimuth_deg: float  # of the major axis

    @property
    def semi_axes_km(self) -> Floats:
        return floats([self.semi_major_km, self.semi_minor_km])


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


def _from_centre(earth: Earth, ground: GroundEllipse, azimuth_deg: Floats, distance_km: Floats) -> Floats:
    """The (longitude, latitude) at the ends of geodesics from the centre. Longitudes run on past ±180°."""
    geod = Geod(a=earth.radius_km, f=earth.flattening)
    centre_longitude = np.full_like(distance_km, ground.longitude)
    centre_latitude = np.full_like(distance_km, ground.latitude)
    longitude, latitude, _ = geod.fwd(centre_longitude, centre_latitude, azimuth_deg, distance_km)
    return np.stack([ground.longitude + wrap_deg(longitude - ground.longitude), latitude], axis=1)


def ground_ring(earth: Earth, ground: GroundEllipse) -> Floats:
    """A closed ring of (longitude, latitude), with the semi-axes measured along the surface."""
    steps = np.append(np.arange(_RING_STEPS), 0)  # It ends where it began.
    along_km, across_km = (circle(steps * DEG / 2) * ground.semi_axes_km).T
    azimuth_deg = ground.azimuth_deg - np.arctan2(across_km, along_km) / DEG
    return _from_centre(earth, ground, azimuth_deg, np.hypot(along_km, across_km))


def _boresight_shift_km(ground: GroundEllipse, azimuth_deg: float, elevation_deg: float, range_km: float) -> float:
    """The near edge looks larger than the far one, which draws the boresight this far toward the satellite."""
    from_major_rad = (azimuth_deg - ground.azimuth_deg) * DEG
    radius_toward_satellite_km = 1 / np.hypot(
        np.cos(from_major_rad) / ground.semi_major_km, np.sin(from_major_rad) / ground.semi_minor_km
    )
    return float(radius_toward_satellite_km**2 * np.cos(elevation_deg * DEG) / range_km)


def project(earth: Earth, satellite_deg: float, ground: GroundEllipse) -> Projection:
    """Lay the ellipse in the tangent plane, and project it along the line of sight."""
    satellite = earth.satellite(satellite_deg)
    look = earth.look(ground.latitude, ground.longitude, satellite)
    azimuth_deg = float(look.azimuth_deg)
    elevation_deg = float(look.elevation_deg)
    range_km = float(look.range_km)

    # The two semi-axes as Earth-fixed vectors, one a row.
    local = local_axes(ground.latitude, ground.longitude)
    bearings = circle(floats([ground.azimuth_deg, ground.azimuth_deg + 90]) * DEG)
    on_ground_km = bearings @ np.stack([local.north, local.east]) * ground.semi_axes_km[:, None]

    # Once projected they are no longer square to each other. The singular values are the new ellipse's semi-axes.
    frame = Frame.toward(satellite, earth.point(ground.latitude, ground.longitude))
    projected_km = np.stack([frame.right, frame.up]) @ on_ground_km.T
    principal_axes, semi_axes_km, _ = np.linalg.svd(projected_km)
    semi_major_km, semi_minor_km = semi_axes_km.tolist()
    major_deg, minor_deg = width_deg_of(semi_axes_km / range_km).tolist()
    major_right, major_up = principal_axes[:, 0]
    orientation_deg = float(np.arctan2(major_up, major_right) / DEG)

    shift_km = _boresight_shift_km(ground, azimuth_deg, elevation_deg, range_km)
    # pyproj can mistake an array of one for a scalar, so the point is asked for twice.
    longitude, latitude = _from_centre(earth, ground, np.full(2, azimuth_deg), np.full(2, shift_km))[0]
    return Projection(
        range_km=range_km,
        elevation_deg=elevation_deg,
        satellite_azimuth_deg=azimuth_deg,
        semi_major_km=semi_major_km,
        semi_minor_km=semi_minor_km,
        major_deg=major_deg,
        minor_deg=minor_deg,
        orientation_deg=round(orientation_deg, 9) % 180,  # Unrounded, 0° could come out as 179.999…°.
        boresight_shift_km=shift_km,
        latitude=float(latitude),
        longitude=float(wrap_deg(longitude)),
    )
