"""What a rule found, as arrays for every subject and as objects for those that are shown."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Floats, Ints

# From the worst to the best. In arrays, a status is its index here.
STATUSES = ("fail", "not_evaluated", "warn", "waived", "pass")
FAIL, NOT_EVALUATED, WARN, WAIVED, PASS = range(5)
# Stands for the worst status of a subject that has no finding.
NO_RULE_APPLIES = 5

# Figures this close count as equal. A value equal to its limit passes, and binary fractions must not say otherwise.
EQUAL = 1e-9


class Finding(NamedTuple):
    """One rule on one station or beam, at its worst case. A positive margin is room to spare."""

    rule: str
    subject: str
    status: str
    value: float | None
    limit: float | None
    margin: float | None
    unit: str
    message: str
    remedy: str | None
    file: str
    line: int
    name: str
    key: str  # what a waiver calls the subject
    details: dict[str, Any]
    basis: str  # the weakest of what it rests on


class StationRemedy(NamedTuple):
    """The one answer for a station that breaks a rule. Each figure holds for every rule of the run at once."""

    subject: str
    file: str
    line: int
    key: str
    power_reduction_db: float
    greatest_eirp_dbw: float | None  # in clear sky; None for a row that gives no e.i.r.p.
    limited_by: str  # the rule that asks for the least power
    clear_azimuths_deg: list[float] | None  # the nearest anticlockwise, and the nearest clockwise
    power_reduction_when_turned_db: float | None  # for the rules that no azimuth can meet
    not_evaluated: list[str]  # the rules that may ask for more
    message: str


class Explanation(NamedTuple):
    message: str
    remedy: str | None = None
    details: dict[str, Any] | None = None


class Subject(NamedTuple):
    """A station or a beam, as findings name it."""

    label: str
    name: str
    key: str
    line: int


class Figures(NamedTuple):
    """Of some findings of one rule."""

    value: Floats
    limit: Floats
    margin: Floats


@dataclass(eq=False, kw_only=True)
class Verdicts:
    """One rule on the subjects of one file that it applies to. NaN is a figure that the finding does not have."""

    rule: Rule
    rows: Ints  # the subjects, in ascending order
    status: Ints
    value: Floats
    limit: Floats
    margin: Floats
    basis: Ints  # each is a Basis, which holds all that the finding rests on
    explain: Callable[[Ints], list[Explanation]]  # by index into these arrays
    # Where input is in doubt, the worst of all its readings, which is what a waiver has to cover. NaN has no bound.
    worst_value: Floats | None = None
    least_margin: Floats | None = None
    waiver_notes: dict[int, str] = field(default_factory=dict)  # by the same index

    def figures_at(self, indices: Ints) -> Figures:
        """For a few findings this is quicker than the whole arrays, which may still have to be worked out."""
        return Figures(value=self.value[indices], limit=self.limit[indices], margin=self.margin[indices])

    def take(self, kept: Ints) -> "Verdicts":
        """Those at some indices, to be shown. What waivers need is not carried over, so apply them first."""
        taken = VerdictsOnDemand(
            rule=self.rule,
            rows=self.rows[kept],
            status=self.status[kept],
            basis=self.basis[kept],
            figures=lambda indices: self.figures_at(kept[indices]),
            explain=lambda indices: self.explain(kept[indices]),
        )
        if notes := self.waiver_notes:
            taken.waiver_notes = {new: notes[old] for new, old in enumerate(kept.tolist()) if old in notes}
        return taken


class VerdictsOnDemand(Verdicts):
    """Verdicts whose figures, like their words, are worked out when they are first read. Few passes ever are."""

    def __init__(
        self,
        *,
        rule: Rule,
        rows: Ints,
        status: Ints,
        basis: Ints,
        figures: Callable[[Ints], Figures],
        explain: Callable[[Ints], list[Explanation]],
    ) -> None:
        self.rule = rule
        self.rows = rows
        self.status = status
        self.basis = basis
        self.explain = explain
        self.waiver_notes = {}
        self._figures = figures

    def figures_at(self, indices: Ints) -> Figures:
        return self._figures(indices)

    @cached_property
    def _all_figures(self) -> Figures:
        return self._figures(np.arange(len(self.rows)))

    @cached_property
    def value(self) -> Floats:  # type: ignore[override]
        return self._all_figures.value

    @cached_property
    def limit(self) -> Floats:  # type: ignore[override]
        return self._all_figures.limit

    @cached_property
    def margin(self) -> Floats:  # type: ignore[override]
        return self._all_figures.margin


def finite(value: float) -> float | None:
    """The value for a record, in which a figure that is not known is None."""
    return value if math.isfinite(value) else None
