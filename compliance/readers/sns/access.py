"""The rows of an Access database. This is the only door to pyopenvba."""

import math
import struct
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import numpy as np

from compliance.notation.numbers import tidy_name
from compliance.notation.wording import plural, quoted, shortened
from compliance.problems import InputError, file_error
from compliance.readers.files.signatures import ACCESS, unread_format
from compliance.readers.files.sources import Source

Cell = str | float | None

_VERSION = slice(0x14, 0x18)
_ACCESS_97 = bytes(4)
_CATALOGUE = "MSysObjects"
_CATALOGUE_PAGE = 2
_INDEX_COUNTS_OFFSET = 0x2F  # in the page that defines a table
_MOST_INDEXES = 1000  # Access allows 32
_MOST_CHARACTERS = 100  # no column that is read has more than 30


def _without_single_noise(value: float) -> float:
    """36.07 for the 36.06999969 that single precision makes of it, even if it was then copied into a Double."""
    if not value.is_integer() and float(np.float32(value)) == value:
        return float(str(np.float32(value)))
    return value


def _number(value: object) -> float | None:
    """None for a blank. Raises ValueError for anything else that is no finite number."""
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if isinstance(value, bool) or not isinstance(value, int | float | Decimal | str):
        raise ValueError
    number = float(value)
    if not math.isfinite(number):
        raise ValueError
    return _without_single_noise(number) if isinstance(value, float) else number


def _text(value: object) -> str:
    if value is None:
        return ""
    if not isinstance(value, str | int):
        raise ValueError
    return shortened(tidy_name(str(value)), _MOST_CHARACTERS)


class Database:
    """An open file. The names of its tables and columns are in lower case, whatever they are in the file."""

    def __init__(self, source: Source) -> None:
        self.name = source.name
        known = unread_format(source)
        if known is not ACCESS:
            what = f"{known.name}, and not" if known else "not"
            raise file_error(self.name, f"this is {what} an Access database; give the .mdb file that SpaceCap writes")
        if source.data[_VERSION] == _ACCESS_97:
            raise file_error(
                self.name,
                "this database is in the format of Access 97 or older, which is not read; "
                "convert it to that of Access 2000 or later",
            )
        try:
            from pyopenvba.access.database import AccessDatabase
        except ImportError as error:
            raise InputError(
                f"Access databases are read with pyopenvba, which cannot be loaded ({error}). "
                'Install the extra "sns": in the folder of this tool, run pip install ".[sns]"'
            ) from None

        with self._reading("its list of tables"):
            self._file: Any = AccessDatabase(source.data)
            if self._file.header.encoding_key:
                raise file_error(self.name, "the database is encrypted; save a copy that is not")
            self._check_definition(_CATALOGUE_PAGE)
            self.tables: list[str] = [name.lower() for name in self._file.table_names()]
        # The list of tables is itself a table, and may have lost rows as any other.
        self.rows(_CATALOGUE, {})

    def damaged(self, sign: str) -> InputError:
        advice = "copy it again, or use Compact and Repair in Access"
        return file_error(self.name, f"the database is damaged: {sign}. To mend it, {advice}")

    @contextmanager
    def _reading(self, what: str) -> Iterator[None]:
        try:
            yield
        except (InputError, MemoryError):
            raise
        except Exception as error:  # a damaged file raises almost anything
            raise self.damaged(f"{what} cannot be read ({shortened(str(error), _MOST_CHARACTERS)})") from None

    def _check_definition(self, page: int) -> None:
        """The library believes a table's counts of indexes, and would fill the memory for one of billions."""
        most = max(struct.unpack_from("<II", self._file.store.read(page), _INDEX_COUNTS_OFFSET))
        if most > _MOST_INDEXES:
            raise self.damaged(f"the table on page {page} claims {most:,} indexes")

    def _table(self, name: str) -> Any:
        for entry in self._file.table_entries(include_system=True):
            if entry.name.lower() == name.lower():
                self._check_definition(entry.id)
        return self._file.table(name)

    def columns(self, table: str) -> list[str]:
        with self._reading(f"the table {table}"):
            return [name.lower() for name in self._table(table).column_names]

    def rows(self, table: str, kinds: Mapping[str, type]) -> list[dict[str, Cell]]:
        """Some columns, each as ``str`` or as ``float``. One that the table lacks is blank."""
        with self._reading(f"the table {table}"):
            stored = self._table(table)
            spellings = {name.lower(): name for name in stored.column_names}
            rows = [
                {
                    column: self._cell(row.get(spellings.get(column)), kind, table, number, column)
                    for column, kind in kinds.items()
                }
                for number, row in enumerate(stored.rows(), 1)
            ]
            # The library passes over a page that is missing or spoilt, and only the count shows the loss.
            if len(rows) != stored.row_count:
                found = f"{len(rows):,} can be read"
                raise self.damaged(f"the table {table} should have {plural(stored.row_count, 'row')}, but {found}")
        return rows

    def _cell(self, value: object, kind: type, table: str, row: int, column: str) -> Cell:
        try:
            return _text(value) if kind is str else _number(value)
        except ValueError:
            expected = "text" if kind is str else "a number"
            message = f"table {table}, row {row}, column {column}: {quoted(value)} is not {expected}"
            raise file_error(self.name, message) from None
