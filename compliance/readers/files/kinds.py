"""What kind of file a file is, by its name and its first lines."""

import re
from pathlib import Path

from compliance.readers.files.sources import Source

ZIP_MARK, _COMPOUND_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TABLES = frozenset({".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods", ".jsonl", ".ndjson", ".t11"})
DOUBTFUL_SUFFIXES = frozenset({".txt", ".dat", ".json", ".toml"})
_FILING = r'^[ \t]*\[\[ *beams|(?:^[ \t]*|")(?:orbital_longitude_deg|beams)"?\s*[=:]'
# Files of ours that are not input, by what they start with.
_OTHERS = {
    "results of this tool": (
        r'\A\{\n  "schema": \d+,\n(?:  "version"|(?![\s\S]*"(?:frequency_mhz|orbital_longitude_deg)"))'
        r"|\A(?:rule,subject,status,|beam,level_db,|id,latitude,longitude,min_separation_deg,)"
    ),
    "a JSON Schema or SARIF log": r'\A\s*\{\s*"\$(?:schema"\s*:\s*"[^"]*(?:json-schema|sarif)|defs")',
}
# These marks could also be slips inside an input, so they count only where nothing says that it is one.
_LIKELY_OTHERS = {
    "a column map": r"^[ \t]*\[(?:columns|defaults|keep)\]",
    "a link budget": r"^[ \t]*\[(?:downlink|uplink|hop)\]",
    "GeoJSON": r'"type"\s*:\s*"(?:Feature|FeatureCollection|(?:Multi)?Polygon)"',
}


def is_workbook(source: Source) -> bool:
    return source.data.startswith((ZIP_MARK, _COMPOUND_MARK))


def is_notice_file(source: Source) -> bool:
    opening = source.opening()
    return all(re.search(mark, opening, re.M | re.I) for mark in (r"^[ \t]*< *(HEAD|NOTICE) *>", r"^[ \t]*t_\w+ *="))


def is_filing(source: Source, in_folder: bool) -> bool:
    if is_workbook(source) or source.suffix in _TABLES:
        return False
    opening = source.opening()
    if source.suffix == ".toml":
        # A filing that has lost a key or two is still one.
        return not in_folder or bool(re.search(rf"{_FILING}|^[ \t]*network *=", opening, re.M))
    return bool(re.search(_FILING, opening, re.M)) and not re.match(r'\s*(\[\s*\{|\{\s*"stations")', opening)


def foreign_kind(source: Source) -> str:
    """What a file is, when it is plainly not an input."""
    opening = "" if is_workbook(source) else source.opening()
    is_input = re.search(rf'{_FILING}|"frequency[^"\n]*"\s*:', opening, re.M | re.I)
    marks = _OTHERS if is_input else _OTHERS | _LIKELY_OTHERS
    return next((kind for kind, mark in marks.items() if re.search(mark, opening, re.M)), "")


def may_be_input(path: Path) -> bool:
    """By its name, or for notices, which go by any name, by its first lines."""
    suffix = path.suffix.lower()
    if not path.is_file():
        return path.is_symlink() and suffix in _TABLES | DOUBTFUL_SUFFIXES
    if suffix in _TABLES | {".json", ".toml"}:
        return True
    try:
        with path.open("rb") as stream:
            head = Source(path.as_posix(), stream.read(65536))
    except OSError:
        return suffix in DOUBTFUL_SUFFIXES
    # Documents that quote a notice are not one.
    return (suffix in DOUBTFUL_SUFFIXES and bool(head.data.strip())) or (
        is_notice_file(head) and head.opening().lstrip().startswith("<")
    )


def names_our_columns(source: Source) -> bool:
    lines = [source.opening()] if source.suffix == ".json" else source.opening().split("\n")
    words = r"(?i)(?<![a-z])(lat|lon|lng|freq|eirp|azimuth)(?:g?itude|uency)?(?![a-z])"
    return any(len(set(re.findall(words, line))) > 1 and not line.rstrip().endswith(".") for line in lines)
