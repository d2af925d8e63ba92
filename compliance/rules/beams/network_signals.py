"""Which of a network's signals are on the air together, and so add up in BSS-MARGIN.

A beam counts once if another filing repeats it. Beams of one ``alternative_set`` take turns on a channel.
"""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from compliance.physics.arrays import Floats, floats, from_decibels
from compliance.physics.shaped.beam import ShapedBeam
from compliance.rules.beams import neighbours
from compliance.rules.beams.shared_studies import once_a_study
from compliance.rules.beams.study import BeamStudy


def _diagram(beam: ShapedBeam | None) -> Hashable:
    if beam is None:
        return None
    contours = tuple((each.level_db, each.area.wkb, each.surely.wkb, each.possibly.wkb) for each in beam.contours)
    return contours, tuple(beam.boresights), beam.peak_db, beam.peak_dbi, _diagram(beam.cross_polar)


@once_a_study
def _antenna(study: BeamStudy) -> Hashable:
    """It is equal for two beams with the same gain everywhere. The name of a file of contours would not tell."""
    return study.beam or _diagram(study.filed.shaped)


def _is_a_copy(first: BeamStudy, second: BeamStudy) -> bool:
    if first.entry.name != second.entry.name:
        return False
    first_keys, second_keys = (each.entry.model_dump(exclude={"contours"}) for each in (first, second))
    return first_keys == second_keys and _antenna(first) == _antenna(second)


def beams_of_its_network(study: BeamStudy, others: list[BeamStudy]) -> list[BeamStudy]:
    """This beam among the rest of its filing, and then those that other filings give for the same satellite."""
    elsewhere: list[BeamStudy] = []
    for other in others:
        if other.region == 2 or not neighbours.is_one_network(study.network, other.network):
            continue
        if not any(_is_a_copy(other, beam) for beam in (*study.beams_as_filed, *elsewhere)):
            elsewhere.append(other)
    # The name tells which it is, since a remedy is tried on a changed copy of the beam.
    own = [study if beam.entry.name == study.entry.name else beam for beam in study.beams_as_filed]
    return own + elsewhere


def _eirp_dbw(beam: BeamStudy) -> float:
    assert beam.entry.eirp_dbw is not None
    return beam.entry.eirp_dbw


def alternative_sets(beams: list[BeamStudy]) -> list[list[BeamStudy]]:
    """Each has its strongest beam first. A beam is in a set of its own unless it has alternatives.

    Those are in one filing and share an antenna and a polarization, so the same one is the worst at every place.
    """
    alone = [[beam] for beam in beams if beam.entry.alternative_set is None]
    by_name = defaultdict(list)
    for beam in beams:
        if beam.entry.alternative_set is not None:
            key = (beam.network.file, beam.entry.alternative_set, beam.entry.polarization, _antenna(beam))
            by_name[key].append(beam)
    return alone + [sorted(members, key=_eirp_dbw, reverse=True) for members in by_name.values()]


def _share_by_channel(beam: BeamStudy, victim: BeamStudy) -> Floats:
    """How much of the emission on each of a beam's channels (rows) falls in each of the victim's (columns)."""
    # Where the width is in doubt, the overlap is that of the greatest, and the density that of the least.
    least_width_mhz = beam.filed.emission_width_mhz or beam.channel_width_mhz
    return floats(np.minimum(neighbours.overlaps_mhz(beam, victim) / least_width_mhz, 1))


def shares_of(alternatives: list[BeamStudy], victim: BeamStudy) -> dict[BeamStudy, Floats]:
    """For each beam of one set, how many of its emissions fall in each of the victim's channels.

    A channel goes to the first beam that has it. That beam also answers for those of no more power, since one with a
    wider emission may put more into the next channel.
    """
    if len(alternatives) == 1:
        return {beam: _share_by_channel(beam, victim).sum(axis=0) for beam in alternatives}

    rows_by_channel: dict[int, list[tuple[BeamStudy, Floats]]] = defaultdict(list)
    for beam in alternatives:
        for channel, row in zip(beam.channels, _share_by_channel(beam, victim), strict=True):
            rows_by_channel[channel].append((beam, row))

    shares = {beam: np.zeros(len(victim.channels)) for beam in alternatives}
    for rows in rows_by_channel.values():
        on_the_air, _ = rows[0]
        at_own_power = [
            row * from_decibels(_eirp_dbw(beam) - _eirp_dbw(on_the_air))
            for beam, row in rows
            if _eirp_dbw(beam) <= _eirp_dbw(on_the_air)
        ]
        shares[on_the_air] += np.max(at_own_power, axis=0)
    return shares
