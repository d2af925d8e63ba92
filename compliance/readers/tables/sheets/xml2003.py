"""The sheets of an XML Spreadsheet 2003 (SpreadsheetML), which many programs export under the name .xls."""

import re
from typing import Any
from xml.parsers import expat

from compliance.problems import InputError, Problem, file_error
from compliance.readers.tables.sheets.format_codes import can_alter_meaning, is_date_format
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED, mark_uncomputed
from compliance.readers.tables.sheets.sheet import Block, Extent, Sheet, column_letters
from compliance.readers.tables.sheets.xml_events import Attributes, XmlPass, without_prefixes

_NAMED_FORMATS = {
    **dict.fromkeys(("General Number", "Fixed", "Standard", "Scientific", "Currency", "Euro Currency"), "0"),
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), '"Yes";"Yes";"No"'),
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "d"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "h"),
    "Percent": "0%",
}
_NUMBER = re.compile(r"\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*")
# R2C3 counts from the corner of the sheet, and R[-1]C[2] from the formula's own cell.
_R1C1_REFERENCE = re.compile(r"\bR(?P<row>\[-?\d{1,7}\]|\d{0,7})C(?P<column>\[-?\d{1,7}\]|\d{0,7})(?![\w(])")


def _referred_index(part: str, own_index: int) -> int:
    if part.isdecimal():
        return int(part) - 1
    return own_index + int(part.strip("[]") or 0)


def _in_a1_notation(formula: str, row: int, column: int) -> str:
    def in_letters(reference: re.Match[str]) -> str:
        referred_row = _referred_index(reference["row"], row)
        referred_column = _referred_index(reference["column"], column)
        if referred_row < 0 or referred_column < 0:
            return "#REF!"
        return f"{column_letters(referred_column)}{referred_row + 1}"

    return _R1C1_REFERENCE.sub(in_letters, formula.partition("=")[2])


def _next_index(attributes: Attributes, free_index: int) -> int:
    """Where a row, a column or a cell stands: at its Index, which counts from 1, or else after the one before."""
    index = int(attributes["Index"]) - 1 if "Index" in attributes else free_index
    if index < free_index:
        raise ValueError(f"the Index {index + 1} goes back over cells that came before it")
    return index


def _count(attributes: Attributes, name: str) -> int:
    """Spans and merges give the number of further cells."""
    return 1 + max(0, int(attributes.get(name, 0)))


