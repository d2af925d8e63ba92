"""How much antenna discrimination a rule may count on."""

from typing import NamedTuple

import numpy as np

from compliance.physics.antennas import Antennas
from compliance.physics.arrays import Bools, Floats

# Within this angle a direction is on the axis, where no antenna has any discrimination.
_ON_AXIS_DEG = 1e-3


class Discrimination(NamedTuple):
    assured_db: Floats  # 0 where the pattern or the angle is not known
    exact: Bools  # elsewhere the real discrimination may be greater


def discrimination_at(antennas: Antennas, off_axis_deg: Floats) -> Discrimination:
    discrimination_db = antennas.discrimination_db(off_axis_deg)
    angle_known = ~np.isnan(off_axis_deg)
    pattern_known = ~np.isnan(discrimination_db)
    on_axis = off_axis_deg < _ON_AXIS_DEG
    return Discrimination(
        assured_db=np.where(angle_known & pattern_known, discrimination_db, 0.0),
        exact=angle_known & (pattern_known | on_axis),
    )


def where_pattern_known(antennas: Antennas, angle_deg: Floats) -> Floats:
    """An angle that was found by searching the patterns; NaN for the antennas that have none."""
    pattern_known = ~np.isnan(antennas.discrimination_db(angle_deg))
    return np.where(pattern_known, angle_deg, np.nan)
