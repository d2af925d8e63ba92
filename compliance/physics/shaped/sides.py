"""Which side of the lines of one level is the higher.

The lines that leave the Earth cut the disc into faces that alternate. Each ring then adds its inside, or makes a hole.
That leaves two readings, and the other levels and the boresights choose between them.
"""

from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Floats
from compliance.physics.shaped.disc import Disc, surface_of
from compliance.physics.shaped.lines import Ends, Line

# Less of an area than this share is a slip of the pen, and no overlap.
_SLIP_SHARE = 0.02
# A boresight weighs half as much as the contours, since real ones lie outside their highest contour at times.
_BORESIGHT_WEIGHT = 0.5
# Readings whose scores are nearer than this fit equally well.
_LEAST_LEAD = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class Witnesses:
    """Points of the view that have to lie on one side of a level."""

    higher: Floats  # of the higher contours
    boresights: Floats  # those whose gain reaches the level
    lower: Floats  # of the lower contours


class Side(NamedTuple):
    area: BaseGeometry  # at or above the level
    is_a_guess: bool  # nothing in the diagram tells, so it is the smaller side
    overlaps: list[tuple[Line, Line]]  # read as a union


class _Reading(NamedTuple):
    area: BaseGeometry
    idle_rings: int  # those that neither add to the area nor make a hole in it


def inside_of(line: Line, disc: Disc) -> BaseGeometry:
    """Of a line that leaves the Earth, this is either of its two sides."""
    if len(line.path) < 4:
        return shapely.MultiPolygon()
    inside = surface_of(shapely.make_valid(shapely.Polygon(line.path)))
    return inside if disc.area.contains(inside) else surface_of(inside.intersection(disc.area))


def _share_inside(area: BaseGeometry, points: Floats) -> float:
    return float(shapely.intersects_xy(area, points).mean()) if len(points) else 0.0


def _lies_in(inner: BaseGeometry, outer: BaseGeometry) -> bool:
    return outer.intersects(inner) and inner.difference(outer).area <= _SLIP_SHARE * inner.area


def _overlap(one: BaseGeometry, other: BaseGeometry) -> bool:
    if not one.intersects(other):
        return False
    share = one.intersection(other).area / min(one.area, other.area)
    return _SLIP_SHARE < share < 1 - _SLIP_SHARE


def _with_rings(base: BaseGeometry, rings: list[BaseGeometry], witnesses: Witnesses) -> _Reading:
    """``rings`` run from the largest down."""
    high_points = np.vstack([witnesses.higher, witnesses.boresights])
    area, idle_rings = base, 0
    holders = [base]  # A ring that lies only in the union of several spots is one more spot, and no hole.
    for number, ring in enumerate(rings):
        is_inside = any(_lies_in(ring, holder) for holder in holders) and _lies_in(ring, area)
        if not is_inside:
            area = area.union(ring)
            holders.append(ring)
            continue
        # What is higher may stand on an island in the hole.
        islands = [smaller for smaller in rings[number + 1 :] if _lies_in(smaller, ring)]
        face = ring.difference(shapely.union_all(islands)) if islands else ring
        if _share_inside(face, high_points) > 0:
            idle_rings += 1
            holders.append(ring)
        else:
            area = area.difference(ring)
    return _Reading(surface_of(area), idle_rings)


def _score(area: BaseGeometry, witnesses: Witnesses) -> float:
    """How well an area fits: it should hold the higher contours and the boresights, and none of the lower contours."""
    return (
        _share_inside(area, witnesses.higher)
        + _BORESIGHT_WEIGHT * _share_inside(area, witnesses.boresights)
        - _share_inside(area, witnesses.lower)
    )


def _smaller_side(area: BaseGeometry, disc: Disc) -> BaseGeometry:
    return area if area.area <= disc.area.area / 2 else disc.area.difference(area)


def higher_side(lines: list[Line], witnesses: Witnesses, disc: Disc) -> Side:
    """None of the lines may be loose."""
    insides = {line: inside_of(line, disc) for line in lines}
    for line in lines:
        if line.ends is Ends.AT_HORIZON:
            insides[line] = _smaller_side(insides[line], disc)
    insides = {line: inside for line, inside in insides.items() if inside.area > 0}
    overlaps = [(one, other) for one, other in combinations(insides, 2) if _overlap(insides[one], insides[other])]

    # Open lines that cross each other are the edges of spots at the limb, and count as rings.
    spots = {line for pair in overlaps if all(line.ends is Ends.AT_HORIZON for line in pair) for line in pair}
    cuts = [line for line in insides if line.ends is Ends.AT_HORIZON and line not in spots]
    rings = sorted((inside for line, inside in insides.items() if line not in cuts), key=lambda ring: -ring.area)

    nothing: BaseGeometry = shapely.MultiPolygon()
    faces = _smaller_side(reduce(shapely.symmetric_difference, [insides[line] for line in cuts], nothing), disc)
    smaller = _with_rings(faces, rings, witnesses)
    larger = _with_rings(disc.area.difference(faces), rings, witnesses)
    lead = _score(larger.area, witnesses) - _score(smaller.area, witnesses)

    if not cuts:
        # Rings are dips in a wider beam only if contours say so, and what is higher lies outside them.
        high_points = np.vstack([witnesses.higher, witnesses.boresights])
        can_be_dips = larger.idle_rings <= smaller.idle_rings and _share_inside(larger.area, high_points) > 0
        is_inside_out = can_be_dips and lead > _BORESIGHT_WEIGHT + _LEAST_LEAD
        return Side(larger.area if is_inside_out else smaller.area, is_a_guess=False, overlaps=overlaps)
    if abs(lead) >= _LEAST_LEAD:
        return Side(larger.area if lead > 0 else smaller.area, is_a_guess=False, overlaps=overlaps)
    # The witnesses do not tell. But a ring that changes nothing would not have been drawn.
    if larger.idle_rings < smaller.idle_rings:
        return Side(larger.area, is_a_guess=False, overlaps=overlaps)
    return Side(smaller.area, is_a_guess=larger.idle_rings == smaller.idle_rings, overlaps=overlaps)
