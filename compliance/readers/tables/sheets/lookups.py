"""Formulas that only fetch a cell. If that cell holds a value, a stored result of 0 or of nothing is wrong."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from compliance.notation.numbers import is_number
from compliance.readers.tables.sheets.sheet import Sheet, column_index

_CELLS = r"(?:'[^']+'!|[\w.]+!)?[A-Z]{1,3}\d{0,7}(?::[A-Z]{1,3}\d{0,7})?"
_KEY = rf'(?P<key>"[^"*?~]*"|\d+(?:\.\d+)?|{_CELLS})'
_EXACTLY = r"(?:0|0\.0|FALSE|FALSE\(\))"
_LOOKUPS = (
    rf"VLOOKUP\({_KEY},(?P<keys>{_CELLS}),(?P<number>[1-9]\d{{0,3}})(?:\.0)?,{_EXACTLY}\)",
    rf"INDEX\((?P<results>{_CELLS}),MATCH\({_KEY},(?P<keys>{_CELLS}),{_EXACTLY}\)\)",
    rf"[\w.]*XLOOKUP\({_KEY},(?P<keys>{_CELLS}),(?P<results>{_CELLS})(?:,[^,()]*)?\)",
)
_WITH_A_FALLBACK = r"[\w.]*IF(?:ERROR|NA)\((?P<lookup>.*),[^,()]*\)"
_SPACE_OUTSIDE_QUOTES = r"""("[^"]*"|'[^']*')|[\s$]"""
_LONGEST_FORMULA = 300


class _Range(NamedTuple):
    """Of a range of cells, only the first column counts."""

    sheet_name: str
    column: int
    rows: range


def _comparable(value: Any) -> Any:
    return value.casefold() if isinstance(value, str) else value


class Lookups:
    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self._first_rows: dict[_Range, dict[Any, int]] = {}

    def _range(self, reference: str, own: Sheet) -> _Range:
        """Raises KeyError for a sheet that the workbook does not have."""
        name, _, cells = reference.rpartition("!")
        sheet = self._sheets[name.strip("'") or own.name]
        rows = [int(digits) for digits in re.findall(r"\d+", cells)] or [1, len(sheet.rows)]
        index = column_index(re.split(r"[\d:]", cells)[0])
        return _Range(sheet.name, index, range(max(rows[0] - 1, 0), min(rows[-1], len(sheet.rows))))

    def _value(self, cells: _Range, position: int) -> Any:
        return self._sheets[cells.sheet_name].value(cells.rows[position], cells.column)

    def _key(self, text: str, own: Sheet) -> Any:
        if text.startswith('"'):
            return text.strip('"')
        if re.fullmatch(r"[\d.]+", text):
            return float(text)
        return self._only_cell(text, own)

    def _only_cell(self, reference: str, own: Sheet) -> Any:
        is_one_cell = ":" not in reference and reference[-1].isdigit()
        return self._value(self._range(reference, own), 0) if is_one_cell else ""

    def _position(self, key: Any, keys: _Range) -> int:
        if keys not in self._first_rows:
            last_first = reversed(range(len(keys.rows)))
            self._first_rows[keys] = {_comparable(self._value(keys, own)): own for own in last_first}
            self._first_rows[keys].pop("", None)
        return self._first_rows[keys][_comparable(key)]

    def _fetched(self, formula: str, own: Sheet) -> Any:
        """Raises LookupError where nothing is found."""
        if re.fullmatch(_CELLS, formula):
            return self._only_cell(formula, own)
        for pattern in _LOOKUPS:
            if lookup := re.fullmatch(pattern, formula):
                keys = self._range(lookup["keys"], own)
                if "number" in lookup.groupdict():
                    results = keys._replace(column=keys.column + int(lookup["number"]) - 1)
                else:
                    results = self._range(lookup["results"], own)
                return self._value(results, self._position(self._key(lookup["key"], own), keys))
        return ""

    def finds_a_value(self, formula: str, own: Sheet) -> bool:
        """Whether a formula of the sheet surely gives something other than 0 or an empty text."""
        if not formula or len(formula) > _LONGEST_FORMULA:
            return False
        formula = re.sub(_SPACE_OUTSIDE_QUOTES, lambda match: match[1] or "", formula)
        if wrapped := re.fullmatch(_WITH_A_FALLBACK, formula):
            formula = wrapped["lookup"]
        try:
            value = self._fetched(formula, own)
        except LookupError:
            return False
        if isinstance(value, str):
            return bool(value.strip().strip("-0.")) and not value.startswith("#")
        return is_number(value) and value != 0
