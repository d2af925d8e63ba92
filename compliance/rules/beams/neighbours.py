"""Which beams BSS-NEIGHBOUR and BSS-MARGIN protect from a beam."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from compliance.models.findings import EQUAL
from compliance.models.networks import Network
from compliance.notation.numbers import names_nothing
from compliance.notation.wording import listed, plural
from compliance.physics.arrays import Floats, Ints, floats
from compliance.physics.interference import eastward_deg
from compliance.rules.beams.study import BeamNeeds, BeamStudy, Spectrum

# What a beam has to give for its flux on each channel to be known.
TO_TRANSMIT = BeamNeeds.BEAM | BeamNeeds.EIRP | BeamNeeds.CHANNELS

# By neighbour, the inputs for lack of which it could not be studied in full.
Lacking = dict[BeamStudy, list[str]]


def name_of(other: BeamStudy) -> str:
    return f"{other.network.administration} {other.entry.name}"


def each_once(lacking: Lacking) -> list[str]:
    return list(dict.fromkeys(what for inputs in lacking.values() for what in inputs))


def doubt_from(lacking: Lacking) -> str | None:
    inputs = each_once(lacking)
    return f"{listed(inputs, most=4)} missing ({plural(len(inputs), 'input')})" if inputs else None


def spacing_deg(study: BeamStudy, other: BeamStudy) -> float:
    return abs(eastward_deg(study.satellite_deg, other.satellite_deg))


def station_keeping_deg(study: BeamStudy) -> float:
    return study.criteria["BSS-NEIGHBOUR"]["station_keeping_deg"]


def theta_deg(study: BeamStudy, other: BeamStudy) -> float:
    return max(spacing_deg(study, other) - 2 * station_keeping_deg(study), 0)


class _Overlap(NamedTuple):
    by_channel_mhz: Floats
    columns: Ints


@lru_cache(maxsize=512)
def _overlap(own: Spectrum, other: Spectrum) -> _Overlap:
    between_centres_mhz = np.abs(floats(own.centres_mhz)[:, None] - floats(other.centres_mhz))
    widths_mhz = (own.width_mhz, other.width_mhz)
    overlap_mhz = np.minimum(sum(widths_mhz) / 2 - between_centres_mhz, min(widths_mhz))
    overlaps = overlap_mhz > EQUAL
    return _Overlap(by_channel_mhz=np.where(overlaps, overlap_mhz, 0), columns=np.flatnonzero(overlaps.any(axis=0)))


def overlaps_mhz(study: BeamStudy, other: BeamStudy) -> Floats:
    """Of the emissions, with a row for each channel of this beam and a column for each of the other's."""
    return _overlap(study.spectrum, other.spectrum).by_channel_mhz


def overlapped_columns(study: BeamStudy, other: BeamStudy) -> Ints:
    """Which of the other's channels this beam overlaps, as indices into them."""
    return _overlap(study.spectrum, other.spectrum).columns


def may_overlap(study: BeamStudy, other: BeamStudy) -> bool:
    if not study.channels or not other.channels:
        return True
    return len(overlapped_columns(study, other)) > 0


def _is_same_name(first: str, second: str) -> bool:
    return first.strip().casefold() == second.strip().casefold()


def _may_be_same_name(first: str, second: str) -> bool:
    return names_nothing(first) or names_nothing(second) or _is_same_name(first, second)


def _may_be_of_two_administrations(first: Network, second: Network) -> bool:
    if first.file == second.file:
        return False
    return names_nothing(first.administration) or not _is_same_name(first.administration, second.administration)


def is_one_network(first: Network, second: Network) -> bool:
    """Whether two filings are of one satellite. A blank name does not set them apart, so their signals add up."""
    return (
        abs(eastward_deg(first.orbital_longitude_deg, second.orbital_longitude_deg)) < EQUAL
        and _may_be_same_name(first.administration, second.administration)
        and _may_be_same_name(first.name, second.name)
    )


def neighbours_of(study: BeamStudy, others: list[BeamStudy]) -> list[BeamStudy]:
    """In Regions 1 and 3, other administrations' beams within the mask's reach, on channels that may overlap."""
    if study.region == 2:
        return []
    reach_deg = max(study.criteria["BSS-NEIGHBOUR"].figures["up_to_deg"])
    return [
        other
        for other in others
        if other.region != 2
        and theta_deg(study, other) < reach_deg - EQUAL
        and _may_be_of_two_administrations(study.network, other.network)
        and may_overlap(study, other)
    ]
