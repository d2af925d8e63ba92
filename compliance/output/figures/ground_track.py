"""The ground track of an orbit, on a map of the world."""

import numpy as np

from compliance.calculators.orbit.figures import GroundTrack
from compliance.geography.borders import CREDIT
from compliance.notation.wording import plural
from compliance.output.figures.canvas import BLUE, GREY, RED, add_axes, drawing, rendered
from compliance.output.figures.maps import Map
from compliance.physics.arrays import floats

_WHOLE_WORLD = [[-180, -90], [180, 90]]


def ground_track_plot(track: GroundTrack, kind: str) -> bytes:
    """``kind`` is the image format: svg, png or pdf."""
    with drawing(height_in=3.95) as figure:
        axes = add_axes(figure, left_in=0.45, bottom_in=0.5, width_in=6.3, height_in=3.15)
        world = Map(axes, floats(_WHOLE_WORLD), padding=1, world=True)
        world.draw_base()
        line = world.line(np.column_stack([track.longitude_deg, track.latitude_deg]))
        axes.plot(*line.T, color=BLUE, linewidth=0.8, zorder=4)
        axes.plot(track.longitude_deg[0], track.latitude_deg[0], "o", color=RED, markersize=4, zorder=5)
        axes.set_title(f"Ground track over {plural(track.revolutions, 'revolution')}, from the dot")
        figure.text(0.5, 0.02, CREDIT, size=6, color=GREY, ha="center")
        return rendered(figure, kind)
