"""The words of a beam's remedy: what can be done, and what another rule stands in the way of."""

from dataclasses import dataclass, field

from compliance.notation.wording import listed
from compliance.rules.beams.variants import FLOORS, ON_NEIGHBOURS


@dataclass(frozen=True, kw_only=True)
class Advice:
    options: list[str] = field(default_factory=list)  # each is enough alone
    obstacles: list[str] = field(default_factory=list)
    unchecked: tuple[str, ...] = ()  # the rules that the last option may break, and that were not tried

    @property
    def _worded_options(self) -> list[str]:
        if not self.unchecked:
            return self.options
        return [*self.options[:-1], f"{self.options[-1]} (not tried against {listed(self.unchecked)})"]

    def otherwise(self, other: "Advice | str") -> "Advice":
        if isinstance(other, str):
            other = Advice(options=[other])
        return Advice(options=self._worded_options + other._worded_options, obstacles=self.obstacles + other.obstacles)

    def __str__(self) -> str:
        options = [", or ".join(self._worded_options)] if self.options else []
        return "; ".join(options + self.obstacles)


def other_help(code: str, in_the_way: list[str]) -> str:
    """A clause on what may ease a conflict between a rule and some others."""
    helps = []
    if "BSS-CN" in in_the_way:
        helps.append("a larger dish")
    if {code, *in_the_way}.intersection([*FLOORS, "BSS-COVERAGE"]) or "BSS-PFD-MAX" in in_the_way:
        helps.append("a second beam for part of the area")
    if set(in_the_way).intersection(ON_NEIGHBOURS):
        helps.append("the neighbour's agreement")
    return f"; {listed(helps, joiner='or')} may help" if helps else ""
