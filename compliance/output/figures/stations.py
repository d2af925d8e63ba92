"""The sky of one station, and the map and histograms of a register."""

from typing import Any

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from compliance.notation.wording import east_west
from compliance.output.figures.canvas import (
    AMBER,
    BLUE,
    GREY,
    INK,
    PALE,
    RED,
    Labels,
    add_axes,
    drawing,
    inline,
    legend_below,
)
from compliance.output.figures.maps import Map, small_circle
from compliance.physics.arc import arc_reach_deg
from compliance.physics.arrays import Floats, Ints, floats, wrap_deg
from compliance.physics.separation import Pointing, Sites, sky

# By status, worst first: label, marker, colour, size.
_MARKS = (
    ("Fail", "X", RED, 6),
    ("Not evaluated", "s", INK, 3.4),
    ("Warn", "^", AMBER, 4.5),
    ("Waived", "D", BLUE, 3.4),
    ("Pass", "o", "#4f7f5f", 1.8),
    ("No rule applies", "+", GREY, 2.6),
)


def _unbroken(azimuth_deg: Floats, centre_deg: float, *heights: Floats) -> list[Floats]:
    """A line with azimuths near a centre, broken where it passes behind."""
    near = centre_deg + wrap_deg(azimuth_deg - centre_deg)
    jumps = np.flatnonzero(np.abs(np.diff(near)) > 170) + 1
    return [np.insert(values, jumps, np.nan) for values in (near, *heights)]


def _draw_sky(
    axes: Axes, aim: Pointing, positions_deg: Floats, keep_out_deg: float | None, centre_deg: float, detailed: bool
) -> Floats:
    """Returns where each position is drawn."""
    shares = np.sin(np.linspace(-1, 1, 901) * np.pi / 2) * (1 - 1e-9)
    arc = sky(aim, aim.longitude_deg[0] + arc_reach_deg(aim)[0] * shares)
    # Every point costs the PDF time, and only those near the beam are seen close up.
    kept = (np.arange(len(shares)) % 6 == 0) | (detailed & (np.abs(arc.lowest_deg[0] - aim.elevation_deg[0]) < 6))
    along, lowest, highest = _unbroken(
        arc.azimuth_deg[0, kept], centre_deg, arc.lowest_deg[0, kept], arc.highest_deg[0, kept]
    )
    axes.plot(along, lowest, color=BLUE, linewidth=0.6)
    axes.axhspan(
        -100, float(Sites.of(aim).refraction.least.horizon_deg[0]), color=PALE, linewidth=0, label="Below the horizon"
    )
    axes.fill_between(
        along, lowest, highest, facecolor="#9dbbd8", edgecolor=BLUE, linewidth=0.6, label="Arc, least to most bending"
    )
    seen = sky(aim, positions_deg)
    spots = np.stack(
        [centre_deg + wrap_deg(seen.azimuth_deg[0] - centre_deg), (seen.lowest_deg[0] + seen.highest_deg[0]) / 2],
        axis=1,
    )
    axes.plot(
        *spots.T, "o", color=INK, markerfacecolor="white", markersize=3.2, markeredgewidth=0.7, label="Relay position"
    )
    azimuth, elevation = (centre_deg + float(wrap_deg(aim.azimuth_deg[0] - centre_deg)), float(aim.elevation_deg[0]))
    axes.plot(azimuth, elevation, "+", color=RED, markersize=9, markeredgewidth=1.3, label="Beam")
    if keep_out_deg:
        ring = small_circle(azimuth, elevation, keep_out_deg)
        axes.plot(
            *_unbroken(ring[:, 0], centre_deg, ring[:, 1]), "--", color=RED, label=f"Keep-out, {keep_out_deg:.2f}°"
        )
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value % 360:g}°"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}°".replace("-", "−")))
    axes.grid(True)
    axes.set_axisbelow(True)
    axes.set_xlabel("Azimuth")
    return spots


