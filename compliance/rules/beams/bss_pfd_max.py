"""BSS-PFD-MAX: Radio Regulations, Appendix 30, Annex 1, the greatest power flux-density.

For a beam of the List in Regions 1 and 3, anywhere on the Earth, in free space:

    e.i.r.p. toward the point − 10 log(4π d²) ≤ −103.6 dB(W/m²) in 27 MHz

The whole e.i.r.p. of one emission is counted. One wider than 27 MHz gets no credit, since the filing does not say
that its spectrum is flat.
"""

from dataclasses import replace

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, place, rounded_up
from compliance.physics import footprint
from compliance.physics.earth import WGS84
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    if study.region == 2 or study.entry.status != "list":
        return None
    limit, antenna, eirp_dbw = rule["limit_dbw_m2"], study.antenna, study.entry.eirp_dbw
    if antenna is None or eirp_dbw is None:
        return cannot_tell(study.lacking(BeamNeeds.BEAM | BeamNeeds.EIRP), limit)
    if isinstance(antenna, ShapedBeam):
        surely, perhaps = antenna.strongest_points()
    else:
        surely = perhaps = footprint.strongest_point(antenna)

    no_credit = ""
    if study.emission_width_mhz > study.channel_width_mhz:
        no_credit = f"; all of the {study.emission_width_mhz:g} MHz emission is counted, since it may not be flat"
    pfd_dbw_m2, most_dbw_m2 = eirp_dbw + surely.pfd_dbw_m2, eirp_dbw + perhaps.pfd_dbw_m2
    outcome = Outcome(
        value=pfd_dbw_m2,
        limit=limit,
        message=(
            f"the greatest free-space pfd is {beside(pfd_dbw_m2, limit)} dB(W/m²), "
            f"at {place(surely.latitude, surely.longitude)} (limit {limit:g}){no_credit}"
        ),
    )
    if not isinstance(antenna, ShapedBeam):
        return outcome

    # The gain at which that place gets just the limit, rounded down.
    range_km = WGS84.look(perhaps.latitude, perhaps.longitude, study.view.satellite).range_km
    allowed_db = -rounded_up(eirp_dbw - float(footprint.spreading_loss_db(range_km)) - limit, 2)
    return replace(
        outcome,
        bounds=(pfd_dbw_m2, most_dbw_m2),
        if_open=(
            f"the free-space pfd may reach {beside(most_dbw_m2, limit)} dB(W/m²), "
            f"at {place(perhaps.latitude, perhaps.longitude)} (limit {limit:g}){no_credit}; "
            f"a contour at {allowed_db:zg} dB would settle it there"
        ),
    )
