"""One-dimensional searches that solve a whole array of problems at once, in a fixed number of steps.

A single problem goes to SciPy. These are for hundreds or thousands at a time. Importing SciPy would more than double
the time of a small check of stations, as the benchmark `array_searches` shows.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Bools, Floats, Values, floats

_GOLDEN_SECTION = (3 - 5**0.5) / 2  # 0.382, the shorter part of a length


class Minimum(NamedTuple):
    place: Floats
    value: Floats


def bisect(reached: Callable[[Floats], Bools], start: Values, end: Values, steps: int = 40) -> Floats:
    """The first value on the way from ``start`` to ``end`` at which ``reached`` holds; ``end`` if it never does."""
    before, after = np.broadcast_arrays(floats(start), floats(end))
    for _ in range(steps):
        middle = (before + after) / 2
        is_reached = reached(middle)
        before = np.where(is_reached, before, middle)
        after = np.where(is_reached, middle, after)
    return after


def minimise(function: Callable[[Floats], Floats], low: Floats, high: Floats, steps: int) -> Minimum:
    """The minimum between the bounds, by golden section and then one parabola through the last three points."""
    best = low + _GOLDEN_SECTION * (high - low)
    least = function(best)
    # The bracket's ends are named by their distance from `best`. Each trial goes into the longer side.
    near, far = low, high
    for _ in range(steps):
        trial = best + _GOLDEN_SECTION * (far - best)
        value = function(trial)
        better = value < least
        far = np.where(better, far, near)
        near = np.where(better, best, trial)
        best = np.where(better, trial, best)
        least = np.minimum(value, least)

    trial = _parabola_vertex(function, Minimum(best, least), near, far)
    value = function(trial)
    return Minimum(place=np.where(value < least, trial, best), value=np.minimum(value, least))


def _parabola_vertex(function: Callable[[Floats], Floats], best: Minimum, near: Floats, far: Floats) -> Floats:
    """The vertex of the parabola through the best point and the ends of its bracket, kept within the bracket."""
    to_near = near - best.place
    to_far = far - best.place
    rise_near = function(near) - best.value
    rise_far = function(far) - best.value
    numerator = rise_near * to_far**2 - rise_far * to_near**2
    denominator = 2 * (rise_near * to_far - rise_far * to_near)
    curved = denominator != 0  # Three points in a line have no vertex.
    shift = np.divide(numerator, denominator, out=np.zeros_like(numerator), where=curved)
    return floats(np.clip(best.place + shift, np.minimum(near, far), np.maximum(near, far)))
