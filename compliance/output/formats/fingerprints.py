"""The fingerprints by which a reader of SARIF knows a result again after its row has moved or its figures changed."""

import hashlib
from collections import Counter
from typing import NamedTuple

import numpy as np

from compliance.models.findings import PASS, Verdicts
from compliance.output.formats.worst_first import RankedFinding
from compliance.physics.arrays import Ints
from compliance.problems import Problem
from compliance.results.assessment import Assessment

# The only fingerprint that GitHub reads. Left to itself it hashes the text at the line, which a workbook does not have.
_FOR_GITHUB = "primaryLocationLineHash"
_DIGITS = 24


class _Numbers(NamedTuple):
    """Stations may share an id, so a rule's findings for one id are numbered in the order of the file."""

    # Passes take no number of their own here, so that listing them changes no other fingerprint.
    among_those_listed: Ints
    within_the_status: Ints


def _hashed(*parts: str) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:_DIGITS]


def _site_and_frequency(assessment: Assessment, row: int) -> str:
    """What tells stations with one id apart, and does not change when one of them is mended."""
    if assessment.stations is None:
        return ""
    stations = assessment.stations.stations
    pointing = stations.pointing
    return f"{pointing.latitude_deg[row]:.4f} {pointing.longitude_deg[row]:.4f} {stations.frequency_mhz[row]:.3f}"


def _numbered(assessment: Assessment, verdicts: Verdicts, passes: bool) -> _Numbers:
    numbers = _Numbers(*np.zeros((2, len(verdicts.rows)), np.int32))
    positions = np.arange(len(verdicts.rows)) if passes else np.flatnonzero(verdicts.status != PASS)
    subjects = assessment.subjects(verdicts.rows[positions])
    listed: Counter[str] = Counter()
    with_status: Counter[tuple[str, str, int]] = Counter()
    for position, subject, status in zip(positions, subjects, verdicts.status[positions].tolist(), strict=True):
        if status != PASS:
            listed[subject.key] += 1
        alike = (subject.key, _site_and_frequency(assessment, verdicts.rows.item(position)), status)
        with_status[alike] += 1
        numbers.among_those_listed[position] = listed[subject.key]
        numbers.within_the_status[position] = with_status[alike]
    return numbers


class Fingerprints:
    def __init__(self, assessments: list[Assessment], passes: bool) -> None:
        self._passes = passes
        self._assessment_of = {verdicts: assessment for assessment in assessments for verdicts in assessment.verdicts}
        self._numbers: dict[Verdicts, _Numbers] = {}
        self._problems_seen: Counter[str] = Counter()

    def of_finding(self, ranked: RankedFinding) -> dict[str, str]:
        finding, verdicts, position = ranked
        if verdicts not in self._numbers:
            self._numbers[verdicts] = _numbered(self._assessment_of[verdicts], verdicts, self._passes)
        numbers = self._numbers[verdicts]
        subject = (finding.rule, finding.file, finding.key)
        site = _site_and_frequency(self._assessment_of[verdicts], verdicts.rows.item(position))
        return {
            "subject/v1": f"{_hashed(*subject)}:{numbers.among_those_listed[position]}",
            # A new status is a new alert. So a waiver closes the error, and a dismissed note hides no later failure.
            _FOR_GITHUB: f"{_hashed(*subject, site, finding.status)}:{numbers.within_the_status[position]}",
        }

    def of_problem(self, problem: Problem) -> dict[str, str]:
        """Call it once for each problem, since those that are worded alike are numbered as they come."""
        identity = _hashed("INPUT", problem.file, problem.message)
        self._problems_seen[identity] += 1
        return {_FOR_GITHUB: f"{identity}:{self._problems_seen[identity]}"}
