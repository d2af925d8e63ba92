"""The test that the three rules of Rec. ITU-R F.1249 share, of the e.i.r.p. density toward a point of the orbit:

    density on the axis − antenna discrimination at the separation angle − allowance ≤ limit

Discrimination never falls as the angle grows, so without allowances the point with the least off-axis angle is the
worst. Except for a sector, that is the nearest.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import finite
from compliance.notation.wording import beside, east_west
from compliance.physics.arrays import Bools, Floats, Ints, Values
from compliance.rules.judging import is_broken, is_met
from compliance.rules.stations.discrimination import Discrimination, discrimination_at, where_pattern_known
from compliance.rules.stations.geometry import Separations
from compliance.rules.stations.measured import Clearance, Measured
from compliance.rules.stations.needs import Needs
from compliance.rules.stations.study import StationStudy

DENSITY_NEEDS = Needs.DENSITY | Needs.PATTERN | Needs.BANDWIDTH | Needs.AIM


class Target(NamedTuple):
    """How messages speak of what a rule protects."""

    name: str
    when_hidden: str


ARC = Target(name="the arc at", when_hidden="the arc is below the horizon")
RELAY_POSITION = Target(name="the relay position", when_hidden="no relay position is in view")


@dataclass(frozen=True, eq=False, kw_only=True)
class DensityTest:
    study: StationStudy
    rule: Rule
    rows: Ints
    on_axis_dbw_mhz: Floats
    target: Target
    separations: Separations
    allowance_db: Values = 0.0
    condition: str = ""  # in messages, what follows the density

    @cached_property
    def limit_dbw_mhz(self) -> float:
        return self.rule["limit_dbw_mhz"]

    @cached_property
    def _discrimination(self) -> Discrimination:
        return discrimination_at(self.study.antennas(self.rows), self.separations.off_axis_deg)

    @cached_property
    def density_dbw_mhz(self) -> Floats:
        """Toward the target; NaN where that is hidden, or the power is not given."""
        density_dbw_mhz = self.on_axis_dbw_mhz - self._discrimination.assured_db - self.allowance_db
        return np.where(self.separations.hidden, np.nan, density_dbw_mhz)

    @cached_property
    def exact(self) -> Bools:
        """Elsewhere the density is only an upper bound, which can show a pass but not a failure."""
        return self._discrimination.exact & self.study.density_is_exact[self.rows]

    @cached_property
    def margin_db(self) -> Floats:
        return self.limit_dbw_mhz - self.density_dbw_mhz

    def measured(self, clearance: Callable[[], Clearance]) -> Measured:
        certainly_in_band = self.study.in_band(self.rows, self.rule.band()).certainly
        return Measured(
            met=self.separations.hidden | is_met(self.margin_db),
            broken=certainly_in_band & self.exact & is_broken(self.margin_db),
            value=self.density_dbw_mhz,
            limit=np.full(len(self.rows), self.limit_dbw_mhz),
            margin=self.margin_db,
            excess_db=-self.margin_db,
            describe=self.describe,
            details=self.details,
            clearance=clearance,
        )

    def clearance_from_arc(self) -> Clearance:
        """The angle at which the discrimination takes up all of the excess on the axis."""
        antennas = self.study.antennas(self.rows)
        excess_db = self.on_axis_dbw_mhz - self.limit_dbw_mhz
        angle_deg = where_pattern_known(antennas, antennas.angle_for_deg(excess_db))
        angle_deg[np.isnan(excess_db)] = np.nan
        # A sector needs more sideways than upward, so no one angle is true of it.
        angle_deg[self.study.geometry.sector[self.rows]] = np.nan
        angle_deg[is_met(-excess_db)] = 0
        return Clearance(needed_deg=angle_deg)

    def clearance_from_positions(self) -> Clearance:
        """The same angle, from every position."""
        needed_deg = self.clearance_from_arc().needed_deg
        position_count = len(self.study.geometry.positions_deg)
        return Clearance(
            needed_deg=needed_deg, by_position_deg=lambda: np.repeat(needed_deg[:, None], position_count, axis=1)
        )

    def describe(self, n: int) -> str:
        separations = self.separations
        if separations.hidden[n]:
            return self.target.when_hidden
        density = f"{beside(self.density_dbw_mhz.item(n), self.limit_dbw_mhz)} dBW/MHz"
        if not self.exact[n]:
            density = f"at most {density}"
        if separations.in_view[n]:
            longitude = east_west(separations.longitude_deg.item(n))
            beam = self.study.geometry.beam_name(self.rows.item(n))
            direction = f"toward {self.target.name} {longitude}, {separations.angle_deg.item(n):.2f}° off {beam}"
        else:
            direction = "in any direction"
        return f"{density}{self.condition} {direction} (limit {self.limit_dbw_mhz:g})"

    def details(self, n: int) -> dict[str, Any]:
        return {
            "separation_deg": finite(self.separations.angle_deg.item(n)),
            "longitude_deg": finite(self.separations.longitude_deg.item(n)),
        }
