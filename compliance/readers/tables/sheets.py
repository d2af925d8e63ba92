"""The cells of every sheet in an xlsx, ods or xls workbook."""

import io
from typing import Any

from compliance.notation.numbers import Exact
from compliance.problems import InputError, file_error
from compliance.readers.files.kinds import ZIP_MARK
from compliance.readers.files.sources import Source

# Rows of values as the workbook stores them. They may differ in length.
Sheet = list[list[Any]]


def _put_cell(sheet: Sheet, row: int, column: int, text: str) -> None:
    """Set a cell, which may lie beyond those that the sheet has so far."""
    while len(sheet) <= row:
        sheet.append([])
    cells = sheet[row]
    while len(cells) <= column:
        cells.append("")
    cells[column] = text


def _zipped_sheets(source: Source) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    from compliance.readers.tables.workbook_scan import error_cells

    # The scan comes first, because it refuses a workbook that is too large to load.
    errors_by_sheet = error_cells(source.name, source.data)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(source.data))
    sheets = {}
    for metadata in workbook.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet: Sheet = workbook.get_sheet_by_name(metadata.name).to_python(skip_empty_area=False)
        for (row, column), text in errors_by_sheet.get(metadata.name, {}).items():
            _put_cell(sheet, row, column, text)
        sheets[metadata.name] = sheet
    return sheets


def _xls_sheets(source: Source) -> dict[str, Sheet]:
    # Of the readers of this format, only xlrd tells an error cell from an empty one.
    import xlrd

    def value_of(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        if cell.ctype == xlrd.XL_CELL_DATE:
            return f"date or time {cell.value:g}"
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        return cell.value

    workbook = xlrd.open_workbook(file_contents=source.data, logfile=io.StringIO(), ragged_rows=True)
    return {
        sheet.name: [[value_of(cell) for cell in sheet.row(row)] for row in range(sheet.nrows)]
        for sheet in workbook.sheets()
    }


def load_sheets(source: Source) -> dict[str, Sheet]:
    """The sheets by name, in the workbook's order. Raises InputError if the workbook cannot be read."""
    try:
        if source.data.startswith(ZIP_MARK):
            return _zipped_sheets(source)
        return _xls_sheets(source)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    # Damaged files raise almost anything in these libraries, even a Rust panic, which is no Exception.
    except BaseException as error:
        reason = f"not a readable xlsx, xls or ods workbook (damaged, or locked by a password): {error}"
        raise file_error(source.name, reason) from None


def cell_text(value: Any) -> str:
    """A stored value as the text of a cell."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return Exact.of(value)
    # A time such as 46:13:24 must not pass for an angle: the spreadsheet may have wrapped it at 24.
    return f"date or time {value}"
