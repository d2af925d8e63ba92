"""The table of commands."""

from importlib import import_module
from typing import Annotated

import typer

from compliance.cli.console import guarded
from compliance.version import __version__

# Each command, and the module that has it.
_COMMANDS = {
    **dict.fromkeys(["check", "report", "waive"], "check"),
    "separation": "separation",
    **dict.fromkeys(["look", "orbit", "eclipse", "sun-outage"], "sky"),
    "link": "link",
    **dict.fromkeys(["rules", "init", "schema", "countries"], "project"),
}
_BEAM_COMMANDS = ("fit", "footprint", "from-ellipse", "slots")


def _version(asked: bool) -> None:
    if asked:
        typer.echo(f"itu-compliance {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


def _register(group: typer.Typer, module: str, name: str) -> None:
    group.command(name)(guarded(getattr(import_module(f"compliance.cli.{module}"), name.replace("-", "_"))))


def build(first_argument: str = "") -> typer.Typer:
    """The application. When the first argument names a command, only that one is loaded."""
    app = typer.Typer(
        help="Check fixed stations and broadcasting-satellite beams against ITU criteria, before the ITU does.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_options)
    for name in [first_argument] if first_argument in _COMMANDS else _COMMANDS:
        _register(app, _COMMANDS[name], name)
    if first_argument not in _COMMANDS:
        beams = typer.Typer(help="Design broadcasting-satellite beams.", no_args_is_help=True, rich_markup_mode=None)
        for name in _BEAM_COMMANDS:
            _register(beams, "beam", name)
        app.add_typer(beams, name="beam")
    return app
