"""Today's failures as waivers in TOML."""

import glob
import json
import tomllib
from collections import Counter, defaultdict
from datetime import date
from pathlib import Path

from compliance.models.findings import Finding
from compliance.models.settings import Settings
from compliance.notation.wording import rounded_up
from compliance.problems import file_error
from compliance.results.run import Results

_DIGITS = 3
_NEW_FILE_HEADING = "# Accepted findings. Each fails again if it grows worse or expires."


def waiver_entries(results: Results, reason: str, expires: date | None) -> list[str]:
    """One table for each distinct failure, with the number of findings that it covers."""
    failing_statuses = ("fail", "warn") if results.settings.strict else ("fail",)
    failures = [finding for finding in results.iter_findings(passes=False) if finding.status in failing_statuses]
    files_of_subject = defaultdict(set)
    for finding in failures:
        files_of_subject[finding.key].add(finding.file)

    counts: Counter[str] = Counter()
    for finding in failures:
        in_several_files = len(files_of_subject[finding.key]) > 1
        table = _table(finding, results.settings, reason=reason, expires=expires, name_the_file=in_several_files)
        counts[table] += 1
    return [f"\n{table}\ncount = {count}\n" for table, count in sorted(counts.items())]


def _table(finding: Finding, settings: Settings, *, reason: str, expires: date | None, name_the_file: bool) -> str:
    lines = ["[[waivers]]", f"rule = {_toml_string(finding.rule)}", f"subject = {_toml_string(finding.key)}"]
    if name_the_file:
        pattern = glob.escape(settings.relative(Path(finding.file)))
        lines.append(f"file = {_toml_string(pattern)}")
    lines.append(f"reason = {_toml_string(reason)}")
    if expires:
        lines.append(f"expires = {expires}")
    # The figures are rounded toward the worse side, so that the waiver covers the finding that it was written for.
    if finding.value is not None:
        lower_is_worse = settings.criteria[finding.rule].at_least
        value = _rounded_down(finding.value) if lower_is_worse else rounded_up(finding.value, _DIGITS)
        lines.append(f"value = {value:z.{_DIGITS}f}")
    if finding.margin is not None:
        lines.append(f"margin = {_rounded_down(finding.margin):z.{_DIGITS}f}")
    return "\n".join(lines)


def _rounded_down(value: float) -> float:
    return -rounded_up(-value, _DIGITS)


def _toml_string(text: str) -> str:
    # JSON's escapes are TOML's too, but for halves of a surrogate pair and the delete character.
    without_surrogates = text.encode("utf-8", "replace").decode()
    return json.dumps(without_surrogates, ensure_ascii=False).replace("\x7f", "\\u007f")


def with_entries(file: str, old_text: str, entries: list[str]) -> str:
    """The file's text, comments and all, with the entries after it."""
    opening = old_text.rstrip("\n") if old_text.strip() else _NEW_FILE_HEADING
    text = opening + "\n" + "".join(entries)
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise file_error(file, "waivers can be added only to a file that lists them as [[waivers]] tables") from None
    return text
