"""Unread columns that may hold a harsher figure than was read, found by their headers and their cells."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import MAST_KEYS
from compliance.notation.numbers import is_blank
from compliance.notation.units import POWER
from compliance.readers.tables import lexicon
from compliance.readers.tables.bindings import Binding, first_index
from compliance.readers.tables.coded_cells import names_dipole, topics_of_codes
from compliance.readers.tables.column_units import has_units_row
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.hop_ends import OwnEnd
from compliance.readers.tables.mapped_columns import find_column, ignored_columns
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.topics import TOPICS_BY_KEY, Topic, names_mast, topic_of, topic_of_misspelling
from compliance.readers.tables.unit_columns import is_named_as_unit, unit_column_of
from compliance.readers.tables.vocabulary import meaning_of

_SAMPLED_CELLS = 200
_NUMBER_AND_UNIT = re.compile(r"\s*[-+−]?[\d.,]+\s*(?P<unit>(?:dB|[mk]?W\b|[kMG]?Hz)[\w/() ]{0,14})\s*", re.I)
# Of the far end, the height matters, since the elevation may be derived from it. So does a transmitter there.
_TOPICS_AT_FAR_END = {
    Topic.GROUND: Topic.FAR_GROUND,
    Topic.HEIGHT_REFERENCE: Topic.FAR_HEIGHT_REFERENCE,
    Topic.LEVEL: Topic.FAR_LEVEL,
    Topic.FREQUENCY: Topic.FAR_FREQUENCY,
    Topic.GAIN: Topic.FAR_GAIN,
    Topic.WIDTH: Topic.FAR_WIDTH,
    Topic.POWER_CONTROL: Topic.FAR_POWER_CONTROL,
    Topic.DENSITY: Topic.FAR_DENSITY,
    Topic.MAST: Topic.FAR_MAST,
}


@dataclass(frozen=True, kw_only=True)
class Suspect:
    index: int
    topic: Topic
    words: Words  # of its header, and of its cell in a row of units
    unit_index: int | None = None  # of the column that holds its unit
    shifted_from: int | None = None  # the column to which its cells in short rows may belong


@dataclass(frozen=True, kw_only=True)
class _UnreadColumn:
    index: int
    name: str  # its header, or our name for it in the map
    heading: str  # the same, with its cell in a row of units
    unit_index: int | None
    is_far: bool


def _unit_in_cells(cells: set[str]) -> str:
    """A unit that some cell writes after its number. One of power goes first."""
    units = sorted(match["unit"] for cell in cells if (match := _NUMBER_AND_UNIT.fullmatch(cell)))
    return next((unit for unit in units if "w" in unit.casefold() or "dbm" in unit.casefold()), "".join(units[:1]))


def _sample(cells: Sequence[str]) -> set[str]:
    """The first cells that differ. Of a column of codes, that is all of them."""
    return {cell.strip() for cell in islice(dict.fromkeys(cells), _SAMPLED_CELLS) if not is_blank(cell)}


def _our_names(file: str, table: Table, column_map: ColumnMap) -> dict[int, str]:
    """By index, our names for the mapped columns. Such a one goes unread only for want of a unit."""
    return {
        find_column(file, table, column_map, section="columns", key=ours, theirs=theirs): ours
        for ours, theirs in column_map.columns.items()
    }


def _topic_of_figures(column: _UnreadColumn, cells: set[str], units_beside: set[str]) -> Topic | None:
    unit = _unit_in_cells(cells | {f"1 {symbol}" for symbol in units_beside})
    if topic := topic_of(Words.of(f"{column.heading} {unit}")):
        return topic
    if meaning := meaning_of(column.name):
        return TOPICS_BY_KEY.get(meaning.quantity.key)
    return topic_of_misspelling(column.name, Words.of(column.heading))


def _topics_at_far_end(topics: list[Topic], words: Words) -> list[Topic]:
    """A level or a frequency there counts only if it is sent, and not received."""
    is_received = words.have(lexicon.RECEIVER) and not words.say_radiated
    # A bare "power" in dBm may be a received one, but that is too weak to break a rule.
    is_radio_power = words.have(lexicon.POWER) and words.unit(POWER) in (POWER["dbm"], POWER["dbw"])
    is_sent = words.say_radiated or words.have(lexicon.TRANSMITTER) or is_radio_power
    if not topics and words.have(lexicon.LOSS):
        return [Topic.FAR_LOSS]
    if is_received or not is_sent or words.have(lexicon.LOWEST):
        topics = [each for each in topics if each is not Topic.LEVEL]
    if is_received:
        topics = [each for each in topics if each not in (Topic.FREQUENCY, Topic.WIDTH)]
    return [_TOPICS_AT_FAR_END[each] for each in topics if each in _TOPICS_AT_FAR_END]


class SuspectFinder:
    """Looks at the columns that are neither read nor ignored, in every chunk, since one may be blank for long."""

    def __init__(self, file: str, table: Table, first: Chunk, bindings: list[Binding], column_map: ColumnMap) -> None:
        read_indices = {index for binding in bindings for index in binding.indices}
        unread = set(range(len(table.header))) - read_indices - ignored_columns(table, column_map)
        our_names = _our_names(file, table, column_map)
        units_stand_below = has_units_row(table, first)
        latitude_index = first_index(bindings, "latitude")
        far_index = first_index(bindings, "rx_latitude")
        own_end = OwnEnd.of(
            "" if latitude_index is None else table.header[latitude_index],
            far_latitude_header="" if far_index is None else table.header[far_index],
        )
        assumed = [meaning.quantity.key for name in column_map.defaults if (meaning := meaning_of(name))]
        self._assumes_a_mast = any(key in MAST_KEYS for key in assumed)
        self._columns = []
        for index in sorted(unread):
            name = our_names.get(index, table.header[index])
            column = _UnreadColumn(
                index=index,
                name=name,
                heading=f"{name} {first.columns[index][0]}" if units_stand_below else name,
                unit_index=unit_column_of(table, first, index, unread),
                is_far=own_end.is_not_that_of(Words.of(name)),
            )
            self._columns.append(column)
        self._unit_indices = {column.unit_index for column in self._columns}
        self._topics_of_figures: dict[int, Topic] = {}
        # A column stays a suspect once it is one.
        self._found: dict[Suspect, None] = {}
        self.first_indices = {suspect.index for suspect in self.suspects_up_to(first)}

    def _topics_of(self, column: _UnreadColumn, chunk: Chunk) -> list[Topic]:
        cells = _sample(chunk.columns[column.index])
        if is_named_as_unit(column.name) and not any(cell.lstrip("+-−")[:1].isdigit() for cell in cells):
            # "Dipole" is no unit that is read, so under "Gain unit" it would be lost.
            cells = set(filter(names_dipole, cells))
            return [] if column.is_far else topics_of_codes(Words.of(column.heading), cells)
        units_beside = set() if column.unit_index is None else _sample(chunk.columns[column.unit_index])
        topic = self._topics_of_figures.get(column.index) or _topic_of_figures(column, cells, units_beside)
        topics = topics_of_codes(Words.of(column.heading), cells)
        if column.index in self._unit_indices:
            # Its dBd is that of the unread column before it.
            topics = [each for each in topics if each is not Topic.GAIN_REFERENCE]
        if topic is Topic.POWER_CONTROL:
            topics = [each for each in topics if each is not Topic.POWER_MODE]
        if topic is not None:
            self._topics_of_figures[column.index] = topic
            topics.append(topic)
        elif self._assumes_a_mast and names_mast(Words.of(column.heading)):
            topics.append(Topic.MAST)
        if topic is Topic.FREQUENCY and not Words.of(column.heading).have(lexicon.FREQUENCY):
            # "Channel (MHz)" may be its centre or its width, and the size of each figure tells which.
            topics.append(Topic.WIDTH)
        if column.is_far:
            return _topics_at_far_end(topics, Words.of(column.heading))
        return topics

    def suspects_up_to(self, chunk: Chunk) -> list[Suspect]:
        """Those that this chunk or an earlier one shows."""
        for column in self._columns:
            words = Words.of(column.heading)
            for topic in self._topics_of(column, chunk):
                self._found[Suspect(index=column.index, topic=topic, words=words, unit_index=column.unit_index)] = None
        return list(self._found)
