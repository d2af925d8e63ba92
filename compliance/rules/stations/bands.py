"""Which stations a band concerns.

An emission occupies its frequency ± half its bandwidth, and is in a band if it overlaps it by more than zero.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Band, Criteria
from compliance.models.findings import EQUAL
from compliance.models.stations import Stations
from compliance.notation.wording import listed
from compliance.physics.arrays import Bools, Columns, Floats

ANY_FREQUENCY = (0.0, np.inf)
_REGIONS = (1, 2, 3)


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


@dataclass(frozen=True, kw_only=True)
class SharedBands:
    """The bands of Table 21-2 that apply in some Regions."""

    everywhere: list[Band]
    by_footnote: list[Band]
    by_region: dict[int, list[Band]]

    @classmethod
    def of(cls, criteria: Criteria, *other_regions: int) -> "SharedBands":
        """Those of the run's Region and of any others that are named, or with none stated, of all three."""

        def bands(key: str) -> list[Band]:
            return [(low, high) for low, high in criteria["shared_bands"].figures[key]]

        regions = _REGIONS if criteria.region is None else sorted({criteria.region, *other_regions})
        return cls(
            everywhere=bands("everywhere_mhz"),
            by_footnote=bands("footnote_mhz"),
            by_region={region: bands(f"region_{region}_mhz") for region in regions},
        )

    def within(self, limits: Band = ANY_FREQUENCY) -> list[Band]:
        """The shared bands, cut to a range of frequencies."""
        regional = [band for bands in self.by_region.values() for band in bands]
        cut = []
        for low_mhz, high_mhz in self.everywhere + self.by_footnote + regional:
            band = (max(low_mhz, limits[0]), min(high_mhz, limits[1]))
            if band[0] < band[1]:
                cut.append(band)
        return cut

    def restrictions(self, emissions: Emissions) -> dict[int, str]:
        """By index, a remark for each emission whose band is shared only in some Regions or countries."""
        everywhere = emissions.in_bands(self.everywhere).possibly
        by_footnote = emissions.in_bands(self.by_footnote).possibly
        in_region = {region: emissions.in_bands(bands).possibly for region, bands in self.by_region.items()}
        remarks = {}
        for n in np.flatnonzero(~everywhere).tolist():
            regions = [str(region) for region, inside in in_region.items() if inside[n]]
            places = []
            if len(regions) == 1:
                places.append(f"in Region {regions[0]}")
            elif regions:
                places.append(f"in Regions {listed(regions)}")
            if by_footnote[n]:
                places.append("in the countries named by footnote")
            if places:
                remarks[n] = f"the band is shared only {listed(places)}"
        return remarks
