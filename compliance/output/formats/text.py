"""Results for people to read in a terminal."""

from collections.abc import Iterator

from compliance.models.findings import Finding
from compliance.notation.wording import STATUS_WORDS, listed, plural, safe_line
from compliance.results.run import Results


def titled(finding: Finding) -> str:
    return f"{finding.subject} ({finding.name})" if finding.name not in ("", finding.subject) else finding.subject


def in_full(finding: Finding) -> str:
    return f"{titled(finding)}: {finding.message}" + (f"; remedy: {finding.remedy}" if finding.remedy else "")


def message_lines(results: Results, list_files: bool) -> Iterator[str]:
    """What reading had to say, for standard error."""
    if list_files:
        yield from (safe_line(f"{assessment.file}  READ") for assessment in results.assessments)
    yield from (problem.line_of("SKIPPED") for problem in results.skipped)
    yield from results.log.lines()


def subjects_phrase(results: Results) -> str:
    counts = [plural(results.summary[f"{noun}s"], noun) for noun in ("station", "beam") if results.summary[f"{noun}s"]]
    return listed(counts) or "nothing"


def counts_phrase(results: Results) -> str:
    summary = results.summary
    counts = [f"{summary[status]:,} {word.lower()}" for status, word in STATUS_WORDS.items() if summary[status]]
    parts = [f"findings: {', '.join(counts)}" if counts else "no rule applied to anything"]
    parts += [f"no rule applies to {summary['no_rule_applies']:,} of them"] * bool(
        counts and summary["no_rule_applies"]
    )
    parts += [plural(summary["errors"], "input error")] * bool(summary["errors"])
    return f"checked {subjects_phrase(results)}; {'; '.join(parts)}"


def summary_lines(results: Results) -> list[str]:
    criteria = results.settings.criteria
    lines = [f"Override: {override}" for override in results.settings.overrides]
    if unconfirmed := [code for code in results.counts_by_rule if criteria[code].basis == "unconfirmed"]:
        lines.append(f"Unconfirmed limits: {', '.join(unconfirmed)} (see `compliance rules`)")
    return [*lines, f"{results.verdict.upper()}: {counts_phrase(results)}"]


def as_text(results: Results, passes: bool) -> Iterator[str]:
    gap = ""
    for finding in results.iter_findings(passes):
        where, gap = f"{finding.file}:{finding.line}", "\n"
        yield safe_line(
            f"{where}  {STATUS_WORDS[finding.status].upper()}  {finding.rule}  {titled(finding)}: {finding.message}"
        )
        if finding.remedy:
            yield safe_line(f"{'':{min(len(where), 30)}}  remedy: {finding.remedy}")
    yield gap
    yield from map(safe_line, summary_lines(results))
