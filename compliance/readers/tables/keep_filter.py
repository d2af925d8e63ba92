"""The [keep] filter of a column map, which leaves out the rows that have none of its values."""

from compliance.models.column_maps import ColumnMap
from compliance.notation.numbers import is_spreadsheet_error, tidy_name
from compliance.notation.wording import quoted
from compliance.readers.tables.mapped_columns import find_column
from compliance.readers.tables.row_shapes import ShapeCheck
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.table_logs import RowLog


def _comparable(text: str) -> str:
    return tidy_name(text).casefold()


class KeepFilter:
    """Filters the rows of one table, chunk by chunk, and counts those that it leaves out."""

    def __init__(self, table: Table, column_map: ColumnMap, shapes: ShapeCheck, row_log: RowLog) -> None:
        self.rows_left_out = 0
        self._shapes = shapes
        self._row_log = row_log
        self._values_by_index: dict[int, set[str]] = {}
        for name, values in column_map.keep.items():
            index = find_column(row_log.file, table, column_map, section="keep", key=name, theirs=name)
            # Two keys may spell one column differently, and then the rows that either asks for are kept.
            self._values_by_index.setdefault(index, set()).update(_comparable(value) for value in values)

    def _matching_rows(self, chunk: Chunk) -> list[bool]:
        """Whether each row has one of the wanted values in every filtered column."""
        matches_by_column = [
            [_comparable(cell) in values for cell in chunk.columns[index]]
            for index, values in self._values_by_index.items()
        ]
        return [all(matches) for matches in zip(*matches_by_column, strict=True)]

    def _badly_split_rows(self, chunk: Chunk) -> list[int]:
        """The rows in which the filter may have looked at the wrong cell, or at none."""
        last_filtered_index = max(self._values_by_index)
        rows = list(chunk.faults)
        for row, cell_count in chunk.cell_counts.items():
            has_filtered_cells = cell_count > last_filtered_index
            if not (has_filtered_cells and self._shapes.is_only_trimmed(cell_count)):
                rows.append(row)
        return rows

    def _report_spreadsheet_errors(self, chunk: Chunk) -> None:
        for index in self._values_by_index:
            for line, cell in zip(chunk.lines, chunk.columns[index], strict=True):
                if is_spreadsheet_error(cell):
                    message = f"{quoted(cell)} is a spreadsheet error, so the row cannot be filtered"
                    self._row_log.error(line, message, index=index)

    def apply(self, chunk: Chunk) -> Chunk:
        """The chunk with the rows that match, and those that split too badly to tell."""
        if not self._values_by_index:
            return chunk
        kept = self._matching_rows(chunk)
        for row in self._badly_split_rows(chunk):
            kept[row] = True
        self._report_spreadsheet_errors(chunk)
        self.rows_left_out += kept.count(False)
        return chunk.only(kept)
