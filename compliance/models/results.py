"""The outcome of a run, which every output reads."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from compliance.models.findings import PASS, STATUSES, Finding, Subject, Verdicts, finite
from compliance.models.settings import Settings
from compliance.physics.arrays import Ints
from compliance.problems import Log, Problem

if TYPE_CHECKING:
    from compliance.rules.beam_study import BeamStudy
    from compliance.rules.station_study import StationStudy

EXIT_CODES = {"pass": 0, "fail": 1, "error": 2, "incomplete": 3}
_BLOCK = 20_000


@dataclass
class Assessment:
    """The stations or the beams of one file, and what the rules found."""

    file: str
    count: int
    subjects: Callable[[Ints], list[Subject]]
    verdicts: list[Verdicts]
    stations: "StationStudy | None" = None
    beams: "list[BeamStudy]" = field(default_factory=list)

    def worst_status(self) -> Ints:
        """Of each subject; one past PASS where no rule applies."""
        worst = np.full(self.count, PASS + 1, np.int8)
        for verdicts in self.verdicts:
            worst[verdicts.rows] = np.minimum(worst[verdicts.rows], verdicts.status)
        return worst

    def described(self, verdicts: Verdicts, picked: Ints) -> list[Finding]:
        """The findings at some indices of a rule's verdicts."""
        if not len(picked):
            return []
        rule, notes = verdicts.rule, verdicts.waiver_notes
        figures = (map(finite, array[picked].tolist()) for array in (verdicts.value, verdicts.limit, verdicts.margin))
        return [
            Finding(
                rule.code,
                subject.label,
                STATUSES[status],
                value,
                limit,
                margin,
                rule.unit,
                f"{why.message} ({notes[index]})" if index in notes else why.message,
                why.remedy,
                self.file,
                subject.line,
                subject.name,
                subject.key,
                why.details or {},
            )
            for index, subject, why, status, value, limit, margin in zip(
                picked.tolist(),
                self.subjects(verdicts.rows[picked]),
                verdicts.explain(picked),
                verdicts.status[picked].tolist(),
                *figures,
                strict=True,
            )
        ]

    def findings_between(self, start: int, stop: int, passes: bool = True) -> list[Finding]:
        """The findings of a run of subjects, by subject and then by rule."""
        found: list[tuple[int, Finding]] = []
        for verdicts in self.verdicts:
            picked = np.arange(*np.searchsorted(verdicts.rows, [start, stop]))
            picked = picked if passes else picked[verdicts.status[picked] != PASS]
            found += zip(verdicts.rows[picked].tolist(), self.described(verdicts, picked), strict=True)
        return [finding for _, finding in sorted(found, key=lambda pair: pair[0])]

    def iter_findings(self, passes: bool) -> Iterator[Finding]:
        for start in range(0, self.count, _BLOCK):
            yield from self.findings_between(start, start + _BLOCK, passes)


@dataclass
class Results:
    """Public: verdict, exit_code, summary, findings, iter_findings, errors, warnings and to_dict."""

    settings: Settings
    assessments: list[Assessment]
    log: Log
    checksums: dict[str, str]
    skipped: list[Problem]

    @property
    def errors(self) -> list[Problem]:
        return self.log.errors

    @property
    def warnings(self) -> list[Problem]:
        return self.log.warnings

    @cached_property
    def counts_by_rule(self) -> dict[str, dict[str, int]]:
        """For each rule that applied to something, its findings by status."""
        totals: dict[str, Any] = {}
        for verdicts in (verdicts for assessment in self.assessments for verdicts in assessment.verdicts):
            code = verdicts.rule.code
            totals[code] = totals.get(code, 0) + np.bincount(verdicts.status, minlength=len(STATUSES))
        return {
            code: dict(zip(STATUSES, totals[code].tolist(), strict=True))
            for code in self.settings.criteria.sections
            if code in totals and totals[code].any()
        }

    @cached_property
    def summary(self) -> dict[str, int]:
        """Counts of subjects, of findings by status, and of bad input."""
        return {
            "stations": sum(a.count for a in self.assessments if a.stations),
            "beams": sum(len(a.beams) for a in self.assessments),
            "no_rule_applies": sum(int((a.worst_status() > PASS).sum()) for a in self.assessments),
            **{status: sum(counts[status] for counts in self.counts_by_rule.values()) for status in STATUSES},
            "errors": len(self.errors),
            "warnings": len(self.warnings),
        }

    @property
    def verdict(self) -> str:
        if self.errors:
            return "error"
        if self.summary["fail"] or (self.settings.strict and self.summary["warn"]):
            return "fail"
        return "incomplete" if self.summary["not_evaluated"] or not self.counts_by_rule else "pass"

    @property
    def exit_code(self) -> int:
        return 0 if self.verdict == "incomplete" and self.settings.allow_incomplete else EXIT_CODES[self.verdict]

    def iter_findings(self, passes: bool = True) -> Iterator[Finding]:
        """In the order of the input. They are made as they are needed, so a large register fits in memory."""
        for assessment in self.assessments:
            yield from assessment.iter_findings(passes)

    @property
    def findings(self) -> list[Finding]:
        return list(self.iter_findings())

    def to_dict(self, passes: bool = True) -> dict[str, Any]:
        """What ``check --format json`` prints."""
        from compliance.output.json_results import finding_record, frame

        return frame(self) | {"findings": [*map(finding_record, self.iter_findings(passes))]}
