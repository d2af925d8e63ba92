"""The map and the histograms of a register of stations."""

from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from compliance.models.findings import FAIL, NO_RULE_APPLIES, NOT_EVALUATED, PASS, WAIVED, WARN
from compliance.output.figures.canvas import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    LIGHT_BLUE,
    POINTS_AN_INCH,
    RED,
    add_axes,
    drawing,
    inline,
    legend_below,
)
from compliance.output.figures.maps import Map, frame_width
from compliance.physics.arrays import Floats, Ints


class _Mark(NamedTuple):
    legend: str
    marker: str
    color: str
    size_pt: float


class _Bins(NamedTuple):
    title: str
    lowest: float
    highest: float
    width: float


_MARKS = {
    FAIL: _Mark(legend="Fail", marker="X", color=RED, size_pt=6),
    NOT_EVALUATED: _Mark(legend="Not evaluated", marker="s", color=INK, size_pt=3.4),
    WARN: _Mark(legend="Warn", marker="^", color=AMBER, size_pt=4.5),
    WAIVED: _Mark(legend="Waived", marker="D", color=BLUE, size_pt=3.4),
    PASS: _Mark(legend="Pass", marker="o", color=GREEN, size_pt=1.8),
    NO_RULE_APPLIES: _Mark(legend="No rule applies", marker="+", color=GREY, size_pt=2.6),
}
_LARGER_MARKS_BELOW = 200  # stations in the register
_SMALLER_MARKS_FROM = 1000  # marks of one status
_FEWER_MARKS_ABOVE = 3000  # stations of one status

_POWER_BINS = _Bins(title="Least margin in power (dB)", lowest=-20, highest=30, width=2.0)
_POINTING_BINS = _Bins(title="Margin in pointing, RR21-2 (degrees)", lowest=-2, highest=10, width=0.5)
_LOGARITHMIC_ABOVE = 100  # stations in one bar


def _thinned(axes: Axes, spots: Floats) -> Floats:
    """Of spots whose marks would hide each other, one is kept."""
    cells_across = 250 if len(spots) > _FEWER_MARKS_ABOVE else 2000
    cell_width = frame_width(axes) / cells_across
    _, one_a_cell = np.unique(np.round(spots / cell_width), axis=0, return_index=True)
    return spots[one_a_cell]


def _size_pt(mark: _Mark, *, marks_drawn: int, register_size: int) -> float:
    if register_size < _LARGER_MARKS_BELOW:
        return max(mark.size_pt, 4)
    if marks_drawn >= _SMALLER_MARKS_FROM:
        return mark.size_pt * 0.6
    return mark.size_pt


def _edge_style(mark: _Mark, size_pt: float) -> dict[str, Any]:
    if mark.marker == "+":
        # A cross is all edge.
        return {"markeredgewidth": 0.5}
    # A white rim sets a mark off from its neighbours, but would swallow a tiny one.
    return {"markeredgewidth": 0.3 if size_pt > 2 else 0.0, "markeredgecolor": "white"}


def _draw_stations(axes: Axes, spots: Floats, status: int, register_size: int) -> None:
    mark = _MARKS[status]
    drawn = _thinned(axes, spots)
    size_pt = _size_pt(mark, marks_drawn=len(drawn), register_size=register_size)
    axes.plot(
        *drawn.T,
        mark.marker,
        color=mark.color,
        markersize=size_pt,
        zorder=8 - status,  # the worse lie on top
        label=f"{mark.legend} ({len(spots):,})",
        **_edge_style(mark, size_pt),
    )


def register_map(latitude: Floats, longitude: Floats, worst_status: Ints) -> tuple[Markup, Floats]:
    """Each station, marked by its worst status; and where each is in the SVG, in points from the top left."""
    points = np.column_stack([longitude, latitude])
    with drawing(height_in=4.3) as figure:
        axes = add_axes(figure, left_in=0.45, bottom_in=0.45, width_in=6.4, height_in=3.8)
        chart = Map(axes, points, padding=1.15)
        chart.draw_base()
        chart.draw_scale()
        spots = chart.spots(points)
        for status in _MARKS:
            has_status = worst_status == status
            if has_status.any():
                _draw_stations(axes, spots[has_status], status, register_size=len(points))
        legend_below(figure, axes, columns=6)
        right_in, up_in = (axes.transData.transform(spots) / figure.dpi).T
        spots_pt = np.column_stack([right_in, figure.get_figheight() - up_in]) * POINTS_AN_INCH
        return inline(figure, "register"), spots_pt


def _draw_histogram(axes: Axes, margins: Floats, bins: _Bins) -> None:
    edges = np.arange(bins.lowest, bins.highest + bins.width, bins.width)
    counts, _ = np.histogram(np.clip(margins, bins.lowest, bins.highest), edges)
    left_edges = edges[:-1]
    over_limit = (counts > 0) & (left_edges < 0)
    within_limit = (counts > 0) & (left_edges >= 0)
    bars: dict[str, Any] = {"width": bins.width, "align": "edge", "linewidth": 0.5}
    axes.bar(left_edges[over_limit], counts[over_limit], facecolor="white", edgecolor=RED, hatch="/////", **bars)
    axes.bar(left_edges[within_limit], counts[within_limit], facecolor=LIGHT_BLUE, edgecolor=BLUE, **bars)
    axes.axvline(0, color=INK, linewidth=0.9)

    axes.set(xlabel=bins.title, ylabel="Stations", xlim=(bins.lowest - bins.width / 2, bins.highest + bins.width / 2))
    if counts.max() > _LOGARITHMIC_ABOVE:
        axes.set(yscale="log", ylim=(0.6, counts.max() * 2))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.spines[["top", "right"]].set_visible(False)


def margin_histograms(margins_db: Floats, margins_deg: Floats) -> Markup:
    """A histogram for each kind of margin that there is. The end bars also hold whatever lies beyond them."""
    panels = []
    if len(margins_db):
        panels.append((margins_db, _POWER_BINS))
    if len(margins_deg):
        panels.append((margins_deg, _POINTING_BINS))
    with drawing(height_in=2.1) as figure:
        for column, (margins, bins) in enumerate(panels):
            column_in = 6.85 / len(panels)
            axes = add_axes(
                figure, left_in=0.65 + column * column_in, bottom_in=0.42, width_in=column_in - 0.7, height_in=1.6
            )
            _draw_histogram(axes, margins, bins)
        return inline(figure, "margins")
