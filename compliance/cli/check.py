"""check, report and waive: the commands that run the rules."""

from collections.abc import Iterator
from dataclasses import fields
from datetime import date, datetime
from enum import StrEnum
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from compliance.cli import options as shared
from compliance.cli.console import BAD_INPUT, emit, progress, save, tell, warn
from compliance.cli.options import option
from compliance.notation.wording import plural, safe_line
from compliance.problems import InputError, Log

if TYPE_CHECKING:
    from compliance.models.settings import Options
    from compliance.results.run import Results


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    junit = "junit"
    sarif = "sarif"
    github = "github"


class Kind(StrEnum):
    pdf = "pdf"
    html = "html"


_MODULES = {"json": "json_results", "csv": "csv_rows"}
All = Annotated[bool, option("--all", help="List passes too.")]


def _options(arguments: dict[str, Any]) -> "Options":
    """Those of a command's arguments that set up the run, by name."""
    from compliance.models.settings import Options

    given = {field.name: arguments.get(field.name) for field in fields(Options)}
    return Options(**{name: value for name, value in given.items() if value is not None})


def _run(paths: list[Path], options: "Options", targets: list[Path | None]) -> "Results":
    from compliance.output.files import refuse_inputs
    from compliance.output.formats.text import message_lines
    from compliance.pipeline import run

    refuse_inputs(targets, [*paths, *filter(None, [options.config, options.columns, options.waivers])])
    with progress() as step:
        results = run(paths, options, step)
    tell(message_lines(results, list_files=any(path.is_dir() for path in paths)))
    refuse_inputs(targets, results.checksums)
    return results


def _write_reports(results: "Results", passes: bool, targets: list[Path]) -> None:
    from compliance.output.reports.compliance_report import compliance_report
    from compliance.output.reports.document import write_reports

    with progress() as step:
        step("drawing the report", 0.1)
        document = compliance_report(results, passes)
        document.html  # noqa: B018 (made here, under the progress bar)
    write_reports(document, targets, save, warn)


def check(
    paths: shared.Paths,
    format: Annotated[
        Format, option("--format", "-f", help="The form of the results.", show_default=True)
    ] = Format.text,
    output: shared.Output = None,
    passes: All = False,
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
    templates: shared.Templates = None,
) -> int:
    """Check stations and filings, and give a verdict.

    Exit status: 0 pass; 1 a rule failed; 2 bad input; 3 nothing failed, but a rule could not be evaluated
    or none applied.
    """
    if reports:
        from compliance.output.reports.document import report_kind

        if output in reports:
            raise InputError("--output and --report name the same file")
        for target in reports:
            report_kind(target)
    options = _options(locals())
    results = _run(paths, options, [output, *(reports or [])])

    def lines() -> Iterator[str]:
        # In a file, the errors would otherwise be lost with standard error.
        if output and format == Format.text:
            yield from (error.line_of("ERROR") for error in results.errors)
        yield from getattr(import_module(f"compliance.output.formats.{_MODULES.get(format, format)}"), f"as_{format}")(
            results, passes
        )

    emit(lines(), output, for_people=format == Format.text)
    if reports and results.assessments:
        _write_reports(results, passes, reports)
    return results.exit_code


def report(
    paths: shared.Paths,
    output: Annotated[
        Path, option("--output", "-o", metavar="DIR", help="The folder to write to.", show_default=True)
    ] = Path("reports"),
    kinds: Annotated[list[Kind] | None, option("--format", "-f", help="Write only this kind. Default: both.")] = None,
    name: Annotated[str | None, option(metavar="STEM", help="Of the files. Default: that of the input.")] = None,
    passes: Annotated[bool, option("--all", help="Give stations that pass a sheet too.")] = False,
    select: shared.Select = None,
    ignore: shared.Ignore = None,
    region: shared.Region = None,
    columns: shared.Columns = None,
    config: shared.Config = None,
    strict: shared.Strict = False,
    waivers: shared.Waivers = None,
    positions_edition: shared.Edition = None,
    encoding: shared.Encoding = None,
    sheet: shared.Sheet = None,
    templates: shared.Templates = None,
) -> int:
    """Run the same check, and write its report as PDF and HTML.

    Exit status: 0 whatever the verdict; 2 on bad input.
    """
    from compliance.output.formats.text import summary_lines

    if output.suffix.lower() in (".pdf", ".html") and not output.is_dir():
        raise InputError(f"--output is a folder here; for one file, use: compliance check --report {output}")
    stem = (
        name
        or (paths[0].absolute().stem if len(paths) == 1 and str(paths[0]) not in ("-", "..") else "")
        or "compliance"
    )
    targets = [output / f"{stem}.{kind}" for kind in dict.fromkeys(kinds or Kind)]
    options = _options(locals())
    results = _run(paths, options, [*targets])
    emit(map(safe_line, summary_lines(results)), for_people=True)
    if results.assessments:
        _write_reports(results, passes, targets)
    return BAD_INPUT if results.errors else 0


def waive(
    paths: shared.Paths,
    reason: Annotated[str, option(metavar="TEXT", help="Why these failures are accepted.")],
    expires: Annotated[
        datetime | None, option(formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help="The last day on which they hold.")
    ] = None,
    waivers: Annotated[
        Path | None,
        option(
            "--waivers", "--output", "-o", metavar="FILE", help="The file to add to. Default: compliance-waivers.toml."
        ),
    ] = None,
    select: shared.Select = None,
    ignore: shared.Ignore = None,
    region: shared.Region = None,
    columns: shared.Columns = None,
    config: shared.Config = None,
    strict: Annotated[bool, option("--strict", help="Waive warnings too.")] = False,
    positions_edition: shared.Edition = None,
    encoding: shared.Encoding = None,
    sheet: shared.Sheet = None,
) -> int:
    """Write today's failures as waivers."""
    from compliance.output.formats.waiver_file import waiver_entries, with_entries
    from compliance.readers.files.sources import Source

    if not reason.strip() or len(reason) > 2000:
        raise InputError("--reason has to say why, in at most 2,000 characters")
    if expires and expires.date() < date.today():
        raise InputError(f"--expires {expires.date()} has already passed")
    existing = waivers if waivers and waivers.exists() else None
    options = _options(locals() | {"waivers": existing})
    results = _run(paths, options, [])
    if results.errors:
        raise InputError("no waivers were written; mend the input first")
    target, entries = (
        waivers or results.settings.waivers_file,
        waiver_entries(results, reason, expires.date() if expires else None),
    )
    if entries:
        old = Source(target.as_posix(), target.read_bytes()).text(Log()) if target.exists() else ""
        save(target, with_entries(target.as_posix(), old, entries))
    emit([f"{plural(len(entries), 'waiver')} added\n"], for_people=True)
    if entries and target.resolve() != results.settings.waivers_file.resolve():
        warn(f"check reads this file only with --waivers {target.as_posix()}, or as waivers_file in compliance.toml")
    return 0
