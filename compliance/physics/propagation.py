"""The one door to the ITU-R propagation models of the itur package.

That package gives believable numbers for wrong units, NaN for some valid sites and a matrix for two
arrays, and its import changes NumPy's settings. Nothing of that gets past this module. Its elevation
helper, which loses the sign, and its low-angle gas modes are not used.
"""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from compliance.physics import rays
from compliance.physics.arrays import Bools, Floats, Values, floats, wrap_deg
from compliance.physics.bending import Air
from compliance.problems import InputError

LOWEST_ELEVATION_DEG = 5.0
TILTS_DEG = {"horizontal": 0.0, "vertical": 90.0, "circular": 45.0, "left": 45.0, "right": 45.0}
_RECOMMENDATIONS = (618, 676, 835, 836, 837, 838, 839, 840, 453, 1510, 1511)
_PROFILE_KM = np.concatenate([[rays.LOWEST_KM], np.arange(0, 12, 0.5), np.arange(12, 30, 2), [30, 45, 60, 80]])


class OutOfRangeError(InputError):
    """A model was asked for something outside its range of validity."""


def require(name: str, values: Values, low: float, high: float, unit: str, model: str) -> None:
    bad = floats(values)[~((floats(values) >= low) & (floats(values) <= high))]
    if bad.size:
        raise OutOfRangeError(f"{name} is {bad.flat[0]:g}{unit}, but {model} holds from {low:g} to {high:g}{unit}")


@contextmanager
def _itur() -> Iterator[Any]:
    # Leaving errstate also undoes the seterr call that the first import makes.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import itur

        yield itur.models


def editions(*numbers: int) -> list[str]:
    """The Recommendations in use, such as P.618-13."""
    with _itur() as models:
        return [f"P.{n}-{getattr(models, f'itu{n}').get_version()}" for n in numbers or _RECOMMENDATIONS]


def annual_percent(worst_month_percent: float) -> float:
    """The share of the year in which a level is exceeded, from its share of the worst month (P.841)."""
    return float(0.30 * worst_month_percent**1.15)


@dataclass(frozen=True)
class Attenuation:
    """Losses exceeded for a share of the year. Where ``known`` is false the models have no answer."""

    known: Bools
    gas_db: Floats
    cloud_db: Floats
    rain_db: Floats
    scintillation_db: Floats | None  # None below 4 GHz, where its model does not hold

    @property
    def absorbed_db(self) -> Floats:
        """The part that radiates noise."""
        return self.gas_db + self.cloud_db + self.rain_db

    @property
    def total_db(self) -> Floats:
        scintillation_db = 0.0 if self.scintillation_db is None else self.scintillation_db
        return floats(self.gas_db + np.hypot(self.rain_db + self.cloud_db, scintillation_db))


def _value(quantity: Any, count: int) -> Floats:
    return floats(getattr(quantity, "value", quantity)).reshape(count)


def ground_height_km(latitude_deg: Values, longitude_deg: Values) -> Floats:
    latitude, longitude = np.broadcast_arrays(np.atleast_1d(floats(latitude_deg)), wrap_deg(longitude_deg))
    with _itur() as models:
        return np.nan_to_num(_value(models.itu1511.topographic_altitude(latitude, longitude), latitude.size))


def slant_path(
    latitude_deg: Values,
    longitude_deg: Values,
    elevation_deg: Values,
    *,
    frequency_ghz: float,
    percent: float,
    diameter_m: float,
    efficiency: float = 0.65,
    tilt_deg: float = 45.0,
    height_km: Values = np.nan,
) -> Attenuation:
    """P.618's total attenuation at one frequency, for each site. A NaN height is taken from the map."""
    if np.ndim(frequency_ghz) or np.ndim(percent):
        raise OutOfRangeError("give one frequency and one percentage at a time")
    arrays = (np.atleast_1d(floats(value)) for value in (latitude_deg, longitude_deg, elevation_deg, height_km))
    latitude, longitude, elevation, height = (np.array(array) for array in np.broadcast_arrays(*arrays))
    require("the frequency", frequency_ghz, 1, 55, " GHz", "P.618")
    require("the share of the year", percent, 0.001, 5, " %", "P.618")
    require("the elevation", elevation, LOWEST_ELEVATION_DEG, 90, "°", "P.618")
    require("the latitude", latitude, -90, 90, "°", "P.618")
    require("the longitude", longitude, -360, 360, "°", "P.618")
    require("the height", height[~np.isnan(height)], -0.5, 9, " km", "P.618")
    require("the dish diameter", diameter_m, 0.01, 100, " m", "P.618")
    longitude, count = wrap_deg(longitude), latitude.size
    if not count:
        return Attenuation(np.empty(0, bool), height, height, height, height)
    if np.isnan(height).any():
        height = np.where(np.isnan(height), ground_height_km(latitude, longitude), height)

    with _itur() as models:
        site = (latitude, longitude)
        # Below 1 %, gas and cloud are already part of the rain statistics.
        steady = max(percent, 1.0)
        vapour = models.itu836.surface_water_vapour_density(*site, steady, height)
        column = models.itu836.total_water_vapour_content(*site, steady, height)
        pressure, temperature = (
            models.itu835.standard_pressure(height),
            models.itu1510.surface_mean_temperature(*site),
        )
        gas = models.itu676.gaseous_attenuation_slant_path(
            frequency_ghz, elevation, vapour, pressure, temperature, column, height
        )
        cloud = models.itu840.cloud_attenuation(*site, elevation, frequency_ghz, steady)
        rate = _value(models.itu837.rainfall_rate(*site, 0.01), count)
        dry = (rate <= 0) | (height >= _value(models.itu839.rain_height(*site), count))
        rain = models.itu618.rain_attenuation(
            *site, frequency_ghz, elevation, height, percent, np.maximum(rate, 1e-9), tilt_deg
        )
        scintillation = models.itu618.scintillation_attenuation(
            *site, frequency_ghz, elevation, percent, diameter_m, efficiency
        )
    terms = np.stack(
        [_value(gas, count), _value(cloud, count), np.where(dry, 0, _value(rain, count)), _value(scintillation, count)]
    )
    known = np.isfinite(terms).all(axis=0)
    gas_db, cloud_db, rain_db, scintillation_db = np.where(known, terms, 0)
    return Attenuation(known, gas_db, cloud_db, rain_db, scintillation_db if frequency_ghz >= 4 else None)


