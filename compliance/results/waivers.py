"""Waivers: accepted findings, which still show, and which fail again when they grow worse or expire."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path

import numpy as np

from compliance.models.findings import EQUAL, FAIL, WAIVED, WARN, Verdicts, finite
from compliance.models.settings import Settings, Waiver
from compliance.notation.wording import quoted
from compliance.problems import Log
from compliance.results.assessment import Assessment

RuleAndSubject = tuple[str, str]


@dataclass(frozen=True, kw_only=True)
class Breach:
    """A failure or a warning. It has no value and no margin when, say, part of an area is out of sight."""

    file: str
    verdicts: Verdicts
    index: int

    @property
    def value(self) -> float | None:
        """The worst of any reading of the input."""
        values = self.verdicts.value if self.verdicts.worst_value is None else self.verdicts.worst_value
        return finite(values.item(self.index))

    @property
    def margin(self) -> float | None:
        """The least of any reading of the input."""
        margins = self.verdicts.margin if self.verdicts.least_margin is None else self.verdicts.least_margin
        return finite(margins.item(self.index))

    def severity(self, value: float) -> float:
        """A value of this rule, with the sign that makes a greater one worse."""
        return -value if self.verdicts.rule.at_least else value

    def value_is_within(self, waived_value: float) -> bool:
        if self.value is None:
            return False
        return self.severity(self.value) <= self.severity(waived_value) + EQUAL

    def margin_is_within(self, waived_margin: float) -> bool:
        if self.margin is None:
            return False
        return self.margin >= waived_margin - EQUAL


def objection(waiver: Waiver, breach: Breach, today: date, uses: int) -> str | None:
    """Why the waiver does not cover the breach, or None if it does."""
    if waiver.expires is not None and today > waiver.expires:
        return f"its waiver expired on {waiver.expires}"
    if waiver.value is not None and not breach.value_is_within(waiver.value):
        return f"worse than the waived value of {waiver.value:g}"
    if waiver.margin is not None and not breach.margin_is_within(waiver.margin):
        return f"worse than the waived margin of {waiver.margin:g}"
    if waiver.count is not None and uses >= waiver.count:
        return "its waiver is used up"
    return None


def _breaches(assessments: list[Assessment], codes: set[str]) -> dict[RuleAndSubject, list[Breach]]:
    breaches = defaultdict(list)
    for assessment in assessments:
        for verdicts in assessment.verdicts:
            if verdicts.rule.code not in codes:
                continue
            indices = np.flatnonzero(np.isin(verdicts.status, (FAIL, WARN)))
            subjects = assessment.subjects(verdicts.rows[indices])
            for index, subject in zip(indices.tolist(), subjects, strict=True):
                breach = Breach(file=assessment.file, verdicts=verdicts, index=index)
                breaches[verdicts.rule.code, subject.key].append(breach)
    return breaches


def _worst_first(breaches: list[Breach]) -> list[Breach]:
    without_margin = [breach for breach in breaches if breach.margin is None]
    with_margin = [breach for breach in breaches if breach.margin is not None]
    return without_margin + sorted(with_margin, key=lambda breach: breach.margin or 0)


def _tightest_first(waivers: list[Waiver], breach: Breach) -> list[Waiver]:
    with_value = [waiver for waiver in waivers if waiver.value is not None]
    without_value = [waiver for waiver in waivers if waiver.value is None]
    return sorted(with_value, key=lambda waiver: breach.severity(waiver.value or 0)) + without_value


def _holds_for_file(waiver: Waiver, file: str, settings: Settings) -> bool:
    return waiver.file is None or settings.matches(Path(file), waiver.file)


def _waive(breach: Breach, waivers: list[Waiver], today: date, uses: Counter[Waiver]) -> None:
    """Use the tightest waiver that covers the breach. If none does, the finding says why the loosest does not."""
    notes = breach.verdicts.waiver_notes
    for waiver in _tightest_first(waivers, breach):
        why_not = objection(waiver, breach, today, uses[waiver])
        if why_not is not None:
            notes[breach.index] = why_not
            continue
        uses[waiver] += 1
        breach.verdicts.status[breach.index] = WAIVED
        until = f" until {waiver.expires}" if waiver.expires else ""
        notes[breach.index] = f"waived{until}: {waiver.reason}"
        return


def apply_waivers(assessments: list[Assessment], settings: Settings, today: date, log: Log) -> None:
    """Mark the findings that the waivers cover, and warn of the waivers that name no finding."""
    waivers_of: dict[RuleAndSubject, list[Waiver]] = defaultdict(list)
    for waiver in settings.waivers:
        waivers_of[waiver.rule, waiver.subject].append(waiver)
    breaches_of = _breaches(assessments, {waiver.rule for waiver in settings.waivers})

    uses: Counter[Waiver] = Counter()
    consulted: set[Waiver] = set()
    for rule_and_subject, waivers in waivers_of.items():
        # Stations may share an id, and then the worst of them has the first choice of waiver.
        for breach in _worst_first(breaches_of[rule_and_subject]):
            candidates = [waiver for waiver in waivers if _holds_for_file(waiver, breach.file, settings)]
            consulted.update(candidates)
            _waive(breach, candidates, today, uses)

    for waiver in settings.waivers:
        if waiver not in consulted and waiver.rule not in settings.criteria.left_out:
            message = f"unused waiver: nothing in this run breaks {waiver.rule} for {quoted(waiver.subject)}"
            log.warnings.append(replace(waiver.origin, message=message))
