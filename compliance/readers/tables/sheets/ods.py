"""What python-calamine does not tell about an ods workbook: error cells, formulas, formats, merges and its size."""

import re
import zipfile
from bisect import bisect_right

from compliance.models import input_limits
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED, mark_uncomputed
from compliance.readers.tables.sheets.ods_styles import OdsStyles
from compliance.readers.tables.sheets.sheet import Block, Extent, Place, Sheet
from compliance.readers.tables.sheets.values import fill_with_values
from compliance.readers.tables.sheets.xml_events import Attributes, XmlPass

CONTENT = "content.xml"
_CELL_TAGS = ("table-cell", "covered-table-cell")
# [.B2] or [$Radios.A1:.B9]
_REFERENCE = re.compile(r"\[\$?(?P<sheet>'[^']*'|[^.'\[\]]*)\.(?P<first>[$A-Z\d]+)(?::\.(?P<last>[$A-Z\d]+))?\]")
_SPREADSHEET_PROGRAM = re.compile(rb"generator>[^<]*(Office|Excel|Gnumeric|Calligra)")


def _in_a1_notation(formula: str) -> str:
    def respelled(reference: re.Match[str]) -> str:
        cells = ":".join(filter(None, reference.group("first", "last")))
        return f"{reference['sheet']}!{cells}" if reference["sheet"] else cells

    return _REFERENCE.sub(respelled, formula.partition("=")[2]).replace(";", ",")


