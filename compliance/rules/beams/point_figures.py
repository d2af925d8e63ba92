"""The figures at single points of a service area, for its table and the JSON results."""

from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Floats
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


def figures_at(study: BeamStudy, points: list[int]) -> PointFigures:
    """The figures at some of the view's points."""
    view, beam = study.view, study.beam
    latitude, longitude = view.latitude[points], view.longitude[points]
    gain_db = worst_gain_db = eirp_dbw = pfd_dbw_m2 = np.full(len(points), np.nan)
    if beam is not None and points:
        gain_db = np.where(view.visible[points], beam.gain_db(latitude, longitude), np.nan)
        worst_gain_db = np.where(view.visible[points], study.worst_gain_db(beam, np.array(points)), np.nan)
        if study.entry.eirp_dbw is not None:
            eirp_dbw = study.entry.eirp_dbw + gain_db
            pfd_dbw_m2 = study.pfd_dbw_m2(latitude, longitude).shown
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
    )
