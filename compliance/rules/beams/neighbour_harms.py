"""What a beam harms among its neighbours, which is what a waiver of BSS-NEIGHBOUR or BSS-MARGIN holds for."""

import math

import numpy as np

from compliance.models.criteria import Rule
from compliance.models.terms import Harm, Resampled
from compliance.notation.wording import east_west
from compliance.physics.arrays import Bools, Floats
from compliance.rules.beams import bss_neighbour, neighbours
from compliance.rules.beams.harmed_places import harm_around, harmed_shapes, harmed_test_points, part_name, short_name
from compliance.rules.beams.margin_falls import Fall, falls_of
from compliance.rules.beams.neighbour_places import Places
from compliance.rules.beams.study import BeamStudy
from compliance.rules.judging import is_broken


def _harmed_shapes(other: BeamStudy, places: Places, margin_db: Floats) -> dict[str, Harm]:
    """By the name of each shape."""
    view = other.view
    harms = {}
    in_shapes = is_broken(margin_db) & (places.owner >= view.test_point_count)
    for owner in np.unique(places.owner[in_shapes]).tolist():
        name, points = view.names[owner], in_shapes & (places.owner == owner)
        least_db = float(margin_db[points].min())
        harms[name] = harm_around(part_name(name), places.latitude[points], places.longitude[points], least_db)
    return harms


def _harmed_places(other: BeamStudy, places: Places, margin_db: Floats) -> list[Harm]:
    """Each test point apart, and the places of each shape together. NaN is no harm."""
    return [*harmed_test_points(other.view, margin_db), *_harmed_shapes(other, places, margin_db).values()]


def _of_neighbour(study: BeamStudy, other: BeamStudy, harms: list[Harm], on_their_channels: Bools) -> list[Harm]:
    """The harms with whose they are, and with the channels of both beams that overlap."""
    whose = (
        f"{short_name(other.entry.name)} ({short_name(other.network.administration)}, "
        f"{short_name(other.network.name)}, {east_west(other.satellite_deg)})"
    )
    overlaps = (neighbours.overlaps_mhz(study, other) > 0) & on_their_channels
    channels = tuple(np.array(study.channels)[overlaps.any(axis=1)].tolist())
    their_channels = tuple(np.array(other.channels)[overlaps.any(axis=0)].tolist())
    return [
        harm._replace(to=f"{harm.to} of {whose}", channels=channels, their_channels=their_channels) for harm in harms
    ]


def _over_the_mask(study: BeamStudy, exposure: bss_neighbour.Exposure) -> list[Harm]:
    other = exposure.neighbour
    harms = _harmed_places(other, exposure.places, exposure.limit_dbw_m2 - exposure.flux.pfd_dbw_m2.most)
    return _of_neighbour(study, other, harms, np.ones(len(other.channels), bool))


def resampled_over_the_mask(study: BeamStudy, others: list[BeamStudy], step_db: float) -> list[Resampled]:
    """For each shape of the neighbours that have no test points, if the beam had so much more e.i.r.p."""
    exposures, _ = bss_neighbour.exposures_of(study, neighbours.neighbours_of(study, others))
    resampled = []
    for exposure in exposures:
        other = exposure.neighbour
        if other.view.test_point_count:
            continue
        sample, allowed_dbw_m2 = other.view.sample(), exposure.limit_dbw_m2 - step_db
        at_sample_dbw_m2 = study.pfd_dbw_m2(sample.latitude, sample.longitude).most
        coarse = harmed_shapes(other.view, sample, allowed_dbw_m2 - at_sample_dbw_m2)
        fine = _harmed_shapes(other, exposure.places, allowed_dbw_m2 - exposure.flux.pfd_dbw_m2.most)
        on_every_channel = np.ones(len(other.channels), bool)
        resampled += [
            Resampled(*_of_neighbour(study, other, [coarse[name], fine[name]], on_every_channel))
            for name in coarse
            if name in fine
        ]
    return resampled


def _fallen(study: BeamStudy, fall: Fall) -> list[Harm]:
    other = fall.neighbour
    margin_db = fall.limit_db - fall.by_point_db.most
    # Where nothing bounds the fall, its estimate does, or else the waiver would hold however it grew.
    is_unbounded = margin_db == -math.inf
    estimated_db = fall.limit_db - fall.by_point_db.shown
    harms = _harmed_places(other, fall.places, np.where(is_unbounded, estimated_db, margin_db))
    harms += [
        harm._replace(to=f"{harm.to} (outside the lowest contour)", margin=None)
        for harm in _harmed_places(other, fall.places, np.where(is_unbounded, margin_db, np.nan))
    ]
    on_their_channels = np.zeros(len(other.channels), bool)
    on_their_channels[fall.columns] = (fall.most_i > fall.allowed_i[:, None]).any(axis=0)
    return _of_neighbour(study, other, harms, on_their_channels)


def neighbour_harms(study: BeamStudy, rule: Rule, others: list[BeamStudy]) -> tuple[list[Harm], list[str]]:
    """The harms, and the inputs for lack of which some neighbour could not be studied."""
    near = neighbours.neighbours_of(study, others)
    if rule.code == "BSS-MARGIN":
        falls, lacking = falls_of(study, near, others)
        harms = [harm for fall in falls if fall.result != "met" for harm in _fallen(study, fall)]
    else:
        exposures, lacking = bss_neighbour.exposures_of(study, near)
        harms = [harm for exposure in exposures for harm in _over_the_mask(study, exposure)]
    return harms, neighbours.each_once(lacking)
