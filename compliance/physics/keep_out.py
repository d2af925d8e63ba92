"""The range of azimuth in which a beam is too near the geostationary arc, or a position on it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arc import ArcFunction, arc_point, half_tangent_at, least_on_arc
from compliance.physics.arrays import DEG, Bools, Floats, wrap_deg
from compliance.physics.separation import Pointing, Sites, arccos_deg, sky

# Added at each end of a range before it is rounded, to cover the error of the searches.
_SLACK_DEG = 0.01
# A narrower gap between two ranges is no place to aim an antenna.
_USABLE_GAP_DEG = 0.25


@dataclass(frozen=True, eq=False)
class KeepOut:
    """For each beam, the range of azimuth that it has to leave. Both ends are NaN where no azimuth complies.

    A range runs clockwise from its first azimuth to its last. It is rounded outward to 0.1°, so both ends comply.
    """

    some_azimuth_complies: Bools
    first_deg: Floats
    last_deg: Floats


class _Range(NamedTuple):
    """Ranges of azimuth while they are worked out. They run on past 0° and 360°, so the last is never the lesser."""

    first_deg: Floats
    last_deg: Floats

    def rounded_outward(self) -> "_Range":
        return _Range(
            first_deg=np.floor((self.first_deg - _SLACK_DEG) * 10) / 10,
            last_deg=np.ceil((self.last_deg + _SLACK_DEG) * 10) / 10,
        )

    def as_keep_out(self) -> KeepOut:
        leaves_a_gap = self.last_deg - self.first_deg < 360 - _USABLE_GAP_DEG
        return KeepOut(
            some_azimuth_complies=leaves_a_gap,
            first_deg=np.where(leaves_a_gap, _on_compass_deg(self.first_deg), np.nan),
            last_deg=np.where(leaves_a_gap, _on_compass_deg(self.last_deg), np.nan),
        )


def _on_compass_deg(azimuth_deg: Floats) -> Floats:
    """From 0° to 359.9°. The second remainder is for an azimuth that rounds up to 360°."""
    return np.round(azimuth_deg % 360, 1) % 360


def _half_width_deg(beam_deg: Floats, target_deg: Floats, needed_deg: Floats) -> Floats:
    """The difference in azimuth that puts a target the needed angle off the beam, given the elevations of both.

    This is equation 9 of F.1249's Annex 2, solved for αr − αs. It is 0° where the elevations alone are far enough
    apart, and 180° where no azimuth is enough.
    """
    beam_rad = beam_deg * DEG
    target_rad = target_deg * DEG
    cosines = np.maximum(np.cos(beam_rad) * np.cos(target_rad), 1e-12)  # It would be 0 at the zenith.
    sines = np.sin(beam_rad) * np.sin(target_rad)
    return arccos_deg((np.cos(needed_deg * DEG) - sines) / cosines)


def around_positions(pointing: Pointing, longitudes_deg: Floats, needed_deg: Floats) -> KeepOut:
    """The range that holds each beam. ``needed_deg`` is the separation that each station needs from each position."""
    seen = sky(pointing, longitudes_deg)
    beam_elevation_deg = pointing.elevation_deg[:, None]
    beam_azimuth_deg = pointing.azimuth_deg[:, None]
    nearest_elevation_deg = np.clip(beam_elevation_deg, seen.lowest_deg, seen.highest_deg)
    half_width_deg = _half_width_deg(beam_elevation_deg, nearest_elevation_deg, needed_deg)
    has_range = seen.in_view & (needed_deg > 0) & (half_width_deg > 0)

    centre_deg = beam_azimuth_deg + wrap_deg(seen.azimuth_deg - beam_azimuth_deg)
    ranges = _Range(centre_deg - half_width_deg, centre_deg + half_width_deg).rounded_outward()
    # With a copy one turn to either side, a chain of ranges can be followed right round the compass.
    copies = _Range(
        first_deg=np.hstack([ranges.first_deg - 360, ranges.first_deg, ranges.first_deg + 360]),
        last_deg=np.hstack([ranges.last_deg - 360, ranges.last_deg, ranges.last_deg + 360]),
    )
    return _joined_around(pointing.azimuth_deg, copies, np.tile(has_range, 3)).as_keep_out()


def _joined_around(azimuth_deg: Floats, ranges: _Range, has_range: Bools) -> _Range:
    """Grow a range from each beam's azimuth, by taking in every range of its row that it touches, until none is new."""
    first_deg = azimuth_deg.copy()
    last_deg = azimuth_deg.copy()
    growing = np.arange(len(azimuth_deg))
    while growing.size:
        so_far = _Range(first_deg[growing, None], last_deg[growing, None])
        others = _Range(ranges.first_deg[growing], ranges.last_deg[growing])
        touching = (
            has_range[growing]
            & (others.first_deg < so_far.last_deg + _USABLE_GAP_DEG)
            & (others.last_deg > so_far.first_deg - _USABLE_GAP_DEG)
        )
        extends_first = touching & (others.first_deg < so_far.first_deg)
        extends_last = touching & (others.last_deg > so_far.last_deg)
        first_deg[growing] = np.where(extends_first, others.first_deg, so_far.first_deg).min(axis=1)
        last_deg[growing] = np.where(extends_last, others.last_deg, so_far.last_deg).max(axis=1)
        growing = growing[(extends_first | extends_last).any(axis=1)]
    return _Range(first_deg, last_deg)


