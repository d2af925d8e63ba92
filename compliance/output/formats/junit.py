"""Results as JUnit XML: a suite a file, and a case a finding."""

from collections import Counter
from collections.abc import Iterator
from html import escape

from compliance.models.findings import PASS, STATUSES
from compliance.notation.wording import STATUS_WORDS, printable
from compliance.output.formats.text import in_full, titled
from compliance.results.assessment import Assessment
from compliance.results.run import Results


def _tag(tag: str, attributes: dict[str, object], end: str = ">") -> str:
    return f"<{tag}" + "".join(f' {key}="{escape(printable(str(value)))}"' for key, value in attributes.items()) + end


def _case(attributes: dict[str, object], outcome: str = "", message: str = "") -> str:
    if not outcome:
        return f"    {_tag('testcase', attributes, '/>')}\n"
    opening = _tag(outcome, {} if outcome == "system-out" else {"message": message})
    return f"    {_tag('testcase', attributes)}{opening}{escape(printable(message))}</{outcome}></testcase>\n"


def _counts(outcomes: Counter[str]) -> dict[str, object]:
    return {
        "tests": outcomes.total(),
        "failures": outcomes["failure"],
        "errors": outcomes["error"],
        "skipped": outcomes["skipped"],
    }


def _tally(assessment: Assessment, outcome_of: dict[str, str], passes: bool) -> Counter[str]:
    outcomes: Counter[str] = Counter()
    for verdicts in assessment.verdicts:
        for code, status in enumerate(STATUSES):
            count = int((verdicts.status == code).sum())
            outcomes[outcome_of[status]] += count if passes or code != PASS else min(count, 1)
    return outcomes


def _suite(assessment: Assessment, outcome_of: dict[str, str], passes: bool) -> Iterator[str]:
    for finding in assessment.iter_findings(passes):
        # Some viewers merge cases of one name, and stations may share an id.
        name = f"{titled(finding)}, line {finding.line}"
        attributes: dict[str, object] = {
            "classname": finding.rule,
            "name": name,
            "file": finding.file,
            "line": finding.line,
        }
        yield _case(attributes, outcome_of[finding.status], f"{STATUS_WORDS[finding.status]}: {in_full(finding)}")
    for verdicts in () if passes else assessment.verdicts:
        if count := int((verdicts.status == PASS).sum()):
            yield _case({"classname": verdicts.rule.code, "name": f"{count} pass", "file": assessment.file})


def as_junit(results: Results, passes: bool) -> Iterator[str]:
    warned = "failure" if results.settings.strict else "system-out"
    outcome_of = {"fail": "failure", "warn": warned, "not_evaluated": "skipped", "waived": "skipped", "pass": ""}
    tallies = [_tally(assessment, outcome_of, passes) for assessment in results.assessments]
    idle = not results.counts_by_rule and not results.errors
    own = Counter({"error": len(results.errors), "system-out": len(results.warnings), "skipped": int(idle)})
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield _tag("testsuites", {"name": "itu-compliance", **_counts(sum(tallies, own))}) + "\n"
    for assessment, tally in zip(results.assessments, tallies, strict=True):
        yield f"  {_tag('testsuite', {'name': assessment.file, **_counts(tally)})}\n"
        yield from _suite(assessment, outcome_of, passes)
        yield "  </testsuite>\n"
    yield f"  {_tag('testsuite', {'name': 'input', **_counts(own)})}\n    <properties>\n"
    for name, value in (("verdict", results.verdict), *(("override", text) for text in results.settings.overrides)):
        yield f"      {_tag('property', {'name': name, 'value': value}, '/>')}\n"
    yield "    </properties>\n"
    for outcome, problems in (("error", results.errors), ("system-out", results.warnings)):
        for problem in problems:
            where: dict[str, object] = {"file": problem.file, **({"line": problem.line} if problem.line else {})}
            yield _case({"classname": "INPUT", "name": problem.place, **where}, outcome, problem.message)
    if idle:
        yield _case({"classname": "INPUT", "name": "rules"}, "skipped", "no rule applied to anything")
    yield "  </testsuite>\n</testsuites>\n"
