"""Bounds on input, far above real use. Past them a file is refused before it can exhaust the machine."""

from compliance.problems import InputError, file_error

_MEBIBYTE = 1024**2

TABLE_BYTES = 1024 * _MEBIBYTE
DOCUMENT_BYTES = 64 * _MEBIBYTE  # of TOML, JSON and any file that another one names
UNPACKED_BYTES = 1024 * _MEBIBYTE  # of a zipped workbook
ROWS = 5_000_000
COLUMNS = 2_000
LINE_CHARACTERS = 100_000
SHEET_CELLS = 25_000_000
NESTING = 32  # levels of lists and tables in TOML and JSON
VERTICES = 1_000_000
TEST_POINTS = 10_000
BEAMS = 500
ERRORS = 100_000


def over_the_limit(limit: int, what: str, file: str, line: int | None = None) -> InputError:
    """The error for a file that has too many of something, such as "rows"."""
    return file_error(file, f"over the limit of {limit:,} {what}", line)


def refuse_above(limit: int, count: int, what: str, file: str, line: int | None = None) -> None:
    if count > limit:
        raise over_the_limit(limit, what, file, line)
