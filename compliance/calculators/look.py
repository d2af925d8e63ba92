"""The look angles from a dish to a satellite, and the satellite that lies on a given bearing."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.calculators.items import Item
from compliance.models.findings import EQUAL
from compliance.physics import look, rays
from compliance.physics.antennas import LIGHT_M_S
from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.bending import Air
from compliance.physics.earth import Earth
from compliance.physics.look import Site
from compliance.problems import InputError

# With more than this n − 1 at sea level, a low ray may bend as fast as the Earth curves and never leave.
_DUCTING_REFRACTIVITY = 900e-6


class Weather(NamedTuple):
    """The air at the site."""

    pressure_hpa: float
    temperature_k: float
    vapour_hpa: float

    @property
    def plausible(self) -> bool:
        return 250 <= self.pressure_hpa <= 1100 and 180 <= self.temperature_k <= 340 and 0 <= self.vapour_hpa <= 60


@dataclass(frozen=True, kw_only=True)
class Dish:
    """Where a dish stands, and what is around it."""

    earth: Earth
    site: Site
    obstacle_deg: float  # the elevation that the line of sight has to clear
    weather: Weather | None  # None for the reference atmosphere


def obstacle_elevation_deg(*, height_m: float, distance_m: float) -> float:
    """The elevation of the top of an obstacle, from its height above the dish."""
    return float(np.arctan2(height_m, distance_m) / DEG)


def toward_satellite(dish: Dish, *, latitude_deg: float, longitude_deg: float, altitude_km: float | None) -> list[Item]:
    """The look at a satellite above a point on the ground. With no altitude, it is at the geostationary one."""
    satellite = dish.earth.point(latitude_deg, longitude_deg, _satellite_altitude_km(dish, altitude_km))
    return _look_items(dish, satellite)


def along_bearing(dish: Dish, *, azimuth_deg: float, elevation_deg: float, altitude_km: float | None) -> list[Item]:
    """The look at the satellite that lies at an azimuth and a geometric elevation."""
    altitude_km = _satellite_altitude_km(dish, altitude_km)
    satellite = look.satellite_on_bearing(dish.earth, dish.site, azimuth_deg, elevation_deg, altitude_km)
    return _look_items(dish, satellite)


def _satellite_altitude_km(dish: Dish, given_km: float | None) -> float:
    if given_km is None:
        return dish.earth.orbit_altitude_km
    if given_km <= dish.site.altitude_km:
        raise InputError(f"the satellite, at {given_km:g} km, is not above the site")
    return given_km


def _look_items(dish: Dish, satellite: Floats) -> list[Item]:
    earth, site = dish.earth, dish.site
    sight = earth.look(site.latitude_deg, site.longitude_deg, satellite, site.altitude_km)
    azimuth_deg = float(sight.azimuth_deg)
    elevation_deg = float(sight.elevation_deg)
    range_km = float(sight.range_km)
    delay_ms = range_km / LIGHT_M_S * 1e6
    skew_deg = float(look.skew_deg(earth, site.latitude_deg, site.longitude_deg, satellite, site.altitude_km))
    latitude_deg, longitude_deg, altitude_km = (_without_rounding_noise(value) for value in earth.geodetic(satellite))
    return [
        Item("azimuth_deg", "Azimuth", azimuth_deg, unit="°", digits=3, note="clockwise from true north"),
        Item("elevation_deg", "Elevation", elevation_deg, unit="°", digits=3, note="geometric"),
        *_refraction_items(dish, elevation_deg),
        Item("range_km", "Range", range_km, unit="km", digits=1),
        Item("delay_ms", "Delay, one way", delay_ms, unit="ms"),
        Item("skew_deg", "Polarization skew", skew_deg, unit="°", note="clockwise from behind the dish"),
        Item("visible", "Visible", elevation_deg >= dish.obstacle_deg - EQUAL),
        *_visible_arc_items(dish, altitude_km),
        Item("satellite_latitude", "Sub-satellite latitude", latitude_deg, unit="°N", digits=3),
        Item("satellite_longitude", "Sub-satellite longitude", longitude_deg, unit="°E", digits=3),
        Item("satellite_altitude_km", "Satellite altitude", altitude_km, unit="km", digits=1),
        Item("earth", "Earth model", earth.name),
    ]


def _without_rounding_noise(value: Floats) -> float:
    # Adding zero turns −0.0 into 0.0.
    return round(float(value), 9) + 0.0


def _air_above(dish: Dish) -> Air:
    """The reference atmosphere, scaled to the refractivity at the site if its weather is given."""
    weather = dish.weather
    if weather is None:
        return rays.MEAN_AIR
    if not weather.plausible:
        raise InputError("--weather takes a pressure of 250 to 1100 hPa, 180 to 340 K, and 0 to 60 hPa of vapour")
    at_site = rays.refractivity(weather.pressure_hpa, weather.temperature_k, weather.vapour_hpa) * 1e-6
    at_sea_level = at_site / rays.MEAN_AIR.decay**dish.site.altitude_km
    if at_sea_level > _DUCTING_REFRACTIVITY:
        raise InputError("air that dense could trap the ray; is the pressure that of the site's altitude?")
    return rays.MEAN_AIR._replace(surface=at_sea_level)


def _refraction_items(dish: Dish, geometric_elevation_deg: float) -> list[Item]:
    air = _air_above(dish)
    ray = rays.refract(dish.site.altitude_km, geometric_elevation_deg, air)
    if ray is None:
        apparent_deg = lengthening_m = defocusing_db = None
        note = "no ray clears the horizon"
    else:
        apparent_deg = ray.apparent_elevation_deg
        lengthening_m = ray.path_lengthening_m
        defocusing_db = ray.defocusing_db
        n_units = float(air.refractive_index(floats(dish.site.altitude_km)) - 1) * 1e6
        note = f"for a refractivity of {n_units:.0f} N-units at the site"
    return [
        Item("apparent_elevation_deg", "Apparent elevation", apparent_deg, unit="°", digits=3, note=note),
        Item("path_lengthening_m", "Tropospheric path lengthening", lengthening_m, unit="m", digits=1),
        Item("defocusing_db", "Defocusing loss", defocusing_db, unit="dB"),
    ]


def _visible_arc_items(dish: Dish, satellite_altitude_km: float) -> list[Item]:
    """The ends of the part of an equatorial orbit, at the satellite's altitude, that clears the obstacle."""
    arc = look.visible_arc_deg(dish.earth, dish.site, satellite_altitude_km, dish.obstacle_deg)
    if arc is None:
        west_deg = east_deg = None
        note = f"no equatorial orbit clears {dish.obstacle_deg:.4g}°"
    else:
        west_deg, east_deg = arc
        note = f"equatorial orbit above {dish.obstacle_deg:.4g}°"
    return [
        Item("arc_west_deg", "Visible arc, western end", west_deg, unit="°E", note=note),
        Item("arc_east_deg", "Visible arc, eastern end", east_deg, unit="°E"),
    ]
