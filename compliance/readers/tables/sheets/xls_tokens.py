"""A formula of an xls workbook as text, from its tokens in reverse Polish order."""

import io
import struct
from collections.abc import Sequence

from compliance.readers.tables.sheets.sheet import column_letters

_SIGNS = {0x03: "+", 0x04: "-", 0x05: "*", 0x06: "/"}
_PLUS, _MINUS, _BRACKETS, _TEXT, _HINT, _BOOLEAN, _INTEGER, _NUMBER = 0x12, 0x13, 0x15, 0x17, 0x19, 0x1D, 0x1E, 0x1F
_HINTS_OF_NO_EFFECT = (0x01, 0x40, 0x41)  # of spaces, and that a formula is volatile
# Each of these has three numbers, by the type of its result.
_FIXED_CALL = (0x21, 0x41, 0x61)
_CALL = (0x22, 0x42, 0x62)
_CELL = (0x24, 0x44, 0x64)
_RANGE = (0x25, 0x45, 0x65)
_CELL_OF_A_SHEET = (0x3A, 0x5A, 0x7A)
_RANGE_OF_A_SHEET = (0x3B, 0x5B, 0x7B)
_FUNCTIONS = {29: "INDEX", 64: "MATCH", 102: "VLOOKUP"}
_CONSTANTS = {34: "TRUE", 35: "FALSE"}
_COLUMN_BITS = 0x3FFF


def read_text(stream: io.BytesIO) -> str:
    """A text that follows its length and a flag for two bytes a character."""
    length, flags = stream.read(2).ljust(2, b"\0")
    if flags & 1:
        return stream.read(2 * length).decode("utf-16-le", "replace")
    return stream.read(length).decode("latin-1")


def _shorts(stream: io.BytesIO, count: int) -> tuple[int, ...]:
    return struct.unpack(f"<{count}H", stream.read(2 * count))


def _address(row: int, column: int) -> str:
    return f"{column_letters(column & _COLUMN_BITS)}{row + 1}"


def _operand(token: int, stream: io.BytesIO, referred_sheets: Sequence[str]) -> str:
    """Raises LookupError for a token that is not known."""
    if token == _INTEGER:
        return str(*_shorts(stream, 1))
    if token == _NUMBER:
        return repr(*struct.unpack("<d", stream.read(8)))
    if token == _TEXT:
        return f'"{read_text(stream)}"'
    if token == _BOOLEAN:
        return "TRUE" if stream.read(1)[0] else "FALSE"
    if token in _FIXED_CALL:
        return _CONSTANTS[_shorts(stream, 1)[0]]
    sheet = ""
    if token in _CELL_OF_A_SHEET + _RANGE_OF_A_SHEET:
        sheet = f"'{referred_sheets[_shorts(stream, 1)[0]]}'!"
    if token in _CELL + _CELL_OF_A_SHEET:
        return sheet + _address(*_shorts(stream, 2))
    if token in _RANGE + _RANGE_OF_A_SHEET:
        first_row, last_row, first_column, last_column = _shorts(stream, 4)
        return f"{sheet}{_address(first_row, first_column)}:{_address(last_row, last_column)}"
    raise KeyError(token)


def in_a1_notation(tokens: bytes, referred_sheets: Sequence[str]) -> str:
    """A formula of plain arithmetic, or a lookup. Any other gives an empty text."""
    stream = io.BytesIO(tokens)
    terms: list[str] = []
    try:
        while byte := stream.read(1):
            token = byte[0]
            if token in _SIGNS:
                right, left = terms.pop(), terms.pop()
                terms.append(f"({left}{_SIGNS[token]}{right})")
            elif token == _MINUS:
                terms.append(f"(-{terms.pop()})")
            elif token in _CALL:
                count, function = struct.unpack("<BH", stream.read(3))
                arguments = [terms.pop() for _ in range(count)]
                terms.append(f"{_FUNCTIONS[function]}({','.join(reversed(arguments))})")
            elif token == _HINT:
                if stream.read(3)[0] not in _HINTS_OF_NO_EFFECT:
                    return ""
            elif token not in (_PLUS, _BRACKETS):
                terms.append(_operand(token, stream, referred_sheets))
    except (LookupError, struct.error):
        return ""
    return terms[0] if len(terms) == 1 else ""
