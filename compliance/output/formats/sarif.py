"""Results as SARIF 2.1.0."""

import json
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from compliance.models.criteria import Rule
from compliance.models.findings import STATUSES
from compliance.notation.wording import printable, shortened
from compliance.output.formats.fingerprints import Fingerprints
from compliance.output.formats.json_text import list_lines
from compliance.output.formats.text import in_full
from compliance.output.formats.worst_first import RankedFinding, RankedProblem, worst_first
from compliance.results.records import Record
from compliance.results.run import Results
from compliance.version import __version__

_INPUT_RULE = {
    "id": "INPUT",
    "shortDescription": {"text": "Input that cannot be used, or that leaves a doubt"},
    "fullDescription": {
        "text": "A file, a row or a setting could not be read, or can be read in more than one way. "
        "An error or a doubt keeps the check from passing, since what was not read may break a rule."
    },
    "help": {"text": "Correct the input at the place that is shown, as the message says, and run the check again."},
    "defaultConfiguration": {"level": "warning"},
}
# Section 3.27.10 gives a level only to the kind "fail". The kind "open" means too little is known to decide.
_KIND_AND_LEVEL = {
    "fail": ("fail", "error"),
    "warn": ("fail", "warning"),
    "not_evaluated": ("open", "none"),
    # GitHub ignores suppressions, so the level is what keeps a waived finding from being an error there.
    "waived": ("fail", "note"),
    "pass": ("pass", "none"),
}
_GITHUB_MOST_RESULTS = 25_000
_GITHUB_MOST_DESCRIPTION_CHARACTERS = 1000
# That of the key "results", which lies three levels deep.
_RESULTS_INDENT = " " * 6


def as_sarif(results: Results, passes: bool) -> Iterator[str]:
    rules = [_rule(results.settings.criteria[code]) for code in results.counts_by_rule]
    invocation = {
        "executionSuccessful": not results.errors,
        "exitCode": results.exit_code,
        "toolExecutionNotifications": _notifications(results),
    }
    run = {
        "tool": {"driver": {"name": "itu-compliance", "version": __version__, "rules": [*rules, _INPUT_RULE]}},
        "invocations": [invocation],
        "properties": {"verdict": results.verdict, "summary": results.summary, "overrides": results.settings.overrides},
        "results": None,
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    # The results come last, so they can stream into the place of their null.
    before_results, _, after_results = json.dumps(log, indent=2).rpartition("null")
    yield before_results
    yield from list_lines(_results(results, passes), _RESULTS_INDENT)
    yield after_results + "\n"


def size_warning(results: Results, passes: bool) -> str | None:
    """What to tell the user if the log has more results than GitHub takes."""
    count = sum(results.summary[status] for status in STATUSES if passes or status != "pass")
    count += sum(1 for problem in [*results.errors, *results.doubts, *results.warnings] if problem.file)
    if count <= _GITHUB_MOST_RESULTS:
        return None
    advice = "leave out --all, or " if passes else ""
    return (
        f"the SARIF log has {count:,} results, and GitHub rejects one with more than {_GITHUB_MOST_RESULTS:,}. "
        f"To upload it there, {advice}check fewer files or rules at a time, or keep only the first results, "
        "which are the worst"
    )


def _rule(rule: Rule) -> Record:
    statement = shortened(rule.statement, _GITHUB_MOST_DESCRIPTION_CHARACTERS)
    return {
        "id": rule.code,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": statement},
        "help": {"text": f"{rule.source}. Basis: {rule.basis}. {rule.notes}".strip()},
        "defaultConfiguration": {"level": rule.level},
        "properties": {"basis": rule.basis},
    }


def _notifications(results: Results) -> list[Record]:
    """The problems that lie in no file, such as a wrong flag. GitHub rejects a log in which a result has no place."""
    problems_by_level = {"error": results.errors, "warning": [*results.doubts, *results.warnings]}
    return [
        {"level": level, "message": _message(problem.message)}
        for level, problems in problems_by_level.items()
        for problem in problems
        if not problem.file
    ]


def _results(results: Results, passes: bool) -> Iterator[Record]:
    """Section 3.27.23 asks that all the results have ``suppressions``, or none."""
    fingerprints = Fingerprints(results.assessments, passes)
    for ranked in worst_first(results, passes):
        if isinstance(ranked, RankedFinding):
            yield _finding_result(ranked, results, fingerprints)
        elif ranked.problem.file:
            yield _problem_result(ranked, fingerprints)


def _finding_result(ranked: RankedFinding, results: Results, fingerprints: Fingerprints) -> Record:
    finding = ranked.finding
    kind, level = _KIND_AND_LEVEL[results.counts_as(finding.rule, finding.status)]
    suppressions = []
    if finding.status == "waived":
        justification = printable(ranked.verdicts.waiver_notes[ranked.position])
        suppressions.append({"kind": "external", "status": "accepted", "justification": justification})
    return {
        "ruleId": finding.rule,
        "kind": kind,
        "level": level,
        "message": _message(in_full(finding)),
        "locations": _locations(finding.file, finding.line),
        "partialFingerprints": fingerprints.of_finding(ranked),
        "properties": {
            "subject": finding.subject,
            "status": finding.status,
            "value": finding.value,
            "limit": finding.limit,
            "margin": finding.margin,
            "unit": finding.unit,
            "basis": finding.basis,
        },
        "suppressions": suppressions,
    }


def _problem_result(ranked: RankedProblem, fingerprints: Fingerprints) -> Record:
    problem = ranked.problem
    return {
        "ruleId": "INPUT",
        "level": "error" if ranked.kind == "error" else "warning",
        "message": _message(problem.message),
        "locations": _locations(problem.file, problem.line),
        "partialFingerprints": fingerprints.of_problem(problem),
        "suppressions": [],
    }


def _message(text: str) -> Record:
    # In SARIF, [text](target) is a link and {0} a placeholder.
    return {"text": printable(text).replace("](", "] (").replace("{", "{{").replace("}", "}}")}


def _locations(file: str, line: int | None) -> list[Record]:
    """A problem with a whole file is put on its first line."""
    path = Path(file)
    uri = path.as_uri() if path.is_absolute() else quote(file, errors="replace")
    return [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line or 1}}}]
