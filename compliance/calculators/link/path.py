"""What a path does to a signal: distance, the troposphere and the ionosphere.

In this module, ``time_percent`` is the share of the year for which the fade is exceeded.
"""

from dataclasses import dataclass, field

import numpy as np

from compliance.calculators.items import Item
from compliance.models.links import Leg
from compliance.notation.wording import place
from compliance.physics import hop_rain, link, look, polarization, propagation
from compliance.physics.antennas import LIGHT_M_S
from compliance.physics.arrays import floats
from compliance.physics.earth import WGS84
from compliance.physics.propagation import OutOfRangeError

# Without a dish to average over, scintillation is that at a point.
_POINT_DISH_M = 0.01
# The numbers of the P-series Recommendations behind each loss on a hop.
_HOP_GAS_MODELS = (676, 835)
_HOP_RAIN_MODELS = (837, 838)


class BelowHorizonError(OutOfRangeError):
    """There is no path at all, with or without an atmosphere."""


@dataclass(kw_only=True)
class RadioPath:
    """A path's length, and its losses beyond that of free space."""

    distance_km: float
    items: list[Item]
    clear_loss_db: float = 0.0  # gas alone
    faded_loss_db: float | None = 0.0  # None when the rain is not known
    absorption_db: float = 0.0  # the part of a slant path's fade that radiates noise
    polarization_loss_db: float = 0.0
    models: list[str] = field(default_factory=list)  # the Recommendations used, with their editions


def path_of(leg: Leg, time_percent: float, earth_station_dish_m: float | None) -> RadioPath:
    """Raises OutOfRangeError where a model does not hold."""
    if leg.distance_km is not None:
        return _hop(leg, leg.distance_km, time_percent)
    return _slant_path(leg, time_percent, earth_station_dish_m)


def _altitude_km(leg: Leg) -> float:
    """The station's altitude, or sea level if none is given."""
    return (leg.altitude_m or 0) / 1000


def _polarization_item(leg: Leg) -> Item:
    note = "" if "polarization" in leg.model_fields_set else "assumed, since none is given"
    return Item("polarization", "Polarization", leg.polarization, note=note)


def _hop(leg: Leg, distance_km: float, time_percent: float) -> RadioPath:
    path = RadioPath(distance_km=distance_km, items=[])
    if leg.latitude is not None and leg.longitude is not None:
        path.items.append(Item("site", "Place of the hop", place(leg.latitude, leg.longitude, digits=3)))
    path.items += [Item("distance_km", "Distance", distance_km, unit="km", digits=3), _polarization_item(leg)]
    if not leg.atmosphere:
        return path

    gas_db_km = float(propagation.gas_db_km(leg.frequency_ghz, leg.water_vapour_g_m3, floats(_altitude_km(leg))))
    gas_db = gas_db_km * distance_km
    path.clear_loss_db = gas_db
    path.models += propagation.editions(*_HOP_GAS_MODELS)
    path.items.append(
        Item("gas_db", "Gas loss", gas_db, unit="dB", note=f"{leg.water_vapour_g_m3:g} g/m³ at sea level")
    )

    if leg.latitude is None or leg.longitude is None:
        path.faded_loss_db = None
        path.items.append(Item("rain_db", "Rain loss", None, unit="dB", note="give latitude and longitude"))
        return path
    rain_db = propagation.hop_rain_db(
        leg.latitude,
        leg.longitude,
        distance_km=distance_km,
        frequency_ghz=leg.frequency_ghz,
        percent=time_percent,
        tilt_deg=float(polarization.tilt_deg(leg.polarization)),
    )
    path.faded_loss_db = gas_db + rain_db
    path.models += [hop_rain.EDITION, *propagation.editions(*_HOP_RAIN_MODELS)]
    path.items.append(Item("rain_db", "Rain loss", rain_db, unit="dB", note="multipath fading is not included"))
    return path


def _slant_path(leg: Leg, time_percent: float, dish_m: float | None) -> RadioPath:
    # A leg with no distance is valid only with a site and a satellite.
    assert leg.latitude is not None and leg.longitude is not None and leg.satellite_deg is not None
    satellite_altitude_km = leg.satellite_altitude_km or WGS84.orbit_altitude_km
    satellite = WGS84.point(leg.satellite_latitude, leg.satellite_deg, satellite_altitude_km)
    sight = WGS84.look(leg.latitude, leg.longitude, satellite, _altitude_km(leg))
    elevation_deg = float(sight.elevation_deg)
    range_km = float(sight.range_km)
    if elevation_deg < 0:
        raise BelowHorizonError(f"the satellite is below the horizon, at an elevation of {elevation_deg:.2f}°")

    geometry = [
        Item("site", "Earth station", place(leg.latitude, leg.longitude, digits=3)),
        Item("satellite_deg", "Satellite's longitude", leg.satellite_deg, unit="°E"),
        Item("azimuth_deg", "Azimuth", float(sight.azimuth_deg), unit="°"),
        Item("elevation_deg", "Elevation", elevation_deg, unit="°"),
        Item("distance_km", "Range", range_km, unit="km", digits=1),
        _polarization_item(leg),
    ]
    skew_deg = float(look.skew_deg(WGS84, leg.latitude, leg.longitude, satellite, _altitude_km(leg)))
    tilt_deg = float(polarization.tilt_deg(leg.polarization, skew_deg))
    if leg.polarization in polarization.LINEAR:
        geometry += [
            Item("skew_deg", "Polarization skew", skew_deg, unit="°", note="clockwise from behind the dish"),
            Item("tilt_deg", "Polarization tilt", tilt_deg, unit="°", note="from the horizontal at the earth station"),
        ]
    path = RadioPath(distance_km=range_km, items=geometry)
    if leg.atmosphere:
        _add_troposphere(
            path, leg, elevation_deg=elevation_deg, tilt_deg=tilt_deg, time_percent=time_percent, dish_m=dish_m
        )
    _add_ionosphere(path, leg, elevation_deg)
    return path


