"""Filings as they are taken from a database, with all that has to be said about them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from compliance.models.filings import BeamEllipse, TestPoint
from compliance.notation.wording import listed


class Remark(NamedTuple):
    """Something that a reviewer should know. A doubt has to be settled before a check can be trusted."""

    text: str
    is_doubt: bool = False


def note(text: str) -> Remark:
    return Remark(text)


def doubt(text: str) -> Remark:
    return Remark(text, is_doubt=True)


def groups_in_words(group_ids: Sequence[int]) -> str:
    """Such as "groups 7 and 8". It is empty for none."""
    if not group_ids:
        return ""
    return f"{'group' if len(group_ids) == 1 else 'groups'} {listed([str(number) for number in group_ids])}"


class Omission(NamedTuple):
    """A part of the database that is in no filing."""

    what: str
    why: str
    may_matter: bool = False  # it may be a broadcasting assignment in force

    def __str__(self) -> str:
        return f"{self.what}: {self.why}"


@dataclass(frozen=True, kw_only=True)
class ImportedBeam:
    """Those assignments of one beam that agree in all but their channel. None is a value that is not known."""

    name: str  # with a number, if the beam of the database became several
    filed_name: str
    group_ids: tuple[int, ...]
    channels: tuple[int, ...]
    polarization: str | None
    eirp_dbw: float | None
    status: str
    gain_dbi: float | None
    pattern: str | None
    emission: str | None
    alternative_set: str | None = None  # the name that the powers and emissions of one group have in common
    ellipse: BeamEllipse | None  # without one, the beam needs its contours
    test_points: tuple[TestPoint, ...]
    remarks: tuple[Remark, ...]
    # What keeps a check from passing as it stands, so that no channels have to be held back for it.
    faults: tuple[str, ...]

    @property
    def doubts(self) -> list[str]:
        return [remark.text for remark in self.remarks if remark.is_doubt]

    @property
    def notes(self) -> list[str]:
        return [remark.text for remark in self.remarks if not remark.is_doubt]


@dataclass(frozen=True, kw_only=True)
class ImportedFiling:
    """The beams of one notice in one Region."""

    notice_id: int
    administration: str
    network: str
    region: int
    orbital_longitude_deg: float
    beams: list[ImportedBeam]
    notes: list[str]
    left_out: list[Omission]


@dataclass
class Import:
    """All that came of a database."""

    database: str
    sha256: str
    filings: list[ImportedFiling] = field(default_factory=list)
    left_out: list[Omission] = field(default_factory=list)  # with what the filings list

    @property
    def is_complete(self) -> bool:
        """Whether nothing is left for the user to settle."""
        if any(omission.may_matter for omission in self.left_out):
            return False
        return not any(beam.doubts or beam.faults for filing in self.filings for beam in filing.beams)
