"""The meridians and parallels of a map, with their labels on its frame."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from compliance.notation.wording import east_west, north_south
from compliance.output.figures.shapes import Box, Projector
from compliance.physics.arrays import Floats, floats, wrap_deg

_STEPS_DEG = (0.5, 1, 2, 5, 10, 15, 20, 30)
_WIDEST_STEP_DEG = 60
_MOST_STEPS = 8
_VERTICES = 200  # of each line
_MOST_LABELS = 14  # that fit along one side of the frame


class _Crossing(NamedTuple):
    """Where a line enters the frame, measured along that side of it."""

    position: float
    label: str


def _round_values_deg(low_deg: float, high_deg: float) -> Floats:
    """The multiples, between two bounds, of the finest step that does not crowd the map."""
    fitting_steps = [step for step in _STEPS_DEG if (high_deg - low_deg) / step <= _MOST_STEPS]
    step_deg = min(fitting_steps, default=_WIDEST_STEP_DEG)
    return floats(np.arange(np.ceil(low_deg / step_deg) * step_deg, high_deg, step_deg))


def _draw_line(axes: Axes, x: Floats, y: Floats) -> None:
    axes.plot(x, y, color="#c8c8c8", linewidth=0.3, zorder=2, scalex=False, scaley=False)


def _entry_position(along: Floats, inward: Floats) -> float | None:
    """Where a line first enters across a side of the frame, from its coordinates along that side and inward of it."""
    # A line that starts on the side itself counts as entering there.
    inward = inward - 1e-9
    is_drawn = ~np.isnan(inward)
    outside = is_drawn & (inward < 0)
    inside = is_drawn & (inward >= 0)
    entries = np.flatnonzero(outside[:-1] & inside[1:])
    if not len(entries):
        return None
    segment = slice(entries[0], entries[0] + 2)
    return float(np.interp(0, inward[segment], along[segment]))


def _label_side(axis: Axis, limits: tuple[float, float], crossings: list[_Crossing]) -> None:
    low, high = limits
    least_gap = (high - low) / _MOST_LABELS
    labelled: list[_Crossing] = []
    for crossing in crossings:
        has_room = all(abs(crossing.position - other.position) > least_gap for other in labelled)
        if low < crossing.position < high and has_room:
            labelled.append(crossing)
    axis.set_ticks([crossing.position for crossing in labelled], [crossing.label for crossing in labelled])


def _draw_meridians(axes: Axes, box: Box, project: Projector) -> None:
    """They are labelled where they cross the bottom of the frame."""
    bottom, _ = axes.get_ylim()
    latitudes = np.linspace(box.south, box.north, _VERTICES)
    crossings = []
    for longitude in _round_values_deg(box.west, box.east):
        x, y = project(np.column_stack([np.full(_VERTICES, longitude), latitudes])).T
        _draw_line(axes, x, y)
        position = _entry_position(along=x, inward=y - bottom)
        if position is not None:
            crossings.append(_Crossing(position, east_west(float(wrap_deg(longitude)))))
    _label_side(axes.xaxis, axes.get_xlim(), crossings)


def _draw_parallels(axes: Axes, box: Box, project: Projector) -> None:
    """They are labelled where they cross the left of the frame."""
    left, _ = axes.get_xlim()
    longitudes = np.linspace(box.west, box.east, _VERTICES)
    crossings = []
    for latitude in _round_values_deg(box.south, box.north):
        x, y = project(np.column_stack([longitudes, np.full(_VERTICES, latitude)])).T
        _draw_line(axes, x, y)
        position = _entry_position(along=y, inward=x - left)
        if position is not None:
            crossings.append(_Crossing(position, north_south(float(latitude))))
    _label_side(axes.yaxis, axes.get_ylim(), crossings)


def draw_graticule(axes: Axes, box: Box, project: Projector) -> None:
    _draw_meridians(axes, box, project)
    _draw_parallels(axes, box, project)
    axes.tick_params(length=2, labelsize=6.5)
