"""compliance report: the check as a document to sign."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

from compliance.cli import BAD_INPUT, SUCCESS
from compliance.cli import options as shared
from compliance.cli.checking import run_rules, write_compliance_reports
from compliance.cli.console import emit_text
from compliance.cli.options import option
from compliance.problems import InputError

_FALLBACK_STEM = "compliance"


class Kind(StrEnum):
    pdf = "pdf"
    html = "html"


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
    terrain: shared.Terrain = None,
    templates: shared.Templates = None,
) -> int:
    """Run the same check, and write its report as PDF and HTML.

    Exit status: 0 whatever the verdict; 2 on bad input.
    """
    from compliance.models.settings import Options
    from compliance.output.formats.text import summary_lines

    if output.suffix.lower() in (".pdf", ".html") and not output.is_dir():
        raise InputError(f"--output is a folder here; for one file, use: compliance check --report {output}")
    stem = name or _default_stem(paths)
    distinct_kinds = dict.fromkeys(kinds or [Kind.pdf, Kind.html])
    targets = [output / f"{stem}.{kind}" for kind in distinct_kinds]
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
        encoding=encoding,
        sheet=sheet,
        terrain=terrain or (),
    )
    results = run_rules(paths, options, targets=targets)
    emit_text(summary_lines(results))
    if results.assessments:
        write_compliance_reports(results, targets, passes)
    return BAD_INPUT if results.errors else SUCCESS


def _default_stem(paths: list[Path]) -> str:
    """That of the input, if there is just one and it has a name."""
    if len(paths) != 1:
        return _FALLBACK_STEM
    (path,) = paths
    # Made absolute, "." has the name of the working folder.
    stem = path.absolute().stem
    if str(path) in ("-", "..") or not stem:
        return _FALLBACK_STEM
    return stem
