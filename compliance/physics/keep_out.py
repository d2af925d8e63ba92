"""The ranges of azimuth in which a beam is too near the geostationary arc, or a position on it."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from compliance.physics.arc import (
    ArcFunction,
    arc_point,
    arc_separation,
    azimuth_nearest_arc_deg,
    half_tangent_at,
    least_on_arc,
)
from compliance.physics.arrays import DEG, Bools, Floats, Ints, floats
from compliance.physics.separation import Pointing, Sites, arccos_deg, sky

# Added at each end of a range before it is rounded, to cover the error of the searches.
_SLACK_DEG = 0.01
# A narrower gap between two ranges is no place to aim an antenna.
_USABLE_GAP_DEG = 0.25


class KeepOut(NamedTuple):
    """For each beam, the range of azimuth that it has to leave. Both ends are NaN where no azimuth complies.

    A range runs clockwise from its first azimuth to its last. It is rounded outward to 0.1°, so both ends comply.
    """

    some_azimuth_complies: Bools
    first_deg: Floats
    last_deg: Floats


class Ranges(NamedTuple):
    """Ranges of azimuth, with one row a beam. They run on past 0° and 360°, so the last is never the lesser.

    Both ends are NaN where a target rules out no azimuth.
    """

    first_deg: Floats
    last_deg: Floats

    def rounded_outward(self) -> "Ranges":
        return Ranges(
            first_deg=np.floor((self.first_deg - _SLACK_DEG) * 10) / 10,
            last_deg=np.ceil((self.last_deg + _SLACK_DEG) * 10) / 10,
        )

    def beside(self, others: "Ranges") -> "Ranges":
        return Ranges(np.hstack([self.first_deg, others.first_deg]), np.hstack([self.last_deg, others.last_deg]))

    def as_keep_out(self) -> KeepOut:
        """For one range a beam."""
        leaves_a_gap = self.last_deg - self.first_deg < 360 - _USABLE_GAP_DEG
        return KeepOut(
            some_azimuth_complies=leaves_a_gap,
            first_deg=np.where(leaves_a_gap, on_compass_deg(self.first_deg), np.nan),
            last_deg=np.where(leaves_a_gap, on_compass_deg(self.last_deg), np.nan),
        )


def on_compass_deg(azimuth_deg: Floats) -> Floats:
    """From 0° to 359.9°. The second remainder is for an azimuth that rounds up to 360°."""
    return np.round(azimuth_deg % 360, 1) % 360


def azimuth_gap_deg(beam_deg: Floats, target_deg: Floats, needed_deg: Floats) -> Floats:
    """The difference in azimuth that puts a target the needed angle off the beam, given the elevations of both.

    This is equation 9 of F.1249's Annex 2, solved for αr − αs. It is 0° where the elevations alone are far enough
    apart, and 180° where no azimuth is enough.
    """
    beam_rad = beam_deg * DEG
    target_rad = target_deg * DEG
    cosines = np.maximum(np.cos(beam_rad) * np.cos(target_rad), 1e-12)  # It would be 0 at the zenith.
    sines = np.sin(beam_rad) * np.sin(target_rad)
    return arccos_deg((np.cos(needed_deg * DEG) - sines) / cosines)


def around_positions(pointing: Pointing, longitudes_deg: Floats, needed_deg: Floats) -> Ranges:
    """One column a position. ``needed_deg`` is the separation that each station needs from each position."""
    seen = sky(pointing, longitudes_deg)
    beam_elevation_deg = pointing.elevation_deg[:, None]
    nearest_elevation_deg = np.clip(beam_elevation_deg, seen.lowest_deg, seen.highest_deg)
    half_width_deg = azimuth_gap_deg(beam_elevation_deg, nearest_elevation_deg, needed_deg)
    has_range = seen.in_view & (np.abs(nearest_elevation_deg - beam_elevation_deg) < needed_deg)
    half_width_deg = np.where(has_range, half_width_deg, np.nan)
    return Ranges(seen.azimuth_deg - half_width_deg, seen.azimuth_deg + half_width_deg).rounded_outward()


@dataclass(frozen=True, eq=False)
class _RangeEnd(ArcFunction):
    """An end of the range that one point of the arc rules out."""

    needed_deg: Floats

    def range_at(self, half_tangent: Floats) -> Ranges:
        point = arc_point(self.sites, half_tangent)
        azimuth_deg = point.azimuth_deg
        half_width_deg = azimuth_gap_deg(self.sites.refraction.beam_deg, point.elevation_deg, self.needed_deg)
        return Ranges(azimuth_deg - half_width_deg, azimuth_deg + half_width_deg)


class _FirstAzimuth(_RangeEnd):
    def at(self, half_tangent: Floats) -> Floats:
        return self.range_at(half_tangent).first_deg


class _MinusLastAzimuth(_RangeEnd):
    """The search finds a least value, so the greatest azimuth is found as the least of its negative."""

    def at(self, half_tangent: Floats) -> Floats:
        return -self.range_at(half_tangent).last_deg


def _around_eastern_arc(pointing: Pointing, needed_deg: Floats) -> Ranges:
    """For beams that some azimuth brings too near to the arc."""
    sites = Sites.of(pointing)
    refraction = sites.refraction
    # Only the stretch within the needed angle of the beam's elevation can come too near.
    highest_deg = refraction.least.geometric_deg(np.minimum(refraction.beam_deg + needed_deg, 90))
    lowest_deg = refraction.most.geometric_deg(refraction.beam_deg - needed_deg)
    start = half_tangent_at(sites, highest_deg)
    end = half_tangent_at(sites, lowest_deg)
    return Ranges(
        first_deg=least_on_arc(_FirstAzimuth(sites, needed_deg), start, end).value,
        last_deg=-least_on_arc(_MinusLastAzimuth(sites, needed_deg), start, end).value,
    ).rounded_outward()


def around_arc(pointing: Pointing, needed_deg: Floats) -> Ranges:
    """Two columns, for the arc's eastern and western halves. ``needed_deg`` is the separation from all of it."""
    nearest = arc_separation(replace(pointing, azimuth_deg=azimuth_nearest_arc_deg(pointing)))
    has_range = nearest.in_view & (needed_deg > 0) & (nearest.separation_deg < needed_deg + _SLACK_DEG)
    first_deg, last_deg = np.full((2, len(pointing), 1), np.nan)
    if has_range.any():
        first_deg[has_range, 0], last_deg[has_range, 0] = _around_eastern_arc(
            pointing.take(has_range), needed_deg[has_range]
        )
    return Ranges(first_deg, last_deg).beside(Ranges(first_deg=-last_deg, last_deg=-first_deg))


