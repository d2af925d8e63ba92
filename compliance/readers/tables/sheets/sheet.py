"""A sheet, whatever the format of its file. Rows and columns count from 0."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from compliance.models import input_limits
from compliance.notation.numbers import Exact

# The row and the column of a cell.
Place = tuple[int, int]


class Block(NamedTuple):
    """A rectangle of cells, such as those that are merged into one."""

    rows: range
    columns: range

    @classmethod
    def at(cls, row: int, column: int, *, height: int, width: int) -> "Block":
        return cls(rows=range(row, row + height), columns=range(column, column + width))

    @property
    def corner(self) -> Place:
        """The first cell, which holds the value of a merged block."""
        return self.rows.start, self.columns.start


@dataclass(kw_only=True)
class Sheet:
    """Values as the file stores them, and what else decides how they show."""

    name: str
    hidden: bool = False
    rows: list[list[Any]] = field(default_factory=list)  # they may differ in length
    merges: list[Block] = field(default_factory=list)
    formats: dict[Place, str] = field(default_factory=dict)  # only the number formats that can alter a meaning
    # The formulas that store 0 or an empty text, as those never computed do. Each is in A1 notation, or else empty.
    idle_formulas: dict[Place, str] = field(default_factory=dict)
    is_html: bool = False  # then cells have no address, so a missing one shifts those after it

    @property
    def title(self) -> str:
        """As a message names it."""
        kind = "table" if self.is_html else "hidden sheet" if self.hidden else "sheet"
        return f'the {kind} "{self.name}"'

    def value(self, row: int, column: int) -> Any:
        if row < len(self.rows) and column < len(self.rows[row]):
            return self.rows[row][column]
        return ""

    def put(self, row: int, column: int, value: Any) -> None:
        """Set a cell, which may lie beyond those that the sheet has so far."""
        while len(self.rows) <= row:
            self.rows.append([])
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = value


class Extent:
    """Refuses a sheet that spans too many cells, before they are laid out."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._height = 0
        self._width = 0

    def include(self, *, height: int, width: int) -> None:
        if height > self._height or width > self._width:
            self._height = max(height, self._height)
            self._width = max(width, self._width)
            cell_count = self._height * self._width
            input_limits.refuse_above(input_limits.SHEET_CELLS, cell_count, "cells in a sheet", self._file, height)


def column_index(letters: str) -> int:
    """A column's index from its letters: 0 for A, 26 for AA."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1


def column_letters(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def cell_text(value: Any) -> str:
    """A stored value as the text of a cell."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Exact.of(value)
    # A time such as 46:13:24 must not pass for an angle: the spreadsheet may have wrapped it at 24.
    return f"date or time {value}"


def texts(row: list[Any]) -> list[str]:
    return [cell_text(value) for value in row]
