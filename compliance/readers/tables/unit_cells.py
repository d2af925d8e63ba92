"""The cells of a column whose unit stands in another, row by row."""

from collections.abc import Sequence

import numpy as np

from compliance.notation.numbers import is_blank, parse_number
from compliance.notation.units import Unit
from compliance.notation.wording import quoted
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.cells import unit_spelled
from compliance.readers.tables.columns import Column, read_column


def _fault_of_unit(symbol: str, unit: Unit | None, binding: Binding) -> str | None:
    assert binding.unit_column
    named = f"has the unit {quoted(symbol)} under {quoted(binding.unit_column.header)}"
    if unit is None:
        return f"{named}; expected one of {binding.quantity.unit_choice}"
    must_be = binding.unit_column.must_be
    if must_be is not None and must_be != unit:
        advice = "in a map, name that column under [units] if it is right, or ignore it if it is not"
        return f"{named}, but {must_be.symbol} in its header; {advice}"
    return None


def _names_another_unit(cell: str, unit: Unit | None, binding: Binding) -> bool:
    if not cell[-1:].isalpha():
        return False
    try:
        _, symbol = parse_number(cell)
    except ValueError:
        return False
    return unit_spelled(symbol, binding.quantity) not in (None, unit)


def read_in_units_of_rows(cells: Sequence[str], symbols: Sequence[str], binding: Binding, mark: str | None) -> Column:
    """What the cells say, each in the unit beside it. Where that is blank, the header's or the map's counts."""
    rows_by_symbol: dict[str, list[int]] = {}
    for row, symbol in enumerate(symbols):
        rows_by_symbol.setdefault(symbol, []).append(row)

    column = Column(values=np.full(len(cells), np.nan), non_directional=np.zeros(len(cells), bool))
    for symbol, rows in rows_by_symbol.items():
        unit = binding.unit if is_blank(symbol) else unit_spelled(symbol, binding.quantity)
        if not is_blank(symbol):
            if fault := _fault_of_unit(symbol, unit, binding):
                column.faults |= {row: fault for row in rows if not is_blank(cells[row])}
                continue
            fault = f"contradicts the unit {quoted(symbol)} that its row gives it"
            column.faults |= {row: fault for row in rows if _names_another_unit(cells[row], unit, binding)}
        part = read_column([cells[row] for row in rows], binding.quantity, unit, mark)
        column.values[rows] = part.values
        column.faults |= {rows[position]: fault for position, fault in part.faults.items()}
        column.without_amount += [rows[position] for position in part.without_amount]
    column.faults = dict(sorted(column.faults.items()))
    return column
