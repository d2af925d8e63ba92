"""BSS-HORIZON and BSS-ELEVATION: the satellite's geometric elevation, at every point of the service area.

BSS-HORIZON, after the CCIR:                     elevation ≥ 5°
BSS-ELEVATION, a planning aim of Appendix 30:    elevation ≥ 20°
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, listed
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome:
    limit_deg = rule["limit_deg"]
    if lacking := study.lacking(BeamNeeds.AREA):
        return cannot_tell(lacking, limit_deg)
    view = study.view
    lowest = int(view.look.elevation_deg.argmin())
    lowest_deg = view.look.elevation_deg.item(lowest)
    where = view.label(lowest)
    message = f"the lowest elevation is {beside(lowest_deg, limit_deg)}°, at {where} (at least {limit_deg:g}°)"
    if view.unseen:
        message += f"; the satellite cannot see {listed(view.unseen, most=8)}"
    return Outcome(
        value=lowest_deg,
        limit=limit_deg,
        message=message,
    )
