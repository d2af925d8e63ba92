"""BSS-OVERSIZE: this tool's planning advice, that a beam is no larger than its service area needs.

major × minor ≤ 1.2 × (major × minor of the smallest beam that covers)
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule["limit_ratio"]
    if lacking := study.lacking(BeamNeeds.AREA):
        return cannot_tell(lacking, limit)
    if study.beam is None or study.fit is None:
        return cannot_tell(["a service area that the satellite sees"], limit)
    ratio = study.beam.ellipse.area_deg2 / study.fit.exact.area_deg2
    return Outcome(
        value=ratio,
        limit=limit,
        message=f"the beam is {beside(ratio, limit, 2)} times the size of the smallest that covers (limit {limit:g})",
    )
