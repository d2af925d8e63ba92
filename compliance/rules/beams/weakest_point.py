"""What BSS-PFD-EDGE and BSS-CN share: a level in the worst month's fade, at the area's weakest point."""

from collections.abc import Callable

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
            remedy="move the satellite, or leave out what it cannot see",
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
    return Outcome(
        value=level,
        limit=limit,
        message=(
            f"{name} falls to {beside(level, limit)} {rule.unit} at {reception.names[weakest]} "
            f"for {month_percent:g} % of the worst month, "
            f"with {loss_db:.1f} dB of atmospheric loss by {edition} (at least {limit:g})"
        ),
        remedy=f"raise the e.i.r.p. by {rounded_up(limit - level):.1f} dB",
        details={
            "latitude": reception.latitude.item(weakest),
            "longitude": reception.longitude.item(weakest),
            "attenuation_db": loss_db,
            "points_studied": int(reception.known.sum()),
            "models": propagation.editions(),
        },
        doubt=doubt,
    )
