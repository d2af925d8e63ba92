"""CSV, TSV and other text tables."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import NamedTuple

from compliance.models import input_limits
from compliance.readers.tables.header_row import HEADER_WITHIN_ROWS, refuse_data_above
from compliance.readers.tables.number_cells import columns_with_numbers
from compliance.readers.tables.splitting import SPACES, row_at, split_line
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table, Wanted
from compliance.readers.tables.text_layout import (
    SEPARATORS,
    Layout,
    declared_separator,
    layout_with_header,
    layout_without_header,
)

# "# checked in May". Without the space it may be an id such as #12, or #REF!.
_OPENS_AS_COMMENT = re.compile(r"\s*#+(\s|$)")


@dataclass(kw_only=True)
class TextTable(Table):
    """A table from a text file, with what tells why a row may be short."""

    between_spaces: bool  # so that an empty cell leaves no trace
    unended_line: int | None  # the last line, if no line break closes it


class _Block(NamedTuple):
    """A chunk, and the index of the first line after it."""

    chunk: Chunk
    end: int


def _split_in_bulk(lines: list[str], start: int, end: int, layout: Layout) -> _Block | None:
    """The rows of some lines that hold one full row each, or None for anything less tidy."""
    if layout.separator == SPACES:
        return None
    width = layout.width
    block_lines = lines[start:end]
    line_numbers = range(start + 1, end + 1)
    joined = layout.separator.join(block_lines)
    if '"' not in joined:
        if with_numbers := columns_with_numbers(block_lines, layout.separator, width):
            return _Block(Chunk(lines=line_numbers, columns=with_numbers), end)
        separator_counts = set(map(str.count, block_lines, repeat(layout.separator)))
        if separator_counts != {width - 1}:
            return None
        cells = joined.split(layout.separator)
        columns = [cells[index::width] for index in range(width)]
        return _Block(Chunk(lines=line_numbers, columns=columns), end)
    try:
        rows = list(csv.reader(block_lines, delimiter=layout.separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    if len(rows) != len(block_lines) or set(map(len, rows)) != {width}:
        return None
    return _Block(Chunk.of_rows(line_numbers, rows, width), end)


def _is_comment(line: str, cells: list[str], width: int) -> bool:
    return _OPENS_AS_COMMENT.match(line) is not None and len(cells) <= width / 2


def _without_closing_separators(rows: list[list[str]], width: int) -> list[list[str]]:
    """Some exports end every row, but not the header, with a separator. In one odd row it is a slip, and stays."""
    if not rows:
        return rows
    rows_by_length = Counter(map(len, rows))
    usual_length = max(rows_by_length, key=lambda length: rows_by_length[length])
    trimmed = []
    for row in rows:
        only_blanks_beyond_header = not "".join(row[width:]).strip()
        trimmed.append(row[:width] if len(row) == usual_length and only_blanks_beyond_header else row)
    return trimmed


def _split_row_by_row(lines: list[str], start: int, end: int, layout: Layout) -> _Block:
    """The rows that start on some lines, less comments and empty rows. The last may run on past ``end``."""
    width = layout.width
    line_numbers: list[int] = []
    rows: list[list[str]] = []
    stray_quotes: list[int] = []
    index = start
    while index < end:
        row = row_at(lines, index, layout.separator, width)
        is_empty = not "".join(row.cells).strip()
        if not is_empty and not _is_comment(lines[index], row.cells, width):
            if row.has_stray_quote:
                stray_quotes.append(len(rows))
            line_numbers.append(index + 1)
            rows.append(row.cells)
        index += row.line_count
    rows = _without_closing_separators(rows, width)
    chunk = Chunk.of_rows(line_numbers, rows, width)
    chunk.stray_quotes = stray_quotes
    return _Block(chunk, end=index)


def _chunks(lines: list[str], layout: Layout) -> Iterator[Chunk]:
    start = layout.first_row_index
    while start < len(lines):
        end = min(start + CHUNK_ROWS, len(lines))
        block = _split_in_bulk(lines, start, end, layout)
        if block is None:
            block = _split_row_by_row(lines, start, end, layout)
        yield block.chunk
        start = block.end


def _lines_within_limits(file: str, text: str) -> list[str]:
    input_limits.refuse_above(input_limits.ROWS, text.count("\n") - HEADER_WITHIN_ROWS, "rows", file)
    lines = text.split("\n")
    longest = max(lines, key=len)
    input_limits.refuse_above(
        input_limits.LINE_CHARACTERS, len(longest), "characters in a line", file, lines.index(longest) + 1
    )
    return lines


def _may_mix_marks(text: str, separator: str) -> bool:
    """Whether the decimal mark could be anything but a point."""
    if separator == ";":
        return True
    if separator == ",":
        # Only a quoted cell can hold a comma.
        return '"' in text
    return "," in text


def read_delimited(file: str, text: str, wanted: Wanted) -> Table:
    """The table in a text whose cells are separated by commas, semicolons, tabs, bars or spaces."""
    ends_with_line_break = text.endswith("\n")
    text = text.rstrip("\n")
    lines = _lines_within_limits(file, text)
    separators: Sequence[str] = SEPARATORS
    if declared := declared_separator(lines[0]):
        separators = [declared]
        lines[0] = ""

    if wanted.score is None:
        layout = layout_without_header(lines, separators)
    else:
        layout = layout_with_header(lines, separators, wanted.score)
        rows_above = (split_line(line, layout.separator) for line in lines[: layout.header_index])
        refuse_data_above(file, rows_above, layout.header)
    header_line = layout.header_index + 1
    input_limits.refuse_above(input_limits.COLUMNS, len(layout.header), "columns", file, header_line)
    return TextTable(
        header=layout.header,
        header_line=header_line,
        chunks=lambda: _chunks(lines, layout),
        # Semicolons are the separator of the locales that write a decimal comma.
        usual_mark=None if layout.separator == ";" else ".",
        may_mix_marks=_may_mix_marks(text, layout.separator),
        between_spaces=layout.separator == SPACES,
        unended_line=None if ends_with_line_break else len(lines),
    )
