"""Which rows have the values that a check needs."""

import numpy as np

from compliance.physics.arrays import Bools, Floats


def known(first: Floats, *others: Floats) -> Bools:
    """The rows that have every one of these values. NaN is one that a row neither gives nor implies."""
    rows = ~np.isnan(first)
    for values in others:
        rows &= ~np.isnan(values)
    return rows
