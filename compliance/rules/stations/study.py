"""What the station rules share: the geometry, levels, bands and antennas of a file's stations."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.criteria import Band, Criteria
from compliance.models.findings import Subject
from compliance.models.stations import Stations
from compliance.physics.antennas import Antennas
from compliance.physics.arrays import Bools, Floats, Ints, decibels, floats, in_blocks
from compliance.rules.stations.bands import ANY_FREQUENCY, Emissions, InBand, SharedBands
from compliance.rules.stations.discrimination import antennas_of
from compliance.rules.stations.geometry import Geometry

if TYPE_CHECKING:
    from compliance.rules.stations.ridges import Ridge, Sight

# Densities are in any 1 MHz, so a narrower emission has all of its power in that.
_REFERENCE_BANDWIDTH_MHZ = 1.0
_STATIONS_AT_A_TIME = 16000


@dataclass(frozen=True)
class Traced:
    """Tracing rays is slow, so the allowances keep here what they have worked out, by all that it depends on."""

    gas_losses_db: dict[tuple[float, ...], Floats] = field(default_factory=dict)
    ridges: "dict[Sight, Ridge]" = field(default_factory=dict)


class StationStudy:
    """Its arrays have an entry for each station, and its methods take the rows of those that a rule is about."""

    def __init__(self, stations: Stations, criteria: Criteria) -> None:
        self.stations = stations
        self.criteria = criteria
        self.geometry = Geometry(stations, floats(criteria.positions_deg))
        self.emissions = Emissions.of(stations, criteria)
        self.shared_bands = SharedBands.of(criteria)
        self.traced = Traced()

    def of_others(self, stations: Stations) -> "StationStudy":
        """The study of these stations as they might also be: read otherwise, or turned."""
        study = StationStudy(stations, self.criteria)
        study.traced = self.traced
        return study

    def subjects(self, rows: Ints) -> list[Subject]:
        stations = self.stations
        names, lines = stations.name[rows].tolist(), stations.line[rows].tolist()
        return list(map(Subject, stations.labels(rows), names, stations.keys(rows), lines))

    def in_band(self, rows: Ints, band: Band) -> InBand:
        return self.emissions.take(rows).in_bands([band])

    def in_shared_bands(self, rows: Ints, within: Band = ANY_FREQUENCY) -> InBand:
        """A station that lies outside the stated Region is also judged in the shared bands of its own."""
        emissions = self.emissions.take(rows)
        possibly, certainly = emissions.in_bands(self.shared_bands.within(within))
        for region, lies_there in self.other_regions.items():
            in_band = emissions.in_bands(SharedBands.of(self.criteria, region).within(within))
            possibly |= lies_there[rows] & in_band.possibly
            certainly |= lies_there[rows] & in_band.certainly
        return InBand(possibly=possibly, certainly=certainly)

    @cached_property
    def other_regions(self) -> dict[int, Bools]:
        """By Region, the stations that lie there and clearly not in the stated one. Empty if there are none."""
        if self.criteria.region is None:
            return {}
        from compliance.geography.regions import regions_other_than

        pointing = self.stations.pointing
        by_region = regions_other_than(self.criteria.region, pointing.latitude_deg, pointing.longitude_deg)
        return {region: lies_there for region, lies_there in by_region.items() if lies_there.any()}

    @cached_property
    def density_dbw_mhz(self) -> Floats:
        """On the axis in clear sky: as declared, or else e.i.r.p. − 10 log(bandwidth in MHz).

        Without a bandwidth it is the most that it can be, which is the whole e.i.r.p.
        """
        stations = self.stations
        spread_out = self.emissions.width_known & (stations.narrowest_mhz > _REFERENCE_BANDWIDTH_MHZ)
        bandwidth_mhz = np.where(spread_out, stations.narrowest_mhz, _REFERENCE_BANDWIDTH_MHZ)
        declared = ~np.isnan(stations.declared_density_dbw_mhz)
        return np.where(declared, stations.declared_density_dbw_mhz, stations.eirp_dbw - decibels(bandwidth_mhz))

    @cached_property
    def density_is_exact(self) -> Bools:
        """Elsewhere ``density_dbw_mhz`` is only an upper bound."""
        declared = ~np.isnan(self.stations.declared_density_dbw_mhz)
        return declared | self.emissions.width_known

    @cached_property
    def most_toward_orbit_dbw_mhz(self) -> Floats:
        """An upper bound on the density toward any point of the orbit, in clear sky. NaN where there is none.

        It holds because discrimination never falls as the angle grows.
        """
        separation_deg = self.geometry.least_possible_deg
        every_row = np.arange(len(self.stations))
        discrimination_db = np.empty(len(every_row))

        def work(rows: slice) -> None:
            discrimination_db[rows] = self.antennas(every_row[rows]).discrimination_db(separation_deg[rows])

        in_blocks(work, len(every_row), _STATIONS_AT_A_TIME)
        return self.density_dbw_mhz - discrimination_db

    def antennas(self, rows: Ints) -> Antennas:
        return antennas_of(self.stations, rows)
