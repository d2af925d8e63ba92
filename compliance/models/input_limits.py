"""Bounds on input, far above real use. Past them a file is refused before it can exhaust the machine."""

from compliance.problems import file_error

TABLE_BYTES = 1 << 30
DOCUMENT_BYTES = 64 << 20
UNPACKED_BYTES = 1 << 30
ROWS = 5_000_000
COLUMNS = 2_000
LINE_CHARACTERS = 100_000
SHEET_CELLS = 25_000_000
NESTING = 32
VERTICES = 1_000_000
TEST_POINTS = 10_000
BEAMS = 500
ERRORS = 100_000


def refuse_above(limit: int, count: int, what: str, file: str, line: int | None = None) -> None:
    if count > limit:
        raise file_error(file, f"over the limit of {limit:,} {what}", line)
