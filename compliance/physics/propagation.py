"""The one door to the ITU-R propagation models of the itur package.

That package gives believable numbers for wrong units, NaN for some valid sites and a matrix for two
arrays, and its import changes NumPy's settings. Nothing of that gets past this module. Its elevation
helper, which loses the sign, its low-angle gas modes, and its rain on a hop, which can be negative, are not used.
"""

import warnings
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from compliance.physics import hop_rain, rays, water
from compliance.physics.arrays import DEG, Bools, Floats, Values, floats, wrap_deg
from compliance.physics.bending import Air
from compliance.physics.polarization import CIRCULAR_TILT_DEG
from compliance.physics.world_maps import GROUND_HEIGHT_M, RAIN_RATE_MM_H
from compliance.problems import InputError

LOWEST_ELEVATION_DEG = 5.0

_SLANT_PATH_RECOMMENDATIONS = (618, 676, 835, 836, 837, 838, 839, 840, 453, 1510, 1511)
_SCINTILLATION_FROM_GHZ = 4.0
_JUST_ABOVE_SEA_KM = 1e-9
_VAPOUR_SCALE_HEIGHT_KM = 2.0
# The heights at which the gases' attenuation is worked out, and between which it is interpolated.
_PROFILE_KM = np.concatenate([[rays.LOWEST_KM], np.arange(0, 12, 0.5), np.arange(12, 30, 2), [30, 45, 60, 80]])


class OutOfRangeError(InputError):
    """A model was asked for something outside its range of validity."""


def _require(name: str, values: Values, low: float, high: float, *, unit: str, model: str) -> None:
    values = floats(values)
    refused = values[np.isnan(values) | (values < low) | (values > high)]
    if refused.size:
        raise OutOfRangeError(f"{name} is {refused.flat[0]:g}{unit}, but {model} holds from {low:g} to {high:g}{unit}")


@contextmanager
def _itur() -> Iterator[Any]:
    """The package's models, with its warnings silenced."""
    # Leaving errstate also undoes the seterr call that the first import makes.
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        import itur

        yield itur.models


def _plain(quantity: Any) -> Floats:
    """A result of itur as a flat array. Most come as astropy quantities, and some as bare numbers."""
    return floats(getattr(quantity, "value", quantity)).reshape(-1)


def editions(*numbers: int) -> list[str]:
    """The editions in use of some Recommendations, such as P.618-13. With no numbers, those of a slant path."""
    with _itur() as models:
        by_number = {
            453: models.itu453,
            618: models.itu618,
            676: models.itu676,
            835: models.itu835,
            836: models.itu836,
            837: models.itu837,
            838: models.itu838,
            839: models.itu839,
            840: models.itu840,
            1510: models.itu1510,
            1511: models.itu1511,
        }
        if not numbers:
            numbers = _SLANT_PATH_RECOMMENDATIONS
        return [f"P.{number}-{by_number[number].get_version()}" for number in numbers]


def annual_percent(worst_month_percent: float) -> float:
    """The share of the year in which a level is exceeded, from its share of the worst month (P.841)."""
    return float(0.30 * worst_month_percent**1.15)


@dataclass(frozen=True, eq=False)
class Attenuation:
    """Losses exceeded for a share of the year. Where ``known`` is false the models have no answer, and they are 0."""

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
        """P.618's total, in which scintillation adds to rain and cloud as a root sum of squares."""
        scintillation_db = 0.0 if self.scintillation_db is None else self.scintillation_db
        return floats(self.gas_db + np.hypot(self.rain_db + self.cloud_db, scintillation_db))


def ground_height_km(latitude_deg: Values, longitude_deg: Values) -> Floats:
    """The ground's height by the map of P.1511. The models take nothing at or below sea level."""
    latitude, longitude = np.broadcast_arrays(np.atleast_1d(floats(latitude_deg)), wrap_deg(longitude_deg))
    return np.maximum(GROUND_HEIGHT_M.at(latitude.ravel(), longitude.ravel()) / 1000, _JUST_ABOVE_SEA_KM)


class _Sites(NamedTuple):
    """Earth stations, as arrays of one length."""

    latitude_deg: Floats
    longitude_deg: Floats
    elevation_deg: Floats
    height_km: Floats


