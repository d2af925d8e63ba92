"""What a group transmits: its emissions with their e.i.r.p., its polarization and its status.

e.i.r.p. = peak envelope power into the antenna + the gain of the beam
"""

from typing import NamedTuple

from compliance.models.imports import Remark, doubt, note
from compliance.notation.numbers import parse_emissions
from compliance.notation.wording import quoted
from compliance.readers.sns.antennas import fits_a_filing
from compliance.readers.sns.joins import Group
from compliance.readers.sns.tables import EmissionRow, GroupRow

_POLARIZATIONS = {"CL": "left", "CR": "right", "H": "horizontal", "V": "vertical"}
_LINEAR = "L"  # and not left
_MOST_TILT_DEG = 5  # of a linear polarization that is still called horizontal or vertical
_STATUSES = {"PLAN": "plan", "LIST": "list"}
_SAME_LEVEL_WITHIN_DB = 0.1  # the database gives powers and gains to one decimal
_DIGITS = 6  # which drop the noise of a sum, and nothing that was filed


class Carrier(NamedTuple):
    emission: str | None
    eirp_dbw: float | None
    remarks: list[Remark]


def polarization_of(row: GroupRow) -> tuple[str | None, list[Remark]]:
    if row.polar_type in _POLARIZATIONS:
        return _POLARIZATIONS[row.polar_type], []
    if not row.polar_type:
        return None, [note("The database gives no polarization.")]
    what = quoted(row.polar_type)
    if row.polar_type == _LINEAR and row.polar_ang is None:
        what = "linear (L) at no stated angle"
    elif row.polar_type == _LINEAR and row.polar_ang is not None:
        what = f"linear (L) at {row.polar_ang:g}° from the equatorial plane"
        tilt_deg = abs((row.polar_ang + 90) % 180 - 90)
        if tilt_deg <= _MOST_TILT_DEG:
            return "horizontal", [note(f"Its polarization is {what}.")]
        if tilt_deg >= 90 - _MOST_TILT_DEG:
            return "vertical", [note(f"Its polarization is {what}.")]
    return None, [doubt(f"Its polarization is {what}, which a filing cannot state. Give the nearest as polarization.")]


def status_of(row: GroupRow) -> tuple[str, list[Remark]]:
    if row.plan_status in _STATUSES:
        return _STATUSES[row.plan_status], []
    given = quoted(row.plan_status) if row.plan_status else "blank"
    return "list", [note(f"Its plan_status is {given}, so it is held to the List, which has the more limits.")]


def _emission(row: EmissionRow, assigned_mhz: float | None, channel_mhz: float) -> tuple[str | None, list[Remark]]:
    """The designator, and the doubts about the width that a check would go by."""
    emission, width_mhz = None, channel_mhz
    if row.design_emi:
        try:
            emission, width_mhz = row.design_emi, max(parse_emissions(row.design_emi))
        except ValueError:
            width_mhz = 0
    if not width_mhz:
        return None, [doubt(f"Its emission {quoted(row.design_emi)} gives no bandwidth. Give emission.")]

    if assigned_mhz and assigned_mhz > max(width_mhz, channel_mhz):
        wide = f"Its assigned band of {assigned_mhz:g} MHz is wider than its channel and its emission."
        return emission, [doubt(f"{wide} Give an emission of the width that it occupies.")]
    if 2 * width_mhz <= channel_mhz:
        narrow = f"Several carriers of {width_mhz:g} MHz fit into a channel, and the power is that of one."
        return emission, [doubt(f"{narrow} Give the e.i.r.p. of the whole channel.")]
    return emission, []


def _level_doubts(group: Group, gain_dbi: float | None) -> list[Remark]:
    """Where the group's own totals say that the power of its strongest emission is not that of a channel."""
    powers_dbw = [row.pep_max for row in group.emissions if row.pep_max is not None]
    if not powers_dbw:
        return []
    remarks = []
    total_dbw, nominal_dbw = group.row.pwr_max, group.row.eirp_nom
    if total_dbw and round(total_dbw - max(powers_dbw), _DIGITS) > _SAME_LEVEL_WITHIN_DB:
        above = f"Its total power of {total_dbw:g} dBW is above the {max(powers_dbw):g} dBW of any one emission."
        remarks.append(doubt(f"{above} Make sure that eirp_dbw is that of a whole channel."))
    if nominal_dbw and gain_dbi is not None:
        eirp_dbw = max(powers_dbw) + gain_dbi
        if round(abs(nominal_dbw - eirp_dbw), _DIGITS) > _SAME_LEVEL_WITHIN_DB:
            differs = f"Its nominal e.i.r.p. is {nominal_dbw:g} dBW, but its power and gain make {eirp_dbw:g} dBW."
            remarks.append(doubt(f"{differs} Give the right one as eirp_dbw."))
    return remarks


def _eirp(power_dbw: float | None, column: str, gain_dbi: float | None) -> tuple[float | None, list[Remark]]:
    if power_dbw is None:
        return None, [doubt("The database gives no power. Give eirp_dbw.")]
    if gain_dbi is None:
        return None, [doubt(f"Its power is {power_dbw:g} dBW ({column}), but its gain is not known. Give eirp_dbw.")]
    eirp_dbw = round(power_dbw + gain_dbi, _DIGITS)
    origin = f"The e.i.r.p. is {power_dbw:g} dBW ({column}) plus {gain_dbi:g} dBi"
    if not fits_a_filing(eirp_dbw=eirp_dbw):
        return None, [doubt(f"{origin}, which cannot be right. Give eirp_dbw.")]
    return eirp_dbw, [note(f"{origin}.")]


def carriers_of(group: Group, gain_dbi: float | None, channel_mhz: float) -> list[Carrier]:
    """One for each emission at its most power, which limits bind, and one at its least, which reception binds."""
    assigned_mhz = group.row.bdwdth / 1000 if group.row.bdwdth else None
    about_totals = _level_doubts(group, gain_dbi)
    carriers = []
    for row in group.emissions or [EmissionRow(group.row.grp_id, pep_max=None)]:
        emission, about_width = _emission(row, assigned_mhz, channel_mhz)
        powers_dbw = {"pep_max": row.pep_max}
        if row.pep_min is not None and row.pep_min != row.pep_max:
            powers_dbw["pep_min"] = row.pep_min
        for column, power_dbw in powers_dbw.items():
            eirp_dbw, about_power = _eirp(power_dbw, column, gain_dbi)
            carriers.append(Carrier(emission, eirp_dbw, about_power + about_width + about_totals))
    return carriers
