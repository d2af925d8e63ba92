"""BSS-PFD-EDGE: Radio Regulations, Appendix 30, the power flux-density in the service area.

Throughout the area, for 99 % of the worst month:

    e.i.r.p. toward the point − atmospheric loss − 10 log(4π d²) ≥ −108 dB(W/m²), or −107 in Region 2

It is worked out on the highest channel with no pointing error, at the test points and the area's weakest places.
"""

from compliance.models.criteria import Rule
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy
from compliance.rules.beams.weakest_point import check_weakest_point


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit = rule.regional(study.region, "dbw_m2")
    return check_weakest_point(study, rule, name="the pfd", level_of=lambda points: points.pfd_dbw_m2, limit=limit)
