"""How much of a beam's area lies outside the Region that its filing states.

The shapes are weighed by their area and the points by their number. Each kind is weighed by itself, so that a token
of one kind in the stated Region cannot hide where the other lies.
"""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from compliance.geography.regions import REGIONS, possible_regions
from compliance.models.filings import BeamEllipse
from compliance.models.networks import FiledBeam
from compliance.physics import footprint, polygons
from compliance.physics.arrays import DEG, Bools, Floats, floats
from compliance.physics.beams import HALF_POWER_DB, Beam, Ellipse
from compliance.physics.earth import WGS84
from compliance.physics.patterns import Pattern, peak_gain_dbi

# About how many points of its inside, and at most how many of its outline, stand for a shape.
_INNER_SAMPLES = 1000
_EDGE_SAMPLES = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class _Sample:
    """Points that stand for one kind of place."""

    stated: int
    possible: dict[int, Bools]  # by Region, the points that may lie in it
    weight: Floats

    @classmethod
    def of(cls, points: Floats, weight: Floats, stated: int) -> "_Sample":
        """The points are rows of longitude and latitude."""
        longitude_deg, latitude_deg = points.T
        return cls(stated=stated, possible=possible_regions(latitude_deg, longitude_deg), weight=weight)

    @property
    def _other_regions(self) -> list[int]:
        return [region for region in REGIONS if region != self.stated]

    def _share_of(self, points: Bools) -> float:
        return float(self.weight[points].sum() / self.weight.sum())

    @property
    def outside(self) -> Bools:
        return ~self.possible[self.stated]

    @property
    def is_mostly_outside(self) -> bool:
        return self._share_of(self.outside) > 0.5

    @property
    def reaches_stated_region(self) -> bool:
        """Whether some point is clearly in it. The edge of a country that only borders on it is not."""
        may_be_elsewhere = np.any([self.possible[region] for region in self._other_regions], axis=0)
        return not may_be_elsewhere.all()

    def shares(self) -> dict[int, float]:
        """For each other Region that some point is clearly in, its share of the whole."""
        points_by_region = {region: self.outside & self.possible[region] for region in self._other_regions}
        return {region: self._share_of(points) for region, points in points_by_region.items() if points.any()}


def _sample_of_polygons(shapes: list[BaseGeometry], stated: int) -> _Sample:
    whole = shapely.GeometryCollection(shapes)
    edges = polygons.outline(whole)
    edges = edges[:: len(edges) // _EDGE_SAMPLES + 1]
    grid = polygons.inner_grid(whole, _INNER_SAMPLES, middle_deg=0)
    if not len(grid):
        return _Sample.of(edges, np.ones(len(edges)), stated)
    # The outline has no area, but it finds the islands that the grid misses.
    weight = np.concatenate([np.cos(grid[:, 1] * DEG), np.zeros(len(edges))])
    return _Sample.of(np.vstack([grid, edges]), weight, stated)


def _half_power_footprint(filed: BeamEllipse, satellite_deg: float) -> list[BaseGeometry]:
    ellipse = Ellipse(
        latitude=filed.latitude,
        longitude=filed.longitude,
        major_deg=filed.major_deg,
        minor_deg=filed.minor_deg,
        orientation_deg=filed.orientation_deg % 180,
    )
    # Every pattern is the same down to half power.
    pattern = Pattern(name="R13TSS", peak_dbi=peak_gain_dbi(filed.major_deg, filed.minor_deg), least_width_deg=0.6)
    beam = Beam(ellipse=ellipse, satellite_deg=satellite_deg, pattern=pattern, earth=WGS84)
    return polygons.pieces(polygons.ring_shape(footprint.contour(beam, HALF_POWER_DB)))


def _footprint(beam: FiledBeam, satellite_deg: float) -> list[BaseGeometry]:
    """Of a shaped beam, that of the lowest contour down to half power, or if it has none so high, of its highest."""
    if beam.shaped is None:
        assert beam.entry.ellipse is not None
        return _half_power_footprint(beam.entry.ellipse, satellite_deg)
    drawn = [contour for contour in beam.shaped.contours if not contour.area.is_empty]
    within_half_power = [contour for contour in drawn if contour.level_db >= HALF_POWER_DB]
    contour = within_half_power[-1] if within_half_power else drawn[0]
    return polygons.pieces(beam.shaped.disc.area_on_map(contour.area))


def _boresight(beam: FiledBeam) -> tuple[float, float] | None:
    """Its longitude and latitude, unless the beam is to be fitted."""
    if beam.shaped is not None:
        return beam.shaped.boresight
    if beam.entry.ellipse is not None:
        return beam.entry.ellipse.longitude, beam.entry.ellipse.latitude
    return None


def _lies_outside(longitude: float, latitude: float, stated: int) -> bool:
    return not possible_regions(floats([latitude]), floats([longitude]))[stated].item()


def _greatest(all_shares: list[dict[int, float]]) -> dict[int, float]:
    regions = sorted({region for shares in all_shares for region in shares})
    return {region: max(shares.get(region, 0.0) for shares in all_shares) for region in regions}


def placed_in_regions(beam: FiledBeam, stated: int, satellite_deg: float) -> FiledBeam:
    """The beam with the other Regions that it serves. One with no area goes by its half-power footprint."""
    pieces = [piece for shape in beam.area.parts.values() for piece in polygons.pieces(shape)]
    shapes = [piece for piece in pieces if piece.area > 0]
    points = [floats([[point.longitude, point.latitude]]) for point in beam.area.points]
    points += [shapely.get_coordinates(piece) for piece in pieces if piece.area == 0]

    samples = []
    all_shares = []
    if shapes:
        of_shapes = _sample_of_polygons(shapes, stated)
        samples.append(of_shapes)
        all_shares.append(of_shapes.shares())
    if points:
        all_points = np.vstack(points)
        of_points = _Sample.of(all_points, np.ones(len(all_points)), stated)
        samples.append(of_points)
        # One point that is outweighed by the rest of the area is a stray, and counts for nothing.
        is_stray = of_points.outside.sum() == 1 and (bool(shapes) or len(all_points) > 2)
        all_shares.append(dict.fromkeys(of_points.shares(), 0.0) if is_stray else of_points.shares())
    boresight = _boresight(beam)
    if boresight and (not samples or _lies_outside(*boresight, stated)):
        of_footprint = _sample_of_polygons(_footprint(beam, satellite_deg), stated)
        # Any beam spills over its area. That tells only if there is no area, or if all of the beam falls elsewhere.
        if not samples or not of_footprint.reaches_stated_region:
            all_shares.append(of_footprint.shares())
        samples = samples or [of_footprint]

    reaches_stated_region = any(sample.reaches_stated_region for sample in samples)
    wholly_elsewhere = samples[0].is_mostly_outside and not reaches_stated_region
    return replace(beam, other_regions=_greatest(all_shares), wholly_elsewhere=wholly_elsewhere)
