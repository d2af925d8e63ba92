"""Results as SARIF 2.1.0."""

import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from urllib.parse import quote

from compliance.models.criteria import Rule
from compliance.notation.wording import printable
from compliance.output.formats.json_results import list_lines
from compliance.output.formats.text import in_full
from compliance.results.run import Results
from compliance.version import __version__

_INPUT_RULE = {"id": "INPUT", "shortDescription": {"text": "Input that cannot be used, or that leaves a doubt"}}


def _message(text: str) -> dict[str, str]:
    # In SARIF, [text](target) is a link and {0} a placeholder.
    return {"text": printable(text).replace("](", "] (").replace("{", "{{").replace("}", "}}")}


def _locations(file: str, line: int | None) -> list[dict[str, Any]]:
    uri = Path(file).as_uri() if Path(file).is_absolute() else quote(file, errors="replace")
    return (
        [{"physicalLocation": {"artifactLocation": {"uri": uri}, "region": {"startLine": line or 1}}}] if file else []
    )


def _rule(rule: Rule) -> dict[str, Any]:
    return {
        "id": rule.code,
        "shortDescription": {"text": rule.title},
        "fullDescription": {"text": rule.statement},
        "help": {"text": f"{rule.source}. Basis: {rule.basis}. {rule.basis_note}".strip()},
        "defaultConfiguration": {"level": rule.level},
        "properties": {"basis": rule.basis},
    }


def _results(results: Results, passes: bool) -> Iterator[dict[str, Any]]:
    warned = "error" if results.settings.strict else "warning"
    levels = {"fail": "error", "warn": warned, "not_evaluated": "warning", "waived": "note", "pass": "none"}
    seen: Counter[str] = Counter()
    for finding in results.iter_findings(passes):
        identity = hashlib.sha256(ascii((finding.rule, finding.file, finding.key)).encode()).hexdigest()[:24]
        seen[identity] += finding.status != "pass"
        record: dict[str, Any] = {
            "ruleId": finding.rule,
            "kind": "pass" if finding.status == "pass" else "fail",
            "level": levels[finding.status],
            "message": _message(in_full(finding)),
            "locations": _locations(finding.file, finding.line),
            "partialFingerprints": {"subject/v1": f"{identity}:{seen[identity]}"},
            "properties": {
                key: getattr(finding, key) for key in ("subject", "status", "value", "limit", "margin", "unit")
            },
        }
        yield record | (
            {"suppressions": [{"kind": "external", "status": "accepted"}]} if finding.status == "waived" else {}
        )
    for level, problems in (("error", results.errors), ("warning", results.warnings)):
        for problem in problems:
            yield {
                "ruleId": "INPUT",
                "level": level,
                "message": _message(problem.message),
                "locations": _locations(problem.file, problem.line),
            }


def as_sarif(results: Results, passes: bool) -> Iterator[str]:
    rules = [*(_rule(results.settings.criteria[code]) for code in results.counts_by_rule), _INPUT_RULE]
    run = {
        "tool": {"driver": {"name": "itu-compliance", "version": __version__, "rules": rules}},
        "invocations": [{"executionSuccessful": not results.errors, "exitCode": results.exit_code}],
        "properties": {"verdict": results.verdict, "summary": results.summary, "overrides": results.settings.overrides},
        "results": None,
    }
    log = {"$schema": "https://json.schemastore.org/sarif-2.1.0.json", "version": "2.1.0", "runs": [run]}
    # The results come last, so they can stream into the place of their null.
    head, _, tail = json.dumps(log, indent=2).rpartition("null")
    yield head
    yield from list_lines(_results(results, passes), " " * 6)
    yield tail + "\n"
