"""compliance countries: the borders that a service area can name."""

from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson
from compliance.problems import InputError

if TYPE_CHECKING:
    from compliance.geography.borders import Country


def countries(
    name: Annotated[
        str | None, typer.Argument(metavar="[COUNTRY]", help="An ISO code or an English name.", show_default=False)
    ] = None,
    format: shared.Format = TextOrJson.text,
) -> None:
    """List the shipped countries and their far-off parts."""
    from compliance.output.formats.countries import as_json, as_overview, as_parts

    chosen = _countries_named(name)
    if format is TextOrJson.json:
        emit_data(as_json(chosen))
    elif name:
        (country,) = chosen
        emit_text(as_parts(country))
    else:
        emit_text(as_overview(chosen))


def _countries_named(name: str | None) -> "list[Country]":
    """The one country of this name or code. No name gives them all, in alphabetical order."""
    from compliance.geography import borders

    if not name:
        return sorted(borders.countries(), key=lambda country: borders.name_key(country.name))
    try:
        return [borders.find_country(name)]
    except ValueError as error:
        raise InputError(str(error)) from None
