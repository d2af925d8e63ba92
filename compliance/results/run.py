"""The results of a run, which every output reads: its findings, its verdict and its exit status."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from compliance.models.basis import Basis
from compliance.models.findings import NO_RULE_APPLIES, STATUSES, Finding
from compliance.models.settings import Settings
from compliance.problems import Log, Problem
from compliance.results.assessment import Assessment
from compliance.results.records import Record, beam_record, finding_record, problem_record, rule_record
from compliance.version import __version__

EXIT_CODES = {"pass": 0, "fail": 1, "error": 2, "incomplete": 3}


class Extract(NamedTuple):
    """Marks results that hold only some of the stations and beams of their run."""

    subjects: list[str]  # the ids that were asked for
    whole_verdict: str
    whole_summary: dict[str, int]


@dataclass
class Results:
    """Public: verdict, exit_code, summary, findings, iter_findings, errors, doubts, warnings and to_dict."""

    settings: Settings
    assessments: list[Assessment]
    log: Log
    checksums: dict[str, str]
    skipped: list[Problem]
    tiles: list[str] = field(default_factory=list)  # the elevation tiles that were used, which have checksums too
    extract: Extract | None = None

    @property
    def errors(self) -> list[Problem]:
        return self.log.errors

    @property
    def doubts(self) -> list[Problem]:
        return self.log.doubts

    @property
    def warnings(self) -> list[Problem]:
        return self.log.warnings

    @cached_property
    def counts_by_rule(self) -> dict[str, dict[str, int]]:
        """For each rule that applied to something, the number of its findings of each status."""
        totals = {code: np.zeros(len(STATUSES), int) for code in self.settings.criteria.sections}
        for assessment in self.assessments:
            for verdicts in assessment.verdicts:
                totals[verdicts.rule.code] += np.bincount(verdicts.status, minlength=len(STATUSES))
        return {
            code: dict(zip(STATUSES, counts.tolist(), strict=True)) for code, counts in totals.items() if counts.any()
        }

    @cached_property
    def bases_by_rule(self) -> dict[str, list[Basis]]:
        """For each rule that applied to something, the different bases of its findings, from the strongest."""
        found: dict[str, set[int]] = {code: set() for code in self.counts_by_rule}
        for assessment in self.assessments:
            for verdicts in assessment.verdicts:
                if len(verdicts.basis):
                    found[verdicts.rule.code].update(np.flatnonzero(np.bincount(verdicts.basis)).tolist())
        return {code: [Basis(basis) for basis in sorted(bases)] for code, bases in found.items()}

    @cached_property
    def summary(self) -> dict[str, int]:
        """Counts of subjects, of findings by status, and of bad input."""
        summary = {"stations": 0, "beams": 0, "no_rule_applies": 0}
        for assessment in self.assessments:
            if assessment.stations:
                summary["stations"] += assessment.count
            summary["beams"] += len(assessment.beams)
            summary["no_rule_applies"] += int((assessment.worst_status() == NO_RULE_APPLIES).sum())
        for status in STATUSES:
            summary[status] = sum(counts[status] for counts in self.counts_by_rule.values())
        summary["errors"] = len(self.errors)
        summary["warnings"] = len(self.warnings)
        summary["doubts"] = len(self.doubts)
        return summary

    def counts_as(self, code: str, status: str) -> str:
        """The status of a rule's finding as a gate takes it. Under --strict, a warning may be a failure."""
        if status == "warn" and self.settings.fails_the_run(code):
            return "fail"
        return status

    @property
    def verdict(self) -> str:
        if self.errors:
            return "error"
        if self.summary["fail"]:
            return "fail"
        rules_that_warn = [code for code, counts in self.counts_by_rule.items() if counts["warn"]]
        if any(self.settings.fails_the_run(code) for code in rules_that_warn):
            return "fail"
        no_rule_applied = not self.counts_by_rule
        if self.summary["not_evaluated"] or self.doubts or no_rule_applied:
            return "incomplete"
        return "pass"

    @property
    def exit_code(self) -> int:
        if self.verdict == "incomplete" and self.settings.allow_incomplete:
            return EXIT_CODES["pass"]
        return EXIT_CODES[self.verdict]

    def iter_findings(self, passes: bool = True) -> Iterator[Finding]:
        """In the order of the input. They are made as they are needed, so a large register fits in memory."""
        for assessment in self.assessments:
            yield from assessment.iter_findings(passes)

    @property
    def findings(self) -> list[Finding]:
        return list(self.iter_findings())

    def remedy_records(self) -> Iterator[Record]:
        for assessment in self.assessments:
            for remedy in assessment.iter_remedies():
                yield remedy._asdict()

    def record(self, *, findings: Iterable[Record], remedies: Iterable[Record]) -> Record:
        """The JSON results around some records of findings and of remedies, which may be streams."""
        criteria = self.settings.criteria
        return {
            "schema": 1,
            "version": __version__,
            "verdict": self.verdict,
            # The readers know our results by the three keys above, so no other may come before or between them.
            **({"extract": self.extract._asdict()} if self.extract else {}),
            "summary": self.summary,
            "inputs": [{"path": path, "sha256": checksum} for path, checksum in self.checksums.items()],
            "terrain": [{"path": path, "sha256": self.checksums[path]} for path in self.tiles],
            "findings": findings,
            "remedies": remedies,
            "beams": [beam_record(study) for assessment in self.assessments for study in assessment.beams],
            "errors": [problem_record(error) for error in self.errors],
            "doubts": [problem_record(doubt) for doubt in self.doubts],
            "warnings": [problem_record(warning) for warning in self.warnings],
            "assumptions": [{"file": note.file, "message": note.message} for note in self.log.assumptions],
            "skipped": [{"path": note.file, "reason": note.message} for note in self.skipped],
            "overrides": self.settings.overrides,
            "confirmed": [{"code": code, **each._asdict()} for code, each in criteria.confirmations.items()],
            "region": criteria.region,
            "positions_edition": criteria.positions_edition,
            "criteria": [
                rule_record(criteria[code]) | {"counts": counts} for code, counts in self.counts_by_rule.items()
            ],
        }

    def to_dict(self, passes: bool = True) -> Record:
        """What ``check --format json`` prints."""
        findings = [finding_record(finding) for finding in self.iter_findings(passes)]
        return self.record(findings=findings, remedies=list(self.remedy_records()))
