"""compliance rules: the criteria, explained."""

from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson
from compliance.problems import Log

if TYPE_CHECKING:
    from compliance.models.criteria import Criteria, Rule


def rules(
    code: Annotated[
        str | None,
        typer.Argument(
            metavar="[CODE]",
            help="A rule, a prefix, or positions, shared_bands, transhorizon or channels.",
            show_default=False,
        ),
    ] = None,
    format: shared.Format = TextOrJson.text,
    config: shared.Config = None,
) -> None:
    """Explain the criteria, with their sources and basis, and how to confirm them."""
    from compliance.models.settings import Options
    from compliance.output.formats.criteria import as_explanations, as_json, as_overview
    from compliance.pipeline import load_settings

    criteria = load_settings(Options(config=config), Log()).criteria
    sections = _sections_named(criteria, code)
    if format is TextOrJson.json:
        emit_data(as_json(sections))
    elif code is None:
        emit_text(as_overview(sections))
    else:
        emit_text(as_explanations(sections))


def _sections_named(criteria: "Criteria", code: str | None) -> "list[Rule]":
    """The section with this very code, or else the rules whose codes start with it. No code names them all."""
    if code is None:
        return list(criteria.sections.values())
    if code in criteria.sections:
        return [criteria[code]]
    codes = criteria.matching([code])
    return [section for section in criteria.sections.values() if section.code in codes]
