"""Writing a report as HTML and PDF, with its progress and its warnings."""

from pathlib import Path

from compliance.cli.console import save, warn
from compliance.cli.progress_bar import busy
from compliance.notation.wording import quoted
from compliance.output.reports.document import Report
from compliance.output.reports.kinds import ReportKind, of_kind
from compliance.output.reports.pdf import archival_pdf
from compliance.output.reports.pdf_process import PdfProcess


def write_reports(report: Report, targets: list[Path], process: PdfProcess | None = None) -> None:
    """HTML goes first, so that it is there even when no PDF can be made."""
    for address in report.dropped_addresses:
        warn(
            f"the report leaves out {quoted(address)}, since it loads no file or URL. "
            "Name a logo as logo under [report] in the project file, and embed anything else as a data: address"
        )
    if process is not None:
        with busy("filling in the form"):
            process.begin(report.page_for_pdf)

    for target in of_kind(targets, ReportKind.HTML):
        with busy("making the HTML report"):
            html = report.html
        save(target, html)

    if pdf_targets := of_kind(targets, ReportKind.PDF):
        with busy("setting the pages of the PDF"):
            pdf = None if process is None else process.finished_pdf()
            if pdf is None:
                pdf = archival_pdf(report.page_for_pdf)
        for warning in pdf.warnings:
            warn(warning)
        for target in pdf_targets:
            save(target, pdf.data)
