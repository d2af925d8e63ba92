"""Heights that may count from another level than was read: from the ground, or from sea level."""

import numpy as np

from compliance.models.doubts import ColumnPlace, Reading
from compliance.models.ground import TALLEST_MAST_M
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import squash
from compliance.physics.arrays import Bools, Floats
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

# Heights that were each rounded to a metre can differ by this much.
ROUNDING_M = 1.01
_USUAL_MAST_AT_MOST_M = 150
# Few terrestrial paths are steeper than this.
_STEEP_DEG = 5


def far_altitude_m(records: Records) -> Floats:
    stated_m = records.number("rx_altitude_m")
    return np.where(known(stated_m), stated_m, records.number("rx_ground_m") + records.number("rx_mast_m"))


def at_other_altitudes(
    records: Records, stations: Stations, rows: Bools, *, altitude_m: Floats, far_m: Floats
) -> Reading:
    """The reading of some rows with their antennas at other heights, and with the elevation that follows."""
    pointing = stations.pointing
    altitude_m = np.minimum(altitude_m, QUANTITIES["altitude_m"].high)
    elevation_deg = pointing.elevation_deg.copy()
    derived = rows & stations.elevation_derived
    near_end = HopEnd(
        latitude_deg=pointing.latitude_deg[derived],
        longitude_deg=pointing.longitude_deg[derived],
        altitude_m=altitude_m[derived],
    )
    far_end = HopEnd(
        latitude_deg=records.number("rx_latitude")[derived],
        longitude_deg=records.number("rx_longitude")[derived],
        altitude_m=far_m[derived],
    )
    elevation_deg[derived] = aim_at_far_end(near_end, far_end).elevation_deg
    horizon_m = np.where(known(altitude_m), np.minimum(pointing.horizon_m, altitude_m), np.nan)
    return Reading(altitude_m=altitude_m, horizon_m=horizon_m, elevation_deg=elevation_deg)


def _on_the_ground_m(altitude_m: Floats, ground_m: Floats) -> Floats:
    """An altitude that lies under the ground, taken as a height above it. Any other stays as it is."""
    mast_m = np.where((altitude_m >= 0) & (altitude_m <= TALLEST_MAST_M), altitude_m, 0.0)
    return np.where(altitude_m < ground_m - ROUNDING_M, ground_m + mast_m, altitude_m)


def doubt_antenna_under_ground(
    records: Records,
    stations: Stations,
    column: str | ColumnPlace,
    *,
    ground_m: Floats,
    far_ground_m: Floats,
    settle: str,
) -> None:
    altitude_m = stations.pointing.altitude_m
    under_ground = known(altitude_m, ground_m) & (altitude_m < ground_m - ROUNDING_M) & ~records.bad
    if not under_ground.any():
        return
    records.doubt(
        under_ground,
        column,
        lambda row: (
            f"is {ground_m[row]:g} m, so the antenna's altitude of {altitude_m[row]:g} m may be its height above ground"
        ),
        settle=settle,
        reading=at_other_altitudes(
            records,
            stations,
            under_ground,
            altitude_m=_on_the_ground_m(altitude_m, ground_m),
            far_m=_on_the_ground_m(far_altitude_m(records), far_ground_m),
        ),
    )


def doubt_far_antenna_under_ground(
    records: Records, stations: Stations, column: str | ColumnPlace, *, ground_m: Floats, settle: str
) -> None:
    far_m = records.number("rx_altitude_m")
    under_ground = stations.elevation_derived & known(far_m, ground_m) & (far_m < ground_m - ROUNDING_M)
    if not under_ground.any():
        return
    records.doubt(
        under_ground,
        column,
        lambda row: (
            f"is {ground_m[row]:g} m, so the far antenna's altitude of {far_m[row]:g} m may be its height above ground"
        ),
        settle=settle,
        reading=at_other_altitudes(
            records,
            stations,
            under_ground,
            altitude_m=stations.pointing.altitude_m,
            far_m=_on_the_ground_m(far_m, ground_m),
        ),
    )


def _doubt_altitude_of_site(records: Records, stations: Stations) -> None:
    """Beside a mast and no ground, "Site altitude" is more likely the ground's than the antenna's."""
    if not records.has("altitude_m", "mast_m") or records.has("ground_m"):
        return
    if not squash(records.place_of("altitude_m").header).startswith(("site", "station")):
        return
    mast_m = records.number("mast_m")
    on_a_mast = records.gives("altitude_m") & (mast_m > ROUNDING_M) & ~records.bad
    far_mast_m = np.where(records.gives("rx_altitude_m", "rx_mast_m"), records.number("rx_mast_m"), 0.0)
    far_m = far_altitude_m(records) + (0.0 if records.has("rx_ground_m") else far_mast_m)
    records.doubt(
        on_a_mast,
        "altitude_m",
        lambda row: f"was read as the antenna's, but may be that of the ground under a mast of {mast_m[row]:g} m",
        settle="name the column ground_m or altitude_m",
        reading=at_other_altitudes(
            records, stations, on_a_mast, altitude_m=stations.pointing.altitude_m + mast_m, far_m=far_m
        ),
    )


def _doubt_bare_elevation(records: Records, stations: Stations) -> None:
    """A column called just "Elevation" may be the height of the site, unless another column gives that."""
    if not any(binding.may_be_a_height for binding in records.bindings) or records.has("ground_m"):
        return
    figure = records.number("elevation_deg")
    given = figure[known(figure)]
    # With the heights of both ends, the elevation is already held against the far end.
    is_unchecked = known(figure) & ~(records.gives("rx_latitude", "rx_longitude") & known(far_altitude_m(records)))
    looks_like_heights = bool(np.all((given >= 0) & (given == np.round(given))))
    fits_under_antenna = stations.pointing.altitude_m - figure <= _USUAL_MAST_AT_MOST_M
    is_steep = figure > _STEEP_DEG
    may_be_low_site = (figure > 0) & fits_under_antenna & looks_like_heights
    records.doubt(
        is_unchecked & (is_steep | may_be_low_site),
        "elevation_deg",
        lambda row: f"was read as the beam's angle, but {figure[row]:g} may be the height of the site",
        settle="name the column elevation_deg or ground_m, or map it",
        reading=Reading(elevation_deg=np.broadcast_to(np.nan, len(records))),
    )


def doubt_heights(records: Records, stations: Stations, far_ground_m: Floats) -> None:
    """``far_ground_m`` may come from a column that is not read."""
    if records.has("ground_m", "altitude_m"):
        settle = "give a height above the ground as mast_m"
        doubt_antenna_under_ground(
            records, stations, "ground_m", ground_m=records.number("ground_m"), far_ground_m=far_ground_m, settle=settle
        )
    if records.has("rx_ground_m", "rx_altitude_m"):
        settle = "give a height above the ground as rx_mast_m"
        ground_m = records.number("rx_ground_m")
        doubt_far_antenna_under_ground(records, stations, "rx_ground_m", ground_m=ground_m, settle=settle)
    _doubt_altitude_of_site(records, stations)
    _doubt_bare_elevation(records, stations)
