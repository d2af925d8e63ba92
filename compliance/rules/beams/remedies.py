"""The remedy of each beam rule. None breaks an ITU rule that the beam meets, whether or not the run selects it."""

from collections.abc import Callable
from dataclasses import replace

from compliance.notation.wording import listed, rounded_up
from compliance.physics.patterns import peak_gain_dbi
from compliance.rules.beams import bss_band, bss_orbit
from compliance.rules.beams.advice import Advice
from compliance.rules.beams.changes import Change, refitted, tried, with_ellipse
from compliance.rules.beams.channel_remedies import narrower_emission, without_channels
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.position_remedies import move_of_satellite
from compliance.rules.beams.power_remedies import change_of_power, rules_against_step
from compliance.rules.beams.study import BeamStudy, Trial
from compliance.rules.beams.variants import FLOORS, Variant

_LEAVE_OUT = "leave out what the satellite cannot see"


def _smallest_beam(filed: Variant, code: str) -> Advice:
    return tried(filed, code, refitted(Change([], filed.study))).advice


def _coverage(filed: Variant, code: str) -> Advice | None:
    study, outcome = filed.study, filed.outcome(code)
    if study.filed.shaped is not None:
        return None
    if not study.view.unseen:
        return _smallest_beam(filed, code)
    move = move_of_satellite(filed, code)
    if outcome is not None and outcome.details["outside"]:
        return move.otherwise(tried(filed, code, refitted(Change([_LEAVE_OUT], study))).advice)
    return move.otherwise(_LEAVE_OUT)


def _beamwidth(filed: Variant, code: str) -> Advice:
    study = filed.study
    assert study.beam is not None
    least_deg, ellipse = study.tolerances.least_width_deg, study.beam.ellipse
    axes = "both axes" if ellipse.major_deg < least_deg else "the minor axis"
    widened = with_ellipse(study, ellipse._replace(major_deg=max(ellipse.major_deg, least_deg), minor_deg=least_deg))
    return tried(filed, code, Change([f"widen {axes} to {least_deg:g}°"], widened)).advice


def _ratio(filed: Variant, code: str) -> Advice:
    study = filed.study
    assert study.beam is not None
    ellipse = study.beam.ellipse
    # A project may set the limit under 1, but no beam is rounder than a circle.
    minor_deg = min(rounded_up(ellipse.major_deg / study.criteria[code]["limit_ratio"], 2), ellipse.major_deg)
    if minor_deg < study.tolerances.least_width_deg <= ellipse.major_deg:
        minor_deg = study.tolerances.least_width_deg
    change = Change(
        [f"widen the minor axis to {minor_deg:g}°"], with_ellipse(study, ellipse._replace(minor_deg=minor_deg))
    )
    return tried(filed, code, change).advice.otherwise("share the area between two beams")


def _gain(filed: Variant, code: str) -> Advice:
    study = filed.study
    assert study.beam is not None
    gain_dbi = round(peak_gain_dbi(study.beam.ellipse.major_deg, study.beam.ellipse.minor_deg), 2)
    advice = tried(filed, code, Change([f"declare {gain_dbi:.2f} dBi"], study.changed(gain_dbi=gain_dbi))).advice
    # The peak gain only sets the floor of the far side lobes, which serve no one.
    return replace(advice, unchecked=()).otherwise("check the widths")


def _band(filed: Variant, code: str) -> Advice:
    outside = bss_band.channels_outside(filed.study, filed.study.criteria[code])
    return without_channels(filed, code, outside).otherwise(narrower_emission(filed, code))


def _orbit(filed: Variant, code: str) -> Advice:
    barred = bss_orbit.barred_channels(filed.study, filed.study.criteria[code])
    move = move_of_satellite(filed, code)
    return move.otherwise(without_channels(filed, code, barred)) if filed.study.region == 1 else move


def _elevation(filed: Variant, code: str) -> Advice:
    return move_of_satellite(filed, code).otherwise("trim the area")


def _eclipse(filed: Variant, code: str) -> Advice:
    return move_of_satellite(filed, code).otherwise("carry batteries for the full power")


def _reception(filed: Variant, code: str) -> Advice:
    if filed.study.view.unseen:
        return move_of_satellite(filed, code).otherwise(_LEAVE_OUT)
    advice, outcome = change_of_power(filed, code), filed.outcome(code)
    # Unlike the pfd, the C/N can also be mended on the ground.
    if outcome is not None and (dish_m := outcome.details.get("dish_needed_m")):
        return advice.otherwise(f"receive with a {rounded_up(dish_m, 2):.2f} m dish")
    return advice


def _neighbours(filed: Variant, code: str) -> Advice | None:
    """The rule's own remedy is an agreement, or less power. It stands unless that would leave too little signal."""
    outcome = filed.outcome(code)
    if outcome is None or outcome.remedy is None:
        return None
    if outcome.remedy_lowers_every_beam:
        # The network's other beams cannot be tried from here.
        return Advice(options=[outcome.remedy], unchecked=FLOORS)
    reduction_db = outcome.details.get("eirp_reduction_db")
    if reduction_db is None:
        return None
    if not rules_against_step(filed, -rounded_up(reduction_db)):
        return Advice(options=[outcome.remedy], unchecked=filed.unchecked)
    agreement = Advice(options=[f"seek the agreement of {listed(outcome.details['affected'])}"])
    return agreement.otherwise(change_of_power(filed, code))


# A rule that is not here, or for which this gives None, keeps the remedy that it gave itself.
_REMEDIES: dict[str, Callable[[Variant, str], Advice | None]] = {
    "BSS-COVERAGE": _coverage,
    "BSS-BEAMWIDTH": _beamwidth,
    "BSS-HORIZON": _elevation,
    "BSS-BAND": _band,
    "BSS-ORBIT": _orbit,
    "BSS-PFD-MAX": change_of_power,
    "BSS-PFD-EDGE": _reception,
    "BSS-CN": _reception,
    "BSS-ELEVATION": _elevation,
    "BSS-NEIGHBOUR": _neighbours,
    "BSS-MARGIN": _neighbours,
    "BSS-GAIN": _gain,
    "BSS-OVERSIZE": _smallest_beam,
    "BSS-RATIO": _ratio,
    "BSS-ECLIPSE": _eclipse,
}


def reconciled(study: BeamStudy, outcomes: dict[str, Outcome], trial: Trial) -> dict[str, Outcome]:
    """A beam's outcomes by their codes, with remedies that break no other rule."""
    filed = Variant(study, trial, known=outcomes)
    with_remedies = dict(outcomes)
    for code, outcome in outcomes.items():
        if code in _REMEDIES and filed.falls_short(code) and (advice := _REMEDIES[code](filed, code)):
            with_remedies[code] = replace(outcome, remedy=str(advice))
    return with_remedies
