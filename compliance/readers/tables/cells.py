"""One cell to a number in our own unit."""

import math
import re
from contextlib import suppress

from compliance.models.quantities import ALTITUDE_KEYS, MAST_KEYS, SEXAGESIMAL, Kind, Quantity
from compliance.notation.coordinates import names_hemisphere, parse_angle
from compliance.notation.numbers import (
    is_all_nines,
    is_blank,
    is_spreadsheet_error,
    parse_number,
    says_no,
    says_yes,
    tidy,
)
from compliance.notation.units import HEIGHT_ABOVE_GROUND, HEIGHT_ABOVE_SEA, Unit, squash

_NON_DIRECTIONAL_WORDS = ("nd", "omni", "nondirectional")
_ONE_NUMBER = re.compile(r"\s*[+-]?[\d.,]+\s*")
_ZERO = re.compile(r"\s*0+([.,]0*)?\s*[A-Za-z]*\s*")
_FIGURE = re.compile(r"\d+(?:[.,]\d+)?|[.,]\d+")
_MINUTES_OR_EXPONENT = re.compile(r"\d['′]|\d[eE][-+]?\d")
_EITHER_SIDE = re.compile(rf"(?:(?P<middle>{_FIGURE.pattern})[° ]*)?(?:±|\+ ?/? ?-|-/\+) ?(?P<half>{_FIGURE.pattern})")
_TWO_EDGES = re.compile(rf"(?<![\d°])-(?P<left>{_FIGURE.pattern})[^\d]+?(?P<right>{_FIGURE.pattern})")
_WIDE_BEAM = re.compile("se[ck]t|wide|omni|^nd$|non.?dir", re.I)
# A frequency that is out of range gets a hint of the unit that would put it among the microwave bands.
_MICROWAVE_FROM_MHZ = 1000
_MICROWAVE_TO_MHZ = 100_000


def says_non_directional(text: str, quantity: Quantity) -> bool:
    """Whether the cell is an azimuth that says "every direction"."""
    return quantity.key == "azimuth_deg" and squash(text) in _NON_DIRECTIONAL_WORDS


def says_some_amount(text: str, quantity: Quantity) -> bool:
    """Whether the cell says that there is power control, or may hide a wide beam, but not how much of it."""
    if quantity.key == "atpc_db":
        return says_yes(text)
    if quantity.key == "beamwidth_deg":
        return is_spreadsheet_error(text) or (bool(_WIDE_BEAM.search(text)) and not _FIGURE.search(text))
    return False


def _out_of_range(text: str, quantity: Quantity, unit: Unit | None = None) -> str:
    fault = f"is out of range; {quantity.expected_in(unit)}"
    if is_all_nines(text) or _ZERO.fullmatch(text):
        return f'{fault}. If it means "not given", list it under [blanks] in a column map'
    return fault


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
        raise ValueError(_out_of_range(text, quantity))
    return angle_deg


def width_between_edges_deg(text: str) -> float | None:
    """The width of a beam that is given by its edges: ±45 and −45 to 45 are 90. But 90 ± 5 is at most 95."""

    def number(figure: str) -> float:
        return float(figure.replace(",", "."))

    text = tidy(text)
    widths_deg = [
        number(match["middle"]) + number(match["half"]) if match["middle"] else 2 * number(match["half"])
        for match in _EITHER_SIDE.finditer(text)
    ]
    if not widths_deg and (edges := _TWO_EDGES.match(text)) and not _MINUTES_OR_EXPONENT.search(text):
        widths_deg = [number(edges["left"]) + number(edges["right"])]
    return max([*widths_deg, *map(number, _FIGURE.findall(text))]) if widths_deg else None


def _read_beamwidth_deg(text: str, quantity: Quantity) -> float:
    """The widest that a cell such as "1.2/1.4" gives. Registers fill this column loosely, so the rest is a blank."""
    figures = _FIGURE.findall(text)
    widths_deg = [float(figure.replace(",", ".")) for figure in figures]
    if (between_edges_deg := width_between_edges_deg(text)) is not None:
        widths_deg = [between_edges_deg]
    # 1°30′, 1.2E+02 and -99 are each one number, where 60-90 is two.
    elif len(figures) == 1 or _MINUTES_OR_EXPONENT.search(text):
        with suppress(ValueError):
            widths_deg = [parse_angle(text, "")]
    return max((width for width in widths_deg if 0 < width <= quantity.high), default=math.nan)


def unit_spelled(symbol: str, quantity: Quantity) -> Unit | None:
    """Case is ignored, since mHz is no radio frequency. But MW would be a thousand million times mW."""
    if symbol.strip(" ()[]") in ("MW", "Mw"):
        return None
    return quantity.units.get(squash(symbol))


def _unit_of_cell(symbol: str, quantity: Quantity, column_unit: Unit | None) -> Unit:
    """The unit whose symbol follows the number in the cell, or with no symbol, that of the column."""
    if not symbol:
        if column_unit is None:
            raise ValueError(f"has no unit; give it in the header or the cell ({quantity.unit_choice})")
        return column_unit
    unit = unit_spelled(symbol, quantity)
    if unit is not None:
        return unit
    if quantity.key in ALTITUDE_KEYS and squash(symbol) in HEIGHT_ABOVE_GROUND:
        raise ValueError("is above the ground, but its column is of heights above sea level")
    if quantity.key in MAST_KEYS and squash(symbol) in HEIGHT_ABOVE_SEA:
        raise ValueError("is above sea level, but its column is of heights above the ground")
    raise ValueError(f"is not a number in {quantity.unit_choice}")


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
        raise ValueError(f"{error}; {quantity.expected_in(column_unit)}") from None
    unit = _unit_of_cell(symbol, quantity, column_unit)
    value = float(unit.convert(number))
    if quantity.allows(value):
        return value
    likelier_unit = _likelier_frequency_unit(number, quantity)
    if likelier_unit is None:
        raise ValueError(_out_of_range(text, quantity, unit))
    raise ValueError(
        f"{_out_of_range(text, quantity, unit)}. It makes sense in {likelier_unit.symbol}, not {unit.symbol}"
    )


def read_cell(text: str, quantity: Quantity, unit: Unit | None, mark: str | None) -> float:
    """The cell's value. It is NaN for a blank, for the azimuth of a non-directional antenna, and for a bare yes.

    ``unit`` and the decimal ``mark`` are those of its column, or None where that has none.
    Raises ValueError with the reason.
    """
    if is_blank(text) or says_non_directional(text, quantity) or says_some_amount(text, quantity):
        return math.nan
    if quantity.key == "atpc_db" and says_no(text):
        return 0.0
    if quantity.key == "beamwidth_deg":
        return _read_beamwidth_deg(text, quantity)
    if quantity.kind is Kind.ANGLE:
        return _read_angle_deg(text, quantity, unit)
    return _read_number(text, quantity, unit, mark)
