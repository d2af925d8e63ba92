"""What a dish sees of a satellite at any altitude."""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Floats, Values, floats, wrap_deg
from compliance.physics.earth import Earth, cross, dot, local_axes, unit

_POLAR_AXIS = floats([0, 0, 1])


class Site(NamedTuple):
    latitude_deg: float
    longitude_deg: float
    altitude_km: float


def skew_deg(
    earth: Earth, latitude_deg: Values, longitude_deg: Values, satellite: Floats, height_km: Values = 0.0
) -> Floats:
    """At each site, the turn from the local vertical to the satellite's north, clockwise from behind the dish."""
    sight = unit(satellite - earth.point(latitude_deg, longitude_deg, height_km))
    vertical = local_axes(latitude_deg, longitude_deg).up
    # These are in proportion to the cosine and the sine of the turn, in the plane normal to the line of sight.
    cosine = dot(vertical, _POLAR_AXIS) - dot(vertical, sight) * dot(_POLAR_AXIS, sight)
    sine = dot(cross(vertical, _POLAR_AXIS), sight)
    # A linear polarization is the same after half a turn, so the skew is given within ±90°.
    turn_deg = wrap_deg(2 * np.arctan2(sine, cosine) / DEG) / 2
    overhead = np.hypot(sine, cosine) < 1e-9  # where there is no vertical to turn from
    return np.where(overhead, 0.0, turn_deg)


def visible_arc_deg(earth: Earth, site: Site, altitude_km: float, above_deg: float) -> tuple[float, float] | None:
    """The western and eastern longitudes between which an equatorial orbit clears an elevation, if it ever does."""
    from scipy.optimize import brentq

    latitude_deg, longitude_deg, height_km = site

    def clearance_deg(offset_deg: float) -> float:
        satellite = earth.point(0.0, longitude_deg + offset_deg, altitude_km)
        return float(earth.look(latitude_deg, longitude_deg, satellite, height_km).elevation_deg) - above_deg

    if clearance_deg(0.0) < 0:
        return None
    clears_all_round = clearance_deg(180.0) >= 0
    reach_deg = 180.0 if clears_all_round else brentq(clearance_deg, 0.0, 180.0)
    return float(wrap_deg(longitude_deg - reach_deg)), float(wrap_deg(longitude_deg + reach_deg))


def satellite_on_bearing(
    earth: Earth, site: Site, azimuth_deg: float, elevation_deg: float, altitude_km: float
) -> Floats:
    """The point at an altitude above the site's that lies in a geometric direction from the site."""
    from scipy.optimize import brentq

    latitude_deg, longitude_deg, height_km = site
    dish = earth.point(latitude_deg, longitude_deg, height_km)
    axes = local_axes(latitude_deg, longitude_deg)
    level = np.cos(azimuth_deg * DEG) * axes.north + np.sin(azimuth_deg * DEG) * axes.east
    sight = np.cos(elevation_deg * DEG) * level + np.sin(elevation_deg * DEG) * axes.up

    def overshoot_km(range_km: float) -> float:
        return float(earth.geodetic(dish + range_km * sight).height_km) - altitude_km

    farthest_km = altitude_km + 2 * earth.radius_km  # straight down through the Earth
    return floats(dish + brentq(overshoot_km, 0.0, farthest_km) * sight)
