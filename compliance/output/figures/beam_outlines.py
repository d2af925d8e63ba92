"""The lines that stand for a beam of either kind in its figures. A row of NaN breaks a line."""

from dataclasses import dataclass

import numpy as np
import shapely

from compliance.calculators.beams import REPORT_LEVELS_DB
from compliance.physics import footprint, polygons
from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.beams import HALF_POWER_DB, Beam, Frame, circle
from compliance.physics.earth import WGS84
from compliance.physics.shaped.bands import Contour
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams.shaped_coverage import coverage_level_db
from compliance.rules.beams.study import BeamStudy

_ON_HORIZON_DEG = 1e-3  # of elevation
_NARROW_BEAM_DEG = 2
_MOST_LEVELS = 8
_DETAIL_DEG = 0.002
_LINE_BREAK = floats([[np.nan, np.nan]])


@dataclass(frozen=True, eq=False, kw_only=True)
class Outlines:
    frame: Frame  # on the beam's axis
    boresights: Floats  # rows of longitude and latitude
    on_ground: dict[float, Floats]  # by level, from the highest down
    as_seen: dict[float, Floats]  # in degrees east and north of the axis
    coverage_db: float  # the level that has to hold the area
    main_lobe: Floats  # points on the ground that a map has to show
    framed: Floats  # points that the satellite's view has to show


def _off_axis_deg(in_beam_plane: Floats) -> Floats:
    return floats(np.arctan(in_beam_plane) / DEG)


def as_seen(frame: Frame, points: Floats) -> Floats:
    longitude, latitude = points.T
    return _off_axis_deg(frame.project(WGS84.point(latitude, longitude)))


def _contour_on_ground(beam: Beam, level_db: float) -> Floats:
    """A contour, with NaN for the stretches where it only follows the horizon."""
    ring = footprint.contour(beam, level_db)
    longitude, latitude = ring.T
    on_horizon = WGS84.look(latitude, longitude, beam.frame.origin).elevation_deg < _ON_HORIZON_DEG
    # The ends of each stretch stay, so that the contour reaches the horizon.
    along_horizon = on_horizon & np.roll(on_horizon, 1) & np.roll(on_horizon, -1)
    return np.where(along_horizon[:, None], np.nan, ring)


def _of_ellipse(beam: Beam) -> Outlines:
    levels_db = [level_db for level_db in REPORT_LEVELS_DB if level_db > -beam.pattern.peak_dbi]  # above 0 dBi
    directions = circle(np.linspace(0, 2 * np.pi, 361))
    seen = {level: _off_axis_deg(directions * beam.contour_radius(directions, level)[:, None]) for level in levels_db}
    # The view holds one contour, which for a narrow beam is further out.
    framed_db = -10.0 if beam.ellipse.major_deg < _NARROW_BEAM_DEG else -4.0
    return Outlines(
        frame=beam.frame,
        boresights=floats([[beam.ellipse.longitude, beam.ellipse.latitude]]),
        on_ground={level_db: _contour_on_ground(beam, level_db) for level_db in levels_db},
        as_seen=seen,
        coverage_db=HALF_POWER_DB,
        main_lobe=footprint.contour(beam, HALF_POWER_DB),
        framed=seen[max(framed_db, min(seen))],
    )


def drawn_contours(beam: ShapedBeam, coverage_db: float) -> list[Contour]:
    """Those of the file, and none in between. Of very many, an even choice that has the level of coverage."""
    contours = [contour for contour in beam.contours if not contour.area.is_empty]
    chosen = np.linspace(0, len(contours) - 1, min(len(contours), _MOST_LEVELS)).round().tolist()
    return [each for number, each in enumerate(contours) if number in chosen or each.level_db == coverage_db]


def _lines_on_ground(beam: ShapedBeam, contour: Contour) -> Floats:
    paths = [np.empty((0, 2))]
    for line in polygons.pieces(contour.lines.simplify(_DETAIL_DEG)):
        paths += [beam.disc.path_on_ground(shapely.get_coordinates(line)), _LINE_BREAK]
    return np.vstack(paths)


def _of_shaped(beam: ShapedBeam, coverage_db: float) -> Outlines:
    longitude, latitude = beam.boresight
    frame = Frame.toward(beam.disc.frame.origin, WGS84.point(latitude, longitude))
    contours = drawn_contours(beam, coverage_db)
    on_ground = {contour.level_db: _lines_on_ground(beam, contour) for contour in contours}

    def edge_at(level_db: float) -> Floats:
        """Of the first contour that reaches down to a level, or else of the lowest."""
        contour = next((each for each in contours if each.level_db <= level_db), contours[-1])
        return shapely.get_coordinates(beam.disc.area_on_ground(contour.area.simplify(_DETAIL_DEG)))

    return Outlines(
        frame=frame,
        boresights=floats([boresight[:2] for boresight in beam.boresights]).reshape(-1, 2),
        on_ground=on_ground,
        as_seen={level_db: as_seen(frame, line) for level_db, line in on_ground.items()},
        coverage_db=coverage_db,
        main_lobe=edge_at(coverage_db),
        framed=as_seen(frame, edge_at(min(coverage_db, -6.0))),
    )


def outlines_of(study: BeamStudy, beam: Beam | ShapedBeam) -> Outlines:
    if isinstance(beam, Beam):
        return _of_ellipse(beam)
    return _of_shaped(beam, coverage_level_db(study))
