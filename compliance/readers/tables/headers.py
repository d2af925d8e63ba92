"""Which column of a table gives which quantity, in which unit."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import RADIO_KEYS, Kind
from compliance.notation.numbers import is_blank
from compliance.notation.units import squash
from compliance.problems import Log
from compliance.readers.tables.bindings import Binding, KnownColumn
from compliance.readers.tables.column_units import (
    has_units_row,
    refuse_megawatts,
    with_unit_from_row,
    without_unitless_columns,
)
from compliance.readers.tables.mapped_columns import ignored_columns, mapped_columns
from compliance.readers.tables.split_coordinates import join_parts
from compliance.readers.tables.table import Chunk, Score, Table
from compliance.readers.tables.table_logs import HeaderLog
from compliance.readers.tables.unread_columns import refuse_unread_parts, warn_of_near_misses
from compliance.readers.tables.vocabulary import Meaning, meaning_of

# The first cells of a row are enough to tell a header.
_SCORED_CELLS = 300


def header_score(column_map: ColumnMap) -> Score:
    """A function that counts how many different quantities the cells of a row name, in our words or the map's."""
    their_names = {squash(name) for name in column_map.columns.values() if isinstance(name, str)} - {""}

    def score(cells: Sequence[str]) -> int:
        named = set()
        for cell in cells[:_SCORED_CELLS]:
            if not cell or cell[0].isdigit():
                continue
            if squash(cell) in their_names:
                named.add(squash(cell))
            elif meaning := meaning_of(cell):
                named.add(meaning.quantity.key)
        return len(named)

    return score


def _meanings_of_other_headers(
    table: Table, column_map: ColumnMap, mapped: list[KnownColumn], ignored_indices: Collection[int]
) -> dict[int, Meaning | None]:
    """By index, what the header says of each column that the map neither names nor ignores."""
    if column_map.headerless:
        return {}
    mapped_indices = {column.index for column in mapped}
    return {
        index: meaning_of(name)
        for index, name in enumerate(table.header)
        if index not in mapped_indices and index not in ignored_indices
    }


def _is_displaced_by_map(meaning: Meaning, mapped: list[KnownColumn]) -> bool:
    """Whether a column goes unread because the map takes its quantity from another.

    A number under our own name and in another unit is still read, so that the two columns have to agree.
    """
    rivals = [column.meaning for column in mapped if column.meaning.quantity is meaning.quantity]
    if not rivals:
        return False
    in_another_unit = all(rival.unit != meaning.unit for rival in rivals)
    still_read = meaning.quantity.kind is Kind.NUMBER and meaning.own_name and in_another_unit
    return not still_read


def _given_keys(columns: list[KnownColumn]) -> set[str]:
    """The quantities that have a column which can be read whatever its cells hold."""
    return {
        column.meaning.quantity.key
        for column in columns
        if column.meaning.unit or column.unit_column or column.meaning.quantity.kind is Kind.TEXT
    }


def _warn_of_bare_elevation(table: Table, columns: list[KnownColumn], header_log: HeaderLog) -> set[int]:
    """Warn of the columns that are called just "elevation", which may as well be the height of the site."""
    indices = {column.index for column in columns if squash(table.header[column.index]) in ("elevation", "elev")}
    for index in sorted(indices):
        header_log.warn(index, "is read as the beam's angle in degrees; name it elevation_deg")
    return indices


def bind(
    file: str, table: Table, first: Chunk, column_map: ColumnMap, log: Log, *, with_radio: bool = False
) -> list[Binding]:
    """The columns to read. ``first`` is the table's first chunk. Raises InputError where a header leaves a doubt.

    Without ``with_radio``, the columns of frequency, power and antenna are neither read nor checked.
    """
    header_log = HeaderLog(file, table, log)
    ignored_indices = ignored_columns(table, column_map)
    passed_over = frozenset() if with_radio else RADIO_KEYS
    mapped = mapped_columns(table, column_map, passed_over, header_log)
    meanings = _meanings_of_other_headers(table, column_map, mapped, ignored_indices)
    unknown_indices = [index for index, meaning in meanings.items() if meaning is None]
    known_by_header = [
        KnownColumn(index, meaning)
        for index, meaning in meanings.items()
        if meaning is not None and meaning.quantity.key not in passed_over and not _is_displaced_by_map(meaning, mapped)
    ]
    columns = mapped + known_by_header

    units_stand_below = has_units_row(table, first)
    if units_stand_below:
        columns = [with_unit_from_row(column, first, header_log, is_mapped=column in mapped) for column in columns]
    for column in columns:
        refuse_megawatts(table, column, first if units_stand_below else None, header_log)
    if len(columns) < len(table.header) or column_map.units:
        from compliance.readers.tables.unit_columns import with_unit_columns

        columns = with_unit_columns(file, table, first, columns, column_map)
    unit_indices = {column.unit_column.index for column in columns if column.unit_column}
    unknown_indices = [index for index in unknown_indices if index not in unit_indices]
    given_keys = _given_keys(columns)
    warn_of_near_misses(table, unknown_indices, given_keys | passed_over, header_log)
    without_unit_below = [
        column for column in known_by_header if not units_stand_below or is_blank(first.columns[column.index][0])
    ]
    bare_elevations = _warn_of_bare_elevation(table, without_unit_below, header_log)
    columns = without_unitless_columns(table, columns, given_keys, header_log)

    bindings = join_parts(table, columns, header_log)
    refuse_unread_parts(table, bindings, ignored_indices, header_log)
    header_log.raise_errors()
    return [replace(binding, may_be_a_height=binding.index in bare_elevations) for binding in bindings]
