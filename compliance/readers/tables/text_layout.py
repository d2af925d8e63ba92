"""The separator of a text table, and where its header and its rows begin."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from compliance.readers.tables.header_row import HEADER_WITHIN_ROWS, best_header, numbered_header
from compliance.readers.tables.splitting import SPACES, header_at, split_line
from compliance.readers.tables.table import Score

SEPARATORS = (",", ";", "\t", "|", SPACES)

# The first line may name the separator, as in sep=; and a spreadsheet may have quoted it and added empty cells.
_SEPARATOR_LINE = re.compile(r'"?sep=(?P<separator>[^\w"])"?[,;\t]*', re.I)
_COMMENT = re.compile(r"^# ")
_EMPTY = re.compile(r"^$")
_PUNCTUATED = re.compile("[,;|#]")
# One known name may be there by chance, as a word of a title.
_CONVINCING_NAMES = 2


class Layout(NamedTuple):
    """How a text table is laid out. Its indices count the file's lines from 0."""

    separator: str
    header: list[str]
    header_index: int  # in a table without a header, that of the first row
    first_row_index: int

    @property
    def width(self) -> int:
        return max(len(self.header), 1)


class _Search(NamedTuple):
    """One search for the header: the separators to try, and the lines that cannot be it."""

    separators: Sequence[str]
    passed_over: re.Pattern[str]


@dataclass(frozen=True, kw_only=True)
class _Candidate:
    """The line that would be the header under one separator."""

    separator: str
    index: int
    known_names: int
    cell_count: int


def declared_separator(first_line: str) -> str | None:
    """The separator that a sep= line names, or None if the line is something else."""
    match = _SEPARATOR_LINE.fullmatch(first_line)
    return match["separator"] if match else None


def _candidate(lines: list[str], separator: str, passed_over: re.Pattern[str], score: Score) -> _Candidate:
    rows = (
        [] if passed_over.search(line) else header_at(lines, index, separator).cells
        for index, line in enumerate(lines[:HEADER_WITHIN_ROWS])
    )
    header = best_header(rows, score)
    cell_count = len(split_line(lines[header.row], separator))
    return _Candidate(separator=separator, index=header.row, known_names=header.known_names, cell_count=cell_count)


def _best_candidate(lines: list[str], separators: Sequence[str], score: Score) -> _Candidate:
    """The separator and the line that give the most known names, and among equals the most cells."""
    likely_separators = [separator for separator in separators if separator != SPACES]
    if not likely_separators:
        likely_separators = [SPACES]
    # Comments and the words of a title could pass for headers, so they are the last resorts.
    searches = (
        _Search(separators=likely_separators, passed_over=_COMMENT),
        _Search(separators=likely_separators, passed_over=_EMPTY),
        _Search(separators=[SPACES] if SPACES in separators else likely_separators, passed_over=_PUNCTUATED),
    )
    candidates = []
    for search in searches:
        for separator in search.separators:
            candidate = _candidate(lines, separator, search.passed_over, score)
            if separator in likely_separators or candidate.known_names >= _CONVINCING_NAMES:
                candidates.append(candidate)
        best = max(candidates, key=lambda candidate: (candidate.known_names, candidate.cell_count))
        if best.known_names >= _CONVINCING_NAMES:
            break
    return best


def layout_with_header(lines: list[str], separators: Sequence[str], score: Score) -> Layout:
    """The layout under which one of the first lines reads best as a header."""
    best = _best_candidate(lines, separators, score)
    header = header_at(lines, best.index, best.separator)
    return Layout(
        separator=best.separator,
        header=header.cells,
        header_index=best.index,
        first_row_index=best.index + header.line_count,
    )


def _separator_of_row(line: str, separators: Sequence[str]) -> str:
    """The separator that splits a row of data."""
    # A comma may be a decimal mark and a space may stand in a name, so they separate only when nothing else does.
    last_resorts = [separator for separator in (",", SPACES) if separator in separators]
    in_order = [separator for separator in separators if separator not in last_resorts] + last_resorts
    for separator in in_order:
        if len(split_line(line, separator)) > 1:
            return separator
    return in_order[0]


def layout_without_header(lines: list[str], separators: Sequence[str]) -> Layout:
    """The layout that the first row of data shows."""
    data_indices = (index for index, line in enumerate(lines) if line.strip() and not _COMMENT.search(line))
    index = next(data_indices, 0)
    separator = _separator_of_row(lines[index], separators)
    width = len(split_line(lines[index], separator))
    return Layout(separator=separator, header=numbered_header(width), header_index=index, first_row_index=index)
