"""Rays through a layered atmosphere: bending, path lengthening and defocusing.

At the height h the refractive index is n and the distance from the Earth's centre is r. Their product n r is called
the optical radius here. By Snell's law, n r cos(elevation) is the same all along a ray.
"""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.bending import HORIZON_RADIUS_KM, Air

# The exponential reference atmosphere: n = 1 + 289e-6 exp(−0.136 h).
MEAN_AIR = Air(surface=289e-6, decay=float(np.exp(-0.136)))
LOWEST_KM = -0.6
TOP_KM = 80.0

# The table from which a height is read off its optical radius. It is finest near the ground.
_HEIGHTS_KM = LOWEST_KM + (TOP_KM - LOWEST_KM) * np.linspace(0, 1, 2000) ** 2
_POINTS_ON_A_RAY = 96
# Defocusing is measured between two rays that leave this far apart.
_RAY_SPACING_DEG = 0.001


class RayPoints(NamedTuple):
    """Points along rays, one row a ray. An integral along a ray is a sum over its points, weighted by length."""

    height_km: Floats
    length_km: Floats  # of the stretch of ray that the point stands for
    cos_elevation: Floats


def _optical_radius_km(air: Air, height_km: Floats) -> Floats:
    return floats(air.refractive_index(height_km) * (HORIZON_RADIUS_KM + height_km))


def _index_gradient_per_km(air: Air, height_km: Floats) -> Floats:
    """dn/dh."""
    return floats((air.refractive_index(height_km) - 1) * np.log(air.decay))


def trace(air: Air, antenna_km: float, elevation_deg: Floats) -> RayPoints:
    """Rays from an antenna to space. Those that leave downward must clear the horizon.

    The points are those of Gauss-Legendre quadrature over the rise, n r sin(elevation). Unlike the height, that grows
    steadily along the ray even through its lowest point, so nothing is singular there.
    """
    optical_radii_km = _optical_radius_km(air, _HEIGHTS_KM)
    at_antenna_km = _optical_radius_km(air, floats(antenna_km))
    elevation_rad = elevation_deg[:, None] * DEG
    snell_km = at_antenna_km * np.cos(elevation_rad)
    first_rise_km = at_antenna_km * np.sin(elevation_rad)
    last_rise_km = np.sqrt(optical_radii_km[-1] ** 2 - snell_km**2)
    span_km = last_rise_km - first_rise_km

    nodes, weights = np.polynomial.legendre.leggauss(_POINTS_ON_A_RAY)  # on −1 to 1
    rise_km = first_rise_km + span_km * (nodes + 1) / 2
    optical_radius_km = np.hypot(rise_km, snell_km)
    height_km = floats(np.interp(optical_radius_km, optical_radii_km, _HEIGHTS_KM))
    # For each km along the ray, the rise grows by d(n r)/dr = n + r dn/dh.
    radius_km = HORIZON_RADIUS_KM + height_km
    rise_per_km = air.refractive_index(height_km) + radius_km * _index_gradient_per_km(air, height_km)
    return RayPoints(
        height_km=height_km,
        length_km=span_km * weights / 2 / rise_per_km,
        cos_elevation=snell_km / optical_radius_km,
    )


def bending_deg(air: Air, points: RayPoints) -> Floats:
    """The whole bending of each ray, which is the integral of its curvature."""
    gradient_per_km = _index_gradient_per_km(air, points.height_km)
    curvature_per_km = -gradient_per_km / air.refractive_index(points.height_km) * points.cos_elevation
    return floats((curvature_per_km * points.length_km).sum(axis=1) / DEG)


class Refracted(NamedTuple):
    apparent_elevation_deg: float
    path_lengthening_m: float
    defocusing_db: float


def _sea_horizon_deg(air: Air, antenna_km: float) -> float:
    """The elevation of the ray that grazes sea level. From below sea level, it is the level ray."""
    grazing_km = min(antenna_km, 0)
    cos_dip = _optical_radius_km(air, floats(grazing_km)) / _optical_radius_km(air, floats(antenna_km))
    return float(-np.arccos(np.minimum(cos_dip, 1)) / DEG)


def refract(antenna_km: float, geometric_deg: float, air: Air = MEAN_AIR) -> Refracted | None:
    """The ray to a distant satellite, or None when it is below the sea-level horizon."""
    from scipy.optimize import brentq

    def reached_deg(apparent_deg: float) -> float:
        """The geometric elevation at which a ray ends up."""
        return apparent_deg - float(bending_deg(air, trace(air, antenna_km, floats([apparent_deg])))[0])

    horizon_deg = _sea_horizon_deg(air, antenna_km)
    if geometric_deg < reached_deg(horizon_deg):
        return None
    apparent_deg = brentq(lambda trial_deg: reached_deg(trial_deg) - geometric_deg, horizon_deg, 90.0)

    points = trace(air, antenna_km, floats([apparent_deg]))
    lengthening_km = ((air.refractive_index(points.height_km) - 1) * points.length_km).sum()
    # The lower of two rays bends more, so they end up farther apart than they left, and the power is spread thinner.
    spreading = (reached_deg(apparent_deg + _RAY_SPACING_DEG) - reached_deg(apparent_deg)) / _RAY_SPACING_DEG
    return Refracted(
        apparent_elevation_deg=apparent_deg,
        path_lengthening_m=float(lengthening_km * 1000),
        defocusing_db=float(10 * np.log10(spreading)),
    )


def refractivity(pressure_hpa: float, temperature_k: float, vapour_hpa: float) -> float:
    """The refractivity of moist air in N-units, which are a million times (n − 1)."""
    return 77.6 / temperature_k * (pressure_hpa + 4810 * vapour_hpa / temperature_k)
