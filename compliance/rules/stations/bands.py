"""Which stations a band concerns."""

from functools import cached_property

import numpy as np

from compliance.models.criteria import Band, Criteria
from compliance.models.findings import EQUAL
from compliance.models.stations import Stations
from compliance.notation.wording import listed
from compliance.physics.arrays import Bools, Floats

ANY_FREQUENCY = (0.0, np.inf)


def shared_bands(criteria: Criteria, within: Band = ANY_FREQUENCY) -> list[tuple[Band, str]]:
    """The shared bands that apply, cut to a range, each with the kind of list that it is from."""
    kinds = ["everywhere", "footnote", *(f"region_{n}" for n in (1, 2, 3) if criteria.region in (None, n))]
    figures = criteria["shared_bands"].figures
    cut = [
        ((max(low, within[0]), min(high, within[1])), kind) for kind in kinds for low, high in figures[f"{kind}_mhz"]
    ]
    return [(band, kind) for band, kind in cut if band[0] < band[1]]


class Occupancy:
    """The bands that stations occupy for sure, and those they may occupy when a bandwidth is missing."""

    def __init__(self, stations: Stations, criteria: Criteria) -> None:
        self.criteria, self.centre_mhz = criteria, stations.frequency_mhz
        self.bands = shared_bands(criteria)
        self.stated = ~np.isnan(stations.widest_mhz)
        allowed = criteria["shared_bands"]["unknown_bandwidth_percent"] / 100 * self.centre_mhz
        self.half_mhz: Floats = np.where(self.stated, stations.widest_mhz, allowed) / 2
        self.lowest_mhz = float((self.centre_mhz - self.half_mhz).min(initial=np.inf))
        self.highest_mhz = float((self.centre_mhz + self.half_mhz).max(initial=0))

    def overlap(self, bands: list[Band]) -> tuple[Bools, Bools]:
        """Who may overlap any of the bands by more than zero, and who surely does."""
        outside_mhz = np.full(len(self.centre_mhz), np.inf)
        for low, high in bands:
            if low < self.highest_mhz and high > self.lowest_mhz:
                outside_mhz = np.minimum(outside_mhz, np.maximum(low - self.centre_mhz, self.centre_mhz - high))
        may = outside_mhz < self.half_mhz - EQUAL
        return may, may & (self.stated | (outside_mhz <= 0))

    def shared(self, within: Band = ANY_FREQUENCY) -> tuple[Bools, Bools]:
        return self.overlap([band for band, _ in shared_bands(self.criteria, within)])

    @cached_property
    def shared_everywhere(self) -> Bools:
        return self.overlap([band for band, kind in self.bands if kind == "everywhere"])[0]

    def caveat(self, centre_mhz: float, half_mhz: float) -> str:
        """What limits the reach of the shared band that an emission is in."""
        kinds = {
            kind for (low, high), kind in self.bands if max(low - centre_mhz, centre_mhz - high) < half_mhz - EQUAL
        }
        regions = sorted(kind[-1] for kind in kinds if kind.startswith("region"))
        places = [f"in Region{'s' * (len(regions) > 1)} {listed(regions)}"] * bool(regions)
        places += ["in the countries named by footnote"] * ("footnote" in kinds)
        return "" if "everywhere" in kinds or not places else f"the band is shared only {listed(places)}"
