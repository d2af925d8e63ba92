"""How high each row's antennas and horizon stand above sea level."""

from typing import NamedTuple

import numpy as np

from compliance.models.quantities import QUANTITIES
from compliance.physics.arrays import Floats
from compliance.readers.stations.known import known
from compliance.readers.tables.records import Records

# Heights that were each rounded to a metre can differ by this much.
_ALTITUDES_AGREE_M = 1.01
# A horizon level with the antenna must not be refused for the last digit of a sum.
_LAST_DIGIT_M = 1e-6


class End(NamedTuple):
    """The columns of one end of a hop."""

    latitude: str
    longitude: str
    altitude: str
    ground: str
    mast: str


NEAR = End("latitude", "longitude", altitude="altitude_m", ground="ground_m", mast="mast_m")
FAR = End("rx_latitude", "rx_longitude", altitude="rx_altitude_m", ground="rx_ground_m", mast="rx_mast_m")


class Heights(NamedTuple):
    """Heights above sea level, which are NaN where a row does not give them."""

    altitude_m: Floats
    far_altitude_m: Floats
    horizon_m: Floats


def _antenna_altitude_m(records: Records, end: End) -> Floats:
    """The altitude as stated, or else ground + mast. A row in which the two differ is rejected."""
    stated_m = records.number(end.altitude)
    summed_m = records.number(end.ground) + records.number(end.mast)
    records.reject(
        known(stated_m, summed_m) & (np.abs(stated_m - summed_m) > _ALTITUDES_AGREE_M),
        end.altitude,
        lambda row: f"of {stated_m[row]:g} m contradicts ground + mast = {summed_m[row]:g} m",
    )
    return np.where(known(stated_m), stated_m, summed_m)


def _reject_antenna_too_high(records: Records, altitude_m: Floats) -> None:
    """The ground and the mast may each be within their range, and their sum not."""
    highest_m = QUANTITIES["altitude_m"].high
    records.reject(
        known(altitude_m) & (altitude_m > highest_m),
        "mast_m",
        lambda row: f"puts the antenna at {altitude_m[row]:g} m; expected at most {highest_m:g} m",
    )


def _reject_horizon_above_antenna(records: Records, altitude_m: Floats) -> None:
    horizon_m = records.number("horizon_m")
    records.reject(
        known(horizon_m, altitude_m) & (horizon_m > altitude_m + _LAST_DIGIT_M),
        "horizon_m",
        lambda row: f"of {horizon_m[row]:g} m is above the antenna; expected at most {altitude_m[row]:g} m",
    )


def _horizon_m(records: Records, altitude_m: Floats) -> Floats:
    """A blank horizon is sea level, or the antenna if that is lower. Without an altitude there is no horizon."""
    horizon_m = records.number_or("horizon_m", if_blank=0.0)
    return np.where(known(altitude_m), np.minimum(horizon_m, altitude_m), np.nan)


def ground_under_antenna_m(records: Records, end: End) -> Floats:
    """As stated, or else altitude − mast."""
    ground_m = records.number(end.ground)
    if not records.has(end.altitude, end.mast):
        return ground_m
    return np.where(known(ground_m), ground_m, records.number(end.altitude) - records.number(end.mast))


def read_heights(records: Records) -> Heights:
    """The heights of each row. Rows whose heights contradict each other are rejected."""
    altitude_m = _antenna_altitude_m(records, NEAR)
    far_altitude_m = _antenna_altitude_m(records, FAR)
    _reject_antenna_too_high(records, altitude_m)
    _reject_horizon_above_antenna(records, altitude_m)
    return Heights(altitude_m=altitude_m, far_altitude_m=far_altitude_m, horizon_m=_horizon_m(records, altitude_m))
