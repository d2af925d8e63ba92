"""The pieces that sheets are made of, as text that is ready to print."""

from dataclasses import dataclass, field
from typing import NamedTuple

from markupsafe import Markup

from compliance.models.criteria import Criteria
from compliance.models.findings import Finding
from compliance.notation.wording import STATUS_WORDS, beside, figure, shortened
from compliance.output.formats.text import titled


class Entry(NamedTuple):
    """A line of a questionnaire. ``reference`` is its item of Appendix 4, where a source gives one."""

    label: str
    value: str
    unit: str = ""
    reference: str = ""
    note: str = ""


class Judgement(NamedTuple):
    rule: str
    title: str
    basis: str
    advice: bool
    status: str
    word: str
    subject: str
    place: str
    value: str
    limit: str
    margin: str
    unit: str
    message: str
    remedy: str


class Picture(NamedTuple):
    svg: Markup
    caption: str


@dataclass
class Grid:
    """A table of figures, whose first ``text_columns`` are text. A head's unit follows its comma."""

    title: str
    heads: list[str]
    rows: list[list[str]]
    note: str = ""
    text_columns: int = 1


@dataclass
class Sheet:
    title: str
    place: str
    status: str
    entries: list[Entry]
    judgements: list[Judgement]
    pictures: list[Picture] = field(default_factory=list)
    points: Grid | None = None
    budget: list[Entry] = field(default_factory=list)
    budget_note: str = ""
    noise_map: Picture | None = None
    seasons: Grid | None = None

    @property
    def word(self) -> str:
        return STATUS_WORDS.get(self.status, "No rule applies")


def judgement(finding: Finding, criteria: Criteria) -> Judgement:
    rule = criteria[finding.rule]
    digits = 0 if finding.unit == "min" else 2
    return Judgement(
        rule.code,
        rule.title,
        rule.basis,
        rule.advice,
        finding.status,
        STATUS_WORDS[finding.status],
        shortened(titled(finding), 90),
        f"{finding.file}, line {finding.line}",
        figure(finding.value, digits),
        "–" if finding.limit is None else f"{'≥' if rule.at_least else '≤'} {round(finding.limit, 2):g}",
        "–" if finding.margin is None else "+" * (finding.margin > 0) + beside(finding.margin, 0, digits),
        finding.unit,
        finding.message,
        finding.remedy or "",
    )
