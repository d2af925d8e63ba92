"""A table of any format as a header and chunks of columns."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import compress

from compliance.models.column_maps import ColumnMap
from compliance.notation.numbers import is_blank, tidy
from compliance.notation.units import squash

# Rows are split into cells this many at a time, so that a large register is never all in cells at once.
CHUNK_ROWS = 20_000

# Counts the known headers among the cells of a row.
Score = Callable[[Sequence[str]], int]


def fitted(row: Sequence[str], width: int) -> Sequence[str]:
    """The row with exactly this many cells: cut short, or filled out with blanks."""
    if len(row) == width:
        return row
    blanks = [""] * (width - len(row))
    return [*row[:width], *blanks]


@dataclass(kw_only=True)
class Chunk:
    """Some rows of a table, column by column. A row is known by its index within the chunk."""

    lines: Sequence[int]  # of each row in its file
    columns: Sequence[Sequence[str]]
    cell_counts: dict[int, int] = field(default_factory=dict)  # by row, where it has more or fewer than the header
    faults: dict[int, str] = field(default_factory=dict)  # by row, why it could not be taken apart
    stray_quotes: list[int] = field(default_factory=list)  # the rows with a quote that is never closed
    cell_lines: Sequence[Sequence[int]] | None = None  # by column and row, where each cell has a line of its own

    @classmethod
    def of_rows(cls, lines: Sequence[int], rows: Sequence[Sequence[str]], width: int) -> "Chunk":
        """The rows turned into columns, under a header of this many cells."""
        if not rows:
            return cls(lines=lines, columns=[()] * width)
        cell_counts = {index: len(row) for index, row in enumerate(rows) if len(row) != width}
        if cell_counts:
            rows = [fitted(row, width) for row in rows]
        return cls(lines=lines, columns=list(zip(*rows, strict=True)), cell_counts=cell_counts)

    def lines_of_column(self, index: int) -> Sequence[int]:
        """The line on which each cell of a column stands."""
        return self.cell_lines[index] if self.cell_lines else self.lines

    def only(self, kept: Sequence[bool]) -> "Chunk":
        """The chunk with just the rows that are marked as kept."""
        if all(kept):
            return self
        kept_rows = compress(range(len(kept)), kept)
        new_index = {old: new for new, old in enumerate(kept_rows)}
        cell_lines = None
        if self.cell_lines:
            cell_lines = [list(compress(column, kept)) for column in self.cell_lines]
        return Chunk(
            lines=list(compress(self.lines, kept)),
            columns=[list(compress(column, kept)) for column in self.columns],
            cell_counts={new_index[row]: count for row, count in self.cell_counts.items() if row in new_index},
            faults={new_index[row]: fault for row, fault in self.faults.items() if row in new_index},
            stray_quotes=[new_index[row] for row in self.stray_quotes if row in new_index],
            cell_lines=cell_lines,
        )


@dataclass(kw_only=True)
class Table:
    """A header, and the rows under it as cells of text."""

    header: list[str]
    header_line: int
    chunks: Callable[[], Iterator[Chunk]]  # each call starts again at the first row
    numbered_columns: bool = True  # False where cells are named by keys and have no position
    usual_mark: str | None = "."  # the decimal mark when the cells prove none; None where the format suggests none
    may_mix_marks: bool = True  # False where no cell can hold a comma, so that the marks need no proof

    def filled_cells(self, index: int) -> Iterator[str]:
        """The values in a column, with few repeats. Rows far down count too, since a register may be sorted."""
        for chunk in self.chunks():
            for cell in set(chunk.columns[index]):
                if not is_blank(cell):
                    yield tidy(cell)


@dataclass(frozen=True)
class Wanted:
    """How to know the table within its file."""

    score: Score | None  # None for a table that has no header
    sheet: str | None = None
    column_map: ColumnMap = field(default_factory=ColumnMap)

    @property
    def names_in_map(self) -> set[str]:
        """The headers that the map speaks of, without case, spacing or punctuation."""
        column_map = self.column_map
        names = [
            *column_map.columns.values(),
            *column_map.units.values(),
            *column_map.blanks,
            *column_map.keep,
            *column_map.ignore,
        ]
        return {squash(name) for name in names if isinstance(name, str)} - {""}
