"""Lines and columns in a text."""

from typing import NamedTuple


class Position(NamedTuple):
    """A place in a text. Both numbers count from 1."""

    line: int
    column: int


START = Position(line=1, column=1)


def position_at(text: str, offset: int) -> Position:
    """The line and the column of the character at an index of the text."""
    line_start = text.rfind("\n", 0, offset) + 1
    return Position(line=text.count("\n", 0, offset) + 1, column=offset - line_start + 1)
