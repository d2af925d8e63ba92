"""The cells of a column to an array: all at once where they are plain numbers, else one by one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.models.quantities import LABEL_KEYS, SEXAGESIMAL, Kind, Quantity
from compliance.notation.numbers import is_blank, tidy_name
from compliance.notation.units import Unit
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.readers.tables.cells import read_cell, says_non_directional, says_some_amount
from compliance.readers.tables.number_cells import NumberCells

# Besides the decimal mark, plain numbers have only these characters. The line feed stands between cells.
_PLAIN_CHARACTERS = b"0123456789+- \n"
# NA and None are fair names for a station, so fewer words are blanks in a label than in other cells.
_BLANK_LABELS = frozenset({"-", "–", "—", "n/a", "N/A"})


@dataclass(eq=False, kw_only=True)
class Column:
    """What some cells say, row by row."""

    values: NDArray[Any]  # text, or numbers in our own unit; empty or NaN where a cell gives none
    non_directional: Bools  # the cells that say ND in place of an azimuth
    faults: dict[int, str] = field(default_factory=dict)  # by row, why its cell is bad
    without_amount: list[int] = field(default_factory=list)  # the rows whose cell says "yes" in place of a number


def _read_texts(cells: Sequence[str], quantity: Quantity) -> Column:
    joined = "".join(cells)
    # On plain ASCII the two do the same, and stripping is much faster.
    clean = str.strip if joined.isascii() and "\0" not in joined else tidy_name
    texts = list(map(clean, cells))
    blanks = _BLANK_LABELS if quantity.key in LABEL_KEYS else {text for text in set(texts) if is_blank(text)}
    if not blanks.isdisjoint(texts):
        texts = ["" if text in blanks else text for text in texts]
    return Column(values=np.array(texts, dtype=object), non_directional=np.zeros(len(cells), bool))


def plain_values(cells: Sequence[str], unit: Unit | None, mark: str | None) -> Floats | None:
    """The values of cells that are all bare decimal numbers or empty, or None if any is something else."""
    if unit is None or unit is SEXAGESIMAL:
        return None
    if isinstance(cells, NumberCells) and mark == ".":
        return unit.convert(cells.numbers.copy())
    allowed = _PLAIN_CHARACTERS if mark is None else _PLAIN_CHARACTERS + mark.encode()
    joined = "\n".join(cells)
    if not joined.isascii() or joined.encode().translate(None, delete=allowed):
        return None
    if mark == ",":
        cells = [cell.replace(",", ".") for cell in cells]
    has_empty_cells = not all(cells)
    if has_empty_cells:
        cells = [cell if cell else "nan" for cell in cells]
    try:
        numbers = np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None
    return unit.convert(numbers)


def _read_one_by_one(
    column: Column, rows: Sequence[int], cells: Sequence[str], quantity: Quantity, unit: Unit | None, mark: str | None
) -> None:
    """Fill in some rows of a column from their cells. A cell that repeats is read only once."""
    # The type tells a number that the file stored as one from the same digits typed as text.
    rows_by_cell: dict[tuple[type, str], list[int]] = {}
    for row in rows:
        cell = cells[row]
        rows_by_cell.setdefault((type(cell), cell), []).append(row)
    faults: dict[int, str] = {}
    for (_, cell), equal_rows in rows_by_cell.items():
        try:
            value = read_cell(cell, quantity, unit, mark)
        except ValueError as error:
            value = math.nan
            faults |= dict.fromkeys(equal_rows, str(error))
        for row in equal_rows:
            column.values[row] = value
        if math.isnan(value) and says_non_directional(cell, quantity):
            column.non_directional[equal_rows] = True
        if math.isnan(value) and says_some_amount(cell, quantity):
            column.without_amount += equal_rows
    column.faults = dict(sorted(faults.items()))


def _read_numbers(cells: Sequence[str], quantity: Quantity, unit: Unit | None, mark: str | None) -> Column:
    values = plain_values(cells, unit, mark)
    unsettled_rows: Sequence[int]
    if values is None:
        values = np.empty(len(cells))
        unsettled_rows = range(len(cells))
    else:
        # Read alone, a cell that is out of range gets its reason, or turns out to have a thousands separator.
        filled = ~np.isnan(values)
        out_of_range = filled & ((values < quantity.low) | (values > quantity.high))
        if quantity.key == "beamwidth_deg":
            out_of_range |= values == 0
        unsettled_rows = np.flatnonzero(out_of_range).tolist()
    column = Column(values=values, non_directional=np.zeros(len(cells), bool))
    _read_one_by_one(column, unsettled_rows, cells, quantity, unit, mark)
    if quantity.hemispheres:
        column.values = wrap_deg(column.values)
    return column


def read_column(cells: Sequence[str], quantity: Quantity, unit: Unit | None, mark: str | None) -> Column:
    """What the cells say, in a column of this unit and decimal mark. Longitudes come out within ±180°."""
    if quantity.kind is Kind.TEXT:
        return _read_texts(cells, quantity)
    return _read_numbers(cells, quantity, unit, mark)
