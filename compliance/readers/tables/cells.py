"""Cells to numbers in our own units: a whole column at once where it is plain, else one by one."""

import math
import re
from collections.abc import Sequence

import numpy as np

from compliance.models.quantities import DEGREE, SEXAGESIMAL, Quantity
from compliance.notation.coordinates import parse_angle
from compliance.notation.numbers import is_blank, parse_number
from compliance.notation.units import Unit, squash
from compliance.physics.arrays import Floats

# An azimuth cell that says "every direction". It lies outside the range of any real azimuth.
NON_DIRECTIONAL = -1.0
_PLAIN = b"0123456789+- \n"


def _unit_of(spelled: str, quantity: Quantity, header_unit: Unit | None) -> Unit:
    if not spelled:
        if header_unit is None:
            raise ValueError(f"has no unit; give it in the header or the cell ({quantity.unit_choice})")
        return header_unit
    unit = quantity.units.get(squash(spelled))
    # MW would be a thousand million times mW, and mHz is no radio frequency.
    if unit is None or spelled == "MW":
        raise ValueError(f"is not a number in {quantity.unit_choice}")
    return unit


def _read_angle(text: str, quantity: Quantity, unit: Unit | None) -> float:
    plain = re.fullmatch(r"\s*[+-]?[\d.,]+\s*", text)
    if unit is SEXAGESIMAL and plain:
        raise ValueError("is one number under a header that says DMS; separate degrees, minutes and seconds")
    degrees = parse_angle(text, quantity.hemispheres)
    return degrees if re.search("[NSEW]", text) and not plain else degrees * (unit or DEGREE).scale


def _range_fault(text_value: float, quantity: Quantity, unit: Unit) -> str:
    """Why a value is out of range, and the unit in which it would not be."""
    fault = f"is out of range; {quantity.expected}"
    if quantity.key == "frequency_mhz":
        for other in quantity.units.values():
            if 1000 <= other.convert(text_value) <= 100_000:
                return f"{fault}. It makes sense in {other.symbol}, not {unit.symbol}"
    return fault


def read_cell(text: str, quantity: Quantity, unit: Unit | None, mark: str | None) -> float:
    """The cell's value, NaN if blank. Raises ValueError with the reason."""
    if is_blank(text):
        return math.nan
    if quantity.key == "azimuth_deg" and squash(text) in ("nd", "omni", "nondirectional"):
        return NON_DIRECTIONAL
    if quantity.kind == "angle":
        try:
            number = value = _read_angle(text, quantity, unit)
        except ValueError as error:
            raise ValueError(f"{error}; {quantity.expected}") from None
        unit = DEGREE
    else:

        def possible(number: float, spelled: str) -> bool:
            return bool(quantity.low <= _unit_of(spelled, quantity, unit).convert(number) <= quantity.high)

        try:
            number, spelled = parse_number(text, mark, possible)
        except ValueError as error:
            raise ValueError(f"{error}; {quantity.expected}") from None
        unit = _unit_of(spelled, quantity, unit)
        value = float(unit.convert(number))
    if not quantity.low <= value <= quantity.high:
        raise ValueError(_range_fault(number, quantity, unit))
    return value


def _plain_numbers(cells: Sequence[str], mark: str | None) -> Floats | None:
    joined = "\n".join(cells)
    if not joined.isascii() or joined.encode().translate(None, _PLAIN + (mark or "").encode()):
        return None
    if mark == ",":
        cells = [cell.replace(",", ".") for cell in cells]
    if "" in cells:
        cells = [cell or "nan" for cell in cells]
    try:
        return np.fromiter(map(float, cells), np.float64, len(cells))
    except ValueError:
        return None


def read_column(
    cells: Sequence[str], quantity: Quantity, unit: Unit | None, mark: str | None
) -> tuple[Floats, dict[int, str]]:
    """The values, NaN where blank or bad, and the reason for each bad one by its index."""
    plain = None if unit is None or unit is SEXAGESIMAL else _plain_numbers(cells, mark)
    if unit is None or plain is None:
        values, doubtful = np.empty(len(cells)), list(range(len(cells)))
    else:
        values = unit.convert(plain)
        doubtful = np.flatnonzero((values < quantity.low) | (values > quantity.high)).tolist()
    faults: dict[int, str] = {}
    seen: dict[tuple[type, str], float | str] = {}
    for index in doubtful:
        key = (type(cells[index]), cells[index])
        if key not in seen:
            try:
                seen[key] = read_cell(cells[index], quantity, unit, mark)
            except ValueError as error:
                seen[key] = str(error)
        result = seen[key]
        if isinstance(result, str):
            values[index], faults[index] = np.nan, result
        else:
            values[index] = result
    return values, faults
