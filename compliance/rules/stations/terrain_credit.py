"""The credit that the terrain earns a station toward each relay position.

The energy that crosses a ridge leaves the antenna toward the skyline, and not toward the position. So after the
four steps of ridges.py comes a fifth:

5. Read the antenna's pattern at the elevation, between the position's and the skyline's, that is nearest to the beam.

    density over the ridge = density on the axis − discrimination at that elevation − diffraction loss
"""

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.physics.keep_out import azimuth_gap_deg
from compliance.physics.separation import separation_at_deg, sky
from compliance.rules.judging import is_broken
from compliance.rules.stations.discrimination import discrimination_at
from compliance.rules.stations.gas import frequency_at_issue_ghz, gas_allowance_db, gas_loss_db
from compliance.rules.stations.ridges import Ridge, Sight, ridges_of
from compliance.rules.stations.sites import sites_of
from compliance.rules.stations.study import StationStudy


class TerrainCredit:
    """For some stations. Its tables have one row a station and one column a position.

    Tracing a path is slow. So each of the two public methods first fills the tables toward the positions that can
    matter to it, and neither depends on the other.
    """

    def __init__(self, study: StationStudy, rule: Rule, rows: Ints) -> None:
        self._study = study
        self._rule = rule
        self._rows = rows
        self._sky = sky(study.stations.pointing.take(rows), study.geometry.positions_deg)
        self._beam_deg = study.stations.pointing.elevation_deg[rows, None]
        self.sites = sites_of(study.stations, rows)
        self.declares_a_loss = study.stations.declares_diffraction[rows]
        site_agrees = np.array([site.fault is None for site in self.sites], bool)
        self._may_earn = (site_agrees & ~self.declares_a_loss)[:, None] & self._sky.in_view

        self.ridges: dict[tuple[int, int], Ridge] = {}  # by station and position
        self.loss_db = np.zeros(self._may_earn.shape)
        self.skyline_deg = np.full(self._may_earn.shape, np.nan)  # where there is a loss

    def _sight(self, n: int, position: int) -> Sight:
        row, pointing = self._rows.item(n), self._study.stations.pointing
        return Sight(
            latitude_deg=pointing.latitude_deg.item(row),
            longitude_deg=pointing.longitude_deg.item(row),
            antenna_m=self.sites[n].antenna_m,
            azimuth_deg=self._sky.azimuth_deg.item(n, position),
            elevation_deg=self._sky.highest_deg.item(n, position),
            frequency_ghz=frequency_at_issue_ghz(self._study, self._rule, row),
            nearest_m=self.sites[n].nearest_m,
            doubted_tiles=self.sites[n].doubted_tiles,
        )

    def _look_toward(self, wanted: Bools) -> None:
        terrain = self._study.stations.terrain
        assert terrain is not None
        pairs = [(n, position) for n, position in np.argwhere(wanted & self._may_earn).tolist()]
        sights = [self._sight(*pair) for pair in pairs]
        for pair, ridge in zip(pairs, ridges_of(terrain, sights, self._study.traced.ridges), strict=True):
            self.ridges[pair] = ridge
            if ridge.loss_db > 0:
                self.loss_db[pair] = ridge.loss_db
                self.skyline_deg[pair] = ridge.skyline_deg

    def _leaving_deg(self) -> Floats:
        """The elevation of step 5. Without a ridge it is that of Annex 2's equation 8."""
        lowest_deg = np.fmin(self._sky.lowest_deg, self.skyline_deg)
        highest_deg = np.fmax(self._sky.highest_deg, self.skyline_deg)
        return np.clip(self._beam_deg, lowest_deg, highest_deg)

    def _over_ridges_dbw_mhz(self, off_axis_deg: Floats) -> Floats:
        study = self._study
        n, position = np.nonzero(self.loss_db > 0)
        rows = self._rows[n]
        toward_skyline_deg = study.geometry.off_axis_toward_deg(
            rows, azimuth_deg=self._sky.azimuth_deg[n, position], elevation_deg=self._leaving_deg()[n, position]
        )
        # A tilted sector can have the position itself nearer to its lobe.
        nearest_deg = np.minimum(toward_skyline_deg, off_axis_deg[n, position])
        discrimination_db = discrimination_at(study.antennas(rows), nearest_deg).assured_db
        density_dbw_mhz = np.full(self.loss_db.shape, np.nan)
        density_dbw_mhz[n, position] = study.density_dbw_mhz[rows] - discrimination_db - self.loss_db[n, position]
        return density_dbw_mhz

    def density_dbw_mhz(self, *, bare_dbw_mhz: Floats, off_axis_deg: Floats) -> Floats:
        """Over each ridge that can matter, and NaN elsewhere. ``bare_dbw_mhz`` is the density without allowances."""
        over_the_limit = is_broken(self._rule["limit_dbw_mhz"] - bare_dbw_mhz)
        self._look_toward(over_the_limit)
        # With those credited, a position that was under the limit may be the worst. It is shown with its credit too.
        credited_dbw_mhz = np.fmin(bare_dbw_mhz, self._over_ridges_dbw_mhz(off_axis_deg))
        worst_dbw_mhz = np.where(over_the_limit, credited_dbw_mhz, -np.inf).max(axis=1, keepdims=True)
        self._look_toward(over_the_limit.any(axis=1, keepdims=True) & (bare_dbw_mhz > worst_dbw_mhz))
        return self._over_ridges_dbw_mhz(off_axis_deg)

    def needed_separation_deg(self, *, without_terrain_deg: Floats) -> Floats:
        """The separation, by Annex 2, that each position needs once the antenna is turned. It is not for sectors."""
        study, rule, rows = self._study, self._rule, self._rows
        position_deg = np.clip(self._beam_deg, self._sky.lowest_deg, self._sky.highest_deg)
        self._look_toward(np.abs(position_deg - self._beam_deg) < without_terrain_deg)
        has_ridge = self.loss_db > 0

        excess_db = study.density_dbw_mhz[rows, None] - rule["limit_dbw_mhz"] - self.loss_db
        claims_gas = ~np.isnan(study.stations.water_vapour_g_m3[rows])
        for each in np.flatnonzero(claims_gas & has_ridge.any(axis=1)).tolist():
            excess_db[each] -= gas_allowance_db(rule, gas_loss_db(study, rule, rows.item(each), self.skyline_deg[each]))

        # The pattern asks for an angle from the skyline. That gives a difference in azimuth, and that the separation.
        n, position = np.nonzero(has_ridge)
        beam_deg, leaving_deg = self._beam_deg[n, 0], self._leaving_deg()[n, position]
        from_skyline_deg = study.antennas(rows[n]).angle_for_deg(excess_db[n, position])
        gap_deg = azimuth_gap_deg(beam_deg, leaving_deg, from_skyline_deg)
        separation_deg = separation_at_deg(beam_deg, position_deg[n, position], gap_deg)
        any_azimuth_will_do = np.abs(leaving_deg - beam_deg) >= from_skyline_deg

        needed_deg = without_terrain_deg.copy()
        needed_deg[n, position] = np.minimum(needed_deg[n, position], np.where(any_azimuth_will_do, 0, separation_deg))
        return needed_deg
