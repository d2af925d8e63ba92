"""A short cut for tidy text tables: NumPy reads their columns of numbers without making a string of each cell."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from typing import Any

import numpy as np

from compliance.physics.arrays import Floats

_BARE_NUMBER = re.compile(r" *[+-]?[0-9.]+ *")
_CHARACTERS_OF_NUMBERS = b"0123456789+-. "


class NumberCells(Sequence[str]):
    """A column in which every cell is a bare number, with a point as its decimal mark if it has one."""

    def __init__(self, numbers: Floats, *, cell_at: Callable[[int], str], all_cells: Callable[[], list[str]]) -> None:
        self.numbers = numbers
        self._cell_at = cell_at
        self._all_cells = cache(all_cells)

    def __len__(self) -> int:
        return len(self.numbers)

    def __iter__(self) -> Iterator[str]:
        return iter(self._all_cells())

    def __getitem__(self, rows: Any) -> Any:
        return self._all_cells()[rows] if isinstance(rows, slice) else self._cell_at(rows)


def _foreign_bytes(text: str) -> int:
    """How many of a text's bytes are of characters that no bare number has."""
    return len(text.encode(errors="surrogatepass").translate(None, delete=_CHARACTERS_OF_NUMBERS))


def _numbers_are_bare(all_cells: str, *, text_columns: Iterable[list[str]], separator_count: int) -> bool:
    """NumPy also reads such cells as 1e5, nan and inf. To look at each cell for those would be slow.

    So the letters and other foreign characters are counted. If the text columns and the separators account for all that
    the table has, there is none left to be in a column of numbers.
    """
    in_text_columns = sum(_foreign_bytes("".join(cells)) for cells in text_columns)
    return _foreign_bytes(all_cells) == in_text_columns + separator_count


def columns_with_numbers(lines: list[str], separator: str, width: int) -> list[Sequence[str]] | None:
    """The columns of some lines that have no quotes.

    It is None unless each line is one full row, with a bare number wherever the first line has one.
    """
    first_row = lines[0].split(separator)
    # The first column is mostly an id, which is wanted as text even if it is a number.
    is_number = [index > 0 and _BARE_NUMBER.fullmatch(cell) is not None for index, cell in enumerate(first_row)]
    if len(first_row) != width or not any(is_number):
        return None
    kinds = np.dtype([(str(index), float if is_number[index] else object) for index in range(width)])
    try:
        rows = np.loadtxt(lines, dtype=kinds, delimiter=separator, comments=None, ndmin=1)
    except ValueError:
        return None
    if len(rows) != len(lines):  # NumPy skips empty lines.
        return None
    texts = {index: rows[str(index)].tolist() for index in range(width) if not is_number[index]}

    joined = separator.join(lines)
    if not _numbers_are_bare(joined, text_columns=texts.values(), separator_count=len(lines) * width - 1):
        return None

    @cache
    def cells_of_all_columns() -> list[str]:
        return joined.split(separator)

    def number_cells(index: int) -> NumberCells:
        return NumberCells(
            rows[str(index)],
            cell_at=lambda row: lines[row].split(separator)[index],
            all_cells=lambda: cells_of_all_columns()[index::width],
        )

    return [number_cells(index) if is_number[index] else texts[index] for index in range(width)]
