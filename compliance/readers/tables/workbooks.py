"""Sheets of xlsx, ods and xls workbooks."""

import io
from collections.abc import Iterator
from typing import Any

from compliance.models import input_limits
from compliance.notation.numbers import Exact
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, file_error
from compliance.readers.files.kinds import ZIP_MARK
from compliance.readers.files.sources import Source
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table, Wanted, best_header, refuse_data_above

Sheets = dict[str, list[list[Any]]]


def _zipped_sheets(source: Source) -> Sheets:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    from compliance.readers.tables.workbook_scan import error_cells

    faults = error_cells(source.name, source.data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    sheets: Sheets = {}
    for sheet in workbook.sheets_metadata:
        if sheet.typ == SheetTypeEnum.WorkSheet:
            rows: list[list[Any]] = workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for (row, column), text in faults.get(sheet.name, {}).items():
                rows += [[] for _ in range(row + 1 - len(rows))]
                rows[row] += [""] * (column + 1 - len(rows[row]))
                rows[row][column] = text
            sheets[sheet.name] = rows
    return sheets


def _binary_sheets(source: Source) -> Sheets:
    # Of the readers of this format, only xlrd tells an error cell from an empty one.
    import xlrd

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return f"date or time {cell.value:g}"
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    workbook = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: [[value(cell) for cell in sheet.row(row)] for row in range(sheet.nrows)]
        for sheet in workbook.sheets()
    }


def _text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    # A time such as 46:13:24 must not pass for an angle: the spreadsheet may have wrapped it at 24.
    return Exact.of(value) if isinstance(value, int | float) else f"date or time {value}"


def _choose(source: Source, sheets: Sheets, wanted: Wanted) -> tuple[list[list[Any]], int]:
    """The sheet with the table, and the index of its header."""
    names = [name for name in sheets if wanted.sheet is None or name.casefold() == wanted.sheet.casefold()]
    if not names:
        raise file_error(source.name, f"no sheet {quoted(wanted.sheet)}; it has {listed([*map(quoted, sheets)])}")
    if wanted.score is None:
        found = {name: (3 * bool(sheets[name]), -1) for name in names}
    else:
        found = {name: best_header(([*map(_text, row)] for row in sheets[name]), wanted.score) for name in names}
    best = max(names, key=lambda name: found[name][0])
    rivals = [name for name in names if found[name][0] >= max(3, found[best][0] / 2)]
    if len(rivals) > 1:
        raise file_error(
            source.name, f"the sheets {listed([*map(quoted, rivals)])} each hold a table; choose with --sheet"
        )
    return sheets[best], found[best][1]


def read_workbook(source: Source, wanted: Wanted) -> Table:
    try:
        sheets = _zipped_sheets(source) if source.data.startswith(ZIP_MARK) else _binary_sheets(source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # Damaged files raise almost anything in these libraries, even a Rust panic, which is no Exception.
    except BaseException as error:
        reason = f"not a readable xlsx, xls or ods workbook (damaged, or locked by a password): {error}"
        raise file_error(source.name, reason) from None
    rows, index = _choose(source, sheets, wanted)
    width = max(map(len, rows), default=0)
    input_limits.refuse_above(input_limits.COLUMNS, width, "columns", source.name)

    def cells(row: list[Any]) -> list[str]:
        return [*map(_text, row), *[""] * (width - len(row))]

    def chunks() -> Iterator[Chunk]:
        for start in range(index + 1, len(rows), CHUNK_ROWS):
            block = rows[start : start + CHUNK_ROWS]
            yield Chunk.of_rows(range(start + 1, start + 1 + len(block)), [*map(cells, block)], width)

    header = cells(rows[index]) if rows and index >= 0 else [f"column {n + 1}" for n in range(width)]
    refuse_data_above(source.name, map(cells, rows[: max(index, 0)]), header)
    return Table(header, max(index + 1, 1), chunks)