def checked_sites(latitude_deg: Values, longitude_deg: Values, elevation_deg: Values, height_km: Values) -> _Sites:
    columns = [np.atleast_1d(floats(given)) for given in (latitude_deg, longitude_deg, elevation_deg, height_km)]
    sites = _Sites(*(column.copy() for column in np.broadcast_arrays(*columns)))
    given_heights_km = sites.height_km[~np.isnan(sites.height_km)]
    _require("the elevation", sites.elevation_deg, LOWEST_ELEVATION_DEG, 90, unit="°", model="P.618")
    _require("the latitude", sites.latitude_deg, -90, 90, unit="°", model="P.618")
    _require("the longitude", sites.longitude_deg, -360, 360, unit="°", model="P.618")
    _require("the height", given_heights_km, -0.5, 9, unit=" km", model="P.618")
    return sites._replace(longitude_deg=wrap_deg(sites.longitude_deg))


@cache
def load_the_models_and_maps() -> None:
    """Another core unpacks the large maps while itur is imported."""
    with ThreadPoolExecutor(max_workers=1) as other_core:
        # If that fails, the map is read again where it is needed, and the error is raised there.
        other_core.submit(lambda: (GROUND_HEIGHT_M.cells, RAIN_RATE_MM_H.cells))
        with _itur():
            pass


def with_map_heights(sites: _Sites) -> _Sites:
    no_height = np.isnan(sites.height_km)
    if not no_height.any():
        return sites
    load_the_models_and_maps()
    ground_km = ground_height_km(sites.latitude_deg, sites.longitude_deg)
    return sites._replace(height_km=np.where(no_height, ground_km, sites.height_km))


def _gas_db(sites: _Sites, frequency_ghz: float, percent: float) -> Floats:
    """P.676 Annex 2, with the water vapour of P.836, the pressure of P.835 and the temperature of P.1510:

        A = (γo ho + Aw) / sin(elevation)

    itur has a function for the whole of it, which takes over twice as long as those for its three terms.
    """
    place = {"lat": sites.latitude_deg, "lon": sites.longitude_deg}
    vapour_g_m3 = water.surface_vapour_g_m3(sites.latitude_deg, sites.longitude_deg, sites.height_km, percent)
    vapour_kg_m2 = water.total_vapour_kg_m2(sites.latitude_deg, sites.longitude_deg, sites.height_km, percent)
    with _itur() as models:
        pressure_hpa = _plain(models.itu835.standard_pressure(sites.height_km))
        temperature_k = _plain(models.itu1510.surface_mean_temperature(**place))
        air = (pressure_hpa, vapour_g_m3, temperature_k)
        oxygen_db_km = _plain(models.itu676.gamma0_exact(frequency_ghz, *air))
        heights_km = _plain(models.itu676.slant_inclined_path_equivalent_height(frequency_ghz, *air))
        oxygen_height_km, _vapour_height_km = heights_km.reshape(-1, 2).T
        zenith_vapour_db = _plain(
            models.itu676.zenit_water_vapour_attenuation(
                **place, p=percent, f=frequency_ghz, V_t=vapour_kg_m2, h=sites.height_km
            )
        )
    zenith_db = oxygen_db_km * oxygen_height_km + zenith_vapour_db
    return floats(np.maximum(zenith_db, 0) / np.sin(sites.elevation_deg * DEG))


def cloud_loss_db(sites: _Sites, frequency_ghz: float, percent: float) -> Floats:
    """P.840."""
    water_kg_m2 = water.cloud_water_kg_m2(sites.latitude_deg, sites.longitude_deg, percent)
    with _itur() as models:
        cloud = models.itu840.cloud_attenuation(
            lat=sites.latitude_deg,
            lon=sites.longitude_deg,
            el=sites.elevation_deg,
            f=frequency_ghz,
            p=percent,
            Lred=water_kg_m2,
        )
    return _plain(cloud)


class _RainLaw(NamedTuple):
    """Rain at R mm/h takes k R^α dB/km."""

    k: Floats
    alpha: Floats


def _rain_law(frequency_ghz: float, elevation_deg: Values, tilt_deg: Values) -> _RainLaw:
    """Equations 4 and 5 of P.838-3, for each site."""
    with _itur() as models:
        k_h, alpha_h = _plain(models.itu838.rain_specific_attenuation_coefficients(f=frequency_ghz, el=0, tau=0))
        k_v, alpha_v = _plain(models.itu838.rain_specific_attenuation_coefficients(f=frequency_ghz, el=0, tau=90))
    toward_horizontal = np.cos(floats(elevation_deg) * DEG) ** 2 * np.cos(2 * floats(tilt_deg) * DEG)
    k = (k_h + k_v + (k_h - k_v) * toward_horizontal) / 2
    alpha = (k_h * alpha_h + k_v * alpha_v + (k_h * alpha_h - k_v * alpha_v) * toward_horizontal) / (2 * k)
    return _RainLaw(k=k, alpha=alpha)


