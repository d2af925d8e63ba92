"""Remedies that raise or lower the e.i.r.p., which some rules bound from below and others from above."""

import math

from compliance.notation.wording import listed, rounded_up
from compliance.rules.beams.advice import Advice, other_help
from compliance.rules.beams.variants import CEILINGS, FLOORS, Variant

# A step is rounded up to 0.1 dB, unless only a finer one fits between two limits.
_DECIMALS = (1, 2, 3)


def steps_db(code: str, shortfall_db: float) -> list[float]:
    """The changes of e.i.r.p. that meet a rule, from the coarsest to the finest."""
    sign = 1 if code in FLOORS else -1
    return [sign * rounded_up(shortfall_db, decimals) for decimals in _DECIMALS]


def step_words(step_db: float) -> str:
    return f"{'raise' if step_db > 0 else 'lower'} the e.i.r.p. by {abs(step_db)} dB"


def rules_against_step(filed: Variant, step_db: float) -> list[str]:
    """The rules that would want the e.i.r.p. back again after a step."""
    opposed = CEILINGS if step_db > 0 else FLOORS
    # Where part of the area is out of sight, a rule has no value, and is broken at any power.
    with_a_value = [code for code in opposed if filed.has_value(code)]
    stepped = filed.as_in(filed.study.with_more_power(step_db))
    # A rule that already wants a step the other way need not be tried.
    return [code for code in with_a_value if filed.falls_short(code) or stepped.falls_short(code)]


def change_of_power(filed: Variant, code: str) -> Advice:
    shortfall_db = filed.shortfall_db(code)
    if math.isinf(shortfall_db):
        return Advice(
            options=["leave out what lies outside the lowest contour"],
            obstacles=["no e.i.r.p. is sure to be enough there without a lower contour"],
        )
    steps = steps_db(code, shortfall_db)
    if in_the_way := rules_against_step(filed, steps[-1]):
        more_or_less = "more" if code in FLOORS else "less"
        meets = "meets" if filed.study.filed.shaped is None else "is sure to meet"
        others = f"either {listed(in_the_way, joiner='or')}" if len(in_the_way) > 1 else in_the_way[0]
        obstacle = f"this rule needs {abs(steps[0])} dB {more_or_less}, and no e.i.r.p. {meets} both it and {others}"
        return Advice(obstacles=[obstacle + other_help(code, in_the_way)])
    step_db = next(step_db for step_db in steps if not rules_against_step(filed, step_db))
    return Advice(options=[step_words(step_db)], unchecked=filed.unchecked if step_db < 0 else ())
