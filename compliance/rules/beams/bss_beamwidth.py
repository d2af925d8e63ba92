"""BSS-BEAMWIDTH: Radio Regulations, Appendix 30, the least half-power width of a beam.

minor width ≥ 0.6° in Regions 1 and 3, and 0.8° in Region 2
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit_deg = rule.regional(study.region, "deg")
    if study.beam is None:
        return cannot_tell(study.lacking(BeamNeeds.BEAM), limit_deg)
    minor_deg = study.beam.ellipse.minor_deg
    return Outcome(
        value=minor_deg,
        limit=limit_deg,
        message=f"the minor width is {beside(minor_deg, limit_deg, 2)}° (at least {limit_deg:g}°)",
    )
