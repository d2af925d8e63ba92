"""What python-calamine does not tell about an xlsx workbook: error cells, formulas, formats and its size.

The library returns an error cell as an empty one, and lays a sheet out in full however sparse it is.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field

from compliance.readers.tables.sheets.format_codes import CONDITIONAL, adds_words_or_scales, can_alter_meaning
from compliance.readers.tables.sheets.formulas import NEVER_COMPUTED, mark_uncomputed
from compliance.readers.tables.sheets.sheet import Block, Extent, Place, Sheet, column_index
from compliance.readers.tables.sheets.values import fill_with_values
from compliance.readers.tables.sheets.xml_events import Attributes, XmlPass, without_prefixes

_CELL_REFERENCE = re.compile(r"\$?(?P<letters>[A-Za-z]+)\$?(?P<row>\d+)")  # AB12
_ZERO = re.compile(r"-?0(\.0*)?")
_DIMENSION_TAG = re.compile(rb"<(?:\w+:)?dimension\b[^>]*/>")
_PARENT_NUMBER = "#parent"  # as an attribute: how many like its parent came before that
_STYLES = "xl/styles.xml"
# Of the formats that a file need not spell out, only these alter a meaning.
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


class _Elements(XmlPass):
    """The attributes of each element in a small part of the workbook, by its parent's tag and its own."""

    def __init__(self, archive: zipfile.ZipFile, member: str) -> None:
        self.found: dict[tuple[str, str], list[Attributes]] = defaultdict(list)
        self._open_elements = [("", 0)]
        with archive.open(member) as stream:
            self.run(stream)

    def start_element(self, tag: str, attributes: Attributes) -> None:
        parent, parent_number = self._open_elements[-1]
        # Some programs give an element twice, as a Choice of their own and as a Fallback that others read.
        if tag in ("AlternateContent", "Fallback"):
            self._open_elements.append((parent, parent_number))
            return
        alike = self.found[parent, tag]
        self._open_elements.append((tag, len(alike)))
        alike.append(without_prefixes(attributes) | {_PARENT_NUMBER: str(parent_number)})

    def end_element(self, tag: str) -> None:
        self._open_elements.pop()


@dataclass
class _Styles:
    """Those that can alter a meaning, each by its number as a sheet gives it."""

    formats: dict[str, str] = field(default_factory=dict)
    conditional: set[str] = field(default_factory=set)


def _styles(archive: zipfile.ZipFile) -> _Styles:
    if _STYLES not in archive.namelist():
        return _Styles()
    found = _Elements(archive, _STYLES).found
    codes = _BUILT_IN_FORMATS | {own["numFmtId"]: own.get("formatCode", "") for own in found["numFmts", "numFmt"]}
    styles = _Styles()
    for number, style in enumerate(found["cellXfs", "xf"]):
        code = codes.get(style.get("numFmtId", ""), "")
        if can_alter_meaning(code):
            styles.formats[str(number)] = code
    for own in found["dxf", "numFmt"]:
        if adds_words_or_scales(own.get("formatCode", "")):
            styles.conditional.add(own[_PARENT_NUMBER])
    return styles


def _block(reference: str) -> Block:
    """The cells of a range such as K2:K3."""
    corners = list(_CELL_REFERENCE.finditer(reference))
    rows = [int(corner["row"]) - 1 for corner in corners]
    columns = [column_index(corner["letters"]) for corner in corners]
    if not corners or min(rows) < 0:
        raise ValueError(f"{reference} is not a range of cells")
    return Block(rows=range(min(rows), max(rows) + 1), columns=range(min(columns), max(columns) + 1))


