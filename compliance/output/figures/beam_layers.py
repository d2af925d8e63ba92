"""What the figures of a beam are built from: its area, test points, contours, isolines and legend."""

from dataclasses import dataclass

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.typing import LineStyleType
from shapely.geometry.base import BaseGeometry

from compliance.output.figures.canvas import BLUE, INK, RED
from compliance.output.figures.labels import Labels
from compliance.output.figures.maps import Map, frame_width
from compliance.output.figures.shapes import Projector, ShapeStyle, draw_shapes, pieces_of
from compliance.physics.arrays import Floats, floats

_SERVICE_AREA = ShapeStyle(fill="#c9dcee", edge=BLUE, edge_width_pt=0.45, within_pt=0.1)
_ISLET_PERIMETER = 14  # in the figure's smallest details
_ISLET_DOTS_ACROSS = 300
_MOST_NUMBERED_POINTS = 60
_MOST_AVOIDED_POINTS = 500  # by labels
# Each level's label heads for another side, so that they do not queue up in one place. In shares of the axes.
_LABEL_PLACES = [(0.5, 0), (0.75, 0.9), (0.1, 0.35), (0.25, 1), (0.9, 0.1), (1, 0.6)]
_LINE_BREAK = floats([[np.nan, np.nan]])


@dataclass(frozen=True, kw_only=True)
class IsolineStyle:
    legend: str
    unit: str  # follows the level in each label
    color: str
    width_pt: float = 0.6
    dashes: LineStyleType = "-"
    label_near: tuple[float, float] = (0.5, 0.75)  # in shares of the axes


def draw_service_area(axes: Axes, shapes: list[BaseGeometry], project: Projector, detail_deg: float) -> None:
    pieces = pieces_of(shapes)
    draw_shapes(axes, pieces, project, detail_deg, _SERVICE_AREA)
    # An islet can decide the beam, so one too small to see gets a dot.
    islets = [piece for piece in pieces if piece.length < _ISLET_PERIMETER * detail_deg]
    if not islets:
        return
    dots = project(floats(shapely.get_coordinates(shapely.centroid(islets))))
    # Of dots that would hide each other, one is drawn.
    cells = np.round(dots / frame_width(axes) * _ISLET_DOTS_ACROSS)
    _, one_a_cell = np.unique(cells, axis=0, return_index=True)
    axes.plot(*dots[one_a_cell].T, "o", color=BLUE, markersize=1.1, markeredgewidth=0, zorder=3)


def draw_boresight(axes: Axes, labels: Labels, spot: Floats) -> None:
    if not len(spot):
        return
    axes.plot(*spot.T, "+", color=RED, markersize=8, markeredgewidth=1.1, zorder=7, label="Boresight")
    labels.reserve(spot, radius_pt=4)


def draw_test_points(axes: Axes, labels: Labels, spots: Floats) -> None:
    """A spot that is NaN is not drawn, but it keeps its number."""
    if not len(spots):
        return
    numbered = len(spots) <= _MOST_NUMBERED_POINTS
    axes.plot(
        *spots.T,
        "o",
        color=INK,
        markeredgecolor="white",
        markeredgewidth=0.4,
        markersize=3.6 if numbered else 2,
        zorder=7,
        label="Test point",
    )
    drawn = spots[np.isfinite(spots[:, 0])]
    labels.reserve(drawn[:_MOST_AVOIDED_POINTS], radius_pt=2)
    if numbered:
        for number, spot in enumerate(spots, 1):
            labels.beside(str(number), spot)


def draw_gain_contours(
    axes: Axes, labels: Labels, contours: dict[float, Floats], area_spots: Floats, coverage_db: float
) -> None:
    """``contours`` has a line for each level in dB. The labels keep off the other lines and the area's outline."""
    others_legend: str | None = "Others (dB)" if coverage_db in contours else "Contours (dB)"
    # The contour that has to hold the area goes first, to have the first choice of a place for its label.
    for level_db in sorted(contours, key=lambda level: level != coverage_db):
        line, level = contours[level_db], f"{round(level_db, 2):g}".replace("-", "−")
        if not len(line):
            continue
        if level_db == coverage_db:
            color = RED
            axes.plot(*line.T, color=color, linewidth=1.4, zorder=5, label=f"{level} dB contour")
        else:
            color = INK
            axes.plot(*line.T, color=color, linewidth=0.5, zorder=5, label=others_legend)
            others_legend = None
        other_lines = [other for other_db, other in contours.items() if other_db != level_db]
        labels.along(
            [f"{level} dB", level],
            line,
            near=_LABEL_PLACES[list(contours).index(level_db) % len(_LABEL_PLACES)],
            color=color,
            avoid=np.vstack([area_spots, *other_lines]),
        )


def _foreground_spots(axes: Axes) -> Floats:
    """The vertices of the lines and marks so far, but for the graticule and the islets, which lie lower."""
    lines = [floats(line.get_xydata()) for line in axes.lines if line.zorder > 3]
    return np.vstack([np.empty((0, 2)), *lines])


def draw_isolines(chart: Map, labels: Labels, values: Floats, levels: list[float], style: IsolineStyle) -> None:
    """``values`` are those at the map's grid, with NaN where there is none."""
    from contourpy import contour_generator

    tracer = contour_generator(chart.grid_spots[..., 0], chart.grid_spots[..., 1], np.ma.masked_invalid(values))
    legend: str | None = style.legend
    for level in levels:
        stretches = [np.vstack([floats(stretch), _LINE_BREAK]) for stretch in tracer.lines(level)]
        if not stretches:
            continue
        line = np.vstack(stretches)
        drawn_before = _foreground_spots(chart.axes)
        chart.axes.plot(
            *line.T, color=style.color, linewidth=style.width_pt, linestyle=style.dashes, zorder=4, label=legend
        )
        text = f"{level:g}{style.unit}".replace("-", "−")
        labels.along([text], line, near=style.label_near, color=style.color, avoid=drawn_before)
        legend = None  # one entry stands for all the levels


def draw_legend(axes: Axes, *, with_service_area: bool) -> None:
    handles, names = axes.get_legend_handles_labels()
    if with_service_area:
        handles.insert(0, Patch(facecolor=_SERVICE_AREA.fill, edgecolor=_SERVICE_AREA.edge, linewidth=0.6))
        names.insert(0, "Service area")
    axes.figure.legend(
        handles,
        names,
        loc="lower center",
        ncols=7,
        borderaxespad=0,
        columnspacing=1.1,
        handlelength=1.6,
        handletextpad=0.5,
    )
