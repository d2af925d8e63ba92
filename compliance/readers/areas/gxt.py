"""GXT files of gain contours and service areas."""

import re
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.models import input_limits
from compliance.notation.numbers import parse_number
from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats, wrap_deg
from compliance.physics.earth import WGS84
from compliance.physics.footprint import horizon
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.areas.shapes import check_path, line_shape, polygon_shape
from compliance.readers.files.sources import Source


@dataclass
class Section:
    line: int
    keys: dict[str, tuple[str, int]] = field(default_factory=dict)


@dataclass(frozen=True)
class Diagram:
    """A contour, a region or a boresight. Points are (longitude, latitude)."""

    name: str
    line: int
    points: Floats
    gain_db: float | None = None
    discrete: bool = False


@dataclass(frozen=True)
class Gxt:
    satellite_deg: float | None
    boresights: list[Diagram]
    contours: list[Diagram]
    regions: list[Diagram]


def is_gxt(source: Source) -> bool:
    return bool(re.search(r"^[ \t]*\[(FormatInfo|GeoMain|SAHeader|COHeader)\]", source.opening(), re.M | re.I))


def _sections(file: str, text: str) -> list[tuple[str, Section]]:
    input_limits.refuse_above(input_limits.VERTICES, text.count("\n") - 10_000, "vertices", file)
    sections: list[tuple[str, Section]] = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.strip()
        key, equals, value = (part.strip() for part in line.partition("="))
        if header := re.fullmatch(r"\[\s*(\w+)\s*\]", line):
            sections.append((header[1].upper(), Section(number)))
        elif not line or line.startswith((";", "#")):
            continue
        elif not equals or not sections:
            raise file_error(file, f"{quoted(line)} is neither a [section] nor a key=value line inside one", number)
        elif sections[-1][1].keys.setdefault(key.lower(), (value, number))[1] != number:
            raise InputError(Problem(file, number, key, f"{key} is given twice"))
    return sections


def _numbers(file: str, section: Section, key: str, count: int) -> list[float]:
    text, line = section.keys[key]
    try:
        found = [parse_number(part, ".", lambda *_: count == 1 and key.startswith("n_")) for part in text.split(";")]
        if len(found) != count or any(rest for _, rest in found):
            raise ValueError("is not a number" if count == 1 else "is not longitude;latitude")
    except ValueError as error:
        raise InputError(Problem(file, line, key, f"{key} {quoted(text)} {error}")) from None
    return [number for number, _ in found]


def _check_count(file: str, sections: list[Section], key: str, found: int) -> None:
    stating = [section for section in sections if key in section.keys]
    if stating and (stated := sum(_numbers(file, section, key, 1)[0] for section in stating)) != found:
        raise InputError(Problem(file, stating[0].keys[key][1], key, f"{key} is {stated:g}, but the file has {found}"))


def _diagram(file: str, name: str, section: Section) -> Diagram:
    keys = sorted((key for key in section.keys if re.fullmatch(r"p\d{0,9}", key)), key=lambda key: int(key[1:] or 0))
    _check_count(file, [section], "n_point", len(keys))
    points = np.array([_numbers(file, section, key, 2) for key in keys], np.float64).reshape(-1, 2)
    try:
        check_path(points)
    except ValueError as error:
        raise InputError(Problem(file, section.line, name, f"[{name}]: {error}")) from None
    return Diagram(
        section.keys.get("rgn_name", ("", 0))[0] or name,
        section.line,
        points,
        _numbers(file, section, "gain", 1)[0] if "gain" in section.keys else None,
        section.keys.get("discrete", ("N", 0))[0].upper().startswith("Y"),
    )


def read_gxt(source: Source, log: Log) -> Gxt:
    file = source.name
    sections = _sections(file, source.text(log))
    diagrams = []
    for prefix, count_key in (("B", "n_bore"), ("C", "n_cont"), ("SR", "n_rgn")):
        own = [_diagram(file, name, section) for name, section in sections if re.fullmatch(rf"{prefix}\d+", name)]
        _check_count(file, [section for _, section in sections], count_key, len(own))
        diagrams.append(own)
    positions = [_numbers(file, section, "long_nom", 1)[0] for _, section in sections if "long_nom" in section.keys]
    return Gxt(positions[0] if positions else None, *diagrams)


def _closed_along_horizon(gxt: Gxt, points: Floats) -> Floats:
    """A contour that ends open at the horizon, closed along it on the boresight's side."""
    if gxt.satellite_deg is None or np.allclose(points[0], points[-1], atol=0.01):
        return points
    if WGS84.look(points[[0, -1], 1], points[[0, -1], 0], WGS84.satellite(gxt.satellite_deg)).elevation_deg.max() > 2:
        return points

    def near(path: Floats) -> Floats:
        assert gxt.satellite_deg is not None
        return np.stack([gxt.satellite_deg + wrap_deg(path[:, 0] - gxt.satellite_deg), path[:, 1]], axis=1)

    points, rim = near(points), near(horizon(WGS84, gxt.satellite_deg)[:-1])
    start, end = (int(np.hypot(*(rim - point).T).argmin()) for point in points[[-1, 0]])
    ways = [
        np.vstack([points, rim[(start + step * np.arange(1, step * (end - start) % len(rim))) % len(rim)]])
        for step in (1, -1)
    ]
    if not gxt.boresights:
        return min(ways, key=len)
    x, y = near(gxt.boresights[0].points)[0]
    return max(
        ways, key=lambda way: (len(way) > 3 and bool(shapely.contains_xy(shapely.Polygon(way), x, y)), -len(way))
    )


def area_shapes(file: str, gxt: Gxt, log: Log) -> list[tuple[str, BaseGeometry]]:
    """The service regions, or in a file without any, the outermost gain contour."""
    diagrams = gxt.regions
    if not diagrams and gxt.contours:
        lowest_db = min(contour.gain_db or 0 for contour in gxt.contours)
        diagrams = [contour for contour in gxt.contours if (contour.gain_db or 0) == lowest_db]
        log.assume(file, f"the file has no service area; its outermost contour ({lowest_db:g} dB) is taken as one")
    if not diagrams:
        raise file_error(file, "the file is empty of service areas and contours", 1)
    shapes = []
    for diagram in diagrams:
        try:
            if diagram.discrete:
                shape: BaseGeometry = shapely.GeometryCollection([line_shape(point[None]) for point in diagram.points])
            else:
                shape = polygon_shape([_closed_along_horizon(gxt, diagram.points)])
        except ValueError as error:
            raise InputError(Problem(file, diagram.line, diagram.name, f"{diagram.name}: {error}")) from None
        shapes.append((diagram.name, shape))
    return shapes
