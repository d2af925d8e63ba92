"""A shaped beam, whose gain is known only to lie between the levels of its contours."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Floats, Values, floats, wrap_deg
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84
from compliance.physics.footprint import StrongestPoint, spreading_loss_db
from compliance.physics.shaped.bands import Contour, least_level_db, most_level_db
from compliance.physics.shaped.diagram import Boresight
from compliance.physics.shaped.disc import Disc, polygons_of
from compliance.physics.shaped.interpolation import Interpolation

# A band's outline stands as points this far apart in the view, and this far inside the band.
_LANDMARK_STEP_DEG = 0.05
_LANDMARK_INSET_DEG = 1e-5


@dataclass(frozen=True, eq=False, kw_only=True)
class ShapedBeam:
    """Gains are relative to the co-polar peak."""

    disc: Disc
    contours: list[Contour]  # from the highest down
    boresights: list[Boresight]  # from the strongest down
    peak_db: float = 0.0  # the most that the gain can be anywhere
    peak_dbi: float | None = None
    cross_polar: "ShapedBeam | None" = None

    @property
    def satellite_deg(self) -> float:
        return self.disc.satellite_deg

    @property
    def levels_db(self) -> list[float]:
        return [contour.level_db for contour in self.contours]

    @cached_property
    def boresight(self) -> tuple[float, float]:
        """The longitude and latitude of the strongest, or with none given, of the middle of the highest contour."""
        if self.boresights:
            longitude, latitude, _ = self.boresights[0]
        else:
            highest = next((contour.area for contour in self.contours if not contour.area.is_empty), self.disc.area)
            longitude, latitude = self.disc.on_ground(shapely.get_coordinates(highest.centroid))[0].tolist()
        return float(wrap_deg(longitude)), latitude

    def in_view(self, latitude_deg: Values, longitude_deg: Values) -> Floats:
        on_ground = np.column_stack([np.ravel(longitude_deg), np.ravel(latitude_deg)]).astype(float)
        return self.disc.kept_inside(self.disc.in_view(on_ground))

    @cached_property
    def _boresights_in_view(self) -> list[tuple[float, Floats]]:
        """The gain and the point of each boresight that the contours do not contradict."""
        agreeing = []
        for longitude, latitude, gain_db in self.boresights:
            point = self.in_view(latitude, longitude)
            least_db, most_db = self._bounds_db(point)
            if least_db[0] <= gain_db <= most_db[0] and self.contours[-1].level_db <= gain_db:
                agreeing.append((gain_db, point[0]))
        return agreeing

    @cached_property
    def _interpolation(self) -> Interpolation:
        return Interpolation(self.contours, self._boresights_in_view)

    def _bounds_db(self, in_view: Floats) -> tuple[Floats, Floats]:
        surely = {contour.level_db: contour.surely for contour in self.contours}
        possibly = {contour.level_db: contour.possibly for contour in self.contours}
        return least_level_db(surely, in_view), most_level_db(possibly, in_view, self.peak_db)

    def gains_in_view_db(self, in_view: Floats) -> Bounded:
        least_db, most_db = self._bounds_db(in_view)
        shown_db = np.clip(self._interpolation.gain_db(in_view), least_db, most_db)
        return Bounded(least=least_db, shown=shown_db, most=most_db)

    def gains_db(self, latitude_deg: Values, longitude_deg: Values) -> Bounded:
        """Toward points on the ground, with no pointing error."""
        latitude_deg, longitude_deg = np.broadcast_arrays(floats(latitude_deg), floats(longitude_deg))
        gains_db = self.gains_in_view_db(self.in_view(latitude_deg, longitude_deg))
        return Bounded(*(values.reshape(latitude_deg.shape) for values in gains_db))

    @cached_property
    def _bands(self) -> list[shapely.Polygon]:
        """The parts of the disc in which the least gain is one level, and those in which the most gain is."""
        bands = []
        for areas in ([each.surely for each in self.contours], [each.possibly for each in self.contours]):
            higher: BaseGeometry = shapely.MultiPolygon()
            for area in [*areas, self.disc.area]:
                bands += polygons_of(area.difference(higher))
                higher = higher.union(area)
        return bands

    def landmarks(self, shape: BaseGeometry) -> Floats:
        """Rows of longitude and latitude in a shape: its boresights, and the outline of each band of gain in it."""
        points = [point.reshape(1, 2) for _, point in self._boresights_in_view]
        seen = self.disc.area_in_view(shape)
        shapely.prepare(seen)
        for band in self._bands:
            if not seen.intersects(band):
                continue
            for part in polygons_of(band.intersection(seen)):
                outline = part.buffer(-_LANDMARK_INSET_DEG).simplify(_LANDMARK_INSET_DEG / 2)
                points.append(shapely.get_coordinates(part.representative_point()))
                points.append(_thinned(shapely.get_coordinates(outline.segmentize(_LANDMARK_STEP_DEG))))
        longitude, latitude = self.disc.on_ground(np.vstack([np.empty((0, 2)), *points])).T
        on_map = np.column_stack([wrap_deg(longitude), latitude])
        return on_map[shapely.intersects_xy(shape, on_map)]

    def _flux_at(self, in_view: Floats, gain_db: float) -> StrongestPoint:
        longitude, latitude = self.disc.on_ground(in_view.reshape(1, 2))[0].tolist()
        range_km = WGS84.look(latitude, longitude, self.disc.frame.origin).range_km
        return StrongestPoint(latitude, float(wrap_deg(longitude)), gain_db - float(spreading_loss_db(range_km)))

    def _nearest_flux(self, area: BaseGeometry, gain_db: float) -> list[StrongestPoint]:
        """At the point of an area that is nearest to the satellite. An empty area gives none."""
        if area.is_empty:
            return []
        nearest, _ = shapely.get_coordinates(shapely.shortest_line(area, shapely.Point(0, 0)))
        return [self._flux_at(nearest, gain_db)]

    def strongest_points(self) -> tuple[StrongestPoint, StrongestPoint]:
        """Where the flux is greatest by the least gain, and where it is by the most gain."""
        surely = [self._flux_at(point, gain_db) for gain_db, point in self._boresights_in_view]
        possibly = []
        ceiling_db = self.peak_db
        for contour in self.contours:
            surely += self._nearest_flux(contour.surely, contour.level_db)
            possibly += self._nearest_flux(contour.possibly, ceiling_db)
            ceiling_db = contour.level_db
        possibly += self._nearest_flux(self.disc.area, ceiling_db)
        possibly += [
            self._flux_at(self.in_view(each.latitude, each.longitude), each.gain_db) for each in self.boresights
        ]
        return max(surely, key=_flux_of), max(possibly, key=_flux_of)


def _flux_of(point: StrongestPoint) -> float:
    return point.pfd_dbw_m2


def _thinned(points: Floats) -> Floats:
    """One point of each cell of a grid."""
    _, first_of_cell = np.unique(np.floor(points / _LANDMARK_STEP_DEG), axis=0, return_index=True)
    return points[np.sort(first_of_cell)]
