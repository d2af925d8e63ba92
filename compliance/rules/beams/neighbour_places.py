"""The places at which a neighbour is protected.

They are its test points. A neighbour that has none is protected over all of its area that its satellite sees. One that
has both is protected at its test points, and at any interfering boresight that lies inside its area.
"""

from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import place
from compliance.physics import polygons
from compliance.physics.arrays import Columns, Floats, Ints, floats, wrap_deg
from compliance.physics.beams import Beam, semi_axis_of, turned
from compliance.physics.earth import WGS84, vertical
from compliance.rules.beams.shared_studies import once_a_pair, once_a_study
from compliance.rules.beams.study import BeamStudy

# About how many points stand for the inside of an area.
_INNER_POINTS = 400
# A narrow beam could fall between those, so its main lobe has a grid of its own, which misses under 0.02 dB.
_LOBE_WIDTHS_OFF = 0.75
_LOBE_GRID_SIDE = 31
_WORLD = shapely.box(-180, -90, 180, 90)


@dataclass(frozen=True, eq=False)
class Places(Columns):
    """The neighbour's test points come first, in their order."""

    latitude: Floats
    longitude: Floats
    owner: Ints  # the test point or the shape, as an index into the names of the neighbour's view
    reference_margin_db: Floats  # NaN where none is given
    ground: Floats  # Earth-fixed vectors
    up: Floats


def spans_of(all_places: list[Places]) -> list[slice]:
    """Where each neighbour's places are, once all are put end to end.

    NumPy takes about as long over 20 places as over 200, so a beam's neighbours are worked on together.
    """
    ends = accumulate((len(places.latitude) for places in all_places), initial=0)
    return [slice(start, stop) for start, stop in pairwise(ends)]


def row_dots(first: Floats, second: Floats) -> Floats:
    """The dot product of each pair of rows. It is several times faster than a sum of products."""
    return floats(np.einsum("pk,pk->p", first, second))


def _places(points: Floats, owner: Ints | int, reference_margin_db: Floats | float = np.nan) -> Places:
    """From rows of longitude and latitude."""
    longitude, latitude = points.T
    return Places(
        latitude=latitude,
        longitude=longitude,
        owner=np.broadcast_to(owner, len(points)),
        reference_margin_db=np.broadcast_to(reference_margin_db, len(points)),
        ground=WGS84.point(latitude, longitude),
        up=vertical(latitude, longitude),
    )


@once_a_study
def _shapes(other: BeamStudy) -> dict[int, BaseGeometry]:
    """What its satellite sees of each shape, by the shape's index among the names."""
    view = other.view
    seen = {owner: view.seen_parts[name] for owner, name in enumerate(view.area.parts, view.test_point_count)}
    return {owner: shape for owner, shape in seen.items() if not shape.is_empty}


@once_a_study
def own_places(other: BeamStudy) -> Places:
    """Those that are the same whichever beam interferes."""
    view = other.view
    points = np.column_stack([view.longitude, view.latitude])
    if count := view.test_point_count:
        margins_db = floats([point.reference_margin_db for point in view.area.points])
        return _places(points[:count], view.owner[:count], margins_db)

    groups = [_places(points[view.visible], view.owner[view.visible])]
    whole_area = sum(shape.area for shape in _shapes(other).values())
    for owner, shape in _shapes(other).items():
        if shape.area > 0:
            share = max(round(_INNER_POINTS * shape.area / whole_area), 1)
            groups.append(_places(polygons.inner_grid(shape, share, view.middle_deg), owner))
        if other.filed.shaped is not None:
            # Its own signal may be weakest in a hollow of its diagram.
            groups.append(_places(other.filed.shaped.landmarks(shape), owner))
    return Places.end_to_end(groups)


def _main_lobe(beam: Beam) -> Floats:
    """Rows of longitude and latitude on a grid around the axis of an elliptical beam."""
    steps = np.linspace(-1, 1, _LOBE_GRID_SIDE)
    square = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    disc = square[np.hypot(square[:, 0], square[:, 1]) <= 1]
    semi_axes = semi_axis_of(2 * _LOBE_WIDTHS_OFF * floats([beam.ellipse.major_deg, beam.ellipse.minor_deg]))
    ground = WGS84.hit(beam.frame.origin, beam.frame.rays(turned(disc * semi_axes, beam.ellipse.orientation_deg)))
    latitude, longitude = WGS84.coordinates(ground[~np.isnan(ground[:, 0])])
    return np.column_stack([longitude, latitude])


def _inside(shape: BaseGeometry, points: Floats) -> Floats:
    west, south, east, north = shape.bounds
    longitude, latitude = points.T
    near = points[(longitude >= west) & (longitude <= east) & (latitude >= south) & (latitude <= north)]
    return floats(near[shapely.intersects_xy(shape, near[:, 0], near[:, 1])] if len(near) else near)


@once_a_study
def _boresights(study: BeamStudy) -> Floats:
    antenna = study.antenna
    assert antenna is not None
    if isinstance(antenna, Beam):
        return antenna.landmarks(_WORLD)
    points = [(float(wrap_deg(each.longitude)), each.latitude) for each in antenna.boresights]
    return floats(points or [antenna.boresight])


@once_a_study
def _strong_places(study: BeamStudy) -> Floats:
    """Where a beam may do more harm than at the points of a neighbour's own outline and grid."""
    antenna = study.antenna
    assert antenna is not None
    around = _main_lobe(antenna) if isinstance(antenna, Beam) else antenna.landmarks(_WORLD)
    return np.vstack([_boresights(study), around])


def _with_added_places(interfering: tuple[BeamStudy, ...], other: BeamStudy) -> Places:
    """The neighbour's own places, and then those that the interfering beams add."""
    own = own_places(other)
    if not _shapes(other):
        return own
    find = _boresights if other.view.test_point_count else _strong_places
    candidates = np.vstack([find(study) for study in interfering])
    inside = {owner: _inside(shape, candidates) for owner, shape in _shapes(other).items()}
    added = [_places(points, owner) for owner, points in inside.items() if len(points)]
    return Places.end_to_end([own, *added]) if added else own


@once_a_pair
def places_of(interfering: tuple[BeamStudy, ...], others: list[BeamStudy]) -> list[Places]:
    return [_with_added_places(interfering, other) for other in others]


def is_beside_test_points(other: BeamStudy, point: int) -> bool:
    """Whether a place is a boresight in the area of a neighbour that has test points."""
    return 0 < other.view.test_point_count <= point


def label(other: BeamStudy, places: Places, point: int) -> str:
    name = other.view.names[places.owner.item(point)]
    if point < other.view.test_point_count:
        return name
    return f"{place(places.latitude.item(point), places.longitude.item(point))} in {name}"
