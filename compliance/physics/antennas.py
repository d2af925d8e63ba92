"""Discrimination of fixed-service antennas: Rec. ITU-R F.699, F.1245 and measured envelopes.

Both Recommendations give the gain in dBi at φ degrees off the axis in four parts. With r = D/λ:

    main lobe     Gmax − 0.0025 (r φ)², out to φm = (20/r) √(Gmax − G₁)
    plateau       G₁ = 2 + 15 log r, the first side lobe
    side lobes    falling as 25 log φ, out to 48°
    far lobes     level, beyond 48°

They differ in where the plateau ends and in the levels after it, and those depend on whether r is above 100:

                       Plateau until            Then, to 48°                Beyond
    F.699,  r > 100    15.85 r^−0.6             32 − 25 log φ               −10
    F.699,  r ≤ 100    100/r                    52 − 10 log r − 25 log φ    10 − 10 log r
    F.1245, r > 100    max(φm, 12.02 r^−0.6)    29 − 25 log φ               −13
    F.1245, r ≤ 100    no plateau               39 − 5 log r − 25 log φ     −3 − 5 log r

Discrimination here never falls as the angle grows: each angle gets the least of any wider one.
So a null earns nothing, and the nearest point of the arc is also the worst.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import Bools, Columns, Floats, Ints, Values, floats
from compliance.physics.search import bisect

# The kinds of pattern. A measured one is FIRST_MEASURED plus its index among the envelopes.
F699 = 0
F1245 = 1
FIRST_MEASURED = 2
REFERENCE_NAMES = ("F.699", "F.1245")
REFERENCE_RANGE_MHZ = (1000.0, 70000.0)
LIGHT_M_S = 299_792_458.0

ALL_ROUND_DEG = 360.0
_MAY_BE_SECTOR_FROM_DEG = 10.0
ALWAYS_SECTOR_FROM_DEG = 30.0
# A sector gets the lobes of a dish with at most this gain. Up to it, F.699 allows no more than F.1336 does. Its lobe
# is also wider than the narrowest sector, so a beam gains nothing by becoming one.
MOST_SECTOR_GAIN_DBI = 23.5

_MAIN_LOBE_FALL_DB = 0.0025  # times (r φ)²
_FAR_LOBES_FROM_DEG = 48.0
_GAIN_AT_ONE_WAVELENGTH_DBI = 7.7
_HALF_POWER_DB = 3.0
# Rounded catalogue figures put a round antenna's beamwidth up to this far above the lobe that its gain gives.
_WIDEST_ROUND_BEAM_IN_LOBES = 1.2
_BEAMWIDTH_ROUNDING_DEG = 0.05
_PEAK_STEPS = 32
_ZENITH_DEG = 90.0
_LEVEL_TOP_DB = 0.1
_HALVINGS = 22  # They narrow 180° down to 0.00004°.


def wavelength_m(frequency_ghz: Values) -> Floats:
    return floats(LIGHT_M_S / 1e9 / frequency_ghz)


def d_over_lambda_from_gain(gain_dbi: Floats) -> Floats:
    """The diameter in wavelengths, by F.699's estimate 20 log(D/λ) = Gmax − 7.7."""
    return floats(10 ** ((gain_dbi - _GAIN_AT_ONE_WAVELENGTH_DBI) / 20))


def gain_from_d_over_lambda_dbi(d_over_lambda: Floats) -> Floats:
    """The same estimate, solved for Gmax."""
    return floats(_GAIN_AT_ONE_WAVELENGTH_DBI + 20 * np.log10(d_over_lambda))


def lobe_width_deg(d_over_lambda: Floats) -> Floats:
    """The main lobe's width between its half-power points, which comes to 69.3 λ/D."""
    return floats(2 * np.sqrt(_HALF_POWER_DB / _MAIN_LOBE_FALL_DB) / d_over_lambda)


def d_over_lambda_from_width(width_deg: Floats) -> Floats:
    """The diameter in wavelengths of the dish whose main lobe is this wide."""
    return floats(2 * np.sqrt(_HALF_POWER_DB / _MAIN_LOBE_FALL_DB) / width_deg)


