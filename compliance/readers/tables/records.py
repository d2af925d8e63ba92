"""The rows of a table as one array for each quantity, and the errors of the rows that are bad."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.notation.numbers import Exact, decimal_marks, is_blank, is_spreadsheet_error, tidy_name
from compliance.notation.wording import plural, quoted
from compliance.physics.arrays import Bools, Floats, Ints, wrap_deg
from compliance.problems import Log, Problem
from compliance.readers.tables.cells import read_column
from compliance.readers.tables.headers import Binding, find_column, has_units_row
from compliance.readers.tables.table import Chunk, Table

# A row that stops short of these has lost something. One that leaves off others has only been trimmed.
_TRIMMABLE = frozenset(
    "name horizon_m feeder_loss_db eirp_density_dbw_mhz atpc_db diameter_m pattern water_vapour_g_m3 "  # noqa: SIM905
    "diffraction_loss_db diffraction_toward_deg".split()
)


@dataclass
class Records:
    file: str
    table: Table
    bindings: list[Binding]
    log: Log
    lines: Ints = field(default_factory=lambda: np.empty(0, np.int64))
    bad: Bools = field(default_factory=lambda: np.empty(0, bool))
    numbers: dict[str, Floats] = field(default_factory=dict)
    texts: dict[str, NDArray[Any]] = field(default_factory=dict)
    filtered: int = 0
    unlisted_errors: int = 0

    def __len__(self) -> int:
        return len(self.lines)

    def has(self, *keys: str) -> bool:
        return all(key in self.numbers or key in self.texts for key in keys)

    def number(self, key: str) -> Floats:
        return self.numbers[key] if key in self.numbers else np.broadcast_to(np.nan, len(self))

    def text(self, key: str) -> NDArray[Any]:
        return self.texts[key] if key in self.texts else np.broadcast_to(np.array("", object), len(self))

    def problem(self, line: int, index: int | None, message: str, name: str = "") -> Problem:
        name = self.table.header[index].strip() if index is not None and index < len(self.table.header) else name
        number = index + 1 if index is not None and self.table.numbered_columns else None
        return Problem(self.file, line, name or number, f"{name} {message}".lstrip(), number)

    def error(self, line: int, index: int | None, message: str, name: str = "") -> None:
        if len(self.log.errors) < input_limits.ERRORS:
            self.log.errors.append(self.problem(line, index, message, name))
        else:
            self.unlisted_errors += 1

    def index_of(self, key: str) -> int | None:
        return next((binding.index for binding in self.bindings if binding.quantity.key == key), None)

    def reject(self, rows: Bools, key: str, reason: Callable[[int], str]) -> None:
        """Mark rows as bad, each with an error on a column, unless they already have one."""
        for row in np.flatnonzero(rows & ~self.bad).tolist():
            self.error(int(self.lines[row]), self.index_of(key), reason(row), key)
        self.bad |= rows

    def warn(self, rows: Bools, key: str, reason: Callable[[int], str]) -> None:
        """One warning, on the first of these rows."""
        if found := np.flatnonzero(rows & ~self.bad).tolist():
            others = f" ({plural(len(found) - 1, 'more row')} like it)" * (len(found) > 1)
            problem = self.problem(int(self.lines[found[0]]), self.index_of(key), reason(found[0]) + others, key)
            self.log.warnings.append(problem)


def _only(chunk: Chunk, kept: Sequence[bool]) -> Chunk:
    if all(kept):
        return chunk
    moved = {old: new for new, old in enumerate(compress(range(len(kept)), kept))}
    return Chunk(
        list(compress(chunk.lines, kept)),
        [list(compress(column, kept)) for column in chunk.columns],
        {moved[row]: count for row, count in chunk.cell_counts.items() if row in moved},
        {moved[row]: fault for row, fault in chunk.faults.items() if row in moved},
        [moved[row] for row in chunk.stray_quotes if row in moved],
        chunk.cell_lines and [list(compress(column, kept)) for column in chunk.cell_lines],
    )


def _data_chunks(table: Table) -> Iterator[Chunk]:
    """The chunks, without empty rows and without a row of units."""
    for number, chunk in enumerate(table.chunks()):
        gapless = not chunk.columns or any(all(map(str.strip, column)) for column in chunk.columns[:4])
        empty = [] if gapless else [row for row in range(len(chunk.lines)) if row not in chunk.faults]
        for column in chunk.columns:
            empty = [row for row in empty if not column[row].strip()]
            if not empty:
                break
        empty = [row for row in empty if chunk.cell_counts.get(row, 0) < len(chunk.columns)]
        kept = [True] * len(chunk.lines)
        for row in empty + [0] * (number == 0 and has_units_row(table, chunk)):
            kept[row] = False
        yield _only(chunk, kept)


def _marks(table: Table, bindings: list[Binding]) -> dict[int, str | None]:
    """The decimal mark of each column: the one it proves, else the one the file proves, else the usual."""
    proved: dict[int, set[str]] = defaultdict(set)
    measured = [binding for binding in bindings if binding.quantity.kind != "text"]
    # Proving the mark costs as much as reading, and only a comma or a semicolon raises the doubt.
    doubt = table.may_mix_marks and (
        table.usual_mark is None or any("," in "".join(b.cells(chunk)) for chunk in table.chunks() for b in measured)
    )
    for chunk in table.chunks() if doubt else ():
        for binding in measured:
            quantity, unit = binding.quantity, binding.unit
            small = unit is not None and not quantity.low <= unit.convert(1000.0) <= quantity.high
            for index in (binding.index, *binding.parts.values()):
                joined = "".join(cells := chunk.columns[index])
                if not proved[binding.index] >= {mark for mark in ".," if mark in joined}:
                    typed = (cell for cell in cells if not isinstance(cell, Exact))
                    proved[binding.index] |= decimal_marks(typed, small)
    in_file = set().union(*proved.values())

    def settle(marks: set[str]) -> str | None:
        return next(iter(marks)) if len(marks) == 1 else None

    # With commas in its figures and no proof, a file gets no benefit of the doubt.
    usual = settle(in_file) if in_file or doubt else table.usual_mark
    return {b.index: settle(proved[b.index]) if proved[b.index] else usual for b in measured}


def _texts(cells: Sequence[str], key: str) -> NDArray[Any]:
    joined = "".join(cells)
    texts = [*map(str.strip if joined.isascii() and "\0" not in joined else tidy_name, cells)]
    # NA and None are fair names for a station, but not for an emission or a pattern.
    blanks = {"-", "–", "—", "n/a", "N/A"} if key in ("id", "name") else set(filter(is_blank, set(texts)))
    if not blanks.isdisjoint(texts):
        texts = ["" if text in blanks else text for text in texts]
    return np.array(texts, dtype=object)


class _ChunkReader:
    def __init__(self, records: Records) -> None:
        self.records = records
        self.marks = _marks(records.table, records.bindings)
        self.needed_width = 1 + max(
            (max(b.index, *b.parts.values(), 0) for b in records.bindings if b.quantity.key not in _TRIMMABLE),
            default=0,
        )
        self.trimmed: list[int] = []

    def shape_faults(self, chunk: Chunk) -> Bools:
        records, width = self.records, len(self.records.table.header)
        bad = np.zeros(len(chunk.lines), bool)
        for row, fault in chunk.faults.items():
            records.error(chunk.lines[row], None, fault)
            bad[row] = True
        for row, count in chunk.cell_counts.items():
            if self.needed_width <= count < width:
                self.trimmed.append(chunk.lines[row])
                continue
            fault = f"the row has {plural(count, 'cell')} and the header {width}"
            hint = "; put quotes around a cell that holds the separator, as a decimal comma may" * (count > width)
            records.error(chunk.lines[row], min(count, width), f"{'is missing: ' * (count < width)}{fault}{hint}")
            bad[row] = True
        for row in chunk.stray_quotes[:20]:
            records.log.warn(records.file, "a quote that is never closed was read as text", chunk.lines[row])
        return bad

    def read(self, chunk: Chunk) -> tuple[Bools, dict[str, NDArray[Any]]]:
        broken = self.shape_faults(chunk)
        bad = broken.copy()
        columns: dict[str, NDArray[Any]] = {}
        for binding in self.records.bindings:
            quantity, cells = binding.quantity, binding.cells(chunk)
            faults: dict[int, str] = {}
            if quantity.kind == "text":
                values = _texts(cells, quantity.key)
            else:
                values, faults = read_column(cells, quantity, binding.unit, self.marks[binding.index])
                values = wrap_deg(values) if quantity.hemispheres else values
            if quantity.key in columns:
                values = self.merged(binding, columns[quantity.key], values, faults)
            columns[quantity.key] = values
            lines = chunk.cell_lines[binding.index] if chunk.cell_lines else chunk.lines
            for row, fault in faults.items():
                if not broken[row]:
                    self.records.error(lines[row], binding.index, f"{quoted(cells[row])} {fault}")
                    bad[row] = True
        return bad, columns

    def merged(
        self, binding: Binding, earlier: NDArray[Any], values: NDArray[Any], faults: dict[int, str]
    ) -> NDArray[Any]:
        """One column from two that give the same quantity."""
        quantity = binding.quantity
        if quantity.kind == "text":
            missing = earlier == ""
            differ = ~missing & (values != "") & (values != earlier) & (quantity.key not in ("id", "name"))
        else:
            missing, gap = np.isnan(earlier), values - earlier
            differ = np.abs(wrap_deg(gap) if quantity.kind == "angle" else gap) > quantity.tolerance
        other = self.records.table.header[self.records.index_of(quantity.key) or 0].strip()
        for row in np.flatnonzero(differ).tolist():
            faults[row] = f"disagrees with the column {quoted(other)}; two columns for one quantity must agree"
        return np.where(missing, values, earlier)


def first_chunk(table: Table) -> Chunk:
    return next(table.chunks(), Chunk([], [[] for _ in table.header]))


def read_records(file: str, table: Table, bindings: list[Binding], column_map: ColumnMap, log: Log) -> Records:
    records = Records(file, table, bindings, log)
    reader = _ChunkReader(records)
    filters = {
        find_column(file, table, column_map, ("keep", name), name): {tidy_name(value).casefold() for value in values}
        for name, values in column_map.keep.items()
    }
    lines, bad, pieces = [], [], defaultdict(list)
    for chunk in _data_chunks(table):
        if filters:
            passed = [[tidy_name(cell).casefold() in kept for cell in chunk.columns[i]] for i, kept in filters.items()]
            kept_rows = [*map(all, zip(*passed, strict=True))]
            # In a row that did not split properly, the filter may have looked at the wrong cell.
            for row in chain(chunk.cell_counts, chunk.faults):
                kept_rows[row] |= (
                    not max(reader.needed_width, max(filters) + 1) <= chunk.cell_counts.get(row, 0) < len(table.header)
                )
            for index in filters:
                for row, cell in enumerate(chunk.columns[index]):
                    if is_spreadsheet_error(cell):
                        records.error(
                            chunk.lines[row],
                            index,
                            f"{quoted(cell)} is a spreadsheet error, so the row cannot be filtered",
                        )
            records.filtered += kept_rows.count(False)
            chunk = _only(chunk, kept_rows)
        faulty, columns = reader.read(chunk)
        lines.append(np.array(chunk.lines, np.int64))
        bad.append(faulty)
        for key, values in columns.items():
            pieces[key].append(values)
    if lines:
        records.lines, records.bad = np.concatenate(lines), np.concatenate(bad)
    for key in list(pieces):
        column = np.concatenate(pieces.pop(key))
        (records.texts if column.dtype == object else records.numbers)[key] = column
    if reader.trimmed:
        count = plural(len(reader.trimmed), "row")
        log.warn(file, f"{count} with fewer cells than the header; the rest were read as blank", reader.trimmed[0])
    return records
