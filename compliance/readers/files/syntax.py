"""The syntax of TOML and JSON: guarded parsing, and the place of each key in the text."""

import json
import re
import tomllib
from collections.abc import Iterator
from typing import Any

from compliance.models import input_limits
from compliance.problems import InputError, Problem, file_error

Key = tuple[str | int, ...]

_STRING = r'"""(?:[^\\]|\\.)*?"{3,5}|\'\'\'.*?\'{3,5}|"(?:[^"\\\n]|\\.)*+"|\'[^\'\n]*\''
_BRACKET = re.compile(rf"{_STRING}|#[^\n]*|[\[\]{{}}]", re.S)
_TOKEN = re.compile(rf"{_STRING}|#[^\n]*|[\[\]{{}}=:,.\n]|[^\s\[\]{{}}=:,.#\"']+", re.S)


class _RepeatedKeyError(ValueError):
    pass


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise _RepeatedKeyError(key)
            seen.add(key)
    return table


JSON_DECODER = json.JSONDecoder(object_pairs_hook=_unique)


def line_and_column(text: str, offset: int) -> tuple[int, int]:
    return text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)


def refuse_deep_nesting(name: str, text: str) -> None:
    depth = 0
    for found in _BRACKET.finditer(text):
        depth = max(depth + (found[0] in "[{") - (found[0] in "]}"), 0)
        if depth > input_limits.NESTING:
            line = line_and_column(text, found.start())[0]
            input_limits.refuse_above(input_limits.NESTING, depth, "levels of nesting", name, line)


def json_error(name: str, text: str, error: ValueError) -> InputError:
    if isinstance(error, InputError):
        return error
    if isinstance(error, json.JSONDecodeError):
        hint = " (JSON allows no comments and no comma after the last item)" * (
            text[error.pos : error.pos + 1] in ("/", "}", "]")
        )
        return InputError(Problem(name, error.lineno, error.colno, f"not valid JSON: {error.msg}{hint}", error.colno))
    if isinstance(error, _RepeatedKeyError):
        seen: set[Key] = set()
        for key, offset in _Walk(text).value(()):
            if key in seen:
                line, column = line_and_column(text, offset)
                return InputError(Problem(name, line, str(error), f'the key "{error}" is given twice', column))
            seen.add(key)
    return file_error(name, f"not valid JSON: {error}", 1)


def parse_json(name: str, text: str) -> Any:
    refuse_deep_nesting(name, text)
    try:
        return JSON_DECODER.decode(text)
    except ValueError as error:
        raise json_error(name, text, error) from None


def parse_toml(name: str, text: str) -> Any:
    refuse_deep_nesting(name, text)
    if dotted := re.search(rf"^[\[ ]*(?:[\w-]+\.){{{input_limits.NESTING}}}", text, re.M):
        line = line_and_column(text, dotted.start())[0]
        input_limits.refuse_above(input_limits.NESTING, input_limits.NESTING + 1, "levels of nesting", name, line)
    try:
        return tomllib.loads(text)
    except ValueError as error:
        found = re.search(r" \(at (?:line (\d+), column (\d+)|end of document)\)", str(error))
        line, column = (int(found[1]), int(found[2])) if found and found[1] else line_and_column(text, len(text))
        reason = str(error)[: found.start()] if found else str(error)
        if re.search(r"=\s*[+-]?\d+,\d", text.split("\n")[line - 1]):
            reason += " (TOML takes a decimal point, not a comma)"
        raise InputError(Problem(name, line, column, f"not valid TOML: {reason}", column)) from None


class _Walk:
    """Yields each key and list item of a document with its offset. JSON reads as one inline TOML value."""

    def __init__(self, text: str) -> None:
        self.tokens = (found for found in _TOKEN.finditer(text) if found[0][0] != "#")
        self.token, self.offset = "", 0
        self.advance()

    def advance(self) -> None:
        found = next(self.tokens, None)
        self.token, self.offset = (found[0], found.start()) if found else ("", self.offset)

    def skip(self, *tokens: str) -> None:
        while self.token in tokens:
            self.advance()

    def key(self) -> Key:
        parts = []
        while self.token not in ("", "=", ":", "]"):
            if self.token not in (".", "\n"):
                parts.append(self.token.strip("\"'"))
            self.advance()
        return tuple(parts)

    def entry(self, parent: Key) -> Iterator[tuple[Key, int]]:
        offset, key = self.offset, (*parent, *self.key())
        yield key, offset
        self.advance()
        yield from self.value(key)

    def value(self, key: Key) -> Iterator[tuple[Key, int]]:
        self.skip("\n")
        if self.token not in ("[", "{"):
            self.advance()
            while self.token not in ("", ",", "\n", "]", "}"):
                self.advance()
            return
        is_list, index = self.token == "[", 0
        self.advance()
        self.skip("\n")
        while self.token not in ("", "]", "}"):
            if is_list:
                yield (*key, index), self.offset
            yield from self.value((*key, index)) if is_list else self.entry(key)
            index += 1
            self.skip("\n", ",")
        self.advance()

    def document(self) -> Iterator[tuple[Key, int]]:
        table: Key = ()
        last_item: dict[Key, int] = {}
        self.skip("\n")
        while self.token:
            if self.token == "[":
                offset, table = self.offset, ()
                self.advance()
                repeated = self.token == "["
                self.skip("[")
                names = self.key()
                for depth, name in enumerate(names, 1):
                    table = (*table, name)
                    if repeated and depth == len(names):
                        yield table, offset
                        last_item[table] = last_item.get(table, -1) + 1
                    if table in last_item:
                        table = (*table, last_item[table])
                yield table, offset
            else:
                yield from self.entry(table)
            self.skip("\n", "]")


def key_offsets(text: str, is_json: bool) -> dict[Key, int]:
    """Where each key of a valid document first stands."""
    offsets: dict[Key, int] = {}
    walk = _Walk(text)
    for key, offset in walk.value(()) if is_json else walk.document():
        for depth in range(len(key), 0, -1):
            if offsets.setdefault(key[:depth], offset) != offset:
                break
    return offsets
