"""What rings enclose on a plane, whether of degrees or of a map's metres.

A ring may touch itself, at a point or along an edge, and a hole may touch its outer ring. Neither may cross.
"""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Floats, Ints
from compliance.physics.polygons import gathered, pieces

_CROSSING = "the polygon crosses itself (self-intersection)"
_EDGES_AT_A_TIME = 64  # so that a scribble is refused before all of its crossings are listed


class RingError(ValueError):
    """A fault of a polygon, and a point of the plane where it shows."""

    def __init__(self, message: str, where: BaseGeometry) -> None:
        super().__init__(message)
        self.point: Floats = shapely.get_coordinates(where)[0]


def polygons_of(shape: BaseGeometry) -> list[BaseGeometry]:
    return [piece for piece in pieces(shape) if isinstance(piece, shapely.Polygon)]


def _is_sliver(polygon: BaseGeometry, rounding: float) -> bool:
    """Whether a polygon is no wider than the rounding of its coordinates could have made it."""
    return polygon.area <= rounding * polygon.length / 2


def _refuse_crossing_edges(ring: Floats, edges: shapely.STRtree, rounding: float) -> None:
    """A vertex that is meant to lie on an edge may be rounded to just beyond it, which is no crossing."""
    for first in range(0, len(edges), _EDGES_AT_A_TIME):
        one, other = edges.query(edges.geometries[first : first + _EDGES_AT_A_TIME], predicate="crosses")
        if len(one) == 0:
            continue
        one += first
        one_edge, other_edge = edges.geometries[one], edges.geometries[other]
        overshoots = [shapely.distance(shapely.points(ring[end]), other_edge) for end in (one, one + 1)]
        overshoots += [shapely.distance(shapely.points(ring[end]), one_edge) for end in (other, other + 1)]
        is_crossing = np.min(overshoots, axis=0) > rounding
        if is_crossing.any():
            index = is_crossing.argmax()
            raise RingError(_CROSSING, shapely.shortest_line(one_edge[index], other_edge[index]))


def _winding_numbers(points: Floats, ring: Floats, edges: shapely.STRtree) -> Ints:
    """How often the ring goes anticlockwise round each point: the edges to its east that rise, less those that fall."""
    x, y = points.T
    point, edge = edges.query(shapely.box(x, y, ring[:, 0].max(), y))
    start_x, start_y = (ring[edge] - points[point]).T
    end_x, end_y = (ring[edge + 1] - points[point]).T
    turn = start_x * end_y - end_x * start_y
    rises = (start_y <= 0) & (end_y > 0) & (turn > 0)
    falls = (start_y > 0) & (end_y <= 0) & (turn < 0)
    return np.bincount(point[rises], minlength=len(points)) - np.bincount(point[falls], minlength=len(points))


def _junction_on(face: BaseGeometry, strands: BaseGeometry) -> BaseGeometry:
    """A corner of the face at which the ring meets itself."""
    lines = shapely.get_parts(strands)
    ends = shapely.get_coordinates(np.concatenate([shapely.get_point(lines, 0), shapely.get_point(lines, -1)]))
    corners, counts = np.unique(ends, axis=0, return_counts=True)
    is_on_face = shapely.intersects_xy(face, corners[:, 0], corners[:, 1])
    return shapely.Point(corners[(counts * is_on_face).argmax()])


