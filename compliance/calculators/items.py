"""One line of a calculation's result."""

from typing import Any, NamedTuple

from compliance.notation.wording import figure


class Item(NamedTuple):
    """A value of None was not evaluated, and the note says why."""

    key: str
    label: str
    value: float | str | bool | None
    unit: str = ""
    digits: int = 2
    note: str = ""

    @property
    def shown(self) -> str:
        if isinstance(self.value, bool):
            return "yes" if self.value else "no"
        return self.value if isinstance(self.value, str) else figure(self.value, self.digits)


def as_record(items: list[Item]) -> dict[str, Any]:
    record: dict[str, Any] = {item.key: item.value for item in items}
    reasons = {item.key: item.note for item in items if item.value is None and item.note}
    return record | ({"not_evaluated": reasons} if reasons else {})
