"""What a rule found, as arrays for every subject and as objects for those that are shown."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Floats, Ints

STATUSES = ("fail", "not_evaluated", "warn", "waived", "pass")
FAIL, NOT_EVALUATED, WARN, WAIVED, PASS = range(5)
# Stands for the worst status of a subject that has no finding.
NO_RULE_APPLIES = 5
# A value equal to its limit passes, and binary fractions must not say otherwise.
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


class Explanation(NamedTuple):
    message: str
    remedy: str | None = None
    details: dict[str, Any] | None = None


class Subject(NamedTuple):
    label: str
    name: str
    key: str
    line: int


@dataclass
class Verdicts:
    """One rule on the subjects of one file that it applies to. NaN is a figure that is not known."""

    rule: Rule
    rows: Ints
    status: Ints
    value: Floats
    limit: Floats
    margin: Floats
    explain: Callable[[Ints], list[Explanation]]  # by index into these arrays
    waiver_notes: dict[int, str] = field(default_factory=dict)


def finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def judged(rule: Rule, least_margin: Floats, most_margin: Floats) -> Ints:
    """The status of a margin that is known only to lie between two bounds; NaN is no bound."""
    broken = FAIL if rule.level == "error" else WARN
    return np.select([least_margin >= -EQUAL, most_margin < -EQUAL], [PASS, broken], NOT_EVALUATED).astype(np.int8)


def settled(margin: Floats) -> Floats:
    return np.where(np.abs(margin) <= EQUAL, 0.0, margin)
