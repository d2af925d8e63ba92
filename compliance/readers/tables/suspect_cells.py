"""The figures in an unread column. They are read leniently: "38/53" gives both, and no cell is an error."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from compliance.models.doubts import ColumnPlace
from compliance.notation import units
from compliance.notation.numbers import (
    is_all_nines,
    is_blank,
    is_spreadsheet_error,
    parse_emissions,
    parse_number,
    says_no,
    tidy,
)
from compliance.notation.units import Unit, squash
from compliance.physics.arrays import Bools, Floats
from compliance.readers.tables.columns import plain_values
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.suspects import Suspect, Topic
from compliance.readers.tables.table import Chunk
from compliance.readers.tables.table_logs import RowLog

_AS_WRITTEN = Unit("")
_UNITS = {
    Topic.LEVEL: units.POWER,
    Topic.POWER_CONTROL: units.RATIO,
    Topic.WIDTH: units.FREQUENCY,
    Topic.FREQUENCY: units.FREQUENCY,
    Topic.GAIN: units.GAIN,
    Topic.GROUND: units.HEIGHT,
    Topic.DIAMETER: units.LENGTH,
}
# In 10-15 the dash is no sign, and in 38,53 the comma is a decimal mark.
_FIGURE = re.compile(r"(?:(?<![\d])[-+])?(?:\d+(?:[.,]\d+)*|(?<![\d.,])[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_MOST_CHARACTERS = 200
# What may follow a figure that is no level or width at all: 48 V, 155 Mbit/s, 3 %.
_OTHER_UNIT = re.compile(r"\s*(?:%|(?:k?v|vdc|vac|k?va|a|ah|kwh|[kmg]b(?:ps|it)?|qam)\b)", re.I)
# "up to 53" and "rated 53 dBW" give a figure, where "HPA 10" and "Mode 2" do not.
_WORDS_OF_A_FIGURE = re.compile(r"^\s*(?:up to|max|about|approx|ca\b|bis|peak)|\b\d+ ?(?:dB|[mk]?W\b|[kMG]?Hz)", re.I)
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")
_REFERENCE_PATTERN = re.compile(r"(itur)?f?(699|1245)\d*")
_EIRP_CODES = ("eirp", "i", "pire")
_MARKS_BY_TOPIC = {Topic.POWER_REFERENCE: ("erp", "e", "par"), Topic.HEIGHT_REFERENCE: ("agl",)}


class _Cell(NamedTuple):
    lowest: float = math.nan
    highest: float = math.nan
    has_unit: bool = False
    without_figure: bool = False
    says_eirp: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Figures:
    """What an unread column says, row by row. A cell with one figure has it as both its lowest and its highest."""

    topic: Topic
    words: Words
    place: ColumnPlace
    index: int
    lowest: Floats  # NaN where a cell has no figure
    highest: Floats
    has_unit: Bools  # there the figures are in our own unit, and elsewhere as they were written
    without_figure: Bools  # the cell says something that matters, such as "yes", but gives no figure
    says_eirp: Bools  # in a column that tells the e.i.r.p. from the e.r.p.


@cache
def _unit_among(words: Words, topic: Topic) -> Unit | None:
    if topic is not Topic.DENSITY:
        return words.unit(_UNITS.get(topic, {}))
    density = words.density_unit
    if density is None or density.power is None:
        return None
    power = density.power
    if power.watts:
        return power._replace(scale=power.scale / density.reference_mhz)
    return power._replace(offset=power.offset + density.to_one_mhz_db)


def _numbers(figure: str, mark: str | None) -> list[float]:
    """The values that a figure may have. 1,500 has two where the file shows no decimal mark."""
    try:
        return [parse_number(figure, each)[0] for each in ([mark] if mark else [".", ","])]
    except ValueError:
        return []


def _figures_of(cell: str, mark: str | None) -> tuple[list[float], str]:
    """The numbers of a cell, and the text after the last of them."""
    try:
        number, rest = parse_number(cell, mark)
        if not _FIGURE.search(rest) or Words.of(rest).density_unit:
            return [number], rest
    except ValueError:
        pass
    text = tidy(cell[:_MOST_CHARACTERS])
    matches = list(_FIGURE.finditer(text))
    numbers = [number for match in matches for number in _numbers(match[0], mark)]
    return numbers, text[matches[-1].end() :] if matches else ""


def _matters_without_figure(cell: str, topic: Topic) -> bool:
    if topic is Topic.POWER_CONTROL:
        return not says_no(cell)
    return is_spreadsheet_error(cell)


def _read_cell(cell: str, symbol: str, suspect: Suspect, mark: str | None) -> _Cell:
    """``symbol`` is the cell beside it in a column of units, or else empty."""
    topic = suspect.topic
    if is_blank(cell) or _DATE.match(cell):
        return _Cell()
    if topic in _MARKS_BY_TOPIC:
        return _Cell(without_figure=squash(cell) in _MARKS_BY_TOPIC[topic], says_eirp=squash(cell) in _EIRP_CODES)
    if topic is Topic.PATTERN:
        return _Cell(without_figure=not _REFERENCE_PATTERN.fullmatch(squash(cell)))
    if topic is Topic.WIDTH:
        try:
            widths_mhz = [width for width in parse_emissions(cell) if width > 0]
            return _Cell(min(widths_mhz), max(widths_mhz), has_unit=True) if widths_mhz else _Cell()
        except ValueError:
            pass
    is_a_name = cell.lstrip()[:1].isalpha() and not _WORDS_OF_A_FIGURE.search(cell[:_MOST_CHARACTERS])
    numbers, rest = ([], "") if is_a_name or is_spreadsheet_error(cell) else _figures_of(cell, mark)
    if not numbers:
        return _Cell(without_figure=_matters_without_figure(cell, topic))
    if _OTHER_UNIT.match(rest):
        return _Cell(without_figure=topic is Topic.POWER_CONTROL)
    unit = _unit_among(Words.of(f"{rest} {symbol}"), topic) or _unit_among(suspect.words, topic)
    values = (unit or _AS_WRITTEN).convert(np.array(numbers))
    return _Cell(float(values.min()), float(values.max()), has_unit=unit is not None)


def _is_placeholder(cell: str, topic: Topic) -> bool:
    """999 and 9999 are no figure of anything here. An unknown amount of power control is still one."""
    return is_all_nines(cell) and cell.count("9") >= len("999") and topic not in (Topic.POWER_CONTROL, Topic.GROUND)


def _read_chunk(chunk: Chunk, suspect: Suspect, mark: str | None) -> Floats:
    """A row for each of the chunk's, with the fields of a ``_Cell``."""
    cells = chunk.columns[suspect.index]
    is_of_codes = suspect.topic in _MARKS_BY_TOPIC or suspect.topic is Topic.PATTERN
    if suspect.unit_index is None and not is_of_codes:
        written = plain_values(cells, _AS_WRITTEN, mark)
        if written is not None:
            for number in np.unique(written[np.abs(written) > 99]).tolist():
                if _is_placeholder(f"{number:.10g}", suspect.topic):
                    written[written == number] = np.nan
            unit = _unit_among(suspect.words, suspect.topic)
            values = (unit or _AS_WRITTEN).convert(written)
            never = np.zeros(len(cells))
            return np.column_stack([values, values, np.full(len(cells), unit is not None), never, never])

    symbols = [""] * len(cells) if suspect.unit_index is None else chunk.columns[suspect.unit_index]
    pairs = list(zip(cells, symbols, strict=True))
    position_of = {pair: position for position, pair in enumerate(dict.fromkeys(pairs))}
    read = [
        _Cell() if _is_placeholder(cell, suspect.topic) else _read_cell(cell, symbol, suspect, mark)
        for cell, symbol in position_of
    ]
    return np.array(read, np.float64).reshape(-1, len(_Cell._fields))[[position_of[pair] for pair in pairs]]


class SuspectReader:
    """Gathers the figures of some unread columns, chunk by chunk."""

    def __init__(self, suspects: Sequence[Suspect], marks: set[str | None]) -> None:
        """``marks`` are the decimal marks of the columns that are read."""
        self._mark = next(iter(marks)) if len(marks) == 1 else None
        self._parts: dict[Suspect, list[Floats]] = {suspect: [] for suspect in suspects}

    def read(self, chunk: Chunk) -> None:
        for suspect, parts in self._parts.items():
            parts.append(_read_chunk(chunk, suspect, self._mark))

    def figures(self, row_log: RowLog) -> list[Figures]:
        all_figures = []
        for suspect, parts in self._parts.items():
            lowest, highest, has_unit, without_figure, says_eirp = np.concatenate(parts).T
            all_figures.append(
                Figures(
                    topic=suspect.topic,
                    words=suspect.words,
                    place=row_log.place_of(suspect.index),
                    index=suspect.index,
                    lowest=lowest.copy(),
                    highest=highest.copy(),
                    has_unit=has_unit.astype(bool),
                    without_figure=without_figure.astype(bool),
                    says_eirp=says_eirp.astype(bool),
                )
            )
        return all_figures
