"""The rows of a table as one array for each quantity, and the errors of the rows that are bad."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from compliance.models.column_maps import ColumnMap
from compliance.models.doubts import ColumnPlace, Doubt, Reading
from compliance.models.quantities import QUANTITIES, Kind
from compliance.notation.wording import plural, quoted
from compliance.physics.arrays import Bools, Floats, Ints
from compliance.problems import Log
from compliance.readers.tables.bindings import Binding, first_index
from compliance.readers.tables.columns import Column, read_column
from compliance.readers.tables.decimal_marks import marks_by_column
from compliance.readers.tables.keep_filter import KeepFilter
from compliance.readers.tables.repeated_columns import merged
from compliance.readers.tables.row_shapes import ShapeCheck, data_chunks
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.table_logs import RowLog

if TYPE_CHECKING:
    from compliance.readers.tables.suspect_cells import Figures
    from compliance.readers.tables.suspects import SuspectFinder

# Says what is wrong with a row, given its index. The words go on from the name of a column.
Reason = Callable[[int], str]


@dataclass(eq=False, kw_only=True)
class Records:
    """The rows of a table. Bad rows stay in the arrays, so that a row keeps its index while it is checked."""

    bindings: list[Binding]
    row_log: RowLog
    lines: Ints
    bad: Bools  # the rows that have an error
    non_directional: Bools  # the rows whose azimuth says ND; as a number, it is NaN
    numbers: dict[str, Floats] = field(default_factory=dict)
    texts: dict[str, NDArray[Any]] = field(default_factory=dict)
    # By quantity, the line of each cell, where cells have lines of their own.
    cell_lines: dict[str, Ints] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    rows_left_out: int = 0  # by the map's [keep] filter
    # By quantity, the rows whose cell says that there is some of it, but not how much. Most quantities have none.
    without_amount: dict[str, Bools] = field(default_factory=dict)
    cell_counts: dict[int, int] = field(default_factory=dict)  # by row, where it has more or fewer than the header
    last_row_cut_off: bool = False  # as when a download breaks off
    unread: list["Figures"] = field(default_factory=list)  # of the columns that are not read, but might matter
    # By quantity, the ground that an elevation tile gives in place of blanks. It is NaN in the other rows.
    from_tiles: dict[str, Floats] = field(default_factory=dict)
    from_defaults: dict[str, Bools] = field(default_factory=dict)  # by quantity, the rows that a map has filled
    # By quantity, the blank rows that no default may fill, since the input says something that it would displace.
    without_default: dict[str, Bools] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def file(self) -> str:
        return self.row_log.file

    @property
    def log(self) -> Log:
        return self.row_log.log

    def has(self, *keys: str) -> bool:
        """Whether there is a column for each of these quantities, even one of blanks."""
        return all(key in self.numbers or key in self.texts for key in keys)

    def number(self, key: str) -> Floats:
        """The values of a quantity, with NaN in the rows that do not give it."""
        values = self.numbers[key] if key in self.numbers else np.broadcast_to(np.nan, len(self))
        if key in self.from_tiles:
            return np.where(np.isnan(values), self.from_tiles[key], values)
        return values

    def is_from_tile(self, key: str) -> Bools:
        if key in self.from_tiles:
            return ~np.isnan(self.from_tiles[key])
        return np.broadcast_to(False, len(self))

    def is_assumed(self, key: str) -> Bools:
        return self.is_from_tile(key) | self.from_defaults.get(key, False)

    def number_or(self, key: str, *, if_blank: float) -> Floats:
        values = self.number(key)
        return np.where(np.isnan(values), if_blank, values)

    def text(self, key: str) -> NDArray[Any]:
        """The texts of a quantity, which are empty in the rows that do not give it."""
        if key in self.texts:
            return self.texts[key]
        return np.broadcast_to(np.array("", object), len(self))

    def gives(self, *keys: str) -> Bools:
        """The rows that give every one of these quantities. ND counts as an azimuth."""
        rows = np.ones(len(self), bool)
        for key in keys:
            if key in self.texts:
                rows &= self.texts[key] != ""
            elif key == "azimuth_deg":
                rows &= ~np.isnan(self.number(key)) | self.non_directional
            else:
                rows &= ~np.isnan(self.number(key))
        return rows

    def among_all_rows(self, rows: Bools, values: Floats) -> Floats:
        """The values of some rows, with NaN in the others."""
        spread = np.full(len(self), np.nan)
        spread[rows] = values
        return spread

    @property
    def short_rows(self) -> dict[int, int]:
        """By row, how many cells it has, where that is fewer than the header."""
        width = len(self.row_log.header)
        return {row: count for row, count in self.cell_counts.items() if count < width}

    @property
    def is_trimmed_export(self) -> bool:
        """The file seems to trim the closing blanks off all of its rows, so a short one has lost nothing."""
        return len(self.short_rows) > 1 and not self.row_log.writes_closing_blanks

    def index_of(self, key: str) -> int | None:
        """The index of the column that gives a quantity. An e.r.p. gives the e.i.r.p."""
        index = first_index(self.bindings, key)
        if index is None and key == "eirp_dbw":
            return first_index(self.bindings, "erp_dbw")
        return index

    def reject(self, rows: Bools, key: str, reason: Reason) -> None:
        """Mark rows as bad, each with an error on the column of a quantity, unless they already have one."""
        index = self.index_of(key)
        for row in np.flatnonzero(rows & ~self.bad).tolist():
            self.row_log.error(int(self.lines[row]), reason(row), index=index, name=key)
        self.bad |= rows

    def place_of(self, key: str) -> ColumnPlace:
        """The column that gives a quantity, or else our own name for it."""
        index = self.index_of(key)
        return ColumnPlace(key, number=None) if index is None else self.row_log.place_of(index)

    def doubt(self, rows: Bools, column: str | ColumnPlace, reason: Reason, *, settle: str, reading: Reading) -> None:
        """Have the rules judge some rows in another reading too. ``column`` may be the key of a quantity.

        ``settle`` goes on from the words "To settle it,".
        """
        good_rows = np.flatnonzero(rows & ~self.bad)
        if not len(good_rows):
            return
        place = self.place_of(column) if isinstance(column, str) else column
        lines = self.cell_lines.get(column) if isinstance(column, str) else None
        self.doubts.append(
            Doubt(rows=good_rows, column=place, reason=reason, settle=settle, reading=reading, lines=lines)
        )

    def warn(self, rows: Bools, key: str, reason: Reason) -> None:
        """Give one warning for those of the rows that are not bad, on the first of them."""
        good_rows = np.flatnonzero(rows & ~self.bad)
        if not len(good_rows):
            return
        first_row = int(good_rows[0])
        message = reason(first_row)
        if len(good_rows) > 1:
            message += f" ({plural(len(good_rows) - 1, 'more row')} like it)"
        self.row_log.warn(int(self.lines[first_row]), message, index=self.index_of(key), name=key)


class _ChunkValues(NamedTuple):
    """What the rows of one chunk say."""

    lines: Ints
    bad: Bools
    non_directional: Bools
    values: dict[str, NDArray[Any]]  # by quantity
    cell_lines: dict[str, Ints]  # likewise; empty unless cells have lines of their own
    without_amount: dict[str, list[int]]  # likewise, as rows of the chunk
    cell_counts: dict[int, int]


def _read_binding(chunk: Chunk, binding: Binding, cells: Sequence[str], mark: str | None) -> Column:
    if binding.unit_column is None:
        return read_column(cells, binding.quantity, binding.unit, mark)
    from compliance.readers.tables.unit_cells import read_in_units_of_rows

    return read_in_units_of_rows(cells, chunk.columns[binding.unit_column.index], binding, mark)


def _read_chunk(
    chunk: Chunk, broken: Bools, bindings: list[Binding], marks: dict[int, str | None], row_log: RowLog
) -> _ChunkValues:
    """Read the bound columns of a chunk, and log its bad cells. The ``broken`` rows already have their error."""
    bad = broken.copy()
    columns: dict[str, Column] = {}
    first_headers: dict[str, str] = {}
    cell_lines: dict[str, Ints] = {}
    for binding in bindings:
        key = binding.quantity.key
        cells = binding.cells(chunk)
        column = _read_binding(chunk, binding, cells, marks.get(binding.index))
        if key in columns:
            column = merged(columns[key], column, binding.quantity, earlier_header=first_headers[key])
        else:
            first_headers[key] = row_log.header[binding.index]
        columns[key] = column

        lines = chunk.lines_of_column(binding.index)
        if chunk.cell_lines:
            cell_lines[key] = np.array(lines, np.int64)
        for row, fault in column.faults.items():
            if not broken[row]:
                row_log.error(lines[row], f"{quoted(cells[row])} {fault}", index=binding.index)
                bad[row] = True

    azimuths = columns.get("azimuth_deg")
    return _ChunkValues(
        lines=np.fromiter(chunk.lines, np.int64, len(chunk.lines)),
        bad=bad,
        non_directional=np.zeros_like(bad) if azimuths is None else azimuths.non_directional,
        values={key: column.values for key, column in columns.items()},
        cell_lines=cell_lines,
        without_amount={key: column.without_amount for key, column in columns.items() if column.without_amount},
        cell_counts=chunk.cell_counts,
    )


def _joined(chunks: list[_ChunkValues], bindings: list[Binding], row_log: RowLog) -> Records:
    """The chunks end to end. They give up their values one quantity at a time, so that only one is held twice."""
    if not chunks:
        no_rows = np.empty(0, bool)
        return Records(
            bindings=bindings, row_log=row_log, lines=np.empty(0, np.int64), bad=no_rows, non_directional=no_rows
        )
    records = Records(
        bindings=bindings,
        row_log=row_log,
        lines=np.concatenate([chunk.lines for chunk in chunks]),
        bad=np.concatenate([chunk.bad for chunk in chunks]),
        non_directional=np.concatenate([chunk.non_directional for chunk in chunks]),
        cell_lines={key: np.concatenate([chunk.cell_lines[key] for chunk in chunks]) for key in chunks[0].cell_lines},
    )
    start = 0
    for chunk in chunks:
        records.cell_counts |= {start + row: count for row, count in chunk.cell_counts.items()}
        for key, rows in chunk.without_amount.items():
            records.without_amount.setdefault(key, np.zeros(len(records), bool))[start + np.array(rows)] = True
        start += len(chunk.lines)
    for key in list(chunks[0].values):
        values = np.concatenate([chunk.values.pop(key) for chunk in chunks])
        if QUANTITIES[key].kind is Kind.TEXT:
            records.texts[key] = values
        else:
            records.numbers[key] = values
    return records


def first_chunk(table: Table) -> Chunk:
    """The table's first rows. For a table that has none, it is a chunk of empty columns."""
    return next(table.chunks(), Chunk.of_rows(lines=[], rows=[], width=len(table.header)))


