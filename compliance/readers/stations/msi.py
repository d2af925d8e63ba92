"""Antenna patterns in the MSI (Planet) format: KEY value lines, then HORIZONTAL and VERTICAL rows of attenuation."""

import re
from dataclasses import dataclass, field

from compliance.notation.units import DIPOLE_DBI
from compliance.notation.wording import plural, quoted
from compliance.physics.antennas import Cut
from compliance.problems import file_error
from compliance.readers.stations.envelope_cuts import (
    PatternFile,
    Point,
    cut_of_either_sign,
    read_frequencies_mhz,
    read_level_db,
    read_point,
)
from compliance.readers.stations.envelope_tables import STARTS_WITH_FIGURE, split_cells

_PLANE = re.compile(r"(?P<plane>HORIZONTAL|VERTICAL)[\s:=,;]*(?P<count>\d{1,6})?", re.I)  # HORIZONTAL 360
_KEY = re.compile(r"(?P<key>GAIN|FREQUENCY|FREQ)(?![A-Z])[\s:=,;_]*(?P<value>.*)", re.I)
_GAIN_UNIT = re.compile(r"[(\[]?\s*dB\s?(?P<reference>[id]?)\s*[)\]]?", re.I)  # before the figure or after it
_COMMENT = re.compile("(#|!|//).*")
_PADDING = ' \t,;"'


@dataclass
class _Plane:
    name: str
    line: int
    stated_count: int | None
    points: list[Point] = field(default_factory=list)


def _lines(text: str) -> list[str]:
    return [_COMMENT.sub("", line).strip(_PADDING) for line in text.split("\n")]


def is_msi(text: str) -> bool:
    """A plain table may have the name of a plane for its title, but then no count, no other plane and no key."""
    lines = _lines(text)
    planes = [plane for line in lines if (plane := _PLANE.fullmatch(line))]
    if len(planes) == 1:
        return planes[0]["count"] is not None or any(_KEY.fullmatch(line) for line in lines)
    return len(planes) > 1


def _gain_dbi(file: str, line: int, value: str) -> float:
    """The gain is in dBd unless it says dBi."""
    unit = _GAIN_UNIT.search(value)
    gain_db = read_level_db(file, line, _GAIN_UNIT.sub("", value).strip(_PADDING + ":="))
    if unit is not None and unit["reference"].lower() == "i":
        return gain_db
    return gain_db + DIPOLE_DBI


def _cut(file: str, plane: _Plane) -> Cut:
    count = len(plane.points)
    if plane.stated_count is not None and count < plane.stated_count:
        message = f"{plane.name} says {plural(plane.stated_count, 'row')}, but has {count}; the file may be cut short"
        raise file_error(file, message, plane.line)
    return cut_of_either_sign(file, plane.line, plane.points, any_offset=True)


def read_msi(file: str, text: str) -> PatternFile:
    """The cuts of an MSI file, and what it says of its antenna. Raises InputError if it cannot be trusted."""
    planes: list[_Plane] = []
    gains_dbi: list[float] = []
    frequencies_mhz: list[float] = []
    for number, line in enumerate(_lines(text), 1):
        if heading := _PLANE.fullmatch(line):
            stated_count = int(heading["count"]) if heading["count"] else None
            planes.append(_Plane(heading["plane"].upper(), number, stated_count))
        elif entry := _KEY.fullmatch(line):
            if entry["key"].upper() != "GAIN":
                frequencies_mhz += read_frequencies_mhz(file, number, entry["value"])
            elif entry["value"]:
                gains_dbi.append(_gain_dbi(file, number, entry["value"]))
        elif planes and STARTS_WITH_FIGURE.match(line):
            planes[-1].points.append(read_point(file, number, split_cells(" ".join(line.split()))))
        elif planes and line and not _is_between_cuts(planes[-1]):
            raise file_error(file, f"{quoted(line)} is not a row of angle and attenuation", number)
        # Any other line is a name, a comment or a key that the envelope does not need.

    cuts = [_cut(file, plane) for plane in planes]
    return PatternFile(
        cuts=cuts,
        frequencies_mhz=frequencies_mhz,
        gains_dbi=gains_dbi,
        elevation_cuts=[cut for cut, plane in zip(cuts, planes, strict=True) if plane.name == "VERTICAL"],
    )


def _is_between_cuts(last_plane: _Plane) -> bool:
    """Whether words may stand here: before a plane's first row, or after all the rows that it announced."""
    count = len(last_plane.points)
    return count == 0 or (last_plane.stated_count is not None and count >= last_plane.stated_count)
