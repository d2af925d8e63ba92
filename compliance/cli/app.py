"""The table of commands. Each is imported by a function of its own, so that a run loads only the one that it needs."""

from typing import Annotated

import typer

from compliance.cli.guard import Command, guarded
from compliance.version import __version__


def _check() -> Command:
    from compliance.cli.commands.check import check

    return check


def _report() -> Command:
    from compliance.cli.commands.report import report

    return report


def _waive() -> Command:
    from compliance.cli.commands.waive import waive

    return waive


def _separation() -> Command:
    from compliance.cli.commands.separation import separation

    return separation


def _look() -> Command:
    from compliance.cli.commands.look import look

    return look


def _orbit() -> Command:
    from compliance.cli.commands.orbit import orbit

    return orbit


def _eclipse() -> Command:
    from compliance.cli.commands.eclipse import eclipse

    return eclipse


def _sun_outage() -> Command:
    from compliance.cli.commands.sun_outage import sun_outage

    return sun_outage


def _link() -> Command:
    from compliance.cli.commands.link import link

    return link


def _rules() -> Command:
    from compliance.cli.commands.rules import rules

    return rules


def _init() -> Command:
    from compliance.cli.commands.init import init

    return init


def _import() -> Command:
    from compliance.cli.commands.import_sns import import_sns

    return import_sns


def _schema() -> Command:
    from compliance.cli.commands.schema import schema

    return schema


def _countries() -> Command:
    from compliance.cli.commands.countries import countries

    return countries


# In the order of the help.
_COMMAND_LOADERS = {
    "check": _check,
    "report": _report,
    "waive": _waive,
    "separation": _separation,
    "look": _look,
    "orbit": _orbit,
    "eclipse": _eclipse,
    "sun-outage": _sun_outage,
    "link": _link,
    "rules": _rules,
    "init": _init,
    "import": _import,
    "schema": _schema,
    "countries": _countries,
}


def _beam_group() -> typer.Typer:
    from compliance.cli.commands.beam.fit import fit
    from compliance.cli.commands.beam.footprint import footprint
    from compliance.cli.commands.beam.from_ellipse import from_ellipse
    from compliance.cli.commands.beam.slots import slots

    group = typer.Typer(help="Design broadcasting-satellite beams.", no_args_is_help=True, rich_markup_mode=None)
    group.command("fit")(guarded(fit))
    group.command("footprint")(guarded(footprint))
    group.command("from-ellipse")(guarded(from_ellipse))
    group.command("slots")(guarded(slots))
    return group


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"itu-compliance {__version__}")
        raise typer.Exit


def _global_options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Declares the options that stand before a command. Their callbacks do the work."""


def build(first_argument: str | None = None) -> typer.Typer:
    """The application. When the first argument names a command, only that one is loaded."""
    app = typer.Typer(
        help="Check fixed stations and broadcasting-satellite beams against ITU criteria, before the ITU does.",
        no_args_is_help=True,
        add_completion=False,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_global_options)
    if first_argument in _COMMAND_LOADERS:
        load = _COMMAND_LOADERS[first_argument]
        app.command(first_argument)(guarded(load()))
        return app
    for name, load in _COMMAND_LOADERS.items():
        app.command(name)(guarded(load()))
    app.add_typer(_beam_group(), name="beam")
    return app
