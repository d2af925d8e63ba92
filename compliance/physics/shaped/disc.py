"""The Earth that a geostationary satellite sees, on the ground and in the satellite's view.

On the ground, a point is a longitude and a latitude. Longitudes are kept within 180° of the satellite's, so that
nothing in its sight jumps at 180°. In the view, a point is east and north of the nadir, in degrees.
"""

from functools import cached_property

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.physics import footprint, polygons
from compliance.physics.arrays import DEG, Floats, Values, floats, wrap_deg
from compliance.physics.beams import Frame
from compliance.physics.earth import WGS84

# A straight edge on the ground is a curve in the view. At this step it bows by under 0.0002° there.
_EDGE_STEP_DEG = 0.5


class Disc:
    def __init__(self, satellite_deg: float) -> None:
        self.satellite_deg = satellite_deg
        self.frame = Frame.toward(WGS84.satellite(satellite_deg), np.zeros(3))

    @cached_property
    def ground(self) -> shapely.Polygon:
        """All that lies within the horizon."""
        longitude, latitude = footprint.horizon(WGS84, self.satellite_deg).T
        return shapely.Polygon(self.points(latitude, longitude))

    @property
    def nadir(self) -> Floats:
        return floats([self.satellite_deg, 0])

    def points(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        """Rows of longitude and latitude on this ground."""
        longitude = self.satellite_deg + wrap_deg(floats(longitude_deg) - self.satellite_deg)
        return np.column_stack([np.ravel(longitude), np.ravel(latitude_deg)])

    def shape_on_ground(self, shape: BaseGeometry) -> list[BaseGeometry]:
        """What the satellite sees of a shape whose longitudes are within ±180°."""
        seen = []
        for turns in (-1, 0, 1):
            for piece in polygons.pieces(affinity.translate(shape, xoff=360 * turns)):
                seen += polygons.pieces(piece.intersection(self.ground))
        return seen

    def elevation_deg(self, points: Floats) -> Floats:
        return WGS84.look(points[:, 1], points[:, 0], self.frame.origin).elevation_deg

    def range_km(self, points: Floats) -> Floats:
        return WGS84.look(points[:, 1], points[:, 0], self.frame.origin).range_km

    def in_view(self, points: Floats) -> Floats:
        """Distances in this plane are angles to within 2.3 % at the limb, and are never too short."""
        return self.frame.project(WGS84.point(points[:, 1], points[:, 0])) / DEG

    def lines_in_view(self, lines: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shapely.segmentize(lines, _EDGE_STEP_DEG), self.in_view)

    def on_ground(self, in_view: Floats) -> Floats:
        """A direction that misses the Earth gives the horizon on its side."""
        plane = in_view * DEG + floats([1e-30, 0])  # The nudge gives the nadir a direction.
        radius = np.hypot(plane[:, 0], plane[:, 1])
        ground = footprint.ground_points(WGS84, self.frame, plane / radius[:, None], radius)
        return self.points(*WGS84.coordinates(ground))

    def horizon_beyond(self, points: Floats) -> Floats:
        """The point of the horizon straight outward from each point."""
        far_outside_deg = 20
        in_view = self.in_view(points) + floats([1e-30, 0])
        return self.on_ground(in_view * far_outside_deg / np.linalg.norm(in_view, axis=1, keepdims=True))
