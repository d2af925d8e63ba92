"""Which columns hold the unit of another, as EIRP_UNIT does for EIRP."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache
from itertools import islice

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import ALTITUDE_KEYS, MAST_KEYS, Kind, Quantity
from compliance.notation.numbers import is_blank
from compliance.notation.units import DENSITY, FREQUENCY, GAIN, HEIGHT_ABOVE_GROUND, HEIGHT_ABOVE_SEA, POWER, squash
from compliance.problems import InputError, Problem
from compliance.readers.tables import lexicon
from compliance.readers.tables.bindings import KnownColumn, UnitColumn
from compliance.readers.tables.header_words import Words
from compliance.readers.tables.mapped_columns import find_column, ignored_columns, unit_in_header
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.vocabulary import meaning_of

_ANY_UNIT = {*POWER, *FREQUENCY, *GAIN, *DENSITY, *HEIGHT_ABOVE_SEA, *HEIGHT_ABOVE_GROUND}
_FILLERS = ("of", "measure", "measurement", "code", "de", "d", "der")
# So many cells are enough to tell what a column holds.
_SAMPLED_CELLS = 200
# A header such as "Height unit" may be about these, where no column has its name.
_KEYS_BY_TERMS = (
    (lexicon.POWER, ("power_dbw", "eirp_dbw", "erp_dbw")),
    (lexicon.HEIGHT, ("altitude_m", "ground_m", "mast_m", "rx_altitude_m", "rx_ground_m", "rx_mast_m")),
)


@lru_cache(maxsize=4096)
def _subject(header: str) -> str | None:
    """What a header says that it is the unit of. It is empty for a bare "Unit", and None for any other header."""
    words = Words.of(header).words
    if not any(word in lexicon.UNIT.words for word in words):
        return None
    subject = [word for word in words if word not in lexicon.UNIT.words and word not in _FILLERS]
    # Exports number the headers that repeat: Unit, Unit.1.
    return "" if all(word.isdigit() for word in subject) else " ".join(subject)


def is_named_as_unit(header: str) -> bool:
    """Whether a header is one such as EIRP_UNIT. "Outdoor unit power (dBm)" has a unit of its own, and is not."""
    return _subject(header) is not None and not any(word in _ANY_UNIT for word in Words.of(header).words)


@lru_cache(maxsize=4096)
def _name_without_unit(header: str) -> str:
    return "".join(word for word in Words.of(header).words if word not in _ANY_UNIT and word not in _FILLERS)


def _holds_only_units(first: Chunk, index: int) -> bool:
    symbols = {
        squash(cell) for cell in islice(filter(None, first.columns[index]), _SAMPLED_CELLS) if not is_blank(cell)
    }
    # A lone W or M is as likely to be west, or a code.
    return symbols <= _ANY_UNIT and any(len(symbol) > 1 for symbol in symbols)


def _holds_figures(first: Chunk, index: int) -> bool:
    cells = islice(filter(None, first.columns[index]), _SAMPLED_CELLS)
    return any(cell.strip(" +-−.")[:1].isdigit() for cell in cells)


def _fits(table: Table, index: int, quantity: Quantity) -> bool:
    """Whether a column holds a unit of the quantity. A bare "Unit" may as well be a department or a rack."""
    spellings = quantity.units.keys()
    if quantity.key in ALTITUDE_KEYS | MAST_KEYS:
        spellings = (HEIGHT_ABOVE_SEA | HEIGHT_ABOVE_GROUND).keys()
    return any(squash(cell) in spellings for cell in table.filled_cells(index))


def unit_column_of(table: Table, first: Chunk, index: int, unread: Collection[int]) -> int | None:
    """The unread column that is named as the unit of a column, or that follows it and holds nothing but units."""
    name = _name_without_unit(table.header[index])
    for other in sorted(unread):
        subject = _subject(table.header[other])
        if subject and squash(subject) == name and other != index:
            return other
    following = index + 1
    if following in unread and (_subject(table.header[following]) == "" or _holds_only_units(first, following)):
        return following
    return None


def _named_in_map(file: str, table: Table, columns: list[KnownColumn], column_map: ColumnMap) -> dict[int, int]:
    """By the index of a column, that of the column which the map's [units] gives it."""
    unit_indices = {}
    for ours, theirs in column_map.units.items():
        unit_index = find_column(file, table, column_map, section="units", key=ours, theirs=theirs)
        meaning = meaning_of(ours)
        assert meaning, "the keys of a map are checked when it is read"
        keys = ("eirp_dbw", "erp_dbw") if meaning.quantity.key == "eirp_dbw" else (meaning.quantity.key,)
        owners = [column.index for column in columns if column.meaning.quantity.key in keys]
        is_mapped = any((mapped := meaning_of(name)) and mapped.quantity.key in keys for name in column_map.columns)
        in_header = any((named := meaning_of(name)) and named.quantity.key in keys for name in table.header)
        if not (owners or is_mapped or in_header):
            message = f"units.{ours}: {file} has no column of {meaning.quantity.stem}; name one under [columns]"
            line = column_map.lines.get(("units", ours))
            raise InputError(Problem(file=column_map.file, line=line, column=f"units.{ours}", message=message))
        if owners:
            unit_indices[owners[0]] = unit_index
    return unit_indices


