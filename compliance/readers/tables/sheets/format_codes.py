"""The syntax of a number format such as ``0.00"°N";0.00"°S"``."""

import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

_TOKEN = re.compile(
    r"""  "(?P<quoted>[^"]*)"? | \\(?P<escaped>.)
        | \[\$(?P<currency>[^\]-]*)[^\]]*\]                     # [$€-407], or [$-409] for a locale alone
        | \[(?P<comparison><=|>=|<>|<|>|=)\s*(?P<bound>[-+]?\d*\.?\d+)\]
        | (?P<clock>\[(?:h+|m+|s+)\])
        | (?P<colour>\[[^\]]*\])
        | (?P<padding>[_*].)
        | (?P<general>General|Standard|@)
        | (?P<notation>E[-+][0#]+ | [ ]?[?\#0]+/[?\#\d]+)       # an exponent or a vulgar fraction
        | (?P<other>.)""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# In place of a format that holds only where some formula is true. It shows any number as an error cell.
CONDITIONAL = '"#FORMAT adds a unit or sign by a condition: type it in"'

_DIGIT_PLACES = "0#?"
_DATE_LETTERS = "dmyhs"


@dataclass(kw_only=True)
class Section:
    """What stands between two semicolons of a format. It shows some of the numbers, or any text."""

    # The words before each place for a whole digit, and last those after the number. Without such places, just one.
    words: list[str] = field(default_factory=lambda: [""])
    comparison: str = ""
    bound: float = 0.0
    thousands: int = 0  # how many times the number is divided by 1,000
    coloured: bool = False
    is_date: bool = False
    is_for_text: bool = False
    has_words_among_decimals: bool = False

    @property
    def shows_number(self) -> bool:
        return len(self.words) > 1

    def takes(self, number: float) -> bool:
        """Whether the number meets the section's condition, if it has one."""
        return not self.comparison or _COMPARISONS[self.comparison](number, self.bound)


def _section(tokens: list[re.Match[str]]) -> Section:
    section = Section()
    in_decimals = False
    for token in tokens:
        other = token["other"] or ""
        follows_digits = section.shows_number and not section.words[-1]
        if token["comparison"]:
            section.comparison, section.bound = token["comparison"], float(token["bound"])
        elif token["colour"]:
            section.coloured = True
        elif token["general"] or (token["notation"] and not section.shows_number):
            section.words.append("")
            section.is_for_text = token[0] == "@"
        elif other and other in _DIGIT_PLACES:
            # A comma between digits only groups them.
            section.thousands = 0
            if not in_decimals:
                section.words.append("")
            elif section.words[-1].strip():
                section.has_words_among_decimals = True
        elif other == "." and not in_decimals and (follows_digits or not section.shows_number):
            in_decimals = True
            if not section.shows_number:
                section.words.append("")
        elif other == "," and follows_digits:
            section.thousands += 1
        else:
            section.is_date |= bool(token["clock"] or (other and other.lower() in _DATE_LETTERS))
            section.words[-1] += token["quoted"] or token["escaped"] or token["currency"] or other
    return section


@lru_cache(maxsize=1024)
def sections_of(code: str) -> tuple[Section, ...]:
    groups: list[list[re.Match[str]]] = [[]]
    for token in _TOKEN.finditer(code):
        if token["other"] == ";":
            groups.append([])
        else:
            groups[-1].append(token)
    return tuple(_section(tokens) for tokens in groups)


def is_date_format(code: str) -> bool:
    return sections_of(code)[0].is_date


def adds_words_or_scales(code: str) -> bool:
    return any(section.thousands or "".join(section.words).strip(" -()") for section in sections_of(code))


def can_alter_meaning(code: str) -> bool:
    """Whether the format does more than round a number and group its digits."""
    first, *others = sections_of(code)
    return bool(others or first.thousands or "".join(first.words).strip())
