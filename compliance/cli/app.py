"""The table of commands."""

from collections.abc import Callable
from typing import Annotated

import typer

from compliance import __version__
from compliance.cli import beam, check, link, project, separation, sky
from compliance.cli.console import guarded

app = typer.Typer(
    help="Check fixed stations and broadcasting-satellite beams against ITU criteria, before the ITU does.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
beams = typer.Typer(help="Design broadcasting-satellite beams.", no_args_is_help=True, rich_markup_mode=None)


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"itu-compliance {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def _register(group: typer.Typer, *commands: Callable[..., int | None]) -> None:
    for command in commands:
        group.command()(guarded(command))


_register(app, check.check, check.report, check.waive, separation.separation)
_register(app, sky.look, link.link, sky.orbit, sky.eclipse, sky.sun_outage)
_register(app, project.rules, project.init, project.schema, project.countries)
_register(beams, beam.fit, beam.footprint, beam.from_ellipse, beam.slots)
app.add_typer(beams, name="beam")
