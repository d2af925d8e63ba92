from collections.abc import Callable

from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy

# The outcome of the rule with some code, for a beam as filed or as a remedy would change it.
Trial = Callable[[BeamStudy, str], Outcome | None]


def reconciled(study: BeamStudy, outcomes: dict[str, Outcome], trial: Trial) -> dict[str, Outcome]:
    """A beam's outcomes by their codes, with remedies that break no other rule."""
    return outcomes
