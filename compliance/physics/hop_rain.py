"""Rain loss on a terrestrial hop, by section 2.4.1 of Rec. ITU-R P.530-17."""

import math

EDITION = "P.530-17"
_GREATEST_DISTANCE_FACTOR = 2.5


def distance_factor(*, distance_km: float, frequency_ghz: float, rate_mm_h: float, alpha: float) -> float:
    """Equation 32: the effective length of the hop over its true length. ``alpha`` is the exponent of P.838."""
    growing_term = 0.477 * distance_km**0.633 * rate_mm_h ** (0.073 * alpha) * frequency_ghz**0.123
    denominator = growing_term - 10.579 * (1 - math.exp(-0.024 * distance_km))
    # On a long hop at a low frequency the denominator falls through zero, so the cap goes by it and not by the factor.
    if denominator < 1 / _GREATEST_DISTANCE_FACTOR:
        return _GREATEST_DISTANCE_FACTOR
    return float(1 / denominator)


def share_of_reference_loss(*, frequency_ghz: float, percent: float) -> float:
    """Equations 34 to 36: the loss exceeded for a share of the year, over that of equation 33 for 0.01 %."""
    c0 = 0.12
    if frequency_ghz >= 10:
        c0 += 0.4 * math.log10(frequency_ghz / 10) ** 0.8
    c1 = 0.07**c0 * 0.12 ** (1 - c0)
    c2 = 0.855 * c0 + 0.546 * (1 - c0)
    c3 = 0.139 * c0 + 0.043 * (1 - c0)
    return float(c1 * percent ** -(c2 + c3 * math.log10(percent)))
