"""BSS-COVERAGE for a shaped beam, whose gain is known only to lie between its contours.

At every point of the area, for any pointing error up to 0.1° together with any rotation up to ±1°:

    met       if the point stays inside a contour of −3 dB or higher
    broken    if it can get outside one of −3 dB or lower

Otherwise the contours leave it open. A filing may give another level than −3 dB.
"""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, finite
from compliance.models.terms import Harm
from compliance.notation.wording import beside, listed, place
from compliance.physics import polygons
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.physics.beams import HALF_POWER_DB
from compliance.physics.shaped.beam import ShapedBeam
from compliance.physics.shaped.tolerances import Mispointing
from compliance.rules.beams.harmed_places import area_km2, harm_around, part_name, point_name, unseen_places
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy

# Every point is judged by its bounds. The slower interpolation is done for the weakest so many of each shape.
_MOST_INTERPOLATED = 100


@dataclass(frozen=True, eq=False, kw_only=True)
class _Survey:
    """The worst gain under the errors, at each visible point of the area."""

    latitude: Floats
    longitude: Floats
    owner: Ints  # as in the view of the area
    in_view: Floats
    least_db: Floats
    shown_db: Floats  # where it was not interpolated, the most
    most_db: Floats
    limit_db: float

    @property
    def outside(self) -> Bools:
        """Outside a contour, the gain is under its level. Only the peak is a bound that the gain can reach."""
        return (self.most_db <= self.limit_db + EQUAL) & (self.most_db < 0)

    @property
    def assured(self) -> Bools:
        return self.least_db >= self.limit_db - EQUAL

    def weakest(self, among: Bools) -> int:
        """Of points with one gain, as those outside the lowest contour have, the furthest from the others' middle."""
        points = np.flatnonzero(among)
        off_centre_deg = np.linalg.norm(self.in_view[points] - self.in_view.mean(axis=0), axis=1)
        return int(points[np.lexsort((-off_centre_deg, self.shown_db[points]))[0]])


def coverage_level_db(study: BeamStudy) -> float:
    return HALF_POWER_DB if study.entry.coverage_level_db is None else study.entry.coverage_level_db


def _survey(study: BeamStudy, beam: ShapedBeam, mispointing: Mispointing) -> _Survey:
    view = study.view
    points = [np.column_stack([view.longitude, view.latitude])[view.visible]]
    owners = [view.owner[view.visible]]
    # The gain may dip inside a shape, so the outline is not enough.
    for owner, shape in enumerate(view.seen_parts.values(), view.test_point_count):
        points.append(beam.landmarks(shape))
        owners.append(np.full(len(points[-1]), owner))
    longitude, latitude = np.vstack(points).T
    owner_of = np.concatenate(owners)

    in_view = beam.in_view(latitude, longitude)
    least_db, most_db = mispointing.worst_bounds_db(in_view)
    weakest_first = np.lexsort((beam.gains_in_view_db(in_view).shown, least_db, most_db, owner_of))
    first_of_owner = np.searchsorted(owner_of[weakest_first], owner_of[weakest_first])
    chosen = weakest_first[np.arange(len(owner_of)) - first_of_owner < _MOST_INTERPOLATED]
    shown_db = most_db.copy()
    shown_db[chosen] = mispointing.worst_gains_db(in_view[chosen]).shown
    return _Survey(
        latitude=latitude,
        longitude=longitude,
        owner=owner_of,
        in_view=in_view,
        least_db=least_db,
        shown_db=shown_db,
        most_db=most_db,
        limit_db=coverage_level_db(study),
    )


def _label(study: BeamStudy, survey: _Survey, point: int) -> str:
    owner = survey.owner.item(point)
    name = study.view.names[owner]
    if owner < study.view.test_point_count:
        return name
    return f"{place(survey.latitude[point], survey.longitude[point])} in {name}"


def _assured_ground(beam: ShapedBeam, mispointing: Mispointing, limit_db: float) -> BaseGeometry:
    areas = [area for level_db, area in mispointing.assured.items() if level_db >= limit_db - EQUAL]
    return beam.disc.area_on_map(shapely.union_all(areas))


def check(study: BeamStudy, rule: Rule) -> Outcome:
    beam, limit_db = study.filed.shaped, coverage_level_db(study)
    assert beam is not None
    if lacking := study.lacking(BeamNeeds.AREA):
        return cannot_tell(lacking, limit_db)
    mispointing = Mispointing(beam, study.tolerances)
    survey = _survey(study, beam, mispointing)
    if survey.outside.any() or study.view.unseen:
        return _not_covered(study, survey, _assured_ground(beam, mispointing, limit_db))

    bounds_db = (float(survey.least_db.min()), float(survey.most_db.min()))
    if not survey.assured.all():
        return _left_open(study, beam, survey, bounds_db)
    worst_db = float(survey.shown_db.min())
    where = _label(study, survey, survey.weakest(survey.assured))
    return Outcome(
        value=worst_db,
        limit=limit_db,
        message=(
            f"the area stays inside the {bounds_db[0]:g} dB contour; the worst gain is about "
            f"{beside(worst_db, limit_db)} dB, at {where} (limit {limit_db:g})"
        ),
        bounds=bounds_db,
    )


