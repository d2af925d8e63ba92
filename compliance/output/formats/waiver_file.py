"""Today's failures as waivers in TOML."""

import json
import tomllib
from collections import Counter, defaultdict
from datetime import date
from glob import escape
from pathlib import Path

from compliance.notation.wording import rounded_up
from compliance.problems import file_error
from compliance.results.run import Results

_DIGITS = 3


def _string(text: str) -> str:
    # JSON's escapes are TOML's too, but for the delete character and halves of a surrogate pair.
    return json.dumps(text.encode("utf-8", "replace").decode(), ensure_ascii=False).replace("\x7f", "\\u007f")


def waiver_entries(results: Results, reason: str, expires: date | None) -> list[str]:
    """One table for each distinct failure, with its figures rounded toward the worse side."""
    statuses = ("fail", "warn") if results.settings.strict else ("fail",)
    failures = [finding for finding in results.iter_findings(passes=False) if finding.status in statuses]
    files = defaultdict(set)
    for finding in failures:
        files[finding.key].add(finding.file)
    tables: Counter[str] = Counter()
    for finding in failures:
        lines = ["[[waivers]]", f"rule = {_string(finding.rule)}", f"subject = {_string(finding.key)}"]
        if len(files[finding.key]) > 1:
            lines.append(f"file = {_string(escape(results.settings.relative(Path(finding.file))))}")
        lines.append(f"reason = {_string(reason)}")
        lines += [f"expires = {expires}"] * bool(expires)
        worse = -1 if results.settings.criteria[finding.rule].at_least else 1
        for key, value, side in (("value", finding.value, worse), ("margin", finding.margin, -1)):
            if value is not None:
                lines.append(f"{key} = {side * rounded_up(side * value, _DIGITS):z.{_DIGITS}f}")
        tables["\n".join(lines)] += 1
    return [f"\n{table}\ncount = {count}\n" for table, count in sorted(tables.items())]


def with_entries(file: str, old_text: str, entries: list[str]) -> str:
    """The file's text, comments and all, with the entries after it."""
    opening = (
        old_text.rstrip("\n")
        if old_text.strip()
        else "# Accepted findings. Each fails again if it grows worse or expires."
    )
    text = f"{opening}\n{''.join(entries)}"
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise file_error(file, "waivers can be added only to a file that lists them as [[waivers]] tables") from None
    return text
