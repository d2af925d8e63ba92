"""Whether a file that a folder holds, and that was not checked, may hold stations or a filing."""

import html
import re
from collections.abc import Collection, Iterator
from pathlib import Path

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.problems import InputError, Log
from compliance.readers.files.clutter import PROSE_SUFFIXES, is_clutter
from compliance.readers.files.kinds import foreign_kind, has_signs_of_a_filing, is_notice_file, is_workbook, output_kind
from compliance.readers.files.markup import Markup, markup_kind
from compliance.readers.files.signatures import COMPOUND_FILE_MARK, ZIP_MARK, Format, Holds, unread_format
from compliance.readers.files.sources import OPENING_BYTES, Source, load
from compliance.readers.files.station_signs import cells_of_line, figures_suggest_a_station, has_station_records
from compliance.readers.tables.headers import header_score
from compliance.readers.tables.sheets.contents import Contents
from compliance.readers.tables.sheets.load import load_sheets
from compliance.readers.tables.sheets.sheet import Sheet

_MOST_LINES = 500  # of a text; a table starts within these
_MOST_NESTED_ARCHIVES = 2
_LINES_AROUND_A_TABLE = 6  # a title, a header and a rule, in a page of prose that is really a register
_EXCLUDE = "or list it under exclude in the project file"

_SETTINGS_KINDS = ("a column map", "a link budget")
_SCRIPT_OR_TERRAIN_GRID = re.compile(r"#!|\s*ncols\s+\d", re.IGNORECASE)
_PATTERN_HEADER = re.compile(r"""^[\s"#!]*(off.axis )?(angle|theta|phi)\b""", re.IGNORECASE | re.MULTILINE)
_END_OF_ROW = re.compile(r"</(?:\w+:)?(?:tr|table-row|row|record)>", re.IGNORECASE)
_END_OF_CELL = re.compile(r"</(?:\w+:)?(?:td|th|tc|table-cell|cell|field)>", re.IGNORECASE)
_TAG = re.compile(r"<[^<>]*>")


def _text_of(source: Source) -> str:
    """Empty for a file that is no text."""
    try:
        text = source.text(Log())
    except InputError:
        text = source.opening()
    return "" if text[:OPENING_BYTES].count("\0") > len(text[:OPENING_BYTES]) / 2 or _is_binary(text) else text


def _is_binary(text: str) -> bool:
    sample = text[:4096]
    return len(re.findall(r"[\x01-\x08\x0e-\x1a]", sample)) > len(sample) / 50


def _without_tags(markup: str) -> str:
    """The rows of the tables in some markup as lines, with tabs between their cells."""
    text = _END_OF_ROW.sub("\n", _END_OF_CELL.sub("\t", " ".join(markup.split())))
    return html.unescape(_TAG.sub("", text))


def _lines_as_sheet(text: str) -> Sheet:
    lines = [line for line in text[:OPENING_BYTES].splitlines() if line.strip()]
    return Sheet(name="", rows=[list(cells_of_line(line)) for line in lines[:_MOST_LINES]])


def _contents(source: Source, column_map: ColumnMap) -> Iterator[Contents]:
    """Raises InputError for a workbook that cannot be read."""
    sheets = load_sheets(source, Log()) if is_workbook(source) else [_lines_as_sheet(_text_of(source))]
    return (Contents(sheet, header_score(column_map)) for sheet in sheets)


def _text_may_hold_input(source: Source, column_map: ColumnMap) -> bool:
    text = _text_of(source)
    if _SCRIPT_OR_TERRAIN_GRID.match(text):
        return False
    if source.suffix in PROSE_SUFFIXES:
        rows = _lines_as_sheet(text).rows
        station_count = sum(map(figures_suggest_a_station, rows))
        return station_count > 0 and len(rows) <= 2 * station_count + _LINES_AROUND_A_TABLE
    if foreign_kind(source) not in _SETTINGS_KINDS:
        is_notice = is_notice_file(source) and text.lstrip().startswith("<")
        if is_notice or has_signs_of_a_filing(text) or has_station_records(text):
            return True
    if text.lstrip().startswith("{") or source.suffix in (".json", ".geojson", ".toml"):
        return False
    is_markup = markup_kind(source) is not None
    contents = Contents(_lines_as_sheet(_without_tags(text) if is_markup else text), header_score(column_map))
    if _PATTERN_HEADER.search(text[:OPENING_BYTES]):
        return contents.is_register
    return contents.may_hold_stations


