"""Whether a point or a comma is the decimal mark of each column, which settles a cell such as 26,000."""

from compliance.models.quantities import Kind
from compliance.notation.numbers import Exact, decimal_marks
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.table import Table


def _needs_proof(table: Table, bindings: list[Binding]) -> bool:
    """Whether the mark is in doubt. Proving it costs as much as reading, and only a comma or a semicolon raises one."""
    if not table.may_mix_marks:
        return False
    if table.usual_mark is None:
        return True
    return any("," in "".join(binding.cells(chunk)) for chunk in table.chunks() for binding in bindings)


def _stays_below_thousand(binding: Binding) -> bool:
    """Whether a thousand is out of the column's range, so that the mark in 1,234 can only be a decimal one."""
    if binding.unit is None or binding.unit_column is not None:
        return False
    return not binding.quantity.allows(float(binding.unit.convert(1000.0)))


def _proved_marks(table: Table, bindings: list[Binding]) -> dict[int, set[str]]:
    """By the index of each column, the decimal marks that its cells prove."""
    proved: dict[int, set[str]] = {binding.index: set() for binding in bindings}
    for chunk in table.chunks():
        for binding in bindings:
            for index in binding.indices:
                cells = chunk.columns[index]
                joined = "".join(cells)
                marks_present = {mark for mark in ".," if mark in joined}
                if marks_present <= proved[binding.index]:
                    continue
                # A number that the file stored as a number says nothing of how its author types.
                typed_cells = (cell for cell in cells if not isinstance(cell, Exact))
                proved[binding.index] |= decimal_marks(typed_cells, _stays_below_thousand(binding))
    return proved


def _sole_mark(marks: set[str]) -> str | None:
    return next(iter(marks)) if len(marks) == 1 else None


def marks_by_column(table: Table, bindings: list[Binding]) -> dict[int, str | None]:
    """The decimal mark of each column of numbers or angles, by its index, or None where it cannot be told.

    Where the mark is in doubt, it is the one that the column proves, or else the one that the whole file proves.
    """
    numeric = [binding for binding in bindings if binding.quantity.kind is not Kind.TEXT]
    if not _needs_proof(table, numeric):
        return {binding.index: table.usual_mark for binding in numeric}
    proved = _proved_marks(table, numeric)
    proved_in_file = set().union(*proved.values())
    return {index: _sole_mark(marks if marks else proved_in_file) for index, marks in proved.items()}
