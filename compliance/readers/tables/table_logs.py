"""Errors and warnings about a table, placed at their line and column."""

from dataclasses import dataclass, field

from compliance.models import input_limits
from compliance.notation.wording import plural, quoted
from compliance.problems import InputError, Log, Problem
from compliance.readers.tables.table import Table


@dataclass
class HeaderLog:
    """What is wrong with whole columns. An error refuses the table, but only once all of them are known."""

    file: str
    table: Table
    log: Log
    errors: list[Problem] = field(default_factory=list)

    def _problem(self, index: int, message: str) -> Problem:
        name = self.table.header[index].strip()
        return Problem(
            file=self.file,
            line=self.table.header_line,
            column=name,
            message=f"column {quoted(name)} {message}",
            column_number=self.table.column_number(index),
        )

    def error(self, index: int, message: str) -> None:
        """Log an error. The message goes on from the words 'column "its header"'."""
        self.errors.append(self._problem(index, message))

    def warn(self, index: int, message: str) -> None:
        self.log.warnings.append(self._problem(index, message))

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(*self.errors)


@dataclass
class RowLog:
    """What is wrong with single rows. The other rows are still read."""

    file: str
    table: Table
    log: Log
    unlisted_errors: int = 0

    def _problem(self, line: int, message: str, index: int | None, name: str) -> Problem:
        column_number = None
        if index is not None:
            column_number = self.table.column_number(index)
            # A row may have more cells than the header.
            if index < len(self.table.header):
                name = self.table.header[index].strip()
        return Problem(
            file=self.file,
            line=line,
            column=name if name else column_number,
            message=f"{name} {message}".lstrip(),
            column_number=column_number,
        )

    def error(self, line: int, message: str, *, index: int | None = None, name: str = "") -> None:
        """Log an error, or past the limit only count it.

        The message goes on from the header of the column at ``index``, or from ``name`` if there is no such column.
        """
        if len(self.log.errors) < input_limits.ERRORS:
            self.log.errors.append(self._problem(line, message, index, name))
        else:
            self.unlisted_errors += 1

    def warn(self, line: int, message: str, *, index: int | None = None, name: str = "") -> None:
        self.log.warnings.append(self._problem(line, message, index, name))

    def report_unlisted_errors(self) -> None:
        if self.unlisted_errors:
            message = f"{plural(self.unlisted_errors, 'more error')} not listed"
            self.log.errors.append(Problem(file=self.file, line=None, column=None, message=message))
