"""The figures at single points of a service area, for its table and the JSON results."""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Floats, Ints
from compliance.physics.bounded import Bounded
from compliance.physics.shaped.tolerances import Mispointing
from compliance.rules.beams.study import BeamStudy


class PointFigures(NamedTuple):
    """The geometry and the free-space signal at some points; NaN where there is none. The names are JSON keys."""

    latitude: Floats
    longitude: Floats
    elevation_deg: Floats
    azimuth_deg: Floats
    range_km: Floats
    relative_gain_db: Floats
    worst_gain_db: Floats  # under the tolerances
    eirp_dbw: Floats
    pfd_dbw_m2: Floats
    # The bounds of the relative gain, which for a shaped beam are the contours on either side.
    least_gain_db: Floats
    most_gain_db: Floats


def _worst_gain_db(study: BeamStudy, points: Ints) -> Floats:
    view, shaped = study.view, study.filed.shaped
    if shaped is None:
        assert study.beam is not None
        return study.worst_gain_db(study.beam, points)
    in_view = shaped.in_view(view.latitude[points], view.longitude[points])
    worst_db = Mispointing(shaped, study.tolerances).worst_gains_db(in_view)
    return np.where(np.isfinite(worst_db.least), worst_db.shown, np.nan)


def figures_at(study: BeamStudy, points: list[int]) -> PointFigures:
    """At some of the view's points. Outside a shaped beam's lowest contour, only the most gain is known."""
    view, antenna = study.view, study.antenna
    latitude, longitude = view.latitude[points], view.longitude[points]
    unknown = np.full(len(points), np.nan)
    gains_db = Bounded.exactly(unknown)
    worst_gain_db = eirp_dbw = pfd_dbw_m2 = unknown
    if antenna is not None and points:
        in_sight = np.where(view.visible[points], 0, np.nan)
        gains_db = antenna.gains_db(latitude, longitude).plus(in_sight)
        worst_gain_db = _worst_gain_db(study, np.array(points)) + in_sight
    is_known = np.isfinite(gains_db.least)
    gain_db = np.where(is_known, gains_db.shown, np.nan)
    if is_known.any() and study.entry.eirp_dbw is not None:
        eirp_dbw = study.entry.eirp_dbw + gain_db
        pfd_dbw_m2 = np.where(is_known, study.pfd_dbw_m2(latitude, longitude).shown, np.nan)
    return PointFigures(
        latitude=latitude,
        longitude=longitude,
        elevation_deg=view.look.elevation_deg[points],
        azimuth_deg=view.look.azimuth_deg[points],
        range_km=view.look.range_km[points],
        relative_gain_db=gain_db,
        worst_gain_db=worst_gain_db,
        eirp_dbw=eirp_dbw,
        pfd_dbw_m2=pfd_dbw_m2,
        least_gain_db=gains_db.least,
        most_gain_db=gains_db.most,
    )
