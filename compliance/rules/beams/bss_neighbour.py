"""BSS-NEIGHBOUR: Radio Regulations, Appendix 30, Annex 1, the flux at a neighbouring network's test points.

In Regions 1 and 3, toward another administration's beam on overlapping channels, with θ the orbital spacing less
0.1° of station-keeping for each satellite, the free-space pfd in dB(W/m²) in 27 MHz is at most:

    −147                    for θ under 0.23°
    −135.7 + 17.74 log θ    for θ under 2°
    −136.7 + 1.66 θ²        for θ under 3.59°
    −129.2 + 25 log θ       for θ under 9°

The whole e.i.r.p. of one emission is counted. A wider one than 27 MHz gets no credit, since a filing does not say that
its spectrum is flat. The finding is that of the strongest point of the neighbour with the least margin.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.findings import EQUAL
from compliance.notation.wording import beside, listed, rounded_up
from compliance.physics.beams import Beam
from compliance.physics.footprint import strongest_point
from compliance.rules.beams import neighbours
from compliance.rules.beams.agreements import Agreement, Result, blank_row, result_of, worst_first
from compliance.rules.beams.fluxes import Flux, interfering_fluxes
from compliance.rules.beams.neighbour_places import Places, is_beside_test_points, label, places_of
from compliance.rules.beams.neighbours import TO_TRANSMIT, Lacking, name_of
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.shared_studies import once_a_pair, once_a_study
from compliance.rules.beams.study import BeamNeeds, BeamStudy

# Keeps log θ finite for satellites at one position. The shipped mask has no log term there.
_LEAST_THETA_DEG = 1e-9
_SEE_THE_MARGIN = "BSS-MARGIN estimates whether its protection margin also falls"


class Exposure(NamedTuple):
    """What one neighbouring beam gets. The three figures differ only for a shaped beam."""

    neighbour: BeamStudy
    limit_dbw_m2: float
    places: Places
    flux: Flux
    least_dbw_m2: float
    shown_dbw_m2: float
    most_dbw_m2: float
    worst_point: int  # where it may get the most

    @property
    def excess_db(self) -> float:
        return self.most_dbw_m2 - self.limit_dbw_m2

    @property
    def result(self) -> Result:
        return result_of(least=self.least_dbw_m2, most=self.most_dbw_m2, limit=self.limit_dbw_m2)


def _mask_dbw_m2(study: BeamStudy, other: BeamStudy) -> float:
    """The limit toward a neighbour, which is within the mask's reach."""
    figures, theta_deg = study.criteria["BSS-NEIGHBOUR"].figures, neighbours.theta_deg(study, other)
    piece = next(piece for piece, up_to_deg in enumerate(figures["up_to_deg"]) if theta_deg < up_to_deg - EQUAL)
    log_term = figures["log_factor_db"][piece] * math.log10(max(theta_deg, _LEAST_THETA_DEG))
    square_term = figures["square_factor_db"][piece] * theta_deg**2
    return float(figures["constant_dbw_m2"][piece] + log_term + square_term)


def _exposure(study: BeamStudy, other: BeamStudy, places: Places, flux: Flux) -> Exposure | None:
    """None if this satellite sees none of the neighbour's places."""
    in_sight = np.flatnonzero(~np.isnan(flux.on_axis_dbw_m2))
    if not len(in_sight):
        return None
    pfd_dbw_m2 = flux.pfd_dbw_m2.take(in_sight)
    return Exposure(
        neighbour=other,
        limit_dbw_m2=_mask_dbw_m2(study, other),
        places=places,
        flux=flux,
        least_dbw_m2=float(pfd_dbw_m2.least.max()),
        shown_dbw_m2=float(pfd_dbw_m2.shown.max()),
        most_dbw_m2=float(pfd_dbw_m2.most.max()),
        worst_point=in_sight.item(pfd_dbw_m2.most.argmax()),
    )


@once_a_pair
def _exposures(study: BeamStudy, others: list[BeamStudy]) -> list[Exposure | None]:
    all_places = places_of((study,), others)
    fluxes = interfering_fluxes(study, all_places)
    return [_exposure(study, *of_neighbour) for of_neighbour in zip(others, all_places, fluxes, strict=True)]


@once_a_study
def _lacking_of_neighbour(other: BeamStudy) -> list[str]:
    return [f"{what} of {name_of(other)}" for what in other.lacking(BeamNeeds.AREA | BeamNeeds.CHANNELS)]


@once_a_study
def _greatest_pfd_dbw_m2(study: BeamStudy) -> float:
    """The most that it can be anywhere on the Earth."""
    antenna = study.antenna
    assert antenna is not None and study.entry.eirp_dbw is not None
    strongest = strongest_point(antenna) if isinstance(antenna, Beam) else antenna.strongest_points()[1]
    return study.entry.eirp_dbw + strongest.pfd_dbw_m2


def _needs_no_area(study: BeamStudy, other: BeamStudy) -> bool:
    """Whether the neighbour gives no area, and this beam meets the mask wherever that may be."""
    if not other.view.is_empty or study.lacking(TO_TRANSMIT):
        return False
    return _greatest_pfd_dbw_m2(study) <= _mask_dbw_m2(study, other)


