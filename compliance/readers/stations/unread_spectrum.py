"""Unread columns that may hold another bandwidth or another frequency than was read."""

from dataclasses import replace

import numpy as np

from compliance.models.doubts import Reading
from compliance.models.quantities import QUANTITIES
from compliance.models.stations import Stations
from compliance.notation.units import FREQUENCY
from compliance.physics.arrays import Bools, Floats, decibels
from compliance.readers.stations.known import known
from compliance.readers.stations.unread import (
    doubt_column,
    each_end_of,
    in_first_likely_unit,
    map_or_ignore,
    unit_of,
    unread_of,
)
from compliance.readers.tables import lexicon
from compliance.readers.tables.records import Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

# A designator has three figures, so two statements of one width may differ by 1 %.
_SAME_WIDTH_SHARE = 0.01
_WIDEST_SHARE_OF_FREQUENCY = 0.2
# A figure without a unit is taken for a frequency only within this factor of the one that was read.
_LIKELY_FREQUENCY_FACTOR = 20
_USUAL_UNITS = [FREQUENCY[spelling] for spelling in ("mhz", "khz", "hz", "ghz")]


def _widths_mhz(records: Records, stations: Stations, figures: Figures, written: Floats) -> Floats:
    def is_likely(width_mhz: Floats) -> Bools:
        # A least width without a unit is not put in one that would make it the widest.
        is_too_wide = ~figures.has_unit & figures.words.have(lexicon.LOWEST) & (width_mhz > stations.widest_mhz)
        return (width_mhz > 0) & ~is_too_wide & (width_mhz <= _WIDEST_SHARE_OF_FREQUENCY * stations.frequency_mhz)

    def is_copy(width_mhz: Floats) -> Bools:
        return np.isclose(width_mhz, stations.widest_mhz, rtol=_SAME_WIDTH_SHARE, atol=0)

    copied_mhz = in_first_likely_unit(figures, written, _USUAL_UNITS, is_copy)
    units = [unit_of(records, "bandwidth_mhz"), *_USUAL_UNITS]
    return np.where(known(copied_mhz), copied_mhz, in_first_likely_unit(figures, written, units, is_likely))


def _doubt_width(records: Records, stations: Stations, figures: Figures) -> None:
    """A narrower emission is denser, and a wider one may reach into a band."""
    least_mhz = _widths_mhz(records, stations, figures, figures.lowest)
    most_mhz = _widths_mhz(records, stations, figures, figures.highest)
    is_narrower = least_mhz < stations.narrowest_mhz * (1 - _SAME_WIDTH_SHARE)
    is_wider = most_mhz > stations.widest_mhz * (1 + _SAME_WIDTH_SHARE)
    is_the_only_width = known(most_mhz) & ~known(stations.widest_mhz)
    differs = is_narrower | is_wider | is_the_only_width
    narrowest_mhz = np.fmin(least_mhz, stations.narrowest_mhz)
    reading = Reading(narrowest_mhz=narrowest_mhz, widest_mhz=np.fmax(most_mhz, stations.widest_mhz))
    # A declared density under the mean of the narrower emission is that of some other emission.
    mean_dbw_mhz = stations.eirp_dbw - decibels(np.fmax(narrowest_mhz, 1.0))
    passes_declared = known(narrowest_mhz) & (mean_dbw_mhz > stations.declared_density_dbw_mhz)
    without_declared = replace(reading, declared_density_dbw_mhz=np.full(len(records), np.nan))

    def meaning(row: int) -> str:
        return (
            f"may mean a bandwidth of {(most_mhz if is_wider[row] and not is_narrower[row] else least_mhz)[row]:g} MHz"
        )

    settle = map_or_ignore("bandwidth_mhz or emission")
    doubt_column(records, figures, differs & ~passes_declared, meaning, settle=settle, reading=reading)
    doubt_column(records, figures, differs & passes_declared, meaning, settle=settle, reading=without_declared)


def _doubt_frequency(records: Records, stations: Stations, figures: Figures, written: Floats) -> None:
    frequency = QUANTITIES["frequency_mhz"]

    def is_likely(other_mhz: Floats) -> Bools:
        factor = other_mhz / stations.frequency_mhz
        is_near = (factor >= 1 / _LIKELY_FREQUENCY_FACTOR) & (factor <= _LIKELY_FREQUENCY_FACTOR)
        return (is_near | figures.has_unit) & (other_mhz >= frequency.low) & (other_mhz <= frequency.high)

    other_mhz = in_first_likely_unit(figures, written, _USUAL_UNITS, is_likely)
    # The edges of the emission are no other frequency.
    half_width_mhz = np.where(known(stations.widest_mhz), stations.widest_mhz / 2, 0.0)
    doubt_column(
        records,
        figures,
        known(other_mhz) & (np.abs(other_mhz - stations.frequency_mhz) > half_width_mhz + frequency.tolerance),
        lambda row: f"may mean that the station transmits on {other_mhz[row]:.10g} MHz",
        settle="give each frequency a row of its own, or list the column under ignore in a map if it does not count",
        reading=Reading(frequency_mhz=other_mhz),
    )


def doubt_unread_spectrum(records: Records, stations: Stations) -> None:
    for figures in unread_of(records, Topic.WIDTH):
        _doubt_width(records, stations, figures)
    for figures in unread_of(records, Topic.FREQUENCY):
        for written in each_end_of(figures):
            _doubt_frequency(records, stations, figures, written)