def _left_open(study: BeamStudy, beam: ShapedBeam, survey: _Survey, bounds_db: tuple[float, float]) -> Outcome:
    limit_db = survey.limit_db
    point = survey.weakest(~survey.assured)
    least_db, shown_db, most_db = survey.least_db[point], survey.shown_db[point], survey.most_db[point]
    known = f"is at most {most_db:g} dB"
    if np.isfinite(least_db):
        known = f"lies between {least_db:g} and {most_db:g} dB (about {shown_db:.1f})"

    has_contour = any(abs(level_db - limit_db) <= EQUAL for level_db in beam.levels_db)
    on_earth = Mispointing(beam, study.tolerances).staying_on_earth
    if not shapely.intersects_xy(on_earth, *survey.in_view[point]):
        why = "an error can carry it past the limb, and no contour shows the gain there"
        remedy = "show the coverage of that place from the antenna's own pattern, or leave it out of the area"
    elif has_contour:
        why = f"it can come onto the {limit_db:g} dB contour, or that contour has a flaw"
        remedy = f"correct the {limit_db:g} dB contour, or leave more room inside it"
    else:
        why = f"a contour at {limit_db:g} dB would settle it"
        remedy = f"add the {limit_db:g} dB contour to the diagram"
    message = (
        f"the gain may fall under {limit_db:g} dB: at {_label(study, survey, point)}, "
        f"under the tolerances, it {known}; {why}"
    )
    return Outcome(value=float(survey.shown_db.min()), limit=limit_db, message=message, remedy=remedy, bounds=bounds_db)


def _share_covered(study: BeamStudy, assured_ground: BaseGeometry) -> float | None:
    surfaces = [piece for shape in study.view.area.parts.values() for piece in polygons.pieces(shape) if piece.area]
    if not surfaces:
        return None
    whole = shapely.union_all(surfaces)
    return polygons.true_area(whole.intersection(assured_ground)) / polygons.true_area(whole)


def _not_covered(study: BeamStudy, survey: _Survey, assured_ground: BaseGeometry) -> Outcome:
    limit_db, unseen = survey.limit_db, study.view.unseen
    outside = survey.outside
    worst_points = [survey.weakest(outside & (survey.owner == owner)) for owner in np.unique(survey.owner[outside])]
    worst_points.sort(key=survey.shown_db.item)

    faults, remedies = [], []
    if worst_points:
        shortfalls = []
        for point in worst_points:
            gain = f"about {beside(survey.shown_db[point], limit_db)}"
            if not np.isfinite(survey.least_db[point]):
                gain = f"under {survey.most_db[point]:g}"
            shortfalls.append(f"{_label(study, survey, point)} ({gain} dB)")
        faults.append(f"outside the {limit_db:g} dB contour under the tolerances: {listed(shortfalls, most=8)}")
        remedies.append("reshape the beam, or trim the area to what it covers")
    if unseen:
        faults.append(f"the satellite cannot see {listed(unseen, most=8)}")
        remedies.append("move the satellite, or leave out what it cannot see")
    share = _share_covered(study, assured_ground)
    if share is not None:
        # Rounded down, so that a failure never reads as 100 %.
        faults.append(f"{min(math.floor(share * 1000) / 10, 99.9):.1f} % of the service area is shown to be covered")

    return Outcome(
        # A gain within the limit would read as a pass, when what fails is out of sight.
        value=survey.shown_db.item(worst_points[0]) if worst_points else None,
        limit=limit_db,
        message="; ".join(faults),
        remedy="; and ".join(remedies),
        details={
            "outside": [
                {"name": _label(study, survey, point), "by_db": limit_db - survey.shown_db.item(point)}
                for point in worst_points
            ],
            "unseen": unseen,
            "share_covered": share,
            "smallest_beam": None,
        },
        broken=True,
        bounds=(float(survey.least_db.min()), float(survey.most_db.min())) if worst_points else None,
    )


def harms(study: BeamStudy, rule: Rule) -> list[Harm]:
    """What the satellite cannot see, and what it sees that is not shown to be covered."""
    beam, view = study.filed.shaped, study.view
    assert beam is not None
    mispointing = Mispointing(beam, study.tolerances)
    survey = _survey(study, beam, mispointing)
    assured_ground = _assured_ground(beam, mispointing, survey.limit_db)
    found = unseen_places(view)
    for owner in np.unique(survey.owner[~survey.assured]).tolist():
        points = ~survey.assured & (survey.owner == owner)
        latitude, longitude = survey.latitude[points], survey.longitude[points]
        # Outside the lowest contour, the gain has no bound.
        margin_db = finite(float(survey.least_db[points].min()) - survey.limit_db)
        if owner < view.test_point_count:
            to = point_name(latitude.item(), longitude.item())
            found.append(Harm(to=to, margin=margin_db, name=view.area.points[owner].name))
            continue
        name = view.names[owner]
        outside_km2 = sum(
            area_km2(piece.difference(assured_ground)) for piece in polygons.pieces(view.seen_parts[name])
        )
        found.append(harm_around(part_name(name), latitude, longitude, margin_db)._replace(area_km2=outside_km2))
    return found
