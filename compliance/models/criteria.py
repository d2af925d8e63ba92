"""The criteria of a run: each rule's figures and sources, with a project's overrides."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from compliance.models.basis import Basis
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, suggestion

Band = tuple[float, float]
LEVELS = ("error", "warning")
# What a confirmation names besides its figures, as the entry to fill in has them.
PLACEHOLDERS = {"edition": "<the edition that you read>", "clause": "<the clause that gives these figures>"}


def spelled(value: Any) -> str:
    """A figure, or a list of figures, as TOML has it."""
    if isinstance(value, list):
        return "[" + ", ".join(spelled(item) for item in value) + "]"
    if isinstance(value, str):
        return value
    return f"{value:.10g}"


def _in_a_sentence(value: Any) -> str:
    """A figure, a pair of figures as a range, or a longer list."""
    if isinstance(value, list) and len(value) > 2:
        return listed([spelled(item) for item in value])
    if isinstance(value, list):
        return "–".join(spelled(item) for item in value)
    return spelled(value)


def _prefixes(entries: Iterable[str]) -> list[str]:
    return [part.strip().upper() for entry in entries for part in entry.split(",")]


class Confirmation(NamedTuple):
    """Where an administration has read a rule's figures."""

    edition: str
    clause: str

    def __str__(self) -> str:
        return f"edition: {self.edition}; clause: {self.clause}"


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A section of criteria.toml: a rule, or with no level, a table of figures that rules share."""

    code: str
    title: str
    source: str
    edition: str
    basis: str
    basis_note: str
    method_note: str = ""  # on what is no figure, and so cannot be confirmed
    figure_basis: Mapping[str, str] = field(default_factory=dict)  # by key, where it is not that of the section
    # Of lists of bands, by key, the parts whose basis is not that of the section.
    primary_mhz: Mapping[str, list[Band]] = field(default_factory=dict)
    unconfirmed_mhz: Mapping[str, list[Band]] = field(default_factory=dict)
    uses: Sequence[str] = ()  # the tables on which its findings also rest
    figures: Mapping[str, Any]
    level: str = ""
    unit: str = ""
    text: str = ""
    at_least: bool = False  # the limit is a floor, and not a ceiling
    advice: bool = False  # planning advice, and not an ITU criterion
    fails_only_if_named: bool = False  # under --strict, so that a gate set up without this rule keeps passing
    overridden: Mapping[str, Any] = field(default_factory=dict)  # the shipped values of what a project changed
    shipped_basis: str | None = None  # where a change to a figure, or a confirmation, has replaced it
    confirmation: Confirmation | None = None
    optional_keys: Sequence[str] = ()  # the figures that a confirmation may leave out
    confirmed_keys: Sequence[str] = ()

    def __getitem__(self, key: str) -> float:
        return float(self.figures[key])

    def band(self, key: str = "band_mhz") -> Band:
        low, high = self.figures[key]
        return float(low), float(high)

    def bands(self, key: str) -> list[Band]:
        return [(float(low), float(high)) for low, high in self.figures[key]]

    def shipped_bands(self, key: str) -> list[Band]:
        return [(float(low), float(high)) for low, high in self.overridden.get(key, self.figures[key])]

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
    def notes(self) -> str:
        """What there is to say of its basis."""
        return f"{self.basis_note} {self.method_note}".strip()

    def _basis_as_shipped(self, key: str) -> Basis:
        return Basis.named(self.figure_basis.get(key, self.shipped_basis or self.basis))

    @property
    def confirmable_keys(self) -> list[str]:
        """Those of the figures that an ITU text gives. A confirmation names all but the optional ones."""
        if self.advice:
            return []
        return [key for key in self.figures if self._basis_as_shipped(key) != Basis.OURS]

    def basis_of(self, keys: Iterable[str]) -> Basis:
        """What some of its figures rest on. A project that changes one figure has not confirmed the others."""
        basis = Basis(0)
        for key in keys:
            if key in self.confirmed_keys:
                basis |= Basis.CONFIRMED
            elif key in self.overridden:
                basis |= Basis.OVERRIDDEN
            else:
                basis |= self._basis_as_shipped(key)
        return basis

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

    def confirming(self, confirmation: Confirmation, keys: Iterable[str]) -> "Rule":
        """The rule once an administration has read these of its present figures in their source."""
        return replace(
            self,
            confirmation=confirmation,
            confirmed_keys=[key for key in keys if key in self.figures],
            basis=Basis.CONFIRMED.word,
            basis_note=f"Its figures were checked ({confirmation}).",
            shipped_basis=self.shipped_basis or self.basis,
        )


@dataclass(frozen=True)
class Criteria:
    sections: Mapping[str, Rule]
    left_out: frozenset[str] = frozenset()  # the codes of the rules that this run does not select
    named: frozenset[str] = frozenset()  # the codes of those that it selects by their full code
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
        found: set[str] = set()
        for prefix in _prefixes(entries):
            codes = {code for code in self.rule_codes if code.startswith(prefix)}
            if not codes or not prefix:
                raise InputError(f"{quoted(prefix)} names no rule{suggestion(prefix, self.rule_codes)}")
            found |= codes
        return found

    def named_in_full(self, entries: Iterable[str]) -> frozenset[str]:
        return frozenset(_prefixes(entries)).intersection(self.rule_codes)

    def only_informs(self, code: str) -> bool:
        """Whether a rule has no say in this run's verdict, even under --strict."""
        rule = self[code]
        return rule.fails_only_if_named and rule.level == "warning" and code not in self.named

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
        table = self["positions"]
        has_later_ones = bool(table.figures["added_in_edition_5_deg"])
        if table.confirmation:
            confirmed = f"are confirmed by the administration ({table.confirmation})."
            if self.positions_edition == 4:
                unused = (
                    " Those that edition 5 adds are not used, unless positions_edition is 5." if has_later_ones else ""
                )
                return f"The {count} relay positions {confirmed}{unused}"
            if has_later_ones and "added_in_edition_5_deg" not in table.confirmed_keys:
                return f"Of the {count} relay positions, those of edition 4 {confirmed} The others are unconfirmed."
            return f"The {count} relay positions {confirmed}"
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

    def with_section(self, section: Rule) -> "Criteria":
        return replace(self, sections={**self.sections, section.code: section})

    def with_positions_of(self, edition: int) -> "Criteria":
        """With edition 5, the table of positions is no surer than the two that it adds."""
        criteria = replace(self, positions_edition=edition)
        if edition != 5:
            return criteria
        table = self["positions"]
        basis = table.basis_of(table.figures).word
        return criteria.with_section(replace(table, basis=basis, shipped_basis=table.shipped_basis or table.basis))

    @property
    def confirmations(self) -> dict[str, Confirmation]:
        return {code: section.confirmation for code, section in self.sections.items() if section.confirmation}
