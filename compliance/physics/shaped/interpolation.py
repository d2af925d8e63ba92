"""The gain between two contours, by distance in the satellite's view. It is shown, and never judged by.

A lobe is curved: its gain in dB falls with the square of the angle. So the nearest elliptical lobe is fitted to each
band's contours and boresights, and what they differ from it by is interpolated. That gives each contour its own level,
and an elliptical beam its own gain, even where the limb hides the nearest part of a contour.
"""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
import shapely

from compliance.physics.arrays import Floats, floats
from compliance.physics.shaped.bands import Contour, least_level_db

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# A line stands as points at most this far apart.
_SPACING_DEG = 0.005
_MOST_FITTED_POINTS = 200  # of each line
_NEVER_ZERO_DEG = 1e-12


class _Mark:
    """Points of the view at which the gain is known: a contour, or a boresight."""

    def __init__(self, gain_db: float, points: Floats) -> None:
        self.gain_db = gain_db
        self.points = points

    @cached_property
    def _tree(self) -> "KDTree":
        from scipy.spatial import KDTree

        return KDTree(self.points, balanced_tree=False)

    def nearest(self, in_view: Floats) -> Floats:
        return floats(self.points[self._tree.query(in_view)[1]])


class _Lobe:
    """The quadratic in east and north that fits some marks best. Each mark weighs the same."""

    def __init__(self, marks: list[_Mark]) -> None:
        self._centre = np.mean([mark.points.mean(axis=0) for mark in marks], axis=0)
        terms, gains_db = [], []
        for mark in marks:
            points = mark.points[:: len(mark.points) // _MOST_FITTED_POINTS + 1]
            weight = 1 / np.sqrt(len(points))
            terms.append(self._terms(points) * weight)
            gains_db.append(np.full(len(points), mark.gain_db * weight))
        self._factors = np.linalg.lstsq(np.vstack(terms), np.concatenate(gains_db))[0]

    def _terms(self, in_view: Floats) -> Floats:
        east, north = (in_view - self._centre).T
        return np.column_stack([np.ones(len(in_view)), east, north, east**2, east * north, north**2])

    def gain_db(self, in_view: Floats) -> Floats:
        return floats(self._terms(in_view) @ self._factors)


class _Band:
    """What lies inside one contour, and outside the next higher."""

    def __init__(self, level_db: float, edges: list[_Mark], helpers: list[_Mark]) -> None:
        """The gain is interpolated between the ``edges``. The ``helpers`` only shape the lobe."""
        self.level_db = level_db
        self._edges = [mark for mark in edges if len(mark.points)]
        self._helpers = helpers

    @cached_property
    def _lobe(self) -> _Lobe:
        return _Lobe(self._edges + self._helpers)

    def gain_db(self, in_view: Floats) -> Floats:
        if len(self._edges + self._helpers) < 2 or not self._edges:
            return np.full(len(in_view), self.level_db)
        differences_db, weights = [], []
        for edge in self._edges:
            nearest = edge.nearest(in_view)
            differences_db.append(edge.gain_db - self._lobe.gain_db(nearest))
            weights.append(1 / (np.linalg.norm(in_view - nearest, axis=1) + _NEVER_ZERO_DEG))
        return floats(self._lobe.gain_db(in_view) + np.average(differences_db, axis=0, weights=floats(weights)))


class Interpolation:
    def __init__(self, contours: list[Contour], boresights: list[tuple[float, Floats]]) -> None:
        """Each boresight is its gain and its point of the view."""
        self._areas = {contour.level_db: contour.area for contour in contours}
        peaks = [_Mark(gain_db, point.reshape(1, 2)) for gain_db, point in boresights]
        self._bands = []
        higher: list[_Mark] = []
        for contour in contours:
            outer = _Mark(contour.level_db, shapely.get_coordinates(contour.lines.segmentize(_SPACING_DEG)))
            ceiling_db = higher[0].gain_db if higher else np.inf
            inside = [peak for peak in peaks if outer.gain_db <= peak.gain_db <= ceiling_db]
            above = [peak for peak in peaks if peak.gain_db > ceiling_db]
            self._bands.append(_Band(contour.level_db, edges=[outer, *higher, *inside], helpers=above[:1]))
            higher = [outer]

    def gain_db(self, in_view: Floats) -> Floats:
        """Outside the lowest contour, it gives that level."""
        floor_db = least_level_db(self._areas, in_view)
        gain_db = np.full(len(in_view), self._bands[-1].level_db, float)
        for band in self._bands:
            in_band = floor_db == band.level_db
            if in_band.any():
                gain_db[in_band] = band.gain_db(in_view[in_band])
        return gain_db
