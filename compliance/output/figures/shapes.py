"""Land and service areas, drawn in any projection. A point is a row of longitude and latitude."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.geography.borders import countries
from compliance.output.figures.canvas import GREY, PALE, POINTS_AN_INCH
from compliance.physics import polygons
from compliance.physics.arrays import Bools, Floats, Ints

Projector = Callable[[Floats], Floats]  # rows of (longitude, latitude) to rows of (x, y)

# Shapes are stored within ±180°. A map that runs past there shows copies that are moved by a whole turn.
WHOLE_TURNS_DEG = (-360, 0, 360)
# As a share of the frame's width. It is longer than any edge, so an edge that enters the frame is left as it is.
_BEYOND_THE_FRAME = 0.2


class Box(NamedTuple):
    """Bounds in degrees. The longitudes may run past ±180°."""

    west: float
    south: float
    east: float
    north: float


class ShapeStyle(NamedTuple):
    fill: str
    edge: str
    edge_width_pt: float
    within_pt: float  # how near to the true outline it is drawn


LAND = ShapeStyle(fill=PALE, edge=GREY, edge_width_pt=0.35, within_pt=0.35)


@cache
def _land() -> np.typing.NDArray[np.object_]:
    return np.array([polygon for country in countries() for polygon in country.polygons], dtype=object)


def land_in(box: Box) -> list[BaseGeometry]:
    land: list[BaseGeometry] = []
    for turn_deg in WHOLE_TURNS_DEG:
        west, east = box.west - turn_deg, box.east - turn_deg
        if west < 180 and east > -180:
            clipped = shapely.clip_by_rect(_land(), west, box.south, east, box.north)
            for shape in clipped[~shapely.is_empty(clipped)]:
                land.append(affinity.translate(shape, turn_deg) if turn_deg else shape)
    return land


def pieces_of(shapes: list[BaseGeometry]) -> list[BaseGeometry]:
    """The single polygons, lines and points of some shapes."""
    return [piece for shape in shapes for piece in polygons.pieces(shape)]


def _starts_a_line(line_numbers: Ints) -> Bools:
    """For each vertex, whether it is the first of the line that it belongs to."""
    starts = np.ones(len(line_numbers), bool)
    starts[1:] = line_numbers[1:] != line_numbers[:-1]
    return starts


class _Strokes(NamedTuple):
    spots: Floats  # projected
    pen_lifted: Bools  # on the way to each spot


def _path(axes: Axes, strokes: _Strokes, within_pt: float) -> Path:
    """Every vertex costs the PDF time, so those that the paper cannot show are left out."""
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    # What lies far outside the frame is pressed flat against a wider one, where it becomes a few straight lines.
    margin = _BEYOND_THE_FRAME * (right - left)
    spots = np.clip(strokes.spots, (left - margin, bottom - margin), (right + margin, top + margin))

    line_numbers = np.cumsum(strokes.pen_lifted)
    on_a_line = np.bincount(line_numbers)[line_numbers] > 1
    if not on_a_line.any():
        return Path(np.empty((0, 2)))
    _, renumbered = np.unique(line_numbers[on_a_line], return_inverse=True)
    lines = np.asarray(shapely.linestrings(spots[on_a_line], indices=renumbered))

    width_pt = axes.bbox.width / axes.figure.dpi * POINTS_AN_INCH
    lines = shapely.simplify(lines, within_pt * (right - left) / width_pt, preserve_topology=False)
    vertices, numbers = shapely.get_coordinates(lines[shapely.length(lines) > 0], return_index=True)
    path = Path(vertices, np.where(_starts_a_line(numbers), Path.MOVETO, Path.LINETO).astype(Path.code_type))
    path.should_simplify = False  # On a jagged coast, matplotlib's own way adds vertices.
    return path


def _rings(pieces: list[BaseGeometry], project: Projector, step_deg: float) -> _Strokes:
    """Of the polygons among the pieces, to be filled."""
    areas = np.array([piece for piece in pieces if piece.area > 0], dtype=object)
    # A hole is left unfilled only if it runs the other way round from its polygon.
    rings = shapely.get_rings(shapely.orient_polygons(shapely.segmentize(areas, step_deg)))
    points, ring_numbers = shapely.get_coordinates(rings, return_index=True)
    return _Strokes(project(points), pen_lifted=_starts_a_line(ring_numbers))


def _edges(pieces: list[BaseGeometry], project: Projector, step_deg: float) -> _Strokes:
    """The outlines of the pieces, without the seams where they were cut at 180° and at the South Pole."""
    outlines = np.array([piece.boundary if piece.area > 0 else piece for piece in pieces], dtype=object)
    lines = shapely.get_parts(shapely.segmentize(outlines, step_deg))
    points, line_numbers = shapely.get_coordinates(lines, return_index=True)
    longitude, latitude = points.T
    at_180 = np.abs(longitude % 360 - 180) < 1e-6
    at_south_pole = latitude < -89.99
    on_seam = at_180 | at_south_pole
    along_seam = on_seam & np.roll(on_seam, 1)
    return _Strokes(project(points), pen_lifted=_starts_a_line(line_numbers) | along_seam)


def draw_shapes(
    axes: Axes, shapes: list[BaseGeometry], project: Projector, detail_deg: float, style: ShapeStyle
) -> None:
    """``detail_deg`` is the size of the smallest detail that the figure can show. The axes have their limits."""
    # A shape under a pixel wide would still cost its points.
    pieces = pieces_of([shapely.simplify(shape, detail_deg, preserve_topology=False) for shape in shapes])
    # Long edges get more vertices, so that they bend with the projection.
    step_deg = min(detail_deg * 40, 2.0)
    fill = _path(axes, _rings(pieces, project, step_deg), style.within_pt)
    axes.add_artist(PathPatch(fill, facecolor=style.fill, edgecolor="none", zorder=1))
    edges = _path(axes, _edges(pieces, project, step_deg), style.within_pt)
    axes.add_artist(PathPatch(edges, fill=False, edgecolor=style.edge, linewidth=style.edge_width_pt, zorder=2.2))
