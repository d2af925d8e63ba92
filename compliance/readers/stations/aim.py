"""Where each row's antenna stands and points, from whichever columns it has."""

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, wrap_deg
from compliance.physics.bending import ALTITUDE_RANGE_M
from compliance.physics.earth import aim_at_far_end
from compliance.physics.separation import Pointing
from compliance.readers.tables.records import Records

_ALTITUDES_AGREE_M = 1.01
_AZIMUTHS_AGREE_DEG = 5.0
_SHORTEST_HOP_KM = 0.001


def _altitude_m(records: Records, end: str) -> Floats:
    stated = records.number(f"{end}altitude_m")
    summed = records.number(f"{end}ground_m") + records.number(f"{end}mast_m")
    records.reject(
        np.abs(stated - summed) > _ALTITUDES_AGREE_M,
        f"{end}altitude_m",
        lambda row: f"of {stated[row]:g} m contradicts ground + mast = {summed[row]:g} m",
    )
    return np.where(np.isnan(stated), summed, stated)


def _compare_with_far_end(records: Records, azimuth_deg: Floats) -> None:
    """Warn of a stated azimuth that misses the far end. A sphere is near enough for that."""
    if not records.has("azimuth_deg", "rx_latitude", "rx_longitude"):
        return
    near, far = records.number("latitude") * DEG, records.number("rx_latitude") * DEG
    offset = (records.number("rx_longitude") - records.number("longitude")) * DEG
    east = np.sin(offset) * np.cos(far)
    north = np.cos(near) * np.sin(far) - np.sin(near) * np.cos(far) * np.cos(offset)
    bearing_deg = np.arctan2(east, north) / DEG % 360
    # Under 300 m, the rounding of the coordinates alone can turn the bearing that far.
    apart = np.hypot(east, north) > 0.3 / 6371
    records.warn(
        apart & (np.abs(wrap_deg(azimuth_deg - bearing_deg)) > _AZIMUTHS_AGREE_DEG),
        "azimuth_deg",
        lambda row: f"of {azimuth_deg[row]:g}° is used, but the far end lies at {bearing_deg[row]:.1f}°",
    )


def pointing(records: Records, non_directional: Bools) -> Pointing:
    latitude, longitude = records.number("latitude"), records.number("longitude")
    altitude_m, far_altitude_m = _altitude_m(records, ""), _altitude_m(records, "rx_")
    records.reject(
        altitude_m > ALTITUDE_RANGE_M[1],
        "mast_m",
        lambda row: f"puts the antenna at {altitude_m[row]:g} m; expected at most {ALTITUDE_RANGE_M[1]:g} m",
    )
    horizon_m = records.number("horizon_m")
    records.reject(
        horizon_m > altitude_m + 1e-6,
        "horizon_m",
        lambda row: f"of {horizon_m[row]:g} m is above the antenna; expected at most {altitude_m[row]:g} m",
    )

    azimuth = np.where(non_directional, np.nan, records.number("azimuth_deg"))
    elevation = records.number("elevation_deg").copy()
    _compare_with_far_end(records, azimuth)
    far = (records.number("rx_latitude"), records.number("rx_longitude"), far_altitude_m)
    derive = (np.isnan(azimuth) | np.isnan(elevation)) & np.isfinite(far[0] + far[1])
    derive &= ~records.bad & ~non_directional
    if derive.any():
        aim = aim_at_far_end(
            (latitude[derive], longitude[derive], altitude_m[derive]), (far[0][derive], far[1][derive], far[2][derive])
        )
        apart = aim.range_km >= _SHORTEST_HOP_KM
        azimuth[derive] = np.where(np.isnan(azimuth[derive]) & apart, aim.azimuth_deg, azimuth[derive])
        elevation[derive] = np.where(np.isnan(elevation[derive]) & apart, aim.elevation_deg, elevation[derive])
        hop_km = np.full(len(records), np.nan)
        hop_km[derive] = aim.range_km
        records.warn(
            hop_km < _SHORTEST_HOP_KM, "rx_latitude", lambda _: "puts the far end on the station, so it gives no aim"
        )
        records.reject(
            hop_km > 1000,
            "rx_latitude",
            lambda row: f"puts the far end {hop_km[row]:,.0f} km away; expected at most 1,000 km",
        )
    horizon_m = np.minimum(np.nan_to_num(horizon_m), altitude_m)
    return Pointing(latitude, longitude, azimuth, elevation, altitude_m, horizon_m)
