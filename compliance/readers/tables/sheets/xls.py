"""The sheets of an xls workbook. Of the readers of this format, only xlrd tells an error cell from an empty one."""

import io
from typing import Any

import xlrd

from compliance.readers.tables.sheets.format_codes import can_alter_meaning
from compliance.readers.tables.sheets.formulas import mark_uncomputed
from compliance.readers.tables.sheets.sheet import Block, Sheet
from compliance.readers.tables.sheets.xls_formulas import scan_formulas


def _value_of(cell: Any) -> Any:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#ERROR")
    if cell.ctype == xlrd.XL_CELL_DATE:
        return f"date or time {cell.value:g}"
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    return cell.value


def _formats_by_style(workbook: Any) -> dict[int, str]:
    codes = {key: own.format_str or "" for key, own in workbook.format_map.items()}
    by_style = {index: codes.get(style.format_key, "") for index, style in enumerate(workbook.xf_list)}
    return {index: code for index, code in by_style.items() if can_alter_meaning(code)}


def _trim(sheet: Sheet) -> None:
    """The file has a cell wherever there is a border or a colour."""
    for values in sheet.rows:
        while values and values[-1] == "":
            values.pop()
    while sheet.rows and not sheet.rows[-1]:
        sheet.rows.pop()


def _sheet(stored: Any, formats_by_style: dict[int, str]) -> Sheet:
    sheet = Sheet(name=stored.name, hidden=stored.visibility != 0)
    for row in range(stored.nrows):
        cells = stored.row(row)
        sheet.rows.append([_value_of(cell) for cell in cells])
        for column, cell in enumerate(cells):
            if cell.xf_index in formats_by_style and cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_TEXT):
                sheet.formats[row, column] = formats_by_style[cell.xf_index]
    _trim(sheet)
    for first_row, end_row, first_column, end_column in stored.merged_cells:
        sheet.merges.append(Block(rows=range(first_row, end_row), columns=range(first_column, end_column)))
    return sheet


def xls_sheets(data: bytes) -> list[Sheet]:
    workbook = xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True)
    formats_by_style = _formats_by_style(workbook)
    sheets = [_sheet(stored, formats_by_style) for stored in workbook.sheets()]
    formulas = scan_formulas(data)
    for sheet, idle_formulas in zip(sheets, formulas.idle_by_sheet, strict=True):
        sheet.idle_formulas = idle_formulas
    mark_uncomputed(sheets, saved_computed=formulas.saved_computed)
    return sheets
