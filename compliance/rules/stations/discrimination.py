"""How much antenna discrimination a rule may count on."""

from typing import NamedTuple

import numpy as np

from compliance.models.stations import Stations
from compliance.physics.antennas import REFERENCE_RANGE_MHZ, Antennas, wavelength_m
from compliance.physics.arrays import Bools, Floats, Ints

# Within this angle a direction is on the axis, where no antenna has any discrimination.
_ON_AXIS_DEG = 1e-3


class Discrimination(NamedTuple):
    assured_db: Floats  # 0 where the pattern or the angle is not known
    exact: Bools  # elsewhere the real discrimination may be greater


def antennas_of(stations: Stations, rows: Ints) -> Antennas:
    frequency_mhz = stations.frequency_mhz[rows]
    lowest_mhz, highest_mhz = REFERENCE_RANGE_MHZ
    # F.699 and F.1245 say nothing outside their range, so there the pattern is as unknown as without a gain.
    in_reference_range = (frequency_mhz >= lowest_mhz) & (frequency_mhz <= highest_mhz)
    return Antennas.of(
        kind=stations.pattern[rows],
        gain_dbi=np.where(in_reference_range, stations.gain_dbi[rows], np.nan),
        d_over_lambda=stations.diameter_m[rows] / wavelength_m(frequency_mhz / 1000),
        measured=stations.envelopes,
    )


def discrimination_at(antennas: Antennas, off_axis_deg: Floats) -> Discrimination:
    discrimination_db = antennas.discrimination_db(off_axis_deg)
    angle_known = ~np.isnan(off_axis_deg)
    pattern_known = ~np.isnan(discrimination_db)
    on_axis = off_axis_deg < _ON_AXIS_DEG
    return Discrimination(
        assured_db=np.where(angle_known & pattern_known, discrimination_db, 0.0),
        exact=angle_known & (pattern_known | on_axis),
    )


def where_pattern_known(antennas: Antennas, angle_deg: Floats) -> Floats:
    """An angle that was found by searching the patterns; NaN for the antennas that have none."""
    pattern_known = ~np.isnan(antennas.discrimination_db(angle_deg))
    return np.where(pattern_known, angle_deg, np.nan)
