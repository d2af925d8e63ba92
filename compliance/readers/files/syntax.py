"""Parsing TOML and JSON, with a guard against deep nesting and with errors that give their place."""

import json
import re
import tomllib
from typing import Any

from compliance.models import input_limits
from compliance.problems import InputError, Problem, file_error
from compliance.readers.files import backslashes
from compliance.readers.files.keys import STRING_OR_COMMENT, Key, json_keys
from compliance.readers.files.positions import Position, position_at

_BRACKET_OR_SKIPPED_TEXT = re.compile(STRING_OR_COMMENT + r"|[\[\]{}]", re.DOTALL)
# TOML also nests without brackets, by a.b.c = 1 or [a.b.c].
_TOO_MANY_DOTTED_NAMES = rf"^[\[ ]*(?:[\w-]+\.){{{input_limits.NESTING}}}"
# How tomllib ends a message: " (at line 3, column 7)" or " (at end of document)".
_TOML_ERROR_PLACE = r" \(at (?:line (?P<line>\d+), column (?P<column>\d+)|end of document)\)"
_DECIMAL_COMMA = r"=\s*[+-]?\d+,\d"  # = 58,4
# How the two parsers speak of a backslash that starts no escape, or a \u with no number after it.
_BAD_ESCAPE = r"Unescaped '\\'|Invalid hex value|Escaped character|Invalid \\"


class _RepeatedKeyError(ValueError):
    """Its message is the key."""


def _table_without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuses a repeated key, of which the parser would silently keep the last value."""
    table = dict(pairs)
    if len(table) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise _RepeatedKeyError(key)
            seen.add(key)
    return table


JSON_DECODER = json.JSONDecoder(object_pairs_hook=_table_without_repeats)


def _syntax_error(file: str, position: Position, message: str) -> InputError:
    return InputError(Problem(file, position.line, position.column, message, column_number=position.column))


def _nesting_error(file: str, text: str, offset: int) -> InputError:
    line = position_at(text, offset).line
    return input_limits.over_the_limit(input_limits.NESTING, "levels of nesting", file, line)


def refuse_deep_nesting(name: str, text: str) -> None:
    """Raises InputError for brackets so deep that a parser could run out of stack."""
    depth = 0
    for match in _BRACKET_OR_SKIPPED_TEXT.finditer(text):
        token = match[0]
        if token in ("[", "{"):
            depth += 1
            if depth > input_limits.NESTING:
                raise _nesting_error(name, text, match.start())
        elif token in ("]", "}") and depth > 0:
            depth -= 1


def _first_repeated_key(text: str) -> Position | None:
    seen: set[Key] = set()
    for key, offset in json_keys(text):
        if key in seen:
            return position_at(text, offset)
        seen.add(key)
    return None


def json_error(name: str, text: str, error: ValueError) -> InputError:
    """What went wrong in decoding a JSON text, with its place."""
    if isinstance(error, InputError):
        return error
    if isinstance(error, json.JSONDecodeError):
        message = f"not valid JSON: {error.msg}"
        if text.startswith(("/", "}", "]"), error.pos):
            message += " (JSON allows no comments and no comma after the last item)"
        if re.match(_BAD_ESCAPE, error.msg):
            message += f" ({backslashes.ADVICE})"
        return _syntax_error(name, Position(error.lineno, error.colno), message)
    if isinstance(error, _RepeatedKeyError) and (position := _first_repeated_key(text)):
        key = str(error)
        message = f'the key "{key}" is given twice'
        return InputError(Problem(name, position.line, key, message, column_number=position.column))
    return file_error(name, f"not valid JSON: {error}", line=1)


def parse_json(name: str, text: str) -> Any:
    refuse_deep_nesting(name, text)
    try:
        return JSON_DECODER.decode(text)
    except ValueError as error:
        raise json_error(name, text, error) from None


def _toml_error(name: str, text: str, error: ValueError) -> InputError:
    reason = str(error)
    position = position_at(text, len(text))
    if place := re.search(_TOML_ERROR_PLACE, reason):
        reason = reason[: place.start()]
        if place["line"]:
            position = Position(int(place["line"]), int(place["column"]))

    faulty_line = text.split("\n")[position.line - 1]
    if re.search(_DECIMAL_COMMA, faulty_line):
        reason += " (TOML takes a decimal point, not a comma)"
    # A path that ends in a backslash escapes its own closing quote.
    if re.match(_BAD_ESCAPE, reason) or re.search(r'\\"\W*$', faulty_line):
        reason += f" ({backslashes.ADVICE})"
    return _syntax_error(name, position, f"not valid TOML: {reason}")


def parse_toml(name: str, text: str) -> Any:
    refuse_deep_nesting(name, text)
    if deep_key := re.search(_TOO_MANY_DOTTED_NAMES, text, re.MULTILINE):
        raise _nesting_error(name, text, deep_key.start())
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise _toml_error(name, text, error) from None
