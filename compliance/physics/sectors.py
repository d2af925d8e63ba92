"""How far a direction is from a sector antenna's beam, which is a level fan and not a line.

Two angles say so. The separation is the true angle from the nearest part of the fan. The off-axis angle is that at
which a round pattern has the sector's discrimination. For a sector φ₃ wide, whose round pattern has a lobe θ₃ wide:

    S   the angle from the middle of the fan, by equation 9 of F.1249's Annex 2
    V   the difference in elevation
    H   √(S² − V²), the part of S that is sideways

    off-axis angle = √(V² + (θ₃/φ₃)² × max(H² − (φ₃/2)², 0))

That stretches the lobe sideways to the sector's width, as Rec. ITU-R F.1336 does, and cuts off its top 3 dB there.
So nothing is earned in azimuth inside the sector. The angle is never more than S, and never grows with φ₃.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arc import ArcFunction, arc_point, half_tangent_at, least_on_arc, offset_deg
from compliance.physics.arrays import DEG, Bools, Columns, Floats, wrap_deg
from compliance.physics.separation import Pointing, Sites, separation_at_deg, sky

# The least angle often lies at a corner, on the sector's edge, which takes more steps than a smooth minimum.
_REFINING_STEPS = 30


class Angles(NamedTuple):
    separation_deg: Floats
    off_axis_deg: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class Sectors(Columns):
    azimuth_deg: Floats  # of the middle
    elevation_deg: Floats
    width_deg: Floats  # φ₃
    lobe_over_width: Floats  # θ₃/φ₃, at most 1
    is_thin: Bools  # its lobe is the one measured in elevation, so narrow that the manner of its tilt matters
    # Each target counts as this much nearer sideways, for a rule that also covers the directions around it.
    sideways_reach_deg: float = 0.0

    def angles_to(self, azimuth_deg: Floats, elevation_deg: Floats) -> Angles:
        half_width_deg = self.width_deg / 2
        from_middle_deg = np.abs(wrap_deg(azimuth_deg - self.azimuth_deg))
        beyond_edge_deg = np.maximum(from_middle_deg - half_width_deg, 0)

        vertical_deg = np.abs(elevation_deg - self.elevation_deg)  # V
        slant_deg = separation_at_deg(self.elevation_deg, elevation_deg, from_middle_deg)  # S
        sideways_deg = np.sqrt(np.maximum(slant_deg**2 - vertical_deg**2, 0))  # H
        sideways_deg = np.maximum(sideways_deg - self.sideways_reach_deg, 0)
        outside_deg = np.sqrt(np.maximum(sideways_deg**2 - half_width_deg**2, 0))

        # A panel that is tilted on its mount is level at its sides, and tilted the other way behind.
        mounted_deg = self.elevation_deg * np.cos(from_middle_deg * DEG)
        lower_deg, upper_deg = np.minimum(mounted_deg, self.elevation_deg), np.maximum(mounted_deg, self.elevation_deg)
        from_either_tilt_deg = np.abs(elevation_deg - np.clip(elevation_deg, lower_deg, upper_deg))
        vertical_deg = np.where(self.is_thin, from_either_tilt_deg, vertical_deg)
        return Angles(
            separation_deg=separation_at_deg(self.elevation_deg, elevation_deg, beyond_edge_deg),
            off_axis_deg=np.hypot(vertical_deg, self.lobe_over_width * outside_deg),
        )


def from_positions(pointing: Pointing, sectors: Sectors, longitudes_deg: Floats) -> Angles:
    """One row a station and one column a position; NaN where the position is hidden."""
    seen = sky(pointing, longitudes_deg)
    nearest_elevation_deg = np.clip(pointing.elevation_deg[:, None], seen.lowest_deg, seen.highest_deg)  # equation 8
    return sectors.take((slice(None), None)).angles_to(seen.azimuth_deg, nearest_elevation_deg)


@dataclass(frozen=True)
class _AngleFromSector(ArcFunction):
    sectors: Sectors
    off_axis: bool  # or else the separation

    def angles_at(self, half_tangent: Floats) -> Angles:
        point = arc_point(self.sites, half_tangent)
        # The half of the arc on the side of the sector's middle is never the farther one.
        azimuth_deg = np.copysign(point.azimuth_deg, self.sites.sin_azimuth)
        return self.sectors.angles_to(azimuth_deg, point.elevation_deg)

    def at(self, half_tangent: Floats) -> Floats:
        angles = self.angles_at(half_tangent)
        return angles.off_axis_deg if self.off_axis else angles.separation_deg


class ArcTarget(NamedTuple):
    """A point of the arc for each sector. Its figures mean nothing where the arc is not in view."""

    in_view: Bools
    longitude_deg: Floats
    angles: Angles


def from_arc(pointing: Pointing, sectors: Sectors, *, least_off_axis: bool) -> ArcTarget:
    """The visible point with the least off-axis angle, or else that with the least separation."""
    sites = Sites.of(pointing)
    last_visible = half_tangent_at(sites, sites.hidden_below_deg())
    angle = _AngleFromSector(sites, sectors, off_axis=least_off_axis)
    least = least_on_arc(angle, start=np.zeros_like(last_visible), end=last_visible, steps=_REFINING_STEPS)
    east_of_station_deg = np.copysign(offset_deg(least.place), sites.sin_azimuth)
    return ArcTarget(
        in_view=last_visible > 0,
        longitude_deg=wrap_deg(pointing.longitude_deg + east_of_station_deg),
        angles=angle.angles_at(least.place),
    )
