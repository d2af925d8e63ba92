"""Interference between broadcasting satellites, and what it does to an equivalent protection margin.

Fluxes and gains here are ratios, and not decibels.
"""

import math
from enum import Enum, auto

import numpy as np

from compliance.physics.arrays import Floats, decibels, floats, from_decibels


class Hands(Enum):
    """How the polarizations of two signals compare."""

    SAME = auto()
    OPPOSITE = auto()
    UNKNOWN = auto()  # one of them is linear, or is not given


def hands_of(first: str | None, second: str | None) -> Hands:
    circular = ("left", "right")
    if first not in circular or second not in circular:
        return Hands.UNKNOWN
    return Hands.SAME if first == second else Hands.OPPOSITE


def eastward_deg(from_deg: float, to_deg: float) -> float:
    """The short way round the orbit. It is negative toward the west."""
    return math.remainder(to_deg - from_deg, 360)


def drawn_together_deg(first_deg: float, second_deg: float, drift_deg: float) -> tuple[float, float]:
    """Two orbital positions, each moved toward the other. Those that are near enough meet, and do not cross."""
    apart_deg = eastward_deg(first_deg, second_deg)
    step_deg = math.copysign(min(drift_deg, abs(apart_deg) / 2), apart_deg)
    return first_deg + step_deg, second_deg - step_deg


def received(*, s: Floats, s_cross: Floats, g: Floats, g_cross: Floats, hands: Hands) -> Floats:
    """The interference from co- and cross-polar fluxes, through a dish's relative gains. The fields add in phase."""
    same_hand = (np.sqrt(s * g) + np.sqrt(s_cross * g_cross)) ** 2
    if hands is Hands.SAME:
        return floats(same_hand)
    opposite_hands = (np.sqrt(s * g_cross) + np.sqrt(s_cross * g)) ** 2
    if hands is Hands.OPPOSITE:
        return floats(opposite_hands)
    return floats(np.maximum(same_hand, opposite_hands))


def margin_fall_db(i: Floats, reference_margin_db: Floats) -> Floats:
    """How far a margin ends below 0 dB, or below its reference value if that is negative.

    ``i`` is the added interference, in units of what would alone bring the margin to 0 dB.
    """
    x = from_decibels(-reference_margin_db)
    return decibels((x + i) / np.maximum(1, x))


def allowed_interference(fall_db: float, reference_margin_db: Floats) -> Floats:
    """The ``i`` that gives a fall."""
    x = from_decibels(-reference_margin_db)
    return floats(np.maximum(1, x) * from_decibels(fall_db) - x)
