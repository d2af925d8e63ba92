"""What a notice file holds beside its usual keys: other types of notice, a peak density, and keys that are not read."""

import math
import re
from collections.abc import Collection

from compliance.notation.numbers import parse_emissions
from compliance.notation.units import DIPOLE_DBI
from compliance.notation.wording import quoted
from compliance.problems import Log, Problem
from compliance.readers.stations.powers import LEVELS_AGREE_DB
from compliance.readers.stations.t11_sections import NoticeValue, Section

_RULES_FROM_MHZ = 1000
_FIXED_STATION = "FX"  # as a class of station
_RECEIVING_TYPES = ("T13", "G13")
# Transmitters of other services: mobile and the like, the maritime and aeronautical plans, and broadcasting.
_OTHER_SERVICES = re.compile(r"[TG]12|T1[56]|[TG]0\d|TB\d|G[ABST]\d")

# Above this, t_pwr_dens is the mean over the worst 1 MHz, as the rules ask. Below it, no rule needs a density.
_DENSITY_IN_ONE_MHZ_ABOVE_MHZ = 15000
_HZ_IN_MHZ_DB = 60
# The density of a narrow emission may be that of its densest part, which is at least this wide.
_NARROWEST_REFERENCE_MHZ = 0.004

# The keys of the assignment that a notice replaces, least values, and the kind of power, which has no figure.
_HARMLESS_KEY = re.compile(r"^t_trg_|^rx_station |_min|min_|^t_pwr_xyz$|^t_remark")
_POWER_CONTROL_KEY = re.compile("atpc|(pwr|power)_?(ctrl|control|range|rng)")
_RADIATED_POWER_KEY = re.compile(r"(?<![a-z])(e[im]?rp)|pwr_dbw")
_POWER_KEY = re.compile("pwr|power")
_BEAMWIDTH_KEY = re.compile("bmw|beam|hpbw")
_BANDWIDTH_KEY = re.compile("bdw|bandw")
_SAYS_NONE = ("", "N", "NO", "FALSE", "NONE")


def _is_below_every_rule(section: Section) -> bool:
    return section.number("t_freq_assgn") < _RULES_FROM_MHZ


def _may_be_fixed_transmitter(notice: Section) -> bool:
    notice_type, station_class = notice.code("t_notice_type"), notice.code("t_stn_cls")
    if notice_type in _RECEIVING_TYPES:
        return False
    if station_class:
        return station_class == _FIXED_STATION
    return _OTHER_SERVICES.fullmatch(notice_type) is None


def doubt_skipped_notice(file: str, notice: Section, log: Log) -> None:
    """A typical or an adaptive station may be a fixed one, and so may one whose type is a slip."""
    if _may_be_fixed_transmitter(notice) and not _is_below_every_rule(notice):
        message = (
            f"a notice of type {notice.code('t_notice_type')} may be of a transmitting fixed station, and is not "
            "checked. To settle it, give the station as a T11 notice or in a table, or take the notice out"
        )
        line = notice.entry("t_notice_type").line
        log.doubts.append(Problem(file=file, line=line, column="t_notice_type", message=message))


def _gain_dbi(station: Section) -> float:
    return station.number("t_gain_max") + (DIPOLE_DBI if station.code("t_gain_type") == "D" else 0)


def _eirp_dbw(station: Section) -> float:
    stated_dbw = station.number("t_pwr_dbw") + (DIPOLE_DBI if station.code("t_pwr_eiv") == "E" else 0)
    if math.isnan(stated_dbw):
        return station.number("t_pwr_ant") + _gain_dbi(station)
    return stated_dbw


def _antenna_power_dbw(station: Section) -> float:
    stated_dbw = station.number("t_pwr_ant")
    if math.isnan(stated_dbw):
        return _eirp_dbw(station) - _gain_dbi(station)
    return stated_dbw


def _doubt_key(file: str, station: Section, key: str, fault: str, settle: str, log: Log) -> None:
    entry = station.entry(key)
    message = f"{key} is {quoted(entry.value)}, {fault}. To settle it, {settle}"
    problem = Problem(file=file, line=entry.line, column=key, message=message)
    # The keys of a notice come again with each of its antennas.
    if problem not in log.doubts[-len(station.entries) :]:
        log.doubts.append(problem)


def _narrowest_mhz(station: Section) -> float:
    """It is 0 where the notice gives no bandwidth."""
    try:
        return min(parse_emissions(station.entry("t_bdwdth_cde").value), default=0.0)
    except ValueError:
        return 0.0


