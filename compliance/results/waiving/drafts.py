"""What ``waive`` has to write: the failures that no waiver covers yet."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path

from compliance.models.settings import Settings, Waiver
from compliance.problems import Problem
from compliance.results.run import Results
from compliance.results.waiving.breaches import Breach, breaches_of, work_out_terms
from compliance.results.waiving.looseness import is_loose
from compliance.results.waiving.matching import match


@dataclass(frozen=True, kw_only=True)
class Drafts:
    breaches: list[Breach]  # to be waived, each with its terms
    refusals: list[Problem]  # at each failure that cannot be waived yet
    # The failures that only a loose waiver covers. A second one would tighten nothing, and might outlast the first.
    loosely_covered: int


def _waivers_read_with(target: Path, settings: Settings) -> list[Waiver]:
    """A check that is given another file of waivers does not read the usual one."""
    usual = settings.waivers_file
    if target.resolve() == usual.resolve():
        return list(settings.waivers)
    return [waiver for waiver in settings.waivers if waiver.origin.file != usual.as_posix()]


def _refusal(breach: Breach) -> Problem:
    message = f"{breach.verdicts.rule.code} cannot be waived for {breach.subject.label} while {breach.terms.unsettled}"
    return Problem(breach.assessment.file, breach.subject.line, column=None, message=message)


def drafts_for(results: Results, target: Path, today: date) -> Drafts:
    """``target`` is the file that the new waivers will go in."""
    settings = results.settings
    failing_codes = {rule.code for rule in settings.criteria.rules if settings.fails_the_run(rule.code)}
    failures = breaches_of(results.assessments, failing_codes)
    covering = match(failures, _waivers_read_with(target, settings), settings, today).covering
    uncovered = [breach for breach in failures if breach not in covering]
    work_out_terms(uncovered)
    return Drafts(
        breaches=[breach for breach in uncovered if not breach.terms.unsettled],
        refusals=[_refusal(breach) for breach in uncovered if breach.terms.unsettled],
        loosely_covered=sum(is_loose(waiver) for waiver in covering.values()),
    )
