"""One cell to a number in our own unit."""

import math
import re

from compliance.models.quantities import SEXAGESIMAL, Kind, Quantity
from compliance.notation.coordinates import names_hemisphere, parse_angle
from compliance.notation.numbers import is_blank, parse_number
from compliance.notation.units import Unit, squash

_NON_DIRECTIONAL_WORDS = ("nd", "omni", "nondirectional")
_ONE_NUMBER = re.compile(r"\s*[+-]?[\d.,]+\s*")
# A frequency that is out of range gets a hint of the unit that would put it among the microwave bands.
_MICROWAVE_FROM_MHZ = 1000
_MICROWAVE_TO_MHZ = 100_000


def says_non_directional(text: str, quantity: Quantity) -> bool:
    """Whether the cell is an azimuth that says "every direction"."""
    return quantity.key == "azimuth_deg" and squash(text) in _NON_DIRECTIONAL_WORDS


def _out_of_range(quantity: Quantity) -> str:
    return f"is out of range; {quantity.expected}"


def _read_angle_deg(text: str, quantity: Quantity, column_unit: Unit | None) -> float:
    if column_unit is SEXAGESIMAL and _ONE_NUMBER.fullmatch(text):
        advice = "separate degrees, minutes and seconds"
        raise ValueError(f"is one number under a header that says DMS; {advice}; {quantity.expected}")
    try:
        angle_deg = parse_angle(text, quantity.hemispheres)
    except ValueError as error:
        raise ValueError(f"{error}; {quantity.expected}") from None
    # A header such as "deg west" turns the sign, unless the cell names its own hemisphere.
    if column_unit is not None and column_unit.scale != 1 and not names_hemisphere(text):
        angle_deg *= column_unit.scale
    if not quantity.allows(angle_deg):
        raise ValueError(_out_of_range(quantity))
    return angle_deg


def _unit_of_cell(symbol: str, quantity: Quantity, column_unit: Unit | None) -> Unit:
    """The unit whose symbol follows the number in the cell, or with no symbol, that of the column."""
    if not symbol:
        if column_unit is None:
            raise ValueError(f"has no unit; give it in the header or the cell ({quantity.unit_choice})")
        return column_unit
    unit = quantity.units.get(squash(symbol))
    # Case is ignored, since mHz is no radio frequency. But MW would be a thousand million times mW.
    if unit is None or symbol in ("MW", "Mw"):
        raise ValueError(f"is not a number in {quantity.unit_choice}")
    return unit


def _likelier_frequency_unit(number: float, quantity: Quantity) -> Unit | None:
    """The unit in which a frequency that is out of range would make sense."""
    if quantity.key != "frequency_mhz":
        return None
    for unit in quantity.units.values():
        if _MICROWAVE_FROM_MHZ <= unit.convert(number) <= _MICROWAVE_TO_MHZ:
            return unit
    return None


def _read_number(text: str, quantity: Quantity, column_unit: Unit | None, mark: str | None) -> float:
    def is_in_range(number: float, symbol: str) -> bool:
        return quantity.allows(float(_unit_of_cell(symbol, quantity, column_unit).convert(number)))

    try:
        number, symbol = parse_number(text, mark, is_in_range)
    except ValueError as error:
        raise ValueError(f"{error}; {quantity.expected}") from None
    unit = _unit_of_cell(symbol, quantity, column_unit)
    value = float(unit.convert(number))
    if quantity.allows(value):
        return value
    likelier_unit = _likelier_frequency_unit(number, quantity)
    if likelier_unit is None:
        raise ValueError(_out_of_range(quantity))
    raise ValueError(f"{_out_of_range(quantity)}. It makes sense in {likelier_unit.symbol}, not {unit.symbol}")


def read_cell(text: str, quantity: Quantity, unit: Unit | None, mark: str | None) -> float:
    """The cell's value. It is NaN for a blank, and for the azimuth of a non-directional antenna.

    ``unit`` and the decimal ``mark`` are those of its column, or None where that has none.
    Raises ValueError with the reason.
    """
    if is_blank(text) or says_non_directional(text, quantity):
        return math.nan
    if quantity.kind is Kind.ANGLE:
        return _read_angle_deg(text, quantity, unit)
    return _read_number(text, quantity, unit, mark)
