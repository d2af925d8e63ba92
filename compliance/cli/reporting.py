"""Writing a report as HTML and PDF, with its progress and its warnings."""

from pathlib import Path

from compliance.cli.console import save, warn
from compliance.cli.progress_bar import busy
from compliance.notation.wording import quoted
from compliance.output.reports.document import Report, ReportKind, report_kind


def write_reports(report: Report, targets: list[Path]) -> None:
    """HTML goes first, so that it is there even when no PDF can be made."""
    html_targets = [target for target in targets if report_kind(target) is ReportKind.HTML]
    pdf_targets = [target for target in targets if report_kind(target) is ReportKind.PDF]
    for address in report.dropped_addresses:
        warn(
            f"the report leaves out {quoted(address)}, since it loads no file or URL. "
            "Name a logo as logo under [report] in the project file, and embed anything else as a data: address"
        )
    for target in html_targets:
        with busy("making the HTML report"):
            html = report.html
        save(target, html)
    for target in pdf_targets:
        warnings: list[str] = []
        with busy("setting the pages of the PDF"):
            pdf = report.pdf(warnings.append)
        for warning in warnings:
            warn(warning)
        save(target, pdf)
