"""Shapes in longitude and latitude, kept within ±180° by splitting."""

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry, BaseMultipartGeometry

from compliance.physics.arrays import DEG, Floats, Ints, floats

# A straight edge in longitude and latitude is a curve to the satellite; at this step it bows by 10 m.
_EDGE_STEP_DEG = 0.1
_AREA_STEP_DEG = 1.0
# The box around a thin shape could hold millions of grid points, so its grid is thinned to about this many.
_MOST_POINTS_IN_A_BOX = 100_000


def unwrapped(path: Floats) -> Floats:
    """The path with each jump across 180° taken the short way. An edge from −180° to 180° stays."""
    longitude, latitude = path[:, 0], path[:, 1]
    steps_deg = np.diff(longitude)
    spans_the_world = np.abs(steps_deg) == 360
    jumps = np.where(spans_the_world, 0, np.round(steps_deg / 360))
    turns_so_far = np.concatenate([[0], np.cumsum(jumps)])
    return np.stack([longitude - 360 * turns_so_far, latitude], axis=1)


def pieces(shape: BaseGeometry) -> list[BaseGeometry]:
    """The single polygons, lines and points of a shape."""
    if isinstance(shape, BaseMultipartGeometry):
        return [piece for part in shapely.get_parts(shape) for piece in pieces(part)]
    if shape.is_empty:
        return []
    return [shape]


def gathered(shapes: list[BaseGeometry]) -> BaseGeometry:
    """The shapes as one, of the simplest type that holds them."""
    if len(shapes) == 1:
        return shapes[0]
    polygons = [shape for shape in shapes if isinstance(shape, shapely.Polygon)]
    if len(polygons) == len(shapes):
        return shapely.MultiPolygon(polygons)
    return shapely.GeometryCollection(shapes)


def split_at_180(shape: BaseGeometry) -> BaseGeometry:
    """The shape with whatever lies past ±180° cut off and moved round to the other side."""
    west, _, east, _ = shape.bounds
    if shape.is_empty or (west >= -180 and east <= 180):
        return shape
    world = shapely.box(-180, -90, 180, 90)
    first_turn = int(np.floor((west + 180) / 360))
    last_turn = int(np.floor((east + 180) / 360))
    kept = []
    for turn in range(first_turn, last_turn + 1):
        cut = affinity.translate(shape, -360 * turn).intersection(world)
        # A polygon that only touches 180° leaves a line or a point there, which is dropped.
        kept += [piece for piece in pieces(cut) if shapely.get_dimensions(piece) == shapely.get_dimensions(shape)]
    return gathered(kept)


def ring_shape(ring: Floats) -> BaseGeometry:
    """The inside of a ring whose longitudes run on without a jump."""
    polygon = shapely.Polygon(ring)
    if polygon.is_valid:
        return split_at_180(polygon)
    return split_at_180(shapely.make_valid(polygon, method="structure"))


def outline(shape: BaseGeometry) -> Floats:
    """(longitude, latitude) of the vertices, with more along the long edges."""
    return floats(shapely.get_coordinates(shapely.segmentize(shape, _EDGE_STEP_DEG)))


def _on_equal_area_map(points: Floats) -> Floats:
    longitude, latitude = points.T
    return np.stack([longitude, np.sin(latitude * DEG)], axis=1)


def true_area(shape: BaseGeometry) -> float:
    """A figure in proportion to the shape's area on a sphere."""
    return float(shapely.transform(shapely.segmentize(shape, _AREA_STEP_DEG), _on_equal_area_map).area)


def hull_indices(plane: Floats) -> Ints:
    """The corners of the points' convex hull. One point, or points in a line, are fine."""
    indices = np.arange(len(plane))
    if len(plane) < 4:
        return indices
    # The third coordinate carries each point's index through the library.
    hull = shapely.convex_hull(shapely.linestrings(np.column_stack([plane, indices])))
    corner_indices = shapely.get_coordinates(hull, include_z=True)[:, 2]
    return np.unique(corner_indices.astype(np.intp))


def inner_grid(shape: BaseGeometry, count: int, middle_deg: float) -> Floats:
    """About ``count`` points of a regular grid inside the shape, as (longitude, latitude).

    The grid has a line on the equator, and one at the longitude ``middle_deg``.
    """
    if shape.area == 0:
        return np.empty((0, 2))
    step_deg = float(np.sqrt(shape.area / count))
    inside = []
    for piece in pieces(shape):
        west, south, east, north = piece.bounds
        columns = np.arange(np.ceil((west - middle_deg) / step_deg), (east - middle_deg) / step_deg)
        rows = np.arange(np.ceil(south / step_deg), north / step_deg)
        stride = max(1, int(np.sqrt(len(columns) * len(rows) / _MOST_POINTS_IN_A_BOX)))
        longitudes = middle_deg + step_deg * columns[::stride]
        latitudes = step_deg * rows[::stride]
        grid = np.stack(np.meshgrid(longitudes, latitudes), axis=-1).reshape(-1, 2)
        inside.append(grid[shapely.contains_xy(piece, grid[:, 0], grid[:, 1])])
    return np.concatenate(inside)


def grid_nodes(shape: BaseGeometry, step_deg: float) -> Floats:
    """Every (longitude, latitude) inside the shape at which both are multiples of a step."""
    inside = [np.empty((0, 2))]
    for piece in pieces(shape):
        if piece.area:
            west, south, east, north = floats(piece.bounds) / step_deg
            columns, rows = np.meshgrid(np.arange(np.ceil(west), east), np.arange(np.ceil(south), north))
            grid = step_deg * np.column_stack([columns.ravel(), rows.ravel()])
            inside.append(grid[shapely.contains_xy(piece, grid[:, 0], grid[:, 1])])
    return np.concatenate(inside)
