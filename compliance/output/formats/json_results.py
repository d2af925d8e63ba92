"""Results as JSON."""

from collections.abc import Iterator

from compliance.output.formats.json_text import object_lines
from compliance.results.records import finding_record
from compliance.results.run import Results


def as_json(results: Results, passes: bool) -> Iterator[str]:
    findings = (finding_record(finding) for finding in results.iter_findings(passes))
    return object_lines(results.record(findings=findings, remedies=results.remedy_records()))