def _archive_may_hold_input(source: Source, known: Format, column_map: ColumnMap, depth: int) -> bool:
    from compliance.readers.files.archives import UnseenError, members

    if depth >= _MOST_NESTED_ARCHIVES:
        return True
    try:
        return any(may_hold_input(member, column_map, depth + 1) for member in members(source, known))
    except UnseenError:
        return True


def may_hold_input(source: Source, column_map: ColumnMap, depth: int = 0) -> bool:
    """Whether a file shows signs of stations or of a filing, or is of a kind that hides its tables from us."""
    if output_kind(source):
        return False
    if known := unread_format(source):
        if known.holds is Holds.FILES:
            return _archive_may_hold_input(source, known, column_map, depth)
        return known.holds is Holds.TABLES
    if is_workbook(source) and source.suffix not in PROSE_SUFFIXES:
        try:
            return any(contents.may_hold_stations for contents in _contents(source, column_map))
        except InputError:
            if markup_kind(source) is not Markup.HTML:
                return True
    return _text_may_hold_input(source, column_map)


def _sample(path: Path, encoding: str | None) -> Source:
    """The whole file, or just the start of one that is large or of no use to us. Raises OSError and InputError."""
    with path.open("rb") as stream:
        start = Source(path.as_posix(), stream.read(OPENING_BYTES), encoding)
    if len(start.data) < OPENING_BYTES:
        return start
    if start.data.startswith((ZIP_MARK, COMPOUND_FILE_MARK)):
        return load(path, encoding)
    if known := unread_format(start):
        return load(path, encoding) if known.holds is Holds.FILES else start
    is_document = start.opening().lstrip().startswith(("{", "[", "<")) or start.suffix == ".toml"
    return load(path, encoding) if is_document and path.stat().st_size <= input_limits.DOCUMENT_BYTES else start


def has_register_columns(path: Path, encoding: str | None, column_map: ColumnMap) -> bool:
    """Whether a file that serves as an area, as test points or as a pattern has the columns of stations too."""
    try:
        source = _sample(path, encoding)
        if source.opening().lstrip().startswith(("{", "[", "<")) and not is_workbook(source):
            return has_station_records(_text_of(source))
        return any(contents.is_register for contents in _contents(source, column_map))
    except (OSError, InputError):
        return False


def doubt_about(
    path: Path,
    *,
    encoding: str | None,
    column_map: ColumnMap,
    checked_checksums: Collection[str],
    is_part_of_another: bool,
) -> str | None:
    """Why a skipped file leaves the run incomplete and how to settle that, or None if it is harmless."""
    if is_clutter(path) or (is_part_of_another and not has_register_columns(path, encoding, column_map)):
        return None
    try:
        if path.exists() and not path.is_file():
            return None
        source = _sample(path, encoding)
    except (OSError, InputError) as error:
        reason = error.strerror if isinstance(error, OSError) else error.problems[0].message
        return f"may hold stations, but cannot be opened ({reason}). To settle it, make it readable, {_EXCLUDE}"
    is_copy_of_a_checked_file = source.sha256() in checked_checksums
    if is_copy_of_a_checked_file or not may_hold_input(source, column_map):
        return None
    if known := unread_format(source):
        return f"is {known.name} that may hold stations, and was not checked. To settle it, {known.advice}, {_EXCLUDE}"
    return (
        "may hold stations or a filing, and was not checked. To settle it, name it on the command line "
        f"(as a table with our columns or with a map, or as a filing), {_EXCLUDE}"
    )
