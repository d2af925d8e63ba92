"""rules, init, schema and countries: the commands that explain and set up."""

import json
import textwrap
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit, save, tell
from compliance.cli.options import Plain
from compliance.notation.wording import listed, place, safe_line
from compliance.problems import InputError, Log

if TYPE_CHECKING:
    from compliance.models.criteria import Rule


class Schema(StrEnum):
    filing = "filing"
    config = "config"
    results = "results"
    waivers = "waivers"
    columns = "columns"
    link = "link"


def _rule_lines(rule: "Rule") -> Iterator[str]:
    from compliance.models.criteria import spelled

    lines = [
        rule.statement,
        f"Level: {rule.level}{' (planning advice, not an ITU criterion)' * rule.advice}" * bool(rule.level),
        f"Source: {rule.source}; edition: {rule.edition}",
        f"Basis: {rule.basis}. {rule.basis_note}",
        *(f"Override: {change}" for change in rule.changes),
        f"Figures, which [rules.{rule.code}] in compliance.toml overrides:",
    ]
    yield f"{rule.code}: {rule.title}\n"
    yield from (textwrap.fill(line, 100, initial_indent="  ", subsequent_indent="  ") + "\n" for line in lines if line)
    for key, value in rule.figures.items():
        yield (
            textwrap.fill(f"{key} = {spelled(value)}", 100, initial_indent="    ", subsequent_indent="      ") + "\n"
        )
    yield "\n"


def rules(
    code: Annotated[
        str | None,
        typer.Argument(
            metavar="[CODE]", help="A rule, a prefix, or positions, shared_bands or channels.", show_default=False
        ),
    ] = None,
    format: shared.Format = Plain.text,
    config: shared.Config = None,
) -> None:
    """Explain the criteria, with their sources and basis."""
    from compliance.models.settings import Options
    from compliance.output.formats.json_results import object_lines
    from compliance.output.formats.tables import table_lines
    from compliance.pipeline import load_settings
    from compliance.results.records import rule_record

    criteria = load_settings(Options(config), Log()).criteria
    codes = (
        criteria.sections.keys() if code is None else {code} if code in criteria.sections else criteria.matching([code])
    )
    chosen = [rule for rule in criteria.sections.values() if rule.code in codes]
    if format == Plain.json:
        groups = {
            "rules": [rule for rule in chosen if rule.level],
            "tables": [rule for rule in chosen if not rule.level],
        }
        emit(object_lines({"schema": 1, **{key: [*map(rule_record, own)] for key, own in groups.items()}}))
    elif code:
        emit((line for rule in chosen for line in _rule_lines(rule)), for_people=True)
    else:
        chosen.sort(key=lambda rule: not rule.level)
        rows = [[r.code, "advice" if r.advice else r.level or "table", r.basis, r.title, r.source] for r in chosen]
        legend = (
            "\nUnconfirmed: believed right, but not read in its source. `compliance rules CODE` gives the limits.\n"
        )
        emit([*table_lines([["Code", "Level", "Basis", "Subject", "Source"], *rows], 5), legend], for_people=True)


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="[DIR]", help="Default: the working folder.", show_default=False)
    ] = Path(),
) -> None:
    """Write commented starter files. Files that exist are left alone."""
    from compliance.output.starters import starters

    for name, content in starters().items():
        if (folder / name).exists():
            tell([safe_line(f"kept {(folder / name).as_posix()}, which already exists")])
        else:
            save(folder / name, content)


def schema(
    name: Annotated[Schema, typer.Argument(help="The kind of file.", show_default=False)], output: shared.Output = None
) -> None:
    """Print the JSON Schema of a kind of file."""
    from compliance.output.formats.schemas import json_schema

    emit([json.dumps(json_schema(name), indent=2), "\n"], output)


def countries(
    name: Annotated[
        str | None, typer.Argument(metavar="[COUNTRY]", help="An ISO code or an English name.", show_default=False)
    ] = None,
    format: shared.Format = Plain.text,
) -> None:
    """List the shipped countries and their far-off parts."""
    from compliance.geography import borders
    from compliance.output.formats.json_results import object_lines
    from compliance.output.formats.tables import table_lines

    try:
        chosen = (
            [borders.find_country(name)]
            if name
            else sorted(borders.countries(), key=lambda own: borders.name_key(own.name))
        )
    except ValueError as error:
        raise InputError(str(error)) from None
    if format == Plain.json:
        emit(
            object_lines(
                {
                    "schema": 1,
                    "countries": [{"code": c.code or None, "name": c.name, "parts": list(c.parts())} for c in chosen],
                }
            )
        )
    elif name:
        spots = {
            part: max(shape.geoms, key=lambda piece: piece.area).centroid for part, shape in chosen[0].parts().items()
        }
        rows = [[part, place(spot.y, spot.x, 1)] for part, spot in spots.items()]
        emit([f"{chosen[0].name} {chosen[0].code}\n", *table_lines([["Part", "Around"], *rows], 2)], for_people=True)
    else:
        rows = [[own.code, own.name, listed(list(own.parts())[1:])] for own in chosen]
        emit(
            [*table_lines([["Code", "Name", "Parts besides main"], *rows], 3), f"\n{borders.CREDIT}\n"], for_people=True
        )
