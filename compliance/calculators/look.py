"""Look angles, and their inverse."""

from typing import NamedTuple

import numpy as np

from compliance.calculators.items import Item
from compliance.physics import look, rays
from compliance.physics.antennas import LIGHT_M_S
from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.earth import Earth
from compliance.physics.look import Site
from compliance.problems import InputError

_DUCTING = 900e-6


class Surroundings(NamedTuple):
    obstacle_deg: float
    weather: tuple[float, float, float] | None = None  # pressure in hPa, temperature in K, vapour in hPa


def obstacle_elevation_deg(height_m: float, distance_m: float) -> float:
    return float(np.arctan2(height_m, distance_m) / DEG)


def _refraction_items(site: Site, elevation_deg: float, weather: tuple[float, float, float] | None) -> list[Item]:
    air = rays.MEAN_AIR
    if weather:
        if not (250 <= weather[0] <= 1100 and 180 <= weather[1] <= 340 and 0 <= weather[2] <= 60):
            raise InputError("--weather takes a pressure of 250 to 1100 hPa, 180 to 340 K, and 0 to 60 hPa of vapour")
        air = air._replace(surface=rays.refractivity(*weather) * 1e-6 / air.decay ** site[2])
        if air.surface > _DUCTING:
            raise InputError("air that dense could trap the ray; is the pressure that of the site's altitude?")
    ray = rays.refract(site[2], elevation_deg, air)
    refractivity = float(air.refractive_index(floats(site[2])) - 1) * 1e6
    note = f"for a refractivity of {refractivity:.0f} N-units at the site" if ray else "no ray clears the horizon"
    values = ray or (None, None, None)
    return [
        Item("apparent_elevation_deg", "Apparent elevation", values[0], "°", 3, note),
        Item("path_lengthening_m", "Tropospheric path lengthening", values[1], "m", 1),
        Item("defocusing_db", "Defocusing loss", values[2], "dB"),
    ]


def _items(earth: Earth, site: Site, satellite: Floats, around: Surroundings) -> list[Item]:
    azimuth, elevation, range_km = map(float, earth.look(*site[:2], satellite, site[2]))
    latitude, longitude, altitude_km = (round(float(value), 9) + 0.0 for value in earth.geodetic(satellite))
    obstacle_deg = around.obstacle_deg
    arc = look.visible_arc_deg(earth, site, altitude_km, obstacle_deg)
    above = f"equatorial orbit above {obstacle_deg:.4g}°" if arc else f"no equatorial orbit clears {obstacle_deg:.4g}°"
    return [
        Item("azimuth_deg", "Azimuth", azimuth, "°", 3, "clockwise from true north"),
        Item("elevation_deg", "Elevation", elevation, "°", 3, "geometric"),
        *_refraction_items(site, elevation, around.weather),
        Item("range_km", "Range", range_km, "km", 1),
        Item("delay_ms", "Delay, one way", range_km / LIGHT_M_S * 1e6, "ms"),
        Item(
            "skew_deg",
            "Polarization skew",
            look.skew_deg(earth, site, satellite),
            "°",
            2,
            "clockwise from behind the dish",
        ),
        Item("visible", "Visible", elevation >= obstacle_deg),
        Item("arc_west_deg", "Visible arc, western end", arc[0] if arc else None, "°E", 2, above),
        Item("arc_east_deg", "Visible arc, eastern end", arc[1] if arc else None, "°E"),
        Item("satellite_latitude", "Sub-satellite latitude", latitude, "°N", 3),
        Item("satellite_longitude", "Sub-satellite longitude", longitude, "°E", 3),
        Item("satellite_altitude_km", "Satellite altitude", altitude_km, "km", 1),
        Item("earth", "Earth model", earth.name),
    ]


def _altitude_km(earth: Earth, site: Site, altitude_km: float | None) -> float:
    if altitude_km is not None and altitude_km <= site[2]:
        raise InputError(f"the satellite, at {altitude_km:g} km, is not above the site")
    return earth.orbit_altitude_km if altitude_km is None else altitude_km


def toward(
    earth: Earth, site: Site, under: tuple[float, float], altitude_km: float | None, around: Surroundings
) -> list[Item]:
    """To a satellite above a latitude and longitude. No altitude is the geostationary one."""
    return _items(earth, site, earth.point(*under, _altitude_km(earth, site, altitude_km)), around)


def along(
    earth: Earth, site: Site, bearing: tuple[float, float], altitude_km: float | None, around: Surroundings
) -> list[Item]:
    """To the satellite that lies at an azimuth and a geometric elevation."""
    satellite = look.satellite_on_bearing(earth, site, *bearing, _altitude_km(earth, site, altitude_km))
    return _items(earth, site, satellite, around)