def exposures_of(study: BeamStudy, near: list[BeamStudy]) -> tuple[list[Exposure], Lacking]:
    """What each of a beam's neighbours gets, and what is lacking for those that could not be studied."""
    if not near:
        return [], {}
    own_lacking = study.lacking(TO_TRANSMIT)
    to_study: list[BeamStudy] = []
    all_lacking: Lacking = {}
    for other in near:
        if _needs_no_area(study, other):
            continue
        if lacking := own_lacking + _lacking_of_neighbour(other):
            all_lacking[other] = lacking
        else:
            to_study.append(other)
    return [exposure for exposure in _exposures(study, to_study) if exposure], all_lacking


def rows_of(study: BeamStudy, exposures: list[Exposure], lacking: Lacking) -> dict[BeamStudy, Agreement]:
    """By neighbour, with the mask's part filled in."""
    rows = {other: blank_row(study, other)._replace(mask="unknown") for other in lacking}
    for exposure in exposures:
        other = exposure.neighbour
        rows[other] = blank_row(study, other)._replace(
            mask=exposure.result,
            mask_point=label(other, exposure.places, exposure.worst_point),
            excess_db=exposure.excess_db,
            excess_is_bound=study.filed.shaped is not None,
        )
    return rows


def check(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> Outcome | None:
    near = neighbours.neighbours_of(study, others)
    exposures, lacking = exposures_of(study, near)
    if exposures:
        return _outcome(study, exposures, lacking)
    if lacking:
        return cannot_tell(neighbours.each_once(lacking))
    if without_area := [other for other in near if _needs_no_area(study, other)]:
        return _met_anywhere(study, min(without_area, key=lambda other: _mask_dbw_m2(study, other)))
    return None


def _met_anywhere(study: BeamStudy, other: BeamStudy) -> Outcome:
    pfd_dbw_m2, limit_dbw_m2 = _greatest_pfd_dbw_m2(study), _mask_dbw_m2(study, other)
    return Outcome(
        value=pfd_dbw_m2,
        limit=limit_dbw_m2,
        message=(
            f"{name_of(other)} gives no area, but the pfd is nowhere above {beside(pfd_dbw_m2, limit_dbw_m2)} dB(W/m²) "
            f"(limit {limit_dbw_m2:.1f} at θ = {neighbours.theta_deg(study, other):.2f}°)"
        ),
        details={"affected": [], "neighbours": []},
    )


def _where(study: BeamStudy, exposure: Exposure, point: int) -> str:
    other = exposure.neighbour
    words = (
        f"at {label(other, exposure.places, point)} of {name_of(other)}, "
        f"{neighbours.spacing_deg(study, other):g}° away "
        f"(limit {exposure.limit_dbw_m2:.1f} at θ = {neighbours.theta_deg(study, other):.2f}°)"
    )
    if is_beside_test_points(other, point):
        at_test_points_dbw_m2 = exposure.flux.pfd_dbw_m2.most[: other.view.test_point_count]
        are_over = (at_test_points_dbw_m2 > exposure.limit_dbw_m2 + EQUAL).any()
        words += "; that is this beam's boresight, and the Bureau goes by the test points"
        words += "" if are_over else ", which are within the mask"
    return words


def _if_open(study: BeamStudy, exposure: Exposure) -> str:
    point = exposure.worst_point
    allowed_gain_db = exposure.limit_dbw_m2 - exposure.flux.on_axis_dbw_m2.item(point)
    return (
        f"the pfd may reach {beside(exposure.most_dbw_m2, exposure.limit_dbw_m2)} dB(W/m²) "
        f"{_where(study, exposure, point)}; a contour at {-rounded_up(-allowed_gain_db):.1f} dB would settle it there; "
        f"{_SEE_THE_MARGIN}"
    )


def _outcome(study: BeamStudy, exposures: list[Exposure], lacking: Lacking) -> Outcome:
    # Each neighbour has its own limit, so one that is surely over it goes before one that only may be.
    worst = max(exposures, key=lambda exposure: (exposure.result == "exceeded", exposure.excess_db))
    shown_point = int(np.nanargmax(worst.flux.pfd_dbw_m2.shown))
    affected = sorted({each.neighbour.network.administration for each in exposures if each.result != "met"})
    rows = worst_first(list(rows_of(study, exposures, lacking).values()))
    details: dict[str, Any] = {"affected": affected, "neighbours": [row._asdict() for row in rows]}
    remedy = None
    if affected:
        reduction_db = details["eirp_reduction_db"] = max(exposure.excess_db for exposure in exposures)
        remedy = f"seek the agreement of {listed(affected)}, or lower the e.i.r.p. by {rounded_up(reduction_db):.1f} dB"
    is_shaped = study.filed.shaped is not None
    return Outcome(
        value=worst.shown_dbw_m2,
        limit=worst.limit_dbw_m2,
        message=(
            f"{beside(worst.shown_dbw_m2, worst.limit_dbw_m2)} dB(W/m²) {_where(study, worst, shown_point)}; "
            f"{_SEE_THE_MARGIN}"
        ),
        remedy=remedy,
        details=details,
        doubt=neighbours.doubt_from(lacking),
        bounds=(worst.least_dbw_m2, worst.most_dbw_m2) if is_shaped else None,
        if_open=_if_open(study, worst) if is_shaped else None,
    )
