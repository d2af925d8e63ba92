"""One-dimensional searches that solve a whole array of problems at once, in a fixed number of steps."""

from collections.abc import Callable

import numpy as np

from compliance.physics.arrays import Bools, Floats, Values, floats

_GOLDEN = (3 - 5**0.5) / 2


def bisect(reached: Callable[[Floats], Bools], start: Values, end: Values, steps: int = 40) -> Floats:
    """The first value on the way from ``start`` to ``end`` at which ``reached`` holds; else ``end``."""
    before, after = np.broadcast_arrays(floats(start), floats(end))
    for _ in range(steps):
        middle = (before + after) / 2
        there = reached(middle)
        before, after = np.where(there, before, middle), np.where(there, middle, after)
    return after


def minimise(function: Callable[[Floats], Floats], low: Floats, high: Floats, steps: int) -> tuple[Floats, Floats]:
    """Place and value of the minimum between the bounds: golden section, then one parabola."""
    best = low + _GOLDEN * (high - low)
    least = function(best)
    # The next trial always goes between `best` and `far`.
    near, far = low, high
    for _ in range(steps):
        trial = best + _GOLDEN * (far - best)
        value = function(trial)
        better = value < least
        near, far = np.where(better, best, trial), np.where(better, far, near)
        best, least = np.where(better, trial, best), np.minimum(value, least)
    to_near, to_far = near - best, far - best
    rise_near, rise_far = function(near) - least, function(far) - least
    curve = 2 * (rise_near * to_far - rise_far * to_near)
    shift = (rise_near * to_far**2 - rise_far * to_near**2) / np.where(curve == 0, np.inf, curve)
    trial = np.clip(best + shift, np.minimum(near, far), np.maximum(near, far))
    value = function(trial)
    return np.where(value < least, trial, best), np.minimum(value, least)
