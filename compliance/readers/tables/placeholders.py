"""The [blanks] of a column map: the values, such as 999, that a register writes for "not given"."""

from dataclasses import replace

from compliance.models.column_maps import EVERY_COLUMN, ColumnMap
from compliance.models.quantities import LABEL_KEYS
from compliance.notation.numbers import parse_number, tidy
from compliance.notation.wording import plural
from compliance.problems import Log
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.mapped_columns import columns_named, find_column
from compliance.readers.tables.table import Chunk, Table
from compliance.readers.tables.vocabulary import meaning_of


def _comparable(text: str) -> float | str:
    """A number as a number, so that 999 is also 999.0 and 999,00, and any other text without its case."""
    try:
        number, rest = parse_number(text)
    except ValueError:
        return tidy(text).casefold()
    return tidy(text).casefold() if rest else number


def _is_listed(cell: str, values: set[float | str]) -> bool:
    """A listed number is also found before a unit, which a workbook's number format may have put there."""
    if _comparable(cell) in values:
        return True
    try:
        number, rest = parse_number(cell)
    except ValueError:
        return False
    return rest.isalpha() and number in values


def _indices(file: str, table: Table, bindings: list[Binding], column_map: ColumnMap, name: str) -> list[int]:
    """The columns that a key stands for. It is one of the table's headers, or else our name for a column."""
    if name == EVERY_COLUMN:
        # The parts of a coordinate are left alone, since 0 minutes is no blank.
        kept = {binding.index for binding in bindings if binding.quantity.key in LABEL_KEYS}
        kept |= {index for binding in bindings if binding.parts for index in binding.indices}
        return [index for index in range(len(table.header)) if index not in kept]
    meaning = meaning_of(name)
    if meaning is not None and not columns_named(table.header, name):
        ours = [binding.index for binding in bindings if binding.quantity is meaning.quantity]
        if ours or name in column_map.columns:
            return ours
    return [find_column(file, table, column_map, section="blanks", key=name, theirs=name)]


class Placeholders:
    """Blanks the cells of one table that hold a value which its map names, chunk by chunk."""

    def __init__(self, file: str, table: Table, bindings: list[Binding], column_map: ColumnMap) -> None:
        self._file = file
        self._cells_blanked = 0
        self._values_by_index: dict[int, set[float | str]] = {}
        for name, values in column_map.blanks.items():
            for index in _indices(file, table, bindings, column_map, name):
                self._values_by_index.setdefault(index, set()).update(map(_comparable, values))

    def blanked(self, chunk: Chunk) -> Chunk:
        columns = list(chunk.columns)
        for index, values in self._values_by_index.items():
            cells = columns[index]
            placeholders = {cell for cell in set(cells) if cell and _is_listed(cell, values)}
            if placeholders:
                self._cells_blanked += sum(cell in placeholders for cell in cells)
                columns[index] = ["" if cell in placeholders else cell for cell in cells]
        return replace(chunk, columns=columns)

    def note_cells_blanked(self, log: Log) -> None:
        if self._cells_blanked:
            log.assume(
                self._file, f"the values under [blanks] are read as blank in {plural(self._cells_blanked, 'cell')}"
            )
