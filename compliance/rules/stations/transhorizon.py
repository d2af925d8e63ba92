"""Radio Regulations, No. 21.7: in four bands, a transhorizon system may exceed Nos. 21.3 and 21.5.

Those limits still hold for any part of its emission that lies in another shared band.
"""

import numpy as np

from compliance.models.criteria import Band
from compliance.notation.wording import listed
from compliance.physics.arrays import Ints
from compliance.rules.stations.bands import ANY_FREQUENCY, InBand
from compliance.rules.stations.sharing import in_shared_bands_except
from compliance.rules.stations.study import StationStudy


def _exempt_bands(study: StationStudy) -> list[Band]:
    return study.criteria["transhorizon"].bands("bands_mhz")


def held_to_the_limit(study: StationStudy, rows: Ints, within: Band = ANY_FREQUENCY) -> InBand:
    """The stations in the shared bands, less those that No. 21.7 exempts."""
    possibly, certainly = study.in_shared_bands(rows, within=within)
    transhorizon = np.flatnonzero(study.stations.transhorizon[rows])
    if len(transhorizon):
        in_other_band = in_shared_bands_except(study, rows[transhorizon], _exempt_bands(study), within)
        possibly[transhorizon] = in_other_band.possibly
        certainly[transhorizon] = in_other_band.certainly
    return InBand(possibly=possibly, certainly=certainly)


def transhorizon_remark(study: StationStudy, *, exempt: bool) -> str:
    if exempt:
        return "as a transhorizon system in this band, it may exceed the limit (No. 21.7)"
    bands = [f"{low_mhz:,g}–{high_mhz:,g}" for low_mhz, high_mhz in _exempt_bands(study)]
    if not bands:
        return "the project exempts no transhorizon system"
    return f"No. 21.7 exempts a transhorizon system only within {listed(bands)} MHz"
