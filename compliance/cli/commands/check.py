"""compliance check: the verdict on stations and filings."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compliance.cli import options as shared
from compliance.cli.checking import pdf_process_for, run_rules, write_compliance_reports
from compliance.cli.console import emit_data, emit_text, warn
from compliance.cli.options import option

if TYPE_CHECKING:
    from compliance.results.run import Results


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    junit = "junit"
    sarif = "sarif"
    github = "github"


def check(
    paths: shared.Paths,
    format: Annotated[
        Format, option("--format", "-f", help="The form of the results.", show_default=True)
    ] = Format.text,
    output: shared.Output = None,
    passes: Annotated[bool, option("--all", help="List passes too, and in text group no findings.")] = False,
    reports: shared.Reports = None,
    select: shared.Select = None,
    ignore: shared.Ignore = None,
    region: shared.Region = None,
    columns: shared.Columns = None,
    config: shared.Config = None,
    strict: shared.Strict = False,
    allow_incomplete: Annotated[
        bool, option("--allow-incomplete", help="Exit with 0, not 3, when the check is incomplete.")
    ] = False,
    waivers: shared.Waivers = None,
    positions_edition: shared.Edition = None,
    encoding: shared.Encoding = None,
    sheet: shared.Sheet = None,
    terrain: shared.Terrain = None,
    templates: shared.Templates = None,
) -> int:
    """Check stations and filings, and give a verdict.

    Exit status: 0 pass; 1 a rule failed; 2 bad input; 3 nothing failed, but a rule could not be evaluated,
    input is in doubt, or no rule applied.
    """
    from compliance.models.settings import Options

    reports = reports or []
    if reports:
        _check_report_names(reports, output)
    options = Options(
        config=config,
        columns=columns,
        waivers=waivers,
        templates=templates,
        region=region,
        positions_edition=positions_edition,
        select=select or (),
        ignore=ignore or (),
        strict=strict,
        allow_incomplete=allow_incomplete,
        encoding=encoding,
        sheet=sheet,
        terrain=terrain or (),
    )
    with pdf_process_for(reports) as process:
        results = run_rules(paths, options, targets=[output, *reports])
        _emit_results(results, format, output, passes)
        if reports and results.assessments:
            write_compliance_reports(results, reports, passes, process)
    return results.exit_code


def _check_report_names(reports: list[Path], output: Path | None) -> None:
    """Refuses a bad name before the run, which may be long."""
    from compliance.output.files import refuse_one_file_for_two
    from compliance.output.reports.kinds import report_kind

    refuse_one_file_for_two(output, reports)
    for target in reports:
        report_kind(target)


def _emit_results(results: "Results", format: Format, output: Path | None, passes: bool) -> None:
    match format:
        case Format.text:
            from compliance.output.formats.text import as_text, as_text_with_errors

            lines = as_text_with_errors(results, passes) if output else as_text(results, passes)
            emit_text(lines, output)
        case Format.json:
            from compliance.output.formats.json_results import as_json

            emit_data(as_json(results, passes), output)
        case Format.csv:
            from compliance.output.formats.csv_rows import as_csv

            emit_data(as_csv(results, passes), output)
        case Format.junit:
            from compliance.output.formats.junit import as_junit

            emit_data(as_junit(results, passes), output)
        case Format.sarif:
            from compliance.output.formats.sarif import as_sarif, size_warning

            emit_data(as_sarif(results, passes), output)
            if warning := size_warning(results, passes):
                warn(warning)
        case Format.github:
            from compliance.output.formats.github import as_github

            emit_data(as_github(results, passes), output)
