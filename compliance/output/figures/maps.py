"""Map projections, and the land and graticule under every map."""

from collections.abc import Callable
from functools import cache

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from pyproj import Proj
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.geography.borders import countries
from compliance.notation.wording import east_west, north_south
from compliance.output.figures.canvas import GREY, PALE
from compliance.physics import polygons
from compliance.physics.arrays import DEG, Floats, floats, wrap_deg
from compliance.physics.earth import angle_between_deg, local_axes

Projector = Callable[[Floats], Floats]  # rows of (longitude, latitude) to rows of (x, y)
_DETAIL = 1100


@cache
def _land() -> np.typing.NDArray[np.object_]:
    return np.array([polygon for country in countries() for polygon in country.polygons], dtype=object)


def shape_path(shapes: list[BaseGeometry], project: Projector, step_deg: float) -> Path:
    """The polygons among the shapes as one path to fill."""
    parts = [piece for shape in shapes for piece in polygons.pieces(shape) if piece.area]
    rings = shapely.get_rings(shapely.orient_polygons(shapely.segmentize(np.array(parts, dtype=object), step_deg)))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    codes = np.where(np.diff(ring, prepend=-1) != 0, Path.MOVETO, Path.LINETO)
    return Path(project(points), codes.astype(Path.code_type))


def edge_path(shapes: list[BaseGeometry], project: Projector, step_deg: float) -> Path:
    """The outlines of shapes, without the seams where they were cut at 180°."""
    parts = [piece.boundary if piece.area else piece for shape in shapes for piece in polygons.pieces(shape)]
    lines = shapely.get_parts(shapely.segmentize(np.array(parts, dtype=object), step_deg))
    points, line = shapely.get_coordinates(lines, return_index=True)
    on_seam = (np.abs(points[:, 0] % 360 - 180) < 1e-6) | (points[:, 1] < -89.99)
    lifted = (np.diff(line, prepend=-1) != 0) | (on_seam & np.roll(on_seam, 1))
    return Path(project(points), np.where(lifted, Path.MOVETO, Path.LINETO).astype(Path.code_type))


def draw_shapes(
    axes: Axes, shapes: list[BaseGeometry], project: Projector, detail_deg: float, fill: str, ink: str, width: float
) -> None:
    # A shape under a pixel wide would still cost its points.
    thinned = [shapely.simplify(shape, detail_deg, preserve_topology=False) for shape in shapes]
    step_deg = min(detail_deg * 40, 2.0)
    axes.add_artist(PathPatch(shape_path(thinned, project, step_deg), facecolor=fill, edgecolor="none", zorder=1))
    axes.add_artist(
        PathPatch(edge_path(thinned, project, step_deg), fill=False, edgecolor=ink, linewidth=width, zorder=2.2)
    )


def land_in(west: float, south: float, east: float, north: float) -> list[BaseGeometry]:
    """The land in a box whose longitudes may run past ±180°."""
    found: list[BaseGeometry] = []
    for turn in (-360, 0, 360):
        if west - turn < 180 and east - turn > -180:
            cut = shapely.clip_by_rect(_land(), west - turn, south, east - turn, north)
            found += [affinity.translate(shape, turn) if turn else shape for shape in cut[~shapely.is_empty(cut)]]
    return found


