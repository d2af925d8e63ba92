from compliance.models.criteria import Rule
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome:
    raise NotImplementedError
