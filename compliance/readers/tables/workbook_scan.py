"""What python-calamine does not tell about a zipped workbook: its error cells, and its size before loading.

The library returns an error cell as an empty one, and lays a sheet out in full however sparse it is.
"""

import io
import posixpath
import re
import zipfile
from collections import defaultdict
from typing import IO
from xml.parsers import expat

from compliance.models import input_limits

Faults = dict[tuple[int, int], str]  # by 0-based row and column
NO_VALUE = "#FORMULA-WITHOUT-VALUE"


class _Scan:
    def __init__(self, file: str) -> None:
        self.file = file
        self.faults: dict[str, Faults] = defaultdict(dict)
        self.sheet = ""
        self.row = self.column = self.width = self.height = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def end(self, tag: str) -> None:
        raise NotImplementedError

    def characters(self, text: str) -> None:
        raise NotImplementedError

    def reach(self, height: int, width: int) -> None:
        if height > self.height or width > self.width:
            self.height, self.width = max(height, self.height), max(width, self.width)
            input_limits.refuse_above(
                input_limits.SHEET_CELLS, self.height * self.width, "cells in a sheet", self.file, height
            )

    def run(self, stream: IO[bytes]) -> None:
        parser = _parser()
        parser.StartElementHandler = lambda tag, attributes: self.start(tag.rpartition(":")[2], attributes)
        parser.EndElementHandler = lambda tag: self.end(tag.rpartition(":")[2])
        parser.CharacterDataHandler = self.characters
        parser.ParseFile(stream)


def _parser() -> "expat.XMLParserType":
    def refuse(*_: object) -> None:
        raise ValueError("it declares XML entities")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.EntityDeclHandler = refuse
    return parser


class _Excel(_Scan):
    kind = value = ""
    formula = in_value = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "row":
            self.row, self.column = int(attributes.get("r", self.row + 1)), 0
        elif tag == "c":
            self.column += 1
            if found := re.fullmatch(r"([A-Za-z]+)(\d+)", attributes.get("r", "")):
                self.row, self.column = int(found[2]), 0
                for letter in found[1].upper():
                    self.column = self.column * 26 + ord(letter) - 64
            self.kind, self.value, self.formula = attributes.get("t", "n"), "", False
        elif tag == "f":
            self.formula = True
        elif tag in ("v", "t"):
            self.in_value = True
            self.reach(self.row, self.column)

    def characters(self, text: str) -> None:
        if self.in_value:
            self.value = text

    def end(self, tag: str) -> None:
        self.in_value = False
        if tag == "c" and (self.kind == "e" or (self.formula and not self.value and self.kind != "str")):
            self.reach(self.row, self.column)
            self.faults[self.sheet][self.row - 1, self.column - 1] = self.value or NO_VALUE


class _OpenDocument(_Scan):
    rows = columns = 1
    suspect = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table":
            self.sheet, self.row, self.width, self.height = attributes.get("table:name", ""), 0, 0, 0
        elif tag == "table-row":
            self.rows, self.column = int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table-cell", "covered-table-cell"):
            self.columns = int(attributes.get("table:number-columns-repeated", 1))
            formula, typed = "table:formula" in attributes, "office:value-type" in attributes
            if formula or typed:
                self.reach(self.row + self.rows, self.column + self.columns)
            self.suspect = formula
            if attributes.get("calcext:value-type") == "error":
                self.mark("#ERROR")

    def mark(self, text: str) -> None:
        self.reach(self.row + self.rows, self.column + self.columns)
        for row in range(self.row, self.row + self.rows):
            for column in range(self.column, self.column + self.columns):
                self.faults[self.sheet][row, column] = text

    def characters(self, text: str) -> None:
        if self.suspect and text.startswith(("#", "Err:")):
            self.mark(text)

    def end(self, tag: str) -> None:
        if tag == "table-row":
            self.row += self.rows
        elif tag in ("table-cell", "covered-table-cell"):
            self.column, self.suspect = self.column + self.columns, False


def _elements(archive: zipfile.ZipFile, part: str, wanted: str) -> list[dict[str, str]]:
    found: list[dict[str, str]] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == wanted:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    parser = _parser()
    parser.StartElementHandler = start
    parser.Parse(archive.read(part), True)
    return found


def error_cells(file: str, data: bytes) -> dict[str, Faults]:
    """The error cells of each sheet. Refuses a workbook that is too large to load."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
        input_limits.refuse_above(input_limits.UNPACKED_BYTES, unpacked, "bytes in an unpacked workbook", file)
        scan: _Scan
        if "content.xml" in archive.namelist():
            scan = _OpenDocument(file)
            with archive.open("content.xml") as stream:
                scan.run(stream)
            return scan.faults
        scan = _Excel(file)
        targets = {
            link["Id"]: link["Target"] for link in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")
        }
        for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
            scan.sheet, scan.row, scan.width, scan.height = sheet["name"], 0, 0, 0
            with archive.open(posixpath.normpath(posixpath.join("/xl", targets[sheet["id"]]))[1:]) as stream:
                scan.run(stream)
        return scan.faults
