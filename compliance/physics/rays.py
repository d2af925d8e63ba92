"""Rays through a layered atmosphere: bending, path lengthening, and loss along the way."""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.bending import HORIZON_RADIUS_KM, Air
from compliance.physics.search import bisect

# The exponential reference atmosphere: n = 1 + 289e-6 exp(−0.136 h).
MEAN_AIR = Air(289e-6, float(np.exp(-0.136)))
LOWEST_KM, TOP_KM = -0.6, 80.0

_HEIGHTS_KM = LOWEST_KM + (TOP_KM - LOWEST_KM) * np.linspace(0, 1, 2000) ** 2


class Path(NamedTuple):
    """Points along rays, one row a ray, and the length of ray that each point stands for."""

    height_km: Floats
    length_km: Floats
    cos_elevation: Floats


def _optical_radius_km(air: Air, height_km: Floats) -> Floats:
    return floats(air.refractive_index(height_km) * (HORIZON_RADIUS_KM + height_km))


def _gradient(air: Air, height_km: Floats) -> Floats:
    return floats((air.refractive_index(height_km) - 1) * np.log(air.decay))


def trace(air: Air, antenna_km: float, elevation_deg: Floats) -> Path:
    """Rays from an antenna to space. Those that leave downward must clear the horizon.

    Snell's law keeps n r cos(elevation) constant. The integral runs over n r sin(elevation), which
    grows steadily along the ray even through its lowest point, so nothing is singular there.
    """
    radii = _optical_radius_km(air, _HEIGHTS_KM)
    start = _optical_radius_km(air, floats(antenna_km))
    elevation = elevation_deg[:, None] * DEG
    constant, first = start * np.cos(elevation), start * np.sin(elevation)
    span = np.sqrt(radii[-1] ** 2 - constant**2) - first
    nodes, weights = np.polynomial.legendre.leggauss(96)
    radius = np.hypot(first + span * (nodes + 1) / 2, constant)
    height_km = floats(np.interp(radius, radii, _HEIGHTS_KM))
    growth = air.refractive_index(height_km) + (HORIZON_RADIUS_KM + height_km) * _gradient(air, height_km)
    return Path(height_km, span * weights / 2 / growth, constant / radius)


def bending_deg(air: Air, path: Path) -> Floats:
    curvature = -_gradient(air, path.height_km) / air.refractive_index(path.height_km) * path.cos_elevation
    return floats((curvature * path.length_km).sum(axis=1) / DEG)


class Refracted(NamedTuple):
    apparent_elevation_deg: float
    path_lengthening_m: float
    defocusing_db: float


def refract(antenna_km: float, geometric_deg: float, air: Air = MEAN_AIR) -> Refracted | None:
    """The ray to a distant satellite, or None when it is below the sea-level horizon."""

    def reached_deg(apparent_deg: Floats) -> Floats:
        return floats(apparent_deg - bending_deg(air, trace(air, antenna_km, apparent_deg)))

    grazing = _optical_radius_km(air, floats([min(antenna_km, 0)])) / _optical_radius_km(air, floats(antenna_km))
    horizon_deg = -np.arccos(np.minimum(grazing, 1)) / DEG
    if geometric_deg < reached_deg(horizon_deg)[0]:
        return None
    apparent = bisect(lambda trial: reached_deg(trial) >= geometric_deg, horizon_deg, 90.0)
    path = trace(air, antenna_km, apparent)
    spread = (reached_deg(apparent + 0.001) - reached_deg(apparent))[0] / 0.001
    lengthening_km = ((air.refractive_index(path.height_km) - 1) * path.length_km).sum()
    return Refracted(float(apparent[0]), float(lengthening_km * 1000), float(10 * np.log10(spread)))


def refractivity(pressure_hpa: float, temperature_k: float, vapour_hpa: float) -> float:
    """In N-units, a million times (n − 1)."""
    return 77.6 / temperature_k * (pressure_hpa + 4810 * vapour_hpa / temperature_k)
