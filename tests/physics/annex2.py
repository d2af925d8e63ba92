"""Rec. ITU-R F.1249-4, Annex 2, for one station and one satellite, with one step to a line.

This is the plain twin of compliance/physics/separation.py and bending.py, and shares no code with them. It is meant
to be read beside the Recommendation: the numbers in brackets are its equations. Angles are in degrees.
"""

import math
from typing import NamedTuple

EARTH_RADIUS_KM = 6378.14  # R
FLATTENING = 1 / 298.25  # f
ORBIT_RADIUS_KM = 42164.0  # Rs
HORIZON_RADIUS_KM = 6378.0  # R of (10), as the Recommendation's program has it. Its prose has 6370 km.


class Station(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    azimuth_deg: float  # αr
    elevation_deg: float  # εr
    altitude_m: float  # h
    horizon_m: float  # h₁


class Satellite(NamedTuple):
    """A satellite as a station sees it."""

    azimuth_deg: float  # αs
    lowest_deg: float  # εsmin
    highest_deg: float  # εsmax


def sin(angle_deg):
    return math.sin(math.radians(angle_deg))


def cos(angle_deg):
    return math.cos(math.radians(angle_deg))


def tan(angle_deg):
    return math.tan(math.radians(angle_deg))


def arccos(cosine):
    return math.degrees(math.acos(max(-1.0, min(cosine, 1.0))))


def arctan(numerator, denominator=1.0):
    return math.degrees(math.atan2(numerator, denominator))


def tau_max(epsilon, h):
    """(11a): the most bending of a ray that leaves at the elevation ε from the altitude h, in km."""
    constant = 0.7885809 + 0.175963 * h + 0.0251620 * h**2
    linear = 0.549056 + 0.0744484 * h + 0.0101650 * h**2
    square = 0.0187029 + 0.0143814 * h
    return 1 / (constant + linear * epsilon + square * epsilon**2)


def tau_min(epsilon, h):
    """(11b): the least bending."""
    constant = 1.755698 + 0.313461 * h
    linear = 0.815022 + 0.109154 * h
    square = 0.0295668 + 0.0185682 * h
    return 1 / (constant + linear * epsilon + square * epsilon**2)


def horizon_elevation(h, h1, n0, delta_n):
    """(10): εm, from the altitude h to a horizon at the altitude h₁, both in km."""
    index_at_horizon = 1 + n0 * 1e-6 * (1 + delta_n / n0) ** h1
    index_at_antenna = 1 + n0 * 1e-6 * (1 + delta_n / n0) ** h
    return -arccos((HORIZON_RADIUS_KM + h1) / (HORIZON_RADIUS_KM + h) * index_at_horizon / index_at_antenna)


def apparent_elevation(tau, h, geometric, horizon):
    """(7): the ε for which ε − τ(ε, h) = ε′, by Newton's method from max(ε′, εm), as Note 3 asks."""
    epsilon = max(geometric, horizon)
    for _ in range(100):
        tau_slope = (tau(epsilon + 1e-6, h) - tau(epsilon, h)) / 1e-6
        step = (epsilon - tau(epsilon, h) - geometric) / (1 - tau_slope)
        epsilon -= step
        if abs(step) < 1e-10:
            return epsilon
    raise ArithmeticError("equation 7 did not converge")


def satellite_azimuth(zeta, psi, delta):
    """(4) and (5): αs. The Annex works with the size of the latitude, and puts the hemisphere back in (5)."""
    from_meridian = arccos(tan(abs(zeta)) / tan(psi)) if psi > 0 else 0.0  # (4)
    northern = zeta >= 0
    satellite_is_west = sin(delta) >= 0
    if northern and satellite_is_west:
        return 180 + from_meridian  # (5a)
    if northern:
        return 180 - from_meridian  # (5b)
    if satellite_is_west:
        return 360 - from_meridian  # (5c)
    return from_meridian  # (5d)


def satellite_seen(station, satellite_longitude_deg):
    """(1) to (7): where the satellite appears, or None if it is hidden in any weather."""
    h = station.altitude_m / 1000
    h1 = station.horizon_m / 1000
    delta = station.longitude_deg - satellite_longitude_deg

    zeta = arctan((1 - FLATTENING) ** 2 * tan(station.latitude_deg))  # (1)
    r1 = EARTH_RADIUS_KM * (1 - FLATTENING * sin(zeta) ** 2) + h  # (2)
    psi = arccos(cos(zeta) * cos(delta))  # (3)
    k = ORBIT_RADIUS_KM / r1
    geometric = arctan(k * cos(psi) - 1, k * sin(psi))  # (6)

    epsilon_m1 = horizon_elevation(h, h1, n0=400, delta_n=-68)  # (10), with the most bending
    epsilon_m2 = horizon_elevation(h, h1, n0=250, delta_n=-30)  # (10), with the least
    epsilon_1 = epsilon_m1 - tau_max(epsilon_m1, h)
    epsilon_2 = epsilon_m2 - tau_min(epsilon_m2, h)
    if geometric < epsilon_1:
        return None

    highest = apparent_elevation(tau_max, h, geometric, epsilon_m1)  # (7a)
    seen_only_at_times = geometric < epsilon_2
    lowest = epsilon_m2 if seen_only_at_times else apparent_elevation(tau_min, h, geometric, epsilon_m2)  # (7b)
    return Satellite(azimuth_deg=satellite_azimuth(zeta, psi, delta), lowest_deg=lowest, highest_deg=highest)


def separation_deg(station, satellite_longitude_deg):
    """(8) and (9): the separation angle SA, or None if the satellite is hidden."""
    satellite = satellite_seen(station, satellite_longitude_deg)
    if satellite is None:
        return None

    epsilon_r = station.elevation_deg
    if satellite.highest_deg <= epsilon_r:
        epsilon_s = satellite.highest_deg  # (8a)
    elif satellite.lowest_deg <= epsilon_r:
        epsilon_s = epsilon_r  # (8b)
    else:
        epsilon_s = satellite.lowest_deg  # (8c)

    azimuth_gap = station.azimuth_deg - satellite.azimuth_deg
    return arccos(cos(epsilon_r) * cos(epsilon_s) * cos(azimuth_gap) + sin(epsilon_r) * sin(epsilon_s))  # (9)
