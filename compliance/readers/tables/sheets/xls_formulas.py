"""The formulas of an xls workbook that store 0 or an empty text, which xlrd does not tell from typed values.

The workbook is a run of records, each a number, a length and that many bytes.
"""

import io
import struct
from collections.abc import Iterator
from dataclasses import dataclass, field

from xlrd.compdoc import CompDoc

from compliance.readers.tables.sheets.sheet import Place, column_letters

_FORMULA = 0x0006
_END = 0x000A
_SHEET_ENTRY = 0x0085
_CALCULATION_ENGINE = 0x01C1  # Excel and LibreOffice write it; the libraries that cannot compute do not
_BEGINNING = 0x0809
_WORKSHEET = 0  # in a sheet's entry, as against a chart or macros
_EXCEL_97 = b"\x00\x06"  # in the first record

_RECORD_HEAD = struct.Struct("<HH")
_FORMULA_HEAD = struct.Struct("<HH2x8s6xH")  # row, column, result and the length of the tokens
_EMPTY_TEXT = 3  # in the first byte of a result that is no number
_NO_NUMBER = b"\xff\xff"  # in its last two

_SIGNS = {0x03: "+", 0x04: "-", 0x05: "*", 0x06: "/"}
_PLUS, _MINUS, _BRACKETS, _INTEGER, _NUMBER = 0x12, 0x13, 0x15, 0x1E, 0x1F
_REFERENCES = (0x24, 0x44, 0x64)
_COLUMN_BITS = 0x3FFF


@dataclass
class Formulas:
    saved_computed: bool = False
    idle_by_sheet: list[dict[Place, str]] = field(default_factory=list)


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """The records of the workbook's first part, or of one sheet, without those of the charts within it."""
    depth = 0
    while offset + _RECORD_HEAD.size <= len(stream):
        number, length = _RECORD_HEAD.unpack_from(stream, offset)
        offset += _RECORD_HEAD.size + length
        if number == _BEGINNING:
            depth += 1
        elif number == _END:
            depth -= 1
            if depth <= 0:
                return
        elif depth == 1:
            yield number, stream[offset - length : offset]


def _in_a1_notation(tokens: bytes) -> str:
    """A formula of plain arithmetic, from its tokens in reverse Polish order. Any other gives an empty text."""
    stream = io.BytesIO(tokens)
    terms: list[str] = []
    while byte := stream.read(1):
        token = byte[0]
        if token == _INTEGER:
            terms.append(str(*struct.unpack("<H", stream.read(2))))
        elif token == _NUMBER:
            terms.append(repr(*struct.unpack("<d", stream.read(8))))
        elif token in _REFERENCES:
            row, column = struct.unpack("<HH", stream.read(4))
            terms.append(f"{column_letters(column & _COLUMN_BITS)}{row + 1}")
        elif token in _SIGNS and len(terms) >= 2:
            right, left = terms.pop(), terms.pop()
            terms.append(f"({left}{_SIGNS[token]}{right})")
        elif token == _MINUS and terms:
            terms.append(f"(-{terms.pop()})")
        elif token not in (_PLUS, _BRACKETS):
            return ""
    return terms[0] if len(terms) == 1 else ""


def _idle_formulas(stream: bytes, offset: int) -> dict[Place, str]:
    # Older versions spell their tokens otherwise.
    tokens_are_known = stream[_RECORD_HEAD.size :][:2] == _EXCEL_97
    formulas = {}
    for number, record in _records(stream, offset):
        if number != _FORMULA:
            continue
        row, column, result, length = _FORMULA_HEAD.unpack_from(record)
        is_empty_text = result[0] == _EMPTY_TEXT and result.endswith(_NO_NUMBER)
        if is_empty_text or not any(result):
            tokens = record[_FORMULA_HEAD.size :][:length]
            formulas[row, column] = _in_a1_notation(tokens) if tokens_are_known else ""
    return formulas


def scan_formulas(data: bytes) -> Formulas:
    compound_file = CompDoc(data, logfile=io.StringIO())
    stream = compound_file.get_named_stream("Workbook") or compound_file.get_named_stream("Book") or b""
    formulas = Formulas()
    for number, record in _records(stream, offset=0):
        if number == _CALCULATION_ENGINE:
            formulas.saved_computed = True
        elif number == _SHEET_ENTRY:
            offset, kind = struct.unpack_from("<IxB", record)
            if kind == _WORKSHEET:
                formulas.idle_by_sheet.append(_idle_formulas(stream, offset))
    return formulas
