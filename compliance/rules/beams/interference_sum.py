"""The interference that all the beams of a network put on one neighbour, as BSS-MARGIN sums it."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import attrgetter

import numpy as np

from compliance.physics import receiving_dish
from compliance.physics.arrays import DEG, Bools, Floats, floats, from_decibels
from compliance.physics.bounded import Bounded
from compliance.physics.interference import drawn_together_deg, hands_of, received
from compliance.rules.beams import neighbours
from compliance.rules.beams.fluxes import Flux, interfering_flux, wanted_flux
from compliance.rules.beams.neighbour_places import Places, places_of, row_dots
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


def _off_axis_deg(study: BeamStudy, victim: BeamStudy, places: Places) -> Floats:
    """φ, between the two satellites as each place sees them."""
    positions_deg = drawn_together_deg(victim.satellite_deg, study.satellite_deg, neighbours.station_keeping_deg(study))
    wanted, interfering = (places.sight_to(longitude_deg) for longitude_deg in positions_deg)
    cosine = row_dots(wanted, interfering) / np.sqrt(row_dots(wanted, wanted) * row_dots(interfering, interfering))
    return floats(np.arccos(np.minimum(cosine, 1)) / DEG)


def _ratio(level_db: Floats) -> Floats:
    """There is no flux from below the horizon."""
    return np.where(np.isnan(level_db), 0, from_decibels(level_db))


@once_a_pair
def interference_of(network: tuple[BeamStudy, ...], victim: BeamStudy) -> Interference:
    """The victim has all its inputs, and so has at least one of the network's beams that overlap it."""
    overlapping = [beam for beam in network if neighbours.may_overlap(beam, victim)]
    beams = [beam for beam in overlapping if not beam.lacking(neighbours.TO_TRANSMIT)]
    places = places_of(tuple(beams), victim)
    carrier = wanted_flux(victim, places)
    fluxes = [interfering_flux(beam, places) for beam in beams]

    phi_deg = _off_axis_deg(beams[0], victim, places)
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
                hands=hands_of(beam.entry.polarization, victim.entry.polarization),
            )
            for beam, flux in zip(beams, fluxes, strict=True)
        ]
        return np.array(columns).T / c[:, None]

    is_bounded = any(beam.filed.shaped is not None for beam in [victim, *beams])
    ratios = Bounded.exactly(i_over_c(_shown, _shown))
    if is_bounded:
        ratios = ratios._replace(least=i_over_c(_least, _most), most=i_over_c(_most, _least))
    sets = alternative_sets(beams)
    shares = {beam: row for members in sets for beam, row in shares_of(members, victim).items()}
    return Interference(
        beams=beams,
        alternatives={beam: members for members in sets for beam in members},
        left_out=[beam for beam in overlapping if beam not in beams],
        places=places,
        counted=~np.isnan(carrier.on_axis_dbw_m2) & ~np.isnan(fluxes[0].on_axis_dbw_m2),
        carrier=carrier,
        i_over_c=ratios,
        shares=np.array([shares[beam] for beam in beams]),
        is_bounded=is_bounded,
    )
