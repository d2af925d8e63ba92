"""What the doubts about unread columns share."""

from collections.abc import Callable, Sequence

import numpy as np

from compliance.models.doubts import Reading
from compliance.notation.units import Unit
from compliance.physics.arrays import Bools, Floats
from compliance.readers.tables.records import Reason, Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic


def unread_of(records: Records, topic: Topic) -> list[Figures]:
    return [figures for figures in records.unread if figures.topic is topic]


def map_or_ignore(ours: str) -> str:
    """How to settle a doubt about an unread column."""
    return f"read the column as {ours} by its name or a map, or list it under ignore in a map if it does not count"


def doubt_column(
    records: Records, figures: Figures, rows: Bools, meaning: Reason, *, settle: str, reading: Reading
) -> None:
    """Doubt some rows for what a column says in them. The ``meaning`` goes on from the words "is not read, and"."""
    opening = "is not read"
    if figures.shifted_from is not None:
        opening = f"may hold the cell of {figures.shifted_from.header} in this short row"
        settle = "give the row as many cells as the header"
    records.doubt(rows, figures.place, lambda row: f"{opening}, and {meaning(row)}", settle=settle, reading=reading)


def unit_of(records: Records, *keys: str) -> Unit | None:
    """The unit of the first of these quantities that has a column in one."""
    for key in keys:
        for binding in records.bindings:
            if binding.quantity.key == key and binding.unit is not None:
                return binding.unit
    return None


def each_end_of(figures: Figures) -> list[Floats]:
    """The highest figure of each cell and, if some cells have two, the lowest of those."""
    has_two = figures.lowest < figures.highest
    return [figures.highest, np.where(has_two, figures.lowest, np.nan)] if has_two.any() else [figures.highest]


def in_first_likely_unit(
    figures: Figures, written: Floats, units: Sequence[Unit | None], is_likely: Callable[[Floats], Bools]
) -> Floats:
    """Some of a column's figures in our own unit. One that has no unit takes the first in which it makes sense."""
    values = np.where(figures.has_unit & is_likely(written), written, np.nan)
    for unit in units:
        if unit is not None:
            converted = unit.convert(written)
            values = np.where(~figures.has_unit & np.isnan(values) & is_likely(converted), converted, values)
    return values


def rows_by_worst_column(harshness: Sequence[Floats]) -> list[Bools]:
    """For each of some columns, the rows in which it is the harshest, so that a row gets one doubt of a kind.

    The columns have to be of one kind, in which the greater figure is the harsher under every rule.
    NaN is a row about which a column raises no doubt.
    """
    if not harshness:
        return []
    stacked = np.array(harshness)
    worst = np.argmax(np.where(np.isnan(stacked), -np.inf, stacked), axis=0)
    return [(worst == number) & ~np.isnan(values) for number, values in enumerate(stacked)]
