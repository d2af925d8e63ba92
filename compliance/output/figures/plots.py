"""The plots that commands write to files of their own."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib.ticker import FuncFormatter, MaxNLocator

from compliance.geography.borders import CREDIT
from compliance.models.criteria import Criteria
from compliance.notation.wording import east_west, plural, printable, shortened
from compliance.output.figures.canvas import BLUE, GREY, INK, RED, WIDTH_IN, add_axes, drawing, legend_below, rendered
from compliance.output.figures.maps import Map
from compliance.physics.arrays import Floats, floats, wrap_deg


def ground_track_plot(latitude: Floats, longitude: Floats, revolutions: int, kind: str) -> bytes:
    with drawing(3.95) as figure:
        axes = add_axes(figure, 0.45, 0.5, 6.3, 3.15)
        chart = Map(axes, floats([[-180, -90], [180, 90]]), 1, world=True)
        chart.draw_base()
        axes.plot(*chart.line(np.stack([longitude, latitude], axis=1)).T, color=BLUE, linewidth=0.8, zorder=4)
        axes.plot(longitude[0], latitude[0], "o", color=RED, markersize=4, zorder=5)
        axes.set_title(f"Ground track over {plural(revolutions, 'revolution')}, from the dot")
        figure.text(0.5, 0.02, CREDIT, size=6, color=GREY, ha="center")
        return rendered(figure, kind)


def slots_plot(beams: list[dict[str, Any]], criteria: Criteria, kind: str) -> bytes:
    panels: list[tuple[str, Callable[[dict[str, Any]], float | None], float | None]] = [
        (
            "Major × minor (deg²)",
            lambda slot: slot["beam"] and slot["beam"]["major_deg"] * slot["beam"]["minor_deg"],
            None,
        ),
        ("Peak gain (dBi)", lambda slot: slot["gain_dbi"], None),
        ("Lowest elevation (°)", lambda slot: slot["lowest_elevation_deg"], criteria["BSS-ELEVATION"]["limit_deg"]),
        ("Eclipse clear by (min)", lambda slot: slot["eclipse_margin_min"], 0),
        ("Worst C/N (dB)", lambda slot: slot["worst_cn_db"], criteria["BSS-CN"]["limit_db"]),
    ]
    with drawing(7.2) as figure:
        for place, (label, value_of, limit) in enumerate(panels):
            axes = add_axes(figure, 0.75, 0.75 + (4 - place) * 1.24, WIDTH_IN - 0.95, 1.12)
            for number, (beam, marker) in enumerate(zip(beams, "os^Dv" * len(beams), strict=False), 1):
                east = np.unwrap([slot["longitude_deg"] for slot in beam["slots"]], period=360)
                # The bundled font lacks most scripts, so any other name gives way to the beam's number.
                name = (
                    shortened(printable(beam["name"]), 30).replace("$", r"\$").lstrip("_")
                    if beam["name"].isascii()
                    else f"beam {number}"
                )
                axes.plot(
                    east, floats([value_of(slot) for slot in beam["slots"]]), marker=marker, markersize=2.5, label=name
                )
                axes.set_xlim(east[0] - 1, east[-1] + 1)
            if limit is not None:
                axes.axhline(limit, color=INK, linestyle="--", linewidth=0.7, label="Limit (at least)")
            axes.xaxis.set_major_locator(MaxNLocator(9, steps=[1, 2, 5, 10]))
            axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: east_west(float(wrap_deg(value)))))
            axes.tick_params(labelbottom=place == 4)
            axes.set_ylabel(label)
            axes.yaxis.set_label_coords(-0.085, 0.5)
            axes.grid(True)
        axes.set_xlabel("Orbital position")
        figure.suptitle("The smallest beam from each orbital position", y=0.985)
        legend_below(figure, axes, 6)
        return rendered(figure, kind)
