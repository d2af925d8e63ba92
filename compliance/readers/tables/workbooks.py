"""The table in a workbook: which sheet holds it, and where its header is."""

from collections.abc import Iterator, Sequence
from typing import Any

from compliance.models import input_limits
from compliance.notation.wording import listed, quoted
from compliance.problems import file_error
from compliance.readers.files.sources import Source
from compliance.readers.tables.header_row import best_header, numbered_header, refuse_data_above
from compliance.readers.tables.sheets import Sheet, cell_text, load_sheets
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Score, Table, Wanted, fitted

# A sheet holds a table if its header has this many known names, and this share of the best sheet's.
_TABLE_NAMES = 3
_TABLE_SHARE = 0.5


def _texts(row: list[Any]) -> list[str]:
    return [cell_text(value) for value in row]


def _chunks(sheet: Sheet, first_row: int, width: int) -> Iterator[Chunk]:
    for start in range(first_row, len(sheet), CHUNK_ROWS):
        end = min(start + CHUNK_ROWS, len(sheet))
        yield Chunk.of_rows(range(start + 1, end + 1), [fitted(_texts(row), width) for row in sheet[start:end]], width)


def _wanted_sheets(file: str, sheets: dict[str, Sheet], wanted_name: str | None) -> dict[str, Sheet]:
    """The sheets that may hold the table: the one that was asked for, or else all."""
    wanted = sheets
    if wanted_name is not None:
        wanted = {name: sheet for name, sheet in sheets.items() if name.casefold() == wanted_name.casefold()}
    if not wanted:
        raise file_error(file, f"no sheet {quoted(wanted_name)}; it has {listed([quoted(name) for name in sheets])}")
    return wanted


def _refuse_several_tables(file: str, sheets_with_a_table: Sequence[str]) -> None:
    if len(sheets_with_a_table) > 1:
        names = listed([quoted(name) for name in sheets_with_a_table])
        raise file_error(file, f"the sheets {names} each hold a table; choose with --sheet")


def _width_within_limit(file: str, sheet: Sheet) -> int:
    width = max(map(len, sheet), default=0)
    input_limits.refuse_above(input_limits.COLUMNS, width, "columns", file)
    return width


def _table_without_header(file: str, sheets: dict[str, Sheet]) -> Table:
    """The table on the one sheet that is not empty."""
    filled = [name for name, sheet in sheets.items() if sheet]
    _refuse_several_tables(file, filled)
    sheet = sheets[filled[0]] if filled else []
    width = _width_within_limit(file, sheet)
    return Table(header=numbered_header(width), header_line=1, chunks=lambda: _chunks(sheet, first_row=0, width=width))


def _table_with_header(file: str, sheets: dict[str, Sheet], score: Score) -> Table:
    """The table on the sheet whose header has the most known names."""
    headers = {name: best_header((_texts(row) for row in sheet), score) for name, sheet in sheets.items()}
    best_name = max(headers, key=lambda name: headers[name].known_names)
    enough_names = max(_TABLE_NAMES, _TABLE_SHARE * headers[best_name].known_names)
    _refuse_several_tables(file, [name for name, header in headers.items() if header.known_names >= enough_names])

    sheet = sheets[best_name]
    header_row = headers[best_name].row
    width = _width_within_limit(file, sheet)
    header = list(fitted(_texts(sheet[header_row]), width)) if sheet else []
    refuse_data_above(file, (_texts(row) for row in sheet[:header_row]), header)
    return Table(
        header=header, header_line=header_row + 1, chunks=lambda: _chunks(sheet, first_row=header_row + 1, width=width)
    )


def read_workbook(source: Source, wanted: Wanted) -> Table:
    """The table in an xlsx, ods or xls workbook. Raises InputError if several sheets hold one and none is chosen."""
    sheets = _wanted_sheets(source.name, load_sheets(source), wanted.sheet)
    if wanted.score is None:
        return _table_without_header(source.name, sheets)
    return _table_with_header(source.name, sheets, wanted.score)
