"""A quick lower bound on the separation between a beam and the geostationary arc. Most beams need no more.

The arc lies in the plane of the equator, and a station stands R₁ sin ζ above that plane. So a satellite at a distance d
has the declination D, its angle above the plane as seen from the station, with

    sin D = −R₁ sin ζ / d,    and Rs − R₁ ≤ d ≤ Rs + R₁

The whole arc thus lies in a strip of declination that is under 3° wide. Two directions are at least as far apart as
their declinations, and the air lifts a satellite by no more than it bends a ray along the horizon. So

    separation ≥ the beam's distance in declination from the strip − τmax(εm1)

The symbols are those of separation.py and bending.py.
"""

import numpy as np

from compliance.physics.arrays import DEG, Floats, floats, in_blocks
from compliance.physics.bending import FITTED_UP_TO_M, most_bending
from compliance.physics.separation import EARTH_RADIUS_KM, FLATTENING, ORBIT_RADIUS_KM, Pointing

# This covers taking R₁ as the equatorial radius, which moves the strip by under 0.05°, and all rounding.
_SLACK_DEG = 0.1
_STATIONS_AT_A_TIME = 16000


def _arcsin_deg(sine: Floats) -> Floats:
    return floats(np.arcsin(np.clip(sine, -1, 1)) / DEG)


def _bound_deg(pointing: Pointing) -> Floats:
    tan_latitude = (1 - FLATTENING) ** 2 * np.tan(pointing.latitude_deg * DEG)  # equation 1
    cos_latitude = 1 / np.sqrt(1 + tan_latitude**2)
    sin_latitude = tan_latitude * cos_latitude

    elevation_rad, azimuth_rad = pointing.elevation_deg * DEG, pointing.azimuth_deg * DEG
    northward = np.cos(elevation_rad) * np.cos(azimuth_rad)
    beam_deg = _arcsin_deg(sin_latitude * np.sin(elevation_rad) + cos_latitude * northward)

    above_plane_km = EARTH_RADIUS_KM * sin_latitude
    nearest_deg = _arcsin_deg(-above_plane_km / (ORBIT_RADIUS_KM - EARTH_RADIUS_KM))
    farthest_deg = _arcsin_deg(-above_plane_km / (ORBIT_RADIUS_KM + EARTH_RADIUS_KM))
    north_of_strip_deg = beam_deg - np.maximum(nearest_deg, farthest_deg)
    south_of_strip_deg = np.minimum(nearest_deg, farthest_deg) - beam_deg

    most = most_bending(pointing.altitude_m / 1000, pointing.horizon_m / 1000)
    lift_deg = most.horizon_deg - most.geometric_horizon_deg()

    bound_deg = np.maximum(north_of_strip_deg, south_of_strip_deg) - lift_deg - _SLACK_DEG
    # Higher up the fits of the bending near their poles, and the horizon's need not be the greatest.
    bound_deg[pointing.altitude_m > FITTED_UP_TO_M] = 0
    return np.maximum(bound_deg, 0)


def least_possible_separation_deg(pointing: Pointing) -> Floats:
    """No visible point of the arc is nearer to the beam than this."""
    bound_deg = np.empty(len(pointing))

    def work(rows: slice) -> None:
        bound_deg[rows] = _bound_deg(pointing.take(rows))

    in_blocks(work, len(pointing), _STATIONS_AT_A_TIME)
    return bound_deg
