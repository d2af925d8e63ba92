"""Sharing out the waivers among the breaches, so that the order of the rows decides nothing."""

import re
from collections import defaultdict, deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from compliance.models.settings import Settings, Waiver
from compliance.models.terms import Identity
from compliance.results.waiving.breaches import Breach, work_out_terms
from compliance.results.waiving.objections import objection
from compliance.results.waiving.scope import Scopes

# In the key of a row without an id, such as "46°N 14°E 100.9° 26000 MHz".
_AZIMUTH_IN_A_KEY = re.compile(r"(?<=°[EW]) [\d.]+°(?= \S+ MHz$)")


@dataclass(eq=False)
class _Offer:
    """A waiver, with the breaches that it covers so far."""

    waiver: Waiver
    holders: list[Breach] = field(default_factory=list)
    is_consulted: bool = False
    falls_short: bool = False  # of a breach that no waiver covers
    # No holder can move to another waiver. That stays so, and spares later breaches the search.
    is_stuck: bool = False

    @property
    def has_room(self) -> bool:
        return self.waiver.count is None or len(self.holders) < self.waiver.count


@dataclass
class Matches:
    covering: dict[Breach, Waiver] = field(default_factory=dict)
    why_not: dict[Breach, str] = field(default_factory=dict)  # where a waiver names the subject but does not cover it
    unused: list[Waiver] = field(default_factory=list)  # nothing that they are for breaks their rule
    superseded: list[Waiver] = field(default_factory=list)  # other waivers cover all that they are for


def _names(waiver: Waiver, breach: Breach) -> bool:
    """A row without an id changes its key when it is turned. A waiver that lists its harms still knows it."""
    return waiver.subject == breach.subject.key or (waiver.identity is not None and waiver.harms is not None)


def _worst_first(breaches: list[Breach]) -> list[Breach]:
    without_margin = [breach for breach in breaches if breach.margin is None]
    with_margin = [breach for breach in breaches if breach.margin is not None]
    return without_margin + sorted(with_margin, key=lambda breach: breach.margin or 0)


def _tightest_first(offers: list[_Offer], breach: Breach) -> list[_Offer]:
    def looseness(offer: _Offer) -> tuple[bool, bool, float]:
        waiver = offer.waiver
        return not waiver.bounds_the_terms, waiver.value is None, breach.severity(waiver.value or 0)

    return sorted(offers, key=looseness)


class _SameSubject:
    """The waivers that name one rule and one id, which several stations may share."""

    def __init__(self, waivers: list[Waiver], scopes: Scopes, today: date) -> None:
        self.offers = [_Offer(waiver) for waiver in waivers]
        self._scopes = scopes
        self._today = today
        self._by_identity: dict[Identity | None, list[_Offer]] = defaultdict(list)
        for offer in self.offers:
            identity = offer.waiver.identity
            self._by_identity[identity.comparable() if identity else None].append(offer)

    def _for_its_identity(self, breach: Breach) -> list[_Offer]:
        offers = self._by_identity.get(None, [])
        if breach.known_terms is not None:
            offers = self._by_identity.get(breach.terms.identity.comparable(), []) + offers
        return [offer for offer in offers if _names(offer.waiver, breach)]

    def _own(self, breach: Breach) -> list[_Offer]:
        """Those that are for the breach's station or beam, in its file."""
        offers = self._for_its_identity(breach)
        in_scope = [offer for offer in offers if self._scopes.holds_for(offer.waiver, breach.assessment.file)]
        return _tightest_first(in_scope, breach)

    def _fits(self, offer: _Offer, breach: Breach) -> bool:
        return objection(offer.waiver, breach, self._today) is None

    def cover(self, newcomer: Breach) -> bool:
        """Gives a breach the tightest waiver that fits. If those are used up, their holders move on where they can."""
        own = self._own(newcomer)
        for offer in own:
            offer.is_consulted = True
        held_by: dict[Breach, _Offer] = {}
        wanted_by: dict[_Offer, Breach] = {}
        waiting = deque([newcomer])
        while waiting:
            breach = waiting.popleft()
            untried = [offer for offer in self._own(breach) if not offer.is_stuck and offer not in wanted_by]
            for offer in untried:
                if offer.has_room and self._fits(offer, breach):
                    _move_up(breach, offer, held_by=held_by, wanted_by=wanted_by)
                    return True
            for offer in untried:
                if not offer.has_room and self._fits(offer, breach):
                    wanted_by[offer] = breach
                    held_by |= dict.fromkeys(offer.holders, offer)
                    waiting += offer.holders
        for offer in wanted_by:
            offer.is_stuck = True
        for offer in own:
            offer.falls_short = True
        return False

    def why_not(self, breach: Breach) -> str | None:
        """Of the waiver that comes nearest to covering the breach. None if no waiver names it."""
        if own := self._own(breach):
            objections = [objection(offer.waiver, breach, self._today) for offer in own]
            if None in objections:
                return "its waiver is used up"
            # That with the fewest objections, and of those the loosest.
            return min(reversed([str(why_not) for why_not in objections]), key=lambda why_not: why_not.count("; "))
        if in_other_files := self._for_its_identity(breach):
            return f"its waiver holds only for the file {in_other_files[0].waiver.file}"
        namesakes = [offer.waiver for offer in self.offers if offer.waiver.subject == breach.subject.key]
        if not namesakes:
            return None
        in_scope = (waiver for waiver in namesakes if self._scopes.holds_for(waiver, breach.assessment.file))
        other = next(in_scope, namesakes[0]).identity
        return f"the waiver under this name is for {other}, and this is {breach.terms.identity}"


def _move_up(breach: Breach, offer: _Offer, *, held_by: dict[Breach, _Offer], wanted_by: dict[_Offer, Breach]) -> None:
    """A breach takes a waiver with room, and leaves the one that it held to the breach that wanted it, and so on."""
    offer.holders.append(breach)
    while breach in held_by:
        offer = held_by[breach]
        offer.holders.remove(breach)
        breach = wanted_by[offer]
        offer.holders.append(breach)


def match(breaches: list[Breach], waivers: Iterable[Waiver], settings: Settings, today: date) -> Matches:
    """Covers as many breaches as can be. Where a waiver's count falls short, the worst have it."""
    waivers_of: dict[tuple[str, str], list[Waiver]] = defaultdict(list)
    for waiver in dict.fromkeys(waivers):
        waivers_of[waiver.rule, _AZIMUTH_IN_A_KEY.sub("", waiver.subject)].append(waiver)
    breaches_of: dict[tuple[str, str], list[Breach]] = defaultdict(list)
    for breach in breaches:
        breaches_of[breach.verdicts.rule.code, _AZIMUTH_IN_A_KEY.sub("", breach.subject.key)].append(breach)

    with_terms = [name for name, own in waivers_of.items() if any(waiver.bounds_the_terms for waiver in own)]
    work_out_terms(breach for name in with_terms for breach in breaches_of[name])

    matches, scopes = Matches(), Scopes(settings)
    for name, own in waivers_of.items():
        same_subject = _SameSubject(own, scopes, today)
        for breach in _worst_first(breaches_of[name]):
            if not same_subject.cover(breach) and (why_not := same_subject.why_not(breach)):
                matches.why_not[breach] = why_not
        for offer in same_subject.offers:
            matches.covering |= dict.fromkeys(offer.holders, offer.waiver)
            if not offer.is_consulted:
                matches.unused.append(offer.waiver)
            elif not offer.holders and not offer.falls_short:
                matches.superseded.append(offer.waiver)
    return matches
