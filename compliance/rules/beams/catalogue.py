"""The beam rules by their codes, and how they are run on a network's beams."""

from collections.abc import Callable
from functools import partial

from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import Verdicts
from compliance.models.progress import Progress
from compliance.rules.beams import (
    bss_band,
    bss_beamwidth,
    bss_cn,
    bss_contours,
    bss_coverage,
    bss_eclipse,
    bss_elevation,
    bss_gain,
    bss_margin,
    bss_neighbour,
    bss_orbit,
    bss_oversize,
    bss_pfd_edge,
    bss_pfd_max,
    bss_ratio,
    bss_test_points,
    shaped_coverage,
)
from compliance.rules.beams.doubted_width import at_both_widths
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.remedies import reconciled
from compliance.rules.beams.study import BeamStudy
from compliance.rules.beams.verdicts import verdicts_of

# A rule returns None for a beam that it does not apply to.
BeamRule = Callable[[BeamStudy, Rule], Outcome | None]

# The rules that look at one beam alone.
BEAM_RULES: dict[str, BeamRule] = {
    "BSS-COVERAGE": bss_coverage.check,
    "BSS-BEAMWIDTH": bss_beamwidth.check,
    "BSS-HORIZON": bss_elevation.check,
    "BSS-BAND": bss_band.check,
    "BSS-ORBIT": bss_orbit.check,
    "BSS-PFD-MAX": bss_pfd_max.check,
    "BSS-PFD-EDGE": bss_pfd_edge.check,
    "BSS-CN": bss_cn.check,
    "BSS-ELEVATION": bss_elevation.check,
    "BSS-GAIN": bss_gain.check,
    "BSS-OVERSIZE": bss_oversize.check,
    "BSS-RATIO": bss_ratio.check,
    "BSS-ECLIPSE": bss_eclipse.check,
    "BSS-CONTOURS": bss_contours.check,
    "BSS-TEST-POINTS": bss_test_points.check,
}
# The rules that also need the beams of the run's other networks.
NEIGHBOUR_RULES: dict[str, Callable[[BeamStudy, Rule, list[BeamStudy]], Outcome | None]] = {
    "BSS-NEIGHBOUR": bss_neighbour.check,
    "BSS-MARGIN": bss_margin.check,
}
_ABOUT_AN_ELLIPSE = ("BSS-BEAMWIDTH", "BSS-GAIN", "BSS-OVERSIZE", "BSS-RATIO")


def outcome_of(study: BeamStudy, code: str, others: list[BeamStudy]) -> Outcome | None:
    rule = study.criteria[code]
    if code in NEIGHBOUR_RULES:
        return NEIGHBOUR_RULES[code](study, rule, others)
    if study.filed.shaped is not None:
        if code in _ABOUT_AN_ELLIPSE:
            return None
        if code == "BSS-COVERAGE":
            return shaped_coverage.check(study, rule)
    return BEAM_RULES[code](study, rule)


def judge_beams(
    studies: list[BeamStudy], others: list[BeamStudy], criteria: Criteria, progress: Progress
) -> list[Verdicts]:
    """The verdicts of each selected beam rule. ``others`` are the beams of the run's other networks."""
    rules = [rule for rule in criteria.rules if rule.code in BEAM_RULES or rule.code in NEIGHBOUR_RULES]
    trial = partial(outcome_of, others=others)
    outcomes_by_code: dict[str, dict[int, Outcome]] = {rule.code: {} for rule in rules}
    for row, study in enumerate(studies):
        outcomes = {}
        for done, rule in enumerate(rules):
            progress(rule.code, (row + done / len(rules)) / len(studies))
            outcome = trial(study, rule.code)
            if outcome is not None:
                outcomes[rule.code] = outcome
        outcomes = at_both_widths(study, outcomes, trial)
        for code, outcome in reconciled(study, outcomes, trial).items():
            outcomes_by_code[code][row] = outcome
    return [verdicts_of(rule, studies, outcomes_by_code[rule.code]) for rule in rules]
