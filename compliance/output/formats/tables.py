"""Figures in aligned columns, for a terminal."""

from collections.abc import Iterator, Sequence

from compliance.notation.wording import printable, safe_line


def table_lines(rows: Sequence[Sequence[str]], left: int = 0) -> Iterator[str]:
    """The first ``left`` columns are text, aligned on the left. The rest are figures, aligned on the right."""
    printable_rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*printable_rows, strict=True)]
    for row in printable_rows:
        padded = []
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            padded.append(cell.ljust(width) if column < left else cell.rjust(width))
        yield safe_line("  ".join(padded).rstrip())
