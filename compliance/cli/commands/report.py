"""compliance report: the check as a document to sign."""

import re
import zlib
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from compliance.cli import BAD_INPUT, SUCCESS
from compliance.cli import options as shared
from compliance.cli.checking import pdf_process_for, run_rules, write_compliance_reports
from compliance.cli.console import emit_text
from compliance.cli.options import option
from compliance.notation.wording import safe_line
from compliance.problems import InputError

_FALLBACK_STEM = "compliance"
_MOST_ID_CHARACTERS = 60  # in the name of a file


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
    subjects: Annotated[
        list[str] | None,
        option("--subject", metavar="ID", help="Write an extract, of just this station or beam (repeatable)."),
    ] = None,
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
    stem = name or _default_stem(paths) + _extract_suffix(subjects or [])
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
        subjects=subjects or (),
    )
    with pdf_process_for(targets) as process:
        results = run_rules(paths, options, targets=targets)
        if results.extract is not None:
            from compliance.output.reports.extract_sheets import extract_statement

            emit_text([safe_line(extract_statement(results))])
        emit_text(summary_lines(results))
        if results.assessments:
            write_compliance_reports(results, targets, passes, process)
    return BAD_INPUT if results.errors else SUCCESS


def _extract_suffix(subjects: list[str]) -> str:
    """Keeps an extract from overwriting the whole report, or the extract of other subjects."""
    if not subjects:
        return ""
    ids = "+".join(subjects)
    for_a_name = re.sub(r"[^\w.+-]", "_", ids)[:_MOST_ID_CHARACTERS]
    if for_a_name == ids:
        return f"-extract-{ids}"
    # Different ids may now look alike.
    checksum = zlib.crc32(ids.encode(errors="backslashreplace"))
    return f"-extract-{for_a_name}-{checksum:08x}"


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
