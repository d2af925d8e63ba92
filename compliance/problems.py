"""Located messages about input, and the error that carries them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from compliance.notation.wording import printable, safe_line

_MOST_COMPARED_CHARACTERS = 100  # the search for near words is slow on long text


@dataclass(frozen=True, slots=True)
class Problem:
    """A message about a place in a file.

    ``column`` is a table's header, a document's key, or else a position that counts from 1.
    """

    file: str
    line: int | None
    column: str | int | None
    message: str
    column_number: int | None = None
    # For a doubt about whole stations that no finding carries: their rows from 0, and the message for one of them.
    table_rows: tuple[int, ...] = field(default=(), repr=False, compare=False)
    message_for_one: str = field(default="", repr=False, compare=False)

    @property
    def place(self) -> str:
        """The file, with the line and the column where they are known: ``links.csv:14:3``."""
        if not self.line:
            return self.file
        if not self.column_number:
            return f"{self.file}:{self.line}"
        return f"{self.file}:{self.line}:{self.column_number}"

    def line_of(self, label: str) -> str:
        """As a line of a terminal, such as ``links.csv:14:3  ERROR  ...``."""
        return safe_line("  ".join(part for part in (self.place, label, self.message) if part))

    def __str__(self) -> str:
        if not self.file:
            return printable(self.message)
        return printable(f"{self.place}: {self.message}")


def _as_problem(problem: Problem | str) -> Problem:
    """A bare message is a problem in no file, such as one with a flag."""
    if isinstance(problem, str):
        return Problem(file="", line=None, column=None, message=problem)
    return problem


class InputError(ValueError):
    """Input that cannot be used. ``problems`` says where and why."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = [_as_problem(problem) for problem in problems]
        super().__init__("\n".join(str(problem) for problem in self.problems))


def file_error(file: str, message: str, line: int | None = None) -> InputError:
    """An error about a whole file, or a whole line of it."""
    return InputError(Problem(file, line, column=None, message=message))


@dataclass
class Log:
    """What reading had to say. Errors and doubts decide the exit status, so a warning must be unable to change it."""

    errors: list[Problem] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)  # each leaves the run incomplete, and says how to settle it
    warnings: list[Problem] = field(default_factory=list)
    assumptions: list[Problem] = field(default_factory=list)

    def warn(self, file: str, message: str, line: int | None = None) -> None:
        self.warnings.append(Problem(file, line, column=None, message=message))

    def doubt(self, file: str, message: str, line: int | None = None) -> None:
        """Note input that may hold a failure and was not checked, such as a whole file."""
        self.doubts.append(Problem(file, line, column=None, message=message))

    def assume(self, file: str, message: str) -> None:
        self.assumptions.append(Problem(file, line=None, column=None, message=message))

    def lines(self) -> Iterator[str]:
        """The log for a terminal, with the gravest last."""
        for assumption in self.assumptions:
            yield assumption.line_of("NOTE")
        for warning in self.warnings:
            yield warning.line_of("WARNING")
        for doubt in self.doubts:
            yield doubt.line_of("DOUBT")
        for error in self.errors:
            yield error.line_of("ERROR")

    def extend(self, other: "Log") -> None:
        self.errors += other.errors
        self.doubts += other.doubts
        self.warnings += other.warnings
        self.assumptions += other.assumptions


def suggestion(word: str, known: Iterable[str], most: int = 1, cutoff: float = 0.5) -> str:
    """A clause that names the nearest known words, or nothing. ``cutoff`` is the least likeness, from 0 to 1."""
    from difflib import get_close_matches

    spellings = {name.casefold(): name for name in known}
    nearest = get_close_matches(word.casefold()[:_MOST_COMPARED_CHARACTERS], spellings, n=most, cutoff=cutoff)
    if not nearest:
        return ""
    return f"; did you mean {' or '.join(spellings[name] for name in nearest)}?"


def unknown_key(key: str, known: Sequence[str]) -> str:
    """The message for a key that does not belong. It names the nearest key that does, or else all of them."""
    if hint := suggestion(key, known):
        return f"unknown key{hint}"
    return f"unknown key; the keys here are {', '.join(known)}"
