"""A cell as its number format shows it, with a hemisphere, a sign or a unit, but not rounded.

The result is read as if it had been typed. Where it is unclear whether the stored or the shown number is meant, the
result is an error cell.
"""

import math
import re
from decimal import Decimal
from typing import Any

from compliance.notation.numbers import Exact, is_blank, is_number, tidy
from compliance.readers.tables.sheets.format_codes import Section, sections_of
from compliance.readers.tables.sheets.unit_spellings import in_our_spelling

_NORTH_OR_EAST = re.compile(r"(?<![a-z])(?:n|north|e|east)(?![a-z])", re.IGNORECASE)
_SOUTH_OR_WEST = re.compile(r"(?<![a-z])(?:s|south|w|west)(?![a-z])", re.IGNORECASE)
_OPPOSITES = {"N": "S", "E": "W"}
_GROUPING_MARKS = ("", "'", "’")
_TEXT_SECTION = 3


def _unclear(number: float, why: str) -> str:
    return f"#FORMAT of {number:g} {why}"


def _section_for(number: float, code: str) -> tuple[Section, bool]:
    """The section that shows a number, and whether that section stands in for a minus sign."""
    sections = [section for section in sections_of(code)[:_TEXT_SECTION] if not section.is_for_text]
    if not sections:
        return sections_of(code)[0], False
    if any(section.comparison for section in sections):
        for index, section in enumerate(sections):
            if section.takes(number):
                only_negatives = section.comparison in ("<", "<=") and section.bound <= 0
                first = sections[0]
                takes_the_negatives = index == 1 and first.comparison in (">", ">=") and first.bound == 0
                return section, number < 0 and (only_negatives or takes_the_negatives)
        return sections_of("General")[0], False
    if number < 0 and len(sections) > 1:
        return sections[1], True
    if number == 0 and len(sections) > 2:
        return sections[2], False
    return sections[0], False


def _only_groups_thousands(between: list[str]) -> bool:
    """Whether the words between the whole digits are just spaces or apostrophes before each three."""
    for digits_after, word in enumerate(reversed(between), 1):
        if word and (digits_after % 3 or word.strip() not in _GROUPING_MARKS):
            return False
    return True


def _digits(size: Decimal, between: list[str]) -> str:
    """A number without its sign, and with any words among its whole digits, as in 46°13'24."""
    whole, point, decimals = f"{size.normalize():f}".partition(".")
    if _only_groups_thousands(between):
        return whole + point + decimals
    whole = whole.zfill(len(between) + 1)
    leading, placed = whole[: -len(between)], whole[-len(between) :]
    return leading + "".join(word + digit for word, digit in zip(between, placed, strict=True)) + point + decimals


def _signed(number: float, section: Section, digits: str, *, section_gives_sign: bool) -> str:
    before, after = tidy(section.words[0]), in_our_spelling(section.words[-1].rstrip())
    if before.startswith("(") and after.endswith(")") and number < 0:
        before, after, section_gives_sign = before[1:], after[:-1], False
    elif after.strip() == "-" and number < 0:
        after, section_gives_sign = "", False
    text = f"{before}{digits}{after}"
    if number >= 0:
        return text
    if section_gives_sign:
        if "-" in before or _SOUTH_OR_WEST.search(before + " " + after) or _NORTH_OR_EAST.search(text):
            return text
        # Red figures are a way to write a negative number.
        if not section.coloured:
            return _unclear(number, "hides its minus sign")
    if _NORTH_OR_EAST.search(text):
        return _NORTH_OR_EAST.sub(lambda side: _OPPOSITES[side[0][0].upper()], text)
    return f"-{text}"


def _shown_number(number: float, code: str) -> Any:
    section, section_gives_sign = _section_for(number, code)
    words = "".join(section.words)
    if not section.shows_number:
        # A format that hides a number, or puts a dash for it, does not take the number away.
        return number if is_blank(words) else words
    if number == 0 and is_blank(words):
        return number

    between = section.words[1:-1]
    if section.has_words_among_decimals or any(word.strip() in (".", ",") for word in between):
        return _unclear(number, "puts marks among its digits")
    size = abs(Decimal(repr(number)))
    if "%" in words:
        size *= 100
    if section.thousands:
        size /= 1000**section.thousands
        if not any(map(str.isalpha, words)):
            return _unclear(number, f"scales it to {math.copysign(size, number):g} and names no unit")
    return Exact(_signed(number, section, _digits(size, between), section_gives_sign=section_gives_sign))


def as_shown(value: Any, code: str) -> Any:
    """The value with whatever its format adds to its meaning."""
    if is_number(value) and math.isfinite(value):
        return _shown_number(value, code)
    if isinstance(value, str) and not is_blank(value) and not value.startswith("#"):
        for section in sections_of(code):
            if section.is_for_text:
                return section.words[0] + value + in_our_spelling(section.words[-1])
    return value
