"""Where each row's antenna points: as it states, or else at the far end of its hop."""

from dataclasses import dataclass

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM, HopEnd, aim_at_far_end
from compliance.physics.separation import Pointing
from compliance.readers.stations.heights import Heights, read_heights
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

_AZIMUTHS_AGREE_DEG = 5.0
# On a shorter hop, the rounding of the coordinates alone can turn the bearing that far.
_SHORTEST_COMPARED_HOP_KM = 0.3
_SHORTEST_HOP_KM = 0.001
_LONGEST_HOP_KM = 1000


@dataclass(frozen=True, kw_only=True)
class _Hops:
    """The direction and the length of the hop to each row's far end."""

    worked_out: Bools  # the other rows have NaN
    azimuth_deg: Floats
    elevation_deg: Floats  # NaN too where either altitude is not known
    length_km: Floats


def _warn_of_azimuth_off_far_end(records: Records) -> None:
    """Warn of a stated azimuth that misses the far end.

    The initial bearing of a great circle is near enough for that, and much faster than a geodesic.
    """
    if not records.has("azimuth_deg", "rx_latitude", "rx_longitude"):
        return
    latitude = records.number("latitude") * DEG
    far_latitude = records.number("rx_latitude") * DEG
    longitude_gap = (records.number("rx_longitude") - records.number("longitude")) * DEG
    # Where the far end lies in the station's horizontal plane, in Earth radii.
    east = np.sin(longitude_gap) * np.cos(far_latitude)
    north = np.cos(latitude) * np.sin(far_latitude) - np.sin(latitude) * np.cos(far_latitude) * np.cos(longitude_gap)
    bearing_deg = np.arctan2(east, north) / DEG % 360

    azimuth_deg = records.number("azimuth_deg")
    long_enough = np.hypot(east, north) > _SHORTEST_COMPARED_HOP_KM / MEAN_RADIUS_KM
    misses = np.abs(wrap_deg(azimuth_deg - bearing_deg)) > _AZIMUTHS_AGREE_DEG
    records.warn(
        known(azimuth_deg, bearing_deg) & long_enough & misses,
        "azimuth_deg",
        lambda row: f"of {azimuth_deg[row]:g}° is used, but the far end lies at {bearing_deg[row]:.1f}°",
    )


def _rows_to_aim_at_far_end(records: Records) -> Bools:
    """The good rows that lack an azimuth or an elevation, and have a far end to take it from."""
    lacks_an_angle = ~records.gives("azimuth_deg", "elevation_deg")
    has_far_end = records.gives("rx_latitude", "rx_longitude")
    return lacks_an_angle & has_far_end & ~records.non_directional & ~records.bad


def _hops(records: Records, heights: Heights, rows: Bools) -> _Hops:
    """The hops of some rows."""
    near_end = HopEnd(
        latitude_deg=records.number("latitude")[rows],
        longitude_deg=records.number("longitude")[rows],
        altitude_m=heights.altitude_m[rows],
    )
    far_end = HopEnd(
        latitude_deg=records.number("rx_latitude")[rows],
        longitude_deg=records.number("rx_longitude")[rows],
        altitude_m=heights.far_altitude_m[rows],
    )
    look = aim_at_far_end(near_end, far_end)

    def among_all_rows(values: Floats) -> Floats:
        spread = np.full(len(records), np.nan)
        spread[rows] = values
        return spread

    return _Hops(
        worked_out=rows,
        azimuth_deg=among_all_rows(look.azimuth_deg),
        elevation_deg=among_all_rows(look.elevation_deg),
        length_km=among_all_rows(look.range_km),
    )


def _warn_of_far_end_on_station(records: Records, hops: _Hops) -> None:
    records.warn(
        hops.worked_out & (hops.length_km < _SHORTEST_HOP_KM),
        "rx_latitude",
        lambda _: "puts the far end on the station, so it gives no aim",
    )


def _reject_far_end_too_far(records: Records, hops: _Hops) -> None:
    records.reject(
        hops.worked_out & (hops.length_km > _LONGEST_HOP_KM),
        "rx_latitude",
        lambda row: f"puts the far end {hops.length_km[row]:,.0f} km away; expected at most {_LONGEST_HOP_KM:,} km",
    )


def read_pointing(records: Records) -> Pointing:
    """Where each row's antenna stands and points. A stated angle is used even where the far end gives another."""
    heights = read_heights(records)
    _warn_of_azimuth_off_far_end(records)
    azimuth_deg = records.number("azimuth_deg").copy()
    elevation_deg = records.number("elevation_deg").copy()
    rows = _rows_to_aim_at_far_end(records)
    if rows.any():
        hops = _hops(records, heights, rows)
        _warn_of_far_end_on_station(records, hops)
        _reject_far_end_too_far(records, hops)
        gives_an_aim = hops.worked_out & (hops.length_km >= _SHORTEST_HOP_KM)
        azimuth_deg = np.where(gives_an_aim & ~known(azimuth_deg), hops.azimuth_deg, azimuth_deg)
        elevation_deg = np.where(gives_an_aim & ~known(elevation_deg), hops.elevation_deg, elevation_deg)
    return Pointing(
        latitude_deg=records.number("latitude"),
        longitude_deg=records.number("longitude"),
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
        altitude_m=heights.altitude_m,
        horizon_m=heights.horizon_m,
    )
