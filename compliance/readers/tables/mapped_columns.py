"""The columns of a table that a column map names."""

from collections.abc import Collection

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import ALTITUDE_KEYS, MAST_KEYS, QUANTITIES, Kind, Quantity
from compliance.notation.units import Unit, squash
from compliance.notation.wording import quoted
from compliance.problems import InputError, Problem, suggestion
from compliance.readers.tables.bindings import KnownColumn
from compliance.readers.tables.table import Table
from compliance.readers.tables.table_logs import HeaderLog
from compliance.readers.tables.vocabulary import meaning_of


def columns_named(header: list[str], wanted: str) -> list[int]:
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
        indices = columns_named(table.header, theirs)
        if len(indices) == 1:
            return indices[0]
        if indices:
            fault = f"has {len(indices)} columns named {quoted(theirs)}"
        else:
            fault = f"has no column {quoted(theirs)}{suggestion(theirs, table.header)}"
    entry = f"{section}.{key}"
    line = column_map.lines.get((section, key))
    raise InputError(Problem(file=column_map.file, line=line, column=entry, message=f"{entry}: {file} {fault}"))


def ignored_columns(table: Table, column_map: ColumnMap) -> set[int]:
    """The indices of the columns under the map's ``ignore``."""
    ignored_names = {squash(name) for name in column_map.ignore}
    return {index for index, name in enumerate(table.header) if squash(name) in ignored_names}


def unit_in_header(header: str, quantity: Quantity) -> Unit | None:
    """The unit that a column's own header names, if the quantity is measured in such units."""
    from compliance.readers.tables.header_words import closing_unit

    if quantity.kind is not Kind.NUMBER:
        return None
    meaning = meaning_of(header)
    if meaning is None:
        return closing_unit(header, quantity.units)
    return meaning.unit if meaning.unit in quantity.units.values() else None


def _is_height_of_mast(table: Table, index: int) -> bool:
    """Whether a column is one such as "Tower height". Its first cell, which may be its unit, can still say ASL."""
    from compliance.readers.tables import lexicon
    from compliance.readers.tables.header_words import Words

    words = Words.of(table.header[index])
    if not words.have(lexicon.STRUCTURE) or words.have(lexicon.ALTITUDE):
        return False
    first = next(table.chunks(), None)
    return first is None or not any(Words.of(cell).say_above_sea for cell in first.columns[index][:1])


def _as_its_header_says(column: KnownColumn, ours: str, header_log: HeaderLog) -> KnownColumn:
    """A map is not taken at its word where the header names another reference than the mapped quantity has."""
    from compliance.readers.tables.header_words import Words

    words = Words.of(header_log.table.header[column.index])
    key = column.meaning.quantity.key
    end = "rx_" if key.startswith("rx_") else ""
    if key == "eirp_dbw" and words.say_erp and not words.say_eirp:
        header_log.warn(column.index, f"is an e.r.p., so it is read as erp_dbw and not as {ours}: 2.15 dB is added")
        return KnownColumn(column.index, column.meaning._replace(quantity=QUANTITIES["erp_dbw"]))
    if key in ALTITUDE_KEYS and not words.say_above_sea:
        advice = f"map an antenna's height above the ground as {end}mast_m, and give {end}ground_m"
        fault = f"is above the ground, but {ours} is above sea level; {advice}"
        if words.say_above_ground:
            header_log.error(column.index, fault)
        elif _is_height_of_mast(header_log.table, column.index):
            header_log.error(column.index, f"{fault}. If it does count from sea level, add ASL to its header")
    if key in MAST_KEYS and words.say_above_sea and not words.say_above_ground:
        advice = f"map it as {end}altitude_m or {end}ground_m"
        header_log.error(column.index, f"is above sea level, but {ours} is above the ground; {advice}")
    if key in ("eirp_dbw", "erp_dbw", "power_dbw") and words.density_unit is not None:
        header_log.error(column.index, f"is a density, but the map reads it as {ours}, the power of the whole emission")
    return column


def mapped_columns(
    table: Table, column_map: ColumnMap, passed_over: Collection[str], header_log: HeaderLog
) -> list[KnownColumn]:
    """The columns under the map's [columns]. A header may add the unit, but not contradict the map's."""
    columns = []
    for ours, theirs in column_map.columns.items():
        index = find_column(header_log.file, table, column_map, section="columns", key=ours, theirs=theirs)
        meaning = meaning_of(ours)
        assert meaning, "the keys of a map are checked when it is read"
        if meaning.quantity.key in passed_over:
            continue
        column = _as_its_header_says(KnownColumn(index, meaning), ours, header_log)
        header_unit = unit_in_header(table.header[index], meaning.quantity)
        if header_unit is not None:
            if meaning.unit is not None and meaning.unit != header_unit:
                header_log.error(index, f"is in {header_unit.symbol}, but the map reads it as {ours}")
            column = column.in_unit(header_unit)
        columns.append(column)
    return columns
