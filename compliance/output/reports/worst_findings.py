"""Which findings a report singles out."""

from collections import Counter

import numpy as np

from compliance.models.findings import FAIL, NOT_EVALUATED, WARN, Finding
from compliance.output.reports.parts import unknown_then_lowest
from compliance.results.run import Results

_MOST_ON_FIRST_PAGE = 6
# Of each rule and file. It is more than are shown, since many may be like rows of one station.
_MOST_CONSIDERED = 10 * _MOST_ON_FIRST_PAGE


def least_margin_first(results: Results, status: int, *, most_a_rule: int) -> list[Finding]:
    """Findings of one status: from each rule and file, those of least margin. One with no margin counts as worst."""
    findings: list[Finding] = []
    for assessment in results.assessments:
        for verdicts in assessment.verdicts:
            with_status = np.flatnonzero(verdicts.status == status)
            worst_first = with_status[unknown_then_lowest(verdicts.margin[with_status])]
            findings += assessment.described(verdicts, worst_first[:most_a_rule])
    return sorted(findings, key=lambda finding: (finding.margin is not None, finding.margin or 0))


def _each_subject_once(findings: list[Finding]) -> list[Finding]:
    """Under each rule, the first finding of each subject."""
    firsts: dict[tuple[str, str], Finding] = {}
    for finding in findings:
        firsts.setdefault((finding.rule, finding.key), finding)
    return list(firsts.values())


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


def worst_findings(results: Results) -> list[Finding]:
    """For the first page: the worst of each status, and as many more as fit, with the worse statuses served first."""
    groups = []
    for status in (FAIL, WARN, NOT_EVALUATED):
        findings = least_margin_first(results, status, most_a_rule=_MOST_CONSIDERED)
        if findings:
            groups.append(_rules_in_turn(_each_subject_once(findings)))
    shown: list[Finding] = []
    for number, group in enumerate(groups, 1):
        kept_for_later_groups = len(groups) - number
        room = _MOST_ON_FIRST_PAGE - len(shown) - kept_for_later_groups
        shown += group[:room]
    return shown
