"""What a beam rule returns."""

import math
from dataclasses import dataclass, field
from typing import Any

from compliance.notation.wording import listed


@dataclass(frozen=True)
class Outcome:
    """The margin follows from value and limit. The remedy is shown only when the rule is broken."""

    value: float
    limit: float
    message: str
    remedy: str | None = None
    details: dict[str, Any] = field(default_factory=dict)
    broken: bool = False  # whatever the value, as when part of the area is out of sight
    doubt: str = ""  # why a value within the limit is still no pass


def cannot_tell(lacking: list[str], limit: float = math.nan) -> Outcome:
    return Outcome(math.nan, limit, f"cannot be evaluated without {listed(lacking)}", f"give {listed(lacking)}")
