"""Which row of a file or a sheet is the header. Titles and notes may stand above it."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from compliance.problems import file_error
from compliance.readers.tables.table import Score

HEADER_WITHIN_ROWS = 100

# A row is good enough to be the header with this many known names, and this share of the best row's.
_ENOUGH_NAMES = 4
_ENOUGH_SHARE = 0.6
_STARTS_WITH_FIGURE = re.compile(r"\s*[-+−]?\d")


class HeaderRow(NamedTuple):
    row: int  # from 0
    known_names: int


def best_header(rows: Iterable[Sequence[str]], score: Score) -> HeaderRow:
    """The first row that is good enough to be the header, or failing that the best.

    A second, fuller header further down must not turn the rows above it into titles.
    """
    scores = [score(row) for row in islice(rows, HEADER_WITHIN_ROWS)]
    if not scores:
        return HeaderRow(row=0, known_names=0)
    best_score = max(scores)
    enough = max(_ENOUGH_NAMES, _ENOUGH_SHARE * best_score)
    for row, known_names in enumerate(scores):
        if known_names >= enough:
            return HeaderRow(row=row, known_names=known_names)
    return HeaderRow(row=scores.index(best_score), known_names=best_score)


def numbered_header(width: int) -> list[str]:
    """Names for the columns of a table that has no header."""
    return [f"column {number}" for number in range(1, width + 1)]


def _looks_like_data(row: Sequence[str], named_columns: int) -> bool:
    figures = [cell.strip() for cell in row if _STARTS_WITH_FIGURE.match(cell)]
    if len(figures) < max(2, named_columns / 2):
        return False
    numbers_the_columns = figures == [str(number) for number in range(1, len(figures) + 1)]
    is_comment = row[0].startswith("#")
    return not numbers_the_columns and not is_comment


def refuse_data_above(file: str, rows_above: Iterable[Sequence[str]], header: Sequence[str]) -> None:
    """Refuse data above the header. Sorting a sheet can move its header down, and those rows would go unchecked."""
    named_columns = len([name for name in header if name.strip()])
    for line, row in enumerate(rows_above, 1):
        if _looks_like_data(row, named_columns):
            raise file_error(file, "this looks like a row of data, but it stands above the header", line)
