"""A filing once its files and names are resolved into points and shapes."""

from dataclasses import dataclass, field

from shapely.geometry.base import BaseGeometry

from compliance.models.filings import BeamEntry, TestPoint
from compliance.physics.shaped.beam import ShapedBeam
from compliance.physics.shaped.diagram import Flaw


@dataclass(frozen=True)
class Area:
    """Test points and named shapes, in longitude and latitude within ±180°."""

    points: list[TestPoint]
    parts: dict[str, BaseGeometry]
    description: str


@dataclass(frozen=True, kw_only=True)
class Drawing:
    """Where a shaped beam's contours come from, and what is wrong with them."""

    file: str
    beam: str  # the diagram's name in the file, which may be empty
    satellite_deg: float | None  # as the file gives it
    levels_db: list[float]  # all that are drawn, relative to the peak, from the highest down
    flaws: list[Flaw]


@dataclass(frozen=True)
class FiledBeam:
    """A beam as the filing gives it, with the area that it is to serve and the line on which it starts."""

    entry: BeamEntry
    area: Area
    line: int
    shaped: ShapedBeam | None = None
    drawing: Drawing | None = None  # of the shaped beam
    emission_width_mhz: float | None = None  # None if the filing gives no emission
    # For each Region but the stated one that the area reaches into, its share of the area, from 0 to 1.
    other_regions: dict[int, float] = field(default_factory=dict)
    wholly_elsewhere: bool = False  # none of the area is clearly in the stated Region, and most is clearly not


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
