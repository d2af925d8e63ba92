"""Measured antenna envelopes: NSMA .adf files, and tables of angle and attenuation."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from compliance.notation.numbers import parse_number
from compliance.notation.units import DIPOLE_DBI, squash
from compliance.notation.wording import quoted
from compliance.physics.antennas import Envelope
from compliance.physics.arrays import Floats, wrap_deg
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.files.kinds import is_workbook
from compliance.readers.files.sources import Source
from compliance.readers.tables.table import Wanted
from compliance.readers.tables.workbooks import read_workbook

_FIGURE = re.compile(r"\s*\"?[-+−]?[\d.]")
# How far below the peak a pattern may stand on its own axis.
_AXIS_DB = 3.0


@dataclass
class _Cut:
    line: int
    polarization: str = ""
    points: list[tuple[float, float]] = field(default_factory=list)


def _point(file: str, line: int, cells: list[str]) -> tuple[float, float]:
    if len(cells) != 2:
        raise file_error(file, f"expected an angle and a level in dB, but the row has {len(cells)} cells", line)
    values = []
    for column, (cell, low, high) in enumerate(zip(cells, (-180, -200), (360, 200), strict=True), 1):
        try:
            # Nothing here reaches a thousand, so any mark is a decimal mark.
            value, unit = parse_number(cell.strip('" '), None, lambda *_: False)
            if squash(unit) not in ("", "deg", "db") or not low <= value <= high:
                raise ValueError(f"is not a number from {low} to {high}")
        except ValueError as error:
            raise InputError(Problem(file, line, column, f"{quoted(cell)} {error}", column)) from None
        values.append(value)
    return values[0], values[1]


def _attenuations(file: str, cut: _Cut, peak_db: float, sign: float) -> tuple[Floats, Floats]:
    if len(cut.points) < 2:
        raise file_error(file, "a pattern needs at least two rows of angle and level", cut.line)
    angle, level = np.array(cut.points).T
    if angle.max() > 180:
        angle = wrap_deg(angle)
    order = np.argsort(angle, kind="stable")
    angle, attenuation = angle[order], (sign * (level - peak_db))[order]
    if angle[0] > 0 or angle[-1] < 0:
        # The axis is the peak, and nothing is known between it and the first point.
        edge = angle[0] if angle[0] > 0 else angle[-1]
        raise file_error(file, f"the pattern has to start on the axis, at 0°, not at {edge:g}°", cut.line)
    if abs(np.interp(0, angle, attenuation)) > _AXIS_DB or attenuation.min() < -_AXIS_DB:
        raise file_error(file, "the levels have to be relative to the peak, with 0 dB on the axis", cut.line)
    return angle, attenuation


def _nsma_cuts(file: str, text: str) -> list[tuple[Floats, Floats]]:
    keys: dict[str, str] = {}
    cuts: list[_Cut] = []
    for number, raw in enumerate(text.split("\n"), 1):
        line = raw.partition("!")[0].strip()
        if found := re.fullmatch(r"([A-Za-z]\w{3,5}) *:,?(.*)", line):
            key, value = found[1].upper(), found[2].strip(" ,").upper()
            keys[key] = value
            if key == "PATCUT" or (key == "POLARI" and (not cuts or cuts[-1].points)):
                cuts.append(_Cut(number))
            if key == "POLARI":
                cuts[-1].polarization = value
        elif line.strip(" ,"):
            if not cuts:
                raise file_error(file, f"{quoted(line)} comes before any PATCUT", number)
            cuts[-1].points.append(_point(file, number, [cell.strip() for cell in line.rstrip(", ").split(",")]))

    gain_unit, _, level_unit = keys.get("GUNITS", "").replace(" ", "").partition("/")
    peak_db = 0.0
    if level_unit in ("DBI", "DBD") and gain_unit in ("DBI", "DBD"):
        peak_db = _point(file, 1, ["0", keys.get("MDGAIN", "MDGAIN")])[1]
        peak_db += DIPOLE_DBI * ((gain_unit == "DBD") - (level_unit == "DBD"))
    elif level_unit != "DBR":
        raise file_error(file, "GUNITS has to give the levels in DBR, DBI or DBD, as in DBI/DBR", 1)
    # A cut that does not say it is cross-polar counts, since leaving it out could earn a pass.
    copolar = [cut for cut in cuts if len({side.strip() for side in cut.polarization.split("/")}) == 1]
    if not copolar:
        raise file_error(file, "no co-polar cut (H/H or V/V)", 1)
    stated = keys.get("NUMCUT", "")
    if stated.isdecimal() and len(stated) < 6 and int(stated) > len(cuts):
        raise file_error(file, f"NUMCUT says {stated} cuts, but the file has {len(cuts)}; it may be cut short", 1)
    return [_attenuations(file, cut, peak_db, -1) for cut in copolar]


def _text_rows(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, raw in enumerate(text.split("\n"), 1):
        line = re.split("[#!]", raw)[0].strip(" \t,;|")
        quoted_cells = re.fullmatch(r'"([^"]*)"\W+?"([^"]*)"|([^",]*),"([^"]*)"|"([^"]*)",([^",]*)', line)
        if quoted_cells:
            yield number, [cell for cell in quoted_cells.groups() if cell is not None]
        elif line:
            separator = next((mark for mark in (";", "\t", "|", ", ") if mark in line), None)
            yield number, line.split(separator or (None if len(line.split()) == 2 else ","))


def _sheet_rows(source: Source) -> Iterator[tuple[int, list[str]]]:
    for chunk in read_workbook(source, Wanted(None)).chunks():
        for line, *cells in zip(chunk.lines, *chunk.columns, strict=True):
            if filled := [cell for cell in cells if cell.strip()]:
                yield line, filled


def _table_cut(file: str, rows: Iterator[tuple[int, list[str]]]) -> tuple[Floats, Floats]:
    cut, order = _Cut(1), 1
    for number, cells in rows:
        if cut.points or _FIGURE.match(cells[0]):
            figures = cells[:2] + [cell for cell in cells[2:] if _FIGURE.match(cell)]
            cut.points.append(_point(file, number, figures[::order]))
        elif (
            len(cells) > 1
            and re.search("(?i)angle|deg|°|azim", cells[1])
            and not re.search("(?i)angle|deg|°|azim", cells[0])
        ):
            order = -1
    # Attenuation may be written 30 or −30, but not both.
    falls = sum(level for _, level in cut.points) < 0
    return _attenuations(file, cut, 0.0, -1 if falls else 1)


def read_envelope(source: Source, log: Log) -> Envelope:
    if is_workbook(source):
        cuts = [_table_cut(source.name, _sheet_rows(source))]
    elif re.search(r"^\s*(PATCUT|REVNUM|GUNITS) *:", text := source.text(log), re.M | re.I):
        cuts = _nsma_cuts(source.name, text)
    else:
        cuts = [_table_cut(source.name, _text_rows(text))]
    reach_deg = min(np.abs(angle).max() for angle, _ in cuts)
    if reach_deg < 179:
        log.warn(source.name, f"a cut ends at {reach_deg:g}°; its last level is taken to hold beyond")
    return Envelope.worst_of(Path(source.name).name, cuts)
