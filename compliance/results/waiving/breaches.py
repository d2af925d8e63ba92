"""The failures and warnings of a run, as waivers see them."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass

import numpy as np

from compliance.models.findings import FAIL, WAIVED, WARN, Subject, Verdicts, finite
from compliance.models.terms import Terms
from compliance.results.assessment import Assessment


@dataclass(eq=False, kw_only=True)
class Breach:
    """A failure or a warning. It has no value and no margin when, say, part of an area is out of sight."""

    assessment: Assessment
    verdicts: Verdicts
    index: int
    subject: Subject
    known_terms: Terms | None = None  # they are slow to work out, so that is left to ``work_out_terms``

    @property
    def terms(self) -> Terms:
        assert self.known_terms is not None
        return self.known_terms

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


def breaches_of(assessments: list[Assessment], codes: Collection[str]) -> list[Breach]:
    """Those of some rules, whether or not they are waived."""
    breaches = []
    for assessment in assessments:
        for verdicts in assessment.verdicts:
            if verdicts.rule.code not in codes:
                continue
            indices = np.flatnonzero(np.isin(verdicts.status, (FAIL, WARN, WAIVED)))
            subjects = assessment.subjects(verdicts.rows[indices])
            for index, subject in zip(indices.tolist(), subjects, strict=True):
                breaches.append(Breach(assessment=assessment, verdicts=verdicts, index=index, subject=subject))
    return breaches


def work_out_terms(breaches: Iterable[Breach]) -> None:
    """Gives each breach its terms, for all those of one rule in one file at a time."""
    batches: dict[int, list[Breach]] = defaultdict(list)
    for breach in breaches:
        if breach.known_terms is None:
            batches[id(breach.verdicts)].append(breach)
    for batch in batches.values():
        assessment, verdicts = batch[0].assessment, batch[0].verdicts
        rows = verdicts.rows[[breach.index for breach in batch]]
        for breach, terms in zip(batch, assessment.terms(verdicts.rule, rows), strict=True):
            breach.known_terms = terms
