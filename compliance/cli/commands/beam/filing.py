"""What the beam commands that read a filing share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import SUCCESS
from compliance.cli.console import tell_log, warn
from compliance.cli.options import option
from compliance.cli.progress_bar import busy
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, Log, suggestion

if TYPE_CHECKING:
    from compliance.rules.beams.study import BeamStudy

Filing = Annotated[Path, typer.Argument(metavar="FILING", help="A filing in TOML or JSON.", show_default=False)]
Only = Annotated[str | None, option("--beam", metavar="NAME", help="Only this beam.")]

# The exit status when the satellite cannot see all of an area.
_NOT_ALL_SEEN = 1


def read_beams(
    filing: Path, *, only: str | None, config: Path | None, encoding: str | None, targets: list[Path | None]
) -> "list[BeamStudy]":
    """Every beam of a filing, or only the named one. ``targets`` are the files that the command will write."""
    from compliance.models.settings import Options
    from compliance.output.files import refuse_inputs
    from compliance.pipeline import load_settings
    from compliance.readers.files.sources import Library
    from compliance.readers.filings.networks import read_filing
    from compliance.rules.beams.study import studies_of

    log = Log()
    try:
        settings = load_settings(Options(config=config, encoding=encoding), log)
        library = Library(settings.encoding)
        with busy(f"reading {filing.as_posix()}"):
            network = read_filing(library.open(filing), settings.criteria.region, library, log)
    finally:
        tell_log(log)
    if log.errors:
        # They have just been told, so the error has nothing to add.
        raise InputError
    refuse_inputs(targets=targets, inputs=[*library.checksums, *settings.checksums])

    studies = studies_of(network, settings.criteria)
    if only is None:
        return studies
    names = [study.entry.name for study in studies]
    if only not in names:
        raise InputError(f"no beam {quoted(only)}; the filing has {listed(names, most=10)}{suggestion(only, names)}")
    return [study for study in studies if study.entry.name == only]


def beams_with_areas(studies: "list[BeamStudy]") -> "list[BeamStudy]":
    """The beams that have something to fit to. If none has, all of them, so that the error names one."""
    with_areas = [study for study in studies if not study.view.is_empty]
    if not with_areas:
        return studies
    for study in studies:
        if study.view.is_empty:
            warn(f"{study.entry.name} has no test_points and no service_area, and is left out")
    return with_areas


def warn_of_unseen_areas(studies: "list[BeamStudy]") -> int:
    """Warns of each fitted beam that covers only part of its area, and gives the exit status."""
    status = SUCCESS
    for study in studies:
        if study.view.unseen:
            unseen = listed(study.view.unseen, most=8)
            warn(f"{study.entry.name}: the satellite cannot see {unseen}; the beam covers only the rest")
            status = _NOT_ALL_SEEN
    return status
