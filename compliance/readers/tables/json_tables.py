"""Tables in JSON (a list of objects, bare or under "stations") and JSON Lines."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from compliance.models import input_limits
from compliance.notation.numbers import Exact
from compliance.notation.wording import quoted
from compliance.problems import file_error
from compliance.readers.files.syntax import JSON_DECODER, json_error, refuse_deep_nesting
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table
from compliance.readers.tables.vocabulary import meaning_of

_LIST_KEYS = ("stations", "test_points")
_NAMED_LIST = re.compile(r'"(stations|test_points)"\s*:\s*\[')
# A whole object on the first line, or on a later one that is not indented.
_FIRST_LINE_IS_OBJECT = re.compile(r"\s*\{[^\n]*\}[ \t]*(\n|$)")
_ANY_LINE_IS_OBJECT = re.compile(r"^\{.*\}[ \t]*$", re.M)
_SPACE = re.compile(r"\s*")


@dataclass(slots=True)
class _Row:
    line: int
    values: dict[str, Any]  # by column
    fault: str | None = None  # why the row has no values


def _nested_column_fault(values: dict[str, Any]) -> str | None:
    """The fault of a row that has one of our columns a level down, where it would go unread."""
    for outer_key, inner in values.items():
        if not isinstance(inner, dict):
            continue
        for key in inner:
            meaning = meaning_of(key)
            if meaning and meaning.quantity.units:
                return f"{quoted(key)} stands inside {quoted(outer_key)}; columns have to be keys of the row itself"
    return None


@lru_cache(maxsize=input_limits.COLUMNS)
def _may_bear_on_a_verdict(path: str) -> bool:
    from compliance.readers.tables.header_words import Words
    from compliance.readers.tables.hop_ends import OwnEnd
    from compliance.readers.tables.topics import topic_of

    words = Words.of(path)
    return topic_of(words) is not None and not OwnEnd.of("latitude").is_not_that_of(words)


def _nested_suspects(path: str, value: Any) -> Iterator[tuple[str, Any]]:
    """The values within a row's objects that may bear on a verdict, as columns such as "radio.max_eirp_dbw"."""
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from _nested_suspects(f"{path}.{key}" if path else key, inner)
    elif isinstance(value, list) and any(isinstance(item, dict) for item in value):
        for number, item in enumerate(value, 1):
            yield from _nested_suspects(f"{path}.{number}", item)
    elif "." in path and _may_bear_on_a_verdict(path):
        yield path, value


def _row(line: int, value: Any) -> _Row:
    if not isinstance(value, dict):
        return _Row(line, {}, fault="expected an object of columns")
    if fault := _nested_column_fault(value):
        return _Row(line, {}, fault=fault)
    if any(isinstance(inner, dict | list) for inner in value.values()):
        value = value | dict(_nested_suspects("", value))
    return _Row(line, value)


class _Cursor:
    """Steps through JSON text token by token, because the json module does not tell on which line a value stands."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._position = 0
        self._line = 1
        self._lines_counted_to = 0
        self._move_past_space(0)

    def _move_past_space(self, position: int) -> None:
        space = _SPACE.match(self._text, position)
        assert space
        self._position = space.end()

    def line(self) -> int:
        """The line of the next token."""
        self._line += self._text.count("\n", self._lines_counted_to, self._position)
        self._lines_counted_to = self._position
        return self._line

    def is_at(self, token: str) -> bool:
        return self._text.startswith(token, self._position)

    def take(self, token: str) -> None:
        """Step over a token that has to come next."""
        if not self.is_at(token):
            raise json.JSONDecodeError(f"Expecting '{token}'", self._text, self._position)
        self._move_past_space(self._position + len(token))

    def take_value(self) -> Any:
        value, end = JSON_DECODER.raw_decode(self._text, self._position)
        self._move_past_space(end)
        return value

    def require_end(self) -> None:
        if self._position < len(self._text):
            raise json.JSONDecodeError("Extra data", self._text, self._position)


def _add_rows_of_list(file: str, cursor: _Cursor, rows: list[_Row]) -> None:
    cursor.take("[")
    is_first = True
    while not cursor.is_at("]"):
        if not is_first:
            cursor.take(",")
        is_first = False
        line = cursor.line()
        rows.append(_row(line, cursor.take_value()))
        input_limits.refuse_above(input_limits.ROWS, len(rows), "rows", file)
    cursor.take("]")


def _add_rows_of_named_lists(file: str, cursor: _Cursor, rows: list[_Row]) -> None:
    cursor.take("{")
    while True:
        key = cursor.take_value()
        cursor.take(":")
        if key in _LIST_KEYS:
            _add_rows_of_list(file, cursor, rows)
        else:
            cursor.take_value()
        if cursor.is_at("}"):
            break
        cursor.take(",")
    cursor.take("}")


def _rows_of_document(file: str, text: str) -> list[_Row]:
    rows: list[_Row] = []
    cursor = _Cursor(text)
    if cursor.is_at("["):
        _add_rows_of_list(file, cursor, rows)
    else:
        _add_rows_of_named_lists(file, cursor, rows)
    cursor.require_end()
    return rows


def _rows_of_json_lines(file: str, text: str) -> list[_Row]:
    """Each line is a row, and one that does not parse spoils no other."""
    input_limits.refuse_above(input_limits.ROWS, text.count("\n") - 1, "rows", file)
    rows = []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        try:
            rows.append(_row(number, JSON_DECODER.decode(line)))
        except ValueError as error:
            rows.append(_Row(number, {}, fault=json_error(file, line, error).problems[0].message))
    return rows


def _rows(file: str, text: str) -> list[_Row]:
    """The rows of a list, of JSON Lines, or else the one row that the whole text is."""
    refuse_deep_nesting(file, text)
    try:
        if text.lstrip().startswith("[") or _NAMED_LIST.search(text):
            return _rows_of_document(file, text)
        if _FIRST_LINE_IS_OBJECT.match(text) or _ANY_LINE_IS_OBJECT.search(text):
            return _rows_of_json_lines(file, text)
        return [_row(1, JSON_DECODER.decode(text))]
    except ValueError as error:
        raise json_error(file, text, error) from None


def _cell(value: Any) -> str:
    """A JSON value as the text of a cell."""
    if value is None:
        return ""
    if isinstance(value, str):
        return value
    # Not isinstance, which takes true and false for numbers.
    if type(value) in (int, float):
        return Exact.of(value)
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ";".join(value)
    return json.dumps(value)


def _chunks(rows: list[_Row], header: list[str]) -> Iterator[Chunk]:
    for start in range(0, len(rows), CHUNK_ROWS):
        block = rows[start : start + CHUNK_ROWS]
        yield Chunk(
            lines=[row.line for row in block],
            columns=[[_cell(row.values.get(key)) for row in block] for key in header],
            faults={index: row.fault for index, row in enumerate(block) if row.fault is not None},
        )


def read_json_table(file: str, text: str) -> Table:
    """The table in a JSON text. Its header is every key that any row has."""
    rows = _rows(file, text)
    header = list(dict.fromkeys(key for row in rows for key in row.values))
    input_limits.refuse_above(input_limits.COLUMNS, len(header), "columns", file)
    if not header:
        if rows and rows[0].fault is not None:
            raise file_error(file, rows[0].fault, rows[0].line)
        raise file_error(file, "the table has no rows", 1)
    return Table(header=header, header_line=rows[0].line, chunks=lambda: _chunks(rows, header), numbered_columns=False)
