"""The widths in a beam's `emission`, which may be any text."""

import re
from typing import NamedTuple

from compliance.notation.numbers import parse_emissions, tidy

_WORD = re.compile(r"[\w.-]+")
# Among other words, H264 and 100K are no widths, although each has the form of a bandwidth code.
_DESIGNATOR_OR_CODE_IN_MHZ = re.compile(r"\d[\dHKMG]{3}[A-Z][\dX][A-Z][A-Z-]{0,2}|\d+M\d*-*")
_WIDTH_ALONE = re.compile(r"(?P<number>\d{1,3}(?:\.\d+)?) ?MHZ")
_MAY_BE_A_WIDTH = re.compile(
    r"""(?<! [\w.] ) (?P<whole> \d{1,9} ) (?: [.,M] (?P<fraction> \d{1,9} ) )?
    (?: (?<= M\d ) | (?<= M\d\d ) | [MK] | [A-Z][\dX][A-Z] | (?! \w ) )""",
    re.VERBOSE,
)
# No band of the Plans is this wide, so a greater number would be in kHz.
_MOST_MHZ = 1000


class EmissionWidths(NamedTuple):
    stated_mhz: list[float]
    possible_mhz: list[float]  # other numbers that may be widths, as in a mistyped designator
    is_all_read: bool


def _designated_mhz(word: str) -> float | None:
    if not _DESIGNATOR_OR_CODE_IN_MHZ.fullmatch(word):
        return None
    try:
        (width_mhz,) = parse_emissions(word)
    except ValueError:
        return None
    return width_mhz or None  # 00M0 is a blank


def emission_widths(text: str) -> EmissionWidths:
    text = tidy(text).upper()
    if (alone := _WIDTH_ALONE.fullmatch(text)) and float(alone["number"]):
        return EmissionWidths(stated_mhz=[float(alone["number"])], possible_mhz=[], is_all_read=True)

    stated_mhz, other_words = [], []
    for word in _WORD.findall(text):
        if width_mhz := _designated_mhz(word.strip(".")):
            stated_mhz.append(width_mhz)
        else:
            other_words.append(word)
    numbers = [
        float(f"{number['whole']}.{number['fraction'] or 0}")
        for number in _MAY_BE_A_WIDTH.finditer(" ".join(other_words))
    ]
    return EmissionWidths(
        stated_mhz=stated_mhz,
        possible_mhz=[number if number < _MOST_MHZ else number / 1000 for number in numbers],
        is_all_read=not other_words,
    )
