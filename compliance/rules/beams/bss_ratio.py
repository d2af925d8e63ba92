"""BSS-RATIO: planning advice after Kovač, on the shape of a beam. It is no ITU limit.

major width / minor width ≤ 2
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule["limit_ratio"]
    if study.beam is None:
        return cannot_tell(study.lacking(BeamNeeds.BEAM), limit)
    ellipse = study.beam.ellipse
    ratio = ellipse.major_deg / ellipse.minor_deg
    return Outcome(
        value=ratio,
        limit=limit,
        message=f"the major axis is {beside(ratio, limit, 2)} times the minor (limit {limit:g})",
    )
