from compliance.rules.beams.doubted_width import at_both_widths
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy, Trial


def reconciled(study: BeamStudy, outcomes: dict[str, Outcome], trial: Trial) -> dict[str, Outcome]:
    """A beam's outcomes by their codes, with remedies that break no other rule."""
    return at_both_widths(study, outcomes, trial)
