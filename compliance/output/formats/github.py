"""Results as GitHub Actions annotations, such as ``::error file=links.csv,line=2,title=RR21-3 fail::...``."""

from collections.abc import Iterator

from compliance.notation.wording import STATUS_WORDS, safe_line
from compliance.output.formats.text import in_full, summary_lines
from compliance.results.run import Results


def _escaped_message(text: str) -> str:
    return safe_line(text).removesuffix("\n").replace("%", "%25")


def _escaped_property(text: str) -> str:
    """A colon or a comma would end the property."""
    return _escaped_message(text).replace(":", "%3A").replace(",", "%2C")


def _annotation(level: str, *, file: str, line: int | None, title: str, message: str) -> str:
    properties = []
    if file:
        properties.append(f"file={_escaped_property(file)}")
    if line:
        properties.append(f"line={line}")
    properties.append(f"title={_escaped_property(title)}")
    return f"::{level} {','.join(properties)}::{_escaped_message(message)}\n"


def as_github(results: Results, passes: bool) -> Iterator[str]:
    level_of_status = {
        "fail": "error",
        "warn": "warning",
        "not_evaluated": "warning",
        "waived": "notice",
        "pass": "notice",
    }
    for finding in results.iter_findings(passes):
        yield _annotation(
            level_of_status[results.counts_as(finding.rule, finding.status)],
            file=finding.file,
            line=finding.line,
            title=f"{finding.rule} {STATUS_WORDS[finding.status].lower()}",
            message=in_full(finding),
        )
    for error in results.errors:
        yield _annotation("error", file=error.file, line=error.line, title="INPUT", message=error.message)
    for doubt in results.doubts:
        yield _annotation("warning", file=doubt.file, line=doubt.line, title="INPUT in doubt", message=doubt.message)
    for warning in results.warnings:
        yield _annotation("warning", file=warning.file, line=warning.line, title="INPUT", message=warning.message)
    yield from summary_lines(results)
