"""What kind of file a file is, by its name and its first lines."""

import re
from collections.abc import Iterable
from pathlib import Path

from compliance.problems import file_error
from compliance.readers.files.clutter import has_clutter_name, is_clutter, is_prose
from compliance.readers.files.markup import Markup, markup_kind
from compliance.readers.files.signatures import COMPOUND_FILE_MARK, ZIP_MARK, unread_format
from compliance.readers.files.sources import OPENING_BYTES, Source

TABLE_SUFFIXES = frozenset({".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods", ".jsonl", ".ndjson", ".t11"})
_DOCUMENT_SUFFIXES = frozenset({".json", ".toml"})
_TEXT_SUFFIXES = frozenset({".txt", ".dat"})
# Input may have these, but so may notes and other programs' files.
DOUBTFUL_SUFFIXES = _DOCUMENT_SUFFIXES | _TEXT_SUFFIXES

# Each sign below is a pattern to look for in a file's opening. In them, ^ is the start of any line.
_SIGNS_OF_A_FILING = (
    r"^[ \t]*\[\[ *beams",  # [[beams]]
    r'(?:^[ \t]*|")(?:orbital_longitude_deg|beams)"?\s*[=:]',  # either key, in TOML or JSON
)
_NETWORK_KEY = r"^[ \t]*network *="
_JSON_FREQUENCY_KEY = r'"frequency[^"\n]*"\s*:'  # "frequency_mhz":
_JSON_TABLE_START = r'\s*(\[\s*\{|\{\s*"stations")'  # [{ or {"stations"
_NOTICE_TAG = r"^[ \t]*< *(HEAD|NOTICE) *>"
_NOTICE_KEY = r"^[ \t]*t_\w+ *="  # t_freq_assgn=

_OUR_JSON_START = r'\A\{\n+  "schema": \d+,\n+'
# Files that are not input, by what they start with.
_OUR_JSON = (
    r'\A\s*\{\s*"schema":\s*\d+,\s*"version":\s*"[^"]*",\s*"verdict"',  # however a formatter has laid it out
    _OUR_JSON_START + r'  "stations": \[\n+    \{"id": [^\n]*"min_separation_deg"(?![^\n]*"freq)',
    _OUR_JSON_START + r'(?![\s\S]*"(?i:freq[^"\n]*|orbital_longitude_deg|stations)":)',  # with no key of an input
    _OUR_JSON_START + r'  "title": [^\n]*\n+  "(?:uplink|downlink|hop)": ',  # a link budget
)
_SCHEMA_OR_SARIF = (
    r'\A(?![\s\S]*"(?:stations|beams)"\s*:\s*\[)\s*\{\s*"(?:\$schema"\s*:\s*"[^"]*json-schema|\$defs")',
    r'\A\s*\{\s*"\$schema"\s*:\s*"[^"]*sarif',
)
_OUR_MARKUP = (
    r'\A\s*<!DOCTYPE html>[^{]{0,500}<meta name="generator" content="itu-compliance ',
    r'\A<\?xml[^>]*>\s*<testsuites name="itu-compliance"',
)
_OUR_TABLE_HEADERS = (
    "rule,subject,status,",  # findings
    "subject,name,result,rules,",  # rows saved from the HTML report
    "beam,level_db,",  # footprints
    "id,latitude,longitude,min_separation_deg,",  # separations
    "Station Latitude Longitude Nearest relay position",  # the same as text
    "Code Name Parts besides main",  # countries
)
# The results that someone has added a column of the radio to are a register.
_RADIO_WORDS = ("freq", "eirp", "erp_", "power")
_OUR_BEAM_TABLES = (
    r"\A[^\n]*\n+Position +Boresight +Major +Minor ",  # orbital slots
    r"\A[^\n]*: pointing error [^\n]*\n+ +Boresight +Major +Minor ",  # fitted beams
)
# How the text of a check starts. Only the first line counts, since a register may quote a finding in its remarks.
_FILE_NAME = r"[^\s,;|]+(?: [^\s,;|]+)*"
_STATUS_AND_RULE = r"(?:FAIL|WARN|NOT EVALUATED|WAIVED|PASS)  (?:F1249|RR21|BSS)-[A-Z0-9-]+  "
_OUR_FIRST_LINES = (
    rf"{_FILE_NAME}:\d+  {_STATUS_AND_RULE}",
    rf"{_STATUS_AND_RULE}[\d,]+ (?:stations|beams) in ",
    rf"{_FILE_NAME}\.\w+(?::\d+)*  (?:READ$|(?:SKIPPED|NOTE|WARNING|DOUBT|ERROR)  )",
    r"::(?:error|warning|notice) (?:file|title)=",
)
_OUR_RESULTS = "results of this tool"
# These could also be slips inside an input, so they count only where nothing says that it is one.
_WEAK_SIGNS = {
    "a column map": r"^[ \t]*\[(?:columns|defaults|keep)\]",
    "a link budget": r"^[ \t]*\[(?:downlink|uplink|hop)\]",
    "a file of settings or waivers": r"^[ \t]*(?:\[\[waivers\]\]|\[rules\.)",
    "GeoJSON": r'"type"\s*:\s*"(?:Feature|FeatureCollection|(?:Multi)?Polygon)"',
}

# The stem of a word such as lat, Longitude or FREQUENCY, with no other letter next to it.
_COLUMN_WORD = r"(?i)(?<![a-z])(lat|lon|lng|freq|eirp|azimuth)(?:g?itude|uency)?(?![a-z])"


