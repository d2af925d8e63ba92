"""The Earth's shape, and directions between points on it and in orbit.

Vectors are Earth-fixed and in km, with x toward 0°E, y toward 90°E and z toward the north pole.
An array of vectors has those three along its last axis.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, Values, floats

MEAN_RADIUS_KM = 6371.0
# Over an Earth of this radius, rays in the standard atmosphere are straight.
EFFECTIVE_RADIUS_M = 4 / 3 * MEAN_RADIUS_KM * 1000
# A target less than 1 mm from a site's vertical is overhead.
_OVERHEAD_WITHIN_KM = 1e-6
_GEODETIC_STEPS = 8


class Look(NamedTuple):
    azimuth_deg: Floats
    elevation_deg: Floats
    range_km: Floats


class LocalAxes(NamedTuple):
    east: Floats
    north: Floats
    up: Floats


class Geodetic(NamedTuple):
    latitude_deg: Floats
    longitude_deg: Floats
    height_km: Floats


def dot(first: Floats, second: Floats) -> Floats:
    return floats((first * second).sum(axis=-1))


def cross(first: Floats, second: Floats) -> Floats:
    """On the few vectors of one beam, np.cross spends several times as long on their shapes as on the products."""
    x1, y1, z1 = first[..., 0], first[..., 1], first[..., 2]
    x2, y2, z2 = second[..., 0], second[..., 1], second[..., 2]
    return _vector(y1 * z2 - z1 * y2, z1 * x2 - x1 * z2, x1 * y2 - y1 * x2)


def length(vector: Floats) -> Floats:
    return np.sqrt(dot(vector, vector))


def unit(vector: Floats) -> Floats:
    return floats(vector / length(vector)[..., None])


def angle_between_deg(first: Floats, second: Floats) -> Floats:
    return floats(np.arctan2(length(cross(first, second)), dot(first, second)) / DEG)


def _vector(x: Values, y: Values, z: Values) -> Floats:
    vector = np.empty((*np.broadcast(x, y, z).shape, 3))
    vector[..., 0], vector[..., 1], vector[..., 2] = x, y, z
    return vector


def vertical(latitude_deg: Values, longitude_deg: Values) -> Floats:
    """The unit vector up at sites."""
    latitude, longitude = floats(latitude_deg) * DEG, floats(longitude_deg) * DEG
    return _vector(np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude))


def local_axes(latitude_deg: Values, longitude_deg: Values) -> LocalAxes:
    """The unit vectors east, north and up at sites."""
    _, longitude = np.broadcast_arrays(floats(latitude_deg), floats(longitude_deg) * DEG)
    east = _vector(-np.sin(longitude), np.cos(longitude), 0.0)
    up = vertical(latitude_deg, longitude_deg)
    return LocalAxes(east=east, north=cross(up, east), up=up)


@dataclass(frozen=True)
class Earth:
    """An ellipsoid and its geostationary orbit. The default is WGS 84."""

    radius_km: float = 6378.137
    flattening: float = 1 / 298.257223563
    orbit_radius_km: float = 42164.0

    @property
    def name(self) -> str:
        return "WGS 84" if self.flattening else f"sphere of {self.radius_km:g} km"

    @property
    def orbit_altitude_km(self) -> float:
        return self.orbit_radius_km - self.radius_km

    @property
    def axes_km(self) -> Floats:
        """The semi-axes. Dividing vectors by them turns the ellipsoid into the unit sphere."""
        return floats([self.radius_km, self.radius_km, self.radius_km * (1 - self.flattening)])

    def point(self, latitude_deg: Values, longitude_deg: Values, height_km: Values = 0.0) -> Floats:
        """The vectors of geodetic coordinates."""
        up = vertical(latitude_deg, longitude_deg)
        on_surface = unit(up * self.axes_km) * self.axes_km  # where the ellipsoid's normal is `up`
        return floats(on_surface + up * floats(height_km)[..., None])

    def coordinates(self, surface_point: Floats) -> tuple[Floats, Floats]:
        """Geodetic latitude and longitude of points on the surface."""
        normal = surface_point / self.axes_km**2
        x, y, z = np.moveaxis(normal, -1, 0)
        latitude_deg = np.arctan2(z, np.hypot(x, y)) / DEG
        longitude_deg = np.arctan2(y, x) / DEG
        return latitude_deg, longitude_deg

    def geodetic(self, point: Floats) -> Geodetic:
        """The geodetic coordinates of points above the surface."""
        latitude_deg, longitude_deg = self.coordinates(point)
        # That latitude is right only on the surface. Each step moves the foot north or south to stand under the point.
        for _ in range(_GEODETIC_STEPS):
            axes = local_axes(latitude_deg, longitude_deg)
            from_foot = point - self.point(latitude_deg, longitude_deg)
            height_km = dot(from_foot, axes.up)
            latitude_deg = latitude_deg + dot(from_foot, axes.north) / (self.radius_km + height_km) / DEG
        return Geodetic(latitude_deg=latitude_deg, longitude_deg=longitude_deg, height_km=height_km)

    def satellite(self, longitude_deg: Values) -> Floats:
        """The vectors of geostationary positions."""
        return self.orbit_radius_km * vertical(0.0, longitude_deg)

    def look(self, latitude_deg: Values, longitude_deg: Values, target: Floats, height_km: Values = 0.0) -> Look:
        """Geometric direction and distance from sites to a target."""
        sight = target - self.point(latitude_deg, longitude_deg, height_km)
        axes = local_axes(latitude_deg, longitude_deg)
        east_km = dot(sight, axes.east)
        north_km = dot(sight, axes.north)
        up_km = dot(sight, axes.up)
        level_km = np.hypot(east_km, north_km)
        # Without the rounding, due north could come out as 359.999…°.
        azimuth_deg = np.round(np.arctan2(east_km, north_km) / DEG, 11) % 360
        overhead = level_km < _OVERHEAD_WITHIN_KM
        return Look(
            azimuth_deg=np.where(overhead, 0.0, azimuth_deg),
            elevation_deg=np.arctan2(up_km, level_km) / DEG,
            range_km=np.hypot(level_km, up_km),
        )

    def hit(self, origin: Floats, direction: Floats) -> Floats:
        """Where rays from outside first meet the surface; NaN for those that miss."""
        # On the unit sphere, |start + distance × step|² = 1 is a quadratic in the distance.
        start = origin / self.axes_km
        step = direction / self.axes_km
        square = dot(step, step)
        half_linear = dot(start, step)
        discriminant = half_linear * half_linear - square * (dot(start, start) - 1)
        heads_inward = half_linear < 0
        meets = heads_inward & (discriminant >= 0)
        distance = (-half_linear - np.sqrt(np.where(meets, discriminant, np.nan))) / square
        return floats(origin + distance[..., None] * direction)


WGS84 = Earth()


class HopEnd(NamedTuple):
    latitude_deg: Floats
    longitude_deg: Floats
    altitude_m: Floats


def ground_elevation_deg(height_m: Values, distance_m: Floats, *, antenna_m: Values) -> Floats:
    """The elevation at which an antenna sees points at distances along a 4/3 Earth. Heights are above sea level."""
    arc_rad = distance_m / EFFECTIVE_RADIUS_M
    radius_m = EFFECTIVE_RADIUS_M + height_m
    up_m = radius_m * np.cos(arc_rad) - EFFECTIVE_RADIUS_M - antenna_m
    level_m = radius_m * np.sin(arc_rad)
    return floats(np.arctan2(up_m, level_m) / DEG)


def aim_at_far_end(near: HopEnd, far: HopEnd) -> Look:
    """The geodesic azimuth, the elevation over a 4/3 Earth, and the length of hops.

    pyproj has the exact geodesic, but importing it takes a small check of stations past its start-up target, as the
    benchmark `geodesic` shows. On a hop of up to 1,000 km, this azimuth is within 0.00004° of pyproj's.
    """
    chord = WGS84.look(near.latitude_deg, near.longitude_deg, WGS84.point(far.latitude_deg, far.longitude_deg))
    sin_half_arc = chord.range_km / (2 * MEAN_RADIUS_KM)
    distance_m = 2000 * MEAN_RADIUS_KM * np.arcsin(np.minimum(sin_half_arc, 1))

    # The chord's azimuth is that of the normal section, from which the geodesic parts by a small angle.
    greatest_parting_rad = 2 / 3 * WGS84.flattening * (sin_half_arc * np.cos(near.latitude_deg * DEG)) ** 2
    azimuth_deg = chord.azimuth_deg - greatest_parting_rad * np.sin(2 * chord.azimuth_deg * DEG) / DEG

    elevation_deg = ground_elevation_deg(far.altitude_m, distance_m, antenna_m=near.altitude_m)
    return Look(azimuth_deg=azimuth_deg % 360, elevation_deg=elevation_deg, range_km=distance_m / 1000)
