"""A diagram of contours read as the area at or above each level, with whatever is wrong with it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import listed, place
from compliance.physics import polygons
from compliance.physics.arrays import Floats, floats, wrap_deg
from compliance.physics.shaped.cut_offs import (
    cut_off_elevation_deg,
    ground_beyond,
    ground_past_ends,
    possible_jumps,
    steps_along_mask,
)
from compliance.physics.shaped.disc import Disc, polygons_of, surface_of
from compliance.physics.shaped.lines import Ends, Line, Piece, joined
from compliance.physics.shaped.sides import Witnesses, higher_side, inside_of

# A contour is taken to be drawn to within this angle, which is about 0.6 km under the satellite.
DRAWING_ERROR_DEG = 0.001
# Contours that cross by less than this angle only touch.
_TOUCHING_DEG = 0.01
# A level with more than this share of its area outside a lower one is wrong, or the lower one is, and not just there.
_MISPLACED_SHARE = 0.05
# A point that sees the satellite lower than this is not merely rounded to behind the horizon.
BEHIND_HORIZON_DEG = -1.0
_MOST_WITNESSES = 200  # from each level


class Boresight(NamedTuple):
    longitude: float
    latitude: float
    gain_db: float


class Kind(Enum):
    LOOSE_END = auto()
    NO_AREA = auto()
    SIDE_UNKNOWN = auto()
    NOT_CLOSED = auto()
    CROSSES = auto()
    OVERLAPS = auto()
    BEHIND_HORIZON = auto()
    BORESIGHT_OUTSIDE = auto()
    LONG_STEP = auto()
    HOLE_OR_SPOT = auto()


class Flaw(NamedTuple):
    kind: Kind
    level_db: float
    line: int  # of the file
    words: str


@dataclass(eq=False, kw_only=True)
class Level:
    level_db: float
    lines: list[Line]
    area: BaseGeometry  # at or above the level, in the view
    # Whether the gain is known to reach the level inside the area, and to stay under it outside.
    holds_inside: bool = True
    holds_outside: bool = True
    unknown: BaseGeometry = field(default_factory=shapely.MultiPolygon)  # where it tells nothing of the gain
    has_doubtful_line: bool = False  # drawing the area again would hide that


@dataclass(eq=False, kw_only=True)
class Diagram:
    disc: Disc
    levels: list[Level] = field(default_factory=list)  # from the highest down, without those that cannot be read
    flaws: list[Flaw] = field(default_factory=list)

    def add_flaw(self, kind: Kind, line: Line, words: str) -> None:
        first = line.pieces[0]
        self.flaws.append(Flaw(kind, first.level_db, first.line, f"{named(line)} {words}"))

    def place_of(self, in_view: Floats) -> str:
        longitude, latitude = self.disc.on_ground(in_view.reshape(1, 2))[0]
        return place(latitude, float(wrap_deg(longitude)))


def named(line: Line) -> str:
    first = line.pieces[0]
    return f"contour {listed([piece.name for piece in line.pieces], most=3)} ({first.level_db:g} dB, line {first.line})"


def _witnesses_of(lines: list[Line], disc: Disc) -> Floats:
    """Some points of a level's lines, away from the limb, where lines crowd together."""
    points = np.vstack([line.path for line in lines])
    points = points[:: len(points) // _MOST_WITNESSES + 1]
    polar_radius_deg = disc.area.bounds[3]
    return floats(points[np.hypot(*points.T) < polar_radius_deg - _TOUCHING_DEG])


def _windings(ring: Floats, point: BaseGeometry) -> int:
    """How many times a ring goes round a point, anticlockwise."""
    east, north = (ring - shapely.get_coordinates(point)).T
    bearings_rad = np.unwrap(np.arctan2(north, east))
    return round(float(bearings_rad[-1] - bearings_rad[0]) / (2 * np.pi))


def _crosses_itself(line: Line, disc: Disc) -> bool:
    """A ring that only touches itself goes round all its faces once, and the same way. A small loop does not count."""
    drawn = shapely.LineString(line.path)
    if drawn.is_simple:
        return False
    area_by_windings: dict[int, float] = defaultdict(float)
    for face in polygons_of(shapely.polygonize(polygons.pieces(shapely.node(drawn)))):
        if windings := _windings(line.path, face.representative_point()):
            area_by_windings[windings] += face.intersection(disc.area).area
    areas = sorted(area_by_windings.values())
    return sum(areas[:-1]) > _MISPLACED_SHARE * sum(areas)


def _note_flaws_of(line: Line, diagram: Diagram) -> None:
    disc = diagram.disc
    if line.ends is Ends.LOOSE:
        longitude, latitude = line.highest_end
        elevation_deg = disc.elevation_deg(line.highest_end[None]).item()
        where = f"{place(latitude, float(wrap_deg(longitude)))}, at {elevation_deg:.0f}° of elevation"
        diagram.add_flaw(Kind.LOOSE_END, line, f"neither closes nor reaches the horizon: it ends at {where}")
        return
    if line.ends is Ends.LAST_SIDE_MISSING:
        diagram.add_flaw(Kind.NOT_CLOSED, line, "does not return to its first point")
    lowest_deg = min(disc.elevation_deg(piece.points).min() for piece in line.pieces)
    if lowest_deg < BEHIND_HORIZON_DEG:
        diagram.add_flaw(Kind.BEHIND_HORIZON, line, f"runs {-lowest_deg:.0f}° behind the satellite's horizon")
    if _crosses_itself(line, disc):
        diagram.add_flaw(Kind.CROSSES, line, "crosses itself")


def _add_level(diagram: Diagram, level_db: float, lines: list[Line], witnesses: Witnesses) -> None:
    flaws_before = len(diagram.flaws)
    for line in lines:
        _note_flaws_of(line, diagram)
    kinds = {flaw.kind for flaw in diagram.flaws[flaws_before:]}
    if Kind.LOOSE_END in kinds:
        return
    if not any(inside_of(line, diagram.disc).area for line in lines):
        diagram.add_flaw(Kind.NO_AREA, lines[0], "encloses no part of the Earth")
        return

    side = higher_side(lines, witnesses, diagram.disc)
    for one, other in side.overlaps:
        diagram.add_flaw(Kind.OVERLAPS, one, f"crosses {named(other)}; the two are read as one area")
    if side.is_a_guess:
        first_open = next(line for line in lines if line.ends is Ends.AT_HORIZON)
        diagram.add_flaw(Kind.SIDE_UNKNOWN, first_open, "has no boresight or other level to tell its higher side")
    is_sure = not side.is_a_guess and Kind.CROSSES not in kinds
    level = Level(
        level_db=level_db,
        lines=lines,
        area=side.area,
        holds_inside=is_sure,
        holds_outside=is_sure and Kind.NOT_CLOSED not in kinds,
    )
    for line in side.holes_or_spots:
        words = "lies inside its own level, as a hole does, but has a boresight in it; it may be a hole or a spot"
        diagram.add_flaw(Kind.HOLE_OR_SPOT, line, words)
        level.unknown = level.unknown.union(inside_of(line, diagram.disc))
        level.has_doubtful_line = True
    diagram.levels.append(level)


def _nearest_line(level: Level, shape: BaseGeometry) -> Line:
    return min(level.lines, key=lambda line: shapely.LineString(line.path).distance(shape))


def _check_nesting(diagram: Diagram) -> None:
    """Each level has to lie inside every lower one. Only the first that it sticks out of is named."""
    for number, level in enumerate(diagram.levels):
        is_named = False
        for lower in diagram.levels[number + 1 :]:
            if lower.area.covers(level.area):
                continue
            outside = surface_of(level.area.difference(lower.area)).buffer(-_TOUCHING_DEG / 2)
            if outside.is_empty:
                continue
            if outside.area > _MISPLACED_SHARE * level.area.area:
                level.holds_inside = lower.holds_outside = False
            if not is_named:
                where = diagram.place_of(shapely.get_coordinates(outside.representative_point()))
                words = f"is not inside {named(_nearest_line(lower, outside))} near {where}"
                diagram.add_flaw(Kind.CROSSES, _nearest_line(level, outside), words)
                is_named = True


def _find_cut_offs(diagram: Diagram, mask_deg: float | None) -> None:
    for level in diagram.levels:
        for line in level.lines:
            unsure_steps = possible_jumps(line, diagram.disc)
            if unsure_steps.any():
                where = diagram.place_of(line.drawn[unsure_steps.argmax()])
                words = f"takes a long step from {where}, which may skip a part near the horizon"
                diagram.add_flaw(Kind.LONG_STEP, line, words)
            if mask_deg is not None:
                unsure_steps |= steps_along_mask(line, mask_deg)
            if unsure_steps.any():
                level.unknown = level.unknown.union(ground_beyond(line, unsure_steps, diagram.disc))
                level.has_doubtful_line = True
            if line.off_the_earth.any():
                level.unknown = level.unknown.union(ground_past_ends(line, diagram.disc))


def _check_boresights(diagram: Diagram, boresights: Sequence[Boresight]) -> None:
    """A boresight outside a level that it reaches may be misplaced. But it may also stand on a lobe that is not drawn,
    and then a ring with nothing higher in it may be a dip in that lobe."""
    points = [shapely.Point(diagram.disc.in_view(floats([boresight[:2]]))[0]) for boresight in boresights]
    for boresight, point in zip(boresights, points, strict=True):
        reached = [level for level in diagram.levels if level.level_db <= boresight.gain_db]
        missed = [
            level for level in reached if not shapely.dwithin([level.area, level.unknown], point, _TOUCHING_DEG).any()
        ]
        for level in missed:
            level.holds_outside = False
            higher = [other.area for other in diagram.levels if other.level_db > level.level_db]
            higher += [at for other, at in zip(boresights, points, strict=True) if other.gain_db >= level.level_db]
            if not shapely.dwithin(level.area, higher, _TOUCHING_DEG).any():
                level.holds_inside = False
        if missed:
            where = place(boresight.latitude, float(wrap_deg(boresight.longitude)))
            diagram.add_flaw(
                Kind.BORESIGHT_OUTSIDE, _nearest_line(missed[-1], point), f"leaves out the boresight {where}"
            )


def read_diagram(pieces: Sequence[Piece], boresights: Sequence[Boresight], satellite_deg: float) -> Diagram:
    """The levels may come in any order. The boresights' gains are on the same scale as they are."""
    disc = Disc(satellite_deg)
    shapely.prepare(disc.area)
    levels_db = sorted({piece.level_db for piece in pieces}, reverse=True)
    lines_by_level = [joined([piece for piece in pieces if piece.level_db == level], disc) for level in levels_db]
    points_by_level = [_witnesses_of(lines, disc) for lines in lines_by_level]
    no_points = np.empty((0, 2))

    diagram = Diagram(disc=disc)
    for number, level_db in enumerate(levels_db):
        high_enough = floats([boresight[:2] for boresight in boresights if boresight.gain_db >= level_db])
        witnesses = Witnesses(
            higher=np.vstack([no_points, *points_by_level[:number]]),
            boresights=disc.kept_inside(disc.in_view(high_enough.reshape(-1, 2))),
            lower=np.vstack([no_points, *points_by_level[number + 1 :]]),
        )
        _add_level(diagram, level_db, lines_by_level[number], witnesses)
    _check_nesting(diagram)
    _find_cut_offs(diagram, cut_off_elevation_deg([line for lines in lines_by_level for line in lines], disc))
    _check_boresights(diagram, boresights)
    return diagram