def sky_plot(aim: Pointing, positions_deg: Floats, keep_out_deg: float | None, name: str) -> Markup:
    """The whole sky of one station, and the beam's surroundings at one scale on both axes."""
    azimuth, elevation = float(aim.azimuth_deg[0]), float(aim.elevation_deg[0])
    with drawing(2.75) as figure:
        whole, near = add_axes(figure, 0.45, 0.62, 3.75, 1.92), add_axes(figure, 4.65, 0.62, 2.2, 1.92)
        centre_deg = 180.0 if aim.latitude_deg[0] >= 0 else 0.0
        top_deg = np.nanmax(sky(aim, aim.longitude_deg).highest_deg, initial=10)
        _draw_sky(whole, aim, positions_deg, keep_out_deg, centre_deg, detailed=False)
        reach = 120 if abs(wrap_deg(azimuth - centre_deg)) < 110 else 180
        whole.set(
            xlim=(centre_deg - reach, centre_deg + reach),
            ylim=(min(elevation, 0) - 6, min(max(top_deg, elevation) + 8, 92)),
        )
        whole.set(title="The whole arc", ylabel="Elevation", xticks=centre_deg + np.linspace(-reach, reach, 9))

        spots = _draw_sky(near, aim, positions_deg, keep_out_deg, azimuth, detailed=True)
        half = float(np.clip(1.7 * (keep_out_deg or 0), 3, 40))
        near.set(
            xlim=(azimuth - half * 2.2 / 1.92, azimuth + half * 2.2 / 1.92), ylim=(elevation - half, elevation + half)
        )
        near.set_title("Around the beam")
        near.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        near.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        labels = Labels(near)
        labels.reserve(floats([azimuth, elevation]), 5)
        labels.reserve(spots[np.isfinite(spots[:, 1])], 2)
        for index in np.argsort(np.hypot(*(spots - [azimuth, elevation]).T))[:8]:
            if np.abs(spots[index] - [azimuth, elevation]).max() < half:
                labels.beside(east_west(positions_deg[index]), spots[index])
        legend_below(figure, near, 5)
        return inline(figure, name)


def register_map(latitude: Floats, longitude: Floats, status: Ints) -> Markup:
    points = np.stack([longitude, latitude], axis=1)
    with drawing(4.3) as figure:
        axes = add_axes(figure, 0.45, 0.45, 6.4, 3.8)
        chart = Map(axes, points, 1.15)
        chart.draw_base()
        chart.draw_scale()
        spots = chart.project(chart.near(points))
        for code, (label, marker, color, size) in enumerate(_MARKS):
            if len(own := spots[status == code]):
                # Of marks that would hide each other, one is drawn.
                cell = np.ptp(axes.get_xlim()) / (250 if len(own) > 3000 else 2000)
                drawn = own[np.unique(np.round(own / cell), axis=0, return_index=True)[1]]
                size = max(size, 4) if len(points) < 200 else size * (1 if len(drawn) < 1000 else 0.6)
                edge: dict[str, Any] = (
                    {"markeredgewidth": 0.5}
                    if marker == "+"
                    else {"markeredgewidth": 0.3 * (size > 2), "markeredgecolor": "white"}
                )
                axes.plot(
                    *drawn.T,
                    marker,
                    color=color,
                    markersize=size,
                    zorder=8 - code,
                    label=f"{label} ({len(own):,})",
                    **edge,
                )
        legend_below(figure, axes, 6)
        return inline(figure, "register")


def _histogram(axes: Axes, margins: Floats, step: float, bins: tuple[int, int], label: str) -> None:
    edges = step * np.arange(bins[0], bins[1] + 1)
    counts = np.histogram(np.clip(margins, edges[0], edges[-1]), edges)[0]
    for over, fill, ink, hatch in ((True, "white", RED, "/////"), (False, "#9dbbd8", BLUE, None)):
        shown = ((edges[:-1] < 0) == over) & (counts > 0)
        axes.bar(
            edges[:-1][shown],
            counts[shown],
            step,
            align="edge",
            linewidth=0.5,
            facecolor=fill,
            edgecolor=ink,
            hatch=hatch,
        )
    axes.axvline(0, color=INK, linewidth=0.9)
    axes.set(xlabel=label, ylabel="Stations", xlim=(edges[0] - step / 2, edges[-1] + step / 2))
    if counts.max() > 100:
        axes.set(yscale="log", ylim=(0.6, counts.max() * 2))
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,.0f}"))
    else:
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.spines[["top", "right"]].set_visible(False)


def margin_histograms(margins_db: Floats, margins_deg: Floats) -> Markup:
    """The end bars also hold whatever lies beyond them."""
    panels = [
        (margins_db, 2.0, (-10, 15), "Least margin in power (dB)"),
        (margins_deg, 0.5, (-4, 20), "Margin in pointing, RR21-2 (degrees)"),
    ]
    panels = [panel for panel in panels if len(panel[0])]
    with drawing(2.1) as figure:
        for place, panel in enumerate(panels):
            width_in = 6.85 / len(panels)
            _histogram(add_axes(figure, 0.65 + place * width_in, 0.42, width_in - 0.7, 1.6), *panel)
        return inline(figure, "margins")
