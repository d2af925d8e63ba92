"""What a path does to a signal: distance, the troposphere and the ionosphere."""

from dataclasses import dataclass, field

import numpy as np

from compliance.calculators.items import Item
from compliance.models.links import Leg
from compliance.notation.wording import place
from compliance.physics import link, propagation
from compliance.physics.antennas import LIGHT_M_S
from compliance.physics.arrays import floats
from compliance.physics.earth import WGS84
from compliance.physics.propagation import OutOfRangeError

# Without a dish to average over, scintillation is that at a point.
_POINT_DISH_M = 0.01


@dataclass
class Path:
    distance_km: float
    items: list[Item]
    clear_db: float = 0.0  # gas alone
    faded_db: float | None = 0.0  # None when the rain is not known
    absorbed_db: float = 0.0
    mismatch_db: float = 0.0
    models: list[str] = field(default_factory=list)


def _hop(leg: Leg, distance_km: float, percent: float) -> Path:
    path = Path(distance_km, [Item("distance_km", "Distance", distance_km, "km", 3)])
    if not leg.atmosphere:
        return path
    gas_db = (
        float(propagation.gas_db_km(leg.frequency_ghz, leg.water_vapour_g_m3, floats((leg.altitude_m or 0) / 1000)))
        * distance_km
    )
    rain_db, note = None, "give latitude and longitude"
    path.models = propagation.editions(676, 835)
    if leg.latitude is not None and leg.longitude is not None:
        rain_db = propagation.hop_rain_db(
            leg.latitude,
            leg.longitude,
            distance_km,
            leg.frequency_ghz,
            percent,
            propagation.TILTS_DEG[leg.polarization],
        )
        note = "multipath fading is not included"
        path.models += propagation.editions(530, 837, 838)
    path.clear_db, path.faded_db = gas_db, None if rain_db is None else gas_db + rain_db
    path.items += [
        Item("gas_db", "Gas loss", gas_db, "dB", note=f"{leg.water_vapour_g_m3:g} g/m³ at sea level"),
        Item("rain_db", "Rain loss", rain_db, "dB", note=note),
    ]
    return path


def _add_troposphere(path: Path, leg: Leg, elevation_deg: float, percent: float, dish_m: float | None) -> None:
    assert leg.latitude is not None and leg.longitude is not None
    tilt_deg = propagation.TILTS_DEG[leg.polarization]
    found = propagation.slant_path(
        leg.latitude,
        leg.longitude,
        elevation_deg,
        frequency_ghz=leg.frequency_ghz,
        percent=percent,
        diameter_m=dish_m or _POINT_DISH_M,
        efficiency=leg.efficiency,
        tilt_deg=tilt_deg,
        height_km=np.nan if leg.altitude_m is None else leg.altitude_m / 1000,
    )
    if not found.known[0]:
        raise OutOfRangeError("the climate maps have no data at this site")
    rain_db, scintillation = float(found.rain_db[0]), found.scintillation_db
    try:
        discrimination, note = (
            propagation.cross_polarization_db(rain_db, leg.frequency_ghz, elevation_deg, percent, tilt_deg),
            "",
        )
    except OutOfRangeError as error:
        discrimination, note = None, str(error)
    path.clear_db, path.faded_db, path.absorbed_db = (
        float(term[0]) for term in (found.gas_db, found.total_db, found.absorbed_db)
    )
    path.models = propagation.editions()
    path.items += [
        Item("gas_db", "Gas loss", path.clear_db, "dB"),
        Item("cloud_db", "Cloud loss", float(found.cloud_db[0]), "dB"),
        Item("rain_db", "Rain loss", rain_db, "dB"),
        Item(
            "scintillation_db",
            "Scintillation",
            None if scintillation is None else float(scintillation[0]),
            "dB",
            note="P.618 holds from 4 to 55 GHz" * (scintillation is None),
        ),
        Item(
            "atmosphere_db",
            "Total atmospheric loss",
            path.faded_db,
            "dB",
            note="gas + √((rain + cloud)² + scintillation²)",
        ),
        Item("xpd_db", "Cross-polar discrimination", discrimination, "dB", 1, note),
    ]


def _add_ionosphere(path: Path, leg: Leg, elevation_deg: float) -> None:
    slant, frequency_ghz = link.slant_factor(elevation_deg), leg.frequency_ghz
    if leg.tec_el_m2 is None:
        path.items.append(Item("ionospheric_delay_ns", "Ionospheric delay", None, "ns", note="give tec_el_m2"))
    else:
        range_m = link.ionospheric_range_m(leg.tec_el_m2 * slant, frequency_ghz)
        turn_deg = link.faraday_rotation_deg(leg.tec_el_m2 * slant, leg.magnetic_field_ut * 1e-6, frequency_ghz)
        path.mismatch_db = 0.0 if leg.polarization == "circular" else link.mismatch_db(turn_deg)
        path.items += [
            Item("ionospheric_range_m", "Ionospheric range error", range_m, "m", 3),
            Item("ionospheric_delay_ns", "Ionospheric delay", range_m / LIGHT_M_S * 1e9, "ns", 3),
            Item(
                "faraday_rotation_deg",
                "Faraday rotation",
                turn_deg,
                "°",
                3,
                f"{leg.magnetic_field_ut:g} µT along the path",
            ),
            Item("polarization_loss_db", "Polarization mismatch", path.mismatch_db, "dB", 3, leg.polarization),
        ]
    if leg.tec_rate_el_m2_s is not None:
        shift_hz = link.ionospheric_doppler_hz(leg.tec_rate_el_m2_s * slant, frequency_ghz)
        path.items.append(Item("ionospheric_doppler_hz", "Ionospheric Doppler shift", shift_hz, "Hz", 4))


def path_of(leg: Leg, percent: float, dish_m: float | None) -> Path:
    """``dish_m`` is the earth station's. Raises OutOfRangeError."""
    if leg.distance_km is not None:
        return _hop(leg, leg.distance_km, percent)
    assert leg.latitude is not None and leg.longitude is not None and leg.satellite_deg is not None
    altitude_km = leg.satellite_altitude_km or WGS84.orbit_altitude_km
    satellite = WGS84.point(leg.satellite_latitude, leg.satellite_deg, altitude_km)
    azimuth, elevation, range_km = map(
        float, WGS84.look(leg.latitude, leg.longitude, satellite, (leg.altitude_m or 0) / 1000)
    )
    if elevation < 0:
        raise OutOfRangeError(f"the satellite is below the horizon, at an elevation of {elevation:.2f}°")
    path = Path(
        range_km,
        [
            Item("site", "Earth station", place(leg.latitude, leg.longitude, 3)),
            Item("satellite_deg", "Satellite's longitude", leg.satellite_deg, "°E"),
            Item("azimuth_deg", "Azimuth", azimuth, "°"),
            Item("elevation_deg", "Elevation", elevation, "°"),
            Item("distance_km", "Range", range_km, "km", 1),
        ],
    )
    if leg.atmosphere:
        _add_troposphere(path, leg, elevation, percent, dish_m)
    _add_ionosphere(path, leg, elevation)
    return path
