"""How far each station's beam is from the arc and from the relay positions, by Annex 2 of Rec. ITU-R F.1249-4."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.stations import Stations
from compliance.physics import arc
from compliance.physics.antennas import ALL_ROUND_DEG, FIRST_MEASURED, is_sector, lobe_width_deg
from compliance.physics.arc_bound import least_possible_separation_deg
from compliance.physics.arrays import Bools, Columns, Floats, Ints, wrap_deg
from compliance.physics.separation import Nearest, Pointing, nearest_position, separation_at_deg, separations_deg, sky
from compliance.rules.stations.discrimination import antennas_of

if TYPE_CHECKING:
    from compliance.physics.sectors import Angles, Sectors


@dataclass(frozen=True, eq=False, kw_only=True)
class Separations(Columns):
    """From each beam to one target. A station whose aim is not known is neither in view nor hidden."""

    in_view: Bools  # some target is above the horizon
    hidden: Bools  # every target is below it
    angle_deg: Floats  # NaN unless in view
    off_axis_deg: Floats  # at which to read the pattern; the same angle, except for a sector
    longitude_deg: Floats  # of the target; NaN unless in view

    @classmethod
    def unknown(cls, count: int) -> "Separations":
        return cls(
            in_view=np.zeros(count, bool),
            hidden=np.zeros(count, bool),
            angle_deg=np.full(count, np.nan),
            off_axis_deg=np.full(count, np.nan),
            longitude_deg=np.full(count, np.nan),
        )

    @classmethod
    def of(cls, nearest: Nearest, off_axis_deg: Floats | None = None) -> "Separations":
        if off_axis_deg is None:
            off_axis_deg = nearest.separation_deg
        return cls(
            in_view=nearest.in_view,
            hidden=~nearest.in_view,
            angle_deg=np.where(nearest.in_view, nearest.separation_deg, np.nan),
            off_axis_deg=np.where(nearest.in_view, off_axis_deg, np.nan),
            longitude_deg=np.where(nearest.in_view, nearest.longitude_deg, np.nan),
        )


_Search = Callable[[Ints], Separations]


class _Remembered:
    """The separations from one kind of target. A station's is worked out once, when a rule first asks for it."""

    def __init__(self, aimed: Bools, sector: Bools, *, of_beams: _Search, of_sectors: _Search) -> None:
        self._sector = sector
        self._of_beams = of_beams
        self._of_sectors = of_sectors
        self._waiting = aimed.copy()
        self._all = Separations.unknown(len(aimed))

    def of(self, rows: Ints) -> Separations:
        new_rows = rows[self._waiting[rows]]
        beams, sectors = new_rows[~self._sector[new_rows]], new_rows[self._sector[new_rows]]
        if len(beams):
            self._all.put(beams, self._of_beams(beams))
        if len(sectors):
            self._all.put(sectors, self._of_sectors(sectors))
        self._waiting[new_rows] = False
        return self._all.take(rows)