def _rate_if_circular_mm_h(rate_mm_h: Floats, frequency_ghz: float, elevation_deg: Floats, tilt_deg: Values) -> Floats:
    """The rate that takes as many dB/km from a circular polarization as the true rate does from a tilted one.

    itur takes one tilt for all sites. P.618 uses the rate and the tilt only through the dB/km, so this is exact.
    """
    tilted = _rain_law(frequency_ghz, elevation_deg, tilt_deg)
    circular = _rain_law(frequency_ghz, elevation_deg, CIRCULAR_TILT_DEG)
    loss_db_km = tilted.k * rate_mm_h**tilted.alpha
    return floats((loss_db_km / circular.k) ** (1 / circular.alpha))


def rain_loss_db(sites: _Sites, frequency_ghz: float, percent: float, tilt_deg: Values) -> Floats:
    """P.618, with the rain rate of P.837 and the rain height of P.839. Each site may have its own tilt."""
    place = {"lat": sites.latitude_deg, "lon": sites.longitude_deg}
    rate_mm_h = RAIN_RATE_MM_H.at(sites.latitude_deg, sites.longitude_deg)
    with _itur() as models:
        rain_height_km = _plain(models.itu839.rain_height(**place))
        rain = models.itu618.rain_attenuation(
            **place,
            f=frequency_ghz,
            el=sites.elevation_deg,
            hs=sites.height_km,
            p=percent,
            R001=_rate_if_circular_mm_h(np.maximum(rate_mm_h, 1e-9), frequency_ghz, sites.elevation_deg, tilt_deg),
            tau=CIRCULAR_TILT_DEG,
        )
    # These sites have no rain loss, whatever itur makes of them.
    never_rains = rate_mm_h <= 0
    above_the_rain = sites.height_km >= rain_height_km
    return np.where(never_rains | above_the_rain, 0, _plain(rain))


def scintillation_loss_db(
    sites: _Sites, frequency_ghz: float, percent: float, diameter_m: float, efficiency: float
) -> Floats:
    """P.618."""
    with _itur() as models:
        scintillation = models.itu618.scintillation_attenuation(
            lat=sites.latitude_deg,
            lon=sites.longitude_deg,
            f=frequency_ghz,
            el=sites.elevation_deg,
            p=percent,
            D=diameter_m,
            eta=efficiency,
        )
    return _plain(scintillation)


def slant_path(
    latitude_deg: Values,
    longitude_deg: Values,
    elevation_deg: Values,
    *,
    frequency_ghz: float,
    percent: float,
    diameter_m: float,
    efficiency: float = 0.65,
    tilt_deg: Values = CIRCULAR_TILT_DEG,
    height_km: Values = np.nan,
) -> Attenuation:
    """P.618's total attenuation at one frequency, for each site. A NaN height is taken from the map."""
    if np.ndim(frequency_ghz) > 0 or np.ndim(percent) > 0:
        raise OutOfRangeError("give one frequency and one percentage at a time")
    _require("the frequency", frequency_ghz, 1, 55, unit=" GHz", model="P.618")
    _require("the share of the year", percent, 0.001, 5, unit=" %", model="P.618")
    sites = checked_sites(latitude_deg, longitude_deg, elevation_deg, height_km)
    _require("the dish diameter", diameter_m, 0.01, 100, unit=" m", model="P.618")
    if sites.latitude_deg.size == 0:
        empty = np.empty(0)
        return Attenuation(np.empty(0, bool), gas_db=empty, cloud_db=empty, rain_db=empty, scintillation_db=empty)
    sites = with_map_heights(sites)

    # Below 1 %, gas and cloud are already part of the rain statistics.
    gas_db = _gas_db(sites, frequency_ghz, max(percent, 1.0))
    cloud_db = cloud_loss_db(sites, frequency_ghz, max(percent, 1.0))
    rain_db = rain_loss_db(sites, frequency_ghz, percent, tilt_deg)
    scintillation_db = scintillation_loss_db(sites, frequency_ghz, percent, diameter_m, efficiency)
    known = np.isfinite(gas_db) & np.isfinite(cloud_db) & np.isfinite(rain_db) & np.isfinite(scintillation_db)
    return Attenuation(
        known=known,
        gas_db=np.where(known, gas_db, 0),
        cloud_db=np.where(known, cloud_db, 0),
        rain_db=np.where(known, rain_db, 0),
        scintillation_db=np.where(known, scintillation_db, 0) if frequency_ghz >= _SCINTILLATION_FROM_GHZ else None,
    )


