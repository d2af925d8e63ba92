"""Why a waiver does not cover a breach of the subject that it is for."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from functools import lru_cache

from compliance.models.findings import EQUAL
from compliance.models.settings import Waiver
from compliance.models.terms import Harm, Power, longitudes_hold
from compliance.notation.numbers import tidy_name
from compliance.notation.wording import beside, east_west, listed, north_south
from compliance.physics.arrays import wrap_deg
from compliance.results.waiving.breaches import Breach

_MOST_HARMS_NAMED = 4
_SAME_AZIMUTH_DEG = 0.051  # one may be written to one decimal
# Each level of Power that may not rise, with its words and its unit.
_LEVELS = {
    "eirp_dbw": ("the e.i.r.p.", "dBW"),
    "density_dbw_mhz": ("the density on the axis", "dBW/MHz"),
    "antenna_power_dbw": ("the power into the antenna", "dBW"),
}


def _figure_objection(waiver: Waiver, breach: Breach) -> str | None:
    value, margin = breach.value, breach.margin
    if value is None or margin is None:
        # A beam's finding loses its figures when all that is left of it is out of sight, and its harms say that.
        harms_say_all = waiver.harms is not None and bool(breach.terms.harms)
        if harms_say_all or (waiver.value is None and waiver.margin is None):
            return None
        if waiver.value is not None:
            return f"it has no sure value to compare with the waived value of {waiver.value:g}"
        return f"it has no sure margin to compare with the waived margin of {waiver.margin:g}"
    if waiver.value is not None and breach.severity(value) > breach.severity(waiver.value) + EQUAL:
        return f"worse than the waived value of {waiver.value:g}"
    if waiver.margin is not None and margin < waiver.margin - EQUAL:
        return f"worse than the waived margin of {waiver.margin:g}"
    return None


def _has_azimuth(breach: Breach, waived_deg: float) -> bool:
    azimuth_deg = breach.terms.azimuth_deg
    return azimuth_deg is not None and abs(float(wrap_deg(azimuth_deg - waived_deg))) < _SAME_AZIMUTH_DEG


def _level_objection(name: str, unit: str, level: float | None, waived: float) -> str | None:
    if level is None:
        return f"{name} is not known, and its waiver is for at most {waived:g} {unit}"
    if level > waived + EQUAL:
        return f"{name} is {beside(level, waived)} {unit}, above the waived {waived:g}"
    return None


def _power_objection(waived: Power, power: Power) -> str | None:
    for key, (name, unit) in _LEVELS.items():
        level, waived_level = getattr(power, key), getattr(waived, key)
        if waived_level is None:
            continue
        if why_not := _level_objection(name, unit, level, waived_level):
            return why_not
        if waived.atpc_db is not None:
            # A lower level in clear sky leaves room for more power control.
            full_level = None if power.atpc_db is None else level + power.atpc_db
            full_name = f"{name} at full power control"
            if why_not := _level_objection(full_name, unit, full_level, waived_level + waived.atpc_db):
                return why_not

    bounds_a_level = any(getattr(waived, key) is not None for key in _LEVELS)
    if waived.atpc_db is not None and not bounds_a_level:
        return _level_objection("the power control", "dB", power.atpc_db, waived.atpc_db)
    if waived.least_eirp_dbw is not None:
        eirp_dbw = power.least_eirp_dbw
        if eirp_dbw is None or eirp_dbw < waived.least_eirp_dbw - EQUAL:
            return f"its waiver is for an e.i.r.p. of at least {waived.least_eirp_dbw:g} dBW"
    return None


def _new_channels(waived: tuple[int, ...] | None, channels: tuple[int, ...] | None) -> str | None:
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


def _span_words(harm: Harm) -> str:
    spans = []
    if harm.latitudes is not None:
        spans.append(" to ".join(north_south(latitude) for latitude in harm.latitudes))
    if harm.longitudes is not None:
        spans.append(" to ".join(east_west(longitude) for longitude in harm.longitudes))
    return " and ".join(spans)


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
        return f"it harms {title} from {_span_words(harm)}, and its waiver is for {_span_words(waived)}"
    if waived.margin is not None and harm.margin is None and not harm.unseen:
        return f"the margin for {title} is not known, and its waiver is for at least {waived.margin:g}"
    if waived.margin is not None and harm.margin is not None and harm.margin < waived.margin - EQUAL:
        return f"the margin for {title} is {beside(harm.margin, waived.margin, 2)}, below the waived {waived.margin:g}"
    if waived.area_km2 is not None and harm.area_km2 is not None and harm.area_km2 > waived.area_km2 + EQUAL:
        return f"it harms {harm.area_km2:,.1f} km² of {title}, more than the waived {waived.area_km2:,.0f}"
    if channels := _new_channels(waived.channels, harm.channels):
        return f"its waiver does not cover {channels} toward {title}"
    if channels := _new_channels(waived.their_channels, harm.their_channels):
        return f"its waiver does not cover the neighbour's {channels} at {title}"
    return None


@lru_cache(maxsize=1024)
def _by_key(harms: tuple[Harm, ...]) -> dict[tuple[str, bool], list[Harm]]:
    by_key = defaultdict(list)
    for harm in harms:
        by_key[harm_key(harm)].append(harm)
    return dict(by_key)


def _harm_objections(waived_harms: tuple[Harm, ...], harms: tuple[Harm, ...]) -> Iterator[str]:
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


def objection(waiver: Waiver, breach: Breach, today: date) -> str | None:
    """Why the waiver does not cover the breach, or None if it does."""
    if waiver.expires is not None and today > waiver.expires:
        return f"its waiver expired on {waiver.expires}"
    if not waiver.bounds_the_terms:
        return _figure_objection(waiver, breach)
    terms = breach.terms
    if terms.unsettled:
        return f"its waiver does not hold while {terms.unsettled}"
    if waiver.azimuth_deg is not None and not _has_azimuth(breach, waiver.azimuth_deg):
        return f"its waiver is for the antenna at azimuth {waiver.azimuth_deg:g}°"

    objections = [_figure_objection(waiver, breach)]
    if waiver.power is not None:
        objections.append(_power_objection(waiver.power, terms.power))
    if channels := _new_channels(waiver.channels, terms.channels):
        objections.append(f"its waiver does not cover {channels}")
    if waiver.harms is not None:
        objections += _harm_objections(waiver.harms, terms.harms)
    return "; ".join(why_not for why_not in objections if why_not) or None
