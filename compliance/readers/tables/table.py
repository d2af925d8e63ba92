"""A table of any format as a header and chunks of columns."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice

from compliance.problems import file_error

CHUNK_ROWS = 20_000
HEADER_WITHIN_ROWS = 100

Score = Callable[[Sequence[str]], int]


@dataclass
class Chunk:
    """Some rows, column by column. The other fields are keyed by a row's index here."""

    lines: Sequence[int]
    columns: Sequence[Sequence[str]]
    cell_counts: dict[int, int] = field(default_factory=dict)  # of rows unlike the header
    faults: dict[int, str] = field(default_factory=dict)  # of rows that could not be taken apart
    stray_quotes: list[int] = field(default_factory=list)
    cell_lines: Sequence[Sequence[int]] | None = None  # by column, where a row spans lines

    @classmethod
    def of_rows(cls, lines: Sequence[int], rows: Sequence[Sequence[str]], width: int) -> "Chunk":
        counts = {index: len(row) for index, row in enumerate(rows) if len(row) != width}
        even = [row if len(row) == width else [*row, *[""] * width][:width] for row in rows] if counts else rows
        return cls(lines, list(zip(*even, strict=True)) if even else [()] * width, counts)


@dataclass
class Table:
    header: list[str]
    header_line: int
    chunks: Callable[[], Iterator[Chunk]]
    numbered_columns: bool = True  # False where cells are named by keys and have no position
    # The decimal mark to take when the cells prove none, and whether it is worth looking.
    usual_mark: str | None = "."
    may_mix_marks: bool = True


@dataclass(frozen=True)
class Wanted:
    """How to know the table: ``score`` counts a row's known headers, and None means it has no header."""

    score: Score | None
    sheet: str | None = None


def best_header(rows: Iterable[Sequence[str]], score: Score) -> tuple[int, int]:
    """Score and index of the header. A second, fuller one further down must not turn the rows above it into titles."""
    scores = [score(row) for row in islice(rows, HEADER_WITHIN_ROWS)] or [0]
    enough = min(max(scores), max(4, 0.6 * max(scores)))
    return next((own, index) for index, own in enumerate(scores) if own >= enough)


def refuse_data_above(file: str, titles: Iterable[Sequence[str]], header: Sequence[str]) -> None:
    """Sorting a sheet can move its header down, and the rows above it would go unchecked."""
    filled = sum(bool(name.strip()) for name in header)
    for line, row in enumerate(titles, 1):
        figures = [cell.strip() for cell in row if re.match(r"\s*[-+−]?\d", cell)]
        numbering = figures == [str(number + 1) for number in range(len(figures))]
        if len(figures) >= max(2, filled / 2) and not numbering and not row[0].startswith("#"):
            raise file_error(file, "this looks like a row of data, but it stands above the header", line)
