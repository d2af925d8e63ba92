"""Where each row's antenna points: as it states, or else at the far end of its hop.

Where a row gives both and they disagree, either may be the wrong one, so the rules judge both.
"""

from typing import NamedTuple

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.ground import TILE_ERROR_M
from compliance.physics.arrays import DEG, Bools, Floats, Values, wrap_deg
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.physics.separation import Pointing
from compliance.readers.stations.heights import Heights, read_heights
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

_SHORTEST_HOP_KM = 0.001
_LONGEST_HOP_KM = 1000

# A stated aim agrees with the far end if rounding can explain the gap: of the angle to a tenth of a degree, of the
# coordinates to a second of arc, and of the heights to a metre.
_ANGLE_ROUNDING_DEG = 0.05
_PLACE_ROUNDING_KM = 0.015
_HEIGHT_ROUNDING_KM = 0.001
# An azimuth this far out is worth a warning, even where no verdict hangs on it.
_GROSS_MISS_DEG = 5.0


class _Hops(NamedTuple):
    """The direction and the length of the hop to each row's far end."""

    worked_out: Bools  # the other rows have NaN
    azimuth_deg: Floats
    elevation_deg: Floats  # NaN too where either altitude is not known
    length_km: Floats

    @property
    def too_short(self) -> Bools:
        return self.worked_out & (self.length_km < _SHORTEST_HOP_KM)

    @property
    def too_long(self) -> Bools:
        return self.worked_out & (self.length_km > _LONGEST_HOP_KM)

    @property
    def gives_an_aim(self) -> Bools:
        return self.worked_out & ~self.too_short & ~self.too_long

    def angle_of_deg(self, across_km: Values) -> Floats:
        """The angle that a length across the far end takes up, seen from the station."""
        return np.arctan2(across_km, self.length_km) / DEG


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
    return _Hops(
        worked_out=rows,
        azimuth_deg=records.among_all_rows(rows, look.azimuth_deg),
        elevation_deg=records.among_all_rows(rows, look.elevation_deg),
        length_km=records.among_all_rows(rows, look.range_km),
    )


def _check_far_end_of_missing_aim(records: Records, hops: _Hops) -> None:
    lacks_an_angle = ~records.gives("azimuth_deg", "elevation_deg")
    records.warn(
        lacks_an_angle & hops.too_short, "rx_latitude", lambda _: "puts the far end on the station, so it gives no aim"
    )
    records.reject(
        lacks_an_angle & hops.too_long,
        "rx_latitude",
        lambda row: f"puts the far end {hops.length_km[row]:,.0f} km away; expected at most {_LONGEST_HOP_KM:,} km",
    )


def _doubt_far_end_out_of_reach(records: Records, hops: _Hops) -> None:
    """Either end may have lost a sign, and if it is the station, its stated aim says nothing about the sky."""
    # Registers write 0°, 0° for a far end that they do not know.
    is_placeholder = (records.number("rx_latitude") == 0) & (records.number("rx_longitude") == 0)
    records.doubt(
        hops.too_long & ~is_placeholder,
        "rx_latitude",
        lambda row: f"puts the far end {hops.length_km[row]:,.0f} km away, so the station itself may be misplaced",
        settle="correct the coordinates, or leave those of the far end blank",
        reading=Reading(azimuth_deg=np.full(len(records), np.nan), elevation_deg=np.full(len(records), np.nan)),
    )


def _doubt_azimuth_off_far_end(records: Records, hops: _Hops) -> None:
    stated_deg = records.number("azimuth_deg")
    miss_deg = np.abs(wrap_deg(stated_deg - hops.azimuth_deg))
    rounding_deg = _ANGLE_ROUNDING_DEG + hops.angle_of_deg(_PLACE_ROUNDING_KM)
    # The far end of a wide beam, such as a hub's, need not lie on its axis.
    half_beamwidth_deg = records.number_or("beamwidth_deg", if_blank=0.0) / 2
    within_wide_beam = (half_beamwidth_deg > _GROSS_MISS_DEG) & (miss_deg <= half_beamwidth_deg)
    misses = hops.gives_an_aim & known(stated_deg) & (miss_deg > rounding_deg) & ~within_wide_beam

    def reason(row: int) -> str:
        return f"is {stated_deg[row]:g}°, but the far end lies at {hops.azimuth_deg[row]:.2f}°"

    records.doubt(
        misses,
        "azimuth_deg",
        reason,
        settle="correct the azimuth or the far end, or leave the wrong one blank",
        reading=Reading(azimuth_deg=hops.azimuth_deg),
    )
    records.warn(misses & (miss_deg > _GROSS_MISS_DEG), "azimuth_deg", reason)


def _doubt_elevation_off_far_end(records: Records, hops: _Hops) -> None:
    stated_deg = records.number("elevation_deg")
    # On a slope, a far end that is nearer than it seems is also steeper.
    slope = np.abs(np.sin(hops.elevation_deg * DEG))
    from_tile = records.is_from_tile("ground_m") | records.is_from_tile("rx_ground_m")
    height_error_km = np.where(from_tile, TILE_ERROR_M / 1000, _HEIGHT_ROUNDING_KM)
    rounding_deg = (
        _ANGLE_ROUNDING_DEG + hops.angle_of_deg(height_error_km) + slope * hops.angle_of_deg(_PLACE_ROUNDING_KM)
    )
    miss_deg = np.abs(stated_deg - hops.elevation_deg)
    records.doubt(
        hops.gives_an_aim & known(miss_deg) & (miss_deg > rounding_deg),
        "elevation_deg",
        lambda row: f"is {stated_deg[row]:g}°, but the far end lies at {hops.elevation_deg[row]:+.2f}°",
        settle="correct the elevation or the heights of the two ends, or leave the elevation blank",
        reading=Reading(elevation_deg=hops.elevation_deg),
    )


def read_pointing(records: Records) -> Pointing:
    """Where each row's antenna stands and points. As read, a stated angle goes before that of the far end."""
    heights = read_heights(records)
    azimuth_deg = records.number("azimuth_deg")
    elevation_deg = records.number("elevation_deg")
    has_far_end = records.gives("rx_latitude", "rx_longitude") & ~records.non_directional & ~records.bad
    if has_far_end.any():
        hops = _hops(records, heights, has_far_end)
        _check_far_end_of_missing_aim(records, hops)
        _doubt_far_end_out_of_reach(records, hops)
        _doubt_azimuth_off_far_end(records, hops)
        _doubt_elevation_off_far_end(records, hops)
        azimuth_deg = np.where(hops.gives_an_aim & ~known(azimuth_deg), hops.azimuth_deg, azimuth_deg)
        elevation_deg = np.where(hops.gives_an_aim & ~known(elevation_deg), hops.elevation_deg, elevation_deg)
    return Pointing(
        latitude_deg=records.number("latitude"),
        longitude_deg=records.number("longitude"),
        azimuth_deg=azimuth_deg,
        elevation_deg=elevation_deg,
        altitude_m=heights.altitude_m,
        horizon_m=heights.horizon_m,
    )
