"""Notes of the defaults that a beam's pass rests on.

None of these is the harshest reading, but each bears only on rules that give warnings. So a default is noted where
such a rule can fail the run: under --strict, or where a project has made it an error. The cross-polar level of a shaped
beam is this tool's own figure, and is noted in any run that uses it.
"""

from collections.abc import Callable
from typing import NamedTuple

from compliance.models.findings import NO_RULE_APPLIES, PASS
from compliance.models.settings import Settings
from compliance.notation.wording import listed, quoted
from compliance.problems import Log
from compliance.results.assessment import Assessment
from compliance.results.other_regions import status_of
from compliance.rules.beams.fluxes import assumed_cross_polar_db
from compliance.rules.beams.study import BeamStudy

_RAIN_RULES = ("BSS-PFD-EDGE", "BSS-CN")
_NEIGHBOUR_RULES = ("BSS-NEIGHBOUR", "BSS-MARGIN")


class _Default(NamedTuple):
    rules: tuple[str, ...]  # that it bears on
    words: Callable[[BeamStudy], str | None]  # None if the filing does not leave it to the default


def _polarization(study: BeamStudy) -> str | None:
    return None if study.entry.polarization else "circular polarization"


def _heights(study: BeamStudy) -> str | None:
    lacks_altitude = any(point.altitude_m is None for point in study.filed.area.points)
    return "the map's height at test points without altitude_m" if lacks_altitude else None


def _receiver(study: BeamStudy) -> str | None:
    receiver = study.entry.receiver
    if receiver is None:
        return "the reference receiver"
    # With a G/T, the efficiency only bears on scintillation.
    keys = ["efficiency"] if receiver.g_over_t_db_k is not None else ["efficiency", "feeder_loss_db", "ground_noise_k"]
    figures = [f"{key} = {getattr(receiver, key):g}" for key in keys if key not in receiver.model_fields_set]
    if receiver.diameter_m is None:
        figures.append(f"diameter_m = {study.dish_m:g}")
    return f"a receiver with {listed(figures)}" if figures else None


def _pattern(study: BeamStudy) -> str | None:
    if study.entry.pattern or study.beam is None:
        return None
    return f"the pattern {study.beam.pattern.name}"


def _gain(study: BeamStudy) -> str | None:
    if study.entry.gain_dbi is not None or study.beam is None:
        return None
    return f"a peak gain of {study.beam.pattern.peak_dbi:.1f} dBi"


def _clock(study: BeamStudy) -> str | None:
    return "mean solar time" if study.network.utc_offset_h is None else None


_DEFAULTS = (
    _Default(_RAIN_RULES, _polarization),
    _Default(_RAIN_RULES, _heights),
    _Default(_RAIN_RULES, _receiver),
    _Default(_NEIGHBOUR_RULES, _pattern),
    _Default(_NEIGHBOUR_RULES, _gain),
    _Default(("BSS-ECLIPSE",), _clock),
)


def _note_cross_polar(assessment: Assessment, log: Log) -> None:
    for verdicts in assessment.verdicts:
        if verdicts.rule.code != "BSS-MARGIN":
            continue
        for row, study in enumerate(assessment.beams):
            shaped = study.filed.shaped
            if shaped is None or shaped.cross_polar is not None or status_of(verdicts, row) == NO_RULE_APPLIES:
                continue
            log.assume(
                assessment.file,
                f"beam {quoted(study.entry.name)} has no cross-polar diagram, so BSS-MARGIN takes that gain as "
                f"{-assumed_cross_polar_db(study):g} dB under the peak, and never above the co-polar gain",
            )


def note_defaults(assessment: Assessment, settings: Settings, log: Log) -> None:
    """One note for each beam that needs it."""
    _note_cross_polar(assessment, log)
    deciding = [verdicts for verdicts in assessment.verdicts if settings.fails_the_run(verdicts.rule.code)]
    for row, study in enumerate(assessment.beams):
        passed = {verdicts.rule.code for verdicts in deciding if status_of(verdicts, row) == PASS}
        relied_on = [default.words(study) for default in _DEFAULTS if passed.intersection(default.rules)]
        if assumed := [words for words in relied_on if words]:
            log.assume(assessment.file, f"for beam {quoted(study.entry.name)}, these are assumed: {'; '.join(assumed)}")
