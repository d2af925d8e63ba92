"""Why a waiver does not cover a breach of the subject that it is for."""

from datetime import date

from compliance.models.findings import EQUAL
from compliance.models.settings import Waiver
from compliance.models.terms import Power
from compliance.notation.wording import beside
from compliance.physics.arrays import wrap_deg
from compliance.results.waiving.breaches import Breach
from compliance.results.waiving.coarse_waivers import in_todays_figures
from compliance.results.waiving.harm_objections import harm_objections, new_channels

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
        return f"{beside(value, waiver.value, 3)} is worse than the waived value of {waiver.value:.10g}"
    if waiver.margin is not None and margin < waiver.margin - EQUAL:
        return f"{beside(margin, waiver.margin, 3)} is worse than the waived margin of {waiver.margin:.10g}"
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


def _terms_objections(waiver: Waiver, breach: Breach) -> list[str]:
    terms = breach.terms
    objections = [_figure_objection(waiver, breach)]
    if waiver.power is not None:
        objections.append(_power_objection(waiver.power, terms.power))
    if channels := new_channels(waiver.channels, terms.channels):
        objections.append(f"its waiver does not cover {channels}")
    if waiver.harms is not None:
        objections += harm_objections(waiver.harms, terms.harms)
    return [why_not for why_not in objections if why_not]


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

    if not _terms_objections(waiver, breach):
        return None
    restated = in_todays_figures(waiver, breach)
    objections = _terms_objections(restated.waiver, breach)
    if objections and restated.is_too_kind:
        objections.append("its waiver has the figures of an earlier release, whose sample of the area was too coarse")
    return "; ".join(objections) or None
