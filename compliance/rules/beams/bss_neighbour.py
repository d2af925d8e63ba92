"""BSS-NEIGHBOUR: Radio Regulations, Appendix 30, Annex 1, the flux at a neighbouring network's test points.

In Regions 1 and 3, toward another administration's beam on overlapping channels, with θ the orbital spacing less
0.1° of station-keeping for each satellite, the free-space pfd in dB(W/m²) in 27 MHz is at most:

    −147                    for θ under 0.23°
    −135.7 + 17.74 log θ    for θ under 2°
    −136.7 + 1.66 θ²        for θ under 3.59°
    −129.2 + 25 log θ       for θ under 9°

The whole e.i.r.p. of a channel is counted, since the channels of those Regions are 27 MHz wide.
The finding is that of the strongest point of the neighbour with the least margin.
"""

import math
from typing import NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import beside, listed, plural, rounded_up
from compliance.physics.arrays import Bools, Floats, wrap_deg
from compliance.rules.beams.area_view import Sample
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.study import BeamNeeds, BeamStudy

# Keeps log θ finite for satellites at one position. The shipped mask has no log term there.
_LEAST_THETA_DEG = 1e-9


class Exposure(NamedTuple):
    """What one neighbouring beam gets at its strongest point."""

    neighbour: BeamStudy
    point: str
    pfd_dbw_m2: float
    limit_dbw_m2: float
    points: Sample  # all that were studied
    pfd_by_point_dbw_m2: Floats  # NaN where this satellite is below the horizon

    @property
    def margin_db(self) -> float:
        return self.limit_dbw_m2 - self.pfd_dbw_m2


def _spacing_deg(study: BeamStudy, other: BeamStudy) -> float:
    """The short way round the orbit."""
    return abs(float(wrap_deg(other.satellite_deg - study.satellite_deg)))


def _theta_deg(study: BeamStudy, other: BeamStudy, rule: Rule) -> float:
    return max(_spacing_deg(study, other) - 2 * rule["station_keeping_deg"], 0)


def _mask_dbw_m2(rule: Rule, theta_deg: float) -> float | None:
    """The limit at an angle, or None beyond the mask's end."""
    figures = rule.figures
    for piece, up_to_deg in enumerate(figures["up_to_deg"]):
        if theta_deg < up_to_deg - EQUAL:
            log_term = figures["log_factor_db"][piece] * math.log10(max(theta_deg, _LEAST_THETA_DEG))
            square_term = figures["square_factor_db"][piece] * theta_deg**2
            return float(figures["constant_dbw_m2"][piece] + log_term + square_term)
    return None


def _is_same_administration(study: BeamStudy, other: BeamStudy) -> bool:
    return study.network.administration.strip().casefold() == other.network.administration.strip().casefold()


def channel_overlaps(study: BeamStudy, other: BeamStudy) -> Bools:
    """One row for each channel of this beam, and one column for each of the other's."""
    between_centres_mhz = np.abs(study.centres_mhz[:, None] - other.centres_mhz)
    return np.asarray(between_centres_mhz < (study.channel_width_mhz + other.channel_width_mhz) / 2 - EQUAL)


def _channels_may_overlap(study: BeamStudy, other: BeamStudy) -> bool:
    if not study.channels or not other.channels:
        return True
    return bool(channel_overlaps(study, other).any())


def _is_protected(study: BeamStudy, other: BeamStudy) -> bool:
    """Whether the mask protects the other beam from this one, if they are near enough."""
    if study.region == 2 or other.region == 2:
        return False
    return not _is_same_administration(study, other) and _channels_may_overlap(study, other)


def _name(other: BeamStudy) -> str:
    return f"{other.network.administration} {other.entry.name}"


def _exposure(study: BeamStudy, other: BeamStudy, limit_dbw_m2: float) -> Exposure | None:
    """At the neighbour's test points, or where it has none, over its area. None if this satellite sees none of it."""
    points = other.view.test_points() if other.view.test_point_count else other.view.sample()
    pfd_dbw_m2 = study.pfd_dbw_m2(points.latitude, points.longitude).shown
    in_sight = np.flatnonzero(~np.isnan(pfd_dbw_m2))
    if not len(in_sight):
        return None
    strongest = in_sight[pfd_dbw_m2[in_sight].argmax()]
    return Exposure(
        neighbour=other,
        point=points.names[strongest],
        pfd_dbw_m2=pfd_dbw_m2.item(strongest),
        limit_dbw_m2=limit_dbw_m2,
        points=points,
        pfd_by_point_dbw_m2=pfd_dbw_m2,
    )


def exposures_of(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> tuple[list[Exposure], list[str]]:
    """What each protected neighbour gets, and the inputs for lack of which some could not be studied."""
    exposures: list[Exposure] = []
    all_lacking: list[str] = []
    for other in others:
        limit_dbw_m2 = _mask_dbw_m2(rule, _theta_deg(study, other, rule))
        if limit_dbw_m2 is None or not _is_protected(study, other):
            continue
        lacking = study.lacking(BeamNeeds.BEAM | BeamNeeds.EIRP | BeamNeeds.CHANNELS)
        lacking += [f"{what} of {_name(other)}" for what in other.lacking(BeamNeeds.AREA | BeamNeeds.CHANNELS)]
        if lacking:
            all_lacking += lacking
        elif exposure := _exposure(study, other, limit_dbw_m2):
            exposures.append(exposure)
    return exposures, list(dict.fromkeys(all_lacking))


def check(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Outcome | None:
    exposures, all_lacking = exposures_of(study, rule, others)
    if exposures:
        return _outcome(study, rule, exposures, all_lacking)
    if all_lacking:
        return cannot_tell(all_lacking)
    return None


def _outcome(study: BeamStudy, rule: Rule, exposures: list[Exposure], lacking: list[str]) -> Outcome:
    worst = min(exposures, key=lambda exposure: exposure.margin_db)
    over_the_mask = [exposure for exposure in exposures if exposure.margin_db < -EQUAL]
    affected = sorted({exposure.neighbour.network.administration for exposure in over_the_mask})
    spacing_deg, theta_deg = _spacing_deg(study, worst.neighbour), _theta_deg(study, worst.neighbour, rule)
    return Outcome(
        value=worst.pfd_dbw_m2,
        limit=worst.limit_dbw_m2,
        message=(
            f"{beside(worst.pfd_dbw_m2, worst.limit_dbw_m2)} dB(W/m²) at {worst.point} of {_name(worst.neighbour)}, "
            f"{spacing_deg:g}° away (limit {worst.limit_dbw_m2:.1f} at θ = {theta_deg:.2f}°); "
            "the other way to comply, by protection margin, is not tested"
        ),
        remedy=(
            f"seek the agreement of {listed(affected)}, or lower the e.i.r.p. by {rounded_up(-worst.margin_db):.1f} dB"
        ),
        details={"affected": affected},
        doubt=f"{listed(lacking, most=4)} missing ({plural(len(lacking), 'input')})" if lacking else None,
    )
