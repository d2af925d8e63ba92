"""The names of the columns under a header of merged cells, which may take up several rows.

| id |   Transmitter   |    Receiver     |  Frequency |
|    |  Lat   |  Lon   |  Lat   |  Lon   |    (MHz)   |
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from compliance.models.quantities import Kind
from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.problems import InputError, Problem
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED
from compliance.readers.tables.sheets.sheet import Block, Sheet, cell_text, texts
from compliance.readers.tables.table import Wanted, fitted
from compliance.readers.tables.vocabulary import meaning_of

_MOST_ROWS = 4
_FIGURE = re.compile(r"\s*[-+−]?[.,]?\d")
_FAR_END = re.compile(r"\s*(rx|receiver?|receiving|far|remote)([ -](end|site|station|side|antenna))?\s*", re.IGNORECASE)
_TITLE_SHARE = 0.75  # of the columns; a lone merged cell that is this wide is a title


class Header(NamedTuple):
    names: list[str]
    rows: range  # of the sheet, from 0


def _has_figures(sheet: Sheet, row: int) -> bool:
    return any(_FIGURE.match(text) for text in texts(sheet.rows[row]))


def _filled_columns(sheet: Sheet, row: int) -> list[int]:
    return [column for column, text in enumerate(texts(sheet.rows[row])) if text.strip()]


def _groups_in(sheet: Sheet, row: int) -> list[Block]:
    """The labels of a row that stand over several columns."""
    wide = [block for block in sheet.merges if block.rows.stop == row + 1 and len(block.columns) > 1]
    return [block for block in wide if cell_text(sheet.value(*block.corner)).strip()]


def _heads_the_next_row(sheet: Sheet, row: int) -> bool:
    """Whether the row and the one below it belong to one header."""
    if _has_figures(sheet, row + 1):
        return False
    if any(row in block.rows and row + 1 in block.rows for block in sheet.merges):
        return True
    below = _filled_columns(sheet, row + 1)
    stands_alone = len(_filled_columns(sheet, row)) <= 1
    for group in _groups_in(sheet, row):
        covered = sum(column in group.columns for column in below)
        is_title = stands_alone and covered >= _TITLE_SHARE * len(below)
        if covered > 1 and not is_title:
            return True
    return False


def _header_rows(sheet: Sheet, best_row: int) -> range:
    first = last = best_row
    while first > 0 and last - first + 1 < _MOST_ROWS and _heads_the_next_row(sheet, first - 1):
        first -= 1
    while last + 1 < len(sheet.rows) and last - first + 1 < _MOST_ROWS and _heads_the_next_row(sheet, last):
        last += 1
    # Without a group, the row below holds at most units, which are read as in any table.
    if not any(_groups_in(sheet, row) for row in range(best_row, last)):
        last = best_row
    return range(first, last + 1)


def _has_own_cells(sheet: Sheet, column: int, first_row: int) -> bool:
    return any(sheet.value(row, column) != "" for row in range(first_row, len(sheet.rows)))


def _labels_by_column(sheet: Sheet, rows: range, width: int) -> list[list[str]]:
    """The different texts that stand over each column, from the top down."""
    grid = {row: list(fitted(texts(sheet.rows[row]), width)) for row in rows}
    for block in sheet.merges:
        covered_rows = [row for row in rows if row in block.rows]
        if not covered_rows:
            continue
        label = cell_text(sheet.value(*block.corner))
        for column in block.columns:
            has_own_label = any(sheet.value(row, column) != "" for row in rows)
            # Cells may be merged only to make a column wider.
            if column == block.columns.start or has_own_label or _has_own_cells(sheet, column, rows.stop):
                for row in covered_rows:
                    grid[row][column] = label
    columns = zip(*grid.values(), strict=True)
    return [list(dict.fromkeys(label for label in labels if label.strip())) for labels in columns]


def _readings(labels: Sequence[str]) -> list[str]:
    """The names that the labels of a column may make together, the fullest first."""
    if any(_FAR_END.fullmatch(label) for label in labels):
        # The receiver's gain must not pass for the station's.
        others = [label for label in labels if not _FAR_END.fullmatch(label)]
        return [" ".join(labels), " ".join(["Rx", *others])]
    readings = []
    for start in range(len(labels)):
        readings += [" ".join(labels[start:]), " ".join(reversed(labels[start:]))]
    return readings


def _name(labels: Sequence[str], wanted: Wanted) -> str | None:
    """The name of a column, or None if a known one has something under it that may change its meaning."""
    if len(labels) <= 1:
        return "".join(labels)
    for name in (" ".join(labels), *reversed(labels)):
        if squash(name) in wanted.names_in_map:
            return name
    assert wanted.score, "a table with no header has no labels"
    for name in _readings(labels):
        if wanted.score([name]):
            return name
    *upper_labels, lowest = labels
    upper_name = _name(upper_labels, wanted)
    if upper_name is None or not wanted.score([upper_name]):
        return " ".join(labels)
    meaning = meaning_of(upper_name)
    if meaning is None or meaning.quantity.kind is Kind.TEXT:
        return upper_name
    repeats_the_unit = meaning.unit is not None and meaning.quantity.units.get(squash(lowest)) == meaning.unit
    return upper_name if repeats_the_unit else None


def read_header(file: str, sheet: Sheet, best_row: int, width: int, wanted: Wanted) -> Header:
    """The header around the row that has the most known names. Raises InputError for a column that is unclear."""
    rows = _header_rows(sheet, best_row)
    names = []
    for column, labels in enumerate(_labels_by_column(sheet, rows, width)):
        if NEVER_COMPUTED in labels:
            message = f"a header of {sheet.title} is a formula that was never computed; recalculate and save it"
            raise InputError(Problem(file, rows.stop, column + 1, message, column_number=column + 1))
        name = _name(labels, wanted)
        if name is None:
            name = " ".join(labels)
            message = (
                f"column {quoted(name)} of {sheet.title} is unclear, since {quoted(labels[-1])} is not its unit; "
                "rename it, or name it in a column map"
            )
            raise InputError(Problem(file, rows.stop, name, message, column_number=column + 1))
        names.append(name)
    return Header(names=names, rows=rows)
