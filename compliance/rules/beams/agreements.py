"""A row of the table of whose agreement may be needed. The names are JSON keys."""

from typing import Literal, NamedTuple

from compliance.models.findings import EQUAL
from compliance.rules.beams.neighbours import spacing_deg
from compliance.rules.beams.study import BeamStudy

# "open": the limit lies between the bounds that a shaped beam's contours give. "unknown": an input is missing.
Result = Literal["met", "exceeded", "open", "unknown"]


class Agreement(NamedTuple):
    """One neighbouring beam."""

    administration: str
    network: str
    beam: str
    spacing_deg: float
    mask: Result = "met"
    mask_point: str | None = None
    excess_db: float | None = None
    excess_is_bound: bool = False  # it is the worst that a shaped beam's contours allow
    margin: Result | None = None  # None where BSS-MARGIN has not been worked out
    margin_point: str | None = None
    channel: int | None = None  # the neighbour's, on which its margin falls most
    fall_db: float | None = None  # None too where nothing bounds it
    fall_is_bound: bool = False

    @property
    def is_clear(self) -> bool:
        return self.mask == "met" and self.margin in ("met", None)


def blank_row(study: BeamStudy, other: BeamStudy) -> Agreement:
    return Agreement(
        administration=other.network.administration,
        network=other.network.name,
        beam=other.entry.name,
        spacing_deg=round(spacing_deg(study, other), 6),
    )


def result_of(*, least: float, most: float, limit: float) -> Result:
    if least > limit + EQUAL:
        return "exceeded"
    if most > limit + EQUAL:
        return "open"
    return "met"


def _urgency(row: Agreement) -> tuple[bool, bool, float, float]:
    meets_one = "met" in (row.mask, row.margin)
    is_unsure = any(result in ("open", "unknown") for result in (row.mask, row.margin))
    fall_db = float("inf") if row.fall_db is None else row.fall_db
    excess_db = float("inf") if row.excess_db is None else row.excess_db
    return meets_one, is_unsure, -fall_db, -excess_db


def worst_first(rows: list[Agreement]) -> list[Agreement]:
    """Without those that are clear. Those that surely meet neither test come first, by the fall or the excess."""
    return sorted((row for row in rows if not row.is_clear), key=_urgency)
