"""Every kind of message and remedy of the station rules, pinned."""

import compliance
from tests.helpers import in_words, table

SIX = {"frequency_mhz": 6000}
LOW = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7}
STATIONS = {
    "on the arc": {"eirp_dbw": 56, "atpc_db": 2},
    "beside it": {"azimuth_deg": 80, "eirp_dbw": 34.01},
    "weak": {"azimuth_deg": 89.2},
    "overhead": {"elevation_deg": 90, "eirp_dbw": 40},
    "no angle is enough": {"elevation_deg": 90, "eirp_dbw": 100},
    "low position": LOW | {"eirp_dbw": 41, "atpc_db": 5},
    "allowances": LOW
    | {"eirp_dbw": 45, "water_vapour_g_m3": 7.5, "diffraction_loss_db": 2, "diffraction_toward_deg": 10.6},
    "gas not needed": LOW | {"water_vapour_g_m3": 7.5},
    "stray claim": {"diffraction_loss_db": 2, "diffraction_toward_deg": 48},
    "polar": {"latitude": 88},
    "polar at 6 GHz": SIX | {"latitude": 88},
    "flank": SIX | {"azimuth_deg": 89, "eirp_dbw": 52},
    "axis": SIX | {"eirp_dbw": 47.04},
    "axis without a pattern": SIX | {"azimuth_deg": 89, "eirp_dbw": 52, "gain_dbi": ""},
    "no pattern": {"gain_dbi": "", "eirp_dbw": 44},
    "no aim": {"azimuth_deg": "", "elevation_deg": "", "altitude_m": "", "eirp_dbw": 35},
    "no aim at 6 GHz": SIX | {"azimuth_deg": ""},
    "no aim, weak": {"azimuth_deg": ""},
    "no power": {"eirp_dbw": ""},
    "no power or gain": {"eirp_dbw": "", "gain_dbi": ""},
    "only power": {"eirp_dbw": "", "gain_dbi": "", "power_dbw": 0},
    "only density": {"eirp_dbw": "", "gain_dbi": "", "eirp_density_dbw_mhz": 30},
    "no bandwidth": {"bandwidth_mhz": ""},
    "all round and high": {"azimuth_deg": "ND", "altitude_m": 4500, "eirp_dbw": 44},
    "one Region": {"frequency_mhz": 11000},
    "two Regions": {"frequency_mhz": 2670},
    "Region and footnote": {"frequency_mhz": 12720},
    "all three Regions": {"frequency_mhz": 24600, "longitude": -60},
    "power limits only": {"frequency_mhz": 7243, "eirp_dbw": 56},
    "No. 21.2 is met": SIX | {"azimuth_deg": 87.9, "eirp_dbw": 54, "gain_dbi": 33.7206},
    "transhorizon": {"frequency_mhz": 2050, "azimuth_deg": 0, "eirp_dbw": 72, "transhorizon": "yes"},
    "transhorizon elsewhere": SIX | {"azimuth_deg": 0, "eirp_dbw": 72, "transhorizon": "yes"},
    "18 GHz": {"frequency_mhz": 18700, "eirp_dbw": 40},
}


def test_the_words_of_each_kind_of_finding(file_regression):
    results = compliance.check(table(*({"id": name} | station for name, station in STATIONS.items())))
    file_regression.check(in_words(results), encoding="utf-8")
