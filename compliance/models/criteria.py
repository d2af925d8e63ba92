"""The criteria of a run: each rule's figures and sources, with a project's overrides."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from compliance.notation.wording import quoted
from compliance.problems import InputError, suggestion

Band = tuple[float, float]
LEVELS = ("error", "warning")


def spelled(value: Any) -> str:
    """A figure, or a list of figures, as TOML has it."""
    if isinstance(value, list):
        return "[" + ", ".join(spelled(item) for item in value) + "]"
    if isinstance(value, str):
        return value
    return f"{value:.10g}"


def _in_a_sentence(value: Any) -> str:
    """A figure, or a pair of figures as a range."""
    if isinstance(value, list):
        return "–".join(spelled(item) for item in value)
    return spelled(value)


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A section of criteria.toml: a rule, or with no level, a table of figures that rules share."""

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
    at_least: bool = False  # the limit is a floor, and not a ceiling
    advice: bool = False  # planning advice, and not an ITU criterion
    overridden: Mapping[str, Any] = field(default_factory=dict)  # the shipped values of what a project changed
    shipped_basis: str | None = None  # where a change to a figure has replaced it

    def __getitem__(self, key: str) -> float:
        return float(self.figures[key])

    def band(self, key: str = "band_mhz") -> Band:
        low, high = self.figures[key]
        return float(low), float(high)

    def regional(self, region: int, suffix: str) -> float:
        """A figure that Region 2 has for itself, and that Regions 1 and 3 share."""
        if region == 2:
            return self[f"region_2_{suffix}"]
        return self[f"regions_1_3_{suffix}"]

    @property
    def statement(self) -> str:
        """The rule as a sentence, with its figures filled in."""
        return self.text.format_map({key: _in_a_sentence(value) for key, value in self.figures.items()})

    @property
    def has_unconfirmed_figures(self) -> bool:
        """A project that changes one figure of a rule has not confirmed the others."""
        some_as_shipped = any(key not in self.overridden for key in self.figures)
        return some_as_shipped and "unconfirmed" in (self.basis, self.shipped_basis)

    @property
    def _overridable(self) -> dict[str, Any]:
        return {**self.figures, "level": self.level}

    @property
    def changes(self) -> list[str]:
        return [
            f"{key} = {spelled(self._overridable[key])} (shipped: {spelled(shipped)})"
            for key, shipped in self.overridden.items()
        ]

    def overriding(self, changes: Mapping[str, Any]) -> "Rule":
        """The rule with some of its figures, or its level, changed."""
        shipped = self._overridable
        overridden = {key: shipped[key] for key, value in changes.items() if value != shipped[key]}
        a_figure_changed = any(key != "level" for key in overridden)
        return replace(
            self,
            figures={key: changes.get(key, value) for key, value in self.figures.items()},
            level=changes.get("level", self.level),
            overridden=overridden,
            basis="overridden" if a_figure_changed else self.basis,
            shipped_basis=self.basis if a_figure_changed else None,
        )


@dataclass(frozen=True)
class Criteria:
    sections: Mapping[str, Rule]
    left_out: frozenset[str] = frozenset()  # the codes of the rules that this run does not select
    region: int | None = None
    positions_edition: int = 4

    def __getitem__(self, code: str) -> Rule:
        return self.sections[code]

    @property
    def rule_codes(self) -> list[str]:
        """Of every rule, selected or not."""
        return [code for code, rule in self.sections.items() if rule.level]

    @property
    def rules(self) -> list[Rule]:
        """The selected rules, in the order of the reports."""
        return [self[code] for code in self.rule_codes if code not in self.left_out]

    def matching(self, entries: Iterable[str]) -> set[str]:
        """The codes that start with any of some prefixes. An entry may hold several, with commas between them."""
        prefixes = [part.strip().upper() for entry in entries for part in entry.split(",")]
        found: set[str] = set()
        for prefix in prefixes:
            codes = {code for code in self.rule_codes if code.startswith(prefix)}
            if not codes or not prefix:
                raise InputError(f"{quoted(prefix)} names no rule{suggestion(prefix, self.rule_codes)}")
            found |= codes
        return found

    @property
    def positions_deg(self) -> list[float]:
        """The longitudes of the data relay satellite positions, from west to east."""
        figures = self["positions"].figures
        longitudes = list(figures["edition_4_deg"])
        if self.positions_edition == 5:
            longitudes += figures["added_in_edition_5_deg"]
        return sorted({float(longitude) for longitude in longitudes})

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
        """The criteria with a project's changes, which are given by section and key."""
        sections = dict(self.sections)
        for code, changes in overrides.items():
            sections[code] = sections[code].overriding(changes)
        return replace(self, sections=sections)
