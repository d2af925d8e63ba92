"""Lines of a text table to cells, with quotes that may span lines or never be closed."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

# As a separator, a space stands for any run of spaces and tabs.
SPACES = " "

# A quote that is still open after this many lines is a stray one.
_MOST_QUOTED_LINES = 50
# A line with this share of the header's cells looks like a row by itself.
_WHOLE_ROW_SHARE = 0.75


class TextRow(NamedTuple):
    cells: list[str]
    line_count: int  # more than one where a quoted cell holds line breaks
    has_stray_quote: bool = False


def _split_by_quotes(text: str, separator: str) -> list[str] | None:
    """The cells of one row, or None when its quotes do not pair up."""
    if separator == SPACES:
        text = text.replace("\t", " ").strip()
    if '"' not in text:
        return text.split() if separator == SPACES else text.split(separator)
    try:
        return next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        if separator == SPACES:
            return None
        # Aligned columns have spaces after the closing quote: "Bern"  ,46.9
        trimmed = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text)
        if trimmed == text:
            return None
        return _split_by_quotes(trimmed, separator)


def _split_literally(line: str, separator: str) -> list[str]:
    """The cells of a line with a stray quote, as in 24" dish. Cells that are properly quoted still lose theirs."""
    if separator == SPACES:
        line = " ".join(line.split())
    escaped = re.escape(separator)
    cell_start = f"(?:^|{escaped})"
    quoted_cell = f' *"((?:[^"]|"")*)" *(?={escaped}|$)'
    plain_cell = f"([^{escaped}]*)"
    matches = re.findall(f"{cell_start}(?:{quoted_cell}|{plain_cell})", line)
    return [in_quotes.replace('""', '"') if in_quotes else plain for in_quotes, plain in matches]


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line, whatever the lines after it hold. There is always at least one."""
    cells = _split_by_quotes(line, separator)
    if cells:
        return cells
    return _split_literally(line, separator)


def header_at(lines: Sequence[str], start: int, separator: str) -> TextRow:
    """The header that starts at a line. A spreadsheet's header cells often hold line breaks."""
    for line_count in range(1, _MOST_QUOTED_LINES):
        cells = _split_by_quotes("\n".join(lines[start : start + line_count]), separator)
        if cells is not None:
            return TextRow(cells, line_count=line_count)
    return TextRow(_split_literally(lines[start], separator), line_count=1, has_stray_quote=True)


def _row_over_several_lines(lines: Sequence[str], start: int, separator: str, width: int) -> TextRow | None:
    """The row whose open quote a later line closes, or None if no line does."""
    whole_rows = 0
    for line_count, line in enumerate(lines[start : start + _MOST_QUOTED_LINES], 1):
        cell_count = len(line.split()) if separator == SPACES else line.count(separator) + 1
        if cell_count >= _WHOLE_ROW_SHARE * width:
            whole_rows += 1
        # Two lines that each look like a row are rows, whatever their quotes say.
        if whole_rows > 1:
            return None
        if line_count > 1 and '"' in line:
            cells = _split_by_quotes("\n".join(lines[start : start + line_count]), separator)
            if cells is not None and len(cells) >= width:
                return TextRow(cells, line_count=line_count)
    return None


def row_at(lines: Sequence[str], start: int, separator: str, width: int) -> TextRow:
    """The row that starts at a line, under a header of this many cells."""
    cells = _split_by_quotes(lines[start], separator)
    if cells is not None:
        return TextRow(cells, line_count=1)
    row = _row_over_several_lines(lines, start, separator, width)
    if row is not None:
        return row
    return TextRow(_split_literally(lines[start], separator), line_count=1, has_stray_quote=True)