class _WorkbookPass(XmlPass):
    def __init__(self, file: str) -> None:
        self.sheets: list[Sheet] = []
        self.saved_computed = False
        self._file = file
        self._extent = Extent(file)
        self._formats: dict[str, str] = {}  # by style
        self._style = ""
        self._table_style = ""
        self._row_style = ""
        self._column_styles: list[tuple[range, str]] = []
        self._row = 0
        self._free_row = 0
        self._free_column = 0
        self._covered: list[Block] = []  # the merges that may reach into this row
        self._cell: Attributes = {}
        self._data_type: str | None = None
        self._text = ""
        self._in_text = False
        self._in_comment = False

    def start_element(self, tag: str, attributes: Attributes) -> None:
        attributes = without_prefixes(attributes)
        if tag == "Comment" or self._in_comment:
            self._in_comment = True
        elif tag == "Cell":
            self._cell, self._data_type, self._text = attributes, None, ""
        elif tag in ("Data", "Visible"):
            self._data_type, self._text, self._in_text = attributes.get("Type", "String"), "", True
        elif tag == "Row":
            self._start_row(attributes)
        elif tag == "Column":
            start = _next_index(attributes, self._column_styles[-1][0].stop if self._column_styles else 0)
            columns = range(start, start + _count(attributes, "Span"))
            self._column_styles.append((columns, attributes.get("StyleID", "")))
        elif tag == "Table":
            self._table_style = attributes.get("StyleID", "Default")
        elif tag == "Worksheet":
            self._start_sheet(attributes.get("Name", str(len(self.sheets) + 1)))
        elif tag == "Style":
            self._style = attributes.get("ID", "")
            self._formats[self._style] = self._formats.get(attributes.get("Parent", "Default"), "")
        elif tag == "NumberFormat":
            code = attributes.get("Format", "")
            self._formats[self._style] = _NAMED_FORMATS.get(code, code)
        elif tag == "WindowHeight":
            # Only a spreadsheet program has a window.
            self.saved_computed = True

    def _start_sheet(self, name: str) -> None:
        self.sheets.append(Sheet(name=name))
        self._extent = Extent(self._file)
        self._column_styles = []
        self._covered = []
        self._free_row = 0

    def _start_row(self, attributes: Attributes) -> None:
        self._row = _next_index(attributes, self._free_row)
        self._free_row = self._row + _count(attributes, "Span")
        self._free_column = 0
        self._row_style = attributes.get("StyleID", "")
        self._covered = sorted(
            (block for block in self._covered if self._row in block.rows), key=lambda block: block.columns.start
        )

    def characters(self, text: str) -> None:
        if self._in_text:
            self._text += text

    def end_element(self, tag: str) -> None:
        if self._in_comment:
            self._in_comment = tag != "Comment"
        elif tag == "Data":
            self._in_text = False
        elif tag == "Visible" and self.sheets:
            self._in_text = False
            self.sheets[-1].hidden = "Hidden" in self._text
        elif tag == "Cell" and self.sheets:
            self._end_cell(self.sheets[-1])

    def _column_of_cell(self) -> int:
        column = _next_index(self._cell, self._free_column)
        is_empty = not self._text and "Formula" not in self._cell
        # An empty cell may stand for one that a merge covers. A value with no Index goes to the next that is free.
        if "Index" not in self._cell and not is_empty:
            for block in self._covered:
                if column in block.columns:
                    column = block.columns.stop
        return column

    def _format_at(self, column: int) -> str:
        of_column = (style for columns, style in self._column_styles if column in columns)
        style = self._cell.get("StyleID") or self._row_style or next(of_column, "") or self._table_style
        return self._formats.get(style, "")

    def _value(self, code: str) -> Any:
        is_a_number = self._data_type == "Number" and _NUMBER.fullmatch(self._text)
        if "Formula" in self._cell and not self._text.strip() and self._data_type != "String":
            return NEVER_COMPUTED
        if self._data_type == "DateTime" or (is_a_number and is_date_format(code)):
            return f"date or time {self._text}"
        if self._data_type == "Boolean":
            return self._text.strip() == "1"
        if self._data_type == "Error":
            return self._text or "#ERROR"
        return float(self._text) if is_a_number else self._text

    def _end_cell(self, sheet: Sheet) -> None:
        row, column = self._row, self._column_of_cell()
        block = Block.at(row, column, height=_count(self._cell, "MergeDown"), width=_count(self._cell, "MergeAcross"))
        self._free_column = block.columns.stop
        if len(block.rows) > 1 or len(block.columns) > 1:
            sheet.merges.append(block)
            self._covered.append(block)
        if self._data_type is None and "Formula" not in self._cell:
            return
        self._extent.include(height=row + 1, width=column + 1)
        code = self._format_at(column)
        value = self._value(code)
        sheet.put(row, column, value)
        if can_alter_meaning(code):
            sheet.formats[row, column] = code
        if "Formula" in self._cell and value in (0, ""):
            sheet.idle_formulas[row, column] = _in_a1_notation(self._cell["Formula"], row, column)


def xml2003_sheets(file: str, text: str) -> list[Sheet]:
    # A server may have put blank lines before the declaration, which XML does not allow.
    xml = text.lstrip()
    workbook = _WorkbookPass(file)
    try:
        workbook.run(xml)
    except InputError:
        raise
    except expat.ExpatError as error:
        line = error.lineno + text[: len(text) - len(xml)].count("\n")
        message = f"not a readable XML 2003 workbook: {expat.ErrorString(error.code)}"
        raise InputError(Problem(file, line, error.offset + 1, message, column_number=error.offset + 1)) from None
    except (ValueError, OverflowError) as error:
        raise file_error(file, f"not a readable XML 2003 workbook: {error}") from None
    mark_uncomputed(workbook.sheets, saved_computed=workbook.saved_computed)
    return workbook.sheets
