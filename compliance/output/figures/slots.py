"""The comparison of orbital positions, as panels one above another."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from compliance.calculators.slots import Slot, SlotComparison
from compliance.models.criteria import Criteria
from compliance.notation.wording import east_west, printable, shortened
from compliance.output.figures.canvas import INK, WIDTH_IN, add_axes, drawing, legend_below, rendered
from compliance.physics.arrays import floats, wrap_deg

# Circle, square, triangle, diamond and inverted triangle tell the beams apart in black and white.
_MARKERS = ("o", "s", "^", "D", "v")
_MARGIN_IN = 0.75  # on the left and below
_PANEL_WIDTH_IN = WIDTH_IN - 0.95
_PANEL_HEIGHT_IN = 1.12
_PANEL_PITCH_IN = 1.24


@dataclass(frozen=True)
class _Panel:
    label: str
    value_of: Callable[[Slot], float | None]
    lower_limit: float | None = None


def slots_plot(comparisons: list[SlotComparison], criteria: Criteria, kind: str) -> bytes:
    """``kind`` is the image format: svg, png or pdf."""
    panels = _panels(criteria)
    with drawing(height_in=7.2) as figure:
        for index, panel in enumerate(panels):
            panels_below = len(panels) - 1 - index
            axes = add_axes(
                figure,
                left_in=_MARGIN_IN,
                bottom_in=_MARGIN_IN + panels_below * _PANEL_PITCH_IN,
                width_in=_PANEL_WIDTH_IN,
                height_in=_PANEL_HEIGHT_IN,
            )
            _draw_curves(axes, panel, comparisons)
            _label_axes(axes, panel, show_longitudes=panels_below == 0)
        lowest_axes = figure.axes[-1]
        lowest_axes.set_xlabel("Orbital position")
        figure.suptitle("The smallest beam from each orbital position", y=0.985)
        legend_below(figure, lowest_axes, columns=6)
        return rendered(figure, kind)


def _panels(criteria: Criteria) -> list[_Panel]:
    """From the top down."""
    least_elevation_deg = criteria["BSS-ELEVATION"]["limit_deg"]
    least_cn_db = criteria["BSS-CN"]["limit_db"]
    return [
        _Panel("Major × minor (deg²)", lambda slot: None if slot.beam is None else slot.beam.area_deg2),
        _Panel("Peak gain (dBi)", lambda slot: slot.gain_dbi),
        _Panel("Lowest elevation (°)", lambda slot: slot.lowest_elevation_deg, lower_limit=least_elevation_deg),
        _Panel("Eclipse clear by (min)", lambda slot: slot.eclipse_margin_min, lower_limit=0),
        _Panel("Worst C/N (dB)", lambda slot: slot.worst_cn_db, lower_limit=least_cn_db),
    ]


def _draw_curves(axes: Axes, panel: _Panel, comparisons: list[SlotComparison]) -> None:
    markers = cycle(_MARKERS)
    for number, comparison in enumerate(comparisons, start=1):
        # Unwrapped, the longitudes keep rising across 180°.
        longitudes_deg = np.unwrap([slot.longitude_deg for slot in comparison.slots], period=360)
        # None becomes NaN, which leaves a gap in the curve.
        values = floats([panel.value_of(slot) for slot in comparison.slots])
        label = _legend_label(comparison.beam_name, number)
        axes.plot(longitudes_deg, values, marker=next(markers), markersize=2.5, label=label)
        axes.set_xlim(longitudes_deg[0] - 1, longitudes_deg[-1] + 1)
    if panel.lower_limit is not None:
        axes.axhline(panel.lower_limit, color=INK, linestyle="--", linewidth=0.7, label="Limit (at least)")


def _legend_label(beam_name: str, number: int) -> str:
    # The bundled font lacks most scripts, so any other name gives way to the beam's number.
    if not beam_name.isascii():
        return f"beam {number}"
    # Matplotlib reads text between dollar signs as mathematics, and hides a label that starts with an underscore.
    return shortened(printable(beam_name), most=30).replace("$", r"\$").lstrip("_")


def _label_axes(axes: Axes, panel: _Panel, *, show_longitudes: bool) -> None:
    axes.xaxis.set_major_locator(MaxNLocator(nbins=9, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda longitude_deg, _: east_west(float(wrap_deg(longitude_deg)))))
    axes.tick_params(labelbottom=show_longitudes)
    axes.set_ylabel(panel.label)
    axes.yaxis.set_label_coords(-0.085, 0.5)
    axes.grid(visible=True)
