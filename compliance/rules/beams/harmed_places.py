"""Places on the ground as harms. A test point is known by where it is, and a shape by its name and its bounds."""

import math
import re

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.models.terms import Harm
from compliance.notation.wording import place, shortened
from compliance.physics import polygons
from compliance.physics.arrays import DEG, Floats, wrap_deg
from compliance.rules.beams.area_view import AreaView, Sample
from compliance.rules.judging import is_broken

# A file's shapes without names of their own are numbered in their order, on which no waiver may depend.
_NUMBER_IN_A_FILE = re.compile(r" no\. \d+$")
_MOST_NAME_CHARACTERS = 200
_POINT_DIGITS = 4  # about 10 m
_AS_NEAR_DEG = 1e-8
_MEAN_EARTH_RADIUS_KM = 6371.0


def short_name(name: str) -> str:
    return shortened(name.strip(), _MOST_NAME_CHARACTERS)


def part_name(name: str) -> str:
    return short_name(_NUMBER_IN_A_FILE.sub("", name)) or "the service area"


def point_name(latitude: float, longitude: float) -> str:
    return f"the test point at {place(latitude, longitude, _POINT_DIGITS)}"


def area_km2(shape: BaseGeometry) -> float:
    # The library's figure is in degrees of longitude by the sine of the latitude.
    return polygons.true_area(shape) * DEG * _MEAN_EARTH_RADIUS_KM**2


def harm_around(to: str, latitude: Floats, longitude: Floats, margin: float | None = None) -> Harm:
    """The harm to some points, with the least bounds that hold them."""
    # The span of longitudes is what the widest gap between them leaves.
    eastward_deg = np.sort(wrap_deg(longitude))
    gaps_deg = np.diff(eastward_deg, append=eastward_deg[0] + 360)
    before_gap = int(gaps_deg.argmax())
    after_gap = (before_gap + 1) % len(eastward_deg)
    return Harm(
        to=to,
        margin=margin,
        latitudes=(float(latitude.min()), float(latitude.max())),
        longitudes=(eastward_deg.item(after_gap), eastward_deg.item(before_gap)),
    )


def harmed_test_points(view: AreaView, margin: Floats) -> list[Harm]:
    """``margin`` starts with those of the test points. NaN is no harm."""
    return [
        Harm(
            to=point_name(view.latitude.item(point), view.longitude.item(point)),
            margin=margin.item(point),
            name=view.area.points[point].name,
        )
        for point in np.flatnonzero(is_broken(margin[: view.test_point_count])).tolist()
    ]


def harmed_outlines(view: AreaView, margin: Floats) -> dict[str, Harm]:
    """By the name of each shape, from a margin at each point of the view."""
    harms = {}
    for owner, name in enumerate(view.area.parts, view.test_point_count):
        points = np.flatnonzero((view.owner == owner) & is_broken(margin))
        if len(points):
            least = float(margin[points].min())
            harms[name] = harm_around(part_name(name), view.latitude[points], view.longitude[points], least)
    return harms


def harmed_shapes(view: AreaView, sample: Sample, margin: Floats) -> dict[str, Harm]:
    """By the name of each shape, from a margin at each of the first points of a sample of the view."""
    in_shapes = np.flatnonzero(is_broken(margin))
    in_shapes = in_shapes[in_shapes >= view.test_point_count]
    if not len(in_shapes):
        return {}
    places = shapely.points(sample.longitude[in_shapes], sample.latitude[in_shapes])
    shapes = shapely.STRtree(list(view.area.parts.values()))
    _, nearest_deg = shapes.query_nearest(places, return_distance=True, all_matches=False)
    # Shapes may overlap, and a point in several harms each of them.
    which_place, which_shape = shapes.query(places, predicate="dwithin", distance=nearest_deg + _AS_NEAR_DEG)
    harms = {}
    for number, name in enumerate(view.area.parts):
        points = in_shapes[which_place[which_shape == number]]
        if len(points):
            least = float(margin[points].min())
            harms[name] = harm_around(part_name(name), sample.latitude[points], sample.longitude[points], least)
    return harms


def harmed_sample(view: AreaView, sample: Sample, margin: Floats) -> list[Harm]:
    """From a margin at each point of a sample of the view. One of −∞ is a place that could not be studied."""
    harms = [*harmed_test_points(view, margin), *harmed_shapes(view, sample, margin).values()]
    return [harm._replace(margin=None) if harm.margin == -math.inf else harm for harm in harms]


def unseen_places(view: AreaView) -> list[Harm]:
    """The test points, and the parts of shapes, that are below the satellite's horizon."""
    harms = []
    for point in np.flatnonzero(~view.visible[: view.test_point_count]).tolist():
        to = point_name(view.latitude.item(point), view.longitude.item(point))
        harms.append(Harm(to=to, unseen=True, name=view.area.points[point].name))
    for owner, (name, shape) in enumerate(view.area.parts.items(), view.test_point_count):
        points = np.flatnonzero((view.owner == owner) & ~view.visible)
        if len(points):
            harm = harm_around(part_name(name), view.latitude[points], view.longitude[points])
            unseen_km2 = max(area_km2(shape) - area_km2(view.seen_parts[name]), 0)
            harms.append(harm._replace(unseen=True, area_km2=unseen_km2))
    return harms
