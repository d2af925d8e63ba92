"""The criteria file, with a project's overrides."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any

from compliance.problems import InputError, suggestion
from compliance.wording import listed, quoted

Band = tuple[float, float]
LEVELS = ("error", "warning")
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


@dataclass(frozen=True)
class Rule:
    """A rule, or with no level, a table of figures that rules share."""

    code: str
    title: str
    source: str
    edition: str
    basis: str
    basis_note: str
    figures: Mapping[str, Any]
    level: str = ""
    unit: str = ""
    text: str = ""
    at_least: bool = False
    advice: bool = False
    overridden: Mapping[str, Any] = field(default_factory=dict)  # the shipped values

    def __getitem__(self, key: str) -> float:
        return float(self.figures[key])

    def band(self, key: str = "band_mhz") -> Band:
        low, high = self.figures[key]
        return float(low), float(high)

    def regional(self, region: int, unit: str) -> float:
        return self[f"region_2_{unit}" if region == 2 else f"regions_1_3_{unit}"]

    @property
    def statement(self) -> str:
        return self.text.format_map({key: spelled(value, "–") for key, value in self.figures.items()})

    @property
    def changes(self) -> list[str]:
        now = {**self.figures, "level": self.level}
        return [f"{key} = {spelled(now[key])} (shipped: {spelled(old)})" for key, old in self.overridden.items()]


def spelled(value: Any, joiner: str = "") -> str:
    if isinstance(value, list):
        return joiner.join(map(spelled, value)) if joiner else f"[{', '.join(map(spelled, value))}]"
    return value if isinstance(value, str) else f"{value:.10g}"


@cache
def shipped() -> dict[str, Rule]:
    sections = tomllib.loads(Path(__file__).with_name("criteria.toml").read_text(encoding="utf-8"))
    described = set(Rule.__dataclass_fields__)
    return {
        code: Rule(
            code,
            figures={key: value for key, value in section.items() if key not in described},
            **{key: value for key, value in section.items() if key in described},
        )
        for code, section in sections.items()
    }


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


def override_fault(code: str, key: str | None = None, value: Any = None) -> str:
    """Why an override cannot be used, or nothing."""
    if code not in shipped():
        return "unknown rule" + suggestion(code, shipped())
    rule = shipped()[code]
    keys = [*rule.figures, *["level"] * bool(rule.level)]
    if key is None:
        return ""
    if key not in keys:
        return "unknown key" + (suggestion(key, keys) or f"; the keys here are {', '.join(keys)}")
    if key == "level":
        return "" if value in LEVELS else f"{quoted(value)} is not {listed(LEVELS, 'or')}"
    return _shape_fault(key, value, rule.figures[key])


def rule_codes() -> list[str]:
    return [code for code, rule in shipped().items() if rule.level]


def matching(prefixes: Iterable[str]) -> set[str]:
    """The rules whose codes start with any of the prefixes."""
    found: set[str] = set()
    for prefix in (part.strip().upper() for entry in prefixes for part in entry.split(",")):
        named = {code for code in rule_codes() if code.startswith(prefix)}
        if not named or not prefix:
            raise InputError(f"{quoted(prefix)} names no rule{suggestion(prefix, rule_codes())}")
        found |= named
    return found


@dataclass(frozen=True)
class Criteria:
    sections: Mapping[str, Rule] = field(default_factory=shipped)
    left_out: frozenset[str] = frozenset()
    region: int | None = None
    positions_edition: int = 4

    def __getitem__(self, code: str) -> Rule:
        return self.sections[code]

    @property
    def rules(self) -> list[Rule]:
        """The selected rules, in the order of the reports."""
        return [rule for code, rule in self.sections.items() if rule.level and code not in self.left_out]

    @property
    def positions_deg(self) -> list[float]:
        figures = self["positions"].figures
        added = figures["added_in_edition_5_deg"] if self.positions_edition == 5 else []
        return sorted({float(longitude) for longitude in figures["edition_4_deg"] + added})

    @property
    def positions_note(self) -> str:
        count = len(self.positions_deg)
        if self["positions"].overridden:
            return f"The {count} relay positions are the project's own list."
        if self.positions_edition == 5:
            return (
                f"The {count} relay positions are those of F.1249-4, "
                "and two that edition 5 is believed to add (unconfirmed)."
            )
        return f"The {count} relay positions are those of F.1249-4. A later edition, F.1249-5 (2018), is in force."

    def overriding(self, overrides: Mapping[str, Mapping[str, Any]]) -> "Criteria":
        sections = dict(self.sections)
        for code, changes in overrides.items():
            rule = sections[code]
            before = {**rule.figures, "level": rule.level}
            changed = {key: before[key] for key, value in changes.items() if value != before[key]}
            figures = {key: changes.get(key, value) for key, value in rule.figures.items()}
            basis = "overridden" if changed.keys() - {"level"} else rule.basis
            sections[code] = replace(
                rule, figures=figures, level=changes.get("level", rule.level), overridden=changed, basis=basis
            )
        return replace(self, sections=sections)
