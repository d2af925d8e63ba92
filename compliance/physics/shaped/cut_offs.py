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
# Further in, where real steps are less even, it takes this many. The last point before a mask may be this high.
_LONG_CHORD_RATIO = 6
_HIGHEST_CUT_DEG = 25.0
_HIGHEST_MASK_DEG = 20.5
# An end this low is as near to the limb as a contour can be drawn.
_SHORT_OF_HORIZON_DEG = 1.0
# Past its end, a line may run so many times as far along the horizon as toward it.
_MOST_SLANT = 10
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


def _elevation_mask_deg(lines: list[Line]) -> float | None:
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
    """Long steps between points that may be the last before the line leaves the Earth, or passes under a mask."""
    usual_deg = usual_step_deg(line.drawn)
    radius_deg = np.hypot(*line.drawn.T)
    near_limb = (line.elevation_deg <= END_ELEVATION_DEG) | (disc.area.bounds[2] - radius_deg <= usual_deg)
    # A mask cuts a line at its outermost points.
    near_a_mask = (radius_deg.max() - radius_deg <= 2 * usual_deg) & (line.elevation_deg.min() <= _HIGHEST_CUT_DEG)
    lengths_deg = steps_deg(line.drawn)
    at_limb = near_limb[:-1] & near_limb[1:] & (lengths_deg > _LONG_STEP_RATIO * usual_deg)
    at_a_mask = near_a_mask[:-1] & near_a_mask[1:] & (lengths_deg > _LONG_CHORD_RATIO * usual_deg)
    jumps: Bools = (at_limb | at_a_mask) & ~line.off_the_earth
    return jumps


def cut_off_elevation_deg(lines: list[Line], disc: Disc) -> float | None:
    """Up to where the lines of a diagram may have been cut off. What cut one has cut the others, if less plainly."""
    elevations_deg = [] if (mask_deg := _elevation_mask_deg(lines)) is None else [mask_deg]
    for line in lines:
        higher_end_deg = np.maximum(line.elevation_deg[:-1], line.elevation_deg[1:])
        elevations_deg += higher_end_deg[possible_jumps(line, disc)].tolist()
    return max(elevations_deg, default=None)


def _rim(inner_radius_deg: float, disc: Disc) -> BaseGeometry:
    return disc.area.difference(shapely.Point(0, 0).buffer(inner_radius_deg, quad_segs=180))


def ground_beyond(line: Line, steps: Bools, disc: Disc) -> BaseGeometry:
    """What lies behind some steps of a line, and all that is as low as they are, since the line may slant on there."""
    starts, finishes = line.drawn[:-1][steps], line.drawn[1:][steps]
    parts = [_rim(float(np.hypot(*np.vstack([starts, finishes]).T).min()), disc)]
    for start, finish in zip(starts, finishes, strict=True):
        parts.append(shapely.make_valid(shapely.Polygon([start, *round_the_outside(start, finish), finish])))
    return surface_of(shapely.union_all(parts).intersection(disc.area))


def ground_past_ends(line: Line, disc: Disc) -> BaseGeometry:
    """Where a line that stops short of the horizon may really run on. It was only carried straight outward."""
    parts = []
    leaves_or_returns = line.off_the_earth != np.roll(line.off_the_earth, 1)
    for end in line.drawn[:-1][leaves_or_returns & (line.elevation_deg[:-1] > _SHORT_OF_HORIZON_DEG)]:
        point = shapely.Point(end)
        reach_deg = _MOST_SLANT * disc.area.exterior.distance(point)
        parts.append(_rim(float(np.hypot(*end)), disc).intersection(point.buffer(reach_deg)))
    return surface_of(shapely.union_all(parts))
