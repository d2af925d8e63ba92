"""compliance schema: the JSON Schema of a kind of file."""

from enum import StrEnum
from typing import Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit_data


class KindOfFile(StrEnum):
    filing = "filing"
    config = "config"
    results = "results"
    waivers = "waivers"
    columns = "columns"
    link = "link"


def schema(
    name: Annotated[KindOfFile, typer.Argument(help="The kind of file.", show_default=False)],
    output: shared.Output = None,
) -> None:
    """Print the JSON Schema of a kind of file."""
    from compliance.output.formats.schemas import schema_lines

    emit_data(schema_lines(name), output)
