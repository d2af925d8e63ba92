"""The findings and problems of a run from the worst to the best, for programs that show only the first of them.

Margins in different units do not compare. So at each rank the rules take turns, each with its least margin first, and
the problems with the input take their turn like a rule. A thousand bad rows then cannot hide the one failure.
"""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from compliance.models.findings import FAIL, PASS, STATUSES, WARN, Finding, Verdicts
from compliance.physics.arrays import Ints, unknown_then_lowest
from compliance.problems import Problem
from compliance.results.assessment import Assessment
from compliance.results.run import Results

_AT_A_TIME = 20_000


class RankedFinding(NamedTuple):
    finding: Finding
    verdicts: Verdicts  # that it is one of
    position: int  # in their arrays


class RankedProblem(NamedTuple):
    problem: Problem
    kind: str  # "error", "doubt" or "warning"


class _Queue(NamedTuple):
    """The findings of one rule at one rank, from every file."""

    source: Ints  # an index into the run's list of verdicts
    position: Ints


def worst_first(results: Results, passes: bool) -> Iterator[RankedFinding | RankedProblem]:
    problems_by_status = {
        "fail": [RankedProblem(error, "error") for error in results.errors],
        "not_evaluated": [RankedProblem(doubt, "doubt") for doubt in results.doubts],
        "warn": [RankedProblem(warning, "warning") for warning in results.warnings],
    }
    sources = [(assessment, verdicts) for assessment in results.assessments for verdicts in assessment.verdicts]
    for rank, status in enumerate(STATUSES):
        if rank == PASS and not passes:
            continue
        queues = _queues(results, [verdicts for _, verdicts in sources], rank)
        yield from _in_turn(problems_by_status.get(status, []), queues, sources)


def _ranks(results: Results, verdicts: Verdicts) -> Ints:
    """The statuses as a gate takes them."""
    if results.settings.fails_the_run(verdicts.rule.code):
        return np.where(verdicts.status == WARN, FAIL, verdicts.status)
    return verdicts.status


def _queues(results: Results, all_verdicts: list[Verdicts], rank: int) -> list[_Queue]:
    positions_by_rule: dict[str, dict[int, Ints]] = defaultdict(dict)
    for source, verdicts in enumerate(all_verdicts):
        positions = np.flatnonzero(_ranks(results, verdicts) == rank)
        if len(positions):
            positions_by_rule[verdicts.rule.code][source] = positions
    queues = []
    for by_source in positions_by_rule.values():
        margin = np.concatenate([all_verdicts[source].figures_at(own).margin for source, own in by_source.items()])
        source_of_each = np.concatenate([np.full(len(own), source) for source, own in by_source.items()])
        order = unknown_then_lowest(margin)
        queues.append(_Queue(source=source_of_each[order], position=np.concatenate([*by_source.values()])[order]))
    return queues


def _in_turn(
    problems: list[RankedProblem], queues: list[_Queue], sources: list[tuple[Assessment, Verdicts]]
) -> Iterator[RankedFinding | RankedProblem]:
    lines: list[Iterator[RankedFinding | RankedProblem]] = [iter(problems)]
    lines += [_described(queue, sources) for queue in queues]
    while lines:
        not_yet_empty = []
        for line in lines:
            if (item := next(line, None)) is not None:
                yield item
                not_yet_empty.append(line)
        lines = not_yet_empty


def _described(queue: _Queue, sources: list[tuple[Assessment, Verdicts]]) -> Iterator[RankedFinding]:
    """The findings are made a block at a time, so that a large register fits in memory."""
    for start in range(0, len(queue.source), _AT_A_TIME):
        source_of_each = queue.source[start : start + _AT_A_TIME]
        position_of_each = queue.position[start : start + _AT_A_TIME]
        made: dict[tuple[int, int], RankedFinding] = {}
        for source in np.unique(source_of_each).tolist():
            assessment, verdicts = sources[source]
            positions = np.sort(position_of_each[source_of_each == source])
            for position, finding in zip(positions.tolist(), assessment.described(verdicts, positions), strict=True):
                made[source, position] = RankedFinding(finding, verdicts, position)
        for place in zip(source_of_each.tolist(), position_of_each.tolist(), strict=True):
            yield made[place]