def impossible_density_problem(file: str, station: Section) -> Problem | None:
    """The error of a t_pwr_dens that puts more than the whole power into a part of the emission."""
    if not station.number("t_freq_assgn") > _DENSITY_IN_ONE_MHZ_ABOVE_MHZ:
        return None
    narrowest_mhz = _narrowest_mhz(station)
    part_mhz = 1 if narrowest_mhz >= 1 else min(narrowest_mhz or math.inf, _NARROWEST_REFERENCE_MHZ)
    in_part_dbw = station.number("t_pwr_dens") + _HZ_IN_MHZ_DB + 10 * math.log10(part_mhz)
    power_dbw = _antenna_power_dbw(station)
    if not in_part_dbw > power_dbw + LEVELS_AGREE_DB:
        return None
    entry = station.entry("t_pwr_dens")
    message = (
        f"t_pwr_dens of {quoted(entry.value)} dBW/Hz is {in_part_dbw:.1f} dBW in {part_mhz * 1000:g} kHz, "
        f"which contradicts the whole power of {power_dbw:.1f} dBW into the antenna"
    )
    return Problem(file=file, line=entry.line, column="t_pwr_dens", message=message)


def peak_density_cell(file: str, station: Section, log: Log) -> NoticeValue:
    """t_pwr_dens, in dBW/Hz into the antenna, as an e.i.r.p. density. It is blank unless it is above the mean."""
    entry = station.entry("t_pwr_dens")
    blank = NoticeValue("", entry.line)
    if not entry.value or not station.number("t_freq_assgn") > _DENSITY_IN_ONE_MHZ_ABOVE_MHZ:
        return blank
    density_dbw_hz = station.number("t_pwr_dens")
    if math.isnan(density_dbw_hz):
        return entry  # It gets the error of any cell that is no number.
    eirp_dbw = _eirp_dbw(station)
    peak_dbw_mhz = density_dbw_hz + _HZ_IN_MHZ_DB + eirp_dbw - _antenna_power_dbw(station)
    if math.isnan(peak_dbw_mhz):
        fault = "which gives no e.i.r.p. density without the power and the gain"
        _doubt_key(file, station, "t_pwr_dens", fault, "give t_pwr_ant and t_gain_max", log)
        return blank
    # An emission narrower than 1 MHz does not fill it, so its density cannot pass the whole e.i.r.p.
    peak_dbw_mhz = min(peak_dbw_mhz, eirp_dbw)
    # With no bandwidth, the rules count the whole e.i.r.p. in 1 MHz.
    mean_dbw_mhz = eirp_dbw - 10 * math.log10(max(_narrowest_mhz(station), 1))
    if peak_dbw_mhz <= mean_dbw_mhz:
        return blank
    return NoticeValue(f"{peak_dbw_mhz:.4f}", entry.line)


def _what_it_may_hold(station: Section, key: str) -> tuple[str, str] | None:
    """What a key that is not read may have more of, and the key that is read for that."""
    value = station.number(key)
    if _POWER_CONTROL_KEY.search(key):
        has_none = value == 0 or station.code(key) in _SAYS_NONE
        return None if has_none else ("more power", "t_pwr_dbw and t_pwr_ant")
    if math.isnan(value):
        return None
    if radiated := _RADIATED_POWER_KEY.search(key):
        eirp_dbw = value + (DIPOLE_DBI if radiated[0] == "erp" else 0)
        is_covered = eirp_dbw <= _eirp_dbw(station) + LEVELS_AGREE_DB
        return None if is_covered else ("more power", "t_pwr_dbw")
    if _POWER_KEY.search(key):
        is_covered = value <= _antenna_power_dbw(station) or value == station.number("t_pwr_dbw")
        return None if is_covered and "dens" not in key else ("more power", "t_pwr_ant, t_pwr_dbw or t_pwr_dens")
    if _BEAMWIDTH_KEY.search(key):
        is_covered = value == 0 or value <= station.number("t_bmwdth")
        return None if is_covered else ("a wider beam", "t_bmwdth")
    if _BANDWIDTH_KEY.search(key) and station.code(key) != station.code("t_bdwdth_cde"):
        return "another bandwidth", "t_bdwdth_cde"
    return None


def doubt_unread_keys(file: str, station: Section, keys_read: Collection[str], log: Log) -> None:
    """Doubt each key that is not read, and that may hold more power or width than those that are."""
    for key in station.entries:
        if key in keys_read or _HARMLESS_KEY.search(key.lower()):
            continue
        held = _what_it_may_hold(station, key)
        if held is not None and not _is_below_every_rule(station):
            more, key_read = held
            settle = f"give the figure that counts as {key_read}, and take this key out"
            _doubt_key(file, station, key, f"which is not read and may mean {more}", settle, log)