def _add_troposphere(
    path: RadioPath, leg: Leg, *, elevation_deg: float, tilt_deg: float, time_percent: float, dish_m: float | None
) -> None:
    """Gas, cloud, rain and scintillation, by P.618."""
    assert leg.latitude is not None and leg.longitude is not None
    attenuation = propagation.slant_path(
        leg.latitude,
        leg.longitude,
        elevation_deg,
        frequency_ghz=leg.frequency_ghz,
        percent=time_percent,
        diameter_m=dish_m or _POINT_DISH_M,
        efficiency=leg.efficiency,
        tilt_deg=tilt_deg,
        # A height of NaN is taken from the map.
        height_km=np.nan if leg.altitude_m is None else leg.altitude_m / 1000,
    )
    # The model works on arrays of sites, and here there is one.
    if not attenuation.known.item():
        raise OutOfRangeError("the climate maps have no data at this site")
    gas_db = attenuation.gas_db.item()
    rain_db = attenuation.rain_db.item()
    total_db = attenuation.total_db.item()

    path.clear_loss_db = gas_db
    path.faded_loss_db = total_db
    path.absorption_db = attenuation.absorbed_db.item()
    path.models += propagation.editions()
    total_formula = "gas + √((rain + cloud)² + scintillation²)"
    path.items += [
        Item("gas_db", "Gas loss", gas_db, unit="dB"),
        Item("cloud_db", "Cloud loss", attenuation.cloud_db.item(), unit="dB"),
        Item("rain_db", "Rain loss", rain_db, unit="dB"),
        _scintillation_item(attenuation),
        Item("atmosphere_db", "Total atmospheric loss", total_db, unit="dB", note=total_formula),
        _cross_polarization_item(
            leg, rain_db=rain_db, elevation_deg=elevation_deg, tilt_deg=tilt_deg, time_percent=time_percent
        ),
    ]


def _scintillation_item(attenuation: propagation.Attenuation) -> Item:
    if attenuation.scintillation_db is None:
        return Item("scintillation_db", "Scintillation", None, unit="dB", note="P.618 holds from 4 to 55 GHz")
    return Item("scintillation_db", "Scintillation", attenuation.scintillation_db.item(), unit="dB")


def _cross_polarization_item(
    leg: Leg, *, rain_db: float, elevation_deg: float, tilt_deg: float, time_percent: float
) -> Item:
    """The budget does not depend on it, so outside its model's range it is only marked."""
    try:
        xpd_db = propagation.cross_polarization_db(rain_db, leg.frequency_ghz, elevation_deg, time_percent, tilt_deg)
    except OutOfRangeError as error:
        return Item("xpd_db", "Cross-polar discrimination", None, unit="dB", digits=1, note=str(error))
    return Item("xpd_db", "Cross-polar discrimination", xpd_db, unit="dB", digits=1)


def _add_ionosphere(path: RadioPath, leg: Leg, elevation_deg: float) -> None:
    """The leg gives the vertical electron content, and a slanting path crosses more."""
    slant_factor = link.slant_factor(elevation_deg)
    if leg.tec_el_m2 is None:
        path.items.append(Item("ionospheric_delay_ns", "Ionospheric delay", None, unit="ns", note="give tec_el_m2"))
    else:
        slant_tec_el_m2 = leg.tec_el_m2 * slant_factor
        range_error_m = link.ionospheric_range_m(slant_tec_el_m2, leg.frequency_ghz)
        delay_ns = range_error_m / LIGHT_M_S * 1e9
        path.items += [
            Item("ionospheric_range_m", "Ionospheric range error", range_error_m, unit="m", digits=3),
            Item("ionospheric_delay_ns", "Ionospheric delay", delay_ns, unit="ns", digits=3),
        ]
        _add_faraday_rotation(path, leg, slant_tec_el_m2)
    if leg.tec_rate_el_m2_s is not None:
        shift_hz = link.ionospheric_doppler_hz(leg.tec_rate_el_m2_s * slant_factor, leg.frequency_ghz)
        path.items.append(Item("ionospheric_doppler_hz", "Ionospheric Doppler shift", shift_hz, unit="Hz", digits=4))


def _add_faraday_rotation(path: RadioPath, leg: Leg, slant_tec_el_m2: float) -> None:
    field_t = leg.magnetic_field_ut * 1e-6
    rotation_deg = link.faraday_rotation_deg(slant_tec_el_m2, field_t, leg.frequency_ghz)
    # A circular polarization is the same however it is turned.
    loss_db = 0.0 if leg.polarization == "circular" else link.mismatch_db(rotation_deg)
    path.polarization_loss_db = loss_db
    field_note = f"{leg.magnetic_field_ut:g} µT along the path"
    path.items += [
        Item("faraday_rotation_deg", "Faraday rotation", rotation_deg, unit="°", digits=3, note=field_note),
        Item("polarization_loss_db", "Polarization mismatch", loss_db, unit="dB", digits=3, note=leg.polarization),
    ]
