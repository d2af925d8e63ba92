"""Strict JSON, in ASCII so that no name can steer a terminal."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def list_lines(items: Iterable[Any], indent: str) -> Iterator[str]:
    """A JSON list with one item a line, which streams and makes readable diffs."""
    yield "["
    empty = True
    for text in map(_encode, items):
        comma = "" if empty else ","
        yield f"{comma}\n{indent}  {text}"
        empty = False
    yield "]" if empty else f"\n{indent}]"


def object_lines(record: dict[str, Any]) -> Iterator[str]:
    """A JSON object with one key a line. A value that is an iterator is streamed as a list."""
    yield "{"
    for index, (key, value) in enumerate(record.items()):
        comma = "" if index == 0 else ","
        yield f"{comma}\n  {_encode(key)}: "
        if isinstance(value, list | Iterator):
            yield from list_lines(value, indent="  ")
        else:
            yield _encode(value)
    yield "\n}\n"
