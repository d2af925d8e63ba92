"""Which stations a band concerns.

An emission occupies its frequency ± half its bandwidth, and is in a band if it overlaps it by more than zero.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Band, Criteria
from compliance.models.findings import EQUAL
from compliance.models.stations import Stations
from compliance.physics.arrays import Bools, Columns, Floats

ANY_FREQUENCY = (0.0, np.inf)
REGIONS = (1, 2, 3)


def inside(bands: list[Band], ranges: list[Band]) -> list[Band]:
    """The parts of some bands that lie in any of the ranges."""
    parts = [
        (max(low, range_low), min(high, range_high))
        for low, high in bands
        for range_low, range_high in ranges
        if low < range_high and high > range_low
    ]
    return [(low, high) for low, high in parts if low < high]


def outside(bands: list[Band], ranges: list[Band]) -> list[Band]:
    """The parts of some bands that lie in none of the ranges."""
    bands = [band for band in bands if band not in ranges]
    if not bands:
        return []
    for range_low, range_high in ranges:
        if any(low < range_high and high > range_low for low, high in bands):
            bands = inside(bands, [(0.0, range_low), (range_high, np.inf)])
    return bands


class InBand(NamedTuple):
    """The two differ where a missing bandwidth leaves it open. Such a station can pass, but it cannot fail."""

    possibly: Bools
    certainly: Bools


@dataclass(frozen=True, eq=False)
class Emissions(Columns):
    centre_mhz: Floats
    half_width_mhz: Floats  # with no bandwidth given, of the widest emission that is allowed for
    width_known: Bools

    @classmethod
    def of(cls, stations: Stations, criteria: Criteria) -> "Emissions":
        width_known = ~np.isnan(stations.widest_mhz)
        allowed_for_mhz = criteria["shared_bands"]["unknown_bandwidth_percent"] / 100 * stations.frequency_mhz
        return cls(
            centre_mhz=stations.frequency_mhz,
            half_width_mhz=np.where(width_known, stations.widest_mhz, allowed_for_mhz) / 2,
            width_known=width_known,
        )

    def in_bands(self, bands: list[Band]) -> InBand:
        """Which emissions are in any of the bands."""
        overlaps = np.zeros(len(self.centre_mhz), bool)
        centred_inside = np.zeros(len(self.centre_mhz), bool)
        lowest_mhz = (self.centre_mhz - self.half_width_mhz).min(initial=np.inf)
        highest_mhz = (self.centre_mhz + self.half_width_mhz).max(initial=0)
        for low_mhz, high_mhz in bands:
            if high_mhz <= lowest_mhz or low_mhz >= highest_mhz:
                continue  # most registers lie in few bands, so this saves most of the work
            centre_outside_by_mhz = np.maximum(low_mhz - self.centre_mhz, self.centre_mhz - high_mhz)
            overlaps |= centre_outside_by_mhz < self.half_width_mhz - EQUAL
            centred_inside |= centre_outside_by_mhz <= 0
        return InBand(possibly=overlaps, certainly=overlaps & (self.width_known | centred_inside))


class SharedBands(NamedTuple):
    """The bands of Table 21-2 that apply in some Regions."""

    everywhere: list[Band]
    by_footnote: list[Band]
    by_region: dict[int, list[Band]]

    @classmethod
    def of(cls, criteria: Criteria, *other_regions: int) -> "SharedBands":
        """Those of the run's Region and of any others that are named, or with none stated, of all three."""
        bands = criteria["shared_bands"].bands
        regions = REGIONS if criteria.region is None else sorted({criteria.region, *other_regions})
        return cls(
            everywhere=bands("everywhere_mhz"),
            by_footnote=bands("footnote_mhz"),
            by_region={region: bands(f"region_{region}_mhz") for region in regions},
        )

    def within(self, limits: Band = ANY_FREQUENCY) -> list[Band]:
        """The shared bands, cut to a range of frequencies."""
        regional = [band for bands in self.by_region.values() for band in bands]
        return inside(self.everywhere + self.by_footnote + regional, [limits])
