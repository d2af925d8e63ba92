"""Findings that are no failures and are much alike, gathered so that they do not bury the rest."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from compliance.models.findings import FAIL, NOT_EVALUATED, STATUSES, WAIVED, WARN, Finding, Verdicts
from compliance.physics.arrays import Bools, Ints, unknown_then_lowest
from compliance.results.assessment import Assessment
from compliance.results.run import Results

_MOST_LISTED_SINGLY = 5
_EXAMPLES = 3
_AT_A_TIME = 20_000


class _Likeness(NamedTuple):
    status: int
    rule: str
    remedy: str | None = None  # findings that were not evaluated are alike only if the same input would settle them


class _Members(NamedTuple):
    """Those of a group that are in one file."""

    assessment: Assessment
    verdicts: Verdicts
    positions: Ints


@dataclass(frozen=True, kw_only=True)
class Group:
    rule: str
    status: str
    count: int
    noun: str  # "station" or "beam"
    files: list[str]
    shared_remedy: str | None
    examples: list[Finding]  # those of least margin, or else the first


class Gathered(NamedTuple):
    rest: list[Assessment]  # without the findings that are in a group
    groups: list[Group]


def gathered(results: Results) -> Gathered:
    members_by_likeness: dict[_Likeness, list[_Members]] = defaultdict(list)
    for assessment in results.assessments:
        fails = _subjects_that_fail(assessment, results)
        for verdicts in assessment.verdicts:
            for likeness, positions in _alike(assessment, verdicts, fails).items():
                if len(positions):
                    members_by_likeness[likeness].append(_Members(assessment, verdicts, positions))

    groups = []
    is_grouped = {own: np.zeros(len(own.rows), bool) for each in results.assessments for own in each.verdicts}
    for likeness, members in members_by_likeness.items():
        count = sum(len(own.positions) for own in members)
        if count > _MOST_LISTED_SINGLY:
            groups.append(_group(likeness, members, count))
            for own in members:
                is_grouped[own.verdicts][own.positions] = True
    groups.sort(key=lambda group: (STATUSES.index(group.status), -group.count))
    rest = [
        replace(assessment, verdicts=[own.take(np.flatnonzero(~is_grouped[own])) for own in assessment.verdicts])
        for assessment in results.assessments
    ]
    return Gathered(rest, groups)


def _subjects_that_fail(assessment: Assessment, results: Results) -> Bools:
    fails = np.zeros(assessment.count, bool)
    for verdicts in assessment.verdicts:
        failing = [FAIL, WARN] if results.settings.fails_the_run(verdicts.rule.code) else [FAIL]
        fails[verdicts.rows[np.isin(verdicts.status, failing)]] = True
    return fails


def _alike(assessment: Assessment, verdicts: Verdicts, subject_fails: Bools) -> dict[_Likeness, Ints]:
    code = verdicts.rule.code
    # The warnings of a station that fails stay beside its failure, since its remedy speaks of both.
    only_warns = (verdicts.status == WARN) & ~subject_fails[verdicts.rows]
    alike: dict[_Likeness, Ints] = {
        _Likeness(WARN, code): np.flatnonzero(only_warns),
        _Likeness(WAIVED, code): np.flatnonzero(verdicts.status == WAIVED),
    }
    not_evaluated = np.flatnonzero(verdicts.status == NOT_EVALUATED)
    positions_by_remedy: dict[str | None, list[int]] = defaultdict(list)
    for start in range(0, len(not_evaluated), _AT_A_TIME):
        positions = not_evaluated[start : start + _AT_A_TIME]
        for position, explanation in zip(positions.tolist(), verdicts.explain(positions), strict=True):
            positions_by_remedy[explanation.remedy].append(position)
    for remedy, own in positions_by_remedy.items():
        alike[_Likeness(NOT_EVALUATED, code, remedy)] = np.array(own)
    return alike


def _group(likeness: _Likeness, members: list[_Members], count: int) -> Group:
    margin = np.concatenate([own.verdicts.figures_at(own.positions).margin for own in members])
    positions = np.concatenate([own.positions for own in members])
    member_of_each = np.repeat(np.arange(len(members)), [len(own.positions) for own in members])
    examples = []
    for chosen in unknown_then_lowest(margin)[:_EXAMPLES]:
        own = members[member_of_each[chosen]]
        examples += own.assessment.described(own.verdicts, positions[[chosen]])
    return Group(
        rule=likeness.rule,
        status=STATUSES[likeness.status],
        count=count,
        noun="beam" if members[0].assessment.beams else "station",
        files=[own.assessment.file for own in members],
        shared_remedy=likeness.remedy,
        examples=examples,
    )
