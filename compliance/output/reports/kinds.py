"""The kinds of report, which a file's name tells apart."""

from enum import Enum, auto
from pathlib import Path

from compliance.problems import file_error


class ReportKind(Enum):
    HTML = auto()
    PDF = auto()


def report_kind(target: Path) -> ReportKind:
    suffix = target.suffix.lower()
    if suffix == ".pdf":
        return ReportKind.PDF
    if suffix in (".html", ".htm"):
        return ReportKind.HTML
    raise file_error(target.as_posix(), "a report's name ends in .pdf or .html")


def of_kind(targets: list[Path], kind: ReportKind) -> list[Path]:
    return [target for target in targets if report_kind(target) is kind]
