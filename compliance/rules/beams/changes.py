"""A change to a beam, tried against every ITU rule. A small further change may mend what it breaks."""

from typing import NamedTuple

from compliance.models.filings import BeamEllipse
from compliance.notation.wording import listed
from compliance.physics.beams import Ellipse
from compliance.physics.patterns import peak_gain_dbi
from compliance.rules.beams.advice import Advice, other_help
from compliance.rules.beams.power_remedies import step_words, steps_db
from compliance.rules.beams.study import BeamStudy, ellipse_text
from compliance.rules.beams.variants import CEILINGS, FLOORS, ON_GEOMETRY, Variant

# Half or twice the power. More than this would be another design, and no longer a part of the same remedy.
_MOST_FURTHER_STEP_DB = 3.0


class Change(NamedTuple):
    words: list[str]  # all of which are to be done
    study: BeamStudy  # once they are


class Tried(NamedTuple):
    advice: Advice
    breaks: list[str]


def with_ellipse(study: BeamStudy, ellipse: Ellipse) -> BeamStudy:
    return study.changed(ellipse=BeamEllipse.model_construct(None, **ellipse._asdict()))


def refitted(change: Change) -> Change:
    """With the smallest beam that covers what the satellite sees."""
    assert change.study.fit is not None
    ellipse = change.study.fit.rounded
    return Change([*change.words, f"file the beam {ellipse_text(ellipse)}"], with_ellipse(change.study, ellipse))


def _with_its_gain(filed: Variant, change: Change) -> Change:
    """A declared gain that agreed with the beam's size goes on agreeing with it."""
    beam = change.study.beam
    if beam is None or not filed.broken_in(filed.as_in(change.study), ("BSS-GAIN",)):
        return change
    gain_dbi = round(peak_gain_dbi(beam.ellipse.major_deg, beam.ellipse.minor_deg), 2)
    return Change([*change.words, f"declare {gain_dbi:.2f} dBi"], change.study.changed(gain_dbi=gain_dbi))


def _breaks(filed: Variant, changed: Variant) -> list[str]:
    """The floors take long, and so are tried only on a beam that breaks nothing else."""
    return filed.broken_in(changed, ON_GEOMETRY + CEILINGS) or filed.broken_in(changed, FLOORS)


def _mending_step_db(filed: Variant, changed: Variant, breaks: list[str]) -> float | None:
    if set(breaks).intersection(ON_GEOMETRY):
        return None
    shortfall_db = max(changed.shortfall_db(code) for code in breaks)
    if shortfall_db > _MOST_FURTHER_STEP_DB:
        return None
    for step_db in steps_db(breaks[0], shortfall_db):
        if not _breaks(filed, changed.as_in(changed.study.with_more_power(step_db))):
            return step_db
    return None


def tried(filed: Variant, code: str, change: Change) -> Tried:
    """``code`` is that of the rule which the change is to meet."""
    words, study = _with_its_gain(filed, change)
    changed = filed.as_in(study)
    if breaks := _breaks(filed, changed):
        step_db = _mending_step_db(filed, changed, breaks)
        if step_db is None:
            obstacle = f"to {listed(words)} would break {listed(breaks)}{other_help(code, breaks)}"
            return Tried(Advice(obstacles=[obstacle]), breaks)
        words = [*words, step_words(step_db)]
        changed = changed.as_in(study.with_more_power(step_db))
    # As when the satellite comes near a neighbour whose filing lacks an input.
    no_longer_known = [other for other in CEILINGS if changed.is_unknown(other) and not filed.is_unknown(other)]
    advice = Advice(options=[" and ".join(words)], unchecked=(*filed.unchecked, *no_longer_known))
    return Tried(advice, breaks=[])
