"""Errors and warnings about a table, placed at their line and column."""

from dataclasses import dataclass, field

from compliance.models import input_limits
from compliance.models.doubts import ColumnPlace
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
            column_number=index + 1 if self.table.numbered_columns else None,
        )

    def error(self, index: int, message: str) -> None:
        """Log an error. The message goes on from the words 'column "its header"'."""
        self.errors.append(self._problem(index, message))

    def warn(self, index: int, message: str) -> None:
        self.log.warnings.append(self._problem(index, message))

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(*self.errors)


class RowLog:
    """What is wrong with single rows. The other rows are still read."""

    def __init__(self, file: str, table: Table, log: Log) -> None:
        self.file = file
        self.log = log
        # The table itself is not kept, so that its text can be freed once the rows are read.
        self.header = table.header
        self.header_line = table.header_line
        self._numbered_columns = table.numbered_columns
        self._unlisted_errors = 0
        # The rows that a [keep] filter can neither take nor leave. A fault in one of them is a doubt, not an error.
        self.unfiltered_lines: set[int] = set()
        # Some row ends in an empty cell, so the file is no export that trims those, and its short rows are odd.
        self.writes_closing_blanks = False

    def place_of(self, index: int) -> ColumnPlace:
        return ColumnPlace(self.header[index].strip(), number=index + 1 if self._numbered_columns else None)

    def _problem(self, line: int, message: str, index: int | None, name: str) -> Problem:
        column_number = None
        if index is not None and self._numbered_columns:
            column_number = index + 1
        # A row may have more cells than the header.
        if index is not None and index < len(self.header):
            name = self.header[index].strip()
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
        if line in self.unfiltered_lines:
            if len(self.log.doubts) < input_limits.ERRORS:
                message += (
                    ". The row has a blank in a [keep] column, so it may be one to check. "
                    "To settle it, fill in that cell or mend the row"
                )
                self.log.doubts.append(self._problem(line, message, index, name))
        elif len(self.log.errors) < input_limits.ERRORS:
            self.log.errors.append(self._problem(line, message, index, name))
        else:
            self._unlisted_errors += 1

    def warn(self, line: int, message: str, *, index: int | None = None, name: str = "") -> None:
        self.log.warnings.append(self._problem(line, message, index, name))

    def report_unlisted_errors(self) -> None:
        if self._unlisted_errors:
            message = f"{plural(self._unlisted_errors, 'more error')} not listed"
            self.log.errors.append(Problem(file=self.file, line=None, column=None, message=message))
