"""The ground on which a filed beam's gain is at or above each level."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.calculators.beams import FILING_LEVELS_DB, beam_error, nothing_to_fit
from compliance.models.findings import EQUAL
from compliance.physics import footprint, polygons
from compliance.physics.arrays import Floats
from compliance.physics.earth import WGS84, Earth
from compliance.physics.shaped.beam import ShapedBeam
from compliance.physics.shaped.diagram import Boresight
from compliance.physics.shaped.disc import polygons_of, surface_of
from compliance.rules.beams.study import BeamStudy

# At the peak itself, the contour of an ellipse shrinks to the boresight.
_HIGHEST_LEVEL_DB = -0.001
# A level between two contours is traced on a grid with this many points a side.
_GRID_SIDE = 400


@dataclass(frozen=True, eq=False, kw_only=True)
class GroundContour:
    level_db: float
    area: BaseGeometry  # split at 180°
    rings: list[Floats]  # its outlines and holes as rows of longitude and latitude, each in one piece
    interpolated: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Footprint:
    name: str
    shaped: bool
    boresights: list[Boresight]
    contours: list[GroundContour]  # from the highest down


def _of_ellipse(study: BeamStudy, levels_db: list[float], earth: Earth) -> Footprint:
    if study.beam is None:
        raise nothing_to_fit(study)
    ellipse = study.beam.ellipse
    beam = study.beam_of(ellipse, earth)
    from_boresight = earth.look(ellipse.latitude, ellipse.longitude, earth.satellite(study.satellite_deg))
    if from_boresight.elevation_deg <= 0:
        raise beam_error(study, f"on a {earth.name}, the satellite cannot see the boresight")

    isotropic_level_db = -beam.pattern.peak_dbi
    contours = []
    for level_db in levels_db:
        if not isotropic_level_db < level_db <= _HIGHEST_LEVEL_DB:
            possible_levels = f"levels run from just under 0 down to {isotropic_level_db:.1f} dB (0 dBi)"
            raise beam_error(study, f"no contour at {level_db:g} dB: {possible_levels}")
        ring = footprint.contour(beam, level_db)
        contours.append(GroundContour(level_db=level_db, area=polygons.ring_shape(ring), rings=[ring]))
    boresight = Boresight(ellipse.longitude, ellipse.latitude, gain_db=0.0)
    return Footprint(name=study.entry.name, shaped=False, boresights=[boresight], contours=contours)


def _interpolated_area(beam: ShapedBeam, level_db: float) -> BaseGeometry:
    """In the view. It lies between the contours on either side."""
    from contourpy import FillType, contour_generator

    outer = next(contour.area for contour in beam.contours if contour.level_db < level_db)
    if outer.is_empty:
        return outer
    west, south, east, north = outer.bounds
    eastward, northward = np.meshgrid(np.linspace(west, east, _GRID_SIDE), np.linspace(south, north, _GRID_SIDE))
    grid = beam.disc.kept_inside(np.column_stack([eastward.ravel(), northward.ravel()]))
    gain_db = beam.gains_in_view_db(grid).shown.reshape(eastward.shape)

    tracer = contour_generator(eastward, northward, gain_db, fill_type=FillType.OuterOffset)
    pieces = [contour.area for contour in beam.contours if contour.level_db > level_db]
    for points, starts in zip(*tracer.filled(level_db, np.inf), strict=True):
        shell, *holes = np.split(np.asarray(points), np.asarray(starts)[1:-1])
        pieces += polygons_of(shapely.make_valid(shapely.Polygon(shell, holes)))
    return surface_of(shapely.union_all(pieces).intersection(outer))


def _shaped_contour(study: BeamStudy, beam: ShapedBeam, level_db: float) -> GroundContour:
    drawn = [contour.area for contour in beam.contours if abs(contour.level_db - level_db) <= EQUAL]
    lowest_db = beam.levels_db[-1]
    if not drawn and not lowest_db < level_db <= 0:
        reason = f"the lowest that can be read is at {lowest_db:g} dB, and the gain outside it is not known"
        raise beam_error(study, f"no contour at {level_db:g} dB: {reason}")
    area = drawn[0] if drawn else _interpolated_area(beam, level_db)
    if area.is_empty:
        raise beam_error(study, f"no contour at {level_db:g} dB: the diagram does not show where the gain reaches it")
    pieces = polygons_of(shapely.orient_polygons(beam.disc.area_on_ground(area)))
    rings = [shapely.get_coordinates(ring) for piece in pieces for ring in (piece.exterior, *piece.interiors)]
    return GroundContour(level_db=level_db, area=beam.disc.area_on_map(area), rings=rings, interpolated=not drawn)


def footprint_of(study: BeamStudy, levels_db: Iterable[float] | None, earth: Earth) -> Footprint:
    """Of the beam as filed or fitted. The levels default to those of a filing, or to a shaped beam's own."""
    beam = study.filed.shaped
    if beam is None:
        return _of_ellipse(study, sorted(set(levels_db or FILING_LEVELS_DB), reverse=True), earth)
    if earth != WGS84:
        raise beam_error(study, "its contours are given on the ground, so they cannot be drawn on another Earth")
    own_levels_db = [contour.level_db for contour in beam.contours if not contour.area.is_empty]
    contours = [_shaped_contour(study, beam, level) for level in sorted(set(levels_db or own_levels_db), reverse=True)]
    return Footprint(name=study.entry.name, shaped=True, boresights=beam.boresights, contours=contours)
