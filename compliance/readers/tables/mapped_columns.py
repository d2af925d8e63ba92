"""The columns of a table that a column map names."""

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import Kind
from compliance.notation.units import Unit, squash
from compliance.notation.wording import quoted
from compliance.problems import InputError, Problem, suggestion
from compliance.readers.tables.bindings import KnownColumn
from compliance.readers.tables.table import Table
from compliance.readers.tables.table_logs import HeaderLog
from compliance.readers.tables.vocabulary import Meaning, meaning_of


def _columns_named(header: list[str], wanted: str) -> list[int]:
    """The columns with exactly this name, or else with this name but for case, spacing and punctuation."""
    exact = [index for index, name in enumerate(header) if name.strip() == wanted.strip()]
    if exact or not squash(wanted):
        return exact
    return [index for index, name in enumerate(header) if squash(name) == squash(wanted)]


def find_column(file: str, table: Table, column_map: ColumnMap, *, section: str, key: str, theirs: str | int) -> int:
    """The index of the column that an entry of a map names. Raises InputError, at that entry, unless there is one."""
    width = len(table.header)
    # A key of [keep] is always text, even where it stands for a position.
    if isinstance(theirs, int) or (column_map.headerless and theirs.isdecimal()):
        if 1 <= int(theirs) <= width:
            return int(theirs) - 1
        fault = f"has no column {quoted(theirs)}; it has {width} columns"
    else:
        indices = _columns_named(table.header, theirs)
        if len(indices) == 1:
            return indices[0]
        if indices:
            fault = f"has {len(indices)} columns named {quoted(theirs)}"
        else:
            fault = f"has no column {quoted(theirs)}{suggestion(theirs, table.header)}"
    entry = f"{section}.{key}"
    line = column_map.lines.get((section, key))
    raise InputError(Problem(file=column_map.file, line=line, column=entry, message=f"{entry}: {file} {fault}"))


def _unit_in_header(header: str, mapped: Meaning) -> Unit | None:
    """The unit that a mapped column's own header names, if the mapped quantity is measured in such units."""
    meaning = meaning_of(header)
    if meaning is None or meaning.quantity.kind is not Kind.NUMBER:
        return None
    if meaning.quantity.units != mapped.quantity.units:
        return None
    return meaning.unit


def mapped_columns(table: Table, column_map: ColumnMap, header_log: HeaderLog) -> list[KnownColumn]:
    """The columns under the map's [columns]. A header may add the unit, but not contradict the map's."""
    columns = []
    for ours, theirs in column_map.columns.items():
        index = find_column(header_log.file, table, column_map, section="columns", key=ours, theirs=theirs)
        meaning = meaning_of(ours)
        assert meaning, "the keys of a map are checked when it is read"
        column = KnownColumn(index, meaning)
        header_unit = _unit_in_header(table.header[index], meaning)
        if header_unit is not None:
            if meaning.unit is not None and meaning.unit != header_unit:
                header_log.error(index, f"is in {header_unit.symbol}, but the map reads it as {ours}")
            column = column.in_unit(header_unit)
        columns.append(column)
    return columns
