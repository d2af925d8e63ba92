"""How far each station's beam is from the arc and from the relay positions, by Annex 2 of Rec. ITU-R F.1249-4."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from compliance.models.stations import Stations
from compliance.physics import arc
from compliance.physics.arrays import Bools, Columns, Floats, Ints
from compliance.physics.separation import Nearest, Pointing, nearest_position, separations_deg, sky


@dataclass(frozen=True, kw_only=True)
class Separations(Columns):
    """From each beam to its nearest target. A station whose aim is not known is neither in view nor hidden."""

    in_view: Bools  # some target is above the horizon
    hidden: Bools  # every target is below it
    angle_deg: Floats  # NaN unless in view
    longitude_deg: Floats  # of the target; NaN unless in view


class _Remembered:
    """The separations from one kind of target. A station's is worked out once, when a rule first asks for it."""

    def __init__(self, aimed: Bools, search: Callable[[Ints], Nearest]) -> None:
        self._search = search
        self._waiting = aimed.copy()
        self._all = Separations(
            in_view=np.zeros(len(aimed), bool),
            hidden=np.zeros(len(aimed), bool),
            angle_deg=np.full(len(aimed), np.nan),
            longitude_deg=np.full(len(aimed), np.nan),
        )

    def of(self, rows: Ints) -> Separations:
        new_rows = rows[self._waiting[rows]]
        if len(new_rows):
            nearest = self._search(new_rows)
            self._all.in_view[new_rows] = nearest.in_view
            self._all.hidden[new_rows] = ~nearest.in_view
            self._all.angle_deg[new_rows] = nearest.separation_deg
            self._all.longitude_deg[new_rows] = nearest.longitude_deg
            self._waiting[new_rows] = False
        return self._all.take(rows)


class Geometry:
    """A non-directional antenna is taken at its worst azimuth for each target."""

    def __init__(self, stations: Stations, positions_deg: Floats) -> None:
        self.positions_deg = positions_deg
        self._pointing = stations.pointing
        self._non_directional = stations.non_directional
        has_azimuth = ~np.isnan(self._pointing.azimuth_deg) | self._non_directional
        has_elevation = ~np.isnan(self._pointing.elevation_deg)
        has_altitude = ~np.isnan(self._pointing.altitude_m)
        self.aimed: Bools = has_azimuth & has_elevation & has_altitude
        self._from_arc = _Remembered(self.aimed, self._nearest_on_arc)
        self._from_positions = _Remembered(self.aimed, self._nearest_position)

    def from_arc(self, rows: Ints) -> Separations:
        """To the nearest visible point of the geostationary arc."""
        return self._from_arc.of(rows)

    def from_nearest_position(self, rows: Ints) -> Separations:
        """To the nearest visible relay position."""
        return self._from_positions.of(rows)

    def from_each_position_deg(self, rows: Ints) -> Floats:
        """One row a station and one column a position. NaN where the position is hidden, or the aim not known."""
        table_deg = np.full((len(rows), len(self.positions_deg)), np.nan)
        directional = self.aimed[rows] & ~self._non_directional[rows]
        table_deg[directional] = separations_deg(self._pointing.take(rows[directional]), self.positions_deg)

        # An antenna that faces each position in turn misses it only in elevation.
        non_directional = self.aimed[rows] & self._non_directional[rows]
        pointing = self._pointing.take(rows[non_directional])
        positions = sky(pointing, self.positions_deg)
        beam_deg = pointing.elevation_deg[:, None]
        nearest_elevation_deg = np.clip(beam_deg, positions.lowest_deg, positions.highest_deg)
        table_deg[non_directional] = np.abs(nearest_elevation_deg - beam_deg)
        return table_deg

    def pointing_toward_arc(self, rows: Ints) -> Pointing:
        """The pointing, with each non-directional antenna at its worst azimuth for the arc."""
        pointing = self._pointing.take(rows)
        non_directional = self._non_directional[rows]
        if not non_directional.any():
            return pointing
        worst_deg = arc.azimuth_nearest_arc_deg(pointing)
        return replace(pointing, azimuth_deg=np.where(non_directional, worst_deg, pointing.azimuth_deg))

    def _nearest_on_arc(self, rows: Ints) -> Nearest:
        return arc.arc_separation(self.pointing_toward_arc(rows))

    def _nearest_position(self, rows: Ints) -> Nearest:
        if not self._non_directional[rows].any():
            # The usual case, which needs no table.
            return nearest_position(self._pointing.take(rows), self.positions_deg)
        table_deg = np.ma.masked_invalid(self.from_each_position_deg(rows))
        in_view = table_deg.count(axis=1) > 0
        return Nearest(
            in_view=in_view,
            separation_deg=table_deg.min(axis=1).filled(np.nan),
            longitude_deg=np.where(in_view, self.positions_deg[table_deg.argmin(axis=1)], np.nan),
        )
