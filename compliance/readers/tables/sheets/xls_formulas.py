"""The formulas of an xls workbook that store 0 or an empty text, which xlrd does not tell from typed values.

The workbook is a run of records, each a number, a length and that many bytes.
"""

import io
import struct
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from xlrd.compdoc import CompDoc

from compliance.readers.tables.sheets.sheet import Place
from compliance.readers.tables.sheets.xls_tokens import in_a1_notation, read_text

_FORMULA = 0x0006
_END = 0x000A
_SHEET_REFERENCES = 0x0017
_SHEET_ENTRY = 0x0085
_REFERRED_BOOK = 0x01AE
_CALCULATION_ENGINE = 0x01C1  # Excel and LibreOffice write it; the libraries that cannot compute do not
_BEGINNING = 0x0809
_WORKSHEET = 0  # in a sheet's entry, as against a chart or macros
_THIS_BOOK = b"\x01\x04"  # at the end of the record of a book that is referred to
_EXCEL_97 = b"\x00\x06"  # in the first record

_RECORD_HEAD = struct.Struct("<HH")
_SHEET_ENTRY_HEAD = struct.Struct("<IxB")  # where the sheet starts, and its kind
_SHEET_REFERENCE = struct.Struct("<HHH")  # a book, and the first and the last of some of its sheets
_FORMULA_HEAD = struct.Struct("<HH2x8s6xH")  # row, column, result and the length of the tokens
_EMPTY_TEXT = 3  # in the first byte of a result that is no number
_NO_NUMBER = b"\xff\xff"  # in its last two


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


def _idle_formulas(stream: bytes, offset: int, referred_sheets: Sequence[str]) -> dict[Place, str]:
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
            formulas[row, column] = in_a1_notation(tokens, referred_sheets) if tokens_are_known else ""
    return formulas


def _referred_sheets(records: Sequence[tuple[int, bytes]]) -> list[str]:
    """The names of the sheets, by the numbers that formulas give them. One of another workbook has an empty name."""
    entries = [record for number, record in records if number == _SHEET_ENTRY]
    names = dict(enumerate(read_text(io.BytesIO(record[_SHEET_ENTRY_HEAD.size :])) for record in entries))
    books = [record for number, record in records if number == _REFERRED_BOOK]
    own_books = {index for index, record in enumerate(books) if record[2:] == _THIS_BOOK}
    references = next((record[2:] for number, record in records if number == _SHEET_REFERENCES), b"")
    whole_references = references[: len(references) - len(references) % _SHEET_REFERENCE.size]
    return [
        names.get(first, "") if book in own_books and first == last else ""
        for book, first, last in _SHEET_REFERENCE.iter_unpack(whole_references)
    ]


def scan_formulas(data: bytes) -> Formulas:
    compound_file = CompDoc(data, logfile=io.StringIO())
    stream = compound_file.get_named_stream("Workbook") or compound_file.get_named_stream("Book") or b""
    formulas = Formulas()
    records = list(_records(stream, offset=0))
    referred_sheets = _referred_sheets(records)
    for number, record in records:
        if number == _CALCULATION_ENGINE:
            formulas.saved_computed = True
        elif number == _SHEET_ENTRY:
            offset, kind = _SHEET_ENTRY_HEAD.unpack_from(record)
            if kind == _WORKSHEET:
                formulas.idle_by_sheet.append(_idle_formulas(stream, offset, referred_sheets))
    return formulas
