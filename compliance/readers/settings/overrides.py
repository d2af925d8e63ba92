"""Whether a project's overrides of the criteria can be used. Each has to have the form of the shipped figure."""

from itertools import pairwise
from typing import Any, NamedTuple

from compliance.models.criteria import LEVELS, Rule, spelled
from compliance.notation.numbers import is_number
from compliance.notation.wording import listed, quoted
from compliance.problems import unknown_key


class _Range(NamedTuple):
    low: float
    high: float


# Where the range that goes with a figure's unit would let through a value that the calculation cannot use.
_RANGE_BY_KEY = {
    "edition_4_deg": _Range(-180, 180),
    "added_in_edition_5_deg": _Range(-180, 180),
    "worst_month_percent": _Range(90, 99.99),
    "reference_year": _Range(1901, 2099),
    "reference_dish_m": _Range(0.1, 30),
    "pointing_error_deg": _Range(0, 2),
    "rotation_error_deg": _Range(0, 5),
    "regions_1_3_deg": _Range(0, 10),
    "region_2_deg": _Range(0, 10),
    "first_centre_mhz": _Range(1000, 35000),
    "spacing_mhz": _Range(0.1, 100),
    "width_mhz": _Range(0.1, 500),
    "on_air_h": _Range(0, 24),
}
_DECIBELS = _Range(-1000, 1000)
_DEGREES = _Range(0, 180)
_ANY_OTHER = _Range(0, 1e6)
_NEVER_NEGATIVE_DECIBELS = ("gas_threshold_db", "tolerance_db", "slope_db_deg")

_POSITION_LISTS = ("edition_4_deg", "added_in_edition_5_deg")
_ITEMS_IN_AN_EXAMPLE = 4


def _allowed_range(key: str) -> _Range:
    if key in _RANGE_BY_KEY:
        return _RANGE_BY_KEY[key]
    if "_db" in key and key not in _NEVER_NEGATIVE_DECIBELS:
        return _DECIBELS
    if key.endswith("_deg"):
        return _DEGREES
    return _ANY_OTHER


def _number_fault(key: str, value: Any) -> str | None:
    low, high = _allowed_range(key)
    # TOML can spell nan, which lies in no range and so is refused too.
    if is_number(value) and low <= value <= high:
        return None
    return f"{quoted(value)} is not a number from {low:g} to {high:g}"


def _list_fault(key: str, values: Any, shipped: list[Any]) -> str | None:
    shipped_item = shipped[0]
    # A project may have more or fewer relay positions, or bands, than are shipped.
    has_fixed_length = key not in _POSITION_LISTS and not isinstance(shipped_item, list)
    if not isinstance(values, list) or (has_fixed_length and len(values) != len(shipped)):
        return f"expected a list like {spelled(shipped[:_ITEMS_IN_AN_EXAMPLE])}"
    if key == "edition_4_deg" and not values:
        return "expected at least one position"
    for value in values:
        if fault := _figure_fault(key, value, shipped_item):
            return fault

    # A pair is the two ends of a range, and up_to_deg holds the ends of successive ranges.
    has_to_rise = has_fixed_length and (len(shipped) == 2 or key == "up_to_deg")
    if has_to_rise and any(later <= earlier for earlier, later in pairwise(values)):
        return f"{spelled(values)} has to run from low to high"
    return None


def _figure_fault(key: str, value: Any, shipped: Any) -> str | None:
    if isinstance(shipped, list):
        return _list_fault(key, value, shipped)
    return _number_fault(key, value)


def override_fault(rule: Rule, key: str, value: Any) -> str | None:
    """Why a shipped rule cannot take this value for a figure or for its level, or None if it can."""
    keys = list(rule.figures)
    if rule.level:
        keys.append("level")
    if key not in keys:
        return unknown_key(key, keys)
    if key != "level":
        return _figure_fault(key, value, rule.figures[key])
    if value not in LEVELS:
        return f"{quoted(value)} is not {listed(LEVELS, 'or')}"
    return None
