"""What the rules found in one file. It stays in arrays, and a Finding is made only when it is shown."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np

from compliance.models.basis import Basis
from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import (
    FAIL,
    NO_RULE_APPLIES,
    PASS,
    STATUSES,
    WARN,
    Finding,
    StationRemedy,
    Subject,
    Verdicts,
    finite,
)
from compliance.models.progress import Progress
from compliance.models.stations import Stations
from compliance.notation.wording import listed, plural
from compliance.physics.arrays import Ints
from compliance.problems import Log, Problem
from compliance.rules.stations.allowances import warn_of_stray_claims
from compliance.rules.stations.catalogue import adviser_of, judge_stations, passes_on_terrain
from compliance.rules.stations.remedies import Adviser
from compliance.rules.stations.study import StationStudy

if TYPE_CHECKING:
    from compliance.models.networks import Network
    from compliance.models.terms import Terms
    from compliance.rules.beams.study import BeamStudy

_SUBJECTS_AT_A_TIME = 20_000
_MOST_NAMED = 12
_row_of = itemgetter(0)


@dataclass(eq=False, kw_only=True)
class Assessment:
    """The subjects of a file are its stations or its beams. A row is the number of one, from 0."""

    file: str
    count: int
    subjects: Callable[[Ints], list[Subject]]  # by row
    verdicts: list[Verdicts]  # one for each rule
    stations: StationStudy | None = None
    adviser: Adviser | None = None  # of the stations
    credited_rows: Ints = field(default_factory=lambda: np.empty(0, np.intp))  # that pass only thanks to terrain
    doubts: list[Problem] = field(default_factory=list)  # those of the log that are known to be about certain stations
    # By row, the doubts that leave a whole station undecided. The findings of the row carry any other.
    undecided: dict[int, list[Problem]] = field(default_factory=dict)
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
        values, limits, margins = (figures.tolist() for figures in verdicts.figures_at(indices))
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

    def _findings_with_rows(self, start: int, stop: int, passes: bool) -> list[tuple[int, Finding]]:
        found: list[tuple[int, Finding]] = []
        # The advice is worked out much faster for all the rules at once than for each in turn.
        if self.adviser is not None:
            self.adviser.prepare(self.rows_in_breach(start, stop))
        for verdicts in self.verdicts:
            first, end = np.searchsorted(verdicts.rows, [start, stop])
            indices = np.arange(first, end)
            if not passes:
                indices = indices[verdicts.status[indices] != PASS]
            found += zip(verdicts.rows[indices].tolist(), self.described(verdicts, indices), strict=True)
        return sorted(found, key=_row_of)

    def findings_between(self, start: int, stop: int, passes: bool = True) -> list[Finding]:
        """The findings of the rows from ``start`` up to ``stop``, by row and then by rule."""
        return [finding for _, finding in self._findings_with_rows(start, stop, passes)]

    def rows_in_breach(self, start: int, stop: int) -> Ints:
        """Of some rows, those with a failure or a warning that is not waived."""
        in_breach = np.zeros(stop - start, bool)
        for verdicts in self.verdicts:
            own = slice(*np.searchsorted(verdicts.rows, [start, stop]))
            in_breach[verdicts.rows[own] - start] |= np.isin(verdicts.status[own], (FAIL, WARN))
        return start + np.flatnonzero(in_breach)

    def remedies_between(self, start: int, stop: int) -> dict[int, StationRemedy]:
        """By row, for the stations that are in breach."""
        if self.adviser is None:
            return {}
        rows = self.rows_in_breach(start, stop)
        return dict(zip(rows.tolist(), self.adviser.remedies(rows), strict=True))

    def findings_by_row(self, rows: Ints) -> dict[int, list[Finding]]:
        """All the findings of some rows, which need not be next to each other."""
        by_row: dict[int, list[Finding]] = {row: [] for row in rows.tolist()}
        if self.adviser is not None:
            self.adviser.prepare(np.intersect1d(rows, self.rows_in_breach(0, self.count)))
        for verdicts in self.verdicts:
            indices = np.flatnonzero(np.isin(verdicts.rows, rows))
            for row, finding in zip(verdicts.rows[indices].tolist(), self.described(verdicts, indices), strict=True):
                by_row[row].append(finding)
        return by_row

    def remedy_by_row(self, rows: Ints) -> dict[int, StationRemedy]:
        """For those of some stations that are in breach."""
        if self.adviser is None:
            return {}
        in_breach = np.intersect1d(rows, self.rows_in_breach(0, self.count))
        return dict(zip(in_breach.tolist(), self.adviser.remedies(in_breach), strict=True))

    def _blocks(self, passes: bool) -> list[tuple[int, int]]:
        """Ranges of rows, each with a bounded number of subjects to show. Each range has a fixed cost too."""
        shown = np.arange(self.count) if passes else np.flatnonzero(self.worst_status() < PASS)
        starts = shown[::_SUBJECTS_AT_A_TIME].tolist()
        return list(pairwise([*starts, self.count]))

    def iter_findings(self, passes: bool) -> Iterator[Finding]:
        for start, stop in self._blocks(passes):
            yield from self.findings_between(start, stop, passes)

    def iter_remedies(self) -> Iterator[StationRemedy]:
        for start, stop in self._blocks(passes=False):
            yield from self.remedies_between(start, stop).values()

    def iter_findings_and_remedies(self, passes: bool) -> Iterator[Finding | StationRemedy]:
        """A station's remedy follows its last finding."""
        for start, stop in self._blocks(passes):
            both: list[tuple[int, Finding | StationRemedy]] = [*self._findings_with_rows(start, stop, passes)]
            both += self.remedies_between(start, stop).items()
            for _, finding_or_remedy in sorted(both, key=_row_of):
                yield finding_or_remedy


