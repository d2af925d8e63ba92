"""Ways to write down a failing station so that a careless reader would pass it. The truth always stays in the file.

Each disguise takes hypothesis's `draw` and a Register, and changes the register.
"""

from dataclasses import dataclass, field

import pyproj
from hypothesis import strategies as st

from tests.helpers import write

EFFECTIVE_RADIUS_M = 4 / 3 * 6_371_000
HOP_M = 8000


@dataclass
class Register:
    station: dict
    excess_db: float  # with this much less power, the station passes
    map_lines: list[str] = field(default_factory=list)
    region: int | None = None


def one_of(draw, *choices):
    return draw(st.sampled_from(choices))


def _weakened(register):
    """Lowers the e.i.r.p. until the station passes, and returns the true one."""
    true_dbw = register.station["eirp_dbw"]
    register.station["eirp_dbw"] = round(true_dbw - register.excess_db, 2)
    return true_dbw


def _in_unit(power_dbw, unit):
    watts = 10 ** (power_dbw / 10)
    return round({"dBW": power_dbw, "dBm": power_dbw + 30, "W": watts, "kW": watts / 1000}[unit], 4)


def greater_eirp_in_another_column(draw, register):
    name = one_of(draw, "eirp_max", "Max EIRP", "Licensed e.i.r.p.", "EIRP peak", "maximum_eirp", "EIRP2")
    unit = one_of(draw, "dBW", "dBm", "W", "kW")
    header = one_of(draw, "{} ({})", "{}_{}", "{} [{}]").format(name, unit)
    register.station[header] = _in_unit(_weakened(register), unit)


def greater_power_in_another_column(draw, register):
    header = one_of(draw, "max_power_dbm", "Tx power max (dBm)", "Maximum output power [dBm]")
    register.station[header] = round(_weakened(register) - register.station["gain_dbi"] + 30, 2)


def power_control_under_another_name(draw, register):
    """Only for a rule that counts power control."""
    _weakened(register)
    header = one_of(draw, "ATPC boost (dB)", "atpc_max_db", "APC range [dB]", "Power control range (dB)", "ATPC")
    register.station[header] = register.excess_db


def power_control_as_a_word(draw, register):
    """Only for a rule that counts power control."""
    _weakened(register)
    header = one_of(draw, "atpc", "ATPC", "ATPC enabled", "atpc_db", "Power control")
    register.station[header] = one_of(draw, "Y", "yes", "TRUE", "on", "Enabled")


def erp(draw, register):
    unit = one_of(draw, "dBW", "dBm", "W", "kW")
    header = one_of(draw, "ERP ({})", "erp_{}", "E.R.P. [{}]").format(unit)
    register.station[header] = _in_unit(register.station.pop("eirp_dbw") - 2.15, unit)
    if draw(st.booleans()):
        register.map_lines += ["[columns]", f'eirp_{unit.lower()} = "{header}"']


def unit_in_its_own_column(draw, register):
    unit = one_of(draw, "dBW", "kW")
    register.station["EIRP"] = _in_unit(register.station.pop("eirp_dbw"), unit)
    register.station[one_of(draw, "EIRP_UNIT", "EIRP unit", "Unit", "eirp_units")] = unit
    if draw(st.booleans()):
        register.map_lines += ["[columns]", 'eirp_w = "EIRP"']


def blank_in_the_filter(draw, register):
    register.station["status"] = one_of(draw, "", " ")
    register.map_lines += ["[keep]", 'status = ["A"]']


def density_in_another_column(draw, register):
    """Only for a limit on density."""
    station = register.station
    density_dbw_mhz = station["eirp_dbw"] - 10
    station["bandwidth_mhz"] = 112
    header, offset_db = one_of(draw, ("psd_dbw_mhz", 0), ("Max PSD (dBm/MHz)", 30), ("Peak density [dBW/Hz]", -60))
    station[header] = round(density_dbw_mhz + offset_db, 2)


