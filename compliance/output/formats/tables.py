"""Figures in aligned columns, for a terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

from compliance.calculators.items import Item
from compliance.notation.wording import plural, printable, safe_line


def table_lines(rows: Sequence[Sequence[str]], left: int = 0) -> Iterator[str]:
    """Aligned columns; the first ``left`` are text, and the rest figures."""
    cells = [[*map(printable, row)] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = (
            cell.ljust(w) if n < left else cell.rjust(w) for n, (cell, w) in enumerate(zip(row, widths, strict=True))
        )
        yield safe_line("  ".join(padded).rstrip())


def item_lines(items: list[Item]) -> Iterator[str]:
    label, value, unit = (max(len(getattr(item, part)) for item in items) for part in ("label", "shown", "unit"))
    for item in items:
        note = f"not evaluated: {item.note}" if item.value is None and item.note else item.note
        yield safe_line(f"{item.label:{label}}  {item.shown:>{value}} {item.unit:{unit}}  {note}".rstrip())


def event_lines(
    title: str, seasons: list[dict[str, Any]], events: list[dict[str, Any]], full_key: str
) -> Iterator[str]:
    """Eclipses or Sun outages: each season in a line, then each day."""
    yield safe_line(title)
    for own in seasons:
        hours = f"{own['earliest_start_local']} to {own['latest_end_local']} local time"
        yield (
            f"{own['first_date']} to {own['last_date']}: {plural(own['days'], 'day')}, "
            f"within {hours}, longest {own['longest_min']:.1f} min\n"
        )
    if not events:
        yield "None this year.\n"
        return
    heads = [
        "Date (UTC)",
        "Start",
        "End",
        "Date (local)",
        "Start",
        "End",
        "Minutes",
        full_key.removesuffix("_min").replace("_", " ").capitalize(),
    ]
    rows = [
        [
            *(
                text
                for clock in ("utc", "local")
                for text in (own[f"start_{clock}"][:10], own[f"start_{clock}"][11:19], own[f"end_{clock}"][11:19])
            ),
            f"{own['duration_min']:.1f}",
            f"{own[full_key]:.1f}",
        ]
        for own in events
    ]
    yield "\n"
    yield from table_lines([heads, *rows], 6)
