"""What a beam rule returns."""

from dataclasses import dataclass, field
from typing import Any

from compliance.notation.wording import listed


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """The margin follows from the value and the limit. Without a value, the rule is not evaluated."""

    value: float | None
    limit: float | None
    message: str
    remedy: str | None = None  # shown unless the rule is met
    remedy_lowers_every_beam: bool = False  # of the network, since no change to this beam alone is enough
    details: dict[str, Any] = field(default_factory=dict)
    broken: bool = False  # whatever the value, as when part of the area is out of sight
    doubt: str | None = None  # why a value within the limit is still no pass
    # Of a shaped beam, the least and the most that the value can be. The rule is judged by these.
    bounds: tuple[float, float] | None = None
    # Shown in place of the message if the limit lies between the bounds. It says "may", and which contour is wanted.
    if_open: str | None = None


def cannot_tell(lacking: list[str], limit: float | None = None) -> Outcome:
    """The outcome for a filing that lacks some of a rule's inputs."""
    inputs = listed(lacking)
    return Outcome(value=None, limit=limit, message=f"cannot be evaluated without {inputs}", remedy=f"give {inputs}")
