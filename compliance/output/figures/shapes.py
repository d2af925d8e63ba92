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
from compliance.output.figures.canvas import GREY, PALE
from compliance.physics import polygons
from compliance.physics.arrays import Bools, Floats, Ints

Projector = Callable[[Floats], Floats]  # rows of (longitude, latitude) to rows of (x, y)

# Shapes are stored within ±180°. A map that runs past there shows copies that are moved by a whole turn.
WHOLE_TURNS_DEG = (-360, 0, 360)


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


LAND = ShapeStyle(fill=PALE, edge=GREY, edge_width_pt=0.35)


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


def _path(vertices: Floats, pen_lifted: Bools) -> Path:
    return Path(vertices, np.where(pen_lifted, Path.MOVETO, Path.LINETO).astype(Path.code_type))


def _fill_path(pieces: list[BaseGeometry], project: Projector, step_deg: float) -> Path:
    """The polygons among the pieces, as one path to fill."""
    areas = np.array([piece for piece in pieces if piece.area > 0], dtype=object)
    # A hole is left unfilled only if it runs the other way round from its polygon.
    rings = shapely.get_rings(shapely.orient_polygons(shapely.segmentize(areas, step_deg)))
    points, ring_numbers = shapely.get_coordinates(rings, return_index=True)
    return _path(project(points), pen_lifted=_starts_a_line(ring_numbers))


def _edge_path(pieces: list[BaseGeometry], project: Projector, step_deg: float) -> Path:
    """The outlines of the pieces, without the seams where they were cut at 180° and at the South Pole."""
    outlines = np.array([piece.boundary if piece.area > 0 else piece for piece in pieces], dtype=object)
    lines = shapely.get_parts(shapely.segmentize(outlines, step_deg))
    points, line_numbers = shapely.get_coordinates(lines, return_index=True)
    longitude, latitude = points.T
    at_180 = np.abs(longitude % 360 - 180) < 1e-6
    at_south_pole = latitude < -89.99
    on_seam = at_180 | at_south_pole
    along_seam = on_seam & np.roll(on_seam, 1)
    return _path(project(points), pen_lifted=_starts_a_line(line_numbers) | along_seam)


def draw_shapes(
    axes: Axes, shapes: list[BaseGeometry], project: Projector, detail_deg: float, style: ShapeStyle
) -> None:
    """``detail_deg`` is the size of the smallest detail that the figure can show."""
    # A shape under a pixel wide would still cost its points.
    pieces = pieces_of([shapely.simplify(shape, detail_deg, preserve_topology=False) for shape in shapes])
    # Long edges get more vertices, so that they bend with the projection.
    step_deg = min(detail_deg * 40, 2.0)
    fill = _fill_path(pieces, project, step_deg)
    axes.add_artist(PathPatch(fill, facecolor=style.fill, edgecolor="none", zorder=1))
    edges = _edge_path(pieces, project, step_deg)
    axes.add_artist(PathPatch(edges, fill=False, edgecolor=style.edge, linewidth=style.edge_width_pt, zorder=2.2))
