"""The rows under the header, as they show: with their number formats, and each merged cell in every row it covers."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from compliance.notation.numbers import Exact, is_blank
from compliance.readers.tables.sheets.sheet import Block, Sheet, cell_text
from compliance.readers.tables.sheets.shown import as_shown

_ACROSS_COLUMNS = "#MERGED with another column: give each its own value"
_OVER_A_VALUE = "#MERGED over a different value: unmerge the cells"
_HAS_FIGURE = re.compile(r"\d")
_IN_BARE_DECIBELS = re.compile(r"(?P<number>.*\d) *dB", re.IGNORECASE)


def apply_formats(sheet: Sheet, first_row: int, header: Sequence[str], text_columns: Collection[int]) -> None:
    """Filters and waivers match the columns of text, so those stay as they are stored."""
    for (row, column), code in sheet.formats.items():
        if row < first_row or column >= len(header) or column in text_columns:
            continue
        shown = as_shown(sheet.value(row, column), code)
        # A bare dB agrees with dBW, dBm or dBi in the header.
        if isinstance(shown, Exact) and "db" in header[column].casefold():
            bare = _IN_BARE_DECIBELS.fullmatch(shown)
            shown = Exact(bare["number"]) if bare else shown
        sheet.put(row, column, shown)


def _value_in_column(value: Any, block: Block, column: int, header: Sequence[str], is_text: bool) -> Any:
    """What a merged cell gives to one of the columns that it covers."""
    if header[column] == header[block.columns.start] or is_text:
        return value
    # One figure over two quantities may be meant for both, or may have swallowed the second.
    return _ACROSS_COLUMNS if _HAS_FIGURE.search(cell_text(value)) else value


def apply_merges(sheet: Sheet, first_row: int, header: Sequence[str], text_columns: Collection[int]) -> None:
    merges = [block for block in sheet.merges if block.rows.start >= first_row]
    if not merges:
        return
    # A row with nothing of its own is only the lower part of a tall one.
    has_own_cells = [any(value != "" for value in cells) for cells in sheet.rows]
    for block in merges:
        value = sheet.value(*block.corner)
        if is_blank(cell_text(value)):
            continue
        named_columns = [column for column in block.columns if column == block.columns.start or header[column].strip()]
        for column in named_columns:
            given = _value_in_column(value, block, column, header, is_text=column in text_columns)
            for row in block.rows:
                if not has_own_cells[row]:
                    continue
                # LibreOffice keeps what a cell held before it was covered, and formulas still use that.
                covered = sheet.value(row, column)
                if covered == "" or (column in text_columns and covered != value):
                    sheet.put(row, column, given)
                elif covered != value:
                    sheet.put(row, column, _OVER_A_VALUE)
