"""A cut through a measured antenna pattern: its points as a file lists them, and its attenuation by angle."""

from typing import NamedTuple

import numpy as np

from compliance.notation.numbers import parse_number
from compliance.notation.units import squash
from compliance.notation.wording import quoted
from compliance.physics.antennas import Cut
from compliance.physics.arrays import wrap_deg
from compliance.problems import InputError, Problem, file_error

# How far a pattern may stand below the peak on its own axis, or above the peak anywhere.
_PEAK_TOLERANCE_DB = 3.0
_UNITS = ("", "deg", "db")


class Point(NamedTuple):
    angle_deg: float
    level_db: float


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


def _require_peak_on_axis(file: str, line: int, cut: Cut) -> None:
    on_axis_db = np.interp(0, cut.angle_deg, cut.attenuation_db)
    if abs(on_axis_db) > _PEAK_TOLERANCE_DB or cut.attenuation_db.min() < -_PEAK_TOLERANCE_DB:
        raise file_error(file, "the levels have to be relative to the peak, with 0 dB on the axis", line)


def cut_of_attenuations(file: str, line: int, points: list[Point]) -> Cut:
    """The cut whose levels are attenuations, which rise away from the axis. Its errors are placed on ``line``."""
    if len(points) < 2:
        raise file_error(file, "a pattern needs at least two rows of angle and level", line)
    angle_deg = wrap_deg(np.array([point.angle_deg for point in points]))
    attenuation_db = np.array([point.level_db for point in points])
    order = np.argsort(angle_deg, kind="stable")
    cut = Cut(angle_deg=angle_deg[order], attenuation_db=attenuation_db[order])
    _require_axis(file, line, cut)
    _require_peak_on_axis(file, line, cut)
    return cut


def cut_of_gains(file: str, line: int, points: list[Point], *, peak_db: float) -> Cut:
    """The cut whose levels are gains, which fall from a peak on the axis. Its errors are placed on ``line``."""
    attenuations = [Point(angle_deg=point.angle_deg, level_db=-(point.level_db - peak_db)) for point in points]
    return cut_of_attenuations(file, line, attenuations)
