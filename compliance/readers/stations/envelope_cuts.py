"""A cut through a measured antenna pattern: its points as a file lists them, and its attenuation by angle."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from compliance.notation.numbers import parse_number
from compliance.notation.units import FREQUENCY, squash
from compliance.notation.wording import quoted
from compliance.physics.antennas import Cut
from compliance.physics.arrays import wrap_deg
from compliance.problems import InputError, Problem, file_error

# How far the peak of a pattern may stand from 0 dB, and its axis below its peak.
_PEAK_TOLERANCE_DB = 3.0
_MOST_TILT_DEG = 30.0
# Files give frequencies in MHz, but a smaller figure than this with no unit can only be in GHz.
_GHZ_BELOW = 100
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?")
_GROUPED_FIGURE = re.compile(r"[1-9]\d?,\d{3}")  # 26,000, which is the same in MHz as 26.000 is in GHz
_FREQUENCY_UNIT = re.compile("[kmg]?hz", re.I)
_UNITS = ("", "deg", "db")


class Point(NamedTuple):
    angle_deg: float
    level_db: float


@dataclass(frozen=True, kw_only=True)
class PatternFile:
    """The co-polar cuts of a file, and what it says of the antenna that they were measured on."""

    cuts: list[Cut]
    frequencies_mhz: list[float] = field(default_factory=list)
    gains_dbi: list[float] = field(default_factory=list)
    elevation_cuts: list[Cut] = field(default_factory=list)  # those of the cuts that say so

    @property
    def has_azimuth_cut(self) -> bool:
        """A cut that names no plane holds for every plane."""
        return len(self.cuts) > len(self.elevation_cuts)


def read_frequencies_mhz(file: str, line: int, value: str) -> list[float]:
    """The frequencies in a value such as 26000, 26 GHz or 24250-26500. A blank or 0 gives none."""
    figures = _FIGURE.findall(value)
    if value.strip() and not figures and squash(value) not in ("", "na", "none", "mhz", "ghz"):
        raise file_error(file, f"{quoted(value)} is not a frequency", line)
    unit = _FREQUENCY_UNIT.search(value)
    frequencies_mhz = []
    for figure in figures:
        number = float(figure.replace(",", "."))
        if _GROUPED_FIGURE.fullmatch(figure) or (unit is None and number < _GHZ_BELOW):
            number *= FREQUENCY["ghz"].scale
        elif unit is not None:
            number *= FREQUENCY[unit[0].lower()].scale
        if number > 0:
            frequencies_mhz.append(number)
    return frequencies_mhz


def _read_figure(file: str, line: int, cell: str, *, column: int, low: int, high: int) -> float:
    try:
        # Nothing here reaches a thousand, so no mark can be a thousands separator.
        value, unit = parse_number(cell.strip('" '), None, lambda *_: False)
        if squash(unit) not in _UNITS or not low <= value <= high:
            raise ValueError(f"is not a number from {low} to {high}")
    except ValueError as error:
        message = f"{quoted(cell)} {error}"
        raise InputError(Problem(file=file, line=line, column=column, message=message, column_number=column)) from None
    return value


def read_level_db(file: str, line: int, cell: str) -> float:
    """The level in the second cell of a line."""
    return _read_figure(file, line, cell, column=2, low=-200, high=200)


def read_point(file: str, line: int, cells: list[str]) -> Point:
    """The point that a row of angle and level gives."""
    if len(cells) != 2:
        raise file_error(file, f"expected an angle and a level in dB, but the row has {len(cells)} cells", line)
    angle_cell, level_cell = cells
    return Point(
        angle_deg=_read_figure(file, line, angle_cell, column=1, low=-180, high=360),
        level_db=read_level_db(file, line, level_cell),
    )


def _require_axis(file: str, line: int, cut: Cut) -> None:
    """The axis is the peak, and nothing would be known between it and the nearest point."""
    if cut.angle_deg[0] <= 0 <= cut.angle_deg[-1]:
        return
    nearest_deg = min(cut.angle_deg, key=abs)
    raise file_error(file, f"the pattern has to start on the axis, at 0°, not at {nearest_deg:g}°", line)


def _require_peak_near_axis(file: str, line: int, cut: Cut, *, any_offset: bool) -> None:
    """The peak may be off the axis by a tilt. Farther away, or far from 0 dB, the levels are not what they seem."""
    peak_db = cut.attenuation_db.min()
    near_axis_db = cut.attenuation_db[np.abs(cut.angle_deg) <= _MOST_TILT_DEG]
    best_near_axis_db = near_axis_db.min(initial=np.interp(0, cut.angle_deg, cut.attenuation_db))
    peak_is_elsewhere = best_near_axis_db > peak_db + _PEAK_TOLERANCE_DB
    peak_too_high = peak_db < -_PEAK_TOLERANCE_DB
    peak_too_low = peak_db > _PEAK_TOLERANCE_DB and not any_offset
    if peak_is_elsewhere or peak_too_high or peak_too_low:
        raise file_error(file, "the levels have to be relative to the peak, with 0 dB on the axis", line)


def cut_of_attenuations(file: str, line: int, points: list[Point], *, any_offset: bool) -> Cut:
    """The cut whose levels are attenuations, which rise away from the axis. Its errors are placed on ``line``.

    ``any_offset`` is for a format that says what its levels are, so that a cut may lie wholly below the peak.
    """
    if len({point.angle_deg % 360 for point in points}) < 2:
        raise file_error(file, "a pattern needs at least two rows of angle and level, at different angles", line)
    angle_deg = wrap_deg(np.array([point.angle_deg for point in points]))
    attenuation_db = np.array([point.level_db for point in points])
    order = np.argsort(angle_deg, kind="stable")
    cut = Cut(angle_deg=angle_deg[order], attenuation_db=attenuation_db[order])
    _require_axis(file, line, cut)
    _require_peak_near_axis(file, line, cut, any_offset=any_offset)
    return cut


def cut_of_gains(file: str, line: int, points: list[Point], *, peak_db: float, any_offset: bool) -> Cut:
    """The cut whose levels are gains, which fall from a peak on the axis. Its errors are placed on ``line``."""
    attenuations = [Point(angle_deg=point.angle_deg, level_db=-(point.level_db - peak_db)) for point in points]
    return cut_of_attenuations(file, line, attenuations, any_offset=any_offset)


def cut_of_either_sign(file: str, line: int, points: list[Point], *, any_offset: bool) -> Cut:
    """Attenuation may be written 30 or −30, but not both."""
    levels_fall = sum(point.level_db for point in points) < 0
    if levels_fall:
        return cut_of_gains(file, line, points, peak_db=0.0, any_offset=any_offset)
    return cut_of_attenuations(file, line, points, any_offset=any_offset)
