"""What BSS-PFD-EDGE and BSS-CN share: a level in the worst month's fade, at the area's weakest point."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from compliance.models.criteria import Rule
from compliance.notation.wording import beside, listed, rounded_up
from compliance.physics import propagation
from compliance.physics.arrays import Floats
from compliance.rules.beams.outcomes import Outcome, cannot_tell
from compliance.rules.beams.reception import Reception
from compliance.rules.beams.study import BeamNeeds, BeamStudy


def _doubt(study: BeamStudy, reception: Reception) -> str | None:
    """Why some of the area could not be studied, or None if all of it was."""
    elevation_deg = study.view.look.elevation_deg
    if elevation_deg.min() < propagation.LOWEST_ELEVATION_DEG:
        lowest = study.view.label(int(elevation_deg.argmin()))
        return f"P.618 holds from {propagation.LOWEST_ELEVATION_DEG:g}° to 90° of elevation, and {lowest} lies lower"
    if not reception.known.all():
        first_unknown = np.flatnonzero(~reception.known)[0]
        return f"the climate maps have no data at {reception.names[first_unknown]}"
    return None


def _if_open(reception: Reception, levels: Floats, rule: Rule, *, name: str, limit: float) -> str:
    """The message where a shaped beam's contours allow a level on either side of the limit."""
    least = reception.bounded(levels).least
    # Outside the lowest contour every point may be as weak as any other, so the one that seems weakest is named.
    point = reception.weakest(np.where(least == least[reception.weakest(least)], levels, np.inf))
    lower_db, shown_db, upper_db = (gain_db.item(point) for gain_db in reception.gain_db)
    if np.isneginf(lower_db):
        fall, gain = f"under {limit:g}", f"at most {upper_db:g} dB"
    else:
        fall, gain = f"to {beside(least.item(point), limit)}", f"between {lower_db:g} and {upper_db:g} dB"
    needed_db = rounded_up(shown_db + limit - levels.item(point), 2)
    return (
        f"{name} may fall {fall} {rule.unit} at {reception.names[point]} "
        f"for {rule['worst_month_percent']:g} % of the worst month (at least {limit:g}), "
        f"since the gain there is known only to be {gain}; a contour at {needed_db:zg} dB would settle it there"
    )


def check_weakest_point(
    study: BeamStudy, rule: Rule, *, name: str, level_of: Callable[[Reception], Floats], limit: float
) -> Outcome:
    """``name`` is what the message calls the level, which has to be at least ``limit`` at every point."""
    if lacking := study.lacking(BeamNeeds.RECEPTION):
        return cannot_tell(lacking, limit)
    if study.view.unseen:
        return Outcome(
            value=None,
            limit=limit,
            message=f"no signal reaches {listed(study.view.unseen, most=8)}, below the satellite's horizon",
            broken=True,
        )
    month_percent = rule["worst_month_percent"]
    try:
        reception = study.reception(month_percent)
    except propagation.OutOfRangeError as error:
        return Outcome(value=None, limit=limit, message=f"cannot be evaluated: {error}")
    doubt = _doubt(study, reception)
    if not reception.known.any():
        return Outcome(value=None, limit=limit, message=f"cannot be evaluated: {doubt}")

    levels = level_of(reception)
    weakest = reception.weakest(levels)
    level = levels.item(weakest)
    loss_db = reception.attenuation.total_db.item(weakest)
    (edition,) = propagation.editions(618)
    at_most = "at most " if np.isneginf(reception.least_gain_db[weakest]) else ""
    outcome = Outcome(
        value=level,
        limit=limit,
        message=(
            f"{name} falls to {at_most}{beside(level, limit)} {rule.unit} at {reception.names[weakest]} "
            f"for {month_percent:g} % of the worst month, "
            f"with {loss_db:.1f} dB of atmospheric loss by {edition} (at least {limit:g})"
        ),
        details={
            "latitude": reception.latitude.item(weakest),
            "longitude": reception.longitude.item(weakest),
            "attenuation_db": loss_db,
            "points_studied": int(reception.known.sum()),
            "models": propagation.editions(),
        },
        doubt=doubt,
    )
    if study.filed.shaped is None:
        return outcome
    least, _, most = reception.bounded(levels)
    return replace(
        outcome,
        bounds=(least.item(reception.weakest(least)), most.item(reception.weakest(most))),
        if_open=_if_open(reception, levels, rule, name=name, limit=limit),
    )
