"""How far each neighbour's margin falls, on those of its channels that one beam has a part in."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compliance.models.criteria import Rule
from compliance.physics.arrays import Floats, Ints, decibels, from_decibels
from compliance.physics.bounded import Bounded
from compliance.physics.interference import allowed_interference, margin_fall_db
from compliance.rules.beams import neighbours
from compliance.rules.beams.agreements import Result, result_of
from compliance.rules.beams.interference_sum import Interference, interferences_of
from compliance.rules.beams.neighbours import TO_TRANSMIT, Lacking, name_of
from compliance.rules.beams.network_signals import beams_of_its_network
from compliance.rules.beams.shared_studies import once_a_study
from compliance.rules.beams.study import BeamNeeds, BeamStudy


@dataclass(frozen=True, kw_only=True)
class Reductions:
    """Two ways to lower the e.i.r.p. and meet the limit. One that cannot is ∞."""

    of_this_beam_db: float
    of_every_beam_db: float


class Fall:
    """Arrays have a row for each of the neighbour's places, and a column for each of ``channels``."""

    def __init__(self, study: BeamStudy, neighbour: BeamStudy, interference: Interference, rule: Rule) -> None:
        self.neighbour = neighbour
        self.interference = interference
        self.places = interference.places
        self.limit_db = rule["limit_db"]
        self._beam = interference.beams.index(study)
        self.columns: Ints = neighbours.overlapped_columns(study, neighbour)
        self.channels = [neighbour.channels[column] for column in self.columns.tolist()]
        shares = interference.shares_with(study, neighbour)
        self.has_alternative_widths = any(
            beam.emission_width_mhz != study.emission_width_mhz for beam in interference.alternatives[study]
        )
        self._weights = shares[:, self.columns] * from_decibels(rule["protection_ratio_db"])
        # A reference margin of 0 dB gives the greatest fall.
        self._reference_db = np.where(np.isnan(self.places.reference_margin_db), 0, self.places.reference_margin_db)

        ratios = interference.i_over_c
        if interference.is_bounded:
            least_db, shown_db, most_db = (self._on_worst_channel_db(bound) for bound in ratios)
            may_get_no_signal = interference.counted & np.isneginf(interference.carrier.gain_db.least)
            self.by_point_db = Bounded(least_db, shown_db, np.where(may_get_no_signal, np.inf, most_db))
        else:
            self.by_point_db = Bounded.exactly(self._on_worst_channel_db(ratios.shown))
        self.least_db, self.shown_db, self.most_db = (float(bound.max()) for bound in self.by_point_db)
        self.shown_point = int(self.by_point_db.shown.argmax())
        self.worst_point = int(self.by_point_db.most.argmax())
        self.result: Result = result_of(least=self.least_db, most=self.most_db, limit=self.limit_db)

    def _on_worst_channel_db(self, i_over_c: Floats) -> Floats:
        """The fall at each place; −∞ at one that does not see both satellites."""
        i = (self._weights.T @ i_over_c.T).max(axis=0)
        return np.where(self.interference.counted, margin_fall_db(i, self._reference_db), -np.inf)

    @cached_property
    def most_i(self) -> Floats:
        return np.where(self.interference.counted[:, None], self.interference.i_over_c.most @ self._weights, 0)

    @cached_property
    def allowed_i(self) -> Floats:
        """For each place."""
        return allowed_interference(self.limit_db, self._reference_db)

    def i_by_beam(self, i_over_c: Floats, point: int) -> tuple[int, Floats]:
        """The worst channel at a place, and what each beam puts on it."""
        parts = i_over_c[point][:, None] * self._weights
        column = int(parts.sum(axis=0).argmax())
        return self.channels[column], parts[:, column]

    def reductions_db(self) -> Reductions:
        """For a fall that may be over the limit. They go by the worst bound."""
        if self.most_db == np.inf or self.allowed_i.min() <= 0:
            return Reductions(of_this_beam_db=np.inf, of_every_beam_db=np.inf)
        points = np.flatnonzero(self.by_point_db.most > self.limit_db)
        i_over_c, allowed = self.interference.i_over_c.most[points], self.allowed_i[points, None]
        own = np.outer(i_over_c[:, self._beam], self._weights[self._beam])
        total = i_over_c @ self._weights
        left_for_this_beam = allowed - (total - own)
        own_db = float(decibels((own / left_for_this_beam).max())) if left_for_this_beam.min() > 0 else np.inf
        return Reductions(of_this_beam_db=own_db, of_every_beam_db=float(decibels((total / allowed).max())))


@once_a_study
def _lacking_of_victim(victim: BeamStudy) -> list[str]:
    lacks_area = victim.lacking(BeamNeeds.AREA)
    # A beam that is not filed is fitted to the area, so only one of the two is asked for.
    lacking = (lacks_area or victim.lacking(BeamNeeds.BEAM)) + victim.lacking(BeamNeeds.EIRP | BeamNeeds.CHANNELS)
    return [f"{what} of {name_of(victim)}" for what in lacking]


def _lacking_of_other_beams(fall: Fall) -> list[str]:
    """Of the network's beams that may add to this one on a channel of the neighbour."""
    return [
        f"{what} of beam {beam.entry.name}"
        for beam in fall.interference.left_out
        if not beam.channels or neighbours.overlaps_mhz(beam, fall.neighbour)[:, fall.columns].any()
        for what in beam.lacking(TO_TRANSMIT)
    ]


def falls_of(study: BeamStudy, near: list[BeamStudy], others: list[BeamStudy]) -> tuple[list[Fall], Lacking]:
    """For each of a beam's neighbours that has a place in sight of both satellites, and what is lacking for any."""
    if not near:
        return [], {}
    own_lacking = study.lacking(TO_TRANSMIT)
    lacking = {other: own_lacking + _lacking_of_victim(other) for other in near}
    victims = [other for other in near if not lacking[other]]
    network = tuple(beams_of_its_network(study, others))
    falls = [
        Fall(study, victim, interference, study.criteria["BSS-MARGIN"])
        for victim, interference in zip(victims, interferences_of(network, victims), strict=True)
        if interference.counted.any()
    ]
    lacking |= {fall.neighbour: _lacking_of_other_beams(fall) for fall in falls}
    return falls, {other: inputs for other, inputs in lacking.items() if inputs}
