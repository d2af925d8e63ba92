"""A shaped beam."""

from shapely.geometry.base import BaseGeometry

from compliance.physics.arrays import Floats, Values
from compliance.physics.bounded import Bounded
from compliance.physics.footprint import StrongestPoint


class ShapedBeam:
    satellite_deg: float
    peak_dbi: float | None
    cross_polar: "ShapedBeam | None"

    def gains_db(self, latitude_deg: Values, longitude_deg: Values) -> Bounded:
        """Relative to the co-polar peak, with no pointing error."""
        raise NotImplementedError

    def landmarks(self, shape: BaseGeometry) -> Floats:
        """Rows of longitude and latitude inside a shape: its boresights, and the outline of each band of gain."""
        raise NotImplementedError

    def strongest_points(self) -> tuple[StrongestPoint, StrongestPoint]:
        """Where the flux is surely greatest, and where it may be."""
        raise NotImplementedError
