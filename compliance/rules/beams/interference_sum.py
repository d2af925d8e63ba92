"""The interference that all the beams of a network put on one neighbour, as BSS-MARGIN sums it."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from compliance.physics import receiving_dish
from compliance.physics.arrays import DEG, Bools, Floats, floats, from_decibels
from compliance.physics.bounded import Bounded
from compliance.physics.earth import WGS84
from compliance.physics.interference import drawn_together_deg, hands_of, received
from compliance.rules.beams import neighbours
from compliance.rules.beams.fluxes import Flux, interfering_fluxes, wanted_flux
from compliance.rules.beams.neighbour_places import Places, places_of, row_dots, spans_of
from compliance.rules.beams.network_signals import alternative_sets, shares_of
from compliance.rules.beams.shared_studies import once_a_pair
from compliance.rules.beams.study import BeamStudy

# Stands for the signal outside a shaped beam's lowest contour, so that no sum is ∞ × 0. Any fall from it is unbounded.
_NO_SIGNAL = 1e-200

_Bound = Callable[[Bounded], Floats]
_least, _shown, _most = attrgetter("least"), attrgetter("shown"), attrgetter("most")


@dataclass(frozen=True, kw_only=True)
class Interference:
    beams: list[BeamStudy]  # those that are summed
    alternatives: dict[BeamStudy, list[BeamStudy]]  # the set that each of them is in
    left_out: list[BeamStudy]  # those that may interfere, but lack an input
    places: Places
    counted: Bools  # the places that see both satellites
    carrier: Flux
    i_over_c: Bounded  # a row for each place and a column for each beam, for one whole emission
    # A row for each beam and a column for each of the neighbour's channels: how many of its emissions fall there.
    # Of alternatives, the strongest is on the air.
    shares: Floats
    is_bounded: bool  # a shaped beam is involved, so that the bounds may differ

    def shares_with(self, study: BeamStudy, victim: BeamStudy) -> Floats:
        """As ``shares``, but with one beam on the air in place of its alternatives."""
        others = [beam for beam in self.alternatives[study] if beam is not study]
        if not others:
            return self.shares
        shares = self.shares.copy()
        for beam, row in shares_of([study, *others], victim).items():
            shares[self.beams.index(beam)] = row
        return shares


def _off_axis_deg(study: BeamStudy, victims: list[BeamStudy], all_places: list[Places]) -> Floats:
    """φ, between the two satellites as each place of each victim sees them."""
    drift_deg = neighbours.station_keeping_deg(study)
    positions_deg = floats([drawn_together_deg(each.satellite_deg, study.satellite_deg, drift_deg) for each in victims])
    place_counts = [len(places.ground) for places in all_places]
    ground = np.concatenate([places.ground for places in all_places])
    wanted, interfering = np.repeat(WGS84.satellite(positions_deg.T), place_counts, axis=1) - ground
    cosine = row_dots(wanted, interfering) / np.sqrt(row_dots(wanted, wanted) * row_dots(interfering, interfering))
    return floats(np.arccos(np.minimum(cosine, 1)) / DEG)


def _ratio(level_db: Floats) -> Floats:
    """There is no flux from below the horizon."""
    return np.where(np.isnan(level_db), 0, from_decibels(level_db))


def _i_over_c(
    beams: list[BeamStudy],
    fluxes: list[Flux],
    *,
    carrier: Flux,
    polarization: str | None,
    phi_deg: Floats,
    is_bounded: bool,
) -> Bounded:
    """A row for each place and a column for each beam. The polarization is that of the carrier."""
    g = from_decibels(receiving_dish.co_polar_dbi(phi_deg) - receiving_dish.G_MAX_DBI)
    g_cross = from_decibels(receiving_dish.cross_polar_dbi(phi_deg) - receiving_dish.G_MAX_DBI)

    def i_over_c(interfering_bound: _Bound, carrier_bound: _Bound) -> Floats:
        c = np.maximum(_ratio(carrier.on_axis_dbw_m2 + carrier_bound(carrier.gain_db)), _NO_SIGNAL)
        columns = [
            received(
                s=_ratio(flux.on_axis_dbw_m2 + interfering_bound(flux.gain_db)),
                s_cross=_ratio(flux.on_axis_dbw_m2 + interfering_bound(flux.cross_polar_gain_db)),
                g=g,
                g_cross=g_cross,
                hands=hands_of(beam.entry.polarization, polarization),
            )
            for beam, flux in zip(beams, fluxes, strict=True)
        ]
        return np.array(columns).T / c[:, None]

    ratios = Bounded.exactly(i_over_c(_shown, _shown))
    if is_bounded:
        return ratios._replace(least=i_over_c(_least, _most), most=i_over_c(_most, _least))
    return ratios


class _Case(NamedTuple):
    """What some victims have in common, so that they can be worked on together."""

    overlapping: tuple[BeamStudy, ...]  # the network's beams that may interfere
    polarization: str | None  # the victims'
    is_shaped: bool  # the victims' beams are


def _interferences_in(case: _Case, victims: list[BeamStudy]) -> list[Interference]:
    beams = [beam for beam in case.overlapping if not beam.lacking(neighbours.TO_TRANSMIT)]
    all_places = places_of(tuple(beams), victims)
    carriers = [wanted_flux(victim, places) for victim, places in zip(victims, all_places, strict=True)]

    # These have the places of all the victims, end to end.
    carrier = Flux.end_to_end(carriers)
    fluxes = [Flux.end_to_end(interfering_fluxes(beam, all_places)) for beam in beams]
    phi_deg = _off_axis_deg(beams[0], victims, all_places)
    is_bounded = case.is_shaped or any(beam.filed.shaped is not None for beam in beams)
    i_over_c = _i_over_c(
        beams, fluxes, carrier=carrier, polarization=case.polarization, phi_deg=phi_deg, is_bounded=is_bounded
    )
    counted = ~np.isnan(carrier.on_axis_dbw_m2) & ~np.isnan(fluxes[0].on_axis_dbw_m2)

    sets = alternative_sets(beams)
    alternatives = {beam: members for members in sets for beam in members}
    left_out = [beam for beam in case.overlapping if beam not in beams]
    interferences = []
    for victim, places, own_carrier, span in zip(victims, all_places, carriers, spans_of(all_places), strict=True):
        shares = {beam: row for members in sets for beam, row in shares_of(members, victim).items()}
        interference = Interference(
            beams=beams,
            alternatives=alternatives,
            left_out=left_out,
            places=places,
            counted=counted[span],
            carrier=own_carrier,
            i_over_c=i_over_c.take(span),
            shares=np.array([shares[beam] for beam in beams]),
            is_bounded=is_bounded,
        )
        interferences.append(interference)
    return interferences


@once_a_pair
def interferences_of(network: tuple[BeamStudy, ...], victims: list[BeamStudy]) -> list[Interference]:
    """Each victim has all its inputs, and so has at least one of the network's beams that overlap it."""
    victims_by_case: dict[_Case, list[BeamStudy]] = defaultdict(list)
    for victim in victims:
        case = _Case(
            overlapping=tuple(beam for beam in network if neighbours.may_overlap(beam, victim)),
            polarization=victim.entry.polarization,
            is_shaped=victim.filed.shaped is not None,
        )
        victims_by_case[case].append(victim)
    by_victim: dict[BeamStudy, Interference] = {}
    for case, alike in victims_by_case.items():
        by_victim.update(zip(alike, _interferences_in(case, alike), strict=True))
    return [by_victim[victim] for victim in victims]
