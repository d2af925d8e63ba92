"""From margins to statuses. A finding is not evaluated unless its rule is shown to be met, or shown to be broken."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, FAIL, NOT_EVALUATED, PASS, WARN
from compliance.physics.arrays import Bools, Floats, Ints


def is_met(margin: Floats) -> Bools:
    """The margin is known, and is zero or more."""
    known = ~np.isnan(margin)
    return known & (margin >= -EQUAL)


def is_broken(margin: Floats) -> Bools:
    """The margin is known, and is below zero."""
    known = ~np.isnan(margin)
    return known & (margin < -EQUAL)


def statuses(rule: Rule, *, met: Bools, broken: Bools) -> Ints:
    status = np.full(len(met), NOT_EVALUATED, np.int8)
    status[met] = PASS
    status[broken] = FAIL if rule.level == "error" else WARN
    return status


def shown_margin(margin: Floats) -> Floats:
    """A margin that only rounding keeps from zero is shown as zero."""
    return np.where(np.abs(margin) <= EQUAL, 0.0, margin)
