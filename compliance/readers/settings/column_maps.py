"""Column-map files."""

from typing import Any

from compliance.models.column_maps import ColumnMap
from compliance.models.config import MapFile
from compliance.models.quantities import QUANTITIES
from compliance.notation.numbers import Exact
from compliance.notation.wording import quoted
from compliance.problems import InputError, Log, Problem, suggestion
from compliance.readers.files.documents import read_document
from compliance.readers.files.sources import Source
from compliance.readers.tables.cells import read_cell
from compliance.readers.tables.vocabulary import meaning_of


def _as_cell(value: Any) -> str:
    return Exact.of(value) if type(value) in (int, float) else str(value)


def _fault(table: str, key: str, value: Any) -> str:
    if table == "keep":
        return "" if value != [] and not isinstance(value, dict) else "expected a list of values to keep"
    meaning = meaning_of(key)
    if meaning is None:
        return "not one of our columns" + suggestion(key, QUANTITIES)
    if table == "columns":
        valid = isinstance(value, str) or (type(value) is int and value > 0)
        return "" if valid else f"{quoted(value)} is neither a header nor a position from 1"
    if meaning.part or meaning.quantity.key in ("id", "latitude", "longitude"):
        return "cannot have a default"
    try:
        if meaning.quantity.kind != "text":
            read_cell(_as_cell(value), meaning.quantity, meaning.unit, None)
    except ValueError as error:
        return f"{quoted(value)} {error}"
    return ""


def read_column_map(source: Source, log: Log) -> ColumnMap:
    document = read_document(source, log)
    spec = document.validate(MapFile, document.data)
    tables = {"columns": spec.columns, "defaults": spec.defaults, "keep": spec.keep}
    problems: list[Problem] = [
        document.problem((table, key), fault)
        for table, entries in tables.items()
        for key, value in entries.items()
        if (fault := _fault(table, key, value))
    ]
    if problems:
        raise InputError(*problems)
    return ColumnMap(
        source.name,
        spec.columns,
        {key: _as_cell(value) for key, value in spec.defaults.items()},
        {key: [*map(_as_cell, kept if isinstance(kept, list) else [kept])] for key, kept in spec.keep.items()},
        spec.ignore,
        spec.sheet,
        {(table, key): document.locate((table, key))[0] for table, entries in tables.items() for key in entries},
    )
