"""How far places lie from the land, and from a beam's service area."""

from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from compliance.geography.borders import countries
from compliance.geography.islets import islets
from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.models.networks import FiledBeam
from compliance.physics.arrays import Bools, Floats
from compliance.physics.distances import Shapes
from compliance.physics.polygons import pieces

# The list of islets does not say whose they are. The most remote is 700 km from any land of the borders.
_ISLET_OF_A_COUNTRY_KM = 750.0


class Strays(NamedTuple):
    """For each place, its distances where they are over the allowance, and zero where they are not."""

    from_land_km: Floats
    from_area_km: Floats

    @property
    def is_stray(self) -> Bools:
        return (self.from_land_km > 0) | (self.from_area_km > 0)


@cache
def _land() -> Shapes:
    return Shapes([polygon for country in countries() for polygon in country.polygons] + islets())


def _beyond_km(shapes: Shapes, latitude: Floats, longitude: Floats, allowance_km: float) -> Floats:
    distance_km = np.zeros(len(latitude))
    unsure = ~shapes.is_surely_within(latitude, longitude, allowance_km)
    distance_km[unsure] = shapes.distances_km(latitude[unsure], longitude[unsure])
    return np.where(distance_km > allowance_km + EQUAL, distance_km, 0.0)


def _inside_of(filed: FiledBeam) -> Shapes | None:
    """A closed line counts with what it encloses. An area of only points and open lines has no inside."""
    shapes = [piece for part in filed.area.parts.values() for piece in pieces(part)]
    lines = [shape for shape in shapes if isinstance(shape, shapely.LineString)]
    shapes += pieces(shapely.polygonize(lines))
    return Shapes(shapes) if any(shape.area > 0 for shape in shapes) else None


class Grounds:
    """Where a beam's test points may lie."""

    def __init__(self, filed: FiledBeam, rule: Rule) -> None:
        self._land_allowance_km = rule["land_allowance_km"]
        self._area_allowance_km = rule["area_allowance_km"]
        self.area = _inside_of(filed)
        service_area = filed.entry.service_area
        self._is_a_country = service_area is not None and bool(service_area.country)

    def _from_area_km(self, latitude: Floats, longitude: Floats) -> Floats:
        if self.area is None:
            return np.zeros(len(latitude))
        distance_km = _beyond_km(self.area, latitude, longitude, self._area_allowance_km)
        if self._is_a_country and distance_km.any():
            # A country is drawn from the borders, and so lacks the islets that they lack.
            is_on_an_islet = _beyond_km(Shapes(islets()), latitude, longitude, self._area_allowance_km) == 0
            distance_km[is_on_an_islet & (distance_km <= _ISLET_OF_A_COUNTRY_KM)] = 0
        return distance_km

    def strays(self, latitude: Floats, longitude: Floats) -> Strays:
        return Strays(
            from_land_km=_beyond_km(_land(), latitude, longitude, self._land_allowance_km),
            from_area_km=self._from_area_km(latitude, longitude),
        )