class _SheetScan(XmlPass):
    """A cell reads ``<c r="B2" s="3" t="e"><f>1/0</f><v>#DIV/0!</v></c>``: place, style, type, formula and value.

    Text may stand in ``<t>`` in place of ``<v>``.
    """

    def __init__(self, file: str, sheet: Sheet, styles: _Styles) -> None:
        self.sheet = sheet
        self._errors: dict[Place, str] = {}
        self._styles = styles
        self._conditional_ranges = ""
        self._conditional_blocks: list[Block] = []
        self._extent = Extent(file)
        self._arrays: list[Block] = []  # each has one formula, in its first cell
        self._row = -1
        self._column = -1
        self._attributes: Attributes = {}
        self._formula: str | None = None
        self._value: str | None = None
        self._open_tag = ""

    def start_element(self, tag: str, attributes: Attributes) -> None:
        self._open_tag = tag
        if tag == "c":
            self._start_cell(attributes)
        elif tag in ("v", "t"):
            self._value = ""
        elif tag == "row":
            self._row = int(attributes["r"]) - 1 if "r" in attributes else self._row + 1
            self._column = -1
        elif tag == "f":
            self._formula = ""
            if attributes.get("t") == "array" and ":" in attributes.get("ref", ""):
                self._arrays = [block for block in self._arrays if block.rows.stop > self._row]
                self._arrays.append(_block(attributes["ref"]))
        elif tag == "mergeCell":
            self.sheet.merges.append(_block(attributes["ref"]))
        elif tag == "conditionalFormatting":
            self._conditional_ranges = attributes.get("sqref", "")
        elif tag == "cfRule" and attributes.get("dxfId") in self._styles.conditional:
            self._conditional_blocks += map(_block, self._conditional_ranges.split())

    def _start_cell(self, attributes: Attributes) -> None:
        if reference := _CELL_REFERENCE.fullmatch(attributes.get("r", "")):
            self._row = int(reference["row"]) - 1
            self._column = column_index(reference["letters"])
        else:
            self._column += 1
        self._attributes = attributes
        self._value = None
        self._formula = None

    def characters(self, text: str) -> None:
        if self._open_tag in ("v", "t") and self._value is not None:
            self._value += text
        elif self._open_tag == "f" and self._formula is not None:
            self._formula += text

    def end_element(self, tag: str) -> None:
        self._open_tag = ""
        if tag == "c":
            self._end_cell()

    def _end_cell(self) -> None:
        place = self._row, self._column
        cell_type = self._attributes.get("t")
        if self._formula is None and self._arrays and self._is_in_an_array():
            self._formula = ""
        if self._value is None and self._formula is None and cell_type != "e":
            return
        self._extent.include(height=self._row + 1, width=self._column + 1)
        if code := self._styles.formats.get(self._attributes.get("s", "0")):
            self.sheet.formats[place] = code
        if cell_type == "e":
            self._errors[place] = self._value or "#ERROR"
        elif self._formula is not None:
            gives_empty_text = cell_type == "str" and self._value == ""
            if not self._value and not gives_empty_text:
                self._errors[place] = NEVER_COMPUTED
            elif cell_type != "s" and _ZERO.fullmatch(self._value or ""):
                self.sheet.idle_formulas[place] = self._formula

    def finish(self) -> None:
        """Add what was found to the sheet, once that has its values."""
        for place, text in self._errors.items():
            self.sheet.put(*place, text)
        for block in set(self._conditional_blocks):
            for row, values in enumerate(self.sheet.rows[block.rows.start : block.rows.stop], block.rows.start):
                columns = range(block.columns.start, min(block.columns.stop, len(values)))
                self.sheet.formats |= {(row, column): CONDITIONAL for column in columns}

    def _is_in_an_array(self) -> bool:
        return any(self._row in block.rows and self._column in block.columns for block in self._arrays)


def _was_saved_computed(calculation: list[Attributes]) -> bool:
    """A writer that cannot compute asks the spreadsheet program to. That program drops the request when it saves."""
    if not calculation:
        return False
    settings = calculation[0]
    asks_for_computing = settings.get("fullCalcOnLoad") in ("1", "true")
    left_uncomputed = any(settings.get(name) in ("0", "false") for name in ("calcOnSave", "calcCompleted"))
    return not asks_for_computing and not left_uncomputed


def _without_dimensions(archive: zipfile.ZipFile) -> bytes:
    """The workbook without the tags that state the size of each sheet, which some writers get wrong."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as copy:
        for member in dict.fromkeys(archive.namelist()):
            copy.writestr(member, _DIMENSION_TAG.sub(b"", archive.read(member), count=1))
    return buffer.getvalue()


def xlsx_sheets(file: str, data: bytes, archive: zipfile.ZipFile) -> list[Sheet]:
    from python_calamine import CalamineError

    relationships = _Elements(archive, "xl/_rels/workbook.xml.rels").found["Relationships", "Relationship"]
    targets = {relationship["Id"]: relationship["Target"] for relationship in relationships}
    workbook = _Elements(archive, "xl/workbook.xml").found
    styles = _styles(archive)

    # The scans come first, because they refuse a sheet that is too large to load.
    scans = []
    for entry in workbook["sheets", "sheet"]:
        sheet = Sheet(name=entry["name"], hidden=entry.get("state", "visible") != "visible")
        scan = _SheetScan(file, sheet, styles)
        # A target counts from the folder xl, unless it starts with a slash.
        path = posixpath.normpath(posixpath.join("/xl", targets[entry["id"]]))
        with archive.open(path.removeprefix("/")) as stream:
            scan.run(stream)
        scans.append(scan)

    sheets = [scan.sheet for scan in scans]
    try:
        fill_with_values(sheets, data)
    except CalamineError:
        fill_with_values(sheets, _without_dimensions(archive))
    for scan in scans:
        scan.finish()
    mark_uncomputed(sheets, saved_computed=_was_saved_computed(workbook["workbook", "calcPr"]))
    return sheets
