"""Column-map files."""

from pathlib import Path
from typing import Any

from compliance.models import input_limits
from compliance.models.column_maps import EVERY_COLUMN, ColumnMap
from compliance.models.map_file import MapFile
from compliance.models.quantities import QUANTITIES, Kind
from compliance.notation.numbers import Exact, is_number, yes_or_no
from compliance.notation.wording import quoted
from compliance.problems import InputError, Log, suggestion
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Library
from compliance.readers.tables.cells import read_cell
from compliance.readers.tables.vocabulary import meaning_of

# No two stations share these.
_WITHOUT_DEFAULT = ("id", "latitude", "longitude")


def _as_cell(value: Any) -> str:
    """A value of the map as a table's cell would hold it."""
    return Exact.of(value) if is_number(value) else str(value)


def _as_cells(values: Any) -> list[str]:
    """The cells for a list of values, or for a single one."""
    if isinstance(values, list):
        return [_as_cell(value) for value in values]
    return [_as_cell(values)]


def _not_our_column(name: str) -> str:
    return "not one of our columns" + suggestion(name, QUANTITIES)


def _column_fault(name: str, theirs: Any) -> str | None:
    """What is wrong with an entry of [columns], if anything."""
    if meaning_of(name) is None:
        return _not_our_column(name)
    is_header = isinstance(theirs, str)
    is_position = type(theirs) is int and theirs >= 1
    if not is_header and not is_position:
        return f"{quoted(theirs)} is neither a header nor a position from 1"
    return None


def _default_fault(name: str, value: Any) -> str | None:
    """What is wrong with an entry of [defaults], if anything."""
    meaning = meaning_of(name)
    if meaning is None:
        return _not_our_column(name)
    if meaning.part or meaning.quantity.key in _WITHOUT_DEFAULT:
        return "cannot have a default"
    if meaning.quantity.key == "transhorizon" and yes_or_no(_as_cell(value)) is None:
        return f"{quoted(value)} is not yes or no"
    if meaning.quantity.kind is Kind.TEXT:
        return None
    try:
        read_cell(_as_cell(value), meaning.quantity, meaning.unit, None)
    except ValueError as error:
        return f"{quoted(value)} {error}"
    return None


def _keep_fault(values: Any) -> str | None:
    """What is wrong with an entry of [keep], if anything."""
    if values == [] or isinstance(values, dict):
        return "expected a list of values to keep"
    return None


def _unit_fault(name: str, theirs: Any) -> str | None:
    """What is wrong with an entry of [units], if anything."""
    meaning = meaning_of(name)
    if meaning is not None and meaning.quantity.kind is not Kind.NUMBER:
        return "cannot have a column of units"
    return _column_fault(name, theirs)


def _blanks_fault(values: Any) -> str | None:
    """What is wrong with the values that mean a blank, if anything."""
    each = values if isinstance(values, list) else [values]
    if all(isinstance(value, str) or is_number(value) for value in each):
        return None
    return 'expected a list of the numbers or texts that mean "not given"'


def _blanks_by_column(map_file: MapFile) -> dict[str, Any]:
    """A plain list is for every column."""
    if isinstance(map_file.blanks, list):
        return {EVERY_COLUMN: map_file.blanks}
    return map_file.blanks


def _check_entries(document: Document, map_file: MapFile) -> None:
    problems = []
    for name, theirs in map_file.columns.items():
        if fault := _column_fault(name, theirs):
            problems.append(document.problem(("columns", name), fault))
    for name, value in map_file.defaults.items():
        if fault := _default_fault(name, value):
            problems.append(document.problem(("defaults", name), fault))
    for name, values in map_file.keep.items():
        if fault := _keep_fault(values):
            problems.append(document.problem(("keep", name), fault))
    for name, theirs in map_file.units.items():
        if fault := _unit_fault(name, theirs):
            problems.append(document.problem(("units", name), fault))
    for name, values in _blanks_by_column(map_file).items():
        if fault := _blanks_fault(values):
            path = ("blanks",) if isinstance(map_file.blanks, list) else ("blanks", name)
            problems.append(document.problem(path, fault))
    if problems:
        raise InputError(*problems)


def _entry_lines(document: Document, map_file: MapFile) -> dict[tuple[str, str], int]:
    tables = {
        "columns": map_file.columns,
        "defaults": map_file.defaults,
        "keep": map_file.keep,
        "units": map_file.units,
    }
    if isinstance(map_file.blanks, dict):
        tables["blanks"] = map_file.blanks
    keys = [(table, name) for table, entries in tables.items() for name in entries]
    return {key: document.locate(key).line for key in keys}


def read_column_map(path: Path, library: Library, log: Log) -> ColumnMap:
    """Raises InputError with every entry of the map that cannot be used."""
    source = library.open(path, input_limits.DOCUMENT_BYTES)
    document = read_document(source, log)
    map_file = document.validate(MapFile, document.data)
    _check_entries(document, map_file)
    return ColumnMap(
        file=source.name,
        columns=map_file.columns,
        defaults={name: _as_cell(value) for name, value in map_file.defaults.items()},
        keep={name: _as_cells(values) for name, values in map_file.keep.items()},
        units=map_file.units,
        blanks={name: _as_cells(values) for name, values in _blanks_by_column(map_file).items()},
        ignore=map_file.ignore,
        sheet=map_file.sheet,
        lines=_entry_lines(document, map_file),
    )
