"""The figures in an unread column. They are read leniently: "38/53" gives both, and no cell is an error."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from compliance.models.doubts import ColumnPlace
from compliance.models.quantities import QUANTITIES
from compliance.notation import units
from compliance.notation.coordinates import parse_angle
from compliance.notation.numbers import (
    EXPORTED_BLANKS,
    Exact,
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
from compliance.readers.tables import lexicon
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.cells import says_some_amount, width_between_edges_deg
from compliance.readers.tables.coded_cells import (
    names_power_control,
    names_wide_antenna,
    reference_db,
    says_above_ground,
)
from compliance.readers.tables.columns import plain_values
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.suspects import Suspect, SuspectFinder
from compliance.readers.tables.table import Chunk
from compliance.readers.tables.table_logs import RowLog
from compliance.readers.tables.topics import Topic

_AS_WRITTEN = Unit("")
_UNITS = {
    Topic.LEVEL: units.POWER,
    Topic.POWER_CONTROL: units.RATIO,
    Topic.POWER_OFFSET: units.RATIO,
    Topic.WIDTH: units.FREQUENCY,
    Topic.FREQUENCY: units.FREQUENCY,
    Topic.GAIN: units.GAIN,
    Topic.GROUND: units.HEIGHT,
    Topic.FAR_LEVEL: units.POWER,
    Topic.FAR_FREQUENCY: units.FREQUENCY,
    Topic.FAR_GAIN: units.GAIN,
    Topic.FAR_GROUND: units.HEIGHT,
    Topic.MAST: units.HEIGHT,
    Topic.FAR_MAST: units.HEIGHT,
    Topic.DIAMETER: units.LENGTH | dict.fromkeys(("in", "inch", "inches"), Unit("in", scale=0.0254)),
    Topic.TILT: units.DEGREES,
    Topic.AZIMUTH: units.DEGREES,
    Topic.BEAMWIDTH: units.DEGREES,
}
# In 10-15 the dash is no sign, and in 38,53 the comma is a decimal mark.
_FIGURE = re.compile(r"(?:(?<![\d])[-+])?(?:\d+(?:[.,]\d+)*|(?<![\d.,])[.,]\d+)(?:[eE][-+]?\d{1,3})?")
_MOST_CHARACTERS = 200
# What may follow a figure that is no level or width at all: 48 V, 155 Mbit/s, 3 %.
_OTHER_UNIT = re.compile(r"\s*(?:%|(?:k?v|vdc|vac|k?va|a|ah|kwh|[kmg]b(?:ps|it)?|qam|km)\b)", re.I)
# In "53 dBW at 26 GHz" the second figure is not of the column's kind.
_HERTZ = re.compile(r"\s*[kMG]?Hz", re.I)
_ORDER = r"(?:4|8|16|32|64|128|256|512|1024|2048|4096)"
_MODULATION = re.compile(
    rf"(?:(?<![\d.]){_ORDER}[ -]?(?:QAM|A?PSK|FSK|TCM)|QAM[ -]?{_ORDER}(?![\d.])|[BQ]PSK)(?:-(?=\d))?", re.I
)
# The 4 of dBW/4 kHz is part of the unit.
_REFERENCE_WIDTH = re.compile(r"(?<=[Wwm)])\s*(?:/|per|in)\s*\d+ ?[kM]?Hz", re.I)
_TOLERANCE = re.compile(r"(?P<middle>-?\d+(?:[.,]\d+)?)(?P<unit>[ A-Za-z°]*)(?:±|\+/?-) ?(?P<spread>\d+(?:[.,]\d+)?)")
_SUM = re.compile(r"[ A-Za-z]*\+ ?")
_MINUTES = re.compile(r"\d ?['′]")
# "up to 53" and "rated 53 dBW" give a figure, where "HPA 10" and "Mode 2" do not.
_WORDS_OF_A_FIGURE = re.compile(r"^\s*(?:up to|max|about|approx|ca\b|bis|peak)|\b\d+ ?(?:dB|[mk]?W\b|[kMG]?Hz)", re.I)
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}")
_REFERENCE_PATTERN = re.compile(r"(itur)?f?(699|1245)\d*")
_TOPICS_OF_CODES = (
    Topic.POWER_REFERENCE,
    Topic.GAIN_REFERENCE,
    Topic.HEIGHT_REFERENCE,
    Topic.FAR_HEIGHT_REFERENCE,
    Topic.POWER_MODE,
    Topic.WIDE_BEAM,
    Topic.PATTERN,
)
# The cells of these are read as those of the station's own end are.
_READ_LIKE = {
    Topic.FAR_WIDTH: Topic.WIDTH,
    Topic.FAR_POWER_CONTROL: Topic.POWER_CONTROL,
    Topic.FAR_DENSITY: Topic.DENSITY,
}
_TOPICS_IN_HERTZ = (Topic.WIDTH, Topic.FREQUENCY, Topic.FAR_FREQUENCY)
_TOPICS_IN_DECIBELS = (Topic.LEVEL, Topic.DENSITY, Topic.POWER_CONTROL, Topic.POWER_OFFSET, Topic.GAIN)


class _Cell(NamedTuple):
    lowest: float = math.nan
    highest: float = math.nan
    has_unit: bool = False
    without_figure: bool = False
    unreadable: bool = False


_UNREADABLE = _Cell(without_figure=True, unreadable=True)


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
    unreadable: Bools  # the cell is a spreadsheet error, or has digits that make no figure
    shifted_from: ColumnPlace | None  # the column to which these cells of short rows may belong
    stands_in_for_lost: bool = False  # short rows lack the cell, and these are the highest of the other rows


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
    """The values that a figure may have. 1,500 has two where the file shows no decimal mark, and 7,14,28 is a list.

    Raises ValueError if it has none.
    """
    try:
        return [parse_number(figure, each)[0] for each in ([mark] if mark else [".", ","])]
    except ValueError:
        return [parse_number(part)[0] for part in figure.split(",")]


def _both_ends(tolerance: re.Match[str]) -> str:
    """38 ± 2 as 36 / 40."""
    middle, spread = (float(tolerance[name].replace(",", ".")) for name in ("middle", "spread"))
    return f"{middle - spread:.4f}{tolerance['unit']} / {middle + spread:.4f}{tolerance['unit']}"


def _figures_of(text: str, mark: str | None, topic: Topic) -> list[tuple[float, str]]:
    """The numbers of a cell, each with the text after it. Raises ValueError for digits that make no number."""
    try:
        number, rest = parse_number(text, mark)
        if not _FIGURE.search(_REFERENCE_WIDTH.sub("", rest)):
            return [(number, rest)]
    except ValueError:
        pass
    text = _TOLERANCE.sub(_both_ends, text)
    masked = _REFERENCE_WIDTH.sub(lambda width: "_" * len(width[0]), text)
    matches = list(_FIGURE.finditer(masked))
    figures = []
    for match, following in zip(matches, [*matches[1:], None], strict=False):
        rest = text[match.end() : following.start() if following else None]
        numbers = _numbers(match[0], mark)
        figures += [(number, rest) for number in numbers]
        # 38+15 may be as much as its sum.
        if following and topic in _TOPICS_IN_DECIBELS and _SUM.fullmatch(rest + following[0].rstrip("0123456789.,")):
            figures.append((max(numbers) + max(map(abs, _numbers(following[0], mark))), rest))
    return figures


def _is_of_another_kind(rest: str, topic: Topic) -> bool:
    return bool(_OTHER_UNIT.match(rest) or (_HERTZ.match(rest) and topic not in _TOPICS_IN_HERTZ))


def _in_own_unit(figures: list[tuple[float, str]], symbol: str, suspect: Suspect) -> _Cell:
    """A figure is in the unit that follows it, or else in that of a later figure, or else in that of its column."""
    unit = _unit_among(Words.of(symbol), suspect.topic) or _unit_among(suspect.words, suspect.topic)
    with_unit, as_written = [], []
    for number, rest in reversed(figures):
        unit = _unit_among(Words.of(f"{rest} {symbol}"), suspect.topic) or unit
        if unit is None:
            as_written.append(number)
        else:
            with_unit.append(float(unit.convert(number)))
    values = with_unit or as_written
    return _Cell(min(values), max(values), has_unit=bool(with_unit))


def _read_code(cell: str, suspect: Suspect) -> _Cell:
    topic = suspect.topic
    if topic is Topic.PATTERN:
        return _Cell(without_figure=not _REFERENCE_PATTERN.fullmatch(squash(cell)))
    if topic is Topic.WIDE_BEAM:
        return _Cell(without_figure=names_wide_antenna(cell))
    if topic is Topic.POWER_MODE:
        return _Cell(without_figure=names_power_control(cell, suspect.words))
    if topic in (Topic.HEIGHT_REFERENCE, Topic.FAR_HEIGHT_REFERENCE):
        return _Cell(without_figure=says_above_ground(cell))
    offset_db = reference_db(cell, topic)
    return _Cell() if offset_db is None else _Cell(offset_db, offset_db, has_unit=True)


def _read_figures(cell: str, symbol: str, suspect: Suspect, mark: str | None) -> _Cell:
    topic, words = suspect.topic, suspect.words
    yes_or_no = _Cell()
    if topic is Topic.POWER_CONTROL:
        yes_or_no = _Cell(0.0, 0.0) if says_no(cell) else _Cell(without_figure=True)
    if not any(map(str.isdigit, cell)):
        return yes_or_no
    # Under a header with a unit, digits are a figure. Under "Power amplifier", "HPA 40" is a name.
    header_has_unit = _unit_among(words, topic) is not None
    if _DATE.match(cell) or len(cell) > _MOST_CHARACTERS:
        return _UNREADABLE if header_has_unit else _Cell()
    text = cell if isinstance(cell, Exact) else _MODULATION.sub(" ", tidy(cell)).strip()
    is_of_figures = header_has_unit or words.say_radiated or words.have(lexicon.HIGHEST)
    if text[:1].isalpha() and not is_of_figures and not _WORDS_OF_A_FIGURE.search(text):
        return yes_or_no
    try:
        all_figures = _figures_of(text, mark, topic)
    except ValueError:
        return _UNREADABLE
    figures = [(number, rest) for number, rest in all_figures if not _is_of_another_kind(rest, topic)]
    if figures:
        return _in_own_unit(figures, symbol, suspect)
    return _UNREADABLE if header_has_unit and not all_figures else yes_or_no


def _read_cell(cell: str, symbol: str, suspect: Suspect, mark: str | None) -> _Cell:
    """``symbol`` is the cell beside it in a column of units, or else empty."""
    topic = suspect.topic
    if is_blank(cell) or cell.strip().casefold() in EXPORTED_BLANKS or _is_placeholder(cell, topic):
        return _Cell()
    if topic in _TOPICS_OF_CODES:
        return _read_code(cell, suspect)
    if is_spreadsheet_error(cell):
        return _UNREADABLE
    if topic is Topic.BEAMWIDTH:
        if says_some_amount(cell, QUANTITIES["beamwidth_deg"]):
            return _UNREADABLE
        if (width_deg := width_between_edges_deg(cell)) is not None:
            return _Cell(width_deg, width_deg, has_unit=True)
    if topic in (Topic.TILT, Topic.AZIMUTH, Topic.BEAMWIDTH) and _MINUTES.search(cell):
        with suppress(ValueError):
            angle_deg = parse_angle(cell, "")
            return _Cell(angle_deg, angle_deg, has_unit=True)
    if topic is Topic.WIDTH:
        try:
            widths_mhz = [width for width in parse_emissions(cell) if width > 0]
            return _Cell(min(widths_mhz), max(widths_mhz), has_unit=True) if widths_mhz else _Cell()
        except ValueError:
            pass
    return _read_figures(cell, symbol, suspect, mark)


def _is_placeholder(cell: str, topic: Topic) -> bool:
    """999 and 9999 are no figure of anything here. An unknown amount of power control is still one."""
    may_be_meant = topic in (Topic.POWER_CONTROL, Topic.GROUND, Topic.FAR_GROUND)
    return is_all_nines(cell) and cell.count("9") >= len("999") and not may_be_meant


def _read_cells(cells: Sequence[str], symbols: Sequence[str] | None, suspect: Suspect, mark: str | None) -> Floats:
    """A row for each cell, with the fields of a ``_Cell``."""
    if symbols is None and suspect.topic not in _TOPICS_OF_CODES:
        written = plain_values(cells, _AS_WRITTEN, mark)
        if written is not None:
            for number in np.unique(written[np.abs(written) > 99]).tolist():
                if _is_placeholder(f"{number:.10g}", suspect.topic):
                    written[written == number] = np.nan
            unit = _unit_among(suspect.words, suspect.topic)
            values = (unit or _AS_WRITTEN).convert(written)
            never = np.zeros(len(cells))
            return np.column_stack([values, values, np.full(len(cells), unit is not None), never, never])

    pairs = list(zip(cells, [""] * len(cells) if symbols is None else symbols, strict=True))
    position_of = {pair: position for position, pair in enumerate(dict.fromkeys(pairs))}
    read = [_read_cell(cell, symbol, suspect, mark) for cell, symbol in position_of]
    return np.array(read, np.float64).reshape(-1, len(_Cell._fields))[[position_of[pair] for pair in pairs]]


class SuspectReader:
    """Gathers the figures of some unread columns, chunk by chunk."""

    def __init__(self, finder: SuspectFinder, bindings: list[Binding], marks: set[str | None]) -> None:
        """``marks`` are the decimal marks of the columns that are read."""
        self._finder = finder
        self._bindings = bindings
        self._mark = next(iter(marks)) if len(marks) == 1 else None
        self._row_count = 0
        self._parts: dict[Suspect, dict[int, Floats]] = {}  # by the first row of each chunk

    def _add(self, suspect: Suspect, cells: Sequence[str], symbols: Sequence[str] | None) -> None:
        read_as = replace(suspect, topic=_READ_LIKE.get(suspect.topic, suspect.topic))
        self._parts.setdefault(suspect, {})[self._row_count] = _read_cells(cells, symbols, read_as, self._mark)

    def read(self, chunk: Chunk, needed_width: int) -> None:
        """A row has to have ``needed_width`` cells, so only a later one can have shifted unnoticed."""
        suspects = self._finder.suspects_up_to(chunk)
        for suspect in suspects:
            symbols = None if suspect.unit_index is None else chunk.columns[suspect.unit_index]
            self._add(suspect, chunk.columns[suspect.index], symbols)
        if chunk.cell_counts:
            from compliance.readers.tables.shifted_cells import shifted_cells

            of_figures = [suspect for suspect in suspects if suspect.topic not in _TOPICS_OF_CODES]
            for suspect, cells in shifted_cells(chunk, self._bindings, of_figures, needed_width):
                self._add(suspect, cells, None)
        self._row_count += len(chunk.lines)

    def figures(self, row_log: RowLog) -> list[Figures]:
        all_figures = []
        for suspect, parts in self._parts.items():
            rows = np.tile(np.array(_Cell(), np.float64), (self._row_count, 1))
            for first_row, part in parts.items():
                rows[first_row : first_row + len(part)] = part
            lowest, highest, has_unit, without_figure, unreadable = rows.T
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
                    unreadable=unreadable.astype(bool),
                    shifted_from=None if suspect.shifted_from is None else row_log.place_of(suspect.shifted_from),
                )
            )
        return all_figures