def enclosed(ring: Floats, rounding: float) -> BaseGeometry:
    """The inside of a closed ring, with any spikes as lines. Raises RingError if the ring crosses itself.

    The ring cuts the plane into faces. If it only touches itself, it goes round all those inside it in the same way.
    """
    if (ring == ring[0]).all():
        return shapely.Point(ring[0])
    polygon = shapely.Polygon(ring)
    if polygon.is_valid:
        return polygon

    edges = shapely.STRtree(np.asarray(shapely.linestrings(np.stack([ring[:-1], ring[1:]], axis=1))))
    _refuse_crossing_edges(ring, edges, rounding)
    strands = shapely.union_all([shapely.LineString(ring)])
    faces = shapely.get_parts(shapely.polygonize([strands]))
    windings = _winding_numbers(shapely.get_coordinates(shapely.point_on_surface(faces)), ring, edges)
    faces, windings = faces[windings != 0], windings[windings != 0]
    if len(faces) == 0:
        return strands

    usual_winding = windings[shapely.area(faces).argmax()]
    for face in faces[windings != usual_winding]:
        if not _is_sliver(face, rounding):
            raise RingError(_CROSSING, _junction_on(face, strands))
    inside = shapely.union_all(faces)
    spikes = strands.difference(inside)
    return gathered(pieces(inside) + pieces(spikes))


def _refuse_unless_slivers(shape: BaseGeometry, message: str, rounding: float) -> None:
    for polygon in polygons_of(shape):
        if not _is_sliver(polygon, rounding):
            raise RingError(message, polygon)


def without_holes(outer: BaseGeometry, holes: list[BaseGeometry], rounding: float) -> BaseGeometry:
    """What one ring encloses, less what the others do. Raises RingError unless they lie inside it, side by side."""
    if not holes:
        return outer
    inside = gathered(polygons_of(outer))
    hole_polygons = np.array([polygon for hole in holes for polygon in polygons_of(hole)], dtype=object)
    all_holes = shapely.union_all(hole_polygons)
    _refuse_unless_slivers(
        all_holes.difference(inside), "a hole of the polygon reaches outside its outer ring", rounding
    )

    tree = shapely.STRtree(hole_polygons)
    for index, hole in enumerate(hole_polygons):
        for other in tree.query(hole, predicate="intersects"):
            if other > index:
                _refuse_unless_slivers(hole.intersection(hole_polygons[other]), "the polygon's holes overlap", rounding)

    left = inside.difference(all_holes)
    if left.is_empty and not inside.is_empty:
        raise RingError("the polygon's holes leave nothing of it", inside)
    spikes = [piece for piece in pieces(outer) if piece.area == 0]
    # A hole without area takes nothing away, but one that lies outside may be a part of the area.
    strays = [hole for hole in holes if hole.area == 0 and not inside.covers(hole)]
    return gathered([piece for shape in (left, *spikes, *strays) for piece in pieces(shape)])


def _is_clockwise(ring: Floats) -> bool:
    x, y = (ring - ring[0]).T
    return bool(np.sum(x[:-1] * y[1:] - x[1:] * y[:-1]) < 0)


def nested(rings: list[Floats], insides: list[BaseGeometry], rounding: float) -> BaseGeometry:
    """The shape of closed rings in any order, each given with what it encloses. Raises RingError.

    A hole is a ring that lies in an outer one and runs the other way round. Any other ring is an outer one, so
    no area is lost to a program that winds its rings wrongly.
    """
    if len(rings) == 1:
        return insides[0]
    areas = shapely.area(insides)
    inner_points = shapely.STRtree(shapely.point_on_surface(insides))
    # The largest go first, so that each ring is left with the smallest of those around it.
    largest_first = np.argsort(-areas, kind="stable").tolist()
    ring_around = np.full(len(rings), -1)
    holes_by_outer: dict[int, list[BaseGeometry]] = {}
    for index in largest_first:
        around = int(ring_around[index])
        if around in holes_by_outer and _is_clockwise(rings[index]) != _is_clockwise(rings[around]):
            holes_by_outer[around].append(insides[index])
        else:
            holes_by_outer[index] = []
        if areas[index] > 0:
            ring_around[inner_points.query(insides[index], predicate="contains")] = index
    shapes = [without_holes(insides[index], holes, rounding) for index, holes in sorted(holes_by_outer.items())]
    return gathered([piece for shape in shapes for piece in pieces(shape)])