def is_wider_than_lobe(beamwidth_deg: Floats, d_over_lambda: Floats) -> Bools:
    """Whether a beam is too wide for a round antenna of this size. It is not if either figure is unknown."""
    widest_deg = _WIDEST_ROUND_BEAM_IN_LOBES * lobe_width_deg(d_over_lambda) + _BEAMWIDTH_ROUNDING_DEG
    return beamwidth_deg > widest_deg


def is_sector(beamwidth_deg: Floats, gain_dbi: Floats) -> Bools:
    """From 30° every beam is a sector. From 10° it is one unless its gain shows it to be that of a small dish."""
    sector = beamwidth_deg >= _MAY_BE_SECTOR_FROM_DEG
    by_gain = sector & (beamwidth_deg < ALWAYS_SECTOR_FROM_DEG) & ~np.isnan(gain_dbi)
    sector[by_gain] = is_wider_than_lobe(beamwidth_deg[by_gain], d_over_lambda_from_gain(gain_dbi[by_gain]))
    return sector


def is_omnidirectional(non_directional: Bools, gain_dbi: Floats) -> Bools:
    """With more gain than a sector has, a non-directional antenna can only be a dish that turns."""
    return non_directional & (gain_dbi <= MOST_SECTOR_GAIN_DBI)


def first_side_lobe_dbi(d_over_lambda: Floats) -> Floats:
    """G₁ of both Recommendations."""
    return floats(2 + 15 * np.log10(d_over_lambda))


class _Lobes(NamedTuple):
    """A row of the table above."""

    plateau_until_deg: Values
    side_lobes_at_1_deg_dbi: Values  # At φ they are 25 log φ lower.
    far_lobes_dbi: Values


def _f699_lobes(d_over_lambda: Floats) -> _Lobes:
    large_dish = _Lobes(
        plateau_until_deg=15.85 * d_over_lambda**-0.6,
        side_lobes_at_1_deg_dbi=32.0,
        far_lobes_dbi=-10.0,
    )
    small_dish = _Lobes(
        plateau_until_deg=100 / d_over_lambda,
        side_lobes_at_1_deg_dbi=52 - 10 * np.log10(d_over_lambda),
        far_lobes_dbi=10 - 10 * np.log10(d_over_lambda),
    )
    return _lobes_where(d_over_lambda > 100, large_dish, small_dish)


def _f1245_lobes(d_over_lambda: Floats) -> _Lobes:
    large_dish = _Lobes(
        plateau_until_deg=12.02 * d_over_lambda**-0.6,
        side_lobes_at_1_deg_dbi=29.0,
        far_lobes_dbi=-13.0,
    )
    small_dish = _Lobes(
        plateau_until_deg=0.0,  # no plateau
        side_lobes_at_1_deg_dbi=39 - 5 * np.log10(d_over_lambda),
        far_lobes_dbi=-3 - 5 * np.log10(d_over_lambda),
    )
    return _lobes_where(d_over_lambda > 100, large_dish, small_dish)


def _lobes_where(condition: Bools, chosen: _Lobes, otherwise: _Lobes) -> _Lobes:
    return _Lobes(*(np.where(condition, one, other) for one, other in zip(chosen, otherwise, strict=True)))


class Cut(NamedTuple):
    """A measured attenuation below the peak, at rising angles from the axis within ±180°."""

    angle_deg: Floats
    attenuation_db: Floats


