"""Results as JUnit XML: a suite for each file, a case for each finding, and a last suite for the input itself."""

from collections import Counter
from collections.abc import Iterator, Sequence
from enum import StrEnum
from html import escape

import numpy as np

from compliance.models.findings import PASS, STATUSES
from compliance.notation.wording import STATUS_WORDS, printable
from compliance.output.formats.station_remedies import findings_with_remedies
from compliance.output.formats.text import in_full, titled, unconfirmed_limits
from compliance.problems import Problem
from compliance.results.assessment import Assessment
from compliance.results.run import Results

Attributes = dict[str, object]


class _Outcome(StrEnum):
    """How a case ends. The value is the element that says so, though a case that passed holds none."""

    passed = "passed"
    remark = "system-out"  # it passes, with something to say
    failure = "failure"
    error = "error"
    skipped = "skipped"


_OUTCOME_OF_STATUS = {
    "fail": _Outcome.failure,
    "warn": _Outcome.remark,
    "not_evaluated": _Outcome.skipped,
    "waived": _Outcome.skipped,
    "pass": _Outcome.passed,
}


def as_junit(results: Results, passes: bool) -> Iterator[str]:
    """Without ``passes``, all the passes of one rule in one file make a single case."""
    # The totals stand before the cases, so they are counted from the arrays and the cases can still stream.
    file_tallies = [_file_tally(assessment, results, passes) for assessment in results.assessments]
    input_tally = _input_tally(results)
    whole_tally = sum(file_tallies, start=input_tally)

    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f"<testsuites{_totals('itu-compliance', whole_tally)}>\n"
    for assessment, tally in zip(results.assessments, file_tallies, strict=True):
        yield f"  <testsuite{_totals(assessment.file, tally)}>\n"
        yield from _finding_cases(assessment, results, passes)
        if not passes:
            yield from _merged_pass_cases(assessment)
        yield "  </testsuite>\n"
    yield f"  <testsuite{_totals('input', input_tally)}>\n"
    yield from _properties(results)
    yield from _input_cases(results)
    yield "  </testsuite>\n"
    yield "</testsuites>\n"


def _file_tally(assessment: Assessment, results: Results, passes: bool) -> Counter[_Outcome]:
    tally: Counter[_Outcome] = Counter()
    for verdicts in assessment.verdicts:
        cases_by_status = np.bincount(verdicts.status, minlength=len(STATUSES)).tolist()
        if not passes:
            cases_by_status[PASS] = min(cases_by_status[PASS], 1)
        for status, cases in zip(STATUSES, cases_by_status, strict=True):
            tally[_OUTCOME_OF_STATUS[results.counts_as(verdicts.rule.code, status)]] += cases
    return tally


def _finding_cases(assessment: Assessment, results: Results, passes: bool) -> Iterator[str]:
    for finding, station_remedy in findings_with_remedies(assessment, passes):
        attributes: Attributes = {
            "classname": finding.rule,
            # Some viewers merge cases of one name, and stations may share an id.
            "name": f"{titled(finding)}, line {finding.line}",
            "file": finding.file,
            "line": finding.line,
        }
        message = f"{STATUS_WORDS[finding.status]}: {in_full(finding)}"
        notes = [f"To meet every rule: {station_remedy}"] if station_remedy else []
        notes.append(f"Basis: {finding.basis}")
        yield _case(attributes, _OUTCOME_OF_STATUS[results.counts_as(finding.rule, finding.status)], message, notes)


def _merged_pass_cases(assessment: Assessment) -> Iterator[str]:
    for verdicts in assessment.verdicts:
        count = np.count_nonzero(verdicts.status == PASS)
        if count:
            attributes: Attributes = {"classname": verdicts.rule.code, "name": f"{count} pass", "file": assessment.file}
            yield _case(attributes, _Outcome.passed)


def _no_rule_applied(results: Results) -> bool:
    """Whether the run judged nothing, with no error to explain that."""
    return not results.counts_by_rule and not results.errors


def _input_tally(results: Results) -> Counter[_Outcome]:
    tally = Counter({_Outcome.error: len(results.errors), _Outcome.remark: len(results.warnings)})
    tally[_Outcome.skipped] = len(results.doubts)
    if _no_rule_applied(results):
        tally[_Outcome.skipped] += 1
    return tally


def _input_cases(results: Results) -> Iterator[str]:
    for error in results.errors:
        yield _problem_case(error, _Outcome.error)
    for doubt in results.doubts:
        yield _problem_case(doubt, _Outcome.skipped)
    for warning in results.warnings:
        yield _problem_case(warning, _Outcome.remark)
    if _no_rule_applied(results):
        yield _case({"classname": "INPUT", "name": "rules"}, _Outcome.skipped, "no rule applied to anything")


def _problem_case(problem: Problem, outcome: _Outcome) -> str:
    attributes: Attributes = {"classname": "INPUT", "name": problem.place, "file": problem.file}
    if problem.line:
        attributes["line"] = problem.line
    return _case(attributes, outcome, problem.message)


def _properties(results: Results) -> Iterator[str]:
    yield "    <properties>\n"
    yield f'      <property name="verdict" value="{results.verdict}"/>\n'
    for override in results.settings.overrides:
        yield f'      <property name="override" value="{_xml(override)}"/>\n'
    for limit in unconfirmed_limits(results):
        yield f'      <property name="unconfirmed" value="{_xml(limit)}"/>\n'
    yield "    </properties>\n"


def _xml(value: object) -> str:
    return escape(printable(str(value)))


def _spelled(attributes: Attributes) -> str:
    return "".join(f' {key}="{_xml(value)}"' for key, value in attributes.items())


def _totals(name: str, tally: Counter[_Outcome]) -> str:
    """The attributes of a suite, or of all the suites together."""
    attributes: Attributes = {
        "name": name,
        "tests": tally.total(),
        "failures": tally[_Outcome.failure],
        "errors": tally[_Outcome.error],
        "skipped": tally[_Outcome.skipped],
    }
    return _spelled(attributes)


def _case(attributes: Attributes, outcome: _Outcome, message: str = "", notes: Sequence[str] = ()) -> str:
    """Viewers show the message in their lists, and the body, which adds the notes, when a case is opened."""
    if outcome is _Outcome.passed:
        return f"    <testcase{_spelled(attributes)}/>\n"
    body = "\n".join(_xml(line) for line in [message, *notes])
    if outcome is _Outcome.remark:
        element = f"<{outcome}>{body}</{outcome}>"
    else:
        element = f'<{outcome} message="{_xml(message)}">{body}</{outcome}>'
    return f"    <testcase{_spelled(attributes)}>{element}</testcase>\n"