class RuledOut(NamedTuple):
    """A plain list of ranges, each with the number of the beam that it is for."""

    beam: Ints
    first_deg: Floats
    last_deg: Floats

    @classmethod
    def of(cls, ranges: Ranges, beam: Ints) -> "RuledOut":
        """``beam`` says whose each row of the ranges is."""
        row, column = np.nonzero(~np.isnan(ranges.first_deg))
        return cls(beam=beam[row], first_deg=ranges.first_deg[row, column], last_deg=ranges.last_deg[row, column])


def joined_around(azimuth_deg: Floats, ruled_out: list[RuledOut]) -> KeepOut:
    """Grow a range from each beam's azimuth, by taking in every range of its own that it touches, until none is new."""
    owner, first_deg, last_deg = (np.concatenate(column) for column in zip(*ruled_out, strict=True))
    middle_deg = (first_deg + last_deg) / 2
    whole_turns_deg = 360 * np.round((azimuth_deg[owner] - middle_deg) / 360)
    # With a copy one turn to either side, a chain of ranges can be followed right round the compass.
    turns_deg = whole_turns_deg + floats([[-360], [0], [360]])
    others = Ranges((first_deg + turns_deg).ravel(), (last_deg + turns_deg).ravel())
    owner = np.tile(owner, 3)

    so_far = Ranges(azimuth_deg.copy(), azimuth_deg.copy())
    while True:
        touching = (others.first_deg < so_far.last_deg[owner] + _USABLE_GAP_DEG) & (
            others.last_deg > so_far.first_deg[owner] - _USABLE_GAP_DEG
        )
        if not touching.any():
            return so_far.as_keep_out()
        np.minimum.at(so_far.first_deg, owner[touching], others.first_deg[touching])
        np.maximum.at(so_far.last_deg, owner[touching], others.last_deg[touching])
        owner, others = owner[~touching], Ranges(others.first_deg[~touching], others.last_deg[~touching])
