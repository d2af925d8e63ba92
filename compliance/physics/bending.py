"""Atmospheric bending in Rec. ITU-R F.1249-4, Annex 2: equations 7, 8, 10 and 11.

The weather is not known, so the Annex works between two limits, the most bending and the least. In its symbols:

    ε′              the geometric elevation of a satellite, as it would be with no air
    εsmax, εsmin    its apparent elevation under the most and the least bending
    εm1, εm2        the elevation of the horizon under the most and the least bending
    τmax, τmin      the angle by which a ray bends on its way out
    εr              the elevation of the beam

All are in degrees. tests/physics/annex2.py has the same equations in their plain form, and the tests compare the two.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, Bools, Columns, Floats, floats

# R of equation 10. The Recommendation's program uses 6378 km, where its prose has 6370 km.
HORIZON_RADIUS_KM = 6378.0
# The fits of equation 11 were made for 0 to 4 km and meet their poles near 9 km.
FITTED_UP_TO_M = 4000.0
ALTITUDE_RANGE_M = (-500.0, 7000.0)

_STEPS_OF_EQUATION_7 = 3


class Air(NamedTuple):
    """An atmosphere whose refractive index is 1 + surface × decay ** (height in km)."""

    surface: float  # N₀ × 10⁻⁶
    decay: float  # 1 + ΔN / N₀

    def refractive_index(self, height_km: Floats) -> Floats:
        return floats(1 + self.surface * np.exp(height_km * np.log(self.decay)))


# The two atmospheres of Note 1.
MOST_BENDING = Air(surface=400e-6, decay=0.83)  # N₀ = 400, ΔN = −68
LEAST_BENDING = Air(surface=250e-6, decay=0.88)  # N₀ = 250, ΔN = −30


@dataclass(frozen=True, eq=False)
class Bending(Columns):
    """One limit of bending at each station. By equation 11, τ(ε) = 1 / (constant + linear ε + square ε²)."""

    constant: Floats
    linear: Floats
    square: Floats
    horizon_deg: Floats  # εm

    def geometric_deg(self, apparent_deg: Floats) -> Floats:
        """Equation 7 read forward: a ray that leaves at ε ends up at ε′ = ε − τ(ε).

        The fit has poles below the horizon, so a ray that leaves lower counts as leaving along the horizon.
        """
        elevation_deg = np.maximum(apparent_deg, self.horizon_deg)
        tau_deg = 1 / (self.constant + elevation_deg * (self.linear + elevation_deg * self.square))
        return floats(elevation_deg - tau_deg)

    def geometric_horizon_deg(self) -> Floats:
        """εm − τ(εm), the lowest geometric elevation that a ray reaches. The Annex calls the two limits ε1 and ε2."""
        return self.geometric_deg(self.horizon_deg)

    def apparent_deg(self, geometric_deg: Floats) -> Floats:
        """Equation 7 solved for ε: the elevation of the ray that reaches a satellite, or εm when none does.

        Note 3 uses Newton's method, which crawls beside the fit's pole, and a whole array would wait for its slowest
        entry. With D = 1/τ, the equation is the cubic (ε − ε′) D(ε) = 1. Each step here solves the quadratic that
        matches the cubic at the present ε, which triples the correct digits. The start and the root are Note 3's.
        """
        elevation_deg: Floats = np.maximum(geometric_deg, self.horizon_deg)
        for _ in range(_STEPS_OF_EQUATION_7):
            bent_deg = elevation_deg - geometric_deg
            square_term = self.square * elevation_deg
            bracket = self.linear + square_term
            fit = self.constant + elevation_deg * bracket  # D(ε)
            fit_slope = bracket + square_term  # dD/dε
            shortfall = 1 - bent_deg * fit
            # A ray on the horizon may rise but not sink. That gives εsmin = εm2 where ε′ < ε2.
            above_horizon = elevation_deg > self.horizon_deg
            shortfall = np.where(above_horizon, shortfall, np.maximum(shortfall, 0))
            # The step solves curvature × step² + 2 × half_slope × step = shortfall.
            half_slope = 0.5 * (fit + bent_deg * fit_slope)
            curvature = fit_slope + bent_deg * self.square
            step_deg = shortfall / (half_slope + np.sqrt(half_slope * half_slope + curvature * shortfall))
            elevation_deg = elevation_deg + step_deg
        return elevation_deg


def horizon_elevation_deg(air: Air, antenna_km: Floats, horizon_km: Floats) -> Floats:
    """Equation 10: εm, for an antenna at the altitude h and a horizon at the altitude h₁."""
    radius_ratio = (HORIZON_RADIUS_KM + horizon_km) / (HORIZON_RADIUS_KM + antenna_km)
    cos_dip = radius_ratio * air.refractive_index(horizon_km) / air.refractive_index(antenna_km)
    # Where h₁ = h, rounding can take the cosine past 1.
    return floats(-np.arccos(np.minimum(cos_dip, 1)) / DEG)


def most_bending(antenna_km: Floats, horizon_km: Floats) -> Bending:
    """τmax of equation 11a, with εm1."""
    return Bending(
        constant=0.7885809 + antenna_km * (0.175963 + 0.0251620 * antenna_km),
        linear=0.549056 + antenna_km * (0.0744484 + 0.0101650 * antenna_km),
        square=0.0187029 + 0.0143814 * antenna_km,
        horizon_deg=horizon_elevation_deg(MOST_BENDING, antenna_km, horizon_km),
    )


def least_bending(antenna_km: Floats, horizon_km: Floats) -> Bending:
    """τmin of equation 11b, with εm2."""
    return Bending(
        constant=1.755698 + 0.313461 * antenna_km,
        linear=0.815022 + 0.109154 * antenna_km,
        square=0.0295668 + 0.0185682 * antenna_km,
        horizon_deg=horizon_elevation_deg(LEAST_BENDING, antenna_km, horizon_km),
    )


@dataclass(frozen=True, eq=False)
class Refraction(Columns):
    """Both limits of bending at each station, and where each of them sends the ray along the beam's axis."""

    beam_deg: Floats  # εr
    most: Bending
    least: Bending
    # εr − τ(εr): a satellite at this geometric elevation appears at the beam's. It holds for a beam above the horizon.
    onto_beam_most_deg: Floats
    onto_beam_least_deg: Floats
    beam_under_most_horizon: Bools
    beam_under_least_horizon: Bools

    @classmethod
    def of(cls, beam_deg: Floats, antenna_km: Floats, horizon_km: Floats) -> "Refraction":
        most = most_bending(antenna_km, horizon_km)
        least = least_bending(antenna_km, horizon_km)
        return cls(
            beam_deg=beam_deg,
            most=most,
            least=least,
            onto_beam_most_deg=most.geometric_deg(beam_deg),
            onto_beam_least_deg=least.geometric_deg(beam_deg),
            beam_under_most_horizon=beam_deg < most.horizon_deg,
            beam_under_least_horizon=beam_deg < least.horizon_deg,
        )

    def nearest_deg(self, geometric_deg: Floats) -> Floats:
        """Equation 8: εs, the apparent elevation from εsmin to εsmax that is nearest to the beam's.

        The Annex solves both 7a and 7b, and compares the results with εr. Apparent and geometric elevations rise
        together, so comparing ε′ with εr − τ(εr) picks the same case, and leaves only one equation to solve.
        """
        # 8a: even the most bending leaves the satellite below the beam. None appears below the horizon.
        below_beam = (geometric_deg < self.onto_beam_most_deg) & ~self.beam_under_most_horizon
        # 8c: even the least bending puts it above the beam.
        above_beam = (geometric_deg > self.onto_beam_least_deg) | self.beam_under_least_horizon
        nearer_limit = Bending(
            constant=np.where(below_beam, self.most.constant, self.least.constant),
            linear=np.where(below_beam, self.most.linear, self.least.linear),
            square=np.where(below_beam, self.most.square, self.least.square),
            horizon_deg=np.where(below_beam, self.most.horizon_deg, self.least.horizon_deg),
        )
        # 8b: otherwise, some weather puts it at the beam's own elevation.
        return np.where(below_beam | above_beam, nearer_limit.apparent_deg(geometric_deg), self.beam_deg)
