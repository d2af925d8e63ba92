"""The syntax of a notice file: sections from <NAME> to </NAME>, which hold key=value lines and other sections."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

from compliance.notation.numbers import parse_number
from compliance.notation.wording import quoted
from compliance.problems import Problem

_TAG = re.compile(r"<\s*(?P<slash>/?)\s*(?P<name>\w+)\s*>")  # <NOTICE> or </NOTICE>
_COMMENT_MARKS = ("#", ";", "//")
_ROOT = ""  # the name of the section that is the whole file
# The section in which each of these has to stand. Any other may stand anywhere.
_PARENTS = {"HEAD": _ROOT, "NOTICE": _ROOT, "TAIL": _ROOT, "ANTENNA": "NOTICE", "RX_STATION": "ANTENNA"}
_DEEPEST_NESTING = 8


class NoticeValue(NamedTuple):
    """The value of a key, and its line."""

    value: str
    line: int


@dataclass
class Section:
    name: str
    line: int
    entries: dict[str, NoticeValue] = field(default_factory=dict)  # by key, in lower case
    children: list["Section"] = field(default_factory=list)
    faults: list[Problem] = field(default_factory=list)

    def entry(self, key: str) -> NoticeValue:
        """The entry of a key. One that is missing is a blank on the section's own line."""
        if key in self.entries:
            return self.entries[key]
        return NoticeValue("", self.line)

    def code(self, key: str) -> str:
        """The value of a key that holds a code, such as ND, in upper case."""
        return self.entry(key).value.upper()

    def number(self, key: str) -> float:
        """The figure that a key starts with. It is NaN if there is none, and then no comparison with it holds."""
        try:
            return parse_number(self.entry(key).value, ".", lambda *_: False)[0]
        except ValueError:
            return math.nan

    def named(self, name: str) -> list["Section"]:
        """The sections of this name that stand directly in this one."""
        return [child for child in self.children if child.name == name]


class _Parser:
    def __init__(self, file: str, single_valued_keys: Collection[str]) -> None:
        self.root = Section(_ROOT, line=1)
        self._file = file
        self._single_valued_keys = single_valued_keys
        self._open = [self.root]  # from the outermost section to the innermost

    def _fault(self, line: int, message: str, key: str | None = None) -> None:
        """A fault belongs to its top section, so that one bad notice spoils no other."""
        owner = self._open[1] if len(self._open) > 1 else self.root
        owner.faults.append(Problem(file=self._file, line=line, column=key, message=message))

    def _depth_of(self, name: str) -> int | None:
        """How deep the open section of this name is, from 0 for the root, or None if there is none."""
        for depth, section in enumerate(self._open):
            if section.name == name:
                return depth
        return None

    def close_all_below(self, depth: int, line: int) -> None:
        """Close the sections within the one at this depth, which should each have had a closing tag."""
        innermost = self._open[-1]
        if innermost is not self._open[depth]:
            self._fault(line, f"<{innermost.name}> of line {innermost.line} is not closed")
            del self._open[depth + 1 :]

    def _close_section(self, name: str, tag: str, line: int) -> None:
        depth = self._depth_of(name)
        if depth is None:
            self._fault(line, f"{tag} is out of place")
            return
        self.close_all_below(depth, line)
        self._open.pop()

    def _open_section(self, name: str, tag: str, line: int) -> None:
        current_depth = len(self._open) - 1
        parent_depth = self._depth_of(_PARENTS[name]) if name in _PARENTS else current_depth
        if parent_depth is None or current_depth >= _DEEPEST_NESTING:
            self._fault(line, f"{tag} is out of place")
            return
        self.close_all_below(parent_depth, line)
        section = Section(name, line)
        self._open[-1].children.append(section)
        self._open.append(section)

    def _add_entry(self, text: str, line: int) -> None:
        """Of a key that is given twice, the first value counts."""
        spelled_key, value = text.split("=", maxsplit=1)
        spelled_key = spelled_key.strip()
        key = spelled_key.lower()
        entry = NoticeValue(value.strip(), line)
        first_entry = self._open[-1].entries.setdefault(key, entry)
        if first_entry.value != entry.value and key in self._single_valued_keys:
            self._fault(line, f"{spelled_key} is given twice, with different values", spelled_key)

    def read_line(self, text: str, line: int) -> None:
        in_a_section = len(self._open) > 1
        if tag := _TAG.fullmatch(text):
            if tag["slash"]:
                self._close_section(tag["name"].upper(), text, line)
            else:
                self._open_section(tag["name"].upper(), text, line)
        elif "=" in text and in_a_section:
            self._add_entry(text, line)
        elif text and not text.startswith(_COMMENT_MARKS):
            self._fault(line, f"{quoted(text)} is neither a section nor a key=value line inside one")


def parse_sections(file: str, text: str, *, single_valued_keys: Collection[str]) -> Section:
    """The file as a tree of sections. The root and its children hold the faults of the syntax."""
    parser = _Parser(file, single_valued_keys)
    lines = text.rstrip().split("\n")
    for number, line in enumerate(lines, 1):
        parser.read_line(line.strip(), number)
    parser.close_all_below(depth=0, line=len(lines))
    return parser.root