def _doubt_unfiltered_rows(records: Records, blank_rows_of_chunks: list[dict[int, Bools]]) -> None:
    if not blank_rows_of_chunks:
        return
    for index in blank_rows_of_chunks[0]:
        records.doubt(
            np.concatenate([blank_rows[index] for blank_rows in blank_rows_of_chunks]),
            records.row_log.place_of(index),
            lambda _: "is blank, so the map's [keep] filter cannot tell whether to check the row",
            settle='fill in the cell, or list "" under [keep] to have such rows checked',
            reading=Reading(not_a_station=True),
        )


def read_records(
    file: str,
    table: Table,
    bindings: list[Binding],
    column_map: ColumnMap,
    log: Log,
    finder: "SuspectFinder | None" = None,
) -> Records:
    """Read the bound columns of the rows that the map keeps. Bad rows are marked, and their errors logged.

    The ``finder`` names the unread columns whose figures are wanted too. No cell of theirs is an error.
    """
    row_log = RowLog(file, table, log)
    marks = marks_by_column(table, bindings)
    shapes = ShapeCheck(table, bindings, finder.first_indices if finder else (), row_log)
    keep_filter = KeepFilter(table, bindings, column_map, shapes, row_log)
    placeholders = unread = None
    if column_map.blanks:
        from compliance.readers.tables.placeholders import Placeholders

        placeholders = Placeholders(file, table, bindings, column_map)
    if finder is not None:
        from compliance.readers.tables.suspect_cells import SuspectReader

        unread = SuspectReader(finder, bindings, set(marks.values()))

    chunks_read = []
    blank_rows_of_chunks = []
    for chunk in data_chunks(table):
        kept = keep_filter.apply(chunk)
        blank_rows_of_chunks.append(keep_filter.blank_rows(kept))
        broken = shapes.reject_broken_rows(kept)
        shapes.warn_of_stray_quotes(kept)
        if placeholders is not None:
            kept = placeholders.blanked(kept)
        if unread is not None:
            unread.read(kept, shapes.needed_width)
        chunks_read.append(_read_chunk(kept, broken, bindings, marks, row_log))
    shapes.warn_of_trimmed_rows()

    records = _joined(chunks_read, bindings, row_log)
    records.rows_left_out = keep_filter.rows_left_out
    records.last_row_cut_off = shapes.last_row_cut_off and len(records) > 1
    if placeholders is not None:
        placeholders.note_cells_blanked(log)
    if unread is not None and len(records):
        records.unread = unread.figures(row_log)
    _doubt_unfiltered_rows(records, blank_rows_of_chunks)
    return records