class Geometry:
    """A non-directional antenna is taken at its worst azimuth for each target, and a sector at its nearest part.

    A beam sends the most toward its nearest target. A sector need not, since it falls off more slowly sideways.
    """

    def __init__(self, stations: Stations, positions_deg: Floats) -> None:
        self.positions_deg = positions_deg
        self._stations = stations
        self._pointing = stations.pointing
        self.non_directional: Bools = stations.non_directional | (stations.beamwidth_deg >= ALL_ROUND_DEG)
        self.sector: Bools = is_sector(stations.beamwidth_deg, stations.gain_dbi) & ~self.non_directional
        has_azimuth = ~np.isnan(self._pointing.azimuth_deg) | self.non_directional
        has_elevation = ~np.isnan(self._pointing.elevation_deg)
        has_altitude = ~np.isnan(self._pointing.altitude_m)
        self.aimed: Bools = has_azimuth & has_elevation & has_altitude
        self._from_arc = _Remembered(
            self.aimed, self.sector, of_beams=self._nearest_on_arc, of_sectors=self._sectors_from_arc
        )
        self._from_positions = _Remembered(
            self.aimed, self.sector, of_beams=self._nearest_position, of_sectors=self._sectors_from_position
        )

    @cached_property
    def least_possible_deg(self) -> Floats:
        """For every station, a lower bound on its separation from the arc, and so from each relay position.

        It takes no search. It is NaN for sectors and non-directional antennas, and where the aim is not known.
        """
        is_a_beam = self.aimed & ~self.non_directional & ~self.sector
        return np.where(is_a_beam, least_possible_separation_deg(self._pointing), np.nan)

    def from_arc(self, rows: Ints) -> Separations:
        """To the nearest visible point of the geostationary arc."""
        return self._from_arc.of(rows)

    def from_nearest_position(self, rows: Ints) -> Separations:
        """To the nearest visible relay position."""
        return self._from_positions.of(rows)

    def from_worst_on_arc(self, rows: Ints, sideways_reach_deg: float = 0.0) -> Separations:
        """To the visible point of the arc that gets the least discrimination."""
        worst = self.from_arc(rows)
        sector = self.sector[rows] & worst.in_view
        if sector.any():
            worst.put(sector, self._sectors_from_arc(rows[sector], worst=True, sideways_reach_deg=sideways_reach_deg))
        return worst

    def from_worst_position(self, rows: Ints) -> Separations:
        """To the visible relay position that gets the least discrimination."""
        worst = self.from_nearest_position(rows)
        sector = self.sector[rows] & worst.in_view
        if sector.any():
            worst.put(sector, self._sectors_from_position(rows[sector], worst=True))
        return worst

    def from_each_position_deg(self, rows: Ints) -> Floats:
        """The off-axis angles, at which to read the pattern, with one row a station and one column a position.

        They are NaN where the position is hidden, or the aim not known.
        """
        table_deg = self._beams_from_each_position_deg(rows)
        sector = self.aimed[rows] & self.sector[rows]
        if sector.any():
            table_deg[sector] = self._sectors_from_each_position(rows[sector]).off_axis_deg
        return table_deg

    def separation_from_each_position_deg(self, rows: Ints) -> Floats:
        """The same table of the true angles, which differ only for a sector."""
        table_deg = self._beams_from_each_position_deg(rows)
        sector = self.aimed[rows] & self.sector[rows]
        if sector.any():
            table_deg[sector] = self._sectors_from_each_position(rows[sector]).separation_deg
        return table_deg

    def off_axis_toward_deg(self, rows: Ints, *, azimuth_deg: Floats, elevation_deg: Floats) -> Floats:
        """The angle at which to read each station's pattern, for one direction a station."""
        pointing = self._pointing.take(rows)
        gap_deg = np.where(self.non_directional[rows], 0.0, azimuth_deg - pointing.azimuth_deg)
        off_axis_deg = separation_at_deg(pointing.elevation_deg, elevation_deg, gap_deg)
        sector = self.sector[rows]
        if sector.any():
            angles = self._sectors(rows[sector]).angles_to(azimuth_deg[sector], elevation_deg[sector])
            off_axis_deg[sector] = angles.off_axis_deg
        return off_axis_deg

    def pointing_toward_arc(self, rows: Ints) -> Pointing:
        """The pointing, with each non-directional antenna and each sector at its azimuth nearest to the arc."""
        pointing = self._pointing.take(rows)
        non_directional = self.non_directional[rows]
        if non_directional.any():
            worst_deg = arc.azimuth_nearest_arc_deg(pointing)
            pointing = replace(pointing, azimuth_deg=np.where(non_directional, worst_deg, pointing.azimuth_deg))
        for n in np.flatnonzero(self.sector[rows]).tolist():
            pointing.azimuth_deg[n] = self._sector_azimuth_nearest_arc_deg(rows[n : n + 1])
        return pointing

    def beam_name(self, row: int) -> str:
        """What a station's separations are measured from, as messages say it."""
        width_deg = self._stations.beamwidth_deg[row]
        if self.sector[row]:
            return f"the {width_deg:g}° sector"
        if width_deg >= ALL_ROUND_DEG:
            return f"the {width_deg:g}° beam"
        return "the beam"

    def _beams_from_each_position_deg(self, rows: Ints) -> Floats:
        """The rows of sectors are left NaN."""
        table_deg = np.full((len(rows), len(self.positions_deg)), np.nan)
        directional = self.aimed[rows] & ~self.non_directional[rows] & ~self.sector[rows]
        table_deg[directional] = separations_deg(self._pointing.take(rows[directional]), self.positions_deg)

        # An antenna that faces each position in turn misses it only in elevation.
        non_directional = self.aimed[rows] & self.non_directional[rows]
        pointing = self._pointing.take(rows[non_directional])
        positions = sky(pointing, self.positions_deg)
        beam_deg = pointing.elevation_deg[:, None]
        nearest_elevation_deg = np.clip(beam_deg, positions.lowest_deg, positions.highest_deg)
        table_deg[non_directional] = np.abs(nearest_elevation_deg - beam_deg)
        return table_deg

    def _nearest_on_arc(self, rows: Ints) -> Separations:
        return Separations.of(arc.arc_separation(self.pointing_toward_arc(rows)))

    def _nearest_position(self, rows: Ints) -> Separations:
        if not self.non_directional[rows].any():
            # The usual case, which needs no table.
            return Separations.of(nearest_position(self._pointing.take(rows), self.positions_deg))
        table_deg = self._beams_from_each_position_deg(rows)
        return self._least_of_table(table_deg, separation_deg=table_deg, off_axis_deg=table_deg)

    def _least_of_table(self, table_deg: Floats, *, separation_deg: Floats, off_axis_deg: Floats) -> Separations:
        """To the position with the least angle in each row of the first table."""
        hidden = np.isnan(table_deg)
        position = np.where(hidden, np.inf, table_deg).argmin(axis=1)
        station = np.arange(len(table_deg))
        nearest = Nearest(
            in_view=~hidden[station, position],
            separation_deg=separation_deg[station, position],
            longitude_deg=self.positions_deg[position],
        )
        return Separations.of(nearest, off_axis_deg[station, position])

    def _sectors(self, rows: Ints, sideways_reach_deg: float = 0.0) -> "Sectors":
        from compliance.physics.sectors import Sectors

        stations = self._stations
        kind, width_deg = stations.pattern[rows], stations.beamwidth_deg[rows]
        lobe_deg = lobe_width_deg(antennas_of(stations, rows).d_over_lambda)
        lobe_over_width = np.where(lobe_deg < width_deg, lobe_deg / width_deg, 1)
        is_thin = np.zeros(len(rows), bool)
        for index, envelope in enumerate(stations.envelopes):
            has_it = kind == FIRST_MEASURED + index
            if has_it.any():
                lobe_over_width[has_it] = envelope.elevation_over_azimuth
                is_thin[has_it] = envelope.in_elevation is not None
        return Sectors(
            azimuth_deg=self._pointing.azimuth_deg[rows],
            elevation_deg=self._pointing.elevation_deg[rows],
            width_deg=width_deg,
            lobe_over_width=lobe_over_width,
            is_thin=is_thin,
            sideways_reach_deg=sideways_reach_deg,
        )

    def _sectors_from_each_position(self, rows: Ints) -> "Angles":
        from compliance.physics.sectors import from_positions

        return from_positions(self._pointing.take(rows), self._sectors(rows), self.positions_deg)

    def _sectors_from_position(self, rows: Ints, *, worst: bool = False) -> Separations:
        separation_deg, off_axis_deg = self._sectors_from_each_position(rows)
        deciding_deg = off_axis_deg if worst else separation_deg
        return self._least_of_table(deciding_deg, separation_deg=separation_deg, off_axis_deg=off_axis_deg)

    def _sectors_from_arc(self, rows: Ints, *, worst: bool = False, sideways_reach_deg: float = 0.0) -> Separations:
        from compliance.physics.sectors import from_arc

        target = from_arc(self._pointing.take(rows), self._sectors(rows, sideways_reach_deg), least_off_axis=worst)
        nearest = Nearest(
            in_view=target.in_view, separation_deg=target.angles.separation_deg, longitude_deg=target.longitude_deg
        )
        return Separations.of(nearest, target.angles.off_axis_deg)

    def _sector_azimuth_nearest_arc_deg(self, one_row: Ints) -> float:
        pointing = self._pointing.take(one_row)
        middle_deg = pointing.azimuth_deg.item(0)
        nearest = self.from_arc(one_row)
        if not nearest.in_view[0]:
            return middle_deg
        half_width_deg = self._stations.beamwidth_deg[one_row].item(0) / 2
        turn_deg = wrap_deg(sky(pointing, nearest.longitude_deg).azimuth_deg - middle_deg).item(0)
        return (middle_deg + min(max(turn_deg, -half_width_deg), half_width_deg)) % 360
