"""The range of azimuth in which a beam is too near the arc or a position on it.

A range runs clockwise from its first to its second azimuth and is rounded outward to 0.1°, so both of
its ends comply. NaN says that no azimuth complies.
"""

from dataclasses import dataclass

import numpy as np

from compliance.physics.arc import arc_point, half_tangent_at, least_on_arc
from compliance.physics.arrays import DEG, Bools, Floats, floats, wrap_deg
from compliance.physics.separation import Pointing, Sites, angle_deg, sky

_SLACK_DEG = 0.01
# A narrower gap between two ranges is no place to aim an antenna.
_USABLE_GAP_DEG = 0.25


def _half_width_deg(beam_deg: Floats, target_deg: Floats, needed_deg: Floats) -> Floats:
    """The turn in azimuth that puts a target the needed angle off the beam."""
    beam, target = beam_deg * DEG, target_deg * DEG
    level = np.maximum(np.cos(beam) * np.cos(target), 1e-12)
    return angle_deg((np.cos(needed_deg * DEG) - np.sin(beam) * np.sin(target)) / level)


def _outward(first_deg: Floats, last_deg: Floats) -> tuple[Floats, Floats]:
    return np.floor((first_deg - _SLACK_DEG) * 10) / 10, np.ceil((last_deg + _SLACK_DEG) * 10) / 10


@dataclass(frozen=True)
class KeepOut:
    some_azimuth_complies: Bools
    first_deg: Floats
    last_deg: Floats


def _range(first_deg: Floats, last_deg: Floats) -> KeepOut:
    ends = np.round(np.stack([first_deg, last_deg], axis=1) % 360, 1) % 360
    return KeepOut(last_deg - first_deg < 360 - _USABLE_GAP_DEG, ends[:, 0], ends[:, 1])


def around_positions(pointing: Pointing, longitudes_deg: Floats, needed_deg: Floats) -> KeepOut:
    """The range that holds each beam, given the separation that each position needs."""
    seen = sky(pointing, longitudes_deg)
    beam, azimuth = pointing.elevation_deg[:, None], pointing.azimuth_deg[:, None]
    half = _half_width_deg(beam, np.clip(beam, seen.lowest_deg, seen.highest_deg), needed_deg)
    half = np.where((half > 0) & (needed_deg > 0), half, np.nan)
    centre = azimuth + wrap_deg(seen.azimuth_deg - azimuth)
    starts, ends = _outward(centre - half, centre + half)
    starts, ends = (np.hstack([edge - 360, edge, edge + 360]) for edge in (starts, ends))

    first, last = azimuth.copy(), azimuth.copy()
    growing = np.arange(len(pointing))
    while growing.size:
        low, high, start, end = first[growing], last[growing], starts[growing], ends[growing]
        touching = (start < high + _USABLE_GAP_DEG) & (end > low - _USABLE_GAP_DEG)
        first[growing] = np.where(touching, np.minimum(start, low), low).min(axis=1, keepdims=True)
        last[growing] = np.where(touching, np.maximum(end, high), high).max(axis=1, keepdims=True)
        growing = growing[((first[growing] < low) | (last[growing] > high))[:, 0]]
    return _range(first[:, 0], last[:, 0])


@dataclass(frozen=True)
class _Needs(Sites):
    needed_deg: Floats


def around_arc(pointing: Pointing, needed_deg: Floats) -> KeepOut:
    """The range that holds each beam, given the separation that the whole arc needs."""
    sites = _Needs(**vars(Sites.of(pointing)), needed_deg=needed_deg)
    refraction = sites.refraction
    # Only the stretch within the needed angle of the beam's elevation can come too near.
    start = half_tangent_at(sites, refraction.least.geometric_deg(np.minimum(refraction.beam_deg + needed_deg, 90)))
    end = half_tangent_at(sites, refraction.most.geometric_deg(refraction.beam_deg - needed_deg))

    def extreme_deg(side: int) -> Floats:
        def cost(some: Sites, half_tangent: Floats) -> Floats:
            assert isinstance(some, _Needs)
            east, north, elevation = arc_point(some, half_tangent)
            half = _half_width_deg(some.refraction.beam_deg, elevation, some.needed_deg)
            return floats(-side * np.arctan2(east, north) / DEG - half)

        return -side * least_on_arc(cost, sites, start, end)[1]

    first, last = _outward(extreme_deg(-1), extreme_deg(1))
    # A range that reaches the meridian joins its mirror image.
    north, south = first < _USABLE_GAP_DEG / 2, last > 180 - _USABLE_GAP_DEG / 2
    first, last = np.where(north, -last, first), np.where(south, 360 - first, last)
    west = sites.sin_azimuth < 0
    return _range(np.where(west, -last, first), np.where(west, -first, last))