@dataclass(frozen=True, eq=False)
class Envelope:
    """A measured pattern, as attenuation below the peak from 0° to 180° off the axis."""

    name: str
    angle_deg: Floats
    attenuation_db: Floats
    # By the angle above or below the beam, in front or behind. It needs a cut in elevation that reaches the zenith.
    in_elevation: "Envelope | None" = None

    @classmethod
    def worst_of(cls, name: str, cuts: list[Cut]) -> "Envelope":
        """The least attenuation of any cut, on either side, at each angle or beyond it."""
        cuts = [_with_round_peak(cut) for cut in cuts]
        listed_deg = [np.abs(cut.angle_deg) for cut in cuts]
        # Finer steps follow the places where two cuts cross between their points.
        fine_deg = np.geomspace(0.01, 180, 2000)
        off_axis_deg = np.unique(np.concatenate([[0.0, 180.0], *listed_deg, fine_deg]))

        sides_db = []
        for cut_deg, cut_db in cuts:
            if (cut_deg > 0).any():
                sides_db.append(_side_of_cut_db(cut_deg, cut_db, off_axis_deg, sign=1))
            if (cut_deg < 0).any():
                sides_db.append(_side_of_cut_db(cut_deg, cut_db, off_axis_deg, sign=-1))
        worst_side_db = np.min(sides_db, axis=0)

        least_from_here_on_db = np.minimum.accumulate(worst_side_db[::-1])[::-1]
        least_from_here_on_db[0] = 0  # The axis is the peak.
        return cls(name=name, angle_deg=off_axis_deg, attenuation_db=np.maximum(least_from_here_on_db, 0))

    @property
    def half_power_width_deg(self) -> float:
        """Twice the angle at which it is 3 dB down; 360° if it never is."""
        return 2 * float(np.interp(_HALF_POWER_DB, self.attenuation_db, self.angle_deg))

    def at_most(self, attenuation_db: float) -> "Envelope":
        in_elevation = None if self.in_elevation is None else self.in_elevation.at_most(attenuation_db)
        return Envelope(self.name, self.angle_deg, np.minimum(self.attenuation_db, attenuation_db), in_elevation)

    def with_elevation_cuts(self, cuts: list[Cut]) -> "Envelope":
        """Such a cut goes over the zenith to the horizon behind, where an omnidirectional antenna peaks again."""
        if not cuts or any(cut.angle_deg[0] > -_ZENITH_DEG or cut.angle_deg[-1] < _ZENITH_DEG for cut in cuts):
            return self
        above_deg = self.angle_deg[self.angle_deg <= _ZENITH_DEG]
        above_deg = np.unique([*above_deg, *(180 - self.angle_deg[self.angle_deg >= _ZENITH_DEG]), _ZENITH_DEG])
        levels_db = [
            np.interp(angle_deg, cut.angle_deg, cut.attenuation_db, period=360)
            for cut in map(_with_round_peak, cuts)
            for angle_deg in (above_deg, -above_deg, 180 - above_deg, above_deg - 180)
        ]
        folded = Cut(angle_deg=above_deg, attenuation_db=np.min(levels_db, axis=0))
        return replace(self, in_elevation=Envelope.worst_of(self.name, [folded]))

    @property
    def elevation_over_azimuth(self) -> float:
        """The most by which a sideways angle may be multiplied, for the elevation pattern to earn no more than this."""
        if self.in_elevation is None:
            return 1.0
        upright = self.in_elevation
        last_within = np.searchsorted(upright.attenuation_db, self.attenuation_db[1:], side="right") - 1
        # Beside the axis both patterns are level, and the ratio of their angles says nothing.
        counts = self.attenuation_db[1:] >= min(_LEVEL_TOP_DB, self.attenuation_db[-1])
        return float((upright.angle_deg[last_within] / self.angle_deg[1:])[counts].min(initial=1.0))

    def worst_corner_deg(self, from_deg: Floats, to_deg: Floats, slope_db_deg: float) -> Floats:
        """The listed angle between each pair of bounds at which slope × angle − attenuation is greatest.

        Where none is listed between them, it is the first bound.
        """
        excess_db = slope_db_deg * self.angle_deg - self.attenuation_db
        first = np.searchsorted(self.angle_deg, from_deg)
        end = np.searchsorted(self.angle_deg, to_deg)
        corner_deg = from_deg.copy()
        for row in np.flatnonzero(first < end):
            corner_deg[row] = self.angle_deg[first[row] + excess_db[first[row] : end[row]].argmax()]
        return corner_deg


