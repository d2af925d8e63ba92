"""compliance import: the Bureau's SNS database to filings."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import INCOMPLETE, SUCCESS
from compliance.cli.console import tell, tell_problems
from compliance.cli.options import option
from compliance.cli.progress_bar import busy
from compliance.notation.wording import plural, quoted, safe_line
from compliance.problems import Problem, file_error

if TYPE_CHECKING:
    from compliance.models.imports import ImportedFiling


def _about(target: Path, filing: "ImportedFiling") -> Iterator[str]:
    def line(label: str, message: str) -> str:
        return Problem(target.as_posix(), line=None, column=None, message=message).line_of(label)

    yield safe_line(f"wrote {target.as_posix()} (Region {filing.region}, {plural(len(filing.beams), 'beam')})")
    for text in filing.notes:
        yield line("NOTE", text)
    for beam in filing.beams:
        for text in (*beam.faults, *beam.doubts):
            yield line("TO SETTLE", f"beam {quoted(beam.name)}: {text}")


def import_sns(
    database: Annotated[Path, typer.Argument(metavar="FILE.mdb", help="An SNS database, as SpaceCap writes it.")],
    output: Annotated[Path, option("--output", "-o", metavar="DIR", help="The folder for the filings.")],
    administration: Annotated[
        list[str] | None, option(metavar="SYMBOL", help="Only this administration, by its ITU symbol (repeatable).")
    ] = None,
    network: Annotated[
        list[str] | None, option(metavar="NAME", help="Only this satellite network (repeatable).")
    ] = None,
) -> int:
    """Write the broadcasting beams of an SNS database as filings, for review.

    No file is overwritten. It has not been tried on a real broadcasting filing. The exit status is 3 if the filings
    were written but something in them has to be settled, and 2 if nothing was written.
    """
    from compliance.output.files import write_new_files
    from compliance.output.formats.filing_file import UNTRIED, filing_files
    from compliance.readers.files.sources import load
    from compliance.readers.sns.notices import read_database
    from compliance.rules.shipped import shipped_criteria

    with busy(f"reading {database.as_posix()}"):
        source = load(database)
        imported = read_database(
            source, shipped_criteria(), administrations=administration or [], networks=network or []
        )
    tell_problems("LEFT OUT", [Problem(source.name, None, None, str(omission)) for omission in imported.left_out])
    if not imported.filings:
        raise file_error(source.name, "no transmitting beam in the broadcasting bands was found, so nothing is written")

    files = filing_files(imported)
    write_new_files(output, files)
    for name, filing in zip(files, imported.filings, strict=True):
        tell(_about(output / name, filing))
    tell([safe_line(f"{UNTRIED} Compare each file with its notice.")])
    return SUCCESS if imported.is_complete else INCOMPLETE
