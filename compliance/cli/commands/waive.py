"""compliance waive: today's failures, accepted for a reason."""

from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from compliance.cli import options as shared
from compliance.cli.checking import run_rules
from compliance.cli.console import emit_text, save, tell_problems, warn
from compliance.cli.options import option
from compliance.cli.progress_bar import busy
from compliance.notation.wording import plural
from compliance.problems import InputError, Log

if TYPE_CHECKING:
    from compliance.results.run import Results
    from compliance.results.waiving.drafts import Drafts

# A file of waivers with a longer reason could not be read back.
_LONGEST_REASON = 2000
_MOST_REFUSALS = 20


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
    terrain: shared.Terrain = None,
) -> None:
    """Write today's failures as waivers."""
    from compliance.models.settings import Options

    if not reason.strip() or len(reason) > _LONGEST_REASON:
        raise InputError(f"--reason has to say why, in at most {_LONGEST_REASON:,} characters")
    last_day = expires.date() if expires else None
    if last_day and last_day < date.today():
        raise InputError(f"--expires {last_day} has already passed")
    options = Options(
        config=config,
        columns=columns,
        # The file may be one that this run is to create.
        waivers=waivers if waivers and waivers.exists() else None,
        region=region,
        positions_edition=positions_edition,
        select=select or (),
        ignore=ignore or (),
        strict=strict,
        encoding=encoding,
        sheet=sheet,
        terrain=terrain or (),
    )
    results = run_rules(paths, options, targets=[])
    if results.errors:
        raise InputError("no waivers were written; mend the input first")
    _add_waivers(results, target=waivers or results.settings.waivers_file, reason=reason, last_day=last_day)


def _add_waivers(results: "Results", *, target: Path, reason: str, last_day: date | None) -> None:
    from compliance.output.formats.waiver_file import waiver_entries, with_entries
    from compliance.results.waiving.drafts import drafts_for

    with busy("working out what each finding harms"):
        drafts = drafts_for(results, target, date.today())
        entries = waiver_entries(drafts.breaches, target=target, reason=reason, expires=last_day)
    if entries:
        save(target, with_entries(target.as_posix(), _present_text(target), entries))
    emit_text([f"{plural(len(entries), 'waiver')} added\n"])
    if entries and target.resolve() != results.settings.waivers_file.resolve():
        warn(f"check reads this file only with --waivers {target.as_posix()}, or as waivers_file in compliance.toml")
    _tell_what_is_left(results, drafts)


def _tell_what_is_left(results: "Results", drafts: "Drafts") -> None:
    tell_problems("WARNING", drafts.refusals[:_MOST_REFUSALS])
    if unnamed := drafts.refusals[_MOST_REFUSALS:]:
        warn(f"{plural(len(unnamed), 'more finding')} cannot be waived until a doubt is settled")
    if undecided := results.summary["not_evaluated"]:
        warn(
            f"{plural(undecided, 'finding')} could not be evaluated, and so cannot be waived; "
            "`compliance check` says what to give, or which doubt to settle"
        )
    if drafts.loosely_covered:
        warn(
            f"loose waivers already cover {plural(drafts.loosely_covered, 'finding')}; "
            "to tighten them, delete them and run this again"
        )


def _present_text(file: Path) -> str:
    from compliance.readers.files.sources import Source

    if not file.exists():
        return ""
    return Source(file.as_posix(), file.read_bytes()).text(Log())
