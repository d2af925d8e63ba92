"""GXT files of gain contours and service areas.

A file is made of [sections] of key=value lines, in either case. A header such as [COHeader] starts a diagram. In it,
[B1] is a boresight, [C1] a gain contour and [SR1] a service region. Their points are written as p1=longitude;latitude.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from compliance.models import input_limits
from compliance.notation.numbers import parse_number
from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats
from compliance.problems import InputError, Log, Problem, file_error, suggestion
from compliance.readers.areas.shapes import check_path
from compliance.readers.files.sources import Source

_TELLING_SECTION = re.compile(r"^[ \t]*\[(FormatInfo|GeoMain|SAHeader|COHeader)\]", re.MULTILINE | re.IGNORECASE)
_SECTION_HEADER = re.compile(r"\[\s*(?P<name>\w+)\s*\]")
_POINT_KEY = re.compile(r"p\d{0,9}")  # p1, p2 and so on; a boresight has a bare p
_BORESIGHT = re.compile(r"B\d+")
_PART = re.compile(r"(B|C|SR)\d+")
_A_COUNT = re.compile(r"\+?\d+(?:[.,]0{1,2})?")  # 2, +2 or 2.0
_PLAIN_POINT = re.compile(r"(-?[0-9]{1,3}(?:\.[0-9]+)?);(-?[0-9]{1,3}(?:\.[0-9]+)?)")
_COMMENT_MARKS = (";", "#")
# By key of a header, the letter that is taken by default and the other one.
_LETTERS = {"emi_rcp": ("E", "R"), "polar_disc": ("C", "X")}
_SPARE_LINES = 10_000  # for the lines that are not vertices, when lines are counted against the limit on vertices


@dataclass(frozen=True, eq=False)
class Part:
    """A contour, a region or a boresight. Points are (longitude, latitude)."""

    name: str
    line: int
    points: Floats
    gain_db: float | None = None
    discrete: bool = False  # the points stand alone, and are not an outline


@dataclass(frozen=True, eq=False, kw_only=True)
class GxtDiagram:
    beam: str  # empty if the file names none
    line: int
    satellite_deg: float | None
    receives: bool
    cross_polar: bool
    boresights: list[Part]
    contours: list[Part]
    regions: list[Part]


class _Entry(NamedTuple):
    text: str
    line: int


@dataclass
class _Section:
    file: str
    name: str  # in upper case
    line: int
    entries: dict[str, _Entry] = field(default_factory=dict)  # by key, in lower case

    def add(self, key: str, text: str, line: int) -> None:
        if key.lower() in self.entries:
            raise InputError(Problem(self.file, line, key, f"{key} is given twice"))
        self.entries[key.lower()] = _Entry(text, line)

    def error(self, key: str, message: str) -> InputError:
        return InputError(Problem(self.file, self.entries[key].line, key, f"{key} {message}"))

    def text(self, key: str) -> str:
        """The value of a key as it is written, which is empty if the key is absent."""
        return self.entries[key].text if key in self.entries else ""

    def _numbers(self, key: str, *, how_many: int, fault: str, may_group_thousands: bool = False) -> list[float]:
        """The numbers between semicolons. Unless thousands may be grouped, 12,345 has a decimal comma."""
        text = self.entries[key].text
        try:
            parsed = [parse_number(part, mark=".", possible=lambda *_: may_group_thousands) for part in text.split(";")]
        except ValueError as error:
            raise self.error(key, f"{quoted(text)} {error}") from None
        if len(parsed) != how_many or any(trailing_text for _, trailing_text in parsed):
            raise self.error(key, f"{quoted(text)} {fault}")
        return [number for number, _ in parsed]

    def number(self, key: str) -> float:
        return self._numbers(key, how_many=1, fault="is not a number")[0]

    def count(self, key: str) -> float:
        return self._numbers(key, how_many=1, fault="is not a number", may_group_thousands=True)[0]

    def point(self, key: str) -> list[float]:
        # Nearly every point is written plainly, and the full parser is ten times slower.
        if plain := _PLAIN_POINT.fullmatch(self.entries[key].text):
            return [float(plain[1]), float(plain[2])]
        return self._numbers(key, how_many=2, fault="is not longitude;latitude")


def is_gxt(source: Source) -> bool:
    return _TELLING_SECTION.search(source.opening()) is not None


def _sections(file: str, text: str) -> list[_Section]:
    input_limits.refuse_above(input_limits.VERTICES, text.count("\n") - _SPARE_LINES, "vertices", file)
    sections: list[_Section] = []
    for line_number, raw_line in enumerate(text.split("\n"), 1):
        line = raw_line.strip()
        if not line or line.startswith(_COMMENT_MARKS):
            continue
        if header := _SECTION_HEADER.fullmatch(line):
            sections.append(_Section(file, name=header["name"].upper(), line=line_number))
        elif "=" in line and sections:
            key, value = line.split("=", maxsplit=1)
            sections[-1].add(key.strip(), value.strip(), line_number)
        else:
            message = f"{quoted(line)} is neither a [section] nor a key=value line inside one"
            raise file_error(file, message, line_number)
    return sections


def _check_count(sections: list[_Section], key: str, actual: int) -> None:
    """Raises InputError if the sections state a count under this key, and its total is not the actual one."""
    stating = [section for section in sections if key in section.entries]
    if not stating:
        return
    stated = sum(section.count(key) for section in stating)
    if stated != actual:
        raise stating[0].error(key, f"is {stated:g}, but the file has {actual}")


def _point_number(key: str) -> int:
    if key == "p":
        return 0
    return int(key.removeprefix("p"))


def _part(section: _Section) -> Part:
    point_keys = sorted((key for key in section.entries if _POINT_KEY.fullmatch(key)), key=_point_number)
    _check_count([section], "n_point", len(point_keys))
    points = np.array([section.point(key) for key in point_keys], np.float64).reshape(-1, 2)
    try:
        check_path(points)
    except ValueError as error:
        raise InputError(Problem(section.file, section.line, section.name, f"[{section.name}]: {error}")) from None
    return Part(
        name=section.text("rgn_name") or section.name,
        line=section.line,
        points=points,
        gain_db=section.number("gain") if "gain" in section.entries else None,
        discrete=section.text("discrete").upper().startswith("Y"),
    )


def _parts(sections: list[_Section], *, prefix: str, count_key: str) -> list[Part]:
    """The parts in the sections that are named by a prefix and a number, such as C1 and C2."""
    parts = [_part(section) for section in sections if re.fullmatch(rf"{prefix}\d+", section.name)]
    _check_count(sections, count_key, len(parts))
    return parts


def _is_header(section: _Section) -> bool:
    return section.name.endswith("HEADER")


def _grouped(sections: list[_Section]) -> list[list[_Section]]:
    """By diagram. In a file without headers, the next one starts where the numbering starts again."""
    groups: list[list[_Section]] = [[]]
    names: set[str] = set()
    for section in sections:
        has_header = bool(groups[-1]) and _is_header(groups[-1][0])
        if _is_header(section) or (section.name in names and not has_header):
            groups.append([])
            names.clear()
        groups[-1].append(section)
        names.add(section.name)
    return [group for group in groups if group]


def _satellite_deg(sections: list[_Section], line: int) -> float | None:
    """The last position that is given above a line, since files may have been joined end to end. Or else the first."""
    stating = [section for section in sections if "long_nom" in section.entries]
    if not stating:
        return None
    section = max((each for each in stating if each.line <= line), key=lambda each: each.line, default=stating[0])
    longitude_deg = section.number("long_nom")
    if abs(longitude_deg) > 360:
        raise section.error("long_nom", f"{quoted(section.text('long_nom'))} is not a longitude")
    return longitude_deg


def _doubt_unknown_letters(header: _Section, log: Log) -> None:
    for key, (usual, other) in _LETTERS.items():
        if key in header.entries and header.text(key).upper() not in (usual, other):
            message = (
                f"{key} is {quoted(header.text(key))}, so the contours may be taken for the wrong kind of diagram. "
                f"To settle it, write {usual} or {other}"
            )
            log.doubt(header.file, message, header.entries[key].line)


def _doubt_misspelt_keys(section: _Section, wanted: Iterable[str], log: Log) -> None:
    missing = [key for key in wanted if key not in section.entries]
    for key, entry in section.entries.items():
        if hint := suggestion(key, missing, cutoff=0.6):
            log.doubt(section.file, f"the key {quoted(key)} is not read{hint}", entry.line)


def _doubt_what_is_unread(group: list[_Section], *, is_a_diagram: bool, log: Log) -> None:
    """A slip in a name, or a lost line, may hide the kind of a diagram, its peak or one of its lines."""
    header = group[0]
    if is_a_diagram:
        _doubt_misspelt_keys(header, _LETTERS, log)
    for section in group:
        if _BORESIGHT.fullmatch(section.name):
            _doubt_misspelt_keys(section, ["gain"], log)
        is_read = is_a_diagram and _PART.fullmatch(section.name)
        if not is_read and any(_POINT_KEY.fullmatch(key) for key in section.entries):
            message = (
                f"[{section.name}] is not read. To settle it, make it a [B1], [C1] or [SR1] of a diagram, or remove it"
            )
            log.doubt(section.file, message, section.line)
        for key, (usual, _) in _LETTERS.items():
            if section is not header and key in section.entries and section.text(key).upper() != usual:
                message = (
                    f"{key} is not read under [{section.name}]. To settle it, put it under the diagram's [COHeader]"
                )
                log.doubt(section.file, message, section.entries[key].line)


def _doubt_lost_diagrams(sections: list[_Section], found: int, log: Log) -> None:
    """A file that is cut off between two diagrams is otherwise well formed."""
    stating = []
    for section in sections:
        if _A_COUNT.fullmatch(text := section.text("n_diag")):
            stating.append(section)
        elif text:
            message = f"n_diag is {quoted(text)}, so a lost diagram would not be noticed. To settle it, write a number"
            log.doubt(section.file, message, section.entries["n_diag"].line)
    stated = sum(section.count("n_diag") for section in stating)
    if stated > found:
        message = (
            f"n_diag is {stated:g}, but the file has {found}, so a diagram may have been lost. "
            "To settle it, export the file again, or correct n_diag"
        )
        log.doubt(stating[0].file, message, stating[0].entries["n_diag"].line)


def read_gxt(source: Source, log: Log) -> list[GxtDiagram]:
    """The diagrams that have contours or service regions. Raises InputError if there are none."""
    sections = _sections(source.name, source.text(log))
    diagrams = []
    empty_headers = []
    for group in _grouped(sections):
        header = group[0]
        boresights = _parts(group, prefix="B", count_key="n_bore")
        contours = _parts(group, prefix="C", count_key="n_cont")
        regions = _parts(group, prefix="SR", count_key="n_rgn")
        _doubt_what_is_unread(group, is_a_diagram=bool(contours or regions), log=log)
        if not contours and not regions:
            if _is_header(header):
                empty_headers.append(header)
            continue
        if contours:
            _doubt_unknown_letters(header, log)
        diagram = GxtDiagram(
            beam=header.text("beam_id"),
            line=header.line,
            satellite_deg=_satellite_deg(sections, (contours or regions)[0].line),
            receives=header.text("emi_rcp").upper().startswith("R"),
            cross_polar=header.text("polar_disc").upper().startswith("X"),
            boresights=boresights,
            contours=contours,
            regions=regions,
        )
        diagrams.append(diagram)
    if not diagrams:
        raise file_error(source.name, "the file is empty of service areas and contours", line=1)
    for header in empty_headers:
        if header.name in ("COHEADER", "SAHEADER"):
            message = "this diagram has no contours and no regions. To settle it, complete it or remove it"
            log.doubt(source.name, message, header.line)
    _doubt_lost_diagrams(sections, len(diagrams) + len(empty_headers), log)
    return diagrams
