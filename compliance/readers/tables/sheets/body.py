"""The rows under the header, as they show: with their number formats, and each merged cell in every row it covers."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import Kind
from compliance.notation.numbers import Exact, is_blank
from compliance.notation.units import squash
from compliance.readers.tables.sheets.merged_headers import Header
from compliance.readers.tables.sheets.sheet import Sheet, cell_text
from compliance.readers.tables.sheets.shown import as_shown
from compliance.readers.tables.vocabulary import meaning_of

_ACROSS_COLUMNS = "#MERGED with another column: give each its own value"
_OVER_A_VALUE = "#MERGED over a different value: unmerge the cells"
_HAS_FIGURE = re.compile(r"\d")
_IN_BARE_DECIBELS = re.compile(r"(?P<number>.*\d) *dB", re.IGNORECASE)


class ColumnUse(NamedTuple):
    """How the cells of a column will be taken."""

    name: str
    is_text: bool  # filters and waivers match these, so they stay as they are stored
    in_decibels: bool


def column_uses(sheet: Sheet, header: Header, column_map: ColumnMap) -> list[ColumnUse]:
    ours_by_theirs = {squash(str(theirs)): ours for ours, theirs in column_map.columns.items()}
    filtered = {squash(name) for name in column_map.keep}
    uses = []
    for index, name in enumerate(header.names):
        position = str(index + 1)
        ours = ours_by_theirs.get(squash(name)) or ours_by_theirs.get(position) or name
        if meaning := meaning_of(ours):
            is_text = meaning.quantity.kind is Kind.TEXT
        else:
            is_text = squash(name) in filtered or position in filtered
        unit_below = squash(cell_text(sheet.value(header.rows.stop, index)))
        in_decibels = "db" in squash(name) or "db" in squash(ours) or unit_below.startswith("db")
        uses.append(ColumnUse(name=name, is_text=is_text, in_decibels=in_decibels))
    return uses


def apply_formats(sheet: Sheet, first_row: int, uses: Sequence[ColumnUse]) -> None:
    for (row, column), code in sheet.formats.items():
        if row < first_row or column >= len(uses) or uses[column].is_text:
            continue
        shown = as_shown(sheet.value(row, column), code)
        # A bare dB agrees with dBW, dBm or dBi in the header.
        if isinstance(shown, Exact) and uses[column].in_decibels:
            bare = _IN_BARE_DECIBELS.fullmatch(shown)
            shown = Exact(bare["number"]) if bare else shown
        sheet.put(row, column, shown)


def _value_in_column(value: Any, first: ColumnUse, covered: ColumnUse) -> Any:
    """What a merged cell gives to one of the columns that it covers."""
    if covered.name == first.name or covered.is_text:
        return value
    # One figure over two quantities may be meant for both, or may have swallowed the second.
    return _ACROSS_COLUMNS if _HAS_FIGURE.search(cell_text(value)) else value


def apply_merges(sheet: Sheet, first_row: int, uses: Sequence[ColumnUse]) -> None:
    merges = [block for block in sheet.merges if block.rows.start >= first_row]
    if not merges:
        return
    # A row with nothing of its own is only the lower part of a tall one.
    has_own_cells = [any(value != "" for value in cells) for cells in sheet.rows]
    for block in merges:
        value = sheet.value(*block.corner)
        if is_blank(cell_text(value)):
            continue
        first, *others = block.columns
        for column in [first, *(other for other in others if uses[other].name.strip())]:
            given = _value_in_column(value, first=uses[first], covered=uses[column])
            for row in block.rows:
                if not has_own_cells[row]:
                    continue
                # LibreOffice keeps what a cell held before it was covered, and formulas still use that.
                covered = sheet.value(row, column)
                if covered == "" or (uses[column].is_text and covered != value):
                    sheet.put(row, column, given)
                elif covered != value:
                    sheet.put(row, column, _OVER_A_VALUE)
