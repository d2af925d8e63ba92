"""Findings with their station's remedy, for formats in which each finding has to stand alone."""

from collections.abc import Iterator

from compliance.models.findings import Finding, StationRemedy
from compliance.results.assessment import Assessment

_IN_BREACH = ("fail", "warn")


def findings_with_remedies(assessment: Assessment, passes: bool) -> Iterator[tuple[Finding, str | None]]:
    """A station's failures and warnings each come with the one remedy that meets every rule. Others have none."""
    # The remedy follows the station's last finding, so those from its first breach on have to wait for it.
    waiting: list[Finding] = []
    for item in assessment.iter_findings_and_remedies(passes):
        if isinstance(item, StationRemedy):
            for finding in waiting:
                yield finding, item.message if finding.status in _IN_BREACH else None
            waiting = []
        elif waiting or (item.status in _IN_BREACH and assessment.adviser is not None):
            waiting.append(item)
        else:
            yield item, None
