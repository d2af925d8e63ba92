"""The words of a beam's remedy: what can be done, and what another rule stands in the way of."""

from dataclasses import dataclass, field

from compliance.notation.wording import listed
from compliance.rules.beams.variants import FLOORS, ON_NEIGHBOURS


@dataclass(frozen=True, kw_only=True)
class Advice:
    options: list[str] = field(default_factory=list)  # each is enough alone
    obstacles: list[str] = field(default_factory=list)
    unchecked: tuple[str, ...] = ()  # the rules that an option may break, and that were not tried

    def otherwise(self, other: "Advice | str") -> "Advice":
        if isinstance(other, str):
            other = Advice(options=[other])
        return Advice(
            options=self.options + other.options,
            obstacles=self.obstacles + other.obstacles,
            unchecked=tuple(dict.fromkeys(self.unchecked + other.unchecked)),
        )

    def __str__(self) -> str:
        clauses = [", or ".join(self.options)] if self.options else []
        if self.unchecked:
            clauses.append(f"then check {listed(self.unchecked)}, against which this was not tried")
        return "; ".join(clauses + self.obstacles)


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