def cross_polarization_db(
    rain_db: float, frequency_ghz: float, elevation_deg: float, percent: float, tilt_deg: float
) -> float:
    """The discrimination that rain and ice leave (P.618, section 4.1)."""
    model = "P.618's cross-polarization method"
    _require("the frequency", frequency_ghz, 4, 55, unit=" GHz", model=model)
    _require("the elevation", elevation_deg, 0, 60, unit="°", model=model)
    _require("the share of the year", percent, 0.001, 1, unit=" %", model=model)
    _require("the rain loss", rain_db, 0.01, 1000, unit=" dB", model=model)
    with _itur() as models:
        discrimination = models.itu618.rain_cross_polarization_discrimination(
            Ap=rain_db, f=frequency_ghz, el=elevation_deg, p=percent, tau=tilt_deg
        )
    return _plain(discrimination).item()


def hop_rain_db(
    latitude_deg: float,
    longitude_deg: float,
    *,
    distance_km: float,
    frequency_ghz: float,
    percent: float,
    tilt_deg: float,
) -> float:
    """Rain loss on a level terrestrial hop (P.530)."""
    _require("the frequency", frequency_ghz, 1, 100, unit=" GHz", model="P.530")
    _require("the hop", distance_km, 0.01, 60, unit=" km", model="P.530")
    _require("the share of the year", percent, 0.001, 1, unit=" %", model="P.530")
    _require("the latitude", latitude_deg, -90, 90, unit="°", model="P.837")
    rate_mm_h = RAIN_RATE_MM_H.at(floats([latitude_deg]), floats([longitude_deg])).item()
    if rate_mm_h <= 0:
        return 0.0
    law = _rain_law(frequency_ghz, elevation_deg=0, tilt_deg=tilt_deg)
    loss_db_km = float(law.k * rate_mm_h**law.alpha)
    factor = hop_rain.distance_factor(
        distance_km=distance_km, frequency_ghz=frequency_ghz, rate_mm_h=rate_mm_h, alpha=float(law.alpha)
    )
    reference_db = loss_db_km * distance_km * factor
    return reference_db * hop_rain.share_of_reference_loss(frequency_ghz=frequency_ghz, percent=percent)


@lru_cache(maxsize=4096)
def _gas_profile_db_km(frequency_ghz: float, vapour_g_m3: float) -> Floats:
    """P.676 Annex 1 through the P.835 standard atmosphere, with this water vapour at sea level."""
    _require("the frequency", frequency_ghz, 1, 1000, unit=" GHz", model="P.676")
    _require("the water vapour", vapour_g_m3, 0, 35, unit=" g/m³", model="the standard atmosphere")
    heights_km = np.maximum(_PROFILE_KM, 0)  # Air below sea level is taken to be as at sea level.
    with _itur() as models:
        temperature_k = _plain(models.itu835.standard_temperature(heights_km))
        pressure_hpa = _plain(models.itu835.standard_pressure(heights_km))
        density_g_m3 = vapour_g_m3 * np.exp(-heights_km / _VAPOUR_SCALE_HEIGHT_KM)
        vapour_pressure_hpa = density_g_m3 * temperature_k / 216.7  # the gas law, for water vapour
        # P.676 takes the pressure of the dry air alone.
        dry_hpa = pressure_hpa - vapour_pressure_hpa
        return _plain(models.itu676.gamma_exact(f=frequency_ghz, P=dry_hpa, rho=density_g_m3, T=temperature_k))


def gas_db_km(frequency_ghz: float, vapour_g_m3: float, height_km: Floats) -> Floats:
    """The specific attenuation of the gases. It falls about exponentially, so its logarithm is interpolated."""
    log_profile = np.log(_gas_profile_db_km(frequency_ghz, vapour_g_m3))
    return floats(np.exp(np.interp(height_km, _PROFILE_KM, log_profile)))


def gas_along_ray_db(
    air: Air, antenna_km: float, elevation_deg: Floats, frequency_ghz: float, vapour_g_m3: float
) -> Floats:
    """Gas loss from an antenna to space, at any apparent elevation down to its horizon."""
    _require("the height", antenna_km, -0.5, 9, unit=" km", model="the ray tracer")
    points = rays.trace(air, antenna_km, elevation_deg)
    return floats((gas_db_km(frequency_ghz, vapour_g_m3, points.height_km) * points.length_km).sum(axis=1))
