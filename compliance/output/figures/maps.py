"""A map around a subject: its projection, its frame and its scale bar.

A point is a row of longitude and latitude. A spot is a projected point, which is a row of x and y.
"""

import numpy as np
import shapely
from matplotlib.axes import Axes
from pyproj import Proj
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.output.figures.graticule import draw_graticule
from compliance.output.figures.shapes import LAND, WHOLE_TURNS_DEG, Box, draw_shapes, land_in, pieces_of
from compliance.physics.arrays import Floats, floats, wrap_deg
from compliance.physics.earth import angle_between_deg, local_axes

_MEAN_EARTH_RADIUS_M = 6_371_000
_KM_A_DEGREE = 111
# A subject that reaches further than this from its middle gets a plain grid of longitude and latitude.
_WIDE_BEYOND_DEG = 50
# An equal-area map whose longitudes span more than this has a pole in it.
_AROUND_A_POLE_DEG = 300
_DETAILS_ACROSS = 1100  # how many of the smallest details fit across a map
_LEAST_PADDING = 1.08
_SCALE_BARS_KM = (10, 20, 50, 100, 200, 500, 1000, 2000)


def _middle_longitude_deg(longitudes: Floats) -> float:
    """The middle of the shortest span that holds them all, which is opposite the widest gap between them."""
    eastward = np.unique(longitudes % 360)
    gaps = np.diff(eastward, append=eastward[0] + 360)
    widest = gaps.argmax()
    return float(wrap_deg(eastward[widest] + gaps[widest] / 2 + 180))


def _reach_deg(points: Floats, latitude_deg: float, longitude_deg: float) -> float:
    """The angle at the Earth's centre from a place to the furthest of some points."""
    _, _, up_at_points = local_axes(points[:, 1], points[:, 0])
    _, _, up_at_place = local_axes(latitude_deg, longitude_deg)
    return float(angle_between_deg(up_at_points, up_at_place).max())


def fit_limits(axes: Axes, spots: Floats, *, padding: float, least_span: float) -> None:
    """Sets limits around some spots, at one scale on both axes. A padding of 1.5 adds half of their shorter side."""
    low, high = spots.min(axis=0), spots.max(axis=0)
    extent = high - low
    # Most of the room goes by the shorter side, or a long country would shrink to a sliver.
    padded = extent * _LEAST_PADDING + extent.min() * (padding - _LEAST_PADDING)
    frame_px = floats(axes.bbox.size)
    units_a_pixel = float((np.maximum(padded, least_span) / frame_px).max())
    half_span = frame_px * units_a_pixel / 2
    middle = (low + high) / 2
    left, bottom = middle - half_span
    right, top = middle + half_span
    axes.set(xlim=(left, right), ylim=(bottom, top))


def grid_over(axes: Axes, *, columns: int, rows: int) -> Floats:
    """Evenly spaced spots from edge to edge of the frame, with the shape (rows, columns, 2)."""
    left, right = axes.get_xlim()
    bottom, top = axes.get_ylim()
    return np.stack(np.meshgrid(np.linspace(left, right, columns), np.linspace(bottom, top, rows)), axis=-1)


def frame_width(axes: Axes) -> float:
    """In the units of the data."""
    left, right = axes.get_xlim()
    return float(right - left)


