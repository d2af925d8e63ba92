"""Tables in JSON (a list of objects, bare or under "stations") and JSON Lines."""

import json
import re
from collections.abc import Iterator
from typing import Any

from compliance.models import input_limits
from compliance.models.quantities import meaning_of
from compliance.notation.numbers import Exact
from compliance.notation.wording import quoted
from compliance.problems import file_error
from compliance.readers.files.syntax import JSON_DECODER, json_error, refuse_deep_nesting
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table

_SPACE = re.compile(r"\s*")
Row = tuple[int, Any]  # the line, and an object or the reason why there is none


def _cell(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ";".join(value)
    return Exact.of(value) if type(value) in (int, float) else json.dumps(value)


def _flat(value: Any) -> Any:
    """A row's object, or the reason why it is none. One of our columns a level down would go unread."""
    if not isinstance(value, dict):
        return "expected an object of columns"
    for outer, inner in value.items():
        for key in inner if isinstance(inner, dict) else ():
            if (meaning := meaning_of(key)) and meaning.quantity.units:
                return f"{quoted(key)} stands inside {quoted(outer)}; columns have to be keys of the row itself"
    return value


def _skip(text: str, position: int, expected: str = "") -> int:
    """The place of the next token, after the one that has to come first."""
    found = _SPACE.match(text, position)
    assert found
    if not expected:
        return found.end()
    if not text.startswith(expected, found.end()):
        raise json.JSONDecodeError(f"Expecting '{expected}'", text, found.end())
    return _skip(text, found.end() + 1)


def _list_rows(name: str, text: str, position: int, rows: list[Row]) -> int:
    line, counted = 1, 0
    position = _skip(text, position, "[")
    while not text.startswith("]", position):
        if counted:
            position = _skip(text, position, ",")
        line, counted = line + text.count("\n", counted, position), position
        value, position = JSON_DECODER.raw_decode(text, position)
        rows.append((line, _flat(value)))
        input_limits.refuse_above(input_limits.ROWS, len(rows), "rows", name)
        position = _skip(text, position)
    return _skip(text, position, "]")


def _document_rows(name: str, text: str) -> list[Row]:
    rows: list[Row] = []
    position = _skip(text, 0)
    if text.startswith("[", position):
        position = _list_rows(name, text, position, rows)
    else:
        opener = "{"
        while opener == "{" or not text.startswith("}", position):
            key, position = JSON_DECODER.raw_decode(text, _skip(text, position, opener))
            position, opener = _skip(text, position, ":"), ","
            if key in ("stations", "test_points"):
                position = _list_rows(name, text, position, rows)
            else:
                position = _skip(text, JSON_DECODER.raw_decode(text, position)[1])
        position = _skip(text, position, "}")
    if position < len(text):
        raise json.JSONDecodeError("Extra data", text, position)
    return rows


def _line_rows(name: str, text: str) -> list[Row]:
    input_limits.refuse_above(input_limits.ROWS, text.count("\n") - 1, "rows", name)
    rows: list[Row] = []
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            try:
                value = JSON_DECODER.decode(line)
                rows.append((number, _flat(value)))
            except ValueError as error:
                rows.append((number, json_error(name, line, error).problems[0].message))
    return rows


def read_json_table(name: str, text: str) -> Table:
    refuse_deep_nesting(name, text)
    try:
        if text.lstrip().startswith("[") or re.search(r'"(stations|test_points)"\s*:\s*\[', text):
            rows = _document_rows(name, text)
        elif re.match(r"\s*\{[^\n]*\}[ \t]*(\n|$)", text) or re.search(r"^\{.*\}[ \t]*$", text, re.M):
            rows = _line_rows(name, text)
        else:
            rows = [(1, _flat(JSON_DECODER.decode(text)))]
    except ValueError as error:
        raise json_error(name, text, error) from None
    header = list(dict.fromkeys(key for _, row in rows if isinstance(row, dict) for key in row))
    input_limits.refuse_above(input_limits.COLUMNS, len(header), "columns", name)
    if not header:
        line, reason = rows[0] if rows and isinstance(rows[0][1], str) else (1, "the table has no rows")
        raise file_error(name, reason, line)

    def chunks() -> Iterator[Chunk]:
        for start in range(0, len(rows), CHUNK_ROWS):
            block = rows[start : start + CHUNK_ROWS]
            objects = [row if isinstance(row, dict) else {} for _, row in block]
            yield Chunk(
                [line for line, _ in block],
                [[_cell(row.get(key)) for row in objects] for key in header],
                faults={index: row for index, (_, row) in enumerate(block) if isinstance(row, str)},
            )

    return Table(header, rows[0][0], chunks, numbered_columns=False)