def _belongs_to_unread_column(table: Table, first: Chunk, index: int, unread: Collection[int]) -> bool:
    subject = _subject(table.header[index])
    if not subject:
        return index - 1 in unread and _holds_figures(first, index - 1)
    return any(_name_without_unit(table.header[other]) == squash(subject) for other in unread if other != index)


def _owners_by_kind(table: Table, index: int, columns: list[KnownColumn]) -> list[KnownColumn]:
    """The columns that one such as "Freq unit", "Power unit" or "Unit" is about, though none has just its name."""
    subject = _subject(table.header[index]) or ""
    words = Words.of(subject)
    meaning = meaning_of(subject)
    if owners := [column for column in columns if meaning and column.meaning.quantity is meaning.quantity]:
        return owners
    if subject:
        if any(map(words.have, (lexicon.FAR_END, lexicon.NOT_A_LEVEL, lexicon.TARGET, lexicon.ELECTRICITY))):
            return []
        keys = {key for terms, keys in _KEYS_BY_TERMS if words.have(terms) for key in keys}
        if words.say_eirp or words.say_erp:
            keys |= {"eirp_dbw", "erp_dbw"}
        columns = [column for column in columns if column.meaning.quantity.key in keys]
    fitting = [column for column in columns if _fits(table, index, column.meaning.quantity)]
    following = [column for column in fitting if column.index == index + 1 and not subject]
    with_bare_header = [
        column for column in fitting if unit_in_header(table.header[column.index], column.meaning.quantity) is None
    ]
    return following or with_bare_header or fitting


def _found_in_table(table: Table, first: Chunk, columns: list[KnownColumn], unread: set[int]) -> dict[int, int]:
    """By the index of a column, that of the unread column which holds its unit."""
    unit_indices = {}
    for column in columns:
        index = unit_column_of(table, first, column.index, unread)
        if index is None:
            continue
        is_named_for_it = squash(_subject(table.header[index]) or "") == _name_without_unit(table.header[column.index])
        is_named_for_another = _belongs_to_unread_column(table, first, index, unread)
        # "Power unit" may also be the name of a piece of equipment, so even a name needs a unit among the cells.
        has_no_other_unit = is_named_for_it and column.meaning.unit is None
        if not is_named_for_another and (has_no_other_unit or _fits(table, index, column.meaning.quantity)):
            unit_indices[column.index] = index
    for index in sorted(unread - set(unit_indices.values())):
        if _subject(table.header[index]) is None or _belongs_to_unread_column(table, first, index, unread):
            continue
        without_one = [column for column in columns if column.index not in unit_indices]
        for owner in _owners_by_kind(table, index, without_one):
            if _fits(table, index, owner.meaning.quantity):
                unit_indices[owner.index] = index
    return unit_indices


def with_unit_columns(
    file: str, table: Table, first: Chunk, columns: list[KnownColumn], column_map: ColumnMap
) -> list[KnownColumn]:
    """The columns, each with the one that holds its unit if there is one.

    A row's own unit goes before the map's. It goes before the header's only if the map's [units] says so, since a
    table that has been converted often keeps its column of the former units.
    """
    named_in_map = _named_in_map(file, table, columns, column_map)
    unread = set(range(len(table.header))) - {column.index for column in columns}
    unread -= ignored_columns(table, column_map) | set(named_in_map.values())
    numbers = [
        column for column in columns if column.meaning.quantity.kind is Kind.NUMBER and column.index not in named_in_map
    ]
    unit_indices = _found_in_table(table, first, numbers, unread) | named_in_map

    with_units = []
    for column in columns:
        index = unit_indices.get(column.index)
        if index is None:
            with_units.append(column)
            continue
        header_unit = unit_in_header(table.header[column.index], column.meaning.quantity)
        must_be = None if column.index in named_in_map else header_unit
        unit_column = UnitColumn(index=index, header=table.header[index].strip(), must_be=must_be)
        with_units.append(replace(column, unit_column=unit_column))
    return with_units
