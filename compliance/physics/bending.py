"""The two limits of atmospheric bending in Rec. ITU-R F.1249-4, Annex 2 (equations 7, 10 and 11)."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Columns, Floats, floats

# The Recommendation's program uses 6378 km for the horizon, where its prose has 6370 km.
HORIZON_RADIUS_KM = 6378.0
# The fits were made for 0 to 4 km and meet their poles near 9 km.
FITTED_UP_TO_M = 4000.0
ALTITUDE_RANGE_M = (-500.0, 7000.0)


class Air(NamedTuple):
    """An atmosphere whose refractive index is 1 + surface × decay ** (height in km)."""

    surface: float
    decay: float

    def refractive_index(self, height_km: Floats) -> Floats:
        return floats(1 + self.surface * np.exp(height_km * np.log(self.decay)))


MOST_BENDING = Air(400e-6, 0.83)
LEAST_BENDING = Air(250e-6, 0.88)


@dataclass(frozen=True)
class Bending(Columns):
    """A ray that leaves at elevation e bends by 1 / (constant + linear e + square e²), all in degrees."""

    constant: Floats
    linear: Floats
    square: Floats
    horizon_deg: Floats

    def geometric_deg(self, apparent_deg: Floats) -> Floats:
        """Where a ray ends up. The fit has poles below the horizon, so such rays count as on it."""
        above = np.maximum(apparent_deg, self.horizon_deg)
        return floats(above - 1 / (self.constant + above * (self.linear + above * self.square)))

    def apparent_deg(self, geometric_deg: Floats) -> Floats:
        """The elevation of the ray that reaches a satellite, or the horizon's when none does.

        The equation is a cubic. Each step solves its local quadratic, which triples the correct digits;
        Newton's method finds the same root, but crawls beside the fit's pole.
        """
        elevation: Floats = np.maximum(geometric_deg, self.horizon_deg)
        for _ in range(3):
            bent = elevation - geometric_deg
            rising = self.square * elevation
            inner = self.linear + rising
            fit, slope = self.constant + elevation * inner, inner + rising
            short = np.where(elevation > self.horizon_deg, 1 - bent * fit, np.maximum(1 - bent * fit, 0))
            half = 0.5 * (fit + bent * slope)
            elevation = elevation + short / (half + np.sqrt(half * half + (slope + bent * self.square) * short))
        return elevation


def _horizon_deg(air: Air, antenna_km: Floats, horizon_km: Floats) -> Floats:
    radii = (HORIZON_RADIUS_KM + horizon_km) / (HORIZON_RADIUS_KM + antenna_km)
    return floats(
        -np.arccos(np.minimum(radii * air.refractive_index(horizon_km) / air.refractive_index(antenna_km), 1)) / DEG
    )


def most_bending(antenna_km: Floats, horizon_km: Floats) -> Bending:
    return Bending(
        0.7885809 + antenna_km * (0.175963 + 0.0251620 * antenna_km),
        0.549056 + antenna_km * (0.0744484 + 0.0101650 * antenna_km),
        0.0187029 + 0.0143814 * antenna_km,
        _horizon_deg(MOST_BENDING, antenna_km, horizon_km),
    )


def least_bending(antenna_km: Floats, horizon_km: Floats) -> Bending:
    return Bending(
        1.755698 + 0.313461 * antenna_km,
        0.815022 + 0.109154 * antenna_km,
        0.0295668 + 0.0185682 * antenna_km,
        _horizon_deg(LEAST_BENDING, antenna_km, horizon_km),
    )