def _note_passes_on_terrain(stations: Stations, rows: Ints, log: Log) -> None:
    """Passes are not listed unless asked for, so say which of them rest on a method of our own."""
    if len(rows):
        labels = listed(stations.labels(rows), most=_MOST_NAMED)
        log.assume(
            stations.file,
            f"F1249-DRS is met by {plural(len(rows), 'station')} only with the credit for terrain, "
            f"whose method is this tool's own: {labels}",
        )


def _undecided_stations(stations: Stations, doubts: list[Problem]) -> dict[int, list[Problem]]:
    by_row: dict[int, list[Problem]] = {}
    for doubt in doubts:
        for row in np.flatnonzero(np.isin(stations.table_row, doubt.table_rows)).tolist():
            own = Problem(doubt.file, stations.line.item(row), doubt.column, doubt.message_for_one, doubt.column_number)
            by_row.setdefault(row, []).append(own)
    return by_row


def assess_stations(stations: Stations, criteria: Criteria, log: Log, progress: Progress) -> Assessment:
    """Raises InputError for a damaged elevation tile."""
    study = StationStudy(stations, criteria)
    warn_of_stray_claims(study, log)
    adviser = adviser_of(study)
    earlier_doubts = len(log.doubts)
    about_whole_stations = [doubt for doubt in log.doubts if doubt.table_rows and doubt.file == stations.file]
    verdicts = judge_stations(study, adviser, log, progress)
    assessment = Assessment(
        file=stations.file,
        count=len(stations),
        subjects=study.subjects,
        verdicts=verdicts,
        stations=study,
        adviser=adviser,
        doubts=about_whole_stations + log.doubts[earlier_doubts:],
        undecided=_undecided_stations(stations, about_whole_stations),
    )
    if stations.terrain is not None:
        assessment.credited_rows = passes_on_terrain(study, assessment.verdicts)
        _note_passes_on_terrain(study.stations, assessment.credited_rows, log)
        # Advice looks in more directions than a verdict does. Its tiles have to be read before any result is shown.
        adviser.prepare(np.flatnonzero(assessment.worst_status() < PASS))
    return assessment


def assess_beams(
    file: str, studies: "list[BeamStudy]", others: "list[BeamStudy]", criteria: Criteria, progress: Progress
) -> Assessment:
    """Some beams of one network. ``others`` are those that may be its neighbours."""
    # The beam rules bring in SciPy and shapely, which a check of stations does without.
    from compliance.rules.beams.catalogue import judge_beams

    subjects = [Subject(label=each.entry.name, name="", key=each.entry.name, line=each.filed.line) for each in studies]
    return Assessment(
        file=file,
        count=len(studies),
        subjects=lambda rows: [subjects[row] for row in rows],
        verdicts=judge_beams(studies, others, criteria, progress),
        beams=studies,
        other_beams=others,
    )


def study_networks(networks: "list[Network]", criteria: Criteria) -> "list[BeamStudy]":
    """One study of each beam for a whole run, so that a beam is fitted once however many neighbours it has."""
    if not networks:
        return []
    from compliance.rules.beams.study import studies_of

    return [study for network in networks for study in studies_of(network, criteria)]


def assess_network(
    network: "Network", studies: "list[BeamStudy]", criteria: Criteria, progress: Progress
) -> Assessment:
    """``studies`` are those of all the run's beams, which may be this network's neighbours."""
    own = [study for study in studies if study.network is network]
    others = [study for study in studies if study.network is not network]
    return assess_beams(network.file, own, others, criteria, progress)