def _shows(opening: str, sign: str, flags: re.RegexFlag = re.NOFLAG) -> bool:
    return re.search(sign, opening, re.MULTILINE | flags) is not None


def _shows_any(opening: str, signs: Iterable[str], flags: re.RegexFlag = re.NOFLAG) -> bool:
    return any(_shows(opening, sign, flags) for sign in signs)


def is_workbook(source: Source) -> bool:
    """Whether the file has sheets: xlsx, ods, xls, XML 2003, or an HTML page, whose tables count as sheets."""
    if source.data.startswith((ZIP_MARK, COMPOUND_FILE_MARK)):
        return unread_format(source) is None
    return markup_kind(source) in (Markup.HTML, Markup.XML_2003)


def refuse_unread_format(source: Source) -> None:
    """Raises InputError, which says what the file is, for a known kind that we do not read."""
    if known := unread_format(source):
        raise file_error(source.name, f"this is {known.name}, which is not read; {known.advice}")
    if markup_kind(source) is Markup.OTHER_XML:
        message = "this is XML, but no XML 2003 workbook, so it is not read; export its stations as CSV or xlsx"
        raise file_error(source.name, message, line=1)


def is_notice_file(source: Source) -> bool:
    """Whether the file has both the tags and the keys of T11 notices."""
    opening = source.opening()
    return _shows(opening, _NOTICE_TAG, re.IGNORECASE) and _shows(opening, _NOTICE_KEY, re.IGNORECASE)


def is_filing(source: Source, in_folder: bool) -> bool:
    """Whether to read the file as a filing. A TOML file that the user named can be nothing else."""
    if is_workbook(source) or source.suffix in TABLE_SUFFIXES:
        return False
    opening = source.opening()
    if source.suffix == ".toml":
        # A filing that has lost a key or two is still one.
        return not in_folder or _shows_any(opening, [*_SIGNS_OF_A_FILING, _NETWORK_KEY])
    return _shows_any(opening, _SIGNS_OF_A_FILING) and not re.match(_JSON_TABLE_START, opening)


def has_signs_of_a_filing(text: str) -> bool:
    return _shows_any(text, _SIGNS_OF_A_FILING)


def output_kind(source: Source) -> str | None:
    """What a file is, when a program wrote it and it surely holds no input."""
    opening = source.opening()
    first_character = opening.lstrip()[:1]
    if first_character == "{":
        if _shows_any(opening, _OUR_JSON):
            return _OUR_RESULTS
        return "a JSON Schema or SARIF log" if _shows_any(opening, _SCHEMA_OR_SARIF) else None
    if first_character == "<":
        return _OUR_RESULTS if _shows_any(opening, _OUR_MARKUP) else None

    first_line = opening.partition("\n")[0]
    if any(re.match(start, first_line) for start in _OUR_FIRST_LINES):
        return _OUR_RESULTS
    header = " ".join(first_line.split())
    has_radio_column = any(word in header.casefold() for word in _RADIO_WORDS)
    # A spreadsheet may have saved it again with semicolons.
    if header.replace(";", ",").startswith(_OUR_TABLE_HEADERS) and not has_radio_column:
        return _OUR_RESULTS
    if "Boresight" in opening and _shows_any(opening, _OUR_BEAM_TABLES):
        return _OUR_RESULTS
    return None


def foreign_kind(source: Source) -> str | None:
    """What a file is, when it is plainly not an input."""
    if kind := output_kind(source):
        return kind
    if is_workbook(source):
        return None
    opening = source.opening()
    if _shows_any(opening, [*_SIGNS_OF_A_FILING, _JSON_FREQUENCY_KEY], re.IGNORECASE):
        return None
    for kind, sign in _WEAK_SIGNS.items():
        if _shows(opening, sign):
            return kind
    return None


def is_page_template(source: Source) -> bool:
    """Whether the file is the program that makes a page, and not the page that it made."""
    return _shows(source.opening(), r"<\?(?:php\b|=)|<%[@=\s]")


def may_be_input(path: Path) -> bool:
    """Whether a file in a folder is worth opening: by its name, or for notices and exports, by its start."""
    suffix = path.suffix.lower()
    if not path.is_file():
        # A broken link to an input has to be reported, and not skipped.
        return path.is_symlink() and suffix in TABLE_SUFFIXES | DOUBTFUL_SUFFIXES
    if suffix in TABLE_SUFFIXES | _DOCUMENT_SUFFIXES:
        return True
    if has_clutter_name(path):
        return False
    try:
        with path.open("rb") as stream:
            start = Source(path.as_posix(), stream.read(OPENING_BYTES))
    except OSError:
        return suffix in _TEXT_SUFFIXES
    if suffix in _TEXT_SUFFIXES and start.data.strip():
        return True
    # A document that quotes a notice does not start with its tag.
    if is_notice_file(start) and start.opening().lstrip().startswith("<"):
        return True
    is_export = markup_kind(start) in (Markup.HTML, Markup.XML_2003)
    return is_export and not is_prose(path) and not is_clutter(path) and not is_page_template(start)


def _is_like_a_header(line: str) -> bool:
    stems = set(re.findall(_COLUMN_WORD, line))
    is_a_sentence = line.rstrip().endswith(".")
    return len(stems) > 1 and not is_a_sentence


def names_our_columns(source: Source) -> bool:
    """Whether some line names two columns of a station table. In JSON they may stand on different lines."""
    opening = source.opening()
    if source.suffix == ".json":
        return _is_like_a_header(opening)
    return any(_is_like_a_header(line) for line in opening.split("\n"))
