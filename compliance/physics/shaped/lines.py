"""The pieces of one level of a diagram, joined into lines that either close or leave the Earth."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, wrap_deg
from compliance.physics.beams import circle
from compliance.physics.shaped.disc import Disc

# An open end that sees the satellite no higher than this is carried out to the horizon. Real ones stop at up to 10.1°.
END_ELEVATION_DEG = 11.0
# A point that sees it no higher than this is on the horizon.
_ON_HORIZON_DEG = 0.5
# The rest are distances in the view. Ends this near to each other are one point.
_SAME_POINT_DEG = 0.002
# Away from the horizon, ends also join over a gap like the steps of their lines, up to this.
_WIDEST_JOINT_DEG = 0.1
# A line nearly closes if the gap is this share of its length.
_NEARLY_CLOSED_SHARE = 0.05
# A polygon that only lacks its last side has a gap no longer than its other sides, give or take the perspective.
_LAST_SIDE_RATIO = 1.25
# A step along the horizon is at most this long. A longer one is a jump if it is so many times the usual step.
_LONGEST_HORIZON_STEP_DEG = 3.0
_JUMP_RATIO = 20
# Lines that leave the Earth run on round this circle, which lies clear of the disc.
_OUTSIDE_DEG = 10.0
_OUTSIDE_STEP_DEG = 10.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Piece:
    """One list of points, as a file gives it."""

    name: str
    line: int
    level_db: float
    points: Floats  # rows of longitude and latitude


class Ends(Enum):
    CLOSED = auto()
    AT_HORIZON = auto()
    LAST_SIDE_MISSING = auto()
    LOOSE = auto()  # it neither closes nor reaches the horizon


@dataclass(frozen=True, eq=False, kw_only=True)
class Line:
    pieces: list[Piece]
    ends: Ends
    path: Floats  # in the view. Unless it is loose, it is a ring, which may run outside the disc.
    highest_end: Floats  # on the ground
    drawn: Floats  # the file's own points in the view. Unless the line is loose, the first is repeated at the end.
    elevation_deg: Floats  # of each of those
    off_the_earth: Bools  # the steps between them that are no contour


def steps_deg(path: Floats) -> Floats:
    return np.asarray(np.hypot(*np.diff(path, axis=0).T))


def usual_step_deg(path: Floats) -> float:
    lengths_deg = steps_deg(path)
    return float(np.median(lengths_deg[lengths_deg > 0])) if lengths_deg.any() else 0.0


def _joints(pieces: Sequence[Piece], disc: Disc) -> dict[int, int]:
    """Which end meets which. The start of piece n is end 2n, and its finish is end 2n + 1."""
    from scipy.spatial import KDTree

    on_ground = np.vstack([piece.points[[0, -1]] for piece in pieces])
    in_view = disc.in_view(on_ground)
    usual_deg = np.repeat([usual_step_deg(disc.in_view(piece.points)) for piece in pieces], 2)
    inland = disc.elevation_deg(on_ground) > END_ELEVATION_DEG
    reach_deg = np.where(inland, np.clip(usual_deg, _SAME_POINT_DEG, _WIDEST_JOINT_DEG), _SAME_POINT_DEG)

    # A piece that closes by itself joins no other, even where they start at one point.
    joints = {}
    for start in range(0, len(in_view), 2):
        if np.linalg.norm(in_view[start] - in_view[start + 1]) <= _SAME_POINT_DEG:
            joints[start], joints[start + 1] = start + 1, start
    free = [end for end in range(len(in_view)) if end not in joints]
    pairs = [(free[one], free[other]) for one, other in KDTree(in_view[free]).query_pairs(_WIDEST_JOINT_DEG)]
    for gap_deg, one, other in sorted((np.linalg.norm(in_view[a] - in_view[b]), a, b) for a, b in pairs):
        of_one_piece = one // 2 == other // 2
        if not of_one_piece and one not in joints and other not in joints and gap_deg <= reach_deg[[one, other]].min():
            joints[one], joints[other] = other, one
    return joints


class _Chain(NamedTuple):
    pieces: list[Piece]
    points: Floats
    closed: bool


def _chains(pieces: Sequence[Piece], disc: Disc) -> list[_Chain]:
    joints = _joints(pieces, disc)
    ends = range(2 * len(pieces))
    # An open chain is followed from one of its free ends, so those come first.
    starts = [end for end in ends if end not in joints] + [end for end in ends if end in joints]
    used: set[int] = set()
    chains = []
    for start in starts:
        members, paths = [], []
        entry: int | None = start
        while entry is not None and entry // 2 not in used:
            number, enters_at_finish = divmod(entry, 2)
            used.add(number)
            members.append(pieces[number])
            paths.append(pieces[number].points[::-1] if enters_at_finish else pieces[number].points)
            entry = joints.get(entry - 1 if enters_at_finish else entry + 1)
        if members:
            chains.append(_Chain(members, np.vstack(paths), closed=entry is not None))
    return chains


def round_the_outside(start: Floats, finish: Floats) -> Floats:
    """From straight outward of one point to straight outward of another, by the shorter way."""
    start_deg, finish_deg = np.arctan2([start[1], finish[1]], [start[0], finish[0]]) / DEG
    turn_deg = float(wrap_deg(finish_deg - start_deg))
    count = int(abs(turn_deg) / _OUTSIDE_STEP_DEG) + 2
    return _OUTSIDE_DEG * circle(np.linspace(start_deg, start_deg + turn_deg, count) * DEG)


def _steps_off_the_earth(path: Floats, elevation_deg: Floats) -> Bools:
    """The steps that are no contour: they follow the horizon, or jump over a stretch that misses the Earth."""
    lengths_deg = steps_deg(path)
    higher_end_deg = np.maximum(elevation_deg[:-1], elevation_deg[1:])
    follows_horizon = (higher_end_deg <= _ON_HORIZON_DEG) & (lengths_deg <= _LONGEST_HORIZON_STEP_DEG)
    is_hidden = higher_end_deg < 0
    is_long = lengths_deg > max(_LONGEST_HORIZON_STEP_DEG, _JUMP_RATIO * usual_step_deg(path))
    jumps = (higher_end_deg <= END_ELEVATION_DEG) & is_long
    return follows_horizon | is_hidden | jumps


def _ring(path: Floats, off_the_earth: Bools) -> Floats:
    """``path`` ends where it starts. Those of its steps that are off the Earth are led round the outside."""
    if not off_the_earth.any():
        return path
    stretches = []
    for step, is_off in enumerate(off_the_earth.tolist()):
        follows_one_that_is_off = off_the_earth[step - 1]
        if not (is_off and follows_one_that_is_off):
            stretches.append(path[step : step + 1])
        if is_off:
            stretches.append(round_the_outside(path[step], path[step + 1]))
    return np.vstack([*stretches, stretches[0][:1]])


def _ends_of(chain: _Chain, path: Floats, elevation_deg: Floats) -> Ends:
    if chain.closed:
        return Ends.CLOSED
    if max(elevation_deg[0], elevation_deg[-1]) <= END_ELEVATION_DEG:
        return Ends.AT_HORIZON
    lengths_deg = steps_deg(path)
    gap_deg = np.linalg.norm(path[-1] - path[0])
    if gap_deg <= _NEARLY_CLOSED_SHARE * lengths_deg.sum():
        return Ends.CLOSED
    if len(lengths_deg) > 1 and gap_deg <= _LAST_SIDE_RATIO * lengths_deg.max():
        return Ends.LAST_SIDE_MISSING
    return Ends.LOOSE


def _line(chain: _Chain, disc: Disc) -> Line:
    path, elevation_deg = disc.in_view(chain.points), disc.elevation_deg(chain.points)
    ends = _ends_of(chain, path, elevation_deg)
    highest_end = chain.points[0 if elevation_deg[0] > elevation_deg[-1] else -1]
    if ends is not Ends.LOOSE:
        path, elevation_deg = np.vstack([path, path[:1]]), np.append(elevation_deg, elevation_deg[0])
    off_the_earth = _steps_off_the_earth(path, elevation_deg)
    if ends is Ends.AT_HORIZON:
        off_the_earth[-1] = True
    return Line(
        pieces=chain.pieces,
        ends=ends,
        path=path if ends is Ends.LOOSE else _ring(path, off_the_earth),
        highest_end=highest_end,
        drawn=path,
        elevation_deg=elevation_deg,
        off_the_earth=off_the_earth,
    )


def joined(pieces: Sequence[Piece], disc: Disc) -> list[Line]:
    """A piece that is given twice counts once."""
    by_points = {np.unique(piece.points, axis=0).tobytes(): piece for piece in reversed(pieces)}
    distinct = sorted(by_points.values(), key=lambda piece: piece.line)
    return [_line(chain, disc) for chain in _chains(distinct, disc)]
