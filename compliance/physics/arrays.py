"""Array types, and the helpers that split large arrays into work that fits the cache."""

import os
from collections.abc import Callable
from dataclasses import fields, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Ints = NDArray[np.integer[Any]]
Values = Floats | float
Rows = Ints | Bools | slice

# One degree in radians: `angle_deg * DEG` is in radians, and `angle_rad / DEG` is in degrees.
DEG = float(np.pi / 180)
# Past four threads they mostly queue for the interpreter lock.
_MOST_THREADS = 4


def floats(value: Any) -> Floats:
    return np.asarray(value, dtype=np.float64)


def wrap_deg(angle_deg: Values) -> Floats:
    """The same direction within ±180°. Values already there keep every bit."""
    angle = floats(angle_deg)
    return np.where(np.abs(angle) <= 180, angle, (angle + 180) % 360 - 180)


def decibels(ratio: Values) -> Floats:
    return floats(10 * np.log10(ratio))


def from_decibels(level_db: Values) -> Floats:
    return floats(10 ** (floats(level_db) / 10))


class Columns:
    """Base of dataclasses whose arrays all hold one entry for each station."""

    def take(self, rows: Rows | int | tuple[Rows, None]) -> Self:
        """The same columns for some rows. ``(rows, None)`` adds an axis, to broadcast against a grid."""
        record: Any = self  # The type checker cannot know that every subclass is a dataclass.
        columns: dict[str, Any] = {}
        for field in fields(record):
            column = getattr(record, field.name)
            if isinstance(column, Columns):
                columns[field.name] = column.take(rows)
            elif isinstance(column, np.ndarray):
                columns[field.name] = column[rows]
        taken: Self = replace(record, **columns)
        return taken

    def put(self, rows: Ints | Bools, others: Self) -> None:
        """Overwrites some rows, in a class whose fields are all arrays."""
        record: Any = self
        for field in fields(record):
            getattr(record, field.name)[rows] = getattr(others, field.name)

    @classmethod
    def end_to_end(cls, parts: list[Self]) -> Self:
        """For a class whose fields are all arrays."""
        record: Any = cls
        names = [field.name for field in fields(record)]
        joined: Self = record(**{name: np.concatenate([getattr(part, name) for part in parts]) for name in names})
        return joined


def _usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def in_blocks(work: Callable[[slice], None], count: int, block: int) -> None:
    """Run ``work`` on successive slices of ``block`` rows, on several threads when there is more than one slice."""
    slices = [slice(start, start + block) for start in range(0, count, block)]
    threads = min(_usable_cores(), _MOST_THREADS)
    if len(slices) < 2 or threads < 2:
        for rows in slices:
            work(rows)
        return
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    try:
        # Asking for the results raises any exception that a thread met.
        list(pool.map(work, slices))
    finally:
        pool.shutdown(cancel_futures=True)


def unknown_then_lowest(values: Floats) -> Ints:
    """The order that puts the values that are not known first, and then the rest from the lowest. Ties keep theirs."""
    unknown = np.flatnonzero(np.isnan(values))
    known = np.flatnonzero(~np.isnan(values))
    return np.concatenate([unknown, known[np.argsort(values[known], kind="stable")]])
