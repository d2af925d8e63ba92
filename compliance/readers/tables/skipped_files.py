"""Whether a file that a folder holds, and that was not checked, may hold stations or a filing."""

import html
import os
import re
from collections.abc import Collection, Iterator
from pathlib import Path, PurePath

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.problems import InputError, Log
from compliance.readers.files.clutter import has_clutter_name, is_clutter, is_prose
from compliance.readers.files.kinds import (
    foreign_kind,
    has_signs_of_a_filing,
    is_notice_file,
    is_page_template,
    is_workbook,
    output_kind,
)
from compliance.readers.files.markup import Markup, markup_kind
from compliance.readers.files.signatures import COMPOUND_FILE_MARK, ZIP_MARK, Format, Holds, unread_format
from compliance.readers.files.sources import OPENING_BYTES, Source, load
from compliance.readers.files.station_signs import (
    cells_of_line,
    has_station_elements,
    has_station_records,
    is_station_line,
)
from compliance.readers.tables.headers import header_score
from compliance.readers.tables.sheets.contents import Contents
from compliance.readers.tables.sheets.load import load_sheets
from compliance.readers.tables.sheets.sheet import Sheet

_FIRST_LINES_BYTES = 4096
_MOST_LINES = 500  # of a text; a table starts within these
_MOST_NESTED_ARCHIVES = 2
_LINES_AROUND_A_TABLE = 3  # a title, a header and a rule
_EXCLUDE = "or list it under exclude in the project file"

_TEMPLATE_SUFFIXES = (".php", ".asp", ".aspx", ".jsp")
_SETTINGS_KINDS = ("a column map", "a link budget", "a file of settings or waivers")
_LIST_OF_TABLES = re.compile(r"^[ \t]*\[\[(?! *(waivers|rules)\b)", re.MULTILINE)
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
    return html.unescape(_TAG.sub("", markup))


def _markup_as_sheet(markup: str) -> Sheet:
    """The rows of every table in a document, such as a docx."""
    rows = (_END_OF_CELL.split(row) for row in _END_OF_ROW.split(markup)[:_MOST_LINES])
    return Sheet(name="", rows=[[_without_tags(cell).strip() for cell in cells] for cells in rows if len(cells) > 1])


def _first_lines(text: str) -> list[str]:
    return [line for line in text[:OPENING_BYTES].splitlines() if line.strip()][:_MOST_LINES]


def _lines_as_sheet(text: str) -> Sheet:
    return Sheet(name="", rows=[list(cells_of_line(line)) for line in _first_lines(text)])


def _contents(source: Source, column_map: ColumnMap) -> Iterator[Contents]:
    """Raises InputError for a workbook that cannot be read."""
    sheets = load_sheets(source, Log()) if is_workbook(source) else [_lines_as_sheet(_text_of(source))]
    return (Contents(sheet, header_score(column_map)) for sheet in sheets)


def _is_mostly_stations(text: str) -> bool:
    """Whether a page of prose is really a register, and does not just quote one as an example."""
    lines = _first_lines(text)
    station_count = sum(map(is_station_line, lines))
    return station_count > 0 and len(lines) - station_count <= _LINES_AROUND_A_TABLE + station_count / 2


def _is_settings(source: Source, text: str) -> bool:
    """A map's defaults, a link budget and a waiver have figures like a station's, but in no list of stations."""
    return foreign_kind(source) in _SETTINGS_KINDS and not _LIST_OF_TABLES.search(text)


def _text_may_hold_input(source: Source, column_map: ColumnMap) -> bool:
    text = _text_of(source)
    if _SCRIPT_OR_TERRAIN_GRID.match(text):
        return False
    is_notice = is_notice_file(source) and text.lstrip().startswith("<")
    if is_prose(PurePath(source.name)):
        return is_notice or _is_mostly_stations(text)
    if not _is_settings(source, text) and (is_notice or has_signs_of_a_filing(text) or has_station_records(text)):
        return True
    if text.lstrip().startswith("{") or source.suffix in (".json", ".geojson"):
        return False
    if markup_kind(source) is None:
        sheet = _lines_as_sheet(text)
    elif source.suffix in (".xml", ".gml") and has_station_elements(text):
        return True
    else:
        sheet = _markup_as_sheet(text)
    contents = Contents(sheet, header_score(column_map), is_text=True)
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
    if is_page_template(source) and source.suffix in _TEMPLATE_SUFFIXES:
        return False
    is_quoted_markup = is_prose(PurePath(source.name)) and markup_kind(source) is not None
    if is_workbook(source) and not is_quoted_markup:
        try:
            if any(contents.may_hold_stations for contents in _contents(source, column_map)):
                return True
            return markup_kind(source) is Markup.HTML and _is_mostly_stations(_without_tags(_text_of(source)))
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


def _is_a_misnamed_register(path: Path, encoding: str | None, column_map: ColumnMap) -> bool:
    """Whether a file with the suffix of a picture or a program opens with a header and a station.

    An HTML or XML 2003 export may have them anywhere.
    """
    try:
        with path.open("rb") as stream:
            start = Source(path.as_posix(), stream.read(_FIRST_LINES_BYTES), encoding)
    except OSError:
        return False
    if markup_kind(start) in (Markup.HTML, Markup.XML_2003):
        return has_register_columns(path, encoding, column_map)
    lines = _first_lines(start.opening())[:2]
    if len(lines) < 2 or "=" in lines[0] or not is_station_line(lines[1]):
        return False
    return Contents(_lines_as_sheet("\n".join(lines)), header_score(column_map)).is_register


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
    is_special = os.path.exists(path) and not (path.is_file() or path.is_dir())  # noqa: PTH110 (Path may raise)
    if is_special or has_clutter_name(path):
        return None
    if is_clutter(path) and not _is_a_misnamed_register(path, encoding, column_map):
        return None
    if is_part_of_another and not has_register_columns(path, encoding, column_map):
        return None
    try:
        source = _sample(path, encoding)
    except (OSError, InputError) as error:
        reason = error.strerror if isinstance(error, OSError) else error.problems[0].message
        return f"it may hold stations, but cannot be opened ({reason}). To settle it, make it readable, {_EXCLUDE}"
    is_copy_of_a_checked_file = source.sha256() in checked_checksums
    if is_copy_of_a_checked_file or not may_hold_input(source, column_map):
        return None
    if known := unread_format(source):
        what = f"this is {known.name} that may hold stations, and was not checked"
        return f"{what}. To settle it, {known.advice}, {_EXCLUDE}"
    return (
        "it may hold stations or a filing, and was not checked. To settle it, name it on the command line "
        f"(as a table with our columns or with a map, or as a filing), {_EXCLUDE}"
    )
