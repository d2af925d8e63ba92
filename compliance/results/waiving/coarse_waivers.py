"""Waivers of earlier releases, which judged an area by a coarse sample of it.

A finer search finds the same harm a little wider and deeper. So the coarse sample is taken again, at the waived power.
If it gives the very figures that a waiver lists, then the release that wrote it would still hold it, and it stands for
what the finer search finds. Any other waiver is taken at its word.
"""

from dataclasses import replace
from typing import NamedTuple

from compliance.models.findings import EQUAL
from compliance.models.settings import Waiver
from compliance.models.terms import Harm, Resampled
from compliance.physics.arrays import wrap_deg
from compliance.results.waiving.breaches import Breach
from compliance.results.waiving.harm_objections import harm_key, harm_objection

# `waive` rounds both the margin and the power to 0.001 dB, and the bounds to 0.1°.
_ROUNDING_DB = 0.002
_ROUNDING_DEG = 0.1
# Beyond these, the harm is not the one that was accepted, even if the filings are the same.
_MOST_DEEPER_DB = 0.5
_MOST_WIDER_DEG = 2.0


class Restated(NamedTuple):
    waiver: Waiver
    is_too_kind: bool = False  # one of its harms is from the coarse sample, which missed too much


def _agree(first: Harm, second: Harm, *, within_db: float, within_deg: float) -> bool:
    """In their margins, and at each of their four bounds."""
    if first.margin is None or second.margin is None or abs(first.margin - second.margin) > within_db + EQUAL:
        return False
    if not (first.latitudes and first.longitudes and second.latitudes and second.longitudes):
        return False
    bounds = zip(first.latitudes + first.longitudes, second.latitudes + second.longitudes, strict=True)
    return all(abs(wrap_deg(one - other)) <= within_deg + EQUAL for one, other in bounds)


def _shapes_written_for(waived: Harm, shapes: list[Resampled]) -> list[Resampled]:
    """None, unless the coarse sample gives its figures. One entry may stand for several shapes of one name."""
    without_margin = waived._replace(margin=None)
    within = [
        shape
        for shape in shapes
        if harm_key(shape.coarse) == harm_key(waived) and harm_objection(without_margin, shape.coarse) is None
    ]
    worst = min((shape.coarse for shape in within), key=lambda harm: harm.margin or 0, default=None)
    if worst is not None and _agree(worst, waived, within_db=_ROUNDING_DB, within_deg=_ROUNDING_DEG):
        return within
    return []


def _step_to_waived_power_db(waiver: Waiver, breach: Breach) -> float:
    eirp_dbw = breach.terms.power.eirp_dbw
    if waiver.power is not None and eirp_dbw is not None:
        for waived_dbw in (waiver.power.eirp_dbw, waiver.power.least_eirp_dbw):
            if waived_dbw is not None:
                return waived_dbw - eirp_dbw
    return 0


def _least_margin(harms: tuple[Harm, ...]) -> float:
    return min((harm.margin for harm in harms if harm.margin is not None), default=0)


def in_todays_figures(waiver: Waiver, breach: Breach) -> Restated:
    if waiver.fine_sample or not waiver.harms or breach.terms.resampled is None:
        return Restated(waiver)
    shapes = breach.terms.resampled(_step_to_waived_power_db(waiver, breach))
    harms: list[Harm] = []
    is_too_kind = False
    for waived in waiver.harms:
        for coarse, fine in _shapes_written_for(waived, shapes):
            if _agree(coarse, fine, within_db=_MOST_DEEPER_DB, within_deg=_MOST_WIDER_DEG):
                harms.append(fine._replace(channels=waived.channels, their_channels=waived.their_channels))
            else:
                is_too_kind = True

    all_harms = (*waiver.harms, *harms)
    deeper_db = _least_margin(waiver.harms) - _least_margin(all_harms)
    value_step_db = -deeper_db if breach.verdicts.rule.at_least else deeper_db
    restated = replace(
        waiver,
        harms=all_harms,
        margin=None if waiver.margin is None else waiver.margin - deeper_db,
        value=None if waiver.value is None else waiver.value + value_step_db,
    )
    return Restated(restated, is_too_kind)
