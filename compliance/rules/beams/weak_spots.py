"""The search for the places of a service area where reception is weakest.

1. Estimate the signal at every point of each part's outline, on a grid inside it, and in each band of gain.
2. Start from the weakest of those in each part, and from the weakest in the whole area that lie well apart.
3. Walk downhill from each, in ever smaller steps, without leaving its part.

Gain, range, elevation, rain and the height of the ground all count at once, since it is their sum that is judged.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import place
from compliance.physics import polygons, propagation
from compliance.physics.arrays import Floats, Ints, floats
from compliance.physics.earth import WGS84
from compliance.physics.fade_estimate import FadeEstimate
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.area_view import AreaView, Sample
from compliance.rules.beams.reception import Downlink, Reception, received

# The step of the rain map of P.837, whose peaks lie on its nodes. A very large area takes a multiple of it.
_GRID_STEP_DEG = 0.125
_MOST_GRID_POINTS = 60_000
_PLACES_FOR_THE_GASES = 40
_STARTS = 30
_STARTS_APART_STEPS = 2
# Each round of a walk tries a square of 5 × 5 places, which reaches one step to each side. Then the step is halved.
_SQUARE = np.stack(np.meshgrid(*[floats([0, -0.5, 0.5, -1, 1])] * 2), axis=-1).reshape(-1, 2)
_LAST_STEP_DEG = 0.003
# A part whose weakest place is this far above the area's weakest cannot come to be the weakest by a walk.
_WORTH_A_WALK_DB = 1.0

Level = Callable[[Reception], Floats]


class _Spots(NamedTuple):
    points: Floats  # rows of longitude and latitude
    part: Ints  # the number of the part that each is in

    def only(self, indices: Ints) -> "_Spots":
        return _Spots(self.points[indices], self.part[indices])


def _joined(groups: list[_Spots]) -> _Spots:
    return _Spots(np.vstack([group.points for group in groups]), np.concatenate([group.part for group in groups]))


def _levels(downlink: Downlink) -> list[Level]:
    """The figures that may each be least at a place of their own."""
    levels: list[Level] = [lambda points: points.pfd_dbw_m2]
    if downlink.receiver.g_over_t_db_k is None:
        # The sky's noise makes rain count for more in the C/N than in the pfd.
        levels.append(lambda points: points.carrier_to_noise_db)
    if isinstance(downlink.beam, ShapedBeam):
        levels += [bound for level in levels for bound in _bounds_of(level)]
    return levels


def _bounds_of(level: Level) -> list[Level]:
    return [lambda points: points.bounded(level(points)).least, lambda points: points.bounded(level(points)).most]


def _first_of_each(groups: Ints, order: Ints) -> Ints:
    """Of some indices in order, the first of each group, in that order."""
    _, firsts = np.unique(groups[order], return_index=True)
    return order[np.sort(firsts)]


def _rim(shape: BaseGeometry) -> BaseGeometry:
    """The nearest place in a shape to one outside it is on this."""
    pieces = [piece.boundary if piece.area else piece for piece in polygons.pieces(shape)]
    lines = [line for piece in pieces for line in polygons.pieces(piece)]
    if all(isinstance(line, shapely.LineString) for line in lines):
        return shapely.MultiLineString([shapely.get_coordinates(line) for line in lines])
    return shapely.GeometryCollection(lines)


class _Search:
    def __init__(self, downlink: Downlink, view: AreaView, worst_month_percent: float) -> None:
        self.downlink = downlink
        self.view = view
        self.annual_percent = propagation.annual_percent(100 - worst_month_percent)
        self.shapes = np.array(list(view.seen_parts.values()), dtype=object)
        shapely.prepare(self.shapes)
        grid_points = shapely.area(self.shapes).sum() / _GRID_STEP_DEG**2
        self.step_deg = _GRID_STEP_DEG * max(1.0, float(np.ceil(np.sqrt(grid_points / _MOST_GRID_POINTS))))

    @cached_property
    def candidates(self) -> _Spots:
        view = self.view
        on_outlines = np.flatnonzero(view.visible & (view.owner >= view.test_point_count))
        outlines = np.column_stack([view.longitude, view.latitude])[on_outlines]
        groups = [_Spots(outlines, view.owner[on_outlines] - view.test_point_count)]
        for part in np.flatnonzero(shapely.length(self.shapes)).tolist():
            shape = self.shapes[part]
            inside = np.vstack([polygons.grid_nodes(shape, self.step_deg), self.downlink.beam.landmarks(shape)])
            groups.append(_Spots(inside, np.full(len(inside), part)))
        return _joined(groups)

    @cached_property
    def _rims(self) -> "np.ndarray[tuple[int], np.dtype[np.object_]]":
        rims = np.array([_rim(shape) for shape in self.shapes], dtype=object)
        shapely.prepare(rims)
        return rims

    @cached_property
    def _fades(self) -> FadeEstimate:
        points = self.candidates.points
        longitude, latitude = points[:: len(points) // _PLACES_FOR_THE_GASES + 1].T
        return FadeEstimate(
            latitude,
            longitude,
            frequency_ghz=self.downlink.frequency_ghz,
            percent=self.annual_percent,
            diameter_m=self.downlink.dish_m,
            efficiency=self.downlink.receiver.efficiency,
        )

    def estimate(self, points: Floats) -> Reception:
        longitude, latitude = points.T
        sample = Sample(latitude=latitude, longitude=longitude, height_km=np.full(len(points), np.nan), names=[])
        look = WGS84.look(latitude, longitude, self.view.satellite)
        tilt_deg = self.downlink.tilt_deg(latitude, longitude)
        attenuation = self._fades.at(latitude, longitude, look.elevation_deg, tilt_deg)
        return received(self.downlink, sample, look, attenuation, self.annual_percent)

    def _kept_inside(self, spots: _Spots) -> Floats:
        """A place outside its part is moved to the nearest in it."""
        points = spots.points.copy()
        outside = ~shapely.intersects_xy(self.shapes[spots.part], points[:, 0], points[:, 1])
        ways_in = shapely.shortest_line(self._rims[spots.part[outside]], shapely.points(points[outside]))
        points[outside] = shapely.get_coordinates(ways_in)[::2]
        return points

    def _walked_down(self, starts: _Spots, level: Level) -> _Spots:
        points, step_deg = starts.points, self.step_deg
        while len(points) and step_deg > _LAST_STEP_DEG:
            around = (points[:, None] + step_deg * _SQUARE).reshape(-1, 2)
            around = self._kept_inside(_Spots(around, np.repeat(starts.part, len(_SQUARE))))
            levels = level(self.estimate(around)).reshape(len(points), len(_SQUARE))
            weakest = np.where(np.isnan(levels), np.inf, levels).argmin(axis=1)
            points = around.reshape(len(points), len(_SQUARE), 2)[np.arange(len(points)), weakest]
            step_deg /= 2
        return _Spots(points, starts.part)

    def weakest(self, level: Level, estimate: Reception) -> _Spots:
        """``estimate`` is that at the candidates."""
        spots, levels = self.candidates, level(estimate)
        weakest_first = np.argsort(levels, kind="stable")  # with the unknown last
        of_each_part = _first_of_each(spots.part, weakest_first)
        column, row = np.floor(spots.points / (_STARTS_APART_STEPS * self.step_deg)).astype(np.intp).T
        cell = column * (np.ptp(row) + 1) + row
        well_apart = _first_of_each(cell, weakest_first)[:_STARTS]

        starts = np.union1d(of_each_part, well_apart)
        has_room = shapely.length(self.shapes)[spots.part[starts]] > 0
        may_be_weakest = levels[starts] <= levels[weakest_first[0]] + _WORTH_A_WALK_DB
        walks = has_room & may_be_weakest & np.isfinite(levels[starts])
        return _joined([self._walked_down(spots.only(starts[walks]), level), spots.only(starts[~walks])])


def with_weak_spots(sample: Sample, downlink: Downlink, view: AreaView, worst_month_percent: float) -> Sample:
    """A sample of the view, and after it the weakest places of each part of the area."""
    search = _Search(downlink, view, worst_month_percent)
    if not len(search.candidates.points):
        return sample
    estimate = search.estimate(search.candidates.points)
    # A place that the models do not reach has to be in the sample too, so that the rules know of it.
    unknown = search.candidates.only(_first_of_each(search.candidates.part, np.flatnonzero(~estimate.known)))
    spots = _joined([unknown, *(search.weakest(level, estimate) for level in _levels(downlink))])

    of_shapes = slice(view.test_point_count, None)
    sampled = set(zip(sample.longitude[of_shapes].tolist(), sample.latitude[of_shapes].tolist(), strict=True))
    part_names = list(view.seen_parts)
    name_by_point = {
        (longitude, latitude): f"{place(latitude, longitude)} in {part_names[part]}"
        for (longitude, latitude), part in zip(spots.points.tolist(), spots.part.tolist(), strict=True)
        if (longitude, latitude) not in sampled
    }
    longitude, latitude = floats(list(name_by_point)).reshape(-1, 2).T
    return Sample(
        latitude=np.concatenate([sample.latitude, latitude]),
        longitude=np.concatenate([sample.longitude, longitude]),
        height_km=np.concatenate([sample.height_km, np.full(len(latitude), np.nan)]),
        names=sample.names + list(name_by_point.values()),
    )
