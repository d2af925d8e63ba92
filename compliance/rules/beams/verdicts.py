"""From the outcomes of a beam rule to its statuses and findings."""

import math
from enum import Enum, auto

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL, FAIL, NOT_EVALUATED, PASS, WARN, Explanation, Verdicts, finite
from compliance.physics.arrays import floats
from compliance.rules.beams.bases import beam_basis
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy
from compliance.rules.judging import shown_margin


class Standing(Enum):
    MET = auto()
    BROKEN = auto()
    OPEN = auto()  # the limit lies between the bounds that a shaped beam's contours give
    UNKNOWN = auto()  # for lack of an input


def _margin(rule: Rule, outcome: Outcome, value: float | None) -> float:
    if value is None or outcome.limit is None:
        return math.nan
    return value - outcome.limit if rule.at_least else outcome.limit - value


def _worst_and_best(rule: Rule, outcome: Outcome) -> tuple[float | None, float | None]:
    least, most = outcome.bounds or (outcome.value, outcome.value)
    return (least, most) if rule.at_least else (most, least)


def standing_of(rule: Rule, outcome: Outcome) -> Standing:
    if outcome.broken:
        return Standing.BROKEN
    worst, best = _worst_and_best(rule, outcome)
    least_margin, most_margin = _margin(rule, outcome, worst), _margin(rule, outcome, best)
    if math.isnan(least_margin) or math.isnan(most_margin):
        return Standing.UNKNOWN
    if most_margin < -EQUAL:
        return Standing.BROKEN
    if least_margin < -EQUAL:
        return Standing.OPEN
    if outcome.doubt is not None:
        return Standing.UNKNOWN
    return Standing.MET


def _status(study: BeamStudy, rule: Rule, standing: Standing) -> int:
    if standing is Standing.MET:
        return PASS
    if rule.level == "error":
        return FAIL if standing is Standing.BROKEN else NOT_EVALUATED
    # A rule that has no say in the verdict cannot leave the run incomplete either, so it warns.
    if standing is Standing.UNKNOWN and not study.criteria.only_informs(rule.code):
        return NOT_EVALUATED
    return WARN


def _explanation(outcome: Outcome, standing: Standing) -> Explanation:
    if standing is Standing.UNKNOWN and outcome.doubt:
        message = f"cannot be evaluated in full: {outcome.doubt}. Elsewhere, {outcome.message}"
        return Explanation(message=message, details=outcome.details)
    message, details = outcome.message, outcome.details
    if standing is Standing.OPEN and outcome.if_open:
        message = outcome.if_open
    if outcome.bounds is not None:
        least, most = outcome.bounds
        details = details | {"least_value": finite(least), "most_value": finite(most)}
    remedy = None if standing is Standing.MET else outcome.remedy
    return Explanation(message=message, remedy=remedy, details=details)


def verdicts_of(rule: Rule, studies: list[BeamStudy], outcome_by_row: dict[int, Outcome]) -> Verdicts:
    status, has_value, worst_values, explanations = [], [], [], []
    for row, outcome in outcome_by_row.items():
        standing = standing_of(rule, outcome)
        status.append(_status(studies[row], rule, standing))
        has_value.append(status[-1] != NOT_EVALUATED and standing is not Standing.UNKNOWN)
        worst_values.append(_worst_and_best(rule, outcome)[0])
        explanations.append(_explanation(outcome, standing))

    outcomes = list(outcome_by_row.values())
    # In an array, None becomes NaN.
    value = np.where(has_value, floats([outcome.value for outcome in outcomes]), np.nan)
    worst_value = np.where(has_value, floats(worst_values), np.nan)
    limit = floats([outcome.limit for outcome in outcomes])
    sign = 1 if rule.at_least else -1
    return Verdicts(
        rule=rule,
        rows=np.array(list(outcome_by_row), np.intp),
        status=np.array(status, np.int8),
        value=value,
        limit=limit,
        margin=shown_margin(sign * (value - limit)),
        basis=np.array([beam_basis(studies[row], rule) for row in outcome_by_row], np.uint8),
        explain=lambda indices: [explanations[index] for index in indices],
        worst_value=worst_value,
        least_margin=shown_margin(sign * (worst_value - limit)),
    )
