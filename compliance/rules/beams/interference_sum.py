"""The interference that all the beams of a network put on one neighbour, as BSS-MARGIN sums it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from compliance.physics import receiving_dish
from compliance.physics.arrays import Bools, Floats, from_decibels
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84, angle_between_deg
from compliance.physics.interference import drawn_together_deg, hands_of, received
from compliance.rules.beams import neighbours
from compliance.rules.beams.fluxes import Flux, flux_at
from compliance.rules.beams.neighbour_places import Places, own_places, places_of
from compliance.rules.beams.shared_studies import once_a_study
from compliance.rules.beams.study import BeamStudy

# Stands for the signal outside a shaped beam's lowest contour, so that no sum is ∞ × 0. Any fall from it is unbounded.
_NO_SIGNAL = 1e-200


@dataclass(frozen=True, kw_only=True)
class Interference:
    beams: list[BeamStudy]  # those that are summed
    left_out: list[BeamStudy]  # those that may interfere, but lack an input
    places: Places
    counted: Bools  # the places that see both satellites
    carrier: Flux
    fluxes: list[Flux]  # of each beam
    i_over_c: Bounded  # a row for each place and a column for each beam, for one whole emission
    # A row for each beam and a column for each of the neighbour's channels: how many of its emissions fall there.
    shares: Floats
    is_bounded: bool  # a shaped beam is involved, so that the bounds may differ


@once_a_study
def _own_carrier(victim: BeamStudy) -> Flux:
    return flux_at(victim, own_places(victim))


def _off_axis_deg(study: BeamStudy, victim: BeamStudy, places: Places) -> Floats:
    """φ, between the two satellites as each place sees them."""
    positions_deg = drawn_together_deg(victim.satellite_deg, study.satellite_deg, neighbours.station_keeping_deg(study))
    wanted, interfering = WGS84.satellite(np.array(positions_deg))
    return angle_between_deg(wanted - places.ground, interfering - places.ground)


def _ratio(level_db: Floats) -> Floats:
    """There is no flux from below the horizon."""
    return np.where(np.isnan(level_db), 0, from_decibels(level_db))


@lru_cache(maxsize=neighbours.PAIRS_KEPT)
def interference_into(victim: BeamStudy, network: tuple[BeamStudy, ...]) -> Interference:
    """The victim has all its inputs, and so has at least one of the network's beams that overlap it."""
    overlapping = [beam for beam in network if neighbours.may_overlap(beam, victim)]
    beams = [beam for beam in overlapping if not beam.lacking(neighbours.TO_TRANSMIT)]
    places = places_of(victim, beams)
    carrier = _own_carrier(victim) if places is own_places(victim) else flux_at(victim, places)
    fluxes = [flux_at(beam, places) for beam in beams]

    phi_deg = _off_axis_deg(beams[0], victim, places)
    g = from_decibels(receiving_dish.co_polar_dbi(phi_deg) - receiving_dish.G_MAX_DBI)
    g_cross = from_decibels(receiving_dish.cross_polar_dbi(phi_deg) - receiving_dish.G_MAX_DBI)

    def i_over_c(interfering_bound: str, carrier_bound: str) -> Floats:
        c = np.maximum(_ratio(getattr(carrier.pfd_dbw_m2, carrier_bound)), _NO_SIGNAL)
        columns = [
            received(
                s=_ratio(getattr(flux.pfd_dbw_m2, interfering_bound)),
                s_cross=_ratio(getattr(flux.cross_polar_pfd_dbw_m2, interfering_bound)),
                g=g,
                g_cross=g_cross,
                hands=hands_of(beam.entry.polarization, victim.entry.polarization),
            )
            for beam, flux in zip(beams, fluxes, strict=True)
        ]
        return np.array(columns).T / c[:, None]

    is_bounded = any(beam.filed.shaped is not None for beam in [victim, *beams])
    ratios = Bounded.exactly(i_over_c("shown", "shown"))
    if is_bounded:
        ratios = ratios._replace(least=i_over_c("least", "most"), most=i_over_c("most", "least"))
    shares = [neighbours.overlaps_mhz(beam, victim).sum(axis=0) / beam.emission_width_mhz for beam in beams]
    return Interference(
        beams=beams,
        left_out=[beam for beam in overlapping if beam not in beams],
        places=places,
        counted=~np.isnan(carrier.on_axis_dbw_m2) & ~np.isnan(fluxes[0].on_axis_dbw_m2),
        carrier=carrier,
        fluxes=fluxes,
        i_over_c=ratios,
        shares=np.array(shares),
        is_bounded=is_bounded,
    )
