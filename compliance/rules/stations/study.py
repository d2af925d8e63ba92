"""What the station rules share: the geometry, levels, bands and antennas of a file's stations."""

from functools import cached_property

import numpy as np

from compliance.models.criteria import Band, Criteria
from compliance.models.findings import Subject
from compliance.models.stations import Stations
from compliance.physics.antennas import Antennas
from compliance.physics.arrays import Bools, Floats, Ints, decibels, floats
from compliance.rules.stations.bands import ANY_FREQUENCY, Emissions, InBand, SharedBands
from compliance.rules.stations.discrimination import antennas_of
from compliance.rules.stations.geometry import Geometry

# Densities are in any 1 MHz, so a narrower emission has all of its power in that.
_REFERENCE_BANDWIDTH_MHZ = 1.0


class StationStudy:
    """Its arrays have an entry for each station, and its methods take the rows of those that a rule is about."""

    def __init__(self, stations: Stations, criteria: Criteria) -> None:
        self.stations = stations
        self.criteria = criteria
        self.geometry = Geometry(stations, floats(criteria.positions_deg))
        self.emissions = Emissions.of(stations, criteria)
        self.shared_bands = SharedBands.of(criteria)
        # By row. Tracing rays is slow, so the allowances keep what they have worked out here.
        self.gas_losses_db: dict[int, Floats] = {}

    def subjects(self, rows: Ints) -> list[Subject]:
        stations = self.stations
        return [
            Subject(label=stations.label(row), name=stations.name[row], key=stations.key(row), line=line)
            for row, line in zip(rows.tolist(), stations.line[rows].tolist(), strict=True)
        ]

    def in_band(self, rows: Ints, band: Band) -> InBand:
        return self.emissions.take(rows).in_bands([band])

    def in_shared_bands(self, rows: Ints, within: Band = ANY_FREQUENCY) -> InBand:
        return self.emissions.take(rows).in_bands(self.shared_bands.within(within))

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

    def antennas(self, rows: Ints) -> Antennas:
        return antennas_of(self.stations, rows)
