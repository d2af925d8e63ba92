"""BSS-CN: Radio Regulations, Appendix 30, the carrier-to-noise ratio.

Throughout the service area, for 99 % of the worst month, in the width B of the emission:

    e.i.r.p. toward the point − atmospheric loss − free-space loss + G/T − 10 log(k B) ≥ 14 dB

It is worked out on the highest channel with no pointing error, at the test points and the area's weakest places.
"""

from dataclasses import replace

from compliance.models.criteria import Rule
from compliance.models.findings import finite
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy
from compliance.rules.beams.weakest_point import check_weakest_point


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit_db = rule["limit_db"]
    outcome = check_weakest_point(
        study, rule, name="C/N", level_of=lambda points: points.carrier_to_noise_db, limit=limit_db
    )
    if outcome.value is None:
        return outcome

    reception = study.reception(rule["worst_month_percent"])
    least_db, _ = outcome.bounds or (outcome.value, outcome.value)
    # The gain goes with 20 log of the diameter. Outside a shaped beam's contours, no dish is sure to be enough.
    dish_m = reception.dish_m * 10 ** ((limit_db - least_db) / 20)
    return replace(outcome, details=outcome.details | {"dish_needed_m": finite(dish_m)})
