"""Waivers: accepted findings, which still show, and which fail again when they change for the worse or expire."""

from dataclasses import replace
from datetime import date

from compliance.models.findings import WAIVED
from compliance.models.settings import Settings, Waiver
from compliance.notation.wording import quoted
from compliance.problems import Log, Problem
from compliance.results.assessment import Assessment


def _unused_warning(waiver: Waiver) -> Problem:
    subject = quoted(waiver.subject)
    if waiver.identity is not None:
        subject += f", {waiver.identity}"
    if waiver.file is not None:
        subject += f", in {waiver.file}"
    return replace(waiver.origin, message=f"unused waiver: nothing in this run breaks {waiver.rule} for {subject}")


def _superseded_warning(waiver: Waiver) -> Problem:
    message = f"unused waiver: others cover all that breaks {waiver.rule} for {quoted(waiver.subject)}, so delete it"
    return replace(waiver.origin, message=message)


def apply_waivers(assessments: list[Assessment], settings: Settings, today: date, log: Log) -> None:
    """Mark the findings that the waivers cover, and warn of the waivers that cover no finding or are loose."""
    waivers = [waiver for waiver in dict.fromkeys(settings.waivers) if waiver.rule not in settings.criteria.left_out]
    if not waivers:
        return
    from compliance.results.waiving.breaches import breaches_of
    from compliance.results.waiving.looseness import looseness_warnings
    from compliance.results.waiving.matching import match

    matches = match(breaches_of(assessments, {waiver.rule for waiver in waivers}), waivers, settings, today)
    for breach, waiver in matches.covering.items():
        until = f" until {waiver.expires}" if waiver.expires else ""
        breach.verdicts.status[breach.index] = WAIVED
        breach.verdicts.waiver_notes[breach.index] = f"waived{until}: {waiver.reason}"
    for breach, why_not in matches.why_not.items():
        breach.verdicts.waiver_notes[breach.index] = why_not

    idle = {waiver: _unused_warning(waiver) for waiver in matches.unused}
    idle |= {waiver: _superseded_warning(waiver) for waiver in matches.superseded}
    log.warnings += [idle[waiver] for waiver in waivers if waiver in idle]
    log.warnings += looseness_warnings(waiver for waiver in waivers if waiver not in idle)
