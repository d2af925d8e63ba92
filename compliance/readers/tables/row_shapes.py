"""Rows that are empty, that have too many or too few cells, or that could not be taken apart."""

import re
from collections.abc import Collection, Iterator

import numpy as np

from compliance.models.quantities import LABEL_KEYS, Kind
from compliance.notation.wording import plural
from compliance.physics.arrays import Bools
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.column_units import has_units_row
from compliance.readers.tables.delimited import TextTable
from compliance.readers.tables.number_cells import NumberCells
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
_FIGURE = re.compile(r"\s*([NSEW] ?)?[-+−.,]*\d")


def _empty_rows(chunk: Chunk) -> list[int]:
    """The rows that hold nothing at all."""
    # Most tables have a leading column without a blank, which spares looking at each row.
    has_full_column = any(isinstance(cells, NumberCells) for cells in chunk.columns) or any(
        all(map(str.strip, cells)) for cells in chunk.columns[:_LEADING_COLUMNS]
    )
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

    def __init__(
        self, table: Table, bindings: list[Binding], suspect_indices: Collection[int], row_log: RowLog
    ) -> None:
        needed_indices = [max(binding.indices) for binding in bindings if binding.quantity.key not in _TRIMMABLE_KEYS]
        self.needed_width = max(needed_indices, default=0) + 1
        self._width = len(table.header)
        self._row_log = row_log
        self._trimmed_lines: list[int] = []
        self._between_spaces = isinstance(table, TextTable) and table.between_spaces
        self._unended_line = table.unended_line if isinstance(table, TextTable) else None
        needed = [binding for binding in bindings if binding.quantity.key not in _TRIMMABLE_KEYS]
        self._needed_indices = {index for binding in needed for index in binding.indices}
        self._figure_indices = {binding.index for binding in bindings if binding.quantity.kind is not Kind.TEXT}
        judged_indices = [binding.index for binding in bindings if binding.quantity.key not in LABEL_KEYS]
        self._last_judged_index = max([*judged_indices, *suspect_indices], default=0)
        # The last row is the only short one, and lacks its line break.
        self.last_row_cut_off = False

    def _possible_gap(self, chunk: Chunk, row: int) -> int | None:
        """Of a short row between spaces, the first column that may be empty, and so hold the next one's cell."""
        if not self._between_spaces:
            return None
        for index in range(min(chunk.cell_counts[row], self._last_judged_index + 1)):
            is_word_before_figures = index + 1 in self._figure_indices and chunk.columns[index][row][:1].isalpha()
            is_filled = is_word_before_figures and not _FIGURE.match(chunk.columns[index][row])
            if index not in self._needed_indices and (index in self._figure_indices or not is_filled):
                return index
        return None

    def is_only_trimmed(self, chunk: Chunk, row: int) -> bool:
        """Whether a row is short, but lacks no cell that it needs, and has the others under their own headers."""
        has_needed_cells = self.needed_width <= chunk.cell_counts[row] < self._width
        return has_needed_cells and row not in chunk.stray_quotes and self._possible_gap(chunk, row) is None

    def _report_cell_count(self, chunk: Chunk, row: int) -> None:
        line = chunk.lines[row]
        cell_count = chunk.cell_counts[row]
        counts = f"the row has {plural(cell_count, 'cell')} and the header {self._width}"
        if self.needed_width <= cell_count < self._width and self._between_spaces:
            advice = "between spaces an empty cell shifts the rest, so write - for it"
            gap = self._possible_gap(chunk, row)
            self._row_log.error(line, f"may be missing: {counts}; {advice}", index=cell_count if gap is None else gap)
        elif cell_count < self._width:
            self._row_log.error(line, f"is missing: {counts}", index=cell_count)
        else:
            advice = "put quotes around a cell that holds the separator, as a decimal comma may"
            self._row_log.error(line, f"{counts}; {advice}", index=self._width)

    def _has_row_ending_in_blank(self, chunk: Chunk) -> bool:
        blank = "-" if self._between_spaces else ""
        if not chunk.cell_counts:
            last_cells = chunk.columns[-1]
            return not isinstance(last_cells, NumberCells) and blank in last_cells
        for row in range(len(chunk.lines)):
            cell_count = chunk.cell_counts.get(row, self._width)
            if 0 < cell_count <= self._width and chunk.columns[cell_count - 1][row].strip() == blank:
                return True
        return False

    def reject_broken_rows(self, chunk: Chunk) -> Bools:
        """The rows whose cells cannot be matched with the header. Each gets its error."""
        self._row_log.writes_closing_blanks |= self._has_row_ending_in_blank(chunk)
        broken = np.zeros(len(chunk.lines), bool)
        for row, fault in chunk.faults.items():
            self._row_log.error(chunk.lines[row], fault)
            broken[row] = True
        for row in chunk.cell_counts:
            if self.is_only_trimmed(chunk, row):
                if chunk.lines[row] == self._unended_line and not self._trimmed_lines:
                    self.last_row_cut_off = True
                self._trimmed_lines.append(chunk.lines[row])
            else:
                self._report_cell_count(chunk, row)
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
