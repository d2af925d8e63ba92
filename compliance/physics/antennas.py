"""Discrimination of fixed-service antennas: Rec. ITU-R F.699, F.1245 and measured envelopes.

Discrimination here never falls as the angle grows: each angle gets the least of any wider one.
So a null earns nothing, and the nearest point of the arc is also the worst.
"""

from dataclasses import dataclass

import numpy as np

from compliance.physics.arrays import Columns, Floats, Ints, Values, floats
from compliance.physics.search import bisect

F699, F1245, FIRST_MEASURED = 0, 1, 2
REFERENCE_NAMES = ("F.699", "F.1245")
REFERENCE_RANGE_MHZ = (1000.0, 70000.0)
LIGHT_M_S = 299_792_458.0
_FAR_DEG = 48.0


def wavelength_m(frequency_ghz: Values) -> Floats:
    return floats(LIGHT_M_S / 1e9 / frequency_ghz)


def d_over_lambda_from_gain(gain_dbi: Floats) -> Floats:
    """Diameter in wavelengths, by F.699's estimate."""
    return floats(10 ** ((gain_dbi - 7.7) / 20))


def first_side_lobe_dbi(d_over_lambda: Floats) -> Floats:
    return floats(2 + 15 * np.log10(d_over_lambda))


@dataclass(frozen=True)
class Envelope:
    """A measured pattern, as attenuation below the peak from 0° to 180° off the axis."""

    name: str
    angle_deg: Floats
    attenuation_db: Floats

    @classmethod
    def worst_of(cls, name: str, cuts: list[tuple[Floats, Floats]]) -> "Envelope":
        """The least attenuation of any cut, on either side, at each angle or beyond it."""
        angles = np.unique(np.concatenate([[0.0, 180.0], *(np.abs(angle) for angle, _ in cuts)]))
        # Finer steps follow the places where two cuts cross between their points.
        angles = np.unique(np.concatenate([angles, np.geomspace(0.01, 180, 2000)]))
        sides = []
        for angle, attenuation in cuts:
            for sign in (1, -1):
                if (sign * angle > 0).any():
                    side = np.interp(sign * angles, angle, attenuation)
                    # Where a cut lists an angle twice, as a step, the lower level counts.
                    own = sign * angle >= 0
                    np.minimum.at(side, np.searchsorted(angles, np.abs(angle[own])), attenuation[own])
                    sides.append(side)
        least = np.minimum.accumulate(np.min(sides, axis=0)[::-1])[::-1]
        least[0] = 0
        return cls(name, angles, np.maximum(least, 0))


@dataclass(frozen=True)
class Antennas(Columns):
    """The antennas of many stations. Discrimination is NaN for those whose pattern cannot be known."""

    kind: Ints  # F699, F1245, or FIRST_MEASURED plus an index into `measured`
    gain_dbi: Floats
    d_over_lambda: Floats
    main_edge_deg: Floats
    plateau_edge_deg: Floats
    plateau_dbi: Floats
    side_dbi: Floats  # the side-lobe line at 1°
    far_dbi: Floats
    measured: tuple[Envelope, ...]

    @classmethod
    def of(cls, kind: Ints, gain_dbi: Floats, d_over_lambda: Floats, measured: tuple[Envelope, ...] = ()) -> "Antennas":
        """``d_over_lambda`` is the diameter in wavelengths; where it is NaN, the gain stands in."""
        d_over_lambda = np.where(np.isnan(d_over_lambda), d_over_lambda_from_gain(gain_dbi), d_over_lambda)
        log_d_over_lambda, large, average = np.log10(d_over_lambda), d_over_lambda > 100, kind == F1245
        plateau_dbi = first_side_lobe_dbi(d_over_lambda)
        main_edge = 20 / d_over_lambda * np.sqrt(np.maximum(gain_dbi - plateau_dbi, 0))
        plateau_edge = np.where(
            large, np.where(average, 12.02, 15.85) * d_over_lambda**-0.6, np.where(average, 0, 100 / d_over_lambda)
        )
        side_dbi = np.where(
            large,
            np.where(average, 29.0, 32.0),
            np.where(average, 39 - 5 * log_d_over_lambda, 52 - 10 * log_d_over_lambda),
        )
        far_dbi = np.where(
            large,
            np.where(average, -13.0, -10.0),
            np.where(average, -3 - 5 * log_d_over_lambda, 10 - 10 * log_d_over_lambda),
        )
        plateau_edge = np.maximum(plateau_edge, main_edge)
        return cls(kind, gain_dbi, d_over_lambda, main_edge, plateau_edge, plateau_dbi, side_dbi, far_dbi, measured)

    def discrimination_db(self, off_axis_deg: Floats) -> Floats:
        """How far below the peak the envelope is."""
        angle = np.minimum(off_axis_deg, 180)
        side_angle = np.clip(angle, self.plateau_edge_deg, np.maximum(self.plateau_edge_deg, _FAR_DEG))
        outer_dbi = np.maximum(self.side_dbi - 25 * np.log10(np.maximum(side_angle, 1e-9)), self.far_dbi)
        outer_dbi = np.where(angle >= np.maximum(self.plateau_edge_deg, _FAR_DEG), self.far_dbi, outer_dbi)
        inner_dbi = np.maximum(self.gain_dbi - 0.0025 * (self.d_over_lambda * angle) ** 2, self.plateau_dbi)
        level_dbi = np.where(angle <= self.plateau_edge_deg, np.maximum(inner_dbi, outer_dbi), outer_dbi)
        result: Floats = np.maximum(self.gain_dbi - level_dbi, 0)
        for index, envelope in enumerate(self.measured):
            own = np.broadcast_to(self.kind == FIRST_MEASURED + index, result.shape)
            angles = np.broadcast_to(angle, result.shape)[own]
            result[own] = np.interp(angles, envelope.angle_deg, envelope.attenuation_db)
        return result

    def angle_for_deg(self, needed_db: Floats) -> Floats:
        """The least angle that gives this much discrimination; 180° when none does."""
        angle = bisect(lambda trial: self.discrimination_db(trial) >= needed_db, 0.0, 180.0, steps=22)
        return np.where(needed_db <= 0, 0.0, angle)

    def worst_flank_deg(self, inner_deg: Floats, outer_deg: Floats, slope_db_deg: float) -> Floats:
        """The angle between two bounds at which slope × angle − discrimination is greatest."""
        # That is at a bound, at a corner, or where the main lobe falls as fast as the slope rises.
        tangent_deg = np.minimum(slope_db_deg / (0.005 * self.d_over_lambda**2), self.main_edge_deg)
        trials = np.stack([inner_deg, outer_deg, tangent_deg, self.plateau_edge_deg])
        trials = np.clip(np.nan_to_num(trials), inner_deg, outer_deg)
        for index, envelope in enumerate(self.measured):
            score = slope_db_deg * envelope.angle_deg - envelope.attenuation_db
            for row in np.flatnonzero(self.kind == FIRST_MEASURED + index):
                low, high = np.searchsorted(envelope.angle_deg, [inner_deg[row], outer_deg[row]])
                if high > low:
                    trials[2, row] = envelope.angle_deg[low + score[low:high].argmax()]
        scores = slope_db_deg * trials - np.nan_to_num(self.discrimination_db(trials))
        return floats(trials[scores.argmax(axis=0), np.arange(len(inner_deg))])
