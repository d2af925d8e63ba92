"""CSV, TSV and other text tables."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import repeat

from compliance.models import input_limits
from compliance.readers.tables.table import (
    CHUNK_ROWS,
    HEADER_WITHIN_ROWS,
    Chunk,
    Score,
    Table,
    Wanted,
    best_header,
    refuse_data_above,
)

SPACES = " "
_SEPARATORS = (",", ";", "\t", "|", SPACES)
_QUOTED_LINES = 50


def _split(text: str, separator: str) -> list[str] | None:
    """The cells of one record, or None when its quotes do not pair up."""
    if separator == SPACES:
        text = text.replace("\t", " ").strip()
    if '"' not in text:
        return text.split() if separator == SPACES else text.split(separator)
    try:
        return next(csv.reader([text], delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        # Aligned columns have spaces after the closing quote.
        trimmed = re.sub(f'" +(?={re.escape(separator)}|$)', '"', text) if separator != SPACES else text
        return _split(trimmed, separator) if trimmed != text else None


def _split_literally(line: str, separator: str) -> list[str]:
    """The cells of a line with a stray quote. Cells that are properly quoted still lose theirs."""
    mark = re.escape(separator)
    cells = re.findall(rf'(?:^|{mark})(?: *"((?:[^"]|"")*)" *(?={mark}|$)|([^{mark}]*))', line)
    return [quoted.replace('""', '"') or plain for quoted, plain in cells]


def _cells(line: str, separator: str) -> list[str]:
    return _split(line, separator) or _split_literally(line, separator)


def _record(lines: Sequence[str], start: int, separator: str, width: int) -> tuple[list[str], int, bool]:
    """The cells of the record at a line, how many lines it takes, and whether it has a stray quote."""
    if (cells := _split(lines[start], separator)) is not None:
        return cells, 1, False
    whole_rows = 0
    for end in range(start, min(start + _QUOTED_LINES, len(lines))):
        # Two lines that each look like a row are rows, whatever their quotes say.
        whole_rows += lines[end].count(separator) + 1 >= 0.75 * width
        if whole_rows > 1:
            break
        if end > start and '"' in lines[end]:
            cells = _split("\n".join(lines[start : end + 1]), separator)
            if cells is not None and len(cells) >= width:
                return cells, end + 1 - start, False
    return _split_literally(lines[start], separator), 1, True


def _regular(block: list[str], first_line: int, separator: str, width: int) -> Chunk | None:
    """A block of one full row a line, split in bulk; None for anything less tidy."""
    if separator == SPACES:
        return None
    numbers = range(first_line, first_line + len(block))
    joined = separator.join(block)
    if '"' not in joined:
        if set(map(str.count, block, repeat(separator))) != {width - 1}:
            return None
        cells = joined.split(separator)
        return Chunk(numbers, [cells[column::width] for column in range(width)])
    try:
        rows = list(csv.reader(block, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return None
    return Chunk.of_rows(numbers, rows, width) if len(rows) == len(block) and set(map(len, rows)) == {width} else None


def _chunks(lines: list[str], start: int, separator: str, width: int) -> Iterator[Chunk]:
    while start < len(lines):
        end = min(start + CHUNK_ROWS, len(lines))
        if chunk := _regular(lines[start:end], start + 1, separator, width):
            start = end
            yield chunk
            continue
        numbers: list[int] = []
        rows: list[list[str]] = []
        strays: list[int] = []
        while start < end:
            cells, taken, stray = _record(lines, start, separator, width)
            # Without the space it may be an id such as #12, or #REF!.
            comment = re.match(r"\s*#+(\s|$)", lines[start]) and 2 * len(cells) <= width
            if "".join(cells).strip() and not comment:
                strays += [len(rows)] * stray
                numbers.append(start + 1)
                rows.append(cells)
            start += taken
        # Some exports end every row, but not the header, with a separator. In one odd row it is a slip.
        usual = Counter(map(len, rows)).most_common(1)[0][0] if rows else width
        rows = [row[:width] if len(row) == usual and not "".join(row[width:]).strip() else row for row in rows]
        chunk = Chunk.of_rows(numbers, rows, width)
        chunk.stray_quotes = strays
        yield chunk


def _header_at(lines: list[str], index: int, separator: str) -> tuple[list[str], int]:
    """A header and the lines it takes, since a spreadsheet's header cells often hold line breaks."""
    for end in range(index + 1, index + _QUOTED_LINES):
        if (cells := _split("\n".join(lines[index:end]), separator)) is not None:
            return cells, end - index
    return _split_literally(lines[index], separator), 1


def _find_header(lines: list[str], separators: Sequence[str], score: Score) -> tuple[str, int]:
    """The separator, and the index of the header's line."""
    top = range(min(len(lines), HEADER_WITHIN_ROWS))
    marks = [mark for mark in separators if mark != SPACES] or [SPACES]
    # Comments and the words of a title could pass for headers, so they are the last resorts.
    attempts = [(marks, r"^# "), (marks, r"^$"), ([SPACES] if SPACES in separators else marks, "[,;|#]")]
    best = (-1, 0, marks[0], 0)
    for tried, passed_over in attempts:
        for mark in tried:
            rows = ([] if re.search(passed_over, lines[i]) else _header_at(lines, i, mark)[0] for i in top)
            known, index = best_header(rows, score)
            if (rank := (known, len(_cells(lines[index], mark)))) > best[:2] and (mark in marks or known > 1):
                best = (*rank, mark, index)
        if best[0] > 1:
            break
    return best[2:]


def read_delimited(name: str, text: str, wanted: Wanted) -> Table:
    text = text.rstrip("\n")
    input_limits.refuse_above(input_limits.ROWS, text.count("\n") - HEADER_WITHIN_ROWS, "rows", name)
    lines = text.split("\n")
    longest = max(lines, key=len)
    input_limits.refuse_above(
        input_limits.LINE_CHARACTERS, len(longest), "characters in a line", name, lines.index(longest) + 1
    )
    separators: Sequence[str] = _SEPARATORS
    if declared := re.fullmatch(r'"?sep=([^\w"])"?[,;\t]*', lines[0], re.I):
        separators, lines[0] = [declared[1]], ""

    if wanted.score is None:
        index = next((i for i, line in enumerate(lines) if line.strip() and not line.startswith("# ")), 0)
        # A comma may be a decimal mark, so it separates only when nothing else does.
        order = sorted(separators, key=lambda mark: (mark == SPACES, mark == ","))
        separator = next((mark for mark in order if len(_cells(lines[index], mark)) > 1), order[0])
        width = max(len(_cells(lines[index], separator)), 1)
        header, start = [f"column {number + 1}" for number in range(width)], index
    else:
        separator, index = _find_header(lines, separators, wanted.score)
        header, taken = _header_at(lines, index, separator)
        start = index + taken
        refuse_data_above(name, (_cells(line, separator) for line in lines[:index]), header)
    input_limits.refuse_above(input_limits.COLUMNS, len(header), "columns", name, index + 1)
    return Table(
        header,
        index + 1,
        lambda: _chunks(lines, start, separator, max(len(header), 1)),
        usual_mark=None if separator == ";" else ".",
        may_mix_marks=separator == ";" or ('"' in text if separator == "," else "," in text),
    )
