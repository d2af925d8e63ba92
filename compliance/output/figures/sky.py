"""The sky of one station: its beam, the geostationary arc and the relay positions, by azimuth and elevation."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from markupsafe import Markup
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator

from compliance.notation.wording import east_west
from compliance.output.figures.canvas import (
    BLUE,
    EARTH,
    GREY,
    INK,
    LIGHT_BLUE,
    LIGHT_EARTH,
    PALE,
    RED,
    add_axes,
    drawing,
    inline,
    legend_below,
)
from compliance.output.figures.labels import Labels
from compliance.physics.arc import arc_reach_deg
from compliance.physics.arrays import DEG, Floats, Ints, Values, floats, wrap_deg
from compliance.physics.earth import local_axes
from compliance.physics.separation import Pointing, Sites, sky

_PANEL_HEIGHT_IN = 1.92
_CLOSE_UP_WIDTH_IN = 2.2
_ARC_POINTS = 301
# Every point costs the PDF time, so the arc keeps one in this many, except near the beam in the close-up.
_ARC_THINNING = 2
_NEAR_BEAM_DEG = 6  # in elevation
# A step in azimuth above this is a line that leaves one side of the panel for the other.
_JUMP_DEG = 170
_MOST_NAMED_POSITIONS = 8
_SECTOR_POINTS = 91
_SKYLINE_POINTS = 241

# Gives the elevations of the skyline at some azimuths.
Skyline = Callable[[Floats], Floats]


class Sector(NamedTuple):
    middle_deg: float  # in azimuth
    width_deg: float


@dataclass(frozen=True, eq=False, kw_only=True)
class _Scene:
    """What both panels show."""

    aim: Pointing  # of one station
    positions_deg: Floats
    keep_out_deg: float | None
    sector: Sector | None
    skyline: Skyline | None

    @property
    def azimuth_deg(self) -> float:
        return float(self.aim.azimuth_deg[0])

    @property
    def elevation_deg(self) -> float:
        return float(self.aim.elevation_deg[0])


def _around(centre_deg: float, azimuth_deg: Values) -> Floats:
    """The same azimuths, within half a turn of the centre of a panel."""
    return centre_deg + wrap_deg(azimuth_deg - centre_deg)


def _jumps(azimuth_deg: Floats) -> Ints:
    """The indices at which a line has to be broken, by putting in a NaN."""
    return np.flatnonzero(np.abs(np.diff(azimuth_deg)) > _JUMP_DEG) + 1


def _small_circle(azimuth_deg: float, elevation_deg: float, radius_deg: float) -> tuple[Floats, Floats]:
    """The azimuths and the elevations of the directions at one angle from a centre."""
    # The sky is taken as a globe, with elevation for latitude, and the centre on its prime meridian.
    sideways, upward, centre = local_axes(elevation_deg, 0.0)
    turn_rad = np.linspace(0, 2 * np.pi, 361)[:, None]
    outward = np.cos(turn_rad) * sideways + np.sin(turn_rad) * upward
    x, y, z = (np.cos(radius_deg * DEG) * centre + np.sin(radius_deg * DEG) * outward).T
    return azimuth_deg + np.arctan2(y, x) / DEG, np.arcsin(np.clip(z, -1, 1)) / DEG


def _draw_arc_and_horizon(axes: Axes, scene: _Scene, centre_deg: float, close_up: bool) -> None:
    aim = scene.aim
    # The points crowd toward the ends, where refraction bends the arc, and stop just short of where it is hidden.
    shares_of_reach = np.sin(np.linspace(-1, 1, _ARC_POINTS) * np.pi / 2) * (1 - 1e-9)
    arc = sky(aim, aim.longitude_deg[0] + arc_reach_deg(aim)[0] * shares_of_reach)
    kept = np.arange(_ARC_POINTS) % _ARC_THINNING == 0
    if close_up:
        in_view = ~np.isnan(arc.lowest_deg[0])
        kept |= in_view & (np.abs(arc.lowest_deg[0] - scene.elevation_deg) < _NEAR_BEAM_DEG)

    azimuth_deg = _around(centre_deg, arc.azimuth_deg[0, kept])
    jumps = _jumps(azimuth_deg)
    azimuth_deg = np.insert(azimuth_deg, jumps, np.nan)
    lowest_deg = np.insert(arc.lowest_deg[0, kept], jumps, np.nan)
    highest_deg = np.insert(arc.highest_deg[0, kept], jumps, np.nan)
    horizon_deg = float(Sites.of(aim).refraction.least.horizon_deg[0])

    axes.plot(azimuth_deg, lowest_deg, color=BLUE, linewidth=0.6)
    if scene.skyline is None:
        axes.axhspan(-100, horizon_deg, color=PALE, linewidth=0, label="Below the horizon")
    else:
        axes.axhline(horizon_deg, color=GREY, linewidth=0.6, linestyle=":", label="Horizon")
    axes.fill_between(
        azimuth_deg,
        lowest_deg,
        highest_deg,
        facecolor=LIGHT_BLUE,
        edgecolor=BLUE,
        linewidth=0.6,
        label="Arc, least to most bending",
    )


def _position_spots(scene: _Scene, centre_deg: float) -> Floats:
    """Each relay position's azimuth, and its elevation midway between the bendings, which is NaN if it is hidden."""
    positions = sky(scene.aim, scene.positions_deg)
    elevation_deg = (positions.lowest_deg[0] + positions.highest_deg[0]) / 2
    return np.column_stack([_around(centre_deg, positions.azimuth_deg[0]), elevation_deg])


