"""BSS-PFD-MAX: Radio Regulations, Appendix 30, Annex 1, the greatest power flux-density.

For a beam of the List in Regions 1 and 3, anywhere on the Earth, in free space:

    e.i.r.p. toward the point − 10 log(4π d²) ≤ −103.6 dB(W/m²) in 27 MHz

The whole e.i.r.p. of one emission is counted. One wider than 27 MHz gets no credit, since the filing does not say
that its spectrum is flat.
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, place, rounded_up
from compliance.physics import footprint
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    if study.region == 2 or study.entry.status != "list":
        return None
    limit = rule["limit_dbw_m2"]
    if study.beam is None or study.entry.eirp_dbw is None:
        return cannot_tell(study.lacking(BeamNeeds.BEAM | BeamNeeds.EIRP), limit)
    latitude, longitude, pfd_for_0_dbw = footprint.strongest_point(study.beam)
    pfd_dbw_m2 = study.entry.eirp_dbw + pfd_for_0_dbw
    no_credit = ""
    if study.emission_width_mhz > study.channel_width_mhz:
        no_credit = f"; all of the {study.emission_width_mhz:g} MHz emission is counted, since it may not be flat"
    return Outcome(
        value=pfd_dbw_m2,
        limit=limit,
        message=(
            f"the greatest free-space pfd is {beside(pfd_dbw_m2, limit)} dB(W/m²), "
            f"at {place(latitude, longitude)} (limit {limit:g}){no_credit}"
        ),
        remedy=f"lower the e.i.r.p. by {rounded_up(pfd_dbw_m2 - limit):.1f} dB",
    )
