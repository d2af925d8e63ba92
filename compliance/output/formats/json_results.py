"""Results as strict JSON, in ASCII so that no name can steer a terminal."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from compliance.results.records import finding_record
from compliance.results.run import Results

encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def list_lines(items: Iterable[Any], indent: str) -> Iterator[str]:
    """A JSON list with one item a line, which streams and makes readable diffs."""
    opener = "["
    for item in items:
        yield f"{opener}\n{indent}  {encode(item)}"
        opener = ","
    yield "[]" if opener == "[" else f"\n{indent}]"


def object_lines(record: dict[str, Any]) -> Iterator[str]:
    opener = "{"
    for key, value in record.items():
        yield f"{opener}\n  {encode(key)}: "
        yield from list_lines(value, "  ") if isinstance(value, list | Iterator) else [encode(value)]
        opener = ","
    yield "\n}\n"


def as_json(results: Results, passes: bool) -> Iterator[str]:
    return object_lines(results.record(findings=map(finding_record, results.iter_findings(passes))))
