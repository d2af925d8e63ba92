"""What a diagram proves about the gain: where it surely reaches each level, and where it may."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.physics import polygons
from compliance.physics.arrays import Floats, floats
from compliance.physics.shaped.diagram import DRAWING_ERROR_DEG, Diagram
from compliance.physics.shaped.disc import Disc, surface_of

# Detail under this angle is dropped. It is a small part of the drawing error.
_DETAIL_DEG = DRAWING_ERROR_DEG / 5
# A part of an area's edge that is this near to the disc's edge is the horizon, and no contour.
_HORIZON_WIDTH_DEG = 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class Contour:
    """One level of a beam. The shapes are in the satellite's view."""

    level_db: float  # relative to the peak
    area: BaseGeometry  # as drawn, less what sticks out of a lower level
    lines: BaseGeometry  # the edge of that area, without the horizon
    surely: BaseGeometry  # the gain reaches the level all over this
    possibly: BaseGeometry  # and stays under it outside this
    is_sure: bool  # no flaw casts doubt on either side of it

    def seen_from(self, disc: Disc, drawn_on: Disc) -> "Contour":
        """The same ground from another orbital position. Where the first could not see, nothing is known."""

        def moved(shape: BaseGeometry) -> BaseGeometry:
            return disc.area_in_view(drawn_on.area_on_map(shape))

        area = moved(self.area)
        unknown = disc.area.difference(moved(drawn_on.area))
        return replace(
            self,
            area=area,
            lines=_edge_of(area, disc),
            surely=moved(self.surely),
            possibly=moved(self.possibly).union(unknown),
        )


def _edge_of(area: BaseGeometry, disc: Disc) -> BaseGeometry:
    if area.is_empty:
        return shapely.MultiLineString()
    if shapely.contains_properly(disc.area, area):
        return area.boundary
    edge = area.boundary.intersection(disc.area.buffer(-_HORIZON_WIDTH_DEG))
    return shapely.line_merge(
        shapely.MultiLineString([line for line in polygons.pieces(edge) if isinstance(line, shapely.LineString)])
    )


def contours_of(diagram: Diagram, peak_db: float) -> list[Contour]:
    """From the highest down. ``peak_db`` is the peak on the scale of the diagram's levels."""
    disc = diagram.disc
    nothing: BaseGeometry = shapely.MultiPolygon()
    # In these, the gain may be on either side of the level.
    blurs = [
        _edge_of(level.area, disc).simplify(_DETAIL_DEG).buffer(DRAWING_ERROR_DEG, quad_segs=2).union(level.cut_off)
        for level in diagram.levels
    ]
    # Simplified by themselves, the areas would draw back from the horizon.
    areas = [_simplified(level.area, disc) for level in diagram.levels]

    # Where levels disagree, the gain may reach a level wherever that or a higher one says so.
    all_possibly = []
    in_any_higher = nothing
    for level, area, blur in zip(diagram.levels, areas, blurs, strict=True):
        in_any_higher = shapely.union_all([in_any_higher, area, blur])
        all_possibly.append(in_any_higher if level.holds_outside else disc.area)

    # It surely does so only where every lower one agrees.
    contours: list[Contour] = []
    in_all_lower: BaseGeometry = disc.area
    for level, area, blur, possibly in reversed(list(zip(diagram.levels, areas, blurs, all_possibly, strict=True))):
        in_all_lower = surface_of(in_all_lower.intersection(area))
        contour = Contour(
            level_db=round(level.level_db - peak_db, 9) + 0.0,
            area=in_all_lower,
            lines=_edge_of(in_all_lower, disc),
            surely=surface_of(in_all_lower.difference(blur)) if level.holds_inside else nothing,
            possibly=possibly,
            is_sure=level.holds_inside and level.holds_outside and level.cut_off.is_empty,
        )
        contours.insert(0, contour)
    return contours


def _simplified(area: BaseGeometry, disc: Disc) -> BaseGeometry:
    if shapely.contains_properly(disc.area, area):
        return area.simplify(_DETAIL_DEG)
    return area


def least_level_db(areas: dict[float, BaseGeometry], in_view: Floats) -> Floats:
    """The highest level whose area holds each point, or −∞."""
    least_db = np.full(len(in_view), -np.inf)
    for level_db in sorted(areas):
        shapely.prepare(areas[level_db])
        least_db[shapely.intersects_xy(areas[level_db], in_view)] = level_db
    return least_db


def most_level_db(areas: dict[float, BaseGeometry], in_view: Floats, peak_db: float) -> Floats:
    """The lowest level whose area leaves out each point, or the peak."""
    most_db = floats(np.full(len(in_view), peak_db))
    for level_db in sorted(areas, reverse=True):
        shapely.prepare(areas[level_db])
        most_db[~shapely.intersects_xy(areas[level_db], in_view)] = level_db
    return most_db
