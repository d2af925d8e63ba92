"""Which of a GXT file's diagrams a beam means, and that diagram read as areas."""

from typing import NamedTuple

from compliance.notation.wording import listed, quoted
from compliance.physics.shaped.diagram import Boresight, Diagram, read_diagram
from compliance.physics.shaped.lines import Piece
from compliance.problems import suggestion
from compliance.readers.areas.gxt import GxtDiagram, Part


class Wanted(NamedTuple):
    chosen: str | None  # the diagram that the filing asks for
    beam_name: str  # the filing's own name for the beam
    satellite_deg: float | None  # the filing's position


class NoSuchDiagramError(ValueError):
    pass


def _names(diagrams: list[GxtDiagram]) -> list[str]:
    return list(dict.fromkeys(diagram.beam for diagram in diagrams))


def described(diagrams: list[GxtDiagram]) -> str:
    return listed(
        [f"{quoted(each.beam) if each.beam else 'one with no name'} (line {each.line})" for each in diagrams], most=12
    )


def _named(diagrams: list[GxtDiagram], name: str) -> list[GxtDiagram]:
    """In that very spelling, or failing that in any case."""
    exactly = [diagram for diagram in diagrams if diagram.beam == name.strip()]
    return exactly or [diagram for diagram in diagrams if diagram.beam.casefold() == name.strip().casefold()]


def chosen_by_name(diagrams: list[GxtDiagram], wanted: Wanted) -> list[GxtDiagram]:
    """Those that the filing asks for, or else those named as its beam is, or else all. Raises NoSuchDiagramError."""
    if not wanted.chosen:
        return _named(diagrams, wanted.beam_name) or diagrams
    if found := _named(diagrams, wanted.chosen):
        return found
    hint = suggestion(wanted.chosen, _names(diagrams))
    raise NoSuchDiagramError(f"the file has no diagram {quoted(wanted.chosen)}; it has {described(diagrams)}{hint}")


def is_absolute(diagram: GxtDiagram) -> bool:
    """Otherwise its levels are relative to the peak, whatever gain its boresight has."""
    return any(level_of(contour) > 0 for contour in diagram.contours)


def level_of(contour: Part) -> float:
    """A contour that states no gain counts as one of 0 dB."""
    return contour.gain_db or 0.0


def boresights_of(diagram: GxtDiagram) -> list[Boresight]:
    """From the strongest down, with gains on the scale of the levels. One that states none is at the peak."""
    stated_db = [part.gain_db for part in diagram.boresights if part.gain_db is not None]
    highest_db = max(level_of(contour) for contour in diagram.contours)
    greatest_db = max(stated_db, default=max(highest_db, 0.0))
    # Beside relative levels, boresights may have their gains in dBi.
    offset_db = greatest_db if greatest_db > 0 and not is_absolute(diagram) else 0.0
    boresights = [
        Boresight(longitude, latitude, (greatest_db if part.gain_db is None else part.gain_db) - offset_db)
        for part in diagram.boresights
        for longitude, latitude in part.points.tolist()
    ]
    return sorted(boresights, key=lambda boresight: -boresight.gain_db)


def as_areas(parts: list[Part], boresights: list[Boresight], satellite_deg: float) -> Diagram:
    pieces = [Piece(name=part.name, line=part.line, level_db=level_of(part), points=part.points) for part in parts]
    return read_diagram(pieces, boresights, satellite_deg)