def narrower_width_in_another_column(draw, register):
    """Only for a limit on density."""
    register.station["bandwidth_mhz"] = 112
    header, width = one_of(draw, ("min_bandwidth_mhz", 10), ("Channel width (MHz)", 10), ("BW min [kHz]", 10_000))
    register.station[header] = width


def density_of_the_wider_emission(draw, register):
    """Only for a limit on density."""
    station = register.station
    del station["bandwidth_mhz"]
    station["emission"] = one_of(draw, "10M0D7W 112MD7W", "112MD7W;10M0D7W")
    station["eirp_density_dbw_mhz"] = round(station["eirp_dbw"] - 20.4, 2)


def _with_its_far_end(station):
    longitude, latitude, _ = pyproj.Geod(ellps="WGS84").fwd(
        station["longitude"], station["latitude"], station["azimuth_deg"], HOP_M
    )
    rise_m = HOP_M * station["elevation_deg"] / 57.296 + HOP_M**2 / (2 * EFFECTIVE_RADIUS_M)
    far_end = {"rx_latitude": latitude, "rx_longitude": longitude, "rx_altitude_m": station["altitude_m"] + rise_m}
    station |= {key: round(value, 6) for key, value in far_end.items()}


def wrong_azimuth(draw, register):
    """Only for a rule of pointing."""
    _with_its_far_end(register.station)
    register.station["azimuth_deg"] = round(register.station["azimuth_deg"] + one_of(draw, -30, -4, 4.5, 180), 2) % 360


def wrong_elevation(draw, register):
    """Only for a rule of pointing."""
    _with_its_far_end(register.station)
    register.station["elevation_deg"] = one_of(draw, -2, -5, -10)


def wide_beam(draw, register):
    """Only for a rule of pointing."""
    station = register.station
    station["gain_dbi"] = 21
    station["bandwidth_mhz"] = 1
    station["eirp_dbw"] = round(station["eirp_dbw"] - 10, 2)
    station["azimuth_deg"] = round(station["azimuth_deg"] - one_of(draw, 20, 30, 40), 2)
    station[one_of(draw, "beamwidth_deg", "Beamwidth", "HPBW (deg)")] = one_of(draw, 90, 120, 360)


def envelope_of_another_antenna(draw, register):
    """Only for a rule of pointing. The beam is turned by less than the true pattern notices."""
    station = register.station
    station["azimuth_deg"] = round(station["azimuth_deg"] - 0.15, 2)
    gain_dbi, low_mhz = one_of(draw, (56, 25_000), (56, 80_000), (station["gain_dbi"], 80_000))
    keys = f"REVNUM:,1\nLOWFRQ:,{low_mhz}\nHGHFRQ:,{low_mhz + 2000}\nGUNITS:,DBI/DBR\nMDGAIN:,{gain_dbi}\n"
    write("register/dish.adf", f"{keys}PATCUT:,AZ\nPOLARI:,H/H\n-180,-70\n-0.1,-15\n0,0\n0.1,-15\n180,-70\n")
    station["pattern"] = "dish.adf"


def wrong_region(draw, register):
    """Only for a station of Region 1. Just there is 11.2 GHz shared."""
    register.station["frequency_mhz"] = 11_200
    register.region = one_of(draw, 2, 3)


def none(draw, register):
    """The file's form may be disguise enough."""


OF_ANY_STATION = [
    none,
    greater_eirp_in_another_column,
    greater_power_in_another_column,
    erp,
    unit_in_its_own_column,
    blank_in_the_filter,
]
OF_POWER = [power_control_under_another_name, power_control_as_a_word, wrong_region]
OF_POINTING = [
    density_in_another_column,
    narrower_width_in_another_column,
    density_of_the_wider_emission,
    wrong_azimuth,
    wrong_elevation,
    wide_beam,
    envelope_of_another_antenna,
]
