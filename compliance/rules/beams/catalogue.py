"""The table of beam rules."""

from collections.abc import Callable
from functools import partial

import numpy as np

from compliance.models.criteria import Criteria, Rule
from compliance.models.findings import NOT_EVALUATED, PASS, Explanation, Verdicts, judged, settled
from compliance.models.progress import Progress
from compliance.physics.arrays import floats
from compliance.rules.beams import beam_geometry, beam_power
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy

# A rule returns None for a beam that it does not apply to.
BeamRule = Callable[[BeamStudy, Rule], Outcome | None]

BEAM_RULES: dict[str, BeamRule] = {
    "BSS-COVERAGE": beam_geometry.coverage,
    "BSS-BEAMWIDTH": beam_geometry.beamwidth,
    "BSS-HORIZON": beam_geometry.elevation,
    "BSS-BAND": beam_geometry.band,
    "BSS-ORBIT": beam_geometry.orbit,
    "BSS-PFD-MAX": beam_power.greatest_flux,
    "BSS-PFD-EDGE": beam_power.edge_flux,
    "BSS-CN": beam_power.carrier_to_noise,
    "BSS-ELEVATION": beam_geometry.elevation,
    "BSS-GAIN": beam_geometry.gain,
    "BSS-OVERSIZE": beam_geometry.oversize,
    "BSS-RATIO": beam_geometry.axis_ratio,
    "BSS-ECLIPSE": beam_power.eclipse,
}


def _explanation(outcome: Outcome, status: int) -> Explanation:
    if status == NOT_EVALUATED and outcome.doubt:
        return Explanation(f"cannot be evaluated in full: {outcome.doubt}. Elsewhere, {outcome.message}")
    return Explanation(outcome.message, None if status == PASS else outcome.remedy, outcome.details)


def _verdicts(rule: Rule, outcomes: dict[int, Outcome]) -> Verdicts:
    found = list(outcomes.values())
    value, limit = floats([o.value for o in found]), floats([o.limit for o in found])
    margin = settled(value - limit if rule.at_least else limit - value)
    bound = np.where([o.broken for o in found], -np.inf, margin)
    status = judged(rule, np.where([bool(o.doubt) for o in found], np.nan, bound), bound)
    value, margin = (np.where(status == NOT_EVALUATED, np.nan, figure) for figure in (value, margin))
    explanations = [*map(_explanation, found, status.tolist())]
    rows = np.array(list(outcomes), np.intp)
    return Verdicts(rule, rows, status, value, limit, margin, lambda picked: [explanations[i] for i in picked])


def judge_beams(
    studies: list[BeamStudy], others: list[BeamStudy], criteria: Criteria, progress: Progress
) -> list[Verdicts]:
    table = BEAM_RULES | {"BSS-NEIGHBOUR": partial(beam_power.neighbour, others=others)}
    rules = [rule for rule in criteria.rules if rule.code in table]
    verdicts = []
    for done, rule in enumerate(rules):
        progress(rule.code, done / len(rules))
        outcomes = {row: outcome for row, study in enumerate(studies) if (outcome := table[rule.code](study, rule))}
        verdicts.append(_verdicts(rule, outcomes))
    return verdicts
