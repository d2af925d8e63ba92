"""Each row's declared peak density, held against its e.i.r.p. and its bandwidth.

mean over the widest emission ≤ peak density ≤ the whole e.i.r.p.
"""

import numpy as np

from compliance.models.doubts import Reading
from compliance.physics.arrays import Floats, decibels, from_decibels
from compliance.readers.stations.bandwidths import Bandwidths
from compliance.readers.stations.known import known
from compliance.readers.stations.powers import LEVELS_AGREE_DB
from compliance.readers.tables.records import Records

_KEY = "eirp_density_dbw_mhz"
# A density is the e.i.r.p. in this bandwidth, which holds the whole of a narrower emission.
_DENSITY_BANDWIDTH_MHZ = 1
# Two figures that were each rounded to a tenth of a decibel can differ by this much.
_ROUNDING_DB = 0.05
# At 26 GHz this is 260 MHz, which is wider than the band's channels.
_WIDEST_LIKELY_SHARE_OF_FREQUENCY = 0.01


def _mean_dbw_mhz(eirp_dbw: Floats, bandwidth_mhz: Floats) -> Floats:
    return eirp_dbw - decibels(np.maximum(bandwidth_mhz, _DENSITY_BANDWIDTH_MHZ))


def _reject_peak_above_eirp(records: Records, eirp_dbw: Floats) -> None:
    peak_dbw_mhz = records.number(_KEY)
    records.reject(
        known(peak_dbw_mhz, eirp_dbw) & (peak_dbw_mhz > eirp_dbw + LEVELS_AGREE_DB),
        _KEY,
        lambda row: f"of {peak_dbw_mhz[row]:.1f} dBW/MHz contradicts the whole e.i.r.p. of {eirp_dbw[row]:.1f} dBW",
    )


def _reject_peak_below_mean(records: Records, mean_dbw_mhz: Floats) -> None:
    peak_dbw_mhz = records.number(_KEY)
    records.reject(
        known(peak_dbw_mhz, mean_dbw_mhz) & (peak_dbw_mhz < mean_dbw_mhz - LEVELS_AGREE_DB),
        _KEY,
        lambda row: (
            f"of {peak_dbw_mhz[row]:.1f} dBW/MHz contradicts e.i.r.p. and bandwidth: "
            f"the peak cannot be under their mean of {mean_dbw_mhz[row]:.1f} dBW/MHz"
        ),
    )


def _doubt_peak_of_wider_emission(records: Records, eirp_dbw: Floats, bandwidths: Bandwidths) -> None:
    """Of several emissions, the narrowest is the densest, unless it runs at less power."""
    peak_dbw_mhz = records.number(_KEY)
    narrowest_mhz = bandwidths.narrowest_mhz
    densest_dbw_mhz = _mean_dbw_mhz(eirp_dbw, narrowest_mhz)
    has_several = known(narrowest_mhz) & (narrowest_mhz < bandwidths.widest_mhz)
    records.doubt(
        has_several & known(peak_dbw_mhz, eirp_dbw) & (peak_dbw_mhz < densest_dbw_mhz - _ROUNDING_DB),
        _KEY,
        lambda row: (
            f"is {peak_dbw_mhz[row]:.1f} dBW/MHz, but the emission of {narrowest_mhz[row]:g} MHz has "
            f"{densest_dbw_mhz[row]:.1f} dBW/MHz unless it runs at less power"
        ),
        settle="give each emission a row with its own e.i.r.p.",
        reading=Reading(declared_density_dbw_mhz=densest_dbw_mhz),
    )


def _doubt_peak_too_low_for_any_bandwidth(records: Records, eirp_dbw: Floats, bandwidths: Bandwidths) -> None:
    """With no bandwidth to hold it against, a density in the wrong unit shows only in the width that it implies."""
    peak_dbw_mhz = records.number(_KEY)
    needed_mhz = from_decibels(eirp_dbw - peak_dbw_mhz)
    widest_likely_mhz = _WIDEST_LIKELY_SHARE_OF_FREQUENCY * records.number("frequency_mhz")
    records.doubt(
        ~known(bandwidths.widest_mhz) & known(needed_mhz) & (needed_mhz > widest_likely_mhz),
        _KEY,
        lambda row: (
            f"is {peak_dbw_mhz[row]:.1f} dBW/MHz, which at an e.i.r.p. of {eirp_dbw[row]:.1f} dBW "
            f"would need an emission {needed_mhz[row]:,.0f} MHz wide"
        ),
        settle="check the unit of the density, or give bandwidth_mhz",
        reading=Reading(declared_density_dbw_mhz=np.full(len(records), np.nan)),
    )


def read_peak_density(records: Records, eirp_dbw: Floats, bandwidths: Bandwidths) -> Floats:
    """The declared peak density of each row in dBW/MHz, or NaN. One that rounding puts under the mean is raised."""
    declared_dbw_mhz = records.number(_KEY)
    if not records.has(_KEY):
        return declared_dbw_mhz
    mean_dbw_mhz = _mean_dbw_mhz(eirp_dbw, bandwidths.widest_mhz)
    _reject_peak_above_eirp(records, eirp_dbw)
    _reject_peak_below_mean(records, mean_dbw_mhz)
    _doubt_peak_of_wider_emission(records, eirp_dbw, bandwidths)
    _doubt_peak_too_low_for_any_bandwidth(records, eirp_dbw, bandwidths)
    under_the_mean = known(declared_dbw_mhz, mean_dbw_mhz) & (declared_dbw_mhz < mean_dbw_mhz)
    return np.where(under_the_mean, mean_dbw_mhz, declared_dbw_mhz)
