"""CSV that a spreadsheet opens without running anything."""

import math
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from compliance.models.findings import Finding
from compliance.notation.wording import printable
from compliance.results.run import Results

Cell = str | float | None

# The place where a spreadsheet would start to read a formula, as in "=1+1" or "a;@SUM(A1)".
_BEFORE_FORMULA = re.compile(
    r"""
    (?:
        ^                       # the start of the cell,
      | ;                       # or a semicolon, where some locales start a new cell even inside quotes,
        (?![ ]-[\d.]+[ ]\w)     # unless it leads to a figure in a sentence, as in "; -3 dB"
    )
    (?=[\s"]*[=+\-@＝＋－＠])    # and next, past any spaces and quotes, a sign that opens a formula
    """,
    re.VERBOSE,
)
_NEEDS_QUOTES = re.compile('[",;]')


class _Row(NamedTuple):
    """The columns of the results, in order. None is an empty cell."""

    rule: str
    subject: str | None = None
    status: str | None = None
    value: float | None = None
    limit: float | None = None
    margin: float | None = None
    unit: str | None = None
    message: str | None = None
    remedy: str | None = None
    file: str | None = None
    line: int | None = None
    name: str | None = None


def _with_apostrophe(before_formula: re.Match[str]) -> str:
    """An apostrophe makes a spreadsheet take what follows as text."""
    return before_formula.group() + "'"


def _cell(value: Cell) -> str:
    if value is None:
        return ""
    if not isinstance(value, str):
        return repr(value) if math.isfinite(value) else ""
    text = _BEFORE_FORMULA.sub(_with_apostrophe, printable(value))
    if _NEEDS_QUOTES.search(text):
        return '"' + text.replace('"', '""') + '"'
    return text


def csv_line(cells: Iterable[Cell]) -> str:
    return ",".join(map(_cell, cells)) + "\n"


def _finding_row(finding: Finding) -> _Row:
    return _Row(
        rule=finding.rule,
        subject=finding.subject,
        status=finding.status,
        value=finding.value,
        limit=finding.limit,
        margin=finding.margin,
        unit=finding.unit,
        message=finding.message,
        remedy=finding.remedy,
        file=finding.file,
        line=finding.line,
        name=finding.name,
    )


def as_csv(results: Results, passes: bool) -> Iterator[str]:
    """A row for each finding, and then for each input error and each override."""
    yield csv_line(_Row._fields)
    for finding in results.iter_findings(passes):
        yield csv_line(_finding_row(finding))
    for error in results.errors:
        yield csv_line(_Row(rule="INPUT", status="error", message=error.message, file=error.file, line=error.line))
    for override in results.settings.overrides:
        yield csv_line(_Row(rule="SETTINGS", status="override", message=override))
