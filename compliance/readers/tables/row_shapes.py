"""Rows that are empty, that have too many or too few cells, or that could not be taken apart."""

from collections.abc import Iterator

import numpy as np

from compliance.notation.wording import plural
from compliance.physics.arrays import Bools
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.column_units import has_units_row
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.table_logs import RowLog

# A row that leaves these off its end has only been trimmed. One that stops short of any other has lost something.
_TRIMMABLE_KEYS = frozenset(
    {
        "name",
        "horizon_m",
        "feeder_loss_db",
        "eirp_density_dbw_mhz",
        "atpc_db",
        "diameter_m",
        "beamwidth_deg",
        "pattern",
        "water_vapour_g_m3",
        "diffraction_loss_db",
        "diffraction_toward_deg",
    }
)
_STRAY_QUOTE_WARNINGS_PER_CHUNK = 20
_LEADING_COLUMNS = 4


def _empty_rows(chunk: Chunk) -> list[int]:
    """The rows that hold nothing at all."""
    # Most tables have a leading column without a blank, which spares looking at each row.
    has_full_column = any(all(map(str.strip, cells)) for cells in chunk.columns[:_LEADING_COLUMNS])
    if has_full_column or not chunk.columns:
        return []
    empty = [row for row in range(len(chunk.lines)) if row not in chunk.faults]
    for cells in chunk.columns:
        empty = [row for row in empty if not cells[row].strip()]
    # A row that is longer than the header may hold something in the cells beyond it.
    too_long = {row for row, count in chunk.cell_counts.items() if count > len(chunk.columns)}
    return [row for row in empty if row not in too_long]


def data_chunks(table: Table) -> Iterator[Chunk]:
    """The table's chunks, without empty rows and without a row of units."""
    for number, chunk in enumerate(table.chunks()):
        left_out = set(_empty_rows(chunk))
        if number == 0 and has_units_row(table, chunk):
            left_out.add(0)
        if left_out:
            yield chunk.only([row not in left_out for row in range(len(chunk.lines))])
        else:
            yield chunk


class ShapeCheck:
    """Holds the rows of one table against its header, chunk by chunk."""

    def __init__(self, table: Table, bindings: list[Binding], row_log: RowLog) -> None:
        needed_indices = [max(binding.indices) for binding in bindings if binding.quantity.key not in _TRIMMABLE_KEYS]
        self._needed_width = max(needed_indices, default=0) + 1
        self._width = len(table.header)
        self._row_log = row_log
        self._trimmed_lines: list[int] = []

    def is_only_trimmed(self, cell_count: int) -> bool:
        """Whether a row of this many cells is short, but lacks none that it needs."""
        return self._needed_width <= cell_count < self._width

    def _report_cell_count(self, line: int, cell_count: int) -> None:
        counts = f"the row has {plural(cell_count, 'cell')} and the header {self._width}"
        if cell_count < self._width:
            self._row_log.error(line, f"is missing: {counts}", index=cell_count)
        else:
            advice = "put quotes around a cell that holds the separator, as a decimal comma may"
            self._row_log.error(line, f"{counts}; {advice}", index=self._width)

    def reject_broken_rows(self, chunk: Chunk) -> Bools:
        """The rows whose cells cannot be matched with the header. Each gets its error."""
        broken = np.zeros(len(chunk.lines), bool)
        for row, fault in chunk.faults.items():
            self._row_log.error(chunk.lines[row], fault)
            broken[row] = True
        for row, cell_count in chunk.cell_counts.items():
            if self.is_only_trimmed(cell_count):
                self._trimmed_lines.append(chunk.lines[row])
            else:
                self._report_cell_count(chunk.lines[row], cell_count)
                broken[row] = True
        return broken

    def warn_of_stray_quotes(self, chunk: Chunk) -> None:
        for row in chunk.stray_quotes[:_STRAY_QUOTE_WARNINGS_PER_CHUNK]:
            self._row_log.warn(chunk.lines[row], "a quote that is never closed was read as text")

    def warn_of_trimmed_rows(self) -> None:
        """Give one warning for all the trimmed rows so far, on the first of them."""
        if self._trimmed_lines:
            rows = plural(len(self._trimmed_lines), "row")
            message = f"{rows} with fewer cells than the header; the rest were read as blank"
            self._row_log.warn(self._trimmed_lines[0], message)
