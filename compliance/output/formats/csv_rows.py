"""CSV that a spreadsheet opens without running anything."""

import math
import re
from collections.abc import Iterable, Iterator

from compliance.notation.wording import printable
from compliance.results.run import Results

Cell = str | float | None
# A spreadsheet set to another locale starts a new cell at a semicolon, even inside quotes.
_FORMULA = re.compile(r"(^|;)(?=[\s\"]*[=+\-@＝＋－＠])")
_COLUMNS = (
    "rule",
    "subject",
    "status",
    "value",
    "limit",
    "margin",
    "unit",
    "message",
    "remedy",
    "file",
    "line",
    "name",
)


def _cell(value: Cell) -> str:
    if not isinstance(value, str):
        return "" if value is None or not math.isfinite(value) else repr(value)
    text = printable(value)
    # A figure in a sentence, as in "; -3 dB", is no formula.
    text = _FORMULA.sub(lambda m: m[0] if m[0] and re.match(r" -[\d.]+ \w", text[m.end() :]) else m[0] + "'", text)
    return '"' + text.replace('"', '""') + '"' if re.search('[",;]', text) else text


def csv_line(cells: Iterable[Cell]) -> str:
    return ",".join(map(_cell, cells)) + "\n"


def as_csv(results: Results, passes: bool) -> Iterator[str]:
    yield csv_line(_COLUMNS)
    for finding in results.iter_findings(passes):
        yield csv_line(getattr(finding, column) for column in _COLUMNS)
    for error in results.errors:
        record: dict[str, Cell] = {
            "rule": "INPUT",
            "status": "error",
            "message": error.message,
            "file": error.file,
            "line": error.line,
        }
        yield csv_line(map(record.get, _COLUMNS))
    for override in results.settings.overrides:
        record = {"rule": "SETTINGS", "status": "override", "message": override}
        yield csv_line(map(record.get, _COLUMNS))