def middle_of(points: Floats) -> tuple[float, float]:
    """The middle of the smallest box of longitude and latitude around some points."""
    ordered = np.unique(points[:, 0] % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    widest = gaps.argmax()
    return float(wrap_deg(ordered[widest] + gaps[widest] / 2 + 180)), float(
        points[:, 1].min() + np.ptp(points[:, 1]) / 2
    )


def fit_limits(axes: Axes, spots: Floats, padding: float, least: float) -> None:
    """Limits around some projected points, at one scale on both axes."""
    box = floats(axes.bbox.size)
    low, high = spots.min(axis=0), spots.max(axis=0)
    # The room goes by the shorter side, or a long country would shrink to a sliver.
    size = (high - low) * 1.08 + (high - low).min() * (padding - 1.08)
    half = box * float((np.maximum(size, least) / box).max()) / 2
    (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
    axes.set(xlim=(left, right), ylim=(bottom, top))


class Map:
    """An equal-area map centred on its subject, so that 180° is nowhere special. A wide one is a plain grid."""

    def __init__(self, axes: Axes, subject: Floats, padding: float, least_km: float = 250, world: bool = False) -> None:
        self.axes = axes
        self.middle_deg, latitude = (0.0, 0.0) if world else middle_of(subject)
        ups = local_axes(subject[:, 1], subject[:, 0])[2]
        self.wide = world or angle_between_deg(ups, local_axes(latitude, self.middle_deg)[2]).max() > 50
        self.proj = Proj(proj="laea", lat_0=latitude, lon_0=self.middle_deg, R=6371000, units="km")
        fit_limits(axes, self.project(self.near(subject)), padding, 1 if self.wide else least_km)
        if self.wide:
            (west, east), (south, north) = axes.get_xlim(), axes.get_ylim()
            axes.set(
                xlim=(max(west, self.middle_deg - 180), min(east, self.middle_deg + 180)),
                ylim=(max(south, -90), min(north, 90)),
            )
        self.nodes = np.stack(
            np.meshgrid(np.linspace(*axes.get_xlim(), 46), np.linspace(*axes.get_ylim(), 34)), axis=-1
        )
        self.places = self.unproject(self.nodes.reshape(-1, 2)).reshape(self.nodes.shape)
        (west, south), (east, north) = (np.nanmin(self.places, axis=(0, 1)), np.nanmax(self.places, axis=(0, 1)))
        margin = 0.04 * max(east - west, north - south)
        if east - west > 300 and not self.wide:
            south, north = (south, 90) if latitude > 0 else (-90, north)
        self.box = (
            max(west - margin, self.middle_deg - 180),
            max(south - margin, -90),
            min(east + margin, self.middle_deg + 180),
            min(north + margin, 90),
        )
        self.detail_deg = float(np.ptp(axes.get_xlim()) / (1 if self.wide else 111) / _DETAIL)

    def near(self, points: Floats) -> Floats:
        """The points with their longitudes within half a turn of the map's middle."""
        return np.stack([self.middle_deg + wrap_deg(points[:, 0] - self.middle_deg), points[:, 1]], axis=1)

    def project(self, points: Floats) -> Floats:
        if self.wide:
            return points
        spots = floats(self.proj(points[:, 0].tolist(), points[:, 1].tolist())).T
        return np.where(np.isfinite(spots), spots, np.nan)

    def unproject(self, spots: Floats) -> Floats:
        if self.wide:
            return spots
        places = floats(self.proj(spots[:, 0], spots[:, 1], inverse=True)).T
        return self.near(np.where(np.isfinite(places), places, np.nan))

    def line(self, points: Floats) -> Floats:
        """A projected line, broken where it leaves one edge of the map for the other."""
        near = self.near(points)
        jumps = np.flatnonzero(np.abs(np.diff(near[:, 0])) > 180) + 1
        return np.insert(self.project(near), jumps, np.nan, axis=0) if self.wide else self.project(near)

    def shown(self, shapes: list[BaseGeometry]) -> list[BaseGeometry]:
        """Shapes within ±180°, moved and cut to the map."""
        moved = (
            affinity.translate(piece, turn)
            for shape in shapes
            for piece in polygons.pieces(shape)
            for turn in (-360, 0, 360)
        )
        return [cut for shape in moved if not (cut := shapely.clip_by_rect(shape, *self.box)).is_empty]

    def draw_base(self, land: str = PALE) -> None:
        draw_shapes(self.axes, land_in(*self.box), self.project, self.detail_deg, land, GREY, 0.35)
        west, south, east, north = self.box
        edges = (self.axes.get_xlim(), self.axes.get_ylim())
        for axis, (low, high), across, word in (
            (0, (west, east), (south, north), east_west),
            (1, (south, north), (west, east), north_south),
        ):
            step = next((s for s in (0.5, 1, 2, 5, 10, 15, 20, 30) if (high - low) / s <= 8), 60)
            ticks: dict[float, str] = {}
            for value in np.arange(np.ceil(low / step) * step, high, step):
                line = self.project(
                    np.stack([np.full(200, value), np.linspace(across[0], across[1], 200)], axis=1)[:, :: 1 - 2 * axis]
                )
                self.axes.plot(*line.T, color="#c8c8c8", linewidth=0.3, zorder=2, scalex=False, scaley=False)
                # The label goes where the line crosses the bottom or the left edge.
                side = line[:, 1 - axis] - edges[1 - axis][0] - 1e-9
                for at in np.flatnonzero((side[:-1] < 0) & (side[1:] >= 0))[:1]:
                    spot = float(np.interp(0, side[at : at + 2], line[at : at + 2, axis]))
                    room = all(abs(spot - other) > np.ptp(edges[axis]) / 14 for other in ticks)
                    if edges[axis][0] < spot < edges[axis][1] and room:
                        ticks[spot] = word(float(wrap_deg(value)))
            (self.axes.xaxis, self.axes.yaxis)[axis].set_ticks(list(ticks), list(ticks.values()))
        self.axes.tick_params(length=2, labelsize=6.5)
        self.axes.set_autoscale_on(False)

    def draw_scale(self) -> Floats:
        """A scale bar, where one scale holds. Returns the spots that it takes up."""
        if self.wide:
            return np.empty((0, 2))
        (left, right), (bottom, top) = self.axes.get_xlim(), self.axes.get_ylim()
        length_km = max(km for km in (10, 20, 50, 100, 200, 500, 1000, 2000) if km <= max((right - left) / 6, 10))
        x, y = left + 0.03 * (right - left), bottom + 0.035 * (top - bottom)
        self.axes.plot([x, x + length_km], [y, y], color="black", linewidth=1.4, solid_capstyle="butt", zorder=9)
        self.axes.annotate(f"{length_km:,} km", (x, y), (0, 3), textcoords="offset points", size=6.5, zorder=9)
        return np.stack([np.linspace(x, x + (right - left) / 6, 12), np.full(12, y + 0.01 * (top - bottom))], axis=1)


def small_circle(azimuth_deg: float, elevation_deg: float, radius_deg: float) -> Floats:
    """(azimuth, elevation) of the directions at one angle from a centre, with azimuths near the centre's."""
    east, north, up = local_axes(elevation_deg, 0.0)
    turn = np.linspace(0, 2 * np.pi, 361)[:, None]
    x, y, z = (
        np.cos(radius_deg * DEG) * up + np.sin(radius_deg * DEG) * (np.cos(turn) * east + np.sin(turn) * north)
    ).T
    return np.stack([azimuth_deg + np.arctan2(y, x) / DEG, np.arcsin(np.clip(z, -1, 1)) / DEG], axis=1)
