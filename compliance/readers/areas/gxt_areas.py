"""The shapes of a service area, from the diagrams of a GXT file. Points are rows of longitude and latitude."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import listed
from compliance.physics import polygons
from compliance.physics.shaped.diagram import BEHIND_HORIZON_DEG, Diagram, Kind
from compliance.physics.shaped.disc import Disc, surface_of
from compliance.physics.shaped.lines import END_ELEVATION_DEG
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.areas.gxt import GxtDiagram, Part
from compliance.readers.areas.gxt_choice import Wanted, as_areas, boresights_of, chosen_by_name, described, level_of
from compliance.readers.areas.shapes import NamedShape, line_shape, polygon_shape

# A region whose ends see the satellite no higher than this is open at the horizon.
_AT_HORIZON_DEG = 2.0
# So is one whose ends are merely low, if the gap between them is this many times its longest side.
_OPEN_GAP_RATIO = 2
# With nothing to tell the sides of an open line apart, a side under this share of the disc is plainly the one meant.
_PLAINLY_SMALLER_SHARE = 0.25
_HOW_TO_SETTLE = {
    Kind.BORESIGHT_OUTSIDE: "correct one of them",
    Kind.LONG_STEP: "end the line at the horizon, or add points along that step",
}


def _points(points: list[list[float]]) -> list[BaseGeometry]:
    return [line_shape(np.array([point])) for point in points]


def _as_written(file: str, part: Part) -> NamedShape:
    try:
        if part.discrete:
            return NamedShape(part.name, shapely.GeometryCollection(_points(part.points.tolist())))
        return NamedShape(part.name, polygon_shape([part.points]))
    except ValueError as error:
        raise InputError(Problem(file, part.line, part.name, f"{part.name}: {error}")) from None


def _heed_flaws(file: str, diagram: Diagram, lowest_db: float, log: Log) -> None:
    """An area that is read too small could pass, so a flaw of its outline is an error or a doubt."""
    for flaw in diagram.flaws:
        if flaw.level_db != lowest_db:
            continue
        if flaw.kind is Kind.LOOSE_END:
            raise file_error(file, f"{flaw.words}. Complete it, or give the service area in another way", flaw.line)
        if (
            flaw.kind is Kind.SIDE_UNKNOWN
            and diagram.levels[-1].area.area < _PLAINLY_SMALLER_SHARE * diagram.disc.area.area
        ):
            log.assume(file, f"{flaw.words}, so its smaller side is taken")
        elif flaw.kind is Kind.SIDE_UNKNOWN:
            log.doubt(file, f"{flaw.words}. To settle it, add a boresight inside it, or close it", flaw.line)
        elif flaw.kind is Kind.CROSSES:
            raise file_error(file, flaw.words, flaw.line)
        elif flaw.kind in _HOW_TO_SETTLE:
            advice = _HOW_TO_SETTLE[flaw.kind]
            log.doubt(file, f"{flaw.words}, so it may not be all of the area. To settle it, {advice}", flaw.line)
    if diagram.levels and not diagram.levels[-1].holds_outside:
        crossings = [flaw for flaw in diagram.flaws if flaw.kind is Kind.CROSSES]
        for flaw in crossings[-1:]:
            log.doubt(
                file, f"{flaw.words}, so the outermost contour is in doubt. To settle it, complete them", flaw.line
            )


def _outermost(file: str, parts: list[Part], gxt: GxtDiagram, satellite_deg: float, log: Log) -> list[NamedShape]:
    """All that lies inside the lowest level of some parts, or inside a higher one that sticks out of it."""
    lowest_db = min(level_of(part) for part in parts)
    lowest = [part for part in parts if level_of(part) == lowest_db]
    diagram = as_areas(parts, boresights_of(gxt) if gxt.contours else [], satellite_deg)
    _heed_flaws(file, diagram, lowest_db, log)
    if not diagram.levels or diagram.levels[-1].level_db != lowest_db:
        return [_as_written(file, part) for part in lowest]  # They have no area, and are lines or points.

    disc = diagram.disc
    area = disc.area_on_map(surface_of(shapely.union_all([level.area for level in diagram.levels])))
    # The disc cannot hold what lies behind the horizon, which has to be seen to fail. Nor has a lone point any area.
    drawn = np.vstack([part.points for part in lowest])
    apart = _points(drawn[disc.elevation_deg(drawn) < BEHIND_HORIZON_DEG].tolist())
    apart += [line_shape(part.points) for part in lowest if len(part.points) == 1]
    name = listed([part.name for part in lowest], most=3)
    return [NamedShape(name, polygons.gathered([*polygons.pieces(area), *apart]))]


def _is_open_at_horizon(region: Part, disc: Disc) -> bool:
    path = disc.in_view(region.points)
    gap_deg = np.linalg.norm(path[-1] - path[0])
    if region.discrete or len(path) < 3 or np.allclose(region.points[0], region.points[-1], atol=0.01):
        return False
    higher_end_deg = disc.elevation_deg(region.points[[0, -1]]).max()
    gap_is_wide = gap_deg > _OPEN_GAP_RATIO * np.linalg.norm(np.diff(path, axis=0), axis=1).max()
    return bool(higher_end_deg <= _AT_HORIZON_DEG or (higher_end_deg <= END_ELEVATION_DEG and gap_is_wide))


def _region_shapes(file: str, gxt: GxtDiagram, satellite_deg: float | None, log: Log) -> list[NamedShape]:
    shapes = []
    for region in gxt.regions:
        if satellite_deg is not None and _is_open_at_horizon(region, Disc(satellite_deg)):
            shapes += _outermost(file, [region], gxt, satellite_deg, log)
        else:
            shapes.append(_as_written(file, region))
    return shapes


def _contour_shapes(file: str, gxt: GxtDiagram, satellite_deg: float | None, log: Log) -> list[NamedShape]:
    lowest_db = min(level_of(contour) for contour in gxt.contours)
    log.assume(file, f"the file has no service area; its outermost contour ({lowest_db:g} dB) is taken as one")
    if satellite_deg is None:
        return []  # The filing has no position, which is an error of its own.
    lowest = [contour for contour in gxt.contours if level_of(contour) == lowest_db]
    shapes = [_as_written(file, contour) for contour in lowest if contour.discrete]
    if len(shapes) < len(lowest):
        lines = [contour for contour in gxt.contours if not contour.discrete]
        shapes += _outermost(file, lines, gxt, satellite_deg, log)
    return shapes


def _meant(diagrams: list[GxtDiagram], wanted: Wanted) -> list[GxtDiagram]:
    """Service regions go before contours, and the co-polar contours of a transmitting beam before any others."""
    with_regions = [diagram for diagram in diagrams if diagram.regions]
    on_offer = diagrams if wanted.chosen or not with_regions else with_regions
    named = chosen_by_name(on_offer, wanted)
    candidates = [diagram for diagram in named if diagram.regions] or named
    candidates = [diagram for diagram in candidates if not diagram.receives] or candidates
    return [diagram for diagram in candidates if not diagram.cross_polar] or candidates


def _doubt_unnamed(file: str, diagrams: list[GxtDiagram], meant: list[GxtDiagram], log: Log) -> None:
    """A diagram with no name may be the rest of the area."""
    for gxt in diagrams:
        if gxt.beam or gxt in meant or gxt.receives or gxt.cross_polar:
            continue
        if gxt.regions or not meant[0].regions:
            message = "this diagram has no beam_id, and is left out of the service area. To settle it, name its beam"
            log.doubt(file, message, gxt.line)


def area_shapes(file: str, diagrams: list[GxtDiagram], wanted: Wanted, log: Log) -> list[NamedShape]:
    """The service regions, or in a file without any, the outermost gain contour. Raises NoSuchDiagramError."""
    meant = _meant(diagrams, wanted)
    _doubt_unnamed(file, diagrams, meant, log)
    if len(meant) > 1:
        advice = "" if wanted.chosen else '; to take one, add beam = "NAME" to service_area'
        log.warn(file, f"the service area is all of the diagrams {described(meant)}{advice}", meant[1].line)
    elif len(diagrams) > 1 and not wanted.chosen:
        log.assume(file, f"of the file's {len(diagrams)} diagrams, the service area is {described(meant)}")

    shapes = []
    for gxt in meant:
        satellite_deg = wanted.satellite_deg if gxt.satellite_deg is None else gxt.satellite_deg
        read = _region_shapes if gxt.regions else _contour_shapes
        for name, shape in read(file, gxt, satellite_deg, log):
            shapes.append(NamedShape(f"{name} of {gxt.beam}" if len(meant) > 1 and gxt.beam else name, shape))
    return shapes
