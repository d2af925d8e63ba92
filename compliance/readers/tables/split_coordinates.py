"""Coordinates that are split over columns of degrees, minutes, seconds and hemisphere."""

import re
from dataclasses import replace

from compliance.models.quantities import Quantity
from compliance.notation.units import squash
from compliance.readers.tables.bindings import Binding, KnownColumn
from compliance.readers.tables.table import Table
from compliance.readers.tables.table_logs import HeaderLog

_ENDS_IN_DEGREES = re.compile("(d|deg|degrees?)$")  # lat_d, lat (degrees)


def _binding_of_degrees(table: Table, bindings: list[Binding], coordinate: Quantity) -> Binding | None:
    """The binding that holds a coordinate's degrees. Beside a decimal column, it is the one whose header says so."""
    candidates = [binding for binding in bindings if binding.quantity is coordinate]
    for binding in candidates:
        if _ENDS_IN_DEGREES.search(squash(table.header[binding.index])):
            return binding
    return candidates[0] if candidates else None


def join_parts(table: Table, columns: list[KnownColumn], header_log: HeaderLog) -> list[Binding]:
    """A binding for each column, but with minutes, seconds and hemispheres joined to that of their degrees."""
    bindings = [
        Binding(
            quantity=column.meaning.quantity,
            unit=column.meaning.unit,
            index=column.index,
            unit_column=column.unit_column,
        )
        for column in columns
        if column.meaning.part is None
    ]
    for column in columns:
        part = column.meaning.part
        if part is None:
            continue
        degrees = _binding_of_degrees(table, bindings, column.meaning.quantity)
        if degrees is None or part in degrees.parts:
            header_log.error(column.index, f"holds {part}, but has no column of degrees to itself")
        else:
            bindings[bindings.index(degrees)] = replace(degrees, parts=degrees.parts | {part: column.index})
    return bindings
