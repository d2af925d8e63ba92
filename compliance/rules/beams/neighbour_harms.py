"""What a beam harms among its neighbours, which is what a waiver of BSS-NEIGHBOUR or BSS-MARGIN holds for."""

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.terms import Harm
from compliance.notation.wording import east_west
from compliance.rules.beams import bss_neighbour
from compliance.rules.beams.harmed_places import harmed_sample, short_name
from compliance.rules.beams.study import BeamStudy


def _neighbour(study: BeamStudy, exposure: bss_neighbour.Exposure) -> list[Harm]:
    """The places of one neighbour that get more than the mask, on the channels that overlap."""
    other = exposure.neighbour
    whose = (
        f"{short_name(other.entry.name)} ({short_name(other.network.administration)}, "
        f"{short_name(other.network.name)}, {east_west(other.satellite_deg)})"
    )
    overlaps = bss_neighbour.channel_overlaps(study, other)
    channels = tuple(np.array(study.channels)[overlaps.any(axis=1)].tolist())
    their_channels = tuple(np.array(other.channels)[overlaps.any(axis=0)].tolist())
    margin_db = exposure.limit_dbw_m2 - exposure.pfd_by_point_dbw_m2
    return [
        harm._replace(to=f"{harm.to} of {whose}", channels=channels, their_channels=their_channels)
        for harm in harmed_sample(other.view, exposure.points, margin_db)
    ]


def neighbour_harms(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> tuple[list[Harm], list[str]]:
    """The harms, and the inputs for lack of which some neighbour could not be studied."""
    exposures, lacking = bss_neighbour.exposures_of(study, rule, others)
    return [harm for exposure in exposures for harm in _neighbour(study, exposure)], lacking
