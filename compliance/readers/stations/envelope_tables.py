"""Antenna patterns as a plain table of angle and level, in a text file or a workbook."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from compliance.physics.antennas import Cut
from compliance.readers.files.sources import Source
from compliance.readers.stations.envelope_cuts import Point, cut_of_either_sign, read_point
from compliance.readers.tables.table import Wanted
from compliance.readers.tables.workbooks import read_workbook

_COMMENT = re.compile("[#!].*")
STARTS_WITH_FIGURE = re.compile(r"\s*\"?[-+−]?[\d.]")
_NAMES_AN_ANGLE = re.compile("angle|deg|°|azim", re.I)
# Two cells of which one or both are quoted, as they are when they hold a decimal comma.
_QUOTED_PAIRS = (
    re.compile(r'"([^"]*)"\W+?"([^"]*)"'),  # "0,5","-4,5"
    re.compile(r'([^",]*),"([^"]*)"'),  # 1,"-4,5"
    re.compile(r'"([^"]*)",([^",]*)'),  # "0,5",-4
)
# A bare comma may be a decimal mark, so it separates only when none of these does, and no space either.
_SEPARATORS = (";", "\t", "|", ", ")


class _Row(NamedTuple):
    line: int
    cells: list[str]


def split_cells(line: str) -> list[str]:
    for pair in _QUOTED_PAIRS:
        if match := pair.fullmatch(line):
            return list(match.groups())
    for separator in _SEPARATORS:
        if separator in line:
            return line.split(separator)
    words = line.split()
    return words if len(words) == 2 else line.split(",")


def _text_rows(text: str) -> Iterator[_Row]:
    for number, whole_line in enumerate(text.split("\n"), 1):
        line = _COMMENT.sub("", whole_line).strip(" \t,;|")
        if line:
            yield _Row(number, split_cells(line))


def _sheet_rows(source: Source) -> Iterator[_Row]:
    for chunk in read_workbook(source, Wanted(score=None)).chunks():
        for line, *cells in zip(chunk.lines, *chunk.columns, strict=True):
            filled_cells = [cell for cell in cells if cell.strip()]
            if filled_cells:
                yield _Row(line, filled_cells)


def _says_angle_comes_second(header: list[str]) -> bool:
    if len(header) < 2:
        return False
    return bool(_NAMES_AN_ANGLE.search(header[1])) and not _NAMES_AN_ANGLE.search(header[0])


def _points(file: str, rows: Iterable[_Row]) -> list[Point]:
    """The points of a table. The rows before the first figure are its titles and its header."""
    points: list[Point] = []
    angle_comes_second = False
    for row in rows:
        is_heading = not points and not STARTS_WITH_FIGURE.match(row.cells[0])
        if is_heading:
            if _says_angle_comes_second(row.cells):
                angle_comes_second = True
            continue
        # A note may follow the two cells. A third figure stays in, so that the row is refused.
        cells = row.cells[:2] + [cell for cell in row.cells[2:] if STARTS_WITH_FIGURE.match(cell)]
        if angle_comes_second:
            cells.reverse()
        points.append(read_point(file, row.line, cells))
    return points


def _cut(file: str, rows: Iterable[_Row]) -> Cut:
    return cut_of_either_sign(file, line=1, points=_points(file, rows), any_offset=False)


def cut_of_text(file: str, text: str) -> Cut:
    return _cut(file, _text_rows(text))


def cut_of_workbook(source: Source) -> Cut:
    return _cut(source.name, _sheet_rows(source))
