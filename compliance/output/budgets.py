"""A link budget as text, JSON and a report."""

from collections.abc import Iterator
from itertools import islice

from compliance.calculators.items import Item, as_record
from compliance.calculators.link import Budget
from compliance.models.settings import Settings
from compliance.output.json_results import object_lines
from compliance.output.reports.document import Report
from compliance.output.tables import item_lines
from compliance.wording import safe_line


def _sections(budget: Budget) -> dict[str, list[Item]]:
    return {name.capitalize(): items for name, items in budget.legs.items()} | {"Result": budget.totals}


def as_text(budget: Budget) -> Iterator[str]:
    sections = _sections(budget)
    lines = item_lines([item for items in sections.values() for item in items])
    yield safe_line(budget.title)
    for heading, items in sections.items():
        yield f"\n{heading}\n"
        yield from (f"  {line}" for line in islice(lines, len(items)))
    if budget.models:
        yield f"\nModels: ITU-R {', '.join(budget.models)}\n"


def as_json(budget: Budget, checksums: dict[str, str]) -> Iterator[str]:
    legs = {name: as_record(items) for name, items in budget.legs.items()}
    inputs = [{"path": path, "sha256": checksum} for path, checksum in checksums.items()]
    return object_lines(
        {
            "schema": 1,
            "title": budget.title,
            **legs,
            **as_record(budget.totals),
            "models": budget.models,
            "inputs": inputs,
        }
    )


def as_report(budget: Budget, checksums: dict[str, str], settings: Settings) -> Report:
    context = {
        "title": budget.title,
        "administration": settings.letterhead.administration,
        "sections": _sections(budget),
        "models": budget.models,
        "checksums": checksums,
    }
    return Report("link.html", context, settings, lambda: "".join(as_json(budget, checksums)))
