"""The ground from an antenna toward a relay position, with the ray that it blocks."""

from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from compliance.output.figures.canvas import BLUE, EARTH, INK, LIGHT_EARTH, RED, add_axes, drawing, inline, legend_below
from compliance.physics.arrays import Floats
from compliance.physics.diffraction import ray_height_m

# The plot runs this many times as far as the ridge, and at least this far.
_BEYOND_THE_RIDGE = 1.6
_SHORTEST_M = 2000


@dataclass(frozen=True, eq=False, kw_only=True)
class Profile:
    """Heights are above sea level."""

    distance_m: Floats
    ground_m: Floats  # NaN where the tiles have none
    lowered_by_m: float
    antenna_m: float
    position: str
    position_deg: float  # its highest apparent elevation
    edge_distance_m: float
    edge_height_m: float
    edge_name: str


def profile_plot(profile: Profile, name: str) -> Markup:
    shown = profile.distance_m <= max(_BEYOND_THE_RIDGE * profile.edge_distance_m, _SHORTEST_M)
    distance_km, ground_m = profile.distance_m[shown] / 1000, profile.ground_m[shown]
    ray_m = ray_height_m(profile.position_deg, profile.distance_m[shown], profile.antenna_m)
    ray_at_edge_m = np.interp(profile.edge_distance_m / 1000, distance_km, ray_m)
    lowest_m = min(np.nanmin(ground_m) - profile.lowered_by_m, profile.antenna_m, ray_at_edge_m)
    highest_m = max(np.nanmax(ground_m), profile.antenna_m, ray_at_edge_m)
    margin_m = 0.12 * (highest_m - lowest_m)

    with drawing(height_in=2.9) as figure:
        axes = add_axes(figure, left_in=0.62, bottom_in=0.62, width_in=6.2, height_in=2.0)
        axes.fill_between(
            distance_km, lowest_m - margin_m, ground_m, facecolor=LIGHT_EARTH, linewidth=0, label="Ground"
        )
        axes.plot(distance_km, ground_m, color=EARTH, linewidth=0.6)
        lowered = f"Lowered by {profile.lowered_by_m:g} m"
        axes.plot(distance_km, ground_m - profile.lowered_by_m, ":", color=EARTH, label=lowered)
        edge_km, lowered_edge_m = profile.edge_distance_m / 1000, profile.edge_height_m - profile.lowered_by_m
        axes.plot(distance_km, ray_m, color=BLUE, label=f"Ray to {profile.position}")
        axes.plot(0, profile.antenna_m, "+", color=RED, markersize=9, markeredgewidth=1.3, label="Antenna")
        axes.plot(edge_km, lowered_edge_m, "v", color=INK, markersize=4, label=profile.edge_name)
        axes.set(xlim=(-0.015 * distance_km[-1], distance_km[-1]), ylim=(lowest_m - margin_m, highest_m + margin_m))
        axes.set(title=f"The ground toward {profile.position}", xlabel="Distance, km", ylabel="Altitude, m")
        axes.grid(True)
        axes.set_axisbelow(True)
        legend_below(figure, axes, columns=5)
        return inline(figure, name)
