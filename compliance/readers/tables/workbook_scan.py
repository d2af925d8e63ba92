"""What python-calamine does not tell about a zipped workbook: its error cells, and its size before loading.

The library returns an error cell as an empty one, and lays a sheet out in full however sparse it is.
"""

import io
import posixpath
import re
import zipfile
from abc import ABC, abstractmethod
from collections import defaultdict
from typing import IO
from xml.parsers import expat

from compliance.models import input_limits

# The text of each error cell, such as #DIV/0!, by its row and column from 0.
ErrorCells = dict[tuple[int, int], str]

_NO_VALUE = "#FORMULA-WITHOUT-VALUE"
_CELL_REFERENCE = re.compile(r"(?P<letters>[A-Za-z]+)(?P<row>\d+)")  # AB12
_ODS_CONTENT = "content.xml"
_ODS_CELL_TAGS = ("table-cell", "covered-table-cell")


def _xml_parser() -> "expat.XMLParserType":
    """A parser that refuses entities, with which a small file can expand without bound."""

    def refuse(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    return parser


def _local_name(name: str) -> str:
    """An XML name without its prefix: "table-row" for "table:table-row"."""
    return name.rpartition(":")[-1]


class _Scan(ABC):
    """A pass over the XML of a workbook's sheets, which notes their error cells and bounds their size."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.errors_by_sheet: dict[str, ErrorCells] = defaultdict(dict)
        self.sheet = ""
        self.row = 0
        self.column = 0
        self.height = 0
        self.width = 0

    @abstractmethod
    def start_element(self, tag: str, attributes: dict[str, str]) -> None: ...

    @abstractmethod
    def end_element(self, tag: str) -> None: ...

    @abstractmethod
    def characters(self, text: str) -> None: ...

    def start_sheet(self, name: str) -> None:
        self.sheet = name
        self.row = 0
        self.height = 0
        self.width = 0

    def extend_sheet(self, *, height: int, width: int) -> None:
        """Note that the sheet spans at least this many rows and columns, and refuse it if that is too many cells."""
        if height > self.height or width > self.width:
            self.height = max(height, self.height)
            self.width = max(width, self.width)
            input_limits.refuse_above(
                input_limits.SHEET_CELLS, self.height * self.width, "cells in a sheet", self.file, height
            )

    def run(self, stream: IO[bytes]) -> None:
        parser = _xml_parser()
        parser.StartElementHandler = lambda tag, attributes: self.start_element(_local_name(tag), attributes)
        parser.EndElementHandler = lambda tag: self.end_element(_local_name(tag))
        parser.CharacterDataHandler = self.characters
        parser.ParseFile(stream)


def _column_number(letters: str) -> int:
    """A column's position from its letters: 1 for A, 27 for AA."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number


class _XlsxScan(_Scan):
    """Here ``row`` and ``column`` are those of the current cell, from 1.

    A cell reads ``<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>``, with its reference, type, formula and value.
    Text may stand in ``<t>`` in place of ``<v>``.
    """

    cell_type = ""
    value = ""
    has_formula = False
    in_value = False

    def start_element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "row":
            self.row = int(attributes.get("r", self.row + 1))
            self.column = 0
        elif tag == "c":
            self._start_cell(attributes)
        elif tag == "f":
            self.has_formula = True
        elif tag in ("v", "t"):
            self.in_value = True
            self.extend_sheet(height=self.row, width=self.column)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        if reference := _CELL_REFERENCE.fullmatch(attributes.get("r", "")):
            self.row = int(reference["row"])
            self.column = _column_number(reference["letters"])
        else:
            self.column += 1
        self.cell_type = attributes.get("t", "n")
        self.value = ""
        self.has_formula = False

    def characters(self, text: str) -> None:
        if self.in_value:
            self.value = text

    def end_element(self, tag: str) -> None:
        self.in_value = False
        if tag != "c":
            return
        is_error = self.cell_type == "e"
        # A formula of the type "str" may rightly give an empty text.
        lacks_value = self.has_formula and not self.value and self.cell_type != "str"
        if is_error or lacks_value:
            self.extend_sheet(height=self.row, width=self.column)
            self.errors_by_sheet[self.sheet][self.row - 1, self.column - 1] = self.value or _NO_VALUE


class _OdsScan(_Scan):
    """Here ``row`` and ``column`` count from 0, and one element may stand for many equal rows or cells."""

    row_repeats = 1
    column_repeats = 1
    in_formula_cell = False

    def start_element(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.start_sheet(attributes.get("table:name", ""))
        elif tag == "table-row":
            self.row_repeats = int(attributes.get("table:number-rows-repeated", 1))
            self.column = 0
        elif tag in _ODS_CELL_TAGS:
            self._start_cell(attributes)

    def _start_cell(self, attributes: dict[str, str]) -> None:
        self.column_repeats = int(attributes.get("table:number-columns-repeated", 1))
        self.in_formula_cell = "table:formula" in attributes
        if self.in_formula_cell or "office:value-type" in attributes:
            self._extend_sheet_over_cell()
        if attributes.get("calcext:value-type") == "error":
            self._note_error("#ERROR")

    def _extend_sheet_over_cell(self) -> None:
        self.extend_sheet(height=self.row + self.row_repeats, width=self.column + self.column_repeats)

    def _note_error(self, text: str) -> None:
        self._extend_sheet_over_cell()
        for row in range(self.row, self.row + self.row_repeats):
            for column in range(self.column, self.column + self.column_repeats):
                self.errors_by_sheet[self.sheet][row, column] = text

    def characters(self, text: str) -> None:
        if self.in_formula_cell and text.startswith(("#", "Err:")):
            self._note_error(text)

    def end_element(self, tag: str) -> None:
        if tag == "table-row":
            self.row += self.row_repeats
        elif tag in _ODS_CELL_TAGS:
            self.column += self.column_repeats
            self.in_formula_cell = False


def _attributes_of_elements(archive: zipfile.ZipFile, member: str, wanted_tag: str) -> list[dict[str, str]]:
    """The attributes of each element with this tag, in one file of the archive."""
    elements = []

    def start_element(tag: str, attributes: dict[str, str]) -> None:
        if _local_name(tag) == wanted_tag:
            elements.append({_local_name(name): value for name, value in attributes.items()})

    parser = _xml_parser()
    parser.StartElementHandler = start_element
    parser.Parse(archive.read(member), True)
    return elements


def _xlsx_error_cells(file: str, archive: zipfile.ZipFile) -> dict[str, ErrorCells]:
    relationships = _attributes_of_elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
    targets = {relationship["Id"]: relationship["Target"] for relationship in relationships}
    scan = _XlsxScan(file)
    for sheet in _attributes_of_elements(archive, "xl/workbook.xml", "sheet"):
        scan.start_sheet(sheet["name"])
        # A target counts from the folder xl, unless it starts with a slash.
        path = posixpath.normpath(posixpath.join("/xl", targets[sheet["id"]]))
        with archive.open(path.removeprefix("/")) as stream:
            scan.run(stream)
    return scan.errors_by_sheet


def _ods_error_cells(file: str, archive: zipfile.ZipFile) -> dict[str, ErrorCells]:
    scan = _OdsScan(file)
    with archive.open(_ODS_CONTENT) as stream:
        scan.run(stream)
    return scan.errors_by_sheet


def error_cells(file: str, data: bytes) -> dict[str, ErrorCells]:
    """The error cells of each sheet. Refuses a workbook that is too large to load."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked_bytes = sum(member.file_size for member in archive.infolist())
        input_limits.refuse_above(input_limits.UNPACKED_BYTES, unpacked_bytes, "bytes in an unpacked workbook", file)
        if _ODS_CONTENT in archive.namelist():
            return _ods_error_cells(file, archive)
        return _xlsx_error_cells(file, archive)