class Map:
    """An equal-area map in km, centred on its subject so that 180° is nowhere special.

    A wide one is a plain grid in degrees.
    """

    def __init__(self, axes: Axes, subject: Floats, padding: float, least_km: float = 250, world: bool = False) -> None:
        self.axes = axes
        if world:
            self._middle_longitude = self._middle_latitude = 0.0
            self._wide = True
        else:
            longitudes, latitudes = subject.T
            self._middle_longitude = _middle_longitude_deg(longitudes)
            self._middle_latitude = float(latitudes.min() + np.ptp(latitudes) / 2)
            self._wide = _reach_deg(subject, self._middle_latitude, self._middle_longitude) > _WIDE_BEYOND_DEG
        self._equal_area = Proj(
            proj="laea", lat_0=self._middle_latitude, lon_0=self._middle_longitude, R=_MEAN_EARTH_RADIUS_M, units="km"
        )
        self._frame(subject, padding, least_km)
        # For isolines: a grid over the frame, and the point under each of its spots, or NaN off the globe.
        self.grid_spots = grid_over(axes, columns=46, rows=34)
        self.grid_points = self._unproject(self.grid_spots.reshape(-1, 2)).reshape(self.grid_spots.shape)
        self._box = self._box_around_frame()

    def _frame(self, subject: Floats, padding: float, least_km: float) -> None:
        if not self._wide:
            fit_limits(self.axes, self.spots(subject), padding=padding, least_span=least_km)
            return
        fit_limits(self.axes, self.spots(subject), padding=padding, least_span=1)
        west, east = self.axes.get_xlim()
        south, north = self.axes.get_ylim()
        box = self._within_the_globe(Box(west=west, south=south, east=east, north=north))
        self.axes.set(xlim=(box.west, box.east), ylim=(box.south, box.north))

    def _within_the_globe(self, box: Box) -> Box:
        return Box(
            west=max(box.west, self._middle_longitude - 180),
            south=max(box.south, -90),
            east=min(box.east, self._middle_longitude + 180),
            north=min(box.north, 90),
        )

    def _box_around_frame(self) -> Box:
        """Bounds that hold all that the frame shows, with a margin for what lies between the grid's points."""
        west, south = np.nanmin(self.grid_points, axis=(0, 1))
        east, north = np.nanmax(self.grid_points, axis=(0, 1))
        margin = 0.04 * max(east - west, north - south)
        if not self._wide and east - west > _AROUND_A_POLE_DEG:
            if self._middle_latitude > 0:
                north = 90
            else:
                south = -90
        return self._within_the_globe(
            Box(west=west - margin, south=south - margin, east=east + margin, north=north + margin)
        )

    @property
    def detail_deg(self) -> float:
        """The size of the smallest detail that is worth drawing."""
        width_deg = frame_width(self.axes) if self._wide else frame_width(self.axes) / _KM_A_DEGREE
        return width_deg / _DETAILS_ACROSS

    def _near_middle(self, points: Floats) -> Floats:
        """The points with their longitudes within half a turn of the map's middle."""
        longitudes, latitudes = points.T
        return np.column_stack([self._middle_longitude + wrap_deg(longitudes - self._middle_longitude), latitudes])

    def project(self, points: Floats) -> Floats:
        """For points within half a turn of the map's middle. One that cannot be projected gives NaN."""
        if self._wide:
            return points
        longitudes, latitudes = points.T
        spots = floats(self._equal_area(longitudes.tolist(), latitudes.tolist())).T
        return np.where(np.isfinite(spots), spots, np.nan)

    def _unproject(self, spots: Floats) -> Floats:
        if self._wide:
            return spots
        x, y = spots.T
        points = floats(self._equal_area(x, y, inverse=True)).T
        return self._near_middle(np.where(np.isfinite(points), points, np.nan))

    def spots(self, points: Floats) -> Floats:
        """Where points of any longitude are drawn."""
        return self.project(self._near_middle(points))

    def line(self, points: Floats) -> Floats:
        """A projected line, broken with NaN where it leaves one edge of the map for the other."""
        spots = self.spots(points)
        if not self._wide:
            return spots
        jumps = np.flatnonzero(np.abs(np.diff(spots[:, 0])) > 180) + 1
        return np.insert(spots, jumps, np.nan, axis=0)

    def clipped(self, shapes: list[BaseGeometry]) -> list[BaseGeometry]:
        """What the map shows of shapes that lie within ±180°, ready to project."""
        shown = []
        for piece in pieces_of(shapes):
            for turn_deg in WHOLE_TURNS_DEG:
                part = shapely.clip_by_rect(affinity.translate(piece, turn_deg), *self._box)
                if not part.is_empty:
                    shown.append(part)
        return shown

    def draw_base(self) -> None:
        """Draws the land and the graticule, and holds the frame still for whatever is drawn next."""
        draw_shapes(self.axes, land_in(self._box), self.project, self.detail_deg, LAND)
        draw_graticule(self.axes, self._box, self.project)
        self.axes.set_autoscale_on(False)

    def draw_scale(self) -> Floats:
        """Draws a scale bar, where one scale holds. Returns spots along the room that it may take up."""
        if self._wide:
            return np.empty((0, 2))
        left, right = self.axes.get_xlim()
        bottom, top = self.axes.get_ylim()
        width_km, height_km = right - left, top - bottom
        room_km = width_km / 6
        length_km = max((km for km in _SCALE_BARS_KM if km <= room_km), default=min(_SCALE_BARS_KM))
        x = left + 0.03 * width_km
        y = bottom + 0.035 * height_km
        self.axes.plot([x, x + length_km], [y, y], color="black", linewidth=1.4, solid_capstyle="butt", zorder=9)
        self.axes.annotate(f"{length_km:,} km", (x, y), xytext=(0, 3), textcoords="offset points", size=6.5, zorder=9)
        along_bar = np.linspace(x, x + room_km, 12)
        return np.column_stack([along_bar, np.full_like(along_bar, y + 0.01 * height_km)])
