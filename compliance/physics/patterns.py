"""Co-polar reference patterns of broadcasting-satellite antennas (RR Appendix 30, Annex 5)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from compliance.physics.arrays import Floats, Values, decibels, floats
from compliance.physics.search import bisect

PatternName = Literal["R13TSS", "R2TSS", "R123FR"]


def peak_gain_dbi(major_deg: float, minor_deg: float) -> float:
    """Of an elliptical beam from an antenna of 55 % efficiency."""
    return float(decibels(27843 / (major_deg * minor_deg)))


@dataclass(frozen=True)
class Pattern:
    name: PatternName
    peak_dbi: float
    least_width_deg: float

    def relative_db(self, widths_off: Floats, width_deg: Values) -> Floats:
        """Gain below the peak, at an off-axis angle given in half-power widths of that direction."""
        x = widths_off
        main, log_x = -12 * x * x, np.log10(np.maximum(x, 1))
        if self.name == "R13TSS":
            level = np.where(x <= 1.58, main, np.where(x <= 3.16, -30, -17.5 - 25 * log_x))
        elif self.name == "R2TSS":
            level = np.where(x <= 1.45, main, -22 - 20 * log_x)
        else:
            ratio = np.minimum(self.least_width_deg / floats(width_deg), 1)
            start = 0.5 * (1 - ratio)
            skirt = np.where(x <= start + 1.45 * ratio, -12 * ((x - start) / ratio) ** 2, -25.23)
            level = np.where(x <= 0.5, main, np.where(x <= 1.45, skirt, -22 - 20 * log_x))
        return np.maximum(level, -self.peak_dbi)

    def widths_off_at(self, level_db: float, width_deg: Floats) -> Floats:
        """How many widths off the axis the gain falls below a level."""
        return bisect(lambda x: self.relative_db(x, width_deg) < level_db, 0.0, 1000.0, steps=52)
