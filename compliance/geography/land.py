"""Whether places lie on or near the land of some countries."""

from functools import cache

import numpy as np
import shapely

from compliance.geography.borders import countries, find_country
from compliance.physics.arrays import DEG, Bools, Floats, wrap_deg
from compliance.physics.earth import MEAN_RADIUS_KM

# Mercator's map has no poles, so anything nearer to one is drawn at this latitude.
_HIGHEST_LATITUDE_DEG = 89.0
# Places are first sorted into square cells of the map, about 60 km wide at the equator, to rule most of them out.
_CELL = 0.01


def _on_map(points_deg: Floats) -> Floats:
    """Rows of longitude and latitude on Mercator's map, whose scale at any place is the same in every direction."""
    longitude_deg, latitude_deg = points_deg.T
    latitude_deg = np.clip(latitude_deg, -_HIGHEST_LATITUDE_DEG, _HIGHEST_LATITUDE_DEG)
    return np.column_stack([longitude_deg * DEG, np.arcsinh(np.tan(latitude_deg * DEG))])


class Land:
    """The land of some countries. Distances to it are good to a few per cent, and are not measured across 180°."""

    def __init__(self, polygons: list[shapely.Polygon]) -> None:
        self._polygons = shapely.transform(np.array(polygons), _on_map)
        shapely.prepare(self._polygons)
        self._tree = shapely.STRtree(self._polygons)

    def _is_within(self, points: Floats, reach: Floats) -> Bools:
        """Both are on the map."""
        x, y = points.T
        point, polygon = self._tree.query(shapely.box(x - reach, y - reach, x + reach, y + reach))
        is_hit = shapely.dwithin(self._polygons[polygon], shapely.points(points[point]), reach[point])
        return np.isin(np.arange(len(points)), point[is_hit])

    def is_near(self, latitude_deg: Floats, longitude_deg: Floats, distance_km: float) -> Bools:
        """Which places are on the land, or within a distance of it."""
        points = _on_map(np.column_stack([wrap_deg(longitude_deg), latitude_deg]))
        # The scale of the map is 1 / cos(latitude), which is cosh(y).
        reach = distance_km / MEAN_RADIUS_KM * np.cosh(points[:, 1])

        column, row = np.round(points / _CELL).T
        _, first_of_cell, cell_of_point = np.unique(column + 1j * row, return_index=True, return_inverse=True)
        first_points, first_reach = points[first_of_cell], reach[first_of_cell]
        # No two places of a cell are further apart than this.
        slack = 2 * _CELL
        may_be_near = self._is_within(first_points, first_reach + slack)[cell_of_point]

        is_near = np.zeros(len(points), bool)
        is_near[may_be_near] = self._holds(points[may_be_near])
        open_question = may_be_near & ~is_near
        is_near[open_question] = self._is_within(points[open_question], reach[open_question])
        return is_near

    def _holds(self, points: Floats) -> Bools:
        """Which points of the map are on the land itself. That is much quicker to find than a distance."""
        on_land = np.zeros(len(points), bool)
        if not len(points):
            return on_land
        x, y = points.T
        for polygon in self._polygons[self._tree.query(shapely.box(x.min(), y.min(), x.max(), y.max()))]:
            west, south, east, north = polygon.bounds
            in_bounds = (x >= west) & (x <= east) & (y >= south) & (y <= north)
            on_land[in_bounds] |= shapely.contains_xy(polygon, x[in_bounds], y[in_bounds])
        return on_land


@cache
def land_of(names: tuple[str, ...]) -> Land:
    return Land([polygon for name in names for polygon in find_country(name).polygons])


@cache
def land_other_than(names: tuple[str, ...]) -> Land:
    left_out = {find_country(name).name for name in names}
    return Land([polygon for country in countries() if country.name not in left_out for polygon in country.polygons])


def all_land() -> Land:
    return land_other_than(())
