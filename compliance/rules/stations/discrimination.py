"""How much antenna discrimination a rule may count on."""

from typing import NamedTuple

import numpy as np

from compliance.models.stations import Stations
from compliance.physics.antennas import (
    F699,
    F1245,
    FIRST_MEASURED,
    MOST_SECTOR_GAIN_DBI,
    REFERENCE_RANGE_MHZ,
    Antennas,
    gain_from_d_over_lambda_dbi,
    is_omnidirectional,
    is_sector,
    wavelength_m,
)
from compliance.physics.arrays import Bools, Floats, Ints

# Within this angle a direction is on the axis, where no antenna has any discrimination.
_ON_AXIS_DEG = 1e-3


class Discrimination(NamedTuple):
    assured_db: Floats  # 0 where the pattern or the angle is not known
    exact: Bools  # elsewhere the real discrimination may be greater


def antennas_of(stations: Stations, rows: Ints) -> Antennas:
    """A sector or an omnidirectional antenna gets its envelope in elevation, or else F.699 for a dish of its gain.

    Its real lobe is narrower than that dish's, but a gain and a width say nothing of tilt or of a shaped beam.
    """
    kind, gain_dbi, frequency_mhz = stations.pattern[rows], stations.gain_dbi[rows], stations.frequency_mhz[rows]
    d_over_lambda = stations.diameter_m[rows] / wavelength_m(frequency_mhz / 1000)

    omnidirectional = is_omnidirectional(stations.non_directional[rows], gain_dbi)
    sector = is_sector(stations.beamwidth_deg[rows], gain_dbi)
    no_dish = sector | omnidirectional
    envelopes = stations.envelopes
    if no_dish.any():
        kind = np.where(no_dish & (kind >= FIRST_MEASURED), kind + len(envelopes), kind)
        envelopes += tuple(envelope.in_elevation or envelope for envelope in envelopes)
        # The diameter may be the length of a panel, so it can widen the lobe but not narrow it.
        most_dbi = np.fmin(gain_from_d_over_lambda_dbi(d_over_lambda), MOST_SECTOR_GAIN_DBI)
        gain_dbi = np.where(no_dish, np.minimum(gain_dbi, most_dbi), gain_dbi)
        d_over_lambda = np.where(no_dish, np.nan, d_over_lambda)
        kind = np.where(no_dish & (kind == F1245), F699, kind)

    lowest_mhz, highest_mhz = REFERENCE_RANGE_MHZ
    # F.699 and F.1245 say nothing outside their range, so there the pattern is as unknown as without a gain.
    in_reference_range = (frequency_mhz >= lowest_mhz) & (frequency_mhz <= highest_mhz)
    return Antennas.of(
        kind=kind,
        gain_dbi=np.where(in_reference_range, gain_dbi, np.nan),
        d_over_lambda=d_over_lambda,
        measured=envelopes,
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
