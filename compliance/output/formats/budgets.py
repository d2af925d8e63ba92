"""A link budget as text and JSON."""

from collections.abc import Iterator
from itertools import islice

from compliance.calculators.items import Item, as_record
from compliance.calculators.link.budget import Budget
from compliance.notation.wording import safe_line
from compliance.output.formats.items import as_text as item_lines
from compliance.output.formats.json_text import object_lines


def sections_of(budget: Budget) -> dict[str, list[Item]]:
    """The items under each heading: the legs first, and then the result."""
    sections = {name.capitalize(): items for name, items in budget.legs.items()}
    sections["Result"] = budget.totals
    return sections


def as_text(budget: Budget) -> Iterator[str]:
    sections = sections_of(budget)
    # All the items are laid out together, so that the columns line up from one section to the next.
    remaining_lines = item_lines([item for items in sections.values() for item in items])
    yield safe_line(budget.title)
    for heading, items in sections.items():
        yield f"\n{heading}\n"
        for line in islice(remaining_lines, len(items)):
            yield f"  {line}"
    if budget.models:
        yield f"\nModels: ITU-R {', '.join(budget.models)}\n"


def as_json(budget: Budget, checksums: dict[str, str]) -> Iterator[str]:
    legs = {name: as_record(items) for name, items in budget.legs.items()}
    record = {
        "schema": 1,
        "title": budget.title,
        **legs,
        **as_record(budget.totals),
        "models": budget.models,
        "inputs": [{"path": path, "sha256": checksum} for path, checksum in checksums.items()],
    }
    return object_lines(record)
