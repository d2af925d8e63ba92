"""The budget of a whole link: its legs, their total C/N, and the margin."""

from dataclasses import dataclass

from compliance.calculators.items import Item
from compliance.calculators.link.conditions import CLEAR_SKY, FADE, Condition
from compliance.calculators.link.leg import LegBudget, leg_budget
from compliance.calculators.link.path import BelowHorizonError
from compliance.models.links import Leg, LegKind, LinkFile
from compliance.physics.link import combined_db
from compliance.physics.propagation import OutOfRangeError, annual_percent

_DEFAULT_WORST_MONTH_PERCENT = 99.0


@dataclass(frozen=True, kw_only=True)
class Budget:
    title: str
    legs: dict[str, list[Item]]  # by the name of the leg
    totals: list[Item]
    models: list[str]  # the Recommendations used, with their editions


def budget_of(link: LinkFile) -> Budget:
    """Raises OutOfRangeError, which names the leg and the range."""
    time_percent = _time_percent(link)
    legs = {kind.value: _named_leg_budget(kind, leg, time_percent) for kind, leg in link.legs.items()}

    clear_cn_db = _total_cn_db([leg.clear_cn_db for leg in legs.values()], link.intermodulation_db)
    faded_cn_db = _total_cn_db([leg.faded_cn_db for leg in legs.values()], link.intermodulation_db)
    fade_note = "both paths fade at once" if len(legs) > 1 else ""
    totals = [
        *_target_items(link, time_percent),
        _total_cn_item(CLEAR_SKY, clear_cn_db),
        _margin_item(CLEAR_SKY, clear_cn_db, link.required_cn_db),
        _total_cn_item(FADE, faded_cn_db, fade_note),
        _margin_item(FADE, faded_cn_db, link.required_cn_db),
    ]
    models = [model for leg in legs.values() for model in leg.models]
    return Budget(
        title=link.title,
        legs={name: leg.items for name, leg in legs.items()},
        totals=totals,
        models=list(dict.fromkeys(models)),
    )


def _worst_month_percent(link: LinkFile) -> float:
    """The availability in the worst month."""
    return link.worst_month_percent or _DEFAULT_WORST_MONTH_PERCENT


def _time_percent(link: LinkFile) -> float:
    """The share of the year for which the fade is exceeded."""
    if link.time_percent is not None:
        return link.time_percent
    return annual_percent(100 - _worst_month_percent(link))


def _named_leg_budget(kind: LegKind, leg: Leg, time_percent: float) -> LegBudget:
    """The leg's budget, with the leg's name in any error."""
    try:
        return leg_budget(kind, leg, time_percent)
    except BelowHorizonError as error:
        raise OutOfRangeError(f"{kind}: {error}") from None
    except OutOfRangeError as error:
        raise OutOfRangeError(f"{kind}: {error}; turn the atmosphere off for a budget without it") from None


def _total_cn_db(leg_cns_db: list[float | None], intermodulation_db: float | None) -> float | None:
    """The noises of the legs and of intermodulation add. The total is not known unless every leg's C/N is."""
    ratios_db = []
    for cn_db in leg_cns_db:
        if cn_db is None:
            return None
        ratios_db.append(cn_db)
    if intermodulation_db is not None:
        ratios_db.append(intermodulation_db)
    return combined_db(ratios_db)


def _target_items(link: LinkFile, time_percent: float) -> list[Item]:
    """What the link is held to."""
    if not all(leg.atmosphere for leg in link.legs.values()):
        basis = "the atmosphere is turned off"
    elif link.time_percent is None:
        basis = f"for {_worst_month_percent(link):g} % of the worst month"
    else:
        basis = ""
    items = [Item("time_percent", "The fade is exceeded for", time_percent, unit="% of the year", digits=3, note=basis)]
    if link.intermodulation_db is not None:
        items.append(Item("intermodulation_db", "Carrier to intermodulation", link.intermodulation_db, unit="dB"))
    if link.required_cn_db is not None:
        items.append(Item("required_cn_db", "Required C/N", link.required_cn_db, unit="dB"))
    return items


def _total_cn_item(condition: Condition, total_cn_db: float | None, note: str = "") -> Item:
    if total_cn_db is None:
        note = "needs the C/N of every path"
    return Item(f"{condition.key_prefix}cn_db", f"Total C/N, {condition.label}", total_cn_db, unit="dB", note=note)


def _margin_item(condition: Condition, total_cn_db: float | None, required_cn_db: float | None) -> Item:
    margin_db = None
    note = ""
    if total_cn_db is None:
        note = "needs the total C/N"
    elif required_cn_db is None:
        note = "give required_cn_db"
    else:
        margin_db = total_cn_db - required_cn_db
    return Item(f"{condition.key_prefix}margin_db", f"Margin, {condition.label}", margin_db, unit="dB", note=note)
