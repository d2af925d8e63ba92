"""Results as GitHub Actions annotations."""

from collections.abc import Iterator

from compliance.notation.wording import STATUS_WORDS, safe_line
from compliance.output.formats.text import in_full, summary_lines
from compliance.results.run import Results


def _escaped(text: str, also: str = "") -> str:
    plain = safe_line(text).removesuffix("\n")
    for character in "%" + also:
        plain = plain.replace(character, f"%{ord(character):02X}")
    return plain


def _annotation(level: str, file: str, line: int | None, title: str, message: str) -> str:
    properties = {"file": file, "line": str(line or ""), "title": title}
    listed = ",".join(f"{key}={_escaped(value, ':,')}" for key, value in properties.items() if value)
    return f"::{level} {listed}::{_escaped(message)}\n"


def as_github(results: Results, passes: bool) -> Iterator[str]:
    warned = "error" if results.settings.strict else "warning"
    levels = {"fail": "error", "warn": warned, "not_evaluated": "warning", "waived": "notice", "pass": "notice"}
    for finding in results.iter_findings(passes):
        title = f"{finding.rule} {STATUS_WORDS[finding.status].lower()}"
        yield _annotation(levels[finding.status], finding.file, finding.line, title, in_full(finding))
    for level, problems in (("error", results.errors), ("warning", results.warnings)):
        yield from (_annotation(level, p.file, p.line, "INPUT", p.message) for p in problems)
    yield from map(safe_line, summary_lines(results))
