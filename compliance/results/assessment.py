"""What the rules found in one file. It stays in arrays, and a Finding is made only when it is shown."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import NO_RULE_APPLIES, PASS, STATUSES, Finding, Subject, Verdicts, finite
from compliance.models.progress import Progress
from compliance.models.stations import Stations
from compliance.physics.arrays import Ints
from compliance.problems import Log
from compliance.rules.stations.allowances import warn_of_stray_claims
from compliance.rules.stations.catalogue import judge_stations
from compliance.rules.stations.study import StationStudy

if TYPE_CHECKING:
    from compliance.models.networks import Network
    from compliance.models.terms import Terms
    from compliance.rules.beams.study import BeamStudy

_SUBJECTS_AT_A_TIME = 20_000


@dataclass(eq=False, kw_only=True)
class Assessment:
    """The subjects of a file are its stations or its beams. A row is the number of one, from 0."""

    file: str
    count: int
    subjects: Callable[[Ints], list[Subject]]  # by row
    verdicts: list[Verdicts]  # one for each rule
    stations: StationStudy | None = None
    beams: "list[BeamStudy]" = field(default_factory=list)
    other_beams: "list[BeamStudy]" = field(default_factory=list)  # of the run's other networks

    def terms(self, rule: Rule, rows: Ints) -> "list[Terms]":
        """What some subjects that break a rule harm, and at what power. Only waivers need this."""
        if self.stations:
            from compliance.rules.stations.harms import station_terms

            return station_terms(self.stations, rule, rows)
        from compliance.rules.beams.harms import beam_terms

        return [beam_terms(self.beams[row], rule, self.other_beams) for row in rows.tolist()]

    def worst_status(self) -> Ints:
        """Of each subject. A worse status has a lower number."""
        worst = np.full(self.count, NO_RULE_APPLIES, np.int8)
        for verdicts in self.verdicts:
            worst[verdicts.rows] = np.minimum(worst[verdicts.rows], verdicts.status)
        return worst

    def described(self, verdicts: Verdicts, indices: Ints) -> list[Finding]:
        """The findings at some indices of one rule's verdicts."""
        if not len(indices):
            return []
        subjects = self.subjects(verdicts.rows[indices])
        explanations = verdicts.explain(indices)
        statuses = verdicts.status[indices].tolist()
        values = verdicts.value[indices].tolist()
        limits = verdicts.limit[indices].tolist()
        margins = verdicts.margin[indices].tolist()
        bases = verdicts.basis[indices].tolist()
        word_of = {basis: Basis(basis).word for basis in set(bases)}
        findings = []
        for n, index in enumerate(indices.tolist()):
            subject, explanation = subjects[n], explanations[n]
            message = explanation.message
            if index in verdicts.waiver_notes:
                message += f" ({verdicts.waiver_notes[index]})"
            finding = Finding(
                rule=verdicts.rule.code,
                subject=subject.label,
                status=STATUSES[statuses[n]],
                value=finite(values[n]),
                limit=finite(limits[n]),
                margin=finite(margins[n]),
                unit=verdicts.rule.unit,
                message=message,
                remedy=explanation.remedy,
                file=self.file,
                line=subject.line,
                name=subject.name,
                key=subject.key,
                details=explanation.details or {},
                basis=word_of[bases[n]],
            )
            findings.append(finding)
        return findings

    def findings_between(self, start: int, stop: int, passes: bool = True) -> list[Finding]:
        """The findings of the rows from ``start`` up to ``stop``, by row and then by rule."""
        found: list[tuple[int, Finding]] = []
        for verdicts in self.verdicts:
            first, end = np.searchsorted(verdicts.rows, [start, stop])
            indices = np.arange(first, end)
            if not passes:
                indices = indices[verdicts.status[indices] != PASS]
            found += zip(verdicts.rows[indices].tolist(), self.described(verdicts, indices), strict=True)
        found.sort(key=lambda row_and_finding: row_and_finding[0])
        return [finding for _, finding in found]

    def iter_findings(self, passes: bool) -> Iterator[Finding]:
        for start in range(0, self.count, _SUBJECTS_AT_A_TIME):
            yield from self.findings_between(start, start + _SUBJECTS_AT_A_TIME, passes)


def assess_stations(stations: Stations, criteria: Criteria, log: Log, progress: Progress) -> Assessment:
    study = StationStudy(stations, criteria)
    warn_of_stray_claims(study, log)
    return Assessment(
        file=stations.file,
        count=len(stations),
        subjects=study.subjects,
        verdicts=judge_stations(study, log, progress),
        stations=study,
    )


def assess_network(network: "Network", networks: "list[Network]", criteria: Criteria, progress: Progress) -> Assessment:
    """``networks`` are all those of the run, which may be this one's neighbours."""
    # The beam rules bring in SciPy and shapely, which a check of stations does without.
    from compliance.rules.beams.catalogue import judge_beams
    from compliance.rules.beams.study import studies_of

    studies = studies_of(network, criteria)
    others = [study for other in networks if other is not network for study in studies_of(other, criteria)]
    subjects = [Subject(label=beam.entry.name, name="", key=beam.entry.name, line=beam.line) for beam in network.beams]
    return Assessment(
        file=network.file,
        count=len(studies),
        subjects=lambda rows: [subjects[row] for row in rows],
        verdicts=judge_beams(studies, others, criteria, progress),
        beams=studies,
        other_beams=others,
    )
