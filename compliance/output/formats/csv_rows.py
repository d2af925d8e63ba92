"""Results as CSV."""

from collections.abc import Iterator
from typing import NamedTuple

from compliance.models.findings import Finding
from compliance.output.formats.csv_text import csv_line
from compliance.output.formats.station_remedies import findings_with_remedies
from compliance.results.run import Results


class _Row(NamedTuple):
    """The columns of the results, in order. None is an empty cell."""

    rule: str
    subject: str | None = None
    status: str | None = None
    value: float | None = None
    limit: float | None = None
    margin: float | None = None
    unit: str | None = None
    message: str | None = None
    remedy: str | None = None
    file: str | None = None
    line: int | None = None
    name: str | None = None
    basis: str | None = None
    station_remedy: str | None = None  # meets every rule, where ``remedy`` meets only this one


def _finding_row(finding: Finding, station_remedy: str | None) -> _Row:
    return _Row(
        rule=finding.rule,
        subject=finding.subject,
        status=finding.status,
        value=finding.value,
        limit=finding.limit,
        margin=finding.margin,
        unit=finding.unit,
        message=finding.message,
        remedy=finding.remedy,
        file=finding.file,
        line=finding.line,
        name=finding.name,
        basis=finding.basis,
        station_remedy=station_remedy,
    )


def as_csv(results: Results, passes: bool) -> Iterator[str]:
    """A row for each finding, and then for each input error, each doubt and each override."""
    yield csv_line(_Row._fields)
    for assessment in results.assessments:
        for finding, station_remedy in findings_with_remedies(assessment, passes):
            yield csv_line(_finding_row(finding, station_remedy))
    for error in results.errors:
        yield csv_line(_Row(rule="INPUT", status="error", message=error.message, file=error.file, line=error.line))
    for doubt in results.doubts:
        yield csv_line(_Row(rule="INPUT", status="doubt", message=doubt.message, file=doubt.file, line=doubt.line))
    for override in results.settings.overrides:
        yield csv_line(_Row(rule="SETTINGS", status="override", message=override))
