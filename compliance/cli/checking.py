"""What check, report and waive share: running the rules, and writing the report."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from compliance.cli.console import tell
from compliance.cli.progress_bar import progress_bar
from compliance.output.reports.kinds import ReportKind, of_kind

if TYPE_CHECKING:
    from compliance.models.settings import Options
    from compliance.output.reports.pdf_process import PdfProcess
    from compliance.results.run import Results


def pdf_process_for(targets: list[Path]) -> "AbstractContextManager[PdfProcess | None]":
    """A process for the PDF, if there is one among the reports. It is to be started before the rules are run."""
    if not of_kind(targets, ReportKind.PDF):
        return nullcontext()
    from compliance.output.reports.pdf_process import pdf_process

    return pdf_process()


def run_rules(paths: list[Path], options: "Options", *, targets: Sequence[Path | None]) -> "Results":
    """Runs the check and tells what reading had to say. ``targets`` are the files that the command will write."""
    from compliance.output.files import refuse_inputs
    from compliance.output.formats.text import message_lines
    from compliance.pipeline import run

    refuse_inputs(targets=targets, inputs=[*paths, options.config, options.columns, options.waivers])
    with progress_bar() as progress:
        results = run(paths, options, progress)
    tell(message_lines(results, list_files=any(path.is_dir() for path in paths)))
    # Only now are the files known that folders hold, and that other files name.
    refuse_inputs(targets=targets, inputs=[*results.checksums, *results.settings.tile_paths])
    return results


def write_compliance_reports(
    results: "Results", targets: list[Path], passes: bool, process: "PdfProcess | None"
) -> None:
    with progress_bar() as progress:
        progress("drawing the report", 0)
        from compliance.cli.reporting import write_reports
        from compliance.output.reports.compliance_report import compliance_report

        report = compliance_report(results, passes, progress)
    write_reports(report, targets, process)
