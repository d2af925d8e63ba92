"""CSV that a spreadsheet opens without running anything."""

import math
import re
from collections.abc import Iterable

from compliance.notation.wording import printable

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