def _with_round_peak(cut: Cut) -> Cut:
    """The cut with its peak at 0 dB at the least, and a parabola from there to the next point on either side.

    A lobe is level at its top, so a straight line over a coarse first step would earn what the antenna lacks.
    """
    peaks = np.flatnonzero(cut.attenuation_db == cut.attenuation_db.min())
    peak = peaks[np.abs(cut.angle_deg[peaks]).argmin()]
    peak_deg, peak_db = cut.angle_deg[peak], cut.attenuation_db[peak]
    before = np.flatnonzero(cut.angle_deg < peak_deg)
    after = np.flatnonzero(cut.angle_deg > peak_deg)

    angles_deg = [cut.angle_deg[before], cut.angle_deg[[peak]], cut.angle_deg[after]]
    levels_db = [cut.attenuation_db[before], cut.attenuation_db[[peak]], cut.attenuation_db[after]]
    shares = np.arange(1, _PEAK_STEPS) / _PEAK_STEPS
    for neighbour in (*before[-1:], *after[:1]):
        angles_deg.append(peak_deg + shares * (cut.angle_deg[neighbour] - peak_deg))
        levels_db.append(peak_db + shares**2 * (cut.attenuation_db[neighbour] - peak_db))

    angle_deg, attenuation_db = np.concatenate(angles_deg), np.concatenate(levels_db)
    order = np.argsort(angle_deg, kind="stable")
    return Cut(angle_deg=angle_deg[order], attenuation_db=attenuation_db[order] - max(peak_db, 0))


def _side_of_cut_db(cut_deg: Floats, cut_db: Floats, off_axis_deg: Floats, sign: int) -> Floats:
    """The attenuation on a cut's positive or negative side, at angles that include all of the cut's own."""
    side_db = floats(np.interp(sign * off_axis_deg, cut_deg, cut_db))
    # Where a cut lists an angle twice, as a step, the lesser attenuation counts.
    on_this_side = sign * cut_deg >= 0
    places = np.searchsorted(off_axis_deg, np.abs(cut_deg[on_this_side]))
    np.minimum.at(side_db, places, cut_db[on_this_side])
    return side_db


