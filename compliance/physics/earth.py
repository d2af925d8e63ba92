"""The Earth's shape, and directions between points on it and in orbit. Vectors are Earth-fixed, in km."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, Values, floats

_MEAN_RADIUS_KM = 6371.0
EFFECTIVE_RADIUS_M = 4 / 3 * _MEAN_RADIUS_KM * 1000


class Look(NamedTuple):
    azimuth_deg: Floats
    elevation_deg: Floats
    range_km: Floats


def dot(first: Floats, second: Floats) -> Floats:
    return floats((first * second).sum(axis=-1))


def unit(vector: Floats) -> Floats:
    return floats(vector / np.linalg.norm(vector, axis=-1, keepdims=True))


def angle_between_deg(first: Floats, second: Floats) -> Floats:
    return floats(np.arctan2(np.linalg.norm(np.cross(first, second), axis=-1), dot(first, second)) / DEG)


def _vector(x: Values, y: Values, z: Values) -> Floats:
    return np.stack(np.broadcast_arrays(floats(x), floats(y), floats(z)), axis=-1)


def local_axes(latitude_deg: Values, longitude_deg: Values) -> tuple[Floats, Floats, Floats]:
    """East, north and up."""
    latitude, longitude = np.broadcast_arrays(floats(latitude_deg) * DEG, floats(longitude_deg) * DEG)
    east = _vector(-np.sin(longitude), np.cos(longitude), 0.0)
    up = _vector(np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude))
    return east, floats(np.cross(up, east)), up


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
        return floats([self.radius_km, self.radius_km, self.radius_km * (1 - self.flattening)])

    def point(self, latitude_deg: Values, longitude_deg: Values, height_km: Values = 0.0) -> Floats:
        up = local_axes(latitude_deg, longitude_deg)[2]
        stretched = up * self.axes_km
        return floats(unit(stretched) * self.axes_km + up * floats(height_km)[..., None])

    def coordinates(self, surface_point: Floats) -> tuple[Floats, Floats]:
        """Geodetic latitude and longitude of points on the surface."""
        x, y, z = np.moveaxis(surface_point / self.axes_km**2, -1, 0)
        return np.arctan2(z, np.hypot(x, y)) / DEG, np.arctan2(y, x) / DEG

    def geodetic(self, point: Floats) -> tuple[Floats, Floats, Floats]:
        """Latitude, longitude and height in km of points above the surface."""
        latitude, longitude = self.coordinates(point)
        for _ in range(8):
            _, north, up = local_axes(latitude, longitude)
            above = point - self.point(latitude, longitude)
            height_km = dot(above, up)
            latitude = latitude + dot(above, north) / (self.radius_km + height_km) / DEG
        return latitude, longitude, height_km

    def satellite(self, longitude_deg: Values) -> Floats:
        return self.orbit_radius_km * local_axes(0.0, longitude_deg)[2]

    def look(self, latitude_deg: Values, longitude_deg: Values, target: Floats, height_km: Values = 0.0) -> Look:
        """Geometric direction and distance from sites to a target."""
        sight = target - self.point(latitude_deg, longitude_deg, height_km)
        east, north, up = (dot(sight, axis) for axis in local_axes(latitude_deg, longitude_deg))
        level = np.hypot(east, north)
        # Straight overhead, rounding alone would pick the azimuth.
        azimuth = np.where(level < 1e-6, 0.0, np.round(np.arctan2(east, north) / DEG, 11) % 360)
        return Look(azimuth, np.arctan2(up, level) / DEG, np.hypot(level, up))

    def hit(self, origin: Floats, direction: Floats) -> Floats:
        """Where rays from outside first meet the surface; NaN for those that miss."""
        start, step = origin / self.axes_km, direction / self.axes_km
        along, square = dot(start, step), dot(step, step)
        inside = along * along - square * (dot(start, start) - 1)
        distance = (-along - np.sqrt(np.where((inside >= 0) & (along < 0), inside, np.nan))) / square
        return floats(origin + distance[..., None] * direction)


WGS84 = Earth()


def aim_at_far_end(near: tuple[Floats, Floats, Floats], far: tuple[Floats, Floats, Floats]) -> Look:
    """Geodesic azimuth, and elevation over a 4/3 Earth. Each end is latitude, longitude and altitude in m."""
    azimuth, _, chord_km = WGS84.look(near[0], near[1], WGS84.point(far[0], far[1]))
    # The normal section less this term is the geodesic, to 0.00004° at 1,000 km.
    sine = chord_km / (2 * _MEAN_RADIUS_KM)
    azimuth = azimuth - 2 / 3 * WGS84.flattening * (sine * np.cos(near[0] * DEG)) ** 2 * np.sin(2 * azimuth * DEG) / DEG
    distance_m = 2000 * _MEAN_RADIUS_KM * np.arcsin(np.minimum(sine, 1))
    arc, reach_m = distance_m / EFFECTIVE_RADIUS_M, EFFECTIVE_RADIUS_M + far[2]
    elevation = np.arctan2(reach_m * np.cos(arc) - EFFECTIVE_RADIUS_M - near[2], reach_m * np.sin(arc))
    return Look(azimuth % 360, elevation / DEG, distance_m / 1000)
