"""What the station rules share: geometry, levels and antennas, each worked out once and only when asked for."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property

import numpy as np

from compliance.models.criteria import Criteria
from compliance.models.findings import Subject
from compliance.models.stations import Stations
from compliance.notation.wording import listed
from compliance.physics import arc
from compliance.physics.antennas import REFERENCE_RANGE_MHZ, Antennas, wavelength_m
from compliance.physics.arrays import Bools, Floats, Ints, decibels, floats
from compliance.physics.bending import FITTED_UP_TO_M
from compliance.physics.separation import Pointing, nearest_position, separations_deg, sky
from compliance.rules.stations.bands import Occupancy


class StationStudy:
    def __init__(self, stations: Stations, criteria: Criteria) -> None:
        self.stations, self.criteria = stations, criteria
        self.positions_deg = floats(criteria.positions_deg)
        self.occupancy = Occupancy(stations, criteria)
        self._caveat: Callable[[float, float], str] = cache(self.occupancy.caveat)
        aim = stations.pointing
        self.aimed: Bools = np.isfinite(aim.elevation_deg + aim.altitude_m) & (
            np.isfinite(aim.azimuth_deg) | stations.non_directional
        )
        # Separation and longitude. NaN is not yet known; an infinite separation is nothing in view.
        self._arc, self._relay = np.full((2, len(stations)), np.nan), np.full((2, len(stations)), np.nan)

    def subjects(self, rows: Ints) -> list[Subject]:
        stations = self.stations
        columns = (column[rows].tolist() for column in (stations.id, stations.name, stations.line))
        return [
            Subject(own or str(line), name, own or stations.key(row), line)
            for row, own, name, line in zip(rows.tolist(), *columns, strict=True)
        ]

    @cached_property
    def density_dbw_mhz(self) -> Floats:
        """On the axis in clear sky. Without a bandwidth, the most that it can be."""
        stations = self.stations
        spread = stations.eirp_dbw - decibels(np.fmax(stations.narrowest_mhz, 1))
        return np.where(np.isnan(stations.declared_density_dbw_mhz), spread, stations.declared_density_dbw_mhz)

    @cached_property
    def density_known(self) -> Bools:
        return ~(np.isnan(self.stations.narrowest_mhz) & np.isnan(self.stations.declared_density_dbw_mhz))

    def antennas(self, rows: Ints) -> Antennas:
        stations, frequency_mhz = self.stations, self.stations.frequency_mhz[rows]
        covered = (frequency_mhz >= REFERENCE_RANGE_MHZ[0]) & (frequency_mhz <= REFERENCE_RANGE_MHZ[1])
        size = stations.diameter_m[rows] / wavelength_m(frequency_mhz / 1000)
        gain_dbi = np.where(covered, stations.gain_dbi[rows], np.nan)
        return Antennas.of(stations.pattern[rows], gain_dbi, size, stations.envelopes)

    def toward_arc(self, rows: Ints) -> Pointing:
        """The pointing, with each non-directional antenna at its worst azimuth for the arc."""
        aim, everywhere = self.stations.pointing.take(rows), self.stations.non_directional[rows]
        if not everywhere.any():
            return aim
        return replace(aim, azimuth_deg=np.where(everywhere, arc.azimuth_nearest_arc_deg(aim), aim.azimuth_deg))

    def _unmeasured(self, store: Floats, rows: Ints) -> Ints:
        return np.compress(self.aimed[rows] & np.isnan(store[0, rows]), rows)

    def arc(self, rows: Ints) -> Floats:
        """Two rows: the least separation from the arc, and its longitude."""
        if (new := self._unmeasured(self._arc, rows)).size:
            self._arc[:, new] = arc.arc_separation(self.toward_arc(new))
        return self._arc[:, rows]

    def separations_deg(self, rows: Ints) -> Floats:
        """To every position; NaN where it is hidden. A non-directional antenna faces each in turn."""
        table = np.full((len(rows), len(self.positions_deg)), np.nan)
        aimed, everywhere = self.aimed[rows], self.stations.non_directional[rows]
        table[aimed & ~everywhere] = separations_deg(
            self.stations.pointing.take(rows[aimed & ~everywhere]), self.positions_deg
        )
        aim = self.stations.pointing.take(rows[aimed & everywhere])
        seen, beam_deg = sky(aim, self.positions_deg), aim.elevation_deg[:, None]
        table[aimed & everywhere] = np.abs(np.clip(beam_deg, seen.lowest_deg, seen.highest_deg) - beam_deg)
        return table

    def relay(self, rows: Ints) -> Floats:
        """Two rows: the least separation from a relay position, and its longitude."""
        new = self._unmeasured(self._relay, rows)
        everywhere = self.stations.non_directional[new]
        if (beams := new[~everywhere]).size:
            least_deg, index = nearest_position(self.stations.pointing.take(beams), self.positions_deg)
            self._relay[:, beams] = least_deg, self.positions_deg[index]
        if everywhere.any():
            table = np.nan_to_num(self.separations_deg(new[everywhere]), nan=np.inf)
            self._relay[:, new[everywhere]] = table.min(axis=1), self.positions_deg[table.argmin(axis=1)]
        return self._relay[:, rows]

    def missing(self, row: int, needs: str) -> str:
        """Which of the inputs that a rule needs a row lacks."""
        stations, aim = self.stations, self.stations.pointing
        no_eirp, no_gain = np.isnan(stations.eirp_dbw[row]), np.isnan(stations.gain_dbi[row])
        no_power = np.isnan(stations.antenna_power_dbw[row])
        level = "eirp_dbw (or power_dbw)" if no_power and not no_gain else "eirp_dbw (or power_dbw and gain_dbi)"
        wants_eirp = no_eirp and ("eirp" in needs or ("density" in needs and np.isnan(self.density_dbw_mhz[row])))
        gaps = {
            level: wants_eirp and no_power,
            "power_dbw (or eirp_dbw and gain_dbi)": "power" in needs and no_power and no_eirp,
            "gain_dbi": no_gain
            and (
                "antenna" in needs or (wants_eirp and not no_power) or ("power" in needs and no_power and not no_eirp)
            ),
            "bandwidth_mhz (or emission)": needs != "aim" and np.isnan(stations.widest_mhz[row]),
            "azimuth_deg": "aim" in needs and np.isnan(aim.azimuth_deg[row]) and not stations.non_directional[row],
            "elevation_deg (or the far end's altitude)": "aim" in needs and np.isnan(aim.elevation_deg[row]),
            "altitude_m": "aim" in needs and np.isnan(aim.altitude_m[row]),
        }
        return listed([name for name, lacking in gaps.items() if lacking]) or "an antenna pattern for this frequency"

    def asides(self, rows: Ints, geometric: bool, shared: bool) -> list[str]:
        """What each finding has to say about its own reach."""
        notes = [""] * len(rows)
        if shared:
            for index in np.flatnonzero(~self.occupancy.shared_everywhere[rows]).tolist():
                caveat = self._caveat(self.occupancy.centre_mhz[rows[index]], self.occupancy.half_mhz[rows[index]])
                notes[index] = caveat and f"; {caveat}"
        if geometric:
            for index in np.flatnonzero(self.stations.non_directional[rows]).tolist():
                notes[index] += "; non-directional, so judged at its worst azimuth"
            for index in np.flatnonzero(self.stations.pointing.altitude_m[rows] > FITTED_UP_TO_M).tolist():
                notes[index] += (
                    f"; the antenna is above {FITTED_UP_TO_M:,.0f} m, where the bending fits are extrapolated"
                )
        return notes