@dataclass(frozen=True, eq=False)
class Antennas(Columns):
    """The antennas of many stations. Discrimination is NaN for those whose pattern cannot be known."""

    kind: Ints
    gain_dbi: Floats  # Gmax
    d_over_lambda: Floats
    main_lobe_until_deg: Floats  # φm
    plateau_until_deg: Floats
    plateau_dbi: Floats  # G₁
    side_lobes_at_1_deg_dbi: Floats
    far_lobes_dbi: Floats
    measured: tuple[Envelope, ...]

    @classmethod
    def of(cls, kind: Ints, gain_dbi: Floats, d_over_lambda: Floats, measured: tuple[Envelope, ...] = ()) -> "Antennas":
        """``d_over_lambda`` is the diameter in wavelengths. Where it is NaN, it is estimated from the gain."""
        d_over_lambda = np.where(np.isnan(d_over_lambda), d_over_lambda_from_gain(gain_dbi), d_over_lambda)
        plateau_dbi = first_side_lobe_dbi(d_over_lambda)
        main_lobe_until_deg = 20 / d_over_lambda * np.sqrt(np.maximum(gain_dbi - plateau_dbi, 0))
        lobes = _lobes_where(kind == F1245, _f1245_lobes(d_over_lambda), _f699_lobes(d_over_lambda))
        return cls(
            kind=kind,
            gain_dbi=gain_dbi,
            d_over_lambda=d_over_lambda,
            main_lobe_until_deg=main_lobe_until_deg,
            plateau_until_deg=np.maximum(lobes.plateau_until_deg, main_lobe_until_deg),
            plateau_dbi=plateau_dbi,
            side_lobes_at_1_deg_dbi=floats(lobes.side_lobes_at_1_deg_dbi),
            far_lobes_dbi=floats(lobes.far_lobes_dbi),
            measured=measured,
        )

    def _reference_gain_dbi(self, off_axis_deg: Floats) -> Floats:
        """G(φ) of F.699 or F.1245. Where that steps up from one part to the next, the earlier part is raised to it."""
        main_lobe_dbi = self.gain_dbi - _MAIN_LOBE_FALL_DB * (self.d_over_lambda * off_axis_deg) ** 2
        inner_dbi = np.maximum(main_lobe_dbi, self.plateau_dbi)

        # A very small dish has no side lobes, since its plateau runs past 48°.
        far_lobes_from_deg = np.maximum(self.plateau_until_deg, _FAR_LOBES_FROM_DEG)
        # Nearer the axis than the side lobes, this gives the level at which they start.
        side_lobe_deg = np.clip(off_axis_deg, self.plateau_until_deg, far_lobes_from_deg)
        side_lobes_dbi = self.side_lobes_at_1_deg_dbi - 25 * np.log10(np.maximum(side_lobe_deg, 1e-9))
        in_far_lobes = off_axis_deg >= far_lobes_from_deg
        outer_dbi = np.where(in_far_lobes, self.far_lobes_dbi, np.maximum(side_lobes_dbi, self.far_lobes_dbi))

        in_main_lobe_or_plateau = off_axis_deg <= self.plateau_until_deg
        return np.where(in_main_lobe_or_plateau, np.maximum(inner_dbi, outer_dbi), outer_dbi)

    def discrimination_db(self, off_axis_deg: Floats) -> Floats:
        """How far below the peak the envelope is."""
        off_axis_deg = np.minimum(off_axis_deg, 180)
        # A gain that is not given is NaN, and makes the result NaN.
        below_peak_db: Floats = np.maximum(self.gain_dbi - self._reference_gain_dbi(off_axis_deg), 0)
        for index, envelope in enumerate(self.measured):
            has_envelope = np.broadcast_to(self.kind == FIRST_MEASURED + index, below_peak_db.shape)
            angles_deg = np.broadcast_to(off_axis_deg, below_peak_db.shape)[has_envelope]
            below_peak_db[has_envelope] = np.interp(angles_deg, envelope.angle_deg, envelope.attenuation_db)
        return below_peak_db

    def angle_for_deg(self, needed_db: Floats) -> Floats:
        """The least angle that gives this much discrimination; 180° when none does, or the pattern is unknown."""

        def is_enough(off_axis_deg: Floats) -> Bools:
            discrimination_db = self.discrimination_db(off_axis_deg)
            pattern_known = ~np.isnan(discrimination_db)
            return pattern_known & (discrimination_db >= needed_db)

        angle_deg = bisect(is_enough, 0.0, 180.0, steps=_HALVINGS)
        return np.where(needed_db <= 0, 0.0, angle_deg)

    def worst_flank_deg(self, from_deg: Floats, to_deg: Floats, slope_db_deg: float) -> Floats:
        """The angle between two bounds at which slope × angle − discrimination is greatest.

        A limit that tightens by so many dB a degree toward the arc is nearest to being broken at that angle off the
        axis. It can lie only at a bound, at the end of the plateau, or at a peak between, so those are compared.
        """
        peak_deg = self._flank_peak_deg(from_deg, to_deg, slope_db_deg)
        candidates_deg = np.stack([from_deg, to_deg, peak_deg, self.plateau_until_deg])
        # An unknown pattern has no peak and no plateau, and earns no discrimination.
        candidates_deg = np.where(np.isnan(candidates_deg), 0, candidates_deg)
        candidates_deg = np.clip(candidates_deg, from_deg, to_deg)
        discrimination_db = self.discrimination_db(candidates_deg)
        discrimination_db = np.where(np.isnan(discrimination_db), 0, discrimination_db)

        worst = (slope_db_deg * candidates_deg - discrimination_db).argmax(axis=0)
        return floats(candidates_deg[worst, np.arange(len(from_deg))])

    def _flank_peak_deg(self, from_deg: Floats, to_deg: Floats, slope_db_deg: float) -> Floats:
        """Where slope × angle − discrimination peaks: on a reference main lobe, or at a corner of a measured one."""
        # The main lobe falls by 2 × 0.0025 r² φ dB a degree. The peak is where that equals the slope.
        tangent_deg = slope_db_deg / (2 * _MAIN_LOBE_FALL_DB * self.d_over_lambda**2)
        peak_deg: Floats = np.minimum(tangent_deg, self.main_lobe_until_deg)
        for index, envelope in enumerate(self.measured):
            rows = np.flatnonzero(self.kind == FIRST_MEASURED + index)
            peak_deg[rows] = envelope.worst_corner_deg(from_deg[rows], to_deg[rows], slope_db_deg)
        return peak_deg
