from compliance.models.criteria import Rule
from compliance.models.terms import Harm
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    return None


def harms(study: BeamStudy, rule: Rule) -> list[Harm]:
    return []
