"""A filing once its files and names are resolved into points and shapes."""

from dataclasses import dataclass

from shapely.geometry.base import BaseGeometry

from compliance.models.filings import BeamEntry, TestPoint


@dataclass(frozen=True)
class Area:
    """Test points and named shapes, in longitude and latitude within ±180°."""

    points: list[TestPoint]
    parts: dict[str, BaseGeometry]
    description: str


@dataclass(frozen=True)
class FiledBeam:
    """A beam as the filing gives it, with the area that it is to serve and the line on which it starts."""

    entry: BeamEntry
    area: Area
    line: int


@dataclass(frozen=True)
class Network:
    """A satellite with those of its beams that could be read."""

    file: str
    administration: str
    name: str
    region: int
    orbital_longitude_deg: float
    utc_offset_h: float | None  # None for mean solar time
    beams: list[FiledBeam]
