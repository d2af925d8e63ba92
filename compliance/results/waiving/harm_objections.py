"""Why the harms that a waiver lists do not take in those of a breach."""

from collections import defaultdict
from collections.abc import Iterator
from functools import lru_cache

from compliance.models.findings import EQUAL
from compliance.models.terms import Harm, Span, longitudes_hold
from compliance.notation.numbers import tidy_name
from compliance.notation.wording import beside, east_west, listed, north_south, rounded_up

_MOST_HARMS_NAMED = 4
_MOST_SPAN_DIGITS = 9


def new_channels(waived: tuple[int, ...] | None, channels: tuple[int, ...] | None) -> str | None:
    """In words, those that are not among the waived ones."""
    if waived is None or channels is None:
        return None
    if waived and not channels:
        return "channels that are not given"
    new = [str(channel) for channel in channels if channel not in waived]
    if not new:
        return None
    return f"{'channel' if len(new) == 1 else 'channels'} {listed(new, most=12)}"


def harm_key(harm: Harm) -> tuple[str, bool]:
    """What is harmed. It may be typed without degree signs, and in any case."""
    return "".join(tidy_name(harm.to).replace("°", "").casefold().split()), harm.unseen


def _titled(harm: Harm) -> str:
    title = f"{harm.to} ({harm.name})" if harm.name else harm.to
    return f"{title}, out of sight" if harm.unseen else title


def _span_words(harm: Harm, digits: int) -> str:
    spans = []
    if harm.latitudes is not None:
        spans.append(" to ".join(north_south(latitude, digits) for latitude in harm.latitudes))
    if harm.longitudes is not None:
        spans.append(" to ".join(east_west(longitude, digits) for longitude in harm.longitudes))
    return " and ".join(spans)


def _to_digits(harm: Harm, digits: int) -> Harm:
    def rounded(span: Span | None) -> Span | None:
        return None if span is None else (round(span[0], digits), round(span[1], digits))

    return harm._replace(latitudes=rounded(harm.latitudes), longitudes=rounded(harm.longitudes))


def _place_objection(waived: Harm, harm: Harm) -> str:
    """With as many digits as it takes to show that the harm lies outside the waived bounds."""
    digits = 2
    while digits < _MOST_SPAN_DIGITS and _lies_within(_to_digits(waived, digits), _to_digits(harm, digits)):
        digits += 1
    today, agreed = _span_words(harm, digits), _span_words(waived, digits)
    return f"it harms {_titled(harm)} from {today}, and its waiver is for {agreed}"


def _lies_within(waived: Harm, harm: Harm) -> bool:
    if waived.latitudes is not None and harm.latitudes is not None:
        south, north = waived.latitudes
        if harm.latitudes[0] < south - EQUAL or harm.latitudes[1] > north + EQUAL:
            return False
    if waived.longitudes is not None and harm.longitudes is not None:
        return longitudes_hold(waived.longitudes, harm.longitudes)
    return True


def harm_objection(waived: Harm, harm: Harm) -> str | None:
    """Why one waived harm does not take in another to the same thing."""
    title = _titled(harm)
    if not _lies_within(waived, harm):
        return _place_objection(waived, harm)
    if waived.margin is not None and harm.margin is None and not harm.unseen:
        return f"the margin for {title} is not known, and its waiver is for at least {waived.margin:g}"
    if waived.margin is not None and harm.margin is not None and harm.margin < waived.margin - EQUAL:
        return f"the margin for {title} is {beside(harm.margin, waived.margin, 2)}, below the waived {waived.margin:g}"
    if waived.area_km2 is not None and harm.area_km2 is not None and harm.area_km2 > waived.area_km2 + EQUAL:
        return f"it harms {rounded_up(harm.area_km2):,.1f} km² of {title}, more than the waived {waived.area_km2:,.10g}"
    if channels := new_channels(waived.channels, harm.channels):
        return f"its waiver does not cover {channels} toward {title}"
    if channels := new_channels(waived.their_channels, harm.their_channels):
        return f"its waiver does not cover the neighbour's {channels} at {title}"
    return None


@lru_cache(maxsize=1024)
def _by_key(harms: tuple[Harm, ...]) -> dict[tuple[str, bool], list[Harm]]:
    by_key = defaultdict(list)
    for harm in harms:
        by_key[harm_key(harm)].append(harm)
    return dict(by_key)


def harm_objections(waived_harms: tuple[Harm, ...], harms: tuple[Harm, ...]) -> Iterator[str]:
    waived_by_key = _by_key(waived_harms)
    unnamed = list(dict.fromkeys(_titled(harm) for harm in harms if harm_key(harm) not in waived_by_key))
    if unnamed:
        yield f"its waiver does not cover {listed(unnamed, joiner='or', most=_MOST_HARMS_NAMED)}"

    worse = []
    for harm in harms:
        namesakes = waived_by_key.get(harm_key(harm), [])
        # Of several stretches or shapes with one name, that which lies there has the telling objection.
        in_place = [waived for waived in namesakes if _lies_within(waived, harm)] or namesakes
        why_not = [harm_objection(waived, harm) for waived in in_place]
        if why_not and None not in why_not:
            worse.append(str(why_not[0]))
    yield from worse[:_MOST_HARMS_NAMED]
    if len(worse) > _MOST_HARMS_NAMED:
        yield f"it is worse in {len(worse) - _MOST_HARMS_NAMED:,} more places"
