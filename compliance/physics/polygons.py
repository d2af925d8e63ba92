"""Shapes in longitude and latitude, kept within ±180° by splitting."""

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Floats, Ints, floats

# A straight edge in longitude and latitude is a curve to the satellite; at this step it bows by 10 m.
_EDGE_STEP_DEG = 0.1


def unwrapped(path: Floats) -> Floats:
    """The path with each jump across 180° taken the short way. An edge from −180° to 180° stays."""
    steps = np.diff(path[:, 0])
    turns = np.where(np.abs(steps) == 360, 0, np.round(steps / 360))
    return np.stack([path[:, 0] - 360 * np.concatenate([[0], np.cumsum(turns)]), path[:, 1]], axis=1)


def pieces(shape: BaseGeometry) -> list[BaseGeometry]:
    """The single polygons, lines and points of a shape."""
    if shape.geom_type.startswith(("Multi", "Geometry")):
        return [piece for part in shapely.get_parts(shape) for piece in pieces(part)]
    return [] if shape.is_empty else [shape]


def gathered(shapes: list[BaseGeometry]) -> BaseGeometry:
    polygons = [shape for shape in shapes if isinstance(shape, shapely.Polygon)]
    if len(shapes) == 1:
        return shapes[0]
    return shapely.MultiPolygon(polygons) if len(polygons) == len(shapes) else shapely.GeometryCollection(shapes)


def split_at_180(shape: BaseGeometry) -> BaseGeometry:
    west, _, east, _ = shape.bounds
    if shape.is_empty or (west >= -180 and east <= 180):
        return shape
    kept = []
    for turn in range(int(np.floor((west + 180) / 360)), int(np.floor((east + 180) / 360)) + 1):
        moved = affinity.translate(shape, -360 * turn)
        cut = pieces(moved.intersection(shapely.box(-180, -90, 180, 90)))
        kept += [piece for piece in cut if shapely.get_dimensions(piece) == shapely.get_dimensions(shape)]
    return gathered(kept)


def ring_shape(ring: Floats) -> BaseGeometry:
    """The inside of a ring whose longitudes run on without a jump."""
    polygon = shapely.Polygon(ring)
    return split_at_180(polygon if polygon.is_valid else shapely.make_valid(polygon, method="structure"))


def outline(shape: BaseGeometry) -> Floats:
    """(longitude, latitude) of the vertices, with more along the long edges."""
    return floats(shapely.get_coordinates(shapely.segmentize(shape, _EDGE_STEP_DEG)))


def true_area(shape: BaseGeometry) -> float:
    """In proportion to the area on a sphere."""
    dense = shapely.segmentize(shape, 1.0)
    return float(shapely.transform(dense, lambda xy: np.stack([xy[:, 0], np.sin(xy[:, 1] * DEG)], axis=1)).area)


def hull_indices(plane: Floats) -> Ints:
    """The corners of the points' convex hull. One point, or points in a line, are fine."""
    if len(plane) < 4:
        return np.arange(len(plane))
    # The third coordinate carries each point's index through the library.
    path = shapely.linestrings(np.column_stack([plane, np.arange(len(plane))]))
    return np.unique(shapely.get_coordinates(shapely.convex_hull(path), include_z=True)[:, 2].astype(np.intp))


def inner_grid(shape: BaseGeometry, count: int, middle_deg: float) -> Floats:
    """About ``count`` points of a regular grid inside the shape, as (longitude, latitude)."""
    if shape.area == 0:
        return np.empty((0, 2))
    step = float(np.sqrt(shape.area / count))
    cells = []
    for piece in pieces(shape):
        west, south, east, north = piece.bounds
        x = middle_deg + step * np.arange(np.ceil((west - middle_deg) / step), (east - middle_deg) / step)
        y = step * np.arange(np.ceil(south / step), north / step)
        # A thin shape's box could hold millions of steps.
        thin = max(1, int(np.sqrt(len(x) * len(y) / 100_000)))
        grid = np.stack(np.meshgrid(x[::thin], y[::thin]), axis=-1).reshape(-1, 2)
        cells.append(grid[shapely.contains_xy(piece, grid[:, 0], grid[:, 1])])
    return np.concatenate(cells)
