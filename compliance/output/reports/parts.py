"""The pieces that sheets are made of, as text that is ready to print.

Templates read these records by their attribute names, and users' own templates do too.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import NO_RULE_APPLIES, STATUSES, Finding
from compliance.notation.wording import STATUS_WORDS, beside, figure, shortened
from compliance.output.formats.text import titled

NOT_GIVEN = "not given"
_NO_FIGURE = "–"


class Entry(NamedTuple):
    """A line of a questionnaire. ``reference`` is its item of Appendix 4, where a source gives one."""

    label: str
    value: str
    unit: str = ""
    reference: str = ""
    note: str = ""


class Judgement(NamedTuple):
    """A finding, with what a reader needs to know of its rule."""

    rule: str
    title: str
    basis: str
    advice: bool  # planning advice, and not an ITU criterion
    status: str
    word: str  # the status as it is printed
    subject: str
    place: str  # the file and the line
    value: str
    limit: str
    margin: str
    unit: str
    message: str
    remedy: str


class Note(NamedTuple):
    """A message about the input."""

    place: str
    message: str


class Picture(NamedTuple):
    svg: Markup
    caption: str


@dataclass(kw_only=True)
class Grid:
    """A table of figures, whose first ``text_columns`` are text. A head's unit follows its comma."""

    title: str
    heads: list[str]
    rows: list[list[str]]
    note: str = ""
    text_columns: int = 1


@dataclass(kw_only=True)
class Sheet:
    """The pages of one station or beam."""

    title: str
    place: str  # the file and the line
    status: str  # the worst of its findings
    entries: list[Entry]
    judgements: list[Judgement]
    pictures: list[Picture] = field(default_factory=list)
    doubts: list[Note] = field(default_factory=list)  # only a station has them
    remedy: str = ""  # likewise; the one that meets every rule
    # Only a beam has the rest.
    agreements: Grid | None = None
    points: Grid | None = None
    budget: list[Entry] = field(default_factory=list)
    budget_note: str = ""
    noise_map: Picture | None = None
    seasons: Grid | None = None

    @property
    def word(self) -> str:
        return status_word(self.status)


def status_name(worst_status: int) -> str:
    """A subject's worst status as the style sheet knows it."""
    if worst_status == NO_RULE_APPLIES:
        return "none"
    return STATUSES[worst_status]


def status_word(name: str) -> str:
    return STATUS_WORDS.get(name, "No rule applies")


def _limit_text(limit: float | None, rule: Rule) -> str:
    if limit is None:
        return _NO_FIGURE
    sign = "≥" if rule.at_least else "≤"
    return f"{sign} {round(limit, 2):g}"


def _value_text(finding: Finding, digits: int) -> str:
    """A value that misses its limit is never rounded to it."""
    if finding.value is None or finding.limit is None or abs(finding.value - finding.limit) >= 1:
        return figure(finding.value, digits)
    return beside(finding.value, finding.limit, digits)


def _margin_text(margin: float | None, digits: int) -> str:
    if margin is None:
        return _NO_FIGURE
    text = beside(margin, 0, digits)
    return f"+{text}" if margin > 0 else text


def judgement(finding: Finding, criteria: Criteria) -> Judgement:
    rule = criteria[finding.rule]
    digits = 0 if finding.unit in ("min", "faults", "points") else 2
    return Judgement(
        rule=rule.code,
        title=rule.title,
        basis=finding.basis,
        advice=rule.advice,
        status=finding.status,
        word=STATUS_WORDS[finding.status],
        subject=shortened(titled(finding), 90),
        place=f"{finding.file}, line {finding.line}",
        value=_value_text(finding, digits),
        limit=_limit_text(finding.limit, rule),
        margin=_margin_text(finding.margin, digits),
        unit=finding.unit,
        message=finding.message,
        remedy=finding.remedy or "",
    )
