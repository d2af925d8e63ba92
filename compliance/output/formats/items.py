"""The items of a calculation as text and JSON."""

from collections.abc import Iterator

from compliance.calculators.items import Item, as_record
from compliance.notation.wording import safe_line
from compliance.output.formats.json_text import object_lines


def as_text(items: list[Item]) -> Iterator[str]:
    """One line for each item, with its label, value, unit and note in columns."""
    label_width = max(len(item.label) for item in items)
    value_width = max(len(item.shown) for item in items)
    unit_width = max(len(item.unit) for item in items)
    for item in items:
        note = item.note
        if item.value is None and note:
            note = f"not evaluated: {note}"
        line = f"{item.label:<{label_width}}  {item.shown:>{value_width}} {item.unit:<{unit_width}}  {note}"
        yield safe_line(line.rstrip())


def as_json(items: list[Item]) -> Iterator[str]:
    return object_lines({"schema": 1, **as_record(items)})
