"""The unit of a column whose header names none: in a row under the header, or in the cells. It is never guessed."""

import re
from collections.abc import Collection

from compliance.models.quantities import Kind
from compliance.notation.numbers import is_blank
from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.readers.tables.bindings import KnownColumn
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.table_logs import HeaderLog
from compliance.readers.tables.vocabulary import meaning_of

# A column without a unit can be left unread when the table has these others, which give the same fact.
_STAND_INS = {
    "altitude_m": {"ground_m", "mast_m"},
    "ground_m": {"altitude_m"},
    "mast_m": {"altitude_m"},
    "rx_altitude_m": {"rx_ground_m", "rx_mast_m"},
    "rx_ground_m": {"rx_altitude_m"},
    "rx_mast_m": {"rx_altitude_m"},
    "bandwidth_mhz": {"emission"},
    "eirp_dbw": {"erp_dbw"},
    "erp_dbw": {"eirp_dbw"},
}
_FLAGS = ("0", "1", "-1")  # no and yes, as databases export them

_STARTS_AS_NUMBER = re.compile(r"\s*[-+−.,]*\d")
_NUMBER_WITH_UNIT = re.compile(r"\d ?[A-Za-z]")  # 26 GHz
_MEGAWATTS = re.compile(r"M[Ww]\W*$")  # at the end of a header such as "EIRP (MW)"
_DATABASE_NAME = re.compile(r"[A-Z\d_]+_MW")  # POWER_MW, whose capitals say nothing
_DIGIT = re.compile(r"\d")


def has_units_row(table: Table, first: Chunk) -> bool:
    """Whether the row under the header holds units, as in "MHz" under "Frequency".

    Under the headers of numbers and angles, it has no figure, and at least half of what it has are their units.
    """
    filled_count = 0
    unit_count = 0
    for name, cells in zip(table.header, first.columns, strict=False):
        meaning = meaning_of(name)
        if not cells or meaning is None or meaning.quantity.kind is Kind.TEXT:
            continue
        if _STARTS_AS_NUMBER.match(cells[0]):
            return False
        if not is_blank(cells[0]):
            filled_count += 1
            if squash(cells[0]) in meaning.quantity.units:
                unit_count += 1
    return filled_count > 0 and unit_count >= filled_count / 2


def with_unit_from_row(column: KnownColumn, first: Chunk, header_log: HeaderLog, *, is_mapped: bool) -> KnownColumn:
    """The column in the unit that the row of units gives it. Under a number, anything but its unit is an error."""
    meaning = column.meaning
    cell = first.columns[column.index][0]
    unit = meaning.quantity.units.get(squash(cell))
    if unit is None and meaning.unit is None and not is_mapped and not is_blank(cell):
        # "m AGL" under "Altitude" makes it another quantity, as it would in the header.
        together = meaning_of(f"{header_log.table.header[column.index]} {cell}")
        if together is not None and together.quantity.kind is Kind.NUMBER and together.unit is not None:
            return KnownColumn(column.index, together)
    is_yes_or_no = meaning.quantity.key == "atpc_db" and squash(cell) in ("yn", "yesno", "onoff")
    if meaning.quantity.kind is Kind.NUMBER and not is_blank(cell) and not is_yes_or_no:
        contradicts_header = meaning.unit is not None and meaning.unit != unit
        if unit is None or contradicts_header:
            header_log.error(column.index, f"has {quoted(cell)} below it, which is not its unit")
    if unit is None or meaning.part is not None:
        return column
    return column.in_unit(unit)


def refuse_megawatts(table: Table, column: KnownColumn, first: Chunk | None, header_log: HeaderLog) -> None:
    """Units are read without regard to case, which would take MW for mW: 90 dB less.

    ``first`` is the chunk that starts with the row of units, if there is one. A header in capitals only is let through.
    """
    unit = column.meaning.unit
    if unit is None or unit.symbol != "mW":
        return
    spellings = [table.header[column.index].strip()]
    if first is not None:
        spellings.append(first.columns[column.index][0])
    says_megawatts = any(_MEGAWATTS.search(text) and not _DATABASE_NAME.fullmatch(text) for text in spellings)
    header_keeps_case = any(name != name.upper() for name in table.header)
    if says_megawatts and header_keeps_case:
        header_log.error(column.index, "is in MW; write mW for milliwatts, or give megawatts in kW or dBW")


def _report_missing_unit(
    column: KnownColumn, cells: Collection[str], given_keys: Collection[str], header_log: HeaderLog
) -> None:
    """An error for a column without a unit, or a warning where leaving it unread loses no figure."""
    quantity = column.meaning.quantity
    has_stand_ins = quantity.key in _STAND_INS and _STAND_INS[quantity.key].issubset(given_keys)
    given_elsewhere = quantity.key in given_keys or has_stand_ins
    holds_figures = any(_DIGIT.search(cell) for cell in cells)
    if quantity.key == "atpc_db" and all(cell in _FLAGS or not _DIGIT.search(cell) for cell in cells):
        # It says yes or no, and is weighed with the other unread columns.
        return
    if holds_figures and not given_elsewhere:
        header_log.error(column.index, f"names no unit; add one ({quantity.unit_choice}), as in {quantity.key}")
    else:
        header_log.warn(column.index, f"names no unit, and was not read as {quantity.key}")


def without_unitless_columns(
    table: Table, columns: list[KnownColumn], given_keys: Collection[str], header_log: HeaderLog
) -> list[KnownColumn]:
    """The columns that can be read. One that needs a unit, and has none above or in its cells, is logged."""
    readable = []
    for column in columns:
        meaning = column.meaning
        needs_units_in_cells = meaning.quantity.kind is Kind.NUMBER and meaning.unit is None and not column.unit_column
        if needs_units_in_cells:
            cells = set(table.filled_cells(column.index))
            if cells and not any(_NUMBER_WITH_UNIT.search(cell) for cell in cells):
                _report_missing_unit(column, cells, given_keys, header_log)
                continue
        readable.append(column)
    return readable
