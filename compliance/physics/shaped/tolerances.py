"""The gain of a shaped beam under its pointing and rotation errors. The beam turns about its boresight.

A diagram says nothing of the directions that miss the Earth. So a place that an error can carry past the limb has no
least gain.
"""

from functools import cached_property

import numpy as np
import shapely
from shapely import affinity
from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.beams import Tolerances, circle, turned
from compliance.physics.bounded import Bounded
from compliance.physics.shaped.bands import Contour, least_level_db, most_level_db
from compliance.physics.shaped.beam import ShapedBeam
from compliance.physics.shaped.disc import MOST_STRETCH, surface_of

# Between two of the rotations that are tried, no point of a contour moves further than this.
_ROTATION_STEP_DEG = 0.02
# Detail under this angle is dropped, and the error is taken to be that much larger, or smaller.
_DETAIL_DEG = 0.0005
_POINTING_DIRECTIONS = 24  # for the gain that is shown


class Mispointing:
    def __init__(self, beam: ShapedBeam, tolerances: Tolerances) -> None:
        self._beam = beam
        self._tolerances = tolerances
        longitude, latitude = beam.boresight
        self._pivot = beam.in_view(latitude, longitude)[0]

    def _under_every_rotation(self, area: BaseGeometry, rotation_deg: float) -> BaseGeometry:
        """The points that stay in an area however the beam turns."""
        if area.is_empty or rotation_deg == 0:
            return area
        reach_deg = np.linalg.norm(shapely.get_coordinates(area) - self._pivot, axis=1).max()
        steps_each_way = int(np.ceil(reach_deg * rotation_deg * DEG / _ROTATION_STEP_DEG))
        angles_deg = np.linspace(-rotation_deg, rotation_deg, 2 * steps_each_way + 1)
        turns = [affinity.rotate(area, angle_deg, origin=tuple(self._pivot)) for angle_deg in angles_deg]
        return surface_of(shapely.intersection_all(turns))

    def _staying_in(self, area: BaseGeometry) -> BaseGeometry:
        """The points that no error can carry out of an area. Both errors are taken at their widest in the view."""
        pointing_deg, rotation_deg, _ = self._tolerances
        if pointing_deg > 0:
            area = area.simplify(_DETAIL_DEG).buffer(-pointing_deg * MOST_STRETCH - _DETAIL_DEG)
        return self._under_every_rotation(area, rotation_deg * MOST_STRETCH)

    def _may_be_assured(self, contour: Contour) -> BaseGeometry:
        """Outside this, some error surely brings the gain under the level. Here they are taken at their narrowest."""
        pointing_deg, rotation_deg, _ = self._tolerances
        disc = self._beam.disc.area
        surely_under = surface_of(disc.difference(contour.possibly))
        if pointing_deg > _DETAIL_DEG:
            surely_under = surely_under.simplify(_DETAIL_DEG).buffer(pointing_deg - _DETAIL_DEG)
        around_the_disc = disc.envelope.buffer(2, join_style="mitre")
        return self._under_every_rotation(around_the_disc.difference(surely_under), rotation_deg / MOST_STRETCH)

    @cached_property
    def assured(self) -> dict[float, BaseGeometry]:
        """By level, the part of the view that keeps it under every error."""
        return {contour.level_db: self._staying_in(contour.surely) for contour in self._beam.contours}

    @property
    def staying_on_earth(self) -> BaseGeometry:
        return self._staying_in(self._beam.disc.area)

    @cached_property
    def _possible(self) -> dict[float, BaseGeometry]:
        return {contour.level_db: self._may_be_assured(contour) for contour in self._beam.contours}

    def worst_bounds_db(self, in_view: Floats) -> tuple[Floats, Floats]:
        """The least and the most that the worst gain at each point can be."""
        return least_level_db(self.assured, in_view), most_level_db(self._possible, in_view, self._beam.peak_db)

    def worst_gains_db(self, in_view: Floats) -> Bounded:
        pointing_deg, rotation_deg, _ = self._tolerances
        errors = pointing_deg * circle(np.arange(_POINTING_DIRECTIONS) * 2 * np.pi / _POINTING_DIRECTIONS)
        from_pivot = (in_view - self._pivot)[:, None, None] + errors[:, None]
        displaced = self._pivot + turned(from_pivot, floats([-rotation_deg, rotation_deg]))
        on_disc = self._beam.disc.kept_inside(displaced.reshape(-1, 2))
        shown_db = (
            self._beam.gains_in_view_db(on_disc).shown.reshape(len(in_view), 2 * _POINTING_DIRECTIONS).min(axis=1)
        )
        least_db, most_db = self.worst_bounds_db(in_view)
        return Bounded(least=least_db, shown=np.clip(shown_db, least_db, most_db), most=most_db)
