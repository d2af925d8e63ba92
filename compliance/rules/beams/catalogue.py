"""The beam rules by their codes, and how they are run on a network's beams."""

from collections.abc import Callable
from functools import partial

import numpy as np

from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import NOT_EVALUATED, PASS, Explanation, Verdicts
from compliance.models.progress import Progress
from compliance.physics.arrays import floats
from compliance.rules.beams import (
    bss_band,
    bss_beamwidth,
    bss_cn,
    bss_coverage,
    bss_eclipse,
    bss_elevation,
    bss_gain,
    bss_neighbour,
    bss_orbit,
    bss_oversize,
    bss_pfd_edge,
    bss_pfd_max,
    bss_ratio,
)
from compliance.rules.beams.bases import beam_basis
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy
from compliance.rules.judging import is_broken, is_met, shown_margin, statuses

# A rule returns None for a beam that it does not apply to.
BeamRule = Callable[[BeamStudy, Rule], Outcome | None]

# The rules that look at one beam alone. BSS-NEIGHBOUR also needs the other networks of the run.
BEAM_RULES: dict[str, BeamRule] = {
    "BSS-COVERAGE": bss_coverage.check,
    "BSS-BEAMWIDTH": bss_beamwidth.check,
    "BSS-HORIZON": bss_elevation.check,
    "BSS-BAND": bss_band.check,
    "BSS-ORBIT": bss_orbit.check,
    "BSS-PFD-MAX": bss_pfd_max.check,
    "BSS-PFD-EDGE": bss_pfd_edge.check,
    "BSS-CN": bss_cn.check,
    "BSS-ELEVATION": bss_elevation.check,
    "BSS-GAIN": bss_gain.check,
    "BSS-OVERSIZE": bss_oversize.check,
    "BSS-RATIO": bss_ratio.check,
    "BSS-ECLIPSE": bss_eclipse.check,
}


def _explanation(outcome: Outcome, status: int) -> Explanation:
    if status == NOT_EVALUATED and outcome.doubt:
        return Explanation(message=f"cannot be evaluated in full: {outcome.doubt}. Elsewhere, {outcome.message}")
    remedy = None if status == PASS else outcome.remedy
    return Explanation(message=outcome.message, remedy=remedy, details=outcome.details)


def _verdicts(rule: Rule, studies: list[BeamStudy], outcome_by_row: dict[int, Outcome]) -> Verdicts:
    outcomes = list(outcome_by_row.values())
    # In an array, None becomes NaN.
    value = floats([outcome.value for outcome in outcomes])
    limit = floats([outcome.limit for outcome in outcomes])
    margin = value - limit if rule.at_least else limit - value
    doubted = np.array([outcome.doubt is not None for outcome in outcomes], bool)
    broken_anyway = np.array([outcome.broken for outcome in outcomes], bool)
    status = statuses(rule, met=is_met(margin) & ~doubted, broken=is_broken(margin) | broken_anyway)

    evaluated = status != NOT_EVALUATED
    explanations = [_explanation(outcome, status.item(n)) for n, outcome in enumerate(outcomes)]
    return Verdicts(
        rule=rule,
        rows=np.array(list(outcome_by_row), np.intp),
        status=status,
        value=np.where(evaluated, value, np.nan),
        limit=limit,
        margin=np.where(evaluated, shown_margin(margin), np.nan),
        basis=np.array([beam_basis(studies[row], rule) for row in outcome_by_row], np.uint8),
        explain=lambda indices: [explanations[index] for index in indices],
    )


def judge_beams(
    studies: list[BeamStudy], others: list[BeamStudy], criteria: Criteria, progress: Progress
) -> list[Verdicts]:
    """The verdicts of each selected beam rule. ``others`` are the beams of the run's other networks."""
    checks = BEAM_RULES | {"BSS-NEIGHBOUR": partial(bss_neighbour.check, others=others)}
    rules = [rule for rule in criteria.rules if rule.code in checks]
    verdicts = []
    for done, rule in enumerate(rules):
        progress(rule.code, done / len(rules))
        outcome_by_row = {}
        for row, study in enumerate(studies):
            outcome = checks[rule.code](study, rule)
            if outcome is not None:
                outcome_by_row[row] = outcome
        verdicts.append(_verdicts(rule, studies, outcome_by_row))
    return verdicts
