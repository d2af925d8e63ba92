"""Located messages about input, and the error that carries them."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from compliance.notation.wording import printable, safe_line


@dataclass(frozen=True, slots=True)
class Problem:
    """``column`` is a table's header, a document's key, or else a 1-based position."""

    file: str
    line: int | None
    column: str | int | None
    message: str
    column_number: int | None = None

    @property
    def place(self) -> str:
        numbers = [self.line, self.column_number] if self.line else []
        return ":".join([self.file, *(str(number) for number in numbers if number)])

    def line_of(self, label: str) -> str:
        """As a line of a terminal, such as ``links.csv:14:3  ERROR  ...``."""
        return safe_line("  ".join(part for part in (self.place, label, self.message) if part))

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.message}" if self.file else self.message)


class InputError(ValueError):
    """Input that cannot be used. ``problems`` says where and why."""

    def __init__(self, *problems: Problem | str) -> None:
        self.problems = [Problem("", None, None, p) if isinstance(p, str) else p for p in problems]
        super().__init__("\n".join(map(str, self.problems)))


def file_error(file: str, message: str, line: int | None = None) -> InputError:
    return InputError(Problem(file, line, None, message))


@dataclass
class Log:
    """What reading had to say. Errors decide the exit status; warnings do not."""

    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    assumptions: list[Problem] = field(default_factory=list)

    def warn(self, file: str, message: str, line: int | None = None) -> None:
        self.warnings.append(Problem(file, line, None, message))

    def assume(self, file: str, message: str) -> None:
        self.assumptions.append(Problem(file, None, None, message))

    def lines(self) -> Iterator[str]:
        for label, problems in (("NOTE", self.assumptions), ("WARNING", self.warnings), ("ERROR", self.errors)):
            yield from (problem.line_of(label) for problem in problems)

    def extend(self, other: "Log") -> None:
        self.errors += other.errors
        self.warnings += other.warnings
        self.assumptions += other.assumptions


def suggestion(word: str, known: Iterable[str], most: int = 1, cutoff: float = 0.5) -> str:
    """A clause that names the nearest known words, or nothing."""
    from difflib import get_close_matches

    spelled = {name.casefold(): name for name in known}
    near = get_close_matches(word.casefold()[:100], spelled, most, cutoff)
    return f"; did you mean {' or '.join(spelled[name] for name in near)}?" if near else ""
