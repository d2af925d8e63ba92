"""The shapes of a service area, from the diagrams of a GXT file. Points are rows of longitude and latitude."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Floats, wrap_deg
from compliance.physics.earth import WGS84
from compliance.physics.footprint import horizon
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.areas.gxt import Diagram, Gxt
from compliance.readers.areas.shapes import FEWEST_RING_POINTS, NamedShape, line_shape, polygon_shape

_CLOSING_GAP_DEG = 0.01  # a contour whose ends are this near each other is closed
_HORIZON_ELEVATION_DEG = 2.0  # an end that sees the satellite no higher than this is at the horizon


def _ends_open_at_horizon(contour: Floats, satellite_deg: float) -> bool:
    start, end = contour[0], contour[-1]
    if np.allclose(start, end, atol=_CLOSING_GAP_DEG):
        return False
    longitude, latitude = np.array([start, end]).T
    elevation_deg = WGS84.look(latitude, longitude, WGS84.satellite(satellite_deg)).elevation_deg
    return bool(np.all(elevation_deg <= _HORIZON_ELEVATION_DEG))


def _around_satellite(points: Floats, satellite_deg: float) -> Floats:
    """The points with longitudes within 180° of the satellite's, so that nothing in its view jumps at 180°."""
    longitude, latitude = points.T
    return np.column_stack([satellite_deg + wrap_deg(longitude - satellite_deg), latitude])


def _nearest_index(ring: Floats, point: Floats) -> int:
    east_deg, north_deg = (ring - point).T
    return int(np.hypot(east_deg, north_deg).argmin())


def _arcs_between(ring: Floats, start: int, end: int) -> list[Floats]:
    """The points of a ring that lie strictly between two indices: first going forward, then going backward."""
    count = len(ring)
    forward = start + np.arange(1, (end - start) % count)
    backward = start - np.arange(1, (start - end) % count)
    return [ring[forward % count], ring[backward % count]]


def _encloses(ring: Floats, point: Floats) -> bool:
    if len(ring) < FEWEST_RING_POINTS:
        return False
    longitude, latitude = point
    return bool(shapely.contains_xy(shapely.Polygon(ring), longitude, latitude))


def _closed_along_horizon(contour: Floats, satellite_deg: float, boresights: list[Diagram]) -> Floats:
    """The contour, closed along the horizon on the boresight's side, or failing that by the shorter way."""
    contour = _around_satellite(contour, satellite_deg)
    # The horizon's last point repeats its first.
    horizon_ring = _around_satellite(horizon(WGS84, satellite_deg)[:-1], satellite_deg)
    arcs = _arcs_between(
        horizon_ring,
        start=_nearest_index(horizon_ring, contour[-1]),
        end=_nearest_index(horizon_ring, contour[0]),
    )
    rings = [np.vstack([contour, arc]) for arc in arcs]
    if boresights:
        boresight = _around_satellite(boresights[0].points, satellite_deg)[0]
        if around_boresight := [ring for ring in rings if _encloses(ring, boresight)]:
            return min(around_boresight, key=len)
    return min(rings, key=len)


def _shape(gxt: Gxt, diagram: Diagram) -> BaseGeometry:
    if diagram.discrete:
        return shapely.GeometryCollection([line_shape(np.array([point])) for point in diagram.points])
    ring = diagram.points
    if gxt.satellite_deg is not None and _ends_open_at_horizon(ring, gxt.satellite_deg):
        ring = _closed_along_horizon(ring, gxt.satellite_deg, gxt.boresights)
    return polygon_shape([ring])


def _level_db(contour: Diagram) -> float:
    """A contour that states no gain counts as one of 0 dB."""
    return contour.gain_db or 0.0


def _area_diagrams(file: str, gxt: Gxt, log: Log) -> list[Diagram]:
    if gxt.regions:
        return gxt.regions
    if not gxt.contours:
        raise file_error(file, "the file is empty of service areas and contours", line=1)
    lowest_db = min(_level_db(contour) for contour in gxt.contours)
    log.assume(file, f"the file has no service area; its outermost contour ({lowest_db:g} dB) is taken as one")
    return [contour for contour in gxt.contours if _level_db(contour) == lowest_db]


def area_shapes(file: str, gxt: Gxt, log: Log) -> list[NamedShape]:
    """The service regions, or in a file without any, the outermost gain contour."""
    shapes = []
    for diagram in _area_diagrams(file, gxt, log):
        try:
            shapes.append(NamedShape(diagram.name, _shape(gxt, diagram)))
        except ValueError as error:
            raise InputError(Problem(file, diagram.line, diagram.name, f"{diagram.name}: {error}")) from None
    return shapes
