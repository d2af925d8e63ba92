"""The [keep] filter of a column map, which leaves out the rows that have none of its values."""

from collections.abc import Set

import numpy as np

from compliance.models.column_maps import ColumnMap
from compliance.notation.numbers import BLANKS, EXPORTED_BLANKS, is_spreadsheet_error, tidy_name
from compliance.notation.wording import quoted
from compliance.physics.arrays import Bools
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.mapped_columns import find_column
from compliance.readers.tables.row_shapes import ShapeCheck
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.table_logs import RowLog

# NA and None may be values in their own right, of a country or a status.
_BLANKS = (BLANKS | EXPORTED_BLANKS) - {"na", "none"}
# A row with no figure in any of these is a total, a note or a leftover.
_KEYS_OF_A_STATION = ("latitude", "longitude", "frequency_mhz")


def _comparable(text: str) -> str:
    return tidy_name(text).casefold()


class KeepFilter:
    """Filters the rows of one table, chunk by chunk, and counts those that it leaves out.

    A row with a blank in a filtered column may be one to check, so it stays, and is doubted.
    """

    def __init__(
        self, table: Table, bindings: list[Binding], column_map: ColumnMap, shapes: ShapeCheck, row_log: RowLog
    ) -> None:
        self.rows_left_out = 0
        self._shapes = shapes
        self._station_indices = [binding.index for binding in bindings if binding.quantity.key in _KEYS_OF_A_STATION]
        self._row_log = row_log
        self._values_by_index: dict[int, set[str]] = {}
        for name, values in column_map.keep.items():
            index = find_column(row_log.file, table, column_map, section="keep", key=name, theirs=name)
            # Two keys may spell one column differently, and then the rows that either asks for are kept.
            self._values_by_index.setdefault(index, set()).update(_comparable(value) for value in values)
        for wanted in self._values_by_index.values():
            if "" in wanted:
                wanted |= _BLANKS

    def _rows_with(self, chunk: Chunk, index: int, values: Set[str]) -> Bools:
        """The rows that have one of these values in a column."""
        cells = chunk.columns[index]
        matching = {cell for cell in set(cells) if _comparable(cell) in values}
        return np.fromiter(map(matching.__contains__, cells), bool, len(cells))

    def blank_rows(self, chunk: Chunk) -> dict[int, Bools]:
        """By filtered column, the rows that have a blank there which the map does not list."""
        return {
            index: self._rows_with(chunk, index, _BLANKS - values) for index, values in self._values_by_index.items()
        }

    def _is_leftover(self, chunk: Chunk, row: int) -> bool:
        text = "".join(chunk.columns[index][row] for index in self._station_indices)
        return not any(character in "123456789" for character in text)

    def _badly_split_rows(self, chunk: Chunk) -> list[int]:
        """The rows in which the filter may have looked at the wrong cell, or at none."""
        last_filtered_index = max(self._values_by_index)
        rows = list(chunk.faults)
        for row, cell_count in chunk.cell_counts.items():
            has_filtered_cells = cell_count > last_filtered_index
            if not (has_filtered_cells and self._shapes.is_only_trimmed(chunk, row)):
                rows.append(row)
        return rows

    def _report_spreadsheet_errors(self, chunk: Chunk) -> None:
        for index in self._values_by_index:
            for line, cell in zip(chunk.lines, chunk.columns[index], strict=True):
                if is_spreadsheet_error(cell):
                    message = f"{quoted(cell)} is a spreadsheet error, so the row cannot be filtered"
                    self._row_log.error(line, message, index=index)

    def apply(self, chunk: Chunk) -> Chunk:
        """The chunk with the rows that match, and those that are too blank or split too badly to tell."""
        if not self._values_by_index:
            return chunk
        matches = np.ones(len(chunk.lines), bool)
        may_match = matches.copy()
        for index, values in self._values_by_index.items():
            matches &= self._rows_with(chunk, index, values)
            may_match &= self._rows_with(chunk, index, values | _BLANKS)
        kept = matches.tolist()
        unfiltered_rows = [
            row for row in np.flatnonzero(may_match & ~matches).tolist() if not self._is_leftover(chunk, row)
        ]
        for row in unfiltered_rows:
            kept[row] = True
        if unfiltered_rows:
            # In JSON, rows may share a line.
            lines = np.array(chunk.lines)
            sure = matches.copy()
            sure[self._badly_split_rows(chunk)] = True
            self._row_log.unfiltered_lines |= set(lines[unfiltered_rows].tolist()) - set(lines[sure].tolist())
        for row in self._badly_split_rows(chunk):
            kept[row] = True
        self._report_spreadsheet_errors(chunk)
        self.rows_left_out += kept.count(False)
        return chunk.only(kept)