def _draw_positions(axes: Axes, scene: _Scene, centre_deg: float) -> None:
    spots = _position_spots(scene, centre_deg)
    axes.plot(
        *spots.T, "o", color=INK, markerfacecolor="white", markersize=3.2, markeredgewidth=0.7, label="Relay position"
    )


def _draw_sector(axes: Axes, sector: Sector, elevation_deg: float, centre_deg: float) -> None:
    azimuth_deg = _around(centre_deg, sector.middle_deg + np.linspace(-0.5, 0.5, _SECTOR_POINTS) * sector.width_deg)
    azimuth_deg = np.insert(azimuth_deg, _jumps(azimuth_deg), np.nan)
    axes.plot(
        azimuth_deg,
        np.full(len(azimuth_deg), elevation_deg),
        color=RED,
        linewidth=1.8,
        solid_capstyle="butt",
        label="Sector",
    )


def _draw_beam(axes: Axes, scene: _Scene, centre_deg: float) -> None:
    beam_azimuth_deg = float(_around(centre_deg, scene.azimuth_deg))
    axes.plot(beam_azimuth_deg, scene.elevation_deg, "+", color=RED, markersize=9, markeredgewidth=1.3, label="Beam")
    if scene.keep_out_deg is None:
        return
    azimuth_deg, elevation_deg = _small_circle(beam_azimuth_deg, scene.elevation_deg, scene.keep_out_deg)
    azimuth_deg = _around(centre_deg, azimuth_deg)
    jumps = _jumps(azimuth_deg)
    axes.plot(
        np.insert(azimuth_deg, jumps, np.nan),
        np.insert(elevation_deg, jumps, np.nan),
        "--",
        color=RED,
        label=f"Keep-out, {scene.keep_out_deg:.2f}°",
    )


def _draw_skyline(axes: Axes, skyline: Skyline) -> None:
    """Across the panel as it stands. It lies behind the arc, so that what it hides can still be seen."""
    azimuth_deg = floats(np.linspace(*axes.get_xlim(), _SKYLINE_POINTS))
    elevation_deg = skyline(azimuth_deg % 360)
    axes.fill_between(
        azimuth_deg,
        -100,
        elevation_deg,
        facecolor=LIGHT_EARTH,
        edgecolor=EARTH,
        linewidth=0.6,
        zorder=0.4,
        label="Terrain",
    )


def _draw_sky(axes: Axes, scene: _Scene, centre_deg: float, *, close_up: bool) -> None:
    _draw_arc_and_horizon(axes, scene, centre_deg, close_up)
    _draw_positions(axes, scene, centre_deg)
    if scene.sector is not None:
        _draw_sector(axes, scene.sector, scene.elevation_deg, centre_deg)
    _draw_beam(axes, scene, centre_deg)
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value % 360:g}°"))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}°".replace("-", "−")))
    axes.grid(True)
    axes.set_axisbelow(True)
    axes.set_xlabel("Azimuth")


