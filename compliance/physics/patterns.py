"""Co-polar and cross-polar reference patterns of broadcasting-satellite antennas (RR Appendix 30, Annex 5).

Each gives the gain in dB relative to the co-polar peak. Its variable x is the off-axis angle, over the full half-power
width in that direction.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from compliance.physics.arrays import Bools, Floats, Values, decibels, floats
from compliance.physics.search import bisect

PatternName = Literal["R13TSS", "R2TSS", "R123FR"]

# A contour is sought out to this x, and the halvings narrow it down to the last digits of a float.
_MOST_WIDTHS_OFF = 1000.0
_HALVINGS = 52


def peak_gain_dbi(major_deg: float, minor_deg: float) -> float:
    """The gain on the axis of an elliptical beam, from an antenna of 55 % efficiency."""
    return float(decibels(27843 / (major_deg * minor_deg)))


def _log(x: Floats) -> Floats:
    """log x, which the patterns use only above x = 1. The floor keeps the axis from giving a warning."""
    return floats(np.log10(np.maximum(x, 1)))


def _regions_1_and_3_db(x: Floats) -> Floats:
    """R13TSS."""
    side_lobes_db = np.where(x <= 3.16, -30, -17.5 - 25 * _log(x))
    return np.where(x <= 1.58, -12 * x * x, side_lobes_db)


def _region_2_db(x: Floats) -> Floats:
    """R2TSS."""
    return np.where(x <= 1.45, -12 * x * x, -22 - 20 * _log(x))


def _fast_roll_off_db(x: Floats, width_ratio: Floats) -> Floats:
    """R123FR, which falls from its edge as the narrowest beam would. ``width_ratio`` is that width over its own."""
    x0 = 0.5 * (1 - width_ratio)
    roll_off_db = np.where(x <= x0 + 1.45 * width_ratio, -12 * ((x - x0) / width_ratio) ** 2, -25.23)
    past_edge_db = np.where(x <= 1.45, roll_off_db, -22 - 20 * _log(x))
    return np.where(x <= 0.5, -12 * x * x, past_edge_db)


def _regions_1_and_3_cross_polar_db(x: Floats) -> Floats:
    """R13TSS."""
    on_the_plateau = (x >= 0.33) & (x <= 1.67)
    off_the_plateau = np.where(on_the_plateau, 1, np.abs(x - 1))  # there is no log of 0 at x = 1
    return np.where(on_the_plateau, -33, -40 - 40 * np.log10(off_the_plateau))


def _region_2_cross_polar_db(x: Floats) -> Floats:
    """R2TSS and R123FR, which end on the side lobes of their co-polar curves."""
    return np.where(x <= 2.51, -30, -22 - 20 * _log(x))


def most_cross_polar_db(name: str) -> float:
    """Of a pattern, relative to the co-polar peak. Each has it one width off the axis."""
    curve_db = _regions_1_and_3_cross_polar_db if name == "R13TSS" else _region_2_cross_polar_db
    return float(curve_db(floats([1])).item())


@dataclass(frozen=True)
class Pattern:
    name: PatternName
    peak_dbi: float
    least_width_deg: float

    def relative_db(self, widths_off: Floats, width_deg: Values) -> Floats:
        """Gain relative to the peak, at an off-axis angle given in half-power widths of that direction."""
        match self.name:
            case "R13TSS":
                level_db = _regions_1_and_3_db(widths_off)
            case "R2TSS":
                level_db = _region_2_db(widths_off)
            case "R123FR":
                width_ratio = np.minimum(self.least_width_deg / floats(width_deg), 1)
                level_db = _fast_roll_off_db(widths_off, width_ratio)
        return np.maximum(level_db, -self.peak_dbi)  # never under 0 dBi

    def cross_polar_db(self, widths_off: Floats) -> Floats:
        """The gain in the other polarization, relative to the co-polar peak."""
        if self.name == "R13TSS":
            level_db = _regions_1_and_3_cross_polar_db(widths_off)
        else:
            level_db = _region_2_cross_polar_db(widths_off)
        return np.maximum(level_db, -self.peak_dbi)  # never under 0 dBi

    def widths_off_at(self, level_db: float, width_deg: Floats) -> Floats:
        """How many widths off the axis the gain falls below a level."""

        def is_below(widths_off: Floats) -> Bools:
            return self.relative_db(widths_off, width_deg) < level_db

        return bisect(is_below, 0.0, _MOST_WIDTHS_OFF, steps=_HALVINGS)