class _ContentScan(XmlPass):
    """One element may stand for many equal rows, columns or cells."""

    def __init__(self, file: str, styles: OdsStyles) -> None:
        self.sheets: list[Sheet] = []
        self.replacements: list[tuple[Sheet, Place, str]] = []
        self._file = file
        self._styles = styles
        self._in_body = False
        self._depth = 0  # of tables: a shape on a sheet may hold one of its own
        self._extent = Extent(file)
        self._column_ends: list[int] = []
        self._column_styles: list[str] = []
        self._rows = range(0)
        self._row_style = ""
        self._columns = range(0)
        self._cell: Attributes = {}
        self._text: str | None = None  # None while the cell has no paragraph
        self._in_comment = False

    def start_element(self, tag: str, attributes: Attributes) -> None:
        if not self._in_body:
            self._in_body = tag == "body"
            self._styles.start_element(tag, attributes)
        elif tag == "table":
            self._depth += 1
            if self._depth == 1:
                self._start_sheet(attributes)
        elif self._depth == 1:
            self._start_within_sheet(tag, attributes)

    def _start_sheet(self, attributes: Attributes) -> None:
        hidden = attributes.get("table:style-name") in self._styles.hiding_styles
        self.sheets.append(Sheet(name=attributes.get("table:name", ""), hidden=hidden))
        self._extent = Extent(self._file)
        self._column_ends = []
        self._column_styles = []
        self._rows = range(0)

    def _start_within_sheet(self, tag: str, attributes: Attributes) -> None:
        if tag in _CELL_TAGS:
            repeats = int(attributes.get("table:number-columns-repeated", 1))
            self._columns = range(self._columns.stop, self._columns.stop + repeats)
            self._cell = attributes
            self._text = None
        elif tag == "p" and not self._in_comment:
            self._text = self._text or ""
        elif tag == "annotation":
            self._in_comment = True
        elif tag == "table-row":
            repeats = int(attributes.get("table:number-rows-repeated", 1))
            self._rows = range(self._rows.stop, self._rows.stop + repeats)
            self._row_style = attributes.get("table:default-cell-style-name", "")
            self._columns = range(0)
        elif tag == "table-column":
            start = self._column_ends[-1] if self._column_ends else 0
            self._column_ends.append(start + int(attributes.get("table:number-columns-repeated", 1)))
            self._column_styles.append(attributes.get("table:default-cell-style-name", ""))

    def characters(self, text: str) -> None:
        if not self._in_body:
            self._styles.characters(text)
        elif self._text is not None and not self._in_comment:
            self._text += text

    def end_element(self, tag: str) -> None:
        if not self._in_body:
            self._styles.end_element(tag)
        elif tag == "table":
            self._depth -= 1
        elif tag == "annotation":
            self._in_comment = False
        elif tag in _CELL_TAGS and self._depth == 1:
            self._end_cell(self.sheets[-1])

    def _places(self) -> list[Place]:
        return [(row, column) for row in self._rows for column in self._columns]

    def _end_cell(self, sheet: Sheet) -> None:
        cell = self._cell
        is_error = cell.get("calcext:value-type") == "error"
        lacks_type = "office:value-type" not in cell
        if lacks_type and "table:formula" not in cell and not is_error and not self._text:
            return
        self._extent.include(height=self._rows.stop, width=self._columns.stop)
        self._note_merges(sheet)
        self._note_formats(sheet)
        text = (self._text or "").strip()
        if is_error or ("table:formula" in cell and text.startswith(("#", "Err:"))):
            self._replace(sheet, text or "#ERROR")
        elif "table:formula" in cell:
            self._note_formula(sheet, text)
        elif lacks_type and text:
            # A spreadsheet program shows this text, which the library drops.
            self._replace(sheet, text)

    def _replace(self, sheet: Sheet, text: str) -> None:
        self.replacements += [(sheet, place, text) for place in self._places()]

    def _note_merges(self, sheet: Sheet) -> None:
        height = int(self._cell.get("table:number-rows-spanned", 1))
        width = int(self._cell.get("table:number-columns-spanned", 1))
        if height > 1 or width > 1:
            sheet.merges += [Block.at(*place, height=height, width=width) for place in self._places()]

    def _note_formats(self, sheet: Sheet) -> None:
        own_style = self._cell.get("table:style-name") or self._row_style
        for column in self._columns:
            code = self._styles.format_of(own_style or self._style_of_column(column))
            if not code and self._cell.get("office:value-type") == "percentage":
                code = "0%"
            if code:
                sheet.formats |= {(row, column): code for row in self._rows}

    def _style_of_column(self, column: int) -> str:
        index = bisect_right(self._column_ends, column)
        return self._column_styles[index] if index < len(self._column_styles) else ""

    def _note_formula(self, sheet: Sheet, text: str) -> None:
        value_type = self._cell.get("office:value-type")
        if value_type in ("float", "percentage", "currency"):
            has_result = bool(self._cell.get("office:value"))
            is_idle = has_result and float(self._cell["office:value"]) == 0
        elif value_type is None:
            # LibreOffice writes an empty text as an empty paragraph with no type.
            has_result = self._text is not None and not text
            is_idle = True
        else:
            has_result = True
            is_idle = value_type == "string" and not text and not self._cell.get("office:string-value")
        if not has_result:
            self._replace(sheet, NEVER_COMPUTED)
        elif is_idle:
            sheet.idle_formulas |= dict.fromkeys(self._places(), _in_a1_notation(self._cell["table:formula"]))


def _was_saved_computed(archive: zipfile.ZipFile) -> bool:
    if "meta.xml" not in archive.namelist():
        return False
    with archive.open("meta.xml") as stream:
        return bool(_SPREADSHEET_PROGRAM.search(stream.read(input_limits.DOCUMENT_BYTES)))


def ods_sheets(file: str, data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    styles = OdsStyles()
    if "styles.xml" in archive.namelist():
        with archive.open("styles.xml") as stream:
            styles.run(stream)
    # The scan comes first, because it refuses a sheet that is too large to load.
    scan = _ContentScan(file, styles)
    with archive.open(CONTENT) as stream:
        scan.run(stream)
    fill_with_values(scan.sheets, data)
    for sheet, place, text in scan.replacements:
        sheet.put(*place, text)
    mark_uncomputed(scan.sheets, saved_computed=_was_saved_computed(archive))
    return scan.sheets
