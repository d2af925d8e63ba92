"""What a dish sees of a satellite at any altitude."""

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.earth import Earth, dot, local_axes, unit
from compliance.physics.search import bisect

Site = tuple[float, float, float]  # latitude, longitude and height in km


def skew_deg(earth: Earth, site: Site, satellite: Floats) -> float:
    """The turn from the local vertical to the satellite's north, clockwise as seen from behind the dish."""
    sight = unit(satellite - earth.point(*site))
    up, north = local_axes(*site[:2])[2], floats([0, 0, 1])
    cosine = dot(up, north) - dot(up, sight) * dot(north, sight)
    sine = dot(np.cross(up, north), sight)
    # A linear polarization is the same after half a turn. Overhead there is no vertical to turn from.
    return 0.0 if np.hypot(sine, cosine) < 1e-9 else float(wrap_deg(2 * np.arctan2(sine, cosine) / DEG) / 2)


def visible_arc_deg(earth: Earth, site: Site, altitude_km: float, above_deg: float) -> tuple[float, float] | None:
    """The western and eastern longitudes between which an equatorial orbit clears an elevation."""

    def hidden(offset_deg: Floats) -> Bools:
        satellite = earth.point(0.0, site[1] + offset_deg, altitude_km)
        return np.asarray(earth.look(*site[:2], satellite, site[2]).elevation_deg < above_deg)

    if hidden(floats(0.0)):
        return None
    reach_deg = float(bisect(hidden, 0.0, 180.0))
    return float(wrap_deg(site[1] - reach_deg)), float(wrap_deg(site[1] + reach_deg))


def satellite_on_bearing(
    earth: Earth, site: Site, azimuth_deg: float, elevation_deg: float, altitude_km: float
) -> Floats:
    """The point at an altitude that lies in a geometric direction from a site."""
    east, north, up = local_axes(*site[:2])
    level = np.cos(azimuth_deg * DEG) * north + np.sin(azimuth_deg * DEG) * east
    sight, start = np.cos(elevation_deg * DEG) * level + np.sin(elevation_deg * DEG) * up, earth.point(*site)
    farthest_km = altitude_km + 2 * earth.radius_km
    range_km = bisect(lambda km: earth.geodetic(start + km * sight)[2] >= altitude_km, 0.0, farthest_km, 50)
    return floats(start + range_km * sight)
