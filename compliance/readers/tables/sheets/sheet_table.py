"""From the sheet that holds a table to its header and its rows."""

from collections.abc import Iterator, Sequence

from compliance.models import input_limits
from compliance.readers.tables.header_row import best_header, numbered_header, refuse_data_above
from compliance.readers.tables.sheets.body import apply_formats, apply_merges, column_uses
from compliance.readers.tables.sheets.merged_headers import Header, read_header
from compliance.readers.tables.sheets.sheet import Block, Sheet, texts
from compliance.readers.tables.table import CHUNK_ROWS, Chunk, Table, Wanted, fitted


def _chunks(sheet: Sheet, first_row: int, width: int) -> Iterator[Chunk]:
    for start in range(first_row, len(sheet.rows), CHUNK_ROWS):
        rows: list[Sequence[str]] = [texts(row) for row in sheet.rows[start : start + CHUNK_ROWS]]
        if not sheet.is_html:
            rows = [fitted(row, width) for row in rows]
        yield Chunk.of_rows(range(start + 1, start + len(rows) + 1), rows, width)


def _width_within_limit(file: str, sheet: Sheet) -> int:
    width = max(map(len, sheet.rows), default=0)
    input_limits.refuse_above(input_limits.COLUMNS, width, "columns", file)
    return width


def _merges_within(file: str, sheet: Sheet, width: int) -> list[Block]:
    """The merges, cut off where the sheet ends."""
    merges = []
    for block in sheet.merges:
        rows = range(block.rows.start, min(block.rows.stop, len(sheet.rows)))
        columns = range(block.columns.start, min(block.columns.stop, width))
        if rows and columns:
            merges.append(Block(rows=rows, columns=columns))
    merged_cells = sum(len(block.rows) * len(block.columns) for block in merges)
    input_limits.refuse_above(input_limits.SHEET_CELLS, merged_cells, "merged cells in a sheet", file)
    return merges


def _header(file: str, sheet: Sheet, width: int, wanted: Wanted) -> Header:
    if wanted.score is None or not sheet.rows:
        return Header(names=numbered_header(width), rows=range(0))
    best_row = best_header(map(texts, sheet.rows), wanted.score).row
    header = read_header(file, sheet, best_row, width, wanted)
    refuse_data_above(file, map(texts, sheet.rows[: header.rows.start]), header.names)
    return header


def table_of(file: str, sheet: Sheet, wanted: Wanted) -> Table:
    width = _width_within_limit(file, sheet)
    sheet.merges = _merges_within(file, sheet, width)
    header = _header(file, sheet, width, wanted)
    first_row = header.rows.stop
    uses = column_uses(sheet, header, wanted.column_map)
    apply_formats(sheet, first_row, uses)
    apply_merges(sheet, first_row, uses)
    names = header.names
    if sheet.is_html and header.rows:
        # A row with more cells than the header is a fault there, as in a text table.
        names = names[: max(len(sheet.rows[row]) for row in header.rows)]
    return Table(header=names, header_line=max(first_row, 1), chunks=lambda: _chunks(sheet, first_row, len(names)))
