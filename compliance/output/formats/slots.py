"""The comparison of orbital positions as text and JSON."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from compliance.calculators.slots import Slot, SlotComparison
from compliance.notation.wording import east_west, figure, listed, safe_line
from compliance.output.formats.ellipse_cells import ELLIPSE_HEADINGS, filing_cells
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines

_HEADINGS = ["Position", *ELLIPSE_HEADINGS, "Gain dBi", "Lowest elevation", "Earliest eclipse", "Worst C/N dB"]
_NO_BEAM_CELLS = ["–"] * len(ELLIPSE_HEADINGS)


def as_text(comparisons: list[SlotComparison]) -> Iterator[str]:
    for comparison in comparisons:
        yield safe_line(comparison.beam_name)
        rows = [_slot_row(slot) for slot in comparison.slots]
        yield from table_lines([_HEADINGS, *rows], left=2)
        yield from _reason_lines(comparison.slots)
        yield "\n"


def _slot_row(slot: Slot) -> list[str]:
    beam_cells = _NO_BEAM_CELLS if slot.beam is None else filing_cells(slot.beam)
    return [
        east_west(slot.longitude_deg),
        *beam_cells,
        figure(slot.gain_dbi, digits=2),
        f"{slot.lowest_elevation_deg:.1f}°",
        slot.earliest_eclipse,
        figure(slot.worst_cn_db, digits=1),
    ]


def _reason_lines(slots: list[Slot]) -> Iterator[str]:
    """Each reason for a gap in the table, given once with the positions at which it holds."""
    positions_by_reason = defaultdict(list)
    for slot in slots:
        if slot.why_no_cn is not None:
            positions_by_reason[slot.why_no_cn].append(east_west(slot.longitude_deg))
    for reason, positions in positions_by_reason.items():
        yield safe_line(f"At {listed(positions, most=6)}: {reason}")


def as_json(comparisons: list[SlotComparison]) -> Iterator[str]:
    beams = [
        {"name": comparison.beam_name, "slots": [_slot_record(slot) for slot in comparison.slots]}
        for comparison in comparisons
    ]
    return object_lines({"schema": 1, "beams": beams})


def _slot_record(slot: Slot) -> dict[str, Any]:
    return {
        "longitude_deg": slot.longitude_deg,
        "beam": None if slot.beam is None else slot.beam._asdict(),
        "gain_dbi": slot.gain_dbi,
        "lowest_elevation_deg": slot.lowest_elevation_deg,
        "earliest_eclipse": slot.earliest_eclipse,
        "eclipse_margin_min": slot.eclipse_margin_min,
        "worst_cn_db": slot.worst_cn_db,
        "note": slot.why_no_cn or "",
    }