@dataclass(frozen=True, eq=False)
class _RangeEnd(ArcFunction):
    """An end of the range that one point of the arc rules out."""

    needed_deg: Floats

    def range_at(self, half_tangent: Floats) -> _Range:
        point = arc_point(self.sites, half_tangent)
        azimuth_deg = point.azimuth_deg
        half_width_deg = _half_width_deg(self.sites.refraction.beam_deg, point.elevation_deg, self.needed_deg)
        return _Range(azimuth_deg - half_width_deg, azimuth_deg + half_width_deg)


class _FirstAzimuth(_RangeEnd):
    def at(self, half_tangent: Floats) -> Floats:
        return self.range_at(half_tangent).first_deg


class _MinusLastAzimuth(_RangeEnd):
    """The search finds a least value, so the greatest azimuth is found as the least of its negative."""

    def at(self, half_tangent: Floats) -> Floats:
        return -self.range_at(half_tangent).last_deg


def around_arc(pointing: Pointing, needed_deg: Floats) -> KeepOut:
    """The range that holds each beam. ``needed_deg`` is the separation that each station needs from the whole arc."""
    sites = Sites.of(pointing)
    refraction = sites.refraction
    # Only the stretch within the needed angle of the beam's elevation can come too near.
    highest_deg = refraction.least.geometric_deg(np.minimum(refraction.beam_deg + needed_deg, 90))
    lowest_deg = refraction.most.geometric_deg(refraction.beam_deg - needed_deg)
    start = half_tangent_at(sites, highest_deg)
    end = half_tangent_at(sites, lowest_deg)

    eastern = _Range(
        first_deg=least_on_arc(_FirstAzimuth(sites, needed_deg), start, end).value,
        last_deg=-least_on_arc(_MinusLastAzimuth(sites, needed_deg), start, end).value,
    ).rounded_outward()

    # A range that reaches the meridian joins its mirror image in the west.
    reaches_north = eastern.first_deg < _USABLE_GAP_DEG / 2
    reaches_south = eastern.last_deg > 180 - _USABLE_GAP_DEG / 2
    first_deg = np.where(reaches_north, -eastern.last_deg, eastern.first_deg)
    last_deg = np.where(reaches_south, 360 - eastern.first_deg, eastern.last_deg)

    aims_west = sites.sin_azimuth < 0
    return _Range(
        first_deg=np.where(aims_west, -last_deg, first_deg),
        last_deg=np.where(aims_west, -first_deg, last_deg),
    ).as_keep_out()
