"""Results as GitHub Actions annotations, such as ``::error file=links.csv,line=2,title=RR21-3 fail::...``."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from compliance.notation.wording import STATUS_WORDS, plural, safe_line
from compliance.output.formats.text import in_full, summary_lines
from compliance.output.formats.worst_first import RankedFinding, RankedProblem, worst_first
from compliance.results.run import Results

_MOST_SHOWN = 10  # by GitHub, of each level in one step
_LEVEL_OF_STATUS = {
    "fail": "error",
    "warn": "warning",
    "not_evaluated": "warning",
    "waived": "notice",
    "pass": "notice",
}


class _Annotation(NamedTuple):
    level: str
    file: str
    line: int | None
    title: str
    # The log has only this, so it repeats the place and the rule.
    message: str


def _escaped_message(text: str) -> str:
    return safe_line(text).removesuffix("\n").replace("%", "%25")


def _escaped_property(text: str) -> str:
    """A colon or a comma would end the property."""
    return _escaped_message(text).replace(":", "%3A").replace(",", "%2C")


def _command(annotation: _Annotation) -> str:
    properties = []
    if annotation.file:
        properties.append(f"file={_escaped_property(annotation.file)}")
    if annotation.line:
        properties.append(f"line={annotation.line}")
    properties.append(f"title={_escaped_property(annotation.title)}")
    return f"::{annotation.level} {','.join(properties)}::{_escaped_message(annotation.message)}\n"


def _of_finding(ranked: RankedFinding, results: Results) -> _Annotation:
    finding = ranked.finding
    status = STATUS_WORDS[finding.status]
    return _Annotation(
        level=_LEVEL_OF_STATUS[results.counts_as(finding.rule, finding.status)],
        file=finding.file,
        line=finding.line,
        title=f"{finding.rule} {status.lower()}",
        message=f"{finding.file}:{finding.line}  {status.upper()}  {finding.rule}  {in_full(finding)}",
    )


def _of_problem(ranked: RankedProblem) -> _Annotation:
    problem, kind = ranked
    return _Annotation(
        level="error" if kind == "error" else "warning",
        file=problem.file,
        line=problem.line,
        title="INPUT in doubt" if kind == "doubt" else "INPUT",
        message="  ".join(part for part in (problem.place, kind.upper(), "INPUT", problem.message) if part),
    )


def as_github(results: Results, passes: bool) -> Iterator[str]:
    counts: Counter[str] = Counter()
    for ranked in worst_first(results, passes):
        annotation = _of_finding(ranked, results) if isinstance(ranked, RankedFinding) else _of_problem(ranked)
        counts[annotation.level] += 1
        yield _command(annotation)
    for level, count in counts.items():
        if count > _MOST_SHOWN:
            yield f"GitHub shows only the first {_MOST_SHOWN} of these {plural(count, level)}. This log has them all.\n"
    yield from summary_lines(results)
