"""BSS-GAIN: planning advice, that a declared peak gain agrees with the size of the beam.

|declared gain − 10 log(27843 / (major × minor))| ≤ 0.5 dB

The formula is that of Appendix 30, and the tolerance is this tool's.
"""

from compliance.models.criteria import Rule
from compliance.notation.wording import beside
from compliance.physics.patterns import peak_gain_dbi
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    declared_dbi, tolerance_db = study.entry.gain_dbi, rule["tolerance_db"]
    if declared_dbi is None:
        return None
    if study.beam is None:
        return cannot_tell(study.lacking(BeamNeeds.BEAM), tolerance_db)
    expected_dbi = peak_gain_dbi(study.beam.ellipse.major_deg, study.beam.ellipse.minor_deg)
    difference_db = abs(declared_dbi - expected_dbi)
    return Outcome(
        value=difference_db,
        limit=tolerance_db,
        message=(
            f"the declared {declared_dbi:g} dBi is {beside(difference_db, tolerance_db, 2)} dB from the "
            f"{expected_dbi:.2f} dBi of a beam this size (limit {tolerance_db:g})"
        ),
    )