def cross_polarization_db(
    rain_db: float, frequency_ghz: float, elevation_deg: float, percent: float, tilt_deg: float
) -> float:
    """The discrimination that rain and ice leave (P.618, section 4.1)."""
    model = "P.618's cross-polarization method"
    require("the frequency", frequency_ghz, 4, 55, " GHz", model)
    require("the elevation", elevation_deg, 0, 60, "°", model)
    require("the share of the year", percent, 0.001, 1, " %", model)
    require("the rain loss", rain_db, 0.01, 1000, " dB", model)
    with _itur() as models:
        found = models.itu618.rain_cross_polarization_discrimination(
            rain_db, frequency_ghz, elevation_deg, percent, tilt_deg
        )
    return float(_value(found, 1)[0])


def hop_rain_db(
    latitude_deg: float, longitude_deg: float, distance_km: float, frequency_ghz: float, percent: float, tilt_deg: float
) -> float:
    """Rain loss on a level terrestrial hop (P.530)."""
    require("the frequency", frequency_ghz, 1, 100, " GHz", "P.530")
    require("the hop", distance_km, 0.01, 60, " km", "P.530")
    require("the share of the year", percent, 0.001, 1, " %", "P.530")
    with _itur() as models:
        from itur.models import itu530

        rate = float(_value(models.itu837.rainfall_rate(latitude_deg, longitude_deg, 0.01), 1)[0])
        if rate <= 0:
            return 0.0
        found = itu530.rain_attenuation(
            latitude_deg, longitude_deg, distance_km, frequency_ghz, 0, percent, tilt_deg, rate
        )
    loss_db = float(_value(found, 1)[0])
    if not 0 <= loss_db < np.inf:
        raise OutOfRangeError(f"P.530 has no rain loss for a rate of {rate:.2g} mm/h on a hop of {distance_km:g} km")
    return loss_db


@lru_cache(maxsize=4096)
def _gas_profile_db_km(frequency_ghz: float, vapour_g_m3: float) -> Floats:
    """P.676 Annex 1 through the P.835 standard atmosphere, with this water vapour at sea level."""
    require("the frequency", frequency_ghz, 1, 1000, " GHz", "P.676")
    require("the water vapour", vapour_g_m3, 0, 35, " g/m³", "the standard atmosphere")
    heights, count = np.maximum(_PROFILE_KM, 0), len(_PROFILE_KM)
    with _itur() as models:
        kelvin = _value(models.itu835.standard_temperature(heights), count)
        vapour = vapour_g_m3 * np.exp(-heights / 2)
        # P.676 takes the pressure of the dry air alone.
        dry_hpa = _value(models.itu835.standard_pressure(heights), count) - vapour * kelvin / 216.7
        return _value(models.itu676.gamma_exact(frequency_ghz, dry_hpa, vapour, kelvin), count)


def gas_db_km(frequency_ghz: float, vapour_g_m3: float, height_km: Floats) -> Floats:
    profile = np.log(_gas_profile_db_km(frequency_ghz, vapour_g_m3))
    return floats(np.exp(np.interp(height_km, _PROFILE_KM, profile)))


def gas_along_ray_db(
    air: Air, antenna_km: float, elevation_deg: Floats, frequency_ghz: float, vapour_g_m3: float
) -> Floats:
    """Gas loss from an antenna to space, at any apparent elevation down to its horizon."""
    require("the height", antenna_km, -0.5, 9, " km", "the ray tracer")
    path = rays.trace(air, antenna_km, elevation_deg)
    return floats((gas_db_km(frequency_ghz, vapour_g_m3, path.height_km) * path.length_km).sum(axis=1))
