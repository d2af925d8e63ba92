"""Which findings a report singles out."""

from collections import Counter

import numpy as np

from compliance.models.findings import FAIL, NOT_EVALUATED, STATUSES, WARN, Finding, Verdicts
from compliance.notation.wording import listed, plural
from compliance.physics.arrays import Ints, unknown_then_lowest
from compliance.results.assessment import Assessment
from compliance.results.run import Results

# More are shown only if more rules than this fail.
_ROOM_ON_FIRST_PAGE = 6
_SUBJECTS_AT_A_TIME = 100


def _worst_first(verdicts: Verdicts, status: int) -> Ints:
    """The indices of one status, from the least margin. One with no margin counts as worst."""
    with_status = np.flatnonzero(verdicts.status == status)
    return with_status[unknown_then_lowest(verdicts.margin[with_status])]


def _by_margin(findings: list[Finding]) -> list[Finding]:
    return sorted(findings, key=lambda finding: (finding.margin is not None, finding.margin or 0))


def least_margin_first(results: Results, status: int, *, most_a_rule: int) -> list[Finding]:
    """Findings of one status: from each rule and file, those of least margin."""
    findings: list[Finding] = []
    for assessment in results.assessments:
        for verdicts in assessment.verdicts:
            findings += assessment.described(verdicts, _worst_first(verdicts, status)[:most_a_rule])
    return _by_margin(findings)


def _worst_subjects(assessment: Assessment, verdicts: Verdicts, status: int) -> list[Finding]:
    """The worst few under one rule in one file. A station with many rows stands once, by its worst."""
    indices = _worst_first(verdicts, status)
    index_by_key: dict[str, int] = {}
    for start in range(0, len(indices), _SUBJECTS_AT_A_TIME):
        block = indices[start : start + _SUBJECTS_AT_A_TIME]
        for index, subject in zip(block.tolist(), assessment.subjects(verdicts.rows[block]), strict=True):
            index_by_key.setdefault(subject.key, index)
        if len(index_by_key) >= _ROOM_ON_FIRST_PAGE:
            break
    chosen = list(index_by_key.values())[:_ROOM_ON_FIRST_PAGE]
    return assessment.described(verdicts, np.array(chosen, np.intp))


def _rules_in_turn(findings: list[Finding]) -> list[Finding]:
    """Margins in different units do not compare, so each rule's first finding comes before any rule's second."""
    rounds: list[list[Finding]] = []
    turns_taken: Counter[str] = Counter()
    for finding in findings:
        turn = turns_taken[finding.rule]
        if turn == len(rounds):
            rounds.append([])
        rounds[turn].append(finding)
        turns_taken[finding.rule] += 1
    return [finding for one_round in rounds for finding in one_round]


def _candidates(results: Results, status: int) -> list[Finding]:
    findings: list[Finding] = []
    for assessment in results.assessments:
        for verdicts in assessment.verdicts:
            findings += _worst_subjects(assessment, verdicts, status)
    return _rules_in_turn(_by_margin(findings))


def worst_findings(results: Results) -> list[Finding]:
    """For the first page: the worst of every rule that fails the run, and then more failures as far as there is room.

    Any room that is left goes to warnings, and to what could not be evaluated.
    """
    failures = _candidates(results, FAIL)
    warnings = []
    for finding in _candidates(results, WARN):
        if results.counts_as(finding.rule, finding.status) == "fail":
            failures.append(finding)
        else:
            warnings.append(finding)
    not_evaluated = _candidates(results, NOT_EVALUATED)

    failing_rules = {finding.rule for finding in failures}
    shown = _rules_in_turn(failures)[: max(_ROOM_ON_FIRST_PAGE, len(failing_rules))]
    room = max(_ROOM_ON_FIRST_PAGE - len(shown), 0)
    # What was not evaluated may hide a failure, so warnings never take all the room from it.
    room_for_warnings = room - 1 if not_evaluated and room else room
    warnings = warnings[:room_for_warnings]
    return shown + warnings + not_evaluated[: room - len(warnings)]


def left_out_phrase(results: Results, shown: list[Finding]) -> str:
    """What the first page does not show, such as "2 failures and 1 warning". Empty if it shows all."""
    shown_counts = Counter(finding.status for finding in shown)
    left_out = {status: results.summary[status] - shown_counts[status] for status in STATUSES}
    phrases = []
    if left_out["fail"]:
        phrases.append(plural(left_out["fail"], "failure"))
    if left_out["warn"]:
        phrases.append(plural(left_out["warn"], "warning"))
    if left_out["not_evaluated"]:
        phrases.append(f"{plural(left_out['not_evaluated'], 'finding')} that could not be evaluated")
    return listed(phrases)
