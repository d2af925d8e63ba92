"""An emission whose text may give a greater width than it surely does. A rule is judged at both widths."""

from compliance.notation.wording import quoted
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.study import BeamStudy, Trial
from compliance.rules.beams.verdicts import Standing, standing_of

_ON_THE_WIDTH = ("BSS-BAND", "BSS-ORBIT", "BSS-CN", "BSS-NEIGHBOUR", "BSS-MARGIN")


def at_both_widths(study: BeamStudy, outcomes: dict[str, Outcome], trial: Trial) -> dict[str, Outcome]:
    """The outcomes given are those at the greater width. A rule that is met at only one is not evaluated."""
    if study.emission_width_mhz == study.sure_width_mhz:
        return outcomes
    narrower = study.changed(emission=None)
    judged = dict(outcomes)
    for code in outcomes.keys() & _ON_THE_WIDTH:
        rule, wide, narrow = study.criteria[code], outcomes[code], trial(narrower, code)
        met_if_wide = standing_of(rule, wide) is Standing.MET
        met_if_narrow = narrow is None or standing_of(rule, narrow) is Standing.MET
        if met_if_wide != met_if_narrow:
            judged[code] = Outcome(
                value=None,
                limit=wide.limit,
                message=(
                    f"cannot be evaluated, since the emission {quoted(study.entry.emission)} may be "
                    f"{study.sure_width_mhz:g} or {study.emission_width_mhz:g} MHz wide. If it is the wider, "
                    f"{wide.message}"
                ),
                remedy="give the emission as a designator, such as 27M0G7W",
            )
    return judged
