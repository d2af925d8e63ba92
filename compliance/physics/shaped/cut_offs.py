"""Steps near the horizon that may be no contour, but only the edge of what was drawn.

A program may close its contours along the least elevation that it draws, or join two points over a stretch that misses
the Earth. Between such a step and the horizon, the gain may be on either side of the level.
"""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Bools
from compliance.physics.shaped.disc import Disc, surface_of
from compliance.physics.shaped.lines import END_ELEVATION_DEG, Line, round_the_outside, steps_deg, usual_step_deg

# A step near the limb that is so many times the usual one may be a jump.
_LONG_STEP_RATIO = 3
_HIGHEST_MASK_DEG = 20.5
# The points of an elevation mask differ by less than this, though they are rounded or drawn for a spherical Earth.
_ON_MASK_DEG = 0.5
# Of a curve's length within 4 times that of its lowest elevation, half is within it. Of a mask, nearly all is.
_MASK_SHARE = 0.75
# A mask is drawn in chords, so a contour meets it up to this much higher.
_NEAR_MASK_DEG = 1.5


def _steps_below(line: Line, elevation_deg: float) -> Bools:
    below = line.elevation_deg <= elevation_deg
    return below[:-1] & below[1:] & ~line.off_the_earth


def _lengths_below_deg(lines: list[Line], elevation_deg: float) -> list[float]:
    lengths_deg = np.concatenate([steps_deg(line.drawn)[_steps_below(line, elevation_deg)] for line in lines])
    return [length_deg for length_deg in lengths_deg.tolist() if length_deg > 0]


def elevation_mask_deg(lines: list[Line]) -> float | None:
    """The lowest elevation of a diagram's lines, if they run along it and do not merely touch it."""
    lowest_deg = min(float(line.elevation_deg.min()) for line in lines)
    on_it = _lengths_below_deg(lines, lowest_deg + _ON_MASK_DEG)
    near_it = _lengths_below_deg(lines, lowest_deg + 4 * _ON_MASK_DEG)
    if lowest_deg <= _HIGHEST_MASK_DEG and len(on_it) > 1 and sum(on_it) >= _MASK_SHARE * sum(near_it):
        return lowest_deg
    return None


def steps_along_mask(line: Line, mask_deg: float) -> Bools:
    return _steps_below(line, mask_deg + _NEAR_MASK_DEG)


def possible_jumps(line: Line, disc: Disc) -> Bools:
    """The last point before a line leaves the Earth is low, or else within a step of the limb."""
    usual_deg = usual_step_deg(line.drawn)
    to_limb_deg = disc.area.bounds[2] - np.hypot(*line.drawn.T)
    near_limb: Bools = (line.elevation_deg <= END_ELEVATION_DEG) | (to_limb_deg <= usual_deg)
    is_long: Bools = steps_deg(line.drawn) > _LONG_STEP_RATIO * usual_deg
    return near_limb[:-1] & near_limb[1:] & is_long & ~line.off_the_earth


def ground_beyond(line: Line, steps: Bools, disc: Disc) -> BaseGeometry:
    """What lies between some steps of a line and the horizon."""
    strips = []
    for start, finish in zip(line.drawn[:-1][steps], line.drawn[1:][steps], strict=True):
        strips.append(shapely.make_valid(shapely.Polygon([start, *round_the_outside(start, finish), finish])))
    return surface_of(shapely.union_all(strips).intersection(disc.area))