def _draw_whole_arc(axes: Axes, scene: _Scene) -> None:
    """The panel faces the equator, and takes in the whole horizon only if the beam points well away from there."""
    aim = scene.aim
    centre_deg = 180.0 if aim.latitude_deg[0] >= 0 else 0.0
    _draw_sky(axes, scene, centre_deg, close_up=False)
    farthest_deg = abs(wrap_deg(scene.azimuth_deg - centre_deg))
    if scene.sector is not None:
        farthest_deg = abs(wrap_deg(scene.sector.middle_deg - centre_deg)) + scene.sector.width_deg / 2
    half_width_deg = 120 if farthest_deg < 110 else 180
    # The arc is highest at the station's own longitude. Where it is low or hidden, 10° stands in.
    arc_top_deg = np.nanmax(sky(aim, aim.longitude_deg).highest_deg, initial=10)
    bottom_deg = min(scene.elevation_deg, 0) - 6
    top_deg = min(max(arc_top_deg, scene.elevation_deg) + 8, 92)
    axes.set(xlim=(centre_deg - half_width_deg, centre_deg + half_width_deg), ylim=(bottom_deg, top_deg))
    ticks_deg = centre_deg + np.linspace(-half_width_deg, half_width_deg, 9)
    axes.set(title="The whole arc", ylabel="Elevation", xticks=ticks_deg)


def _name_nearest_positions(axes: Axes, scene: _Scene, within_deg: float) -> None:
    beam = floats([scene.azimuth_deg, scene.elevation_deg])
    spots = _position_spots(scene, centre_deg=scene.azimuth_deg)
    in_view = ~np.isnan(spots[:, 1])
    labels = Labels(axes)
    labels.reserve(beam, radius_pt=5)
    labels.reserve(spots[in_view], radius_pt=2)
    offsets_deg = spots - beam
    nearest_first = np.argsort(np.hypot(*offsets_deg.T))  # with the hidden ones last
    for position in nearest_first[:_MOST_NAMED_POSITIONS]:
        if in_view[position] and np.abs(offsets_deg[position]).max() < within_deg:
            labels.beside(east_west(scene.positions_deg[position]), spots[position])


def _draw_close_up(axes: Axes, scene: _Scene) -> None:
    """The panel is centred on the beam, holds the keep-out circle, and has one scale on both axes."""
    _draw_sky(axes, scene, centre_deg=scene.azimuth_deg, close_up=True)
    radius_deg = 0.0 if scene.keep_out_deg is None else scene.keep_out_deg
    half_height_deg = float(np.clip(1.7 * radius_deg, 3, 40))
    half_width_deg = half_height_deg * _CLOSE_UP_WIDTH_IN / _PANEL_HEIGHT_IN
    axes.set(
        xlim=(scene.azimuth_deg - half_width_deg, scene.azimuth_deg + half_width_deg),
        ylim=(scene.elevation_deg - half_height_deg, scene.elevation_deg + half_height_deg),
    )
    axes.set_title("Around the beam")
    axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
    axes.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    _name_nearest_positions(axes, scene, within_deg=half_height_deg)


def sky_plot(
    aim: Pointing,
    positions_deg: Floats,
    keep_out_deg: float | None,
    name: str,
    sector: Sector | None = None,
    skyline: Skyline | None = None,
) -> Markup:
    """The whole arc as one station sees it, and beside that a close-up of its beam."""
    scene = _Scene(aim=aim, positions_deg=positions_deg, keep_out_deg=keep_out_deg, sector=sector, skyline=skyline)
    with drawing(height_in=2.75) as figure:
        whole = add_axes(figure, left_in=0.45, bottom_in=0.62, width_in=3.75, height_in=_PANEL_HEIGHT_IN)
        close = add_axes(figure, left_in=4.58, bottom_in=0.62, width_in=_CLOSE_UP_WIDTH_IN, height_in=_PANEL_HEIGHT_IN)
        _draw_whole_arc(whole, scene)
        _draw_close_up(close, scene)
        if skyline is not None:
            _draw_skyline(whole, skyline)
            _draw_skyline(close, skyline)
        legend_below(figure, close, columns=7)
        return inline(figure, name)
