"""Remedies that move the satellite: to the nearest position that meets a rule, and what else can be met with it."""

from dataclasses import replace

import numpy as np

from compliance.notation.wording import east_west, listed
from compliance.physics import polygons
from compliance.physics.arrays import Bools, Floats, floats, wrap_deg
from compliance.physics.earth import WGS84
from compliance.rules.beams import bss_eclipse, bss_orbit
from compliance.rules.beams.advice import Advice
from compliance.rules.beams.changes import Change, refitted, tried
from compliance.rules.beams.study import BeamStudy
from compliance.rules.beams.variants import ON_NEIGHBOURS, Variant

_POSITIONS_DEG = np.arange(-1799, 1801) / 10
# A position that harms a neighbour is tried again this much further on. The mask reaches 9° to each side.
_FURTHER_DEG = (0, 5, 10, 15, 20)


def _lowest_elevation_deg(latitude: Floats, longitude: Floats) -> Floats:
    """Of some places, from each position."""
    look = WGS84.look(latitude[:, None], longitude[:, None], WGS84.satellite(_POSITIONS_DEG))
    return floats(look.elevation_deg.min(axis=0))


def _area_elevation_deg(study: BeamStudy) -> Floats:
    """The lowest in the area, from each position."""
    view = study.view
    east_deg = wrap_deg(view.longitude - view.middle_deg)
    if np.ptp(east_deg) >= 180:
        return np.full(len(_POSITIONS_DEG), -90.0)
    # The ground above any elevation is convex in longitude and latitude, so the hull's corners decide.
    corners = polygons.hull_indices(np.column_stack([east_deg, view.latitude]))
    return _lowest_elevation_deg(view.latitude[corners], view.longitude[corners])


def _positions_by_rule(study: BeamStudy) -> dict[str, Bools]:
    """Where each ITU rule on the position can be met, with the gravest first."""
    criteria = study.criteria
    positions = {"BSS-ORBIT": bss_orbit.is_permitted(study, criteria["BSS-ORBIT"], _POSITIONS_DEG)}
    if not study.view.is_empty:
        elevation_deg = _area_elevation_deg(study)
        positions["BSS-COVERAGE"] = elevation_deg > 0
        for code in ("BSS-HORIZON", "BSS-ELEVATION"):
            positions[code] = elevation_deg >= criteria[code]["limit_deg"]
    return positions


def _sees_the_boresight(study: BeamStudy) -> Bools:
    assert study.boresight is not None
    longitude, latitude = study.boresight
    return _lowest_elevation_deg(floats([latitude]), floats([longitude])) > 0


def _move_words(study: BeamStudy, position_deg: float) -> str:
    direction = "east" if wrap_deg(position_deg - study.satellite_deg) > 0 else "west"
    return f"move the satellite {direction} to {east_west(position_deg)}"


def _move(filed: Variant, code: str, position: int) -> Change:
    """A filed ellipse stays, unless it no longer covers or can no longer be aimed."""
    study, position_deg = filed.study, _POSITIONS_DEG.item(position)
    moved = BeamStudy(replace(study.network, orbital_longitude_deg=position_deg), study.filed, study.criteria)
    change = Change([_move_words(study, position_deg)], moved)
    if study.entry.ellipse is None or not moved.view.visible.any():
        return change
    if not _sees_the_boresight(study)[position]:
        return refitted(change)
    has_to_cover = code == "BSS-COVERAGE" or not filed.falls_short("BSS-COVERAGE")
    if has_to_cover and filed.as_in(moved).falls_short("BSS-COVERAGE"):
        return refitted(change)
    return change


def _nearest_that_works(filed: Variant, code: str, wanted: Bools) -> Advice:
    study = filed.study
    away_deg = np.where(wanted, np.abs(wrap_deg(_POSITIONS_DEG - study.satellite_deg)), np.inf)
    if study.filed.shaped is not None:
        # Contours are those of one position, so no rule on the gain can be tried at another.
        words = _move_words(study, _POSITIONS_DEG.item(away_deg.argmin()))
        return Advice(options=[f"{words} and check the contours that the beam has from there"])

    refusals = []
    for further_deg in _FURTHER_DEG:
        far_enough_deg = np.where(away_deg >= away_deg.min() + further_deg, away_deg, np.inf)
        if np.isinf(far_enough_deg.min()):
            break
        advice, breaks = tried(filed, code, _move(filed, code, int(far_enough_deg.argmin())))
        if not breaks:
            return advice
        refusals.append(advice)
        if not set(breaks).intersection(ON_NEIGHBOURS):
            break
    return refusals[0]


def move_of_satellite(filed: Variant, code: str) -> Advice:
    """For BSS-COVERAGE, BSS-PFD-EDGE and BSS-CN, the move is one that brings all of the area into sight."""
    study = filed.study
    positions = _positions_by_rule(study)
    if code == "BSS-ECLIPSE":
        wanted = bss_eclipse.is_clear(study, study.criteria[code], _POSITIONS_DEG)
    else:
        wanted = positions.pop(code if code in positions else "BSS-COVERAGE")
    if not wanted.any():
        return Advice(obstacles=["no orbital position meets this rule"])
    if study.view.is_empty:
        wanted = wanted & _sees_the_boresight(study)
        if not wanted.any():
            return Advice(obstacles=["no orbital position that sees the boresight meets this rule"])

    kept = [other for other in positions if not filed.falls_short(other)]
    keeps_all = np.logical_and.reduce([wanted, *(positions[other] for other in kept)])
    if not keeps_all.any():
        in_the_way = [other for other in kept if not (wanted & positions[other]).any()] or kept
        return Advice(obstacles=[f"no orbital position meets both this rule and {in_the_way[0]}"])

    wanted, left_broken = keeps_all, []
    for other, meets_it in positions.items():
        if (wanted & meets_it).any():
            wanted = wanted & meets_it
        elif meets_it.any():
            left_broken.append(other)

    advice = _nearest_that_works(filed, code, wanted)
    if advice.options and left_broken:
        advice = advice.otherwise(Advice(obstacles=[f"no such move also meets {listed(left_broken, joiner='or')}"]))
    if advice.options and len(study.network.beams) > 1:
        advice = advice.otherwise(Advice(obstacles=["the network's other beams have to be checked from there too"]))
    return advice
