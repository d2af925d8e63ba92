"""What the doubts about unread columns share."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from compliance.models.doubts import Reading
from compliance.notation.units import Unit
from compliance.physics.arrays import Bools, Floats
from compliance.readers.stations.doubted_levels import FILL_THE_ROW, rows_that_lost
from compliance.readers.tables.records import Reason, Records
from compliance.readers.tables.suspect_cells import Figures
from compliance.readers.tables.topics import Topic

_TOPICS_OF_MORE_POWER = (Topic.LEVEL, Topic.POWER_CONTROL, Topic.POWER_OFFSET, Topic.DENSITY)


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
        settle = FILL_THE_ROW
    if figures.stands_in_for_lost:
        opening = "is missing from this short row, where it may be as high as in any other"
        settle = FILL_THE_ROW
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


def stand_ins_for_lost_cells(records: Records) -> list[Figures]:
    """For each unread column of power that short rows lack, its highest figure in those rows."""
    stand_ins = []
    for figures in records.unread:
        if figures.topic not in _TOPICS_OF_MORE_POWER or figures.shifted_from is not None:
            continue
        lost = rows_that_lost(records, figures.index)
        given = np.flatnonzero(~np.isnan(figures.highest) & ~records.bad)
        if lost.any() and len(given):
            highest_row = given[figures.highest[given].argmax()]
            highest = np.where(lost, figures.highest[highest_row], np.nan)
            no_row = np.zeros(len(records), bool)
            stand_in = replace(
                figures,
                lowest=highest,
                highest=highest,
                has_unit=lost & figures.has_unit[highest_row],
                without_figure=no_row,
                unreadable=no_row,
                stands_in_for_lost=True,
            )
            stand_ins.append(stand_in)
    return stand_ins
