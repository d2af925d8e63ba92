"""One line of a calculation's result."""

from dataclasses import KW_ONLY, dataclass
from typing import Any

from compliance.notation.wording import figure


@dataclass(frozen=True)
class Item:
    """A value of None was not evaluated, and the note says why."""

    key: str  # in JSON
    label: str  # in text and reports
    value: float | str | bool | None
    _: KW_ONLY
    unit: str = ""
    digits: int = 2  # the decimals that text and reports show; JSON has them all
    note: str = ""

    @property
    def shown(self) -> str:
        """The value as text."""
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        if isinstance(self.value, str):
            return self.value
        return figure(self.value, self.digits)


def as_record(items: list[Item]) -> dict[str, Any]:
    """The values by key, with the reason for each one that was not evaluated."""
    record: dict[str, Any] = {item.key: item.value for item in items}
    reasons = {item.key: item.note for item in items if item.value is None and item.note}
    if reasons:
        record["not_evaluated"] = reasons
    return record
