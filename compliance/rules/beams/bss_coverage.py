"""BSS-COVERAGE: Radio Regulations, Appendix 30, the service area inside the half-power contour.

At every point of the area, for any pointing error up to 0.1° together with any rotation up to ±1°:

    gain relative to the peak ≥ −3 dB

A point that the satellite cannot see breaks the rule, whatever the gain elsewhere.
"""

import math
from typing import NamedTuple

import numpy as np
import shapely

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import beside, listed
from compliance.physics import footprint, polygons
from compliance.physics.arrays import Floats, wrap_deg
from compliance.physics.beams import HALF_POWER_DB
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy, ellipse_text

# Test points that span less than this lie in a line.
_LEAST_AREA_DEG2 = 1e-9


class _Shortfall(NamedTuple):
    name: str
    by_db: float


def check(study: BeamStudy, rule: Rule) -> Outcome:
    if lacking := study.lacking(BeamNeeds.AREA):
        return cannot_tell(lacking, HALF_POWER_DB)
    view = study.view
    # There is no beam only when there is none to fit, and then no corner is in sight either.
    gain_db = np.empty(0) if study.beam is None else study.worst_gain_db(study.beam, view.corners)
    outside = _outside(study, gain_db)
    if outside or view.unseen:
        return _not_covered(study, gain_db, outside)

    worst_db = float(gain_db.min())
    subject = "the worst gain"
    if study.entry.ellipse is None and study.fit is not None:
        subject += f" of the fitted beam {ellipse_text(study.fit.rounded)}"
    where = view.label(int(view.corners[gain_db.argmin()]))
    return Outcome(
        value=worst_db,
        limit=HALF_POWER_DB,
        message=f"{subject} is {beside(worst_db, HALF_POWER_DB, 2)} dB, at {where} (limit -3)",
    )


def _outside(study: BeamStudy, gain_db: Floats) -> list[_Shortfall]:
    """The worst corner of each test point or shape that is outside the contour, from the worst on."""
    view = study.view
    worst_of_owner: dict[int, _Shortfall] = {}
    for corner in np.argsort(gain_db, kind="stable").tolist():
        if gain_db[corner] >= HALF_POWER_DB - EQUAL:
            break
        point = view.corners.item(corner)
        owner = view.owner.item(point)
        if owner not in worst_of_owner:
            worst_of_owner[owner] = _Shortfall(name=view.label(point), by_db=HALF_POWER_DB - gain_db.item(corner))
    return list(worst_of_owner.values())


def _share_covered(study: BeamStudy) -> float | None:
    """Of the area's surface, under the tolerances. With only test points, of the polygon around them."""
    view = study.view
    surfaces = [piece for shape in view.area.parts.values() for piece in polygons.pieces(shape) if piece.area]
    if not surfaces and view.test_point_count:
        unbroken_longitude = view.middle_deg + wrap_deg(view.longitude - view.middle_deg)
        hull = shapely.MultiPoint(np.stack([unbroken_longitude, view.latitude], axis=1)).convex_hull
        if hull.area > _LEAST_AREA_DEG2:
            surfaces = [polygons.split_at_180(hull)]
    if not surfaces:
        return None
    if study.beam is None:
        return 0.0
    assured_ring = footprint.assured_contour(study.beam, study.tolerances)
    if assured_ring is None:
        return 0.0
    whole = shapely.union_all(surfaces)
    covered = whole.intersection(polygons.ring_shape(assured_ring))
    return polygons.true_area(covered) / polygons.true_area(whole)


def _not_covered(study: BeamStudy, gain_db: Floats, outside: list[_Shortfall]) -> Outcome:
    view = study.view
    faults = []
    if outside:
        shortfalls = [f"{name} by {beside(by_db, 0, 2)} dB" for name, by_db in outside]
        faults.append(f"outside the -3 dB contour under the tolerances: {listed(shortfalls, most=8)}")
    if view.unseen:
        faults.append(f"the satellite cannot see {listed(view.unseen, most=8)}")
    share = _share_covered(study)
    if share is not None:
        has_surface = any(part.area for part in view.area.parts.values())
        area = "service area" if has_surface else "area between the test points"
        # Rounded down, so that a failure never reads as 100 %.
        percent = min(math.floor(share * 1000) / 10, 99.9)
        faults.append(f"{percent:.1f} % of the {area} is covered")

    return Outcome(
        # A gain within the limit would read as a pass, when what fails is out of sight.
        value=float(gain_db.min()) if outside else None,
        limit=HALF_POWER_DB,
        message="; ".join(faults),
        details={
            "outside": [shortfall._asdict() for shortfall in outside],
            "unseen": view.unseen,
            "share_covered": share,
            "smallest_beam": study.fit.rounded._asdict() if study.fit else None,
        },
        broken=True,
    )
