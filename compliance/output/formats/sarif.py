"""Results as SARIF 2.1.0."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

from compliance.models.criteria import Rule
from compliance.models.findings import Finding
from compliance.notation.wording import printable
from compliance.output.formats.json_text import list_lines
from compliance.output.formats.text import in_full
from compliance.problems import Problem
from compliance.results.records import Record
from compliance.results.run import Results
from compliance.version import __version__

_INPUT_RULE = {"id": "INPUT", "shortDescription": {"text": "Input that cannot be used, or that leaves a doubt"}}
_FINGERPRINT_DIGITS = 24
# That of the key "results", which lies three levels deep.
_RESULTS_INDENT = " " * 6


def as_sarif(results: Results, passes: bool) -> Iterator[str]:
    rules = [_rule(results.settings.criteria[code]) for code in results.counts_by_rule]
    run = {
        "tool": {"driver": {"name": "itu-compliance", "version": __version__, "rules": [*rules, _INPUT_RULE]}},
        "invocations": [{"executionSuccessful": not results.errors, "exitCode": results.exit_code}],
        "properties": {"verdict": results.verdict, "summary": results.summary, "overrides": results.settings.overrides},
        "results": None,
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    # The results come last, so they can stream into the place of their null.
    before_results, _, after_results = json.dumps(log, indent=2).rpartition("null")
    yield before_results
    yield from list_lines(_results(results, passes), _RESULTS_INDENT)
    yield after_results + "\n"


def _rule(rule: Rule) -> Record:
    return {
        "id": rule.code,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": rule.statement},
        "help": {"text": f"{rule.source}. Basis: {rule.basis}. {rule.notes}".strip()},
        "defaultConfiguration": {"level": rule.level},
        "properties": {"basis": rule.basis},
    }


def _results(results: Results, passes: bool) -> Iterator[Record]:
    level_of_status = {
        "fail": "error",
        "warn": "warning",
        "not_evaluated": "warning",
        "waived": "note",
        "pass": "none",
    }
    # Stations may share an id, so their findings are numbered. Passes take no number of their own,
    # so that listing them changes no other fingerprint.
    occurrences: Counter[str] = Counter()
    for finding in results.iter_findings(passes):
        identity = _identity(finding)
        if finding.status != "pass":
            occurrences[identity] += 1
        fingerprint = f"{identity}:{occurrences[identity]}"
        level = level_of_status[results.counts_as(finding.rule, finding.status)]
        yield _finding_result(finding, level=level, fingerprint=fingerprint)
    for error in results.errors:
        yield _problem_result(error, level="error")
    for doubt in results.doubts:
        yield _problem_result(doubt, level="warning")
    for warning in results.warnings:
        yield _problem_result(warning, level="warning")


def _identity(finding: Finding) -> str:
    """A hash that stays the same when the subject moves to another line, or its figures change."""
    spelled = ascii((finding.rule, finding.file, finding.key))
    return hashlib.sha256(spelled.encode()).hexdigest()[:_FINGERPRINT_DIGITS]


def _finding_result(finding: Finding, *, level: str, fingerprint: str) -> Record:
    result: Record = {
        "ruleId": finding.rule,
        "kind": "pass" if finding.status == "pass" else "fail",
        "level": level,
        "message": _message(in_full(finding)),
        "locations": _locations(finding.file, finding.line),
        "partialFingerprints": {"subject/v1": fingerprint},
        "properties": {
            "subject": finding.subject,
            "status": finding.status,
            "value": finding.value,
            "limit": finding.limit,
            "margin": finding.margin,
            "unit": finding.unit,
            "basis": finding.basis,
        },
    }
    if finding.status == "waived":
        result["suppressions"] = [{"kind": "external", "status": "accepted"}]
    return result


def _problem_result(problem: Problem, *, level: str) -> Record:
    return {
        "ruleId": "INPUT",
        "level": level,
        "message": _message(problem.message),
        "locations": _locations(problem.file, problem.line),
    }


def _message(text: str) -> Record:
    # In SARIF, [text](target) is a link and {0} a placeholder.
    return {"text": printable(text).replace("](", "] (").replace("{", "{{").replace("}", "}}")}


def _locations(file: str, line: int | None) -> list[Record]:
    """A problem with a whole file is put on its first line."""
    if not file:
        return []
    path = Path(file)
    uri = path.as_uri() if path.is_absolute() else quote(file, errors="replace")
    return [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line or 1}}}]
