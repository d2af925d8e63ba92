"""Whether a project's overrides of the criteria can be used."""

from typing import Any

from compliance.models.criteria import LEVELS, Criteria, spelled
from compliance.notation.wording import listed, quoted
from compliance.problems import suggestion

# Where a figure's sign alone would let through a value that the calculation cannot use.
_RANGES = {
    "edition_4_deg": (-180, 180),
    "added_in_edition_5_deg": (-180, 180),
    "worst_month_percent": (90, 99.99),
    "reference_year": (1901, 2099),
    "reference_dish_m": (0.1, 30),
    "pointing_error_deg": (0, 2),
    "rotation_error_deg": (0, 5),
    "regions_1_3_deg": (0, 10),
    "region_2_deg": (0, 10),
    "first_centre_mhz": (1000, 35000),
    "spacing_mhz": (0.1, 100),
    "width_mhz": (0.1, 500),
    "on_air_h": (0, 24),
}
_OPEN_LISTS = ("edition_4_deg", "added_in_edition_5_deg")


def _shape_fault(key: str, value: Any, model: Any) -> str:
    if not isinstance(model, list):
        signed = "_db" in key and key not in ("gas_threshold_db", "tolerance_db", "slope_db_deg")
        low, high = _RANGES.get(key, (-1000, 1000) if signed else (0, 180 if key.endswith("_deg") else 1e6))
        valid = type(value) in (int, float) and low <= value <= high
        return "" if valid else f"{quoted(value)} is not a number from {low:g} to {high:g}"
    is_open = key in _OPEN_LISTS or isinstance(model[0], list)
    if not isinstance(value, list) or not (is_open or len(value) == len(model)):
        return f"expected a list like {spelled(model[:4])}"
    if key == "edition_4_deg" and not value:
        return "expected at least one position"
    fault = next(filter(None, (_shape_fault(key, item, model[0]) for item in value)), "")
    if not fault and (len(model) == 2 or key == "up_to_deg") and not is_open and sorted(set(value)) != value:
        return f"{spelled(value)} has to run from low to high"
    return fault


def override_fault(shipped: Criteria, code: str, key: str | None = None, value: Any = None) -> str:
    """Why an override cannot be used, or nothing."""
    if code not in shipped.sections:
        return "unknown rule" + suggestion(code, shipped.sections)
    rule = shipped.sections[code]
    keys = [*rule.figures, *["level"] * bool(rule.level)]
    if key is None:
        return ""
    if key not in keys:
        return "unknown key" + (suggestion(key, keys) or f"; the keys here are {', '.join(keys)}")
    if key == "level":
        return "" if value in LEVELS else f"{quoted(value)} is not {listed(LEVELS, 'or')}"
    return _shape_fault(key, value, rule.figures[key])
