"""An unread column that may hold a harsher figure is a doubt, and any other is not."""

import json

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import compliance
from compliance.notation.units import squash
from tests.helpers import STATION, essence, only, write
from tests.readers.stations.samples import NARROW_PASS, check, doubted_columns, statuses

# Each is 12 dB above the station's 33 dBW of e.i.r.p. or its −7 dBW of power, so 35 dBW/MHz.
TWELVE_DB_MORE = [
    ("eirp_max_dbw", 45),
    ("Max EIRP (dBm)", 75),
    ("MAXEIRP", 45),
    ("maxEirpDbw", 45),
    ("EIRP max (dbW)", 45),
    ("Max. e.i.r.p. (dB(W))", 45),
    ("E.I.R.P. peak [kW]", 31.62),
    ("EIRP max (MW)", 0.03162),
    ("Licensed EIRP", "45 dBW"),
    ("eirp", 45),
    ("eirp_max_dbw", "33/45"),
    ("eirp_max_dbw", "up to 45,0"),
    ("column 7", "45 dBW"),
    ("PIRE (dBW)", 45),
    ("max_erp_dbw", 42.85),
    ("erp_dbw", 42.85),
    ("P.A.R. max (dBW)", 42.85),
    ("Max power (dBW)", 45),
    ("Max power (dBW)", 5),
    ("tx_power_max_dbm", 35),
    ("Sendeleistung (dBm)", 35),
    ("Potencia máxima (W)", 3.162),
    ("Макс. мощность (dBm)", 35),
    ("Watts", 3.162),
    ("W", 3.162),
    ("dBm", 35),
    ("kW", 31.62),
    ("P (mW)", 3162),
    ("Milliwatts", 3162),
    ("kilowatts", 31.62),
    ("Power offset dB", 12),
    ("EIRP correction (dB)", "+12"),
    ("Tx offset (dB)", 12),
    ("psd_dbw_mhz", 35),
    ("PSD (dBm/MHz)", 65),
    ("Target EIRP (dBW)", 45),
    ("Target EIRP", 45),
    ("Max EIRP incl. tolerance (dBW)", 45),
    ("EIRP with margin", 45),
    ("EIRP at 155 Mbps (dBW)", 45),
    ("EIRP at 0 deg (dBW)", 45),
    ("EIRP ref mod", 45),
    ("EIRP V", 45),
    ("Far-field EIRP (dBW)", 45),
    ("EIRP toward site B (dBW)", 45),
    ("Site A EIRP (dBW)", 45),
    ("Current Tx power (W)", 3.162),
    ("ODU output power (W)", 3.162),
    ("ODU power (dBm)", 35),
    ("Tx power limit (dBm)", 35),
    ("Max Tx power (dBm) at Rx threshold", 35),
    ("EIRP no. 2", 45),
    ("eirp_max_dbw", "QPSK 45 / 256QAM 33"),
    ("eirp_max_dbw", "QAM256-33, QPSK-45"),
    ("eirp_max_dbw", "33,45,40"),
    ("eirp_max_dbw", "45 dBW / 63 dBm"),
    ("eirp_max_dbw", "45 at 155 Mbps"),
    ("eirp_max_dbw", "43 ± 2"),
    ("eirp_max_dbw", "33+12"),
    ("psd", "20 dBW/MHz or 35 dBW/1 MHz"),
]


@pytest.mark.parametrize(("header", "cell"), TWELVE_DB_MORE)
def test_more_power_is_judged_too(header, cell):
    results = check({header: cell})
    finding = only(results, "F1249-DRS")
    assert (finding.status, results.exit_code) == ("not_evaluated", 3)
    assert "Read otherwise, it fails: 35.0 dBW/MHz" in finding.message
    assert [(doubt.line, doubt.column, doubt.column_number) for doubt in results.doubts] == [(2, header, 11)]
    assert check({header: cell}, columns=f'ignore = ["{header}"]').exit_code == 0


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("psd", 30),
        ("psd_dbw_hz", -30),
        ("EIRP density (dBW/4kHz)", 6.02),
        ("EIRP/MHz", 30),
        ("EIRP in 1 MHz (dBW)", 30),
        ("dB(W/MHz)", 30),
        ("psd (W/MHz)", 1000),
        ("x", "30 dBW/MHz"),
        ("eirp_densty_dbw_mhz", 30),
        ("Power density (dBW/Hz)", -70),  # into the antenna of 40 dBi
        ("min_bandwidth_mhz", 2),  # 33 − 10 log 2
        ("OBW (kHz)", 2000),
        ("Bandbreite", 2),
        ("bandwith_mhz", 2),
        ("emission_2", "10M0D7W 2M00D7W"),
        ("zzz", "2M00D7W"),
        ("Channel widths (MHz)", "2,5,10"),
        ("Ch. Spacing (MHz)", 2),
        ("Channel (MHz)", 2),
        ("Kanalabstand (MHz)", 2),
        ("Kanalraster (kHz)", 2000),
        ("Bande passante (MHz)", 2),
        ("Canalisation", 2),
        ("Half-power bandwidth (MHz)", 2),
        ("Min bandwidth", 2000),
    ],
)
def test_a_greater_density_is_judged_too(header, cell):
    results = check({header: cell})
    assert "Read otherwise, it fails: 30.0 dBW/MHz" in only(results, "F1249-DRS").message
    assert doubted_columns(results) == [header]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("ATPC boost (dB)", 15),
        ("APC", "15 dB"),
        ("UPC", 15),
        ("Power control range (dB)", -15),
        ("Tx dynamic range (dB)", "-5 to 10"),
        ("atcp_db", 15),
        ("ATPC back-off (dB)", 15),
        ("ATPC step range (dB)", 15),
        ("ATPC range (dB) (0 = no ATPC)", 15),
        ("atpc_max_power_dbm", 38),
        ("eirp_max_dbw", 48),
    ],
)
def test_more_power_control_is_judged_too(header, cell):
    finding = only(check({header: cell}, select="F1249-ATPC"), "F1249-ATPC")
    assert finding.status == "not_evaluated"
    assert "Read otherwise, it fails: 38.0 dBW/MHz" in finding.message


@pytest.mark.parametrize(
    ("header", "yes", "no"),
    [
        ("ATPC (Yes/No)", "Yes", "No"),
        ("ATPC_YES_NO", "YES", "\\N"),
        ("Power control (yes/no)", "yes", "no"),
        ("ATPC Tx/Rx", "Y", "N"),
        ("ATPC status", "Activated", "Deactivated"),
        ("ATPC", "ATPC", "MTPC"),
        ("Power mode", "ATPC", "Fixed"),
        ("Tx power mode", "Auto", "Manual"),
        ("Remarks", "with ATPC since 2019", "no ATPC fitted"),
    ],
)
def test_other_ways_to_say_that_there_is_power_control(header, yes, no):
    assert statuses(check({header: no}, {header: yes}), "RR21-3") == ["pass", "not_evaluated"]


@pytest.mark.parametrize("header", ["atpc", "atpc_db", "ATPC enabled", "hasAtpc", "Power control (Y/N)"])
@pytest.mark.parametrize(("yes", "no"), [("Y", "N"), ("true", "FALSE"), ("on", "off"), ("ja", "nein")])
def test_yes_is_an_unknown_amount_and_no_is_none(header, yes, no):
    results = check({header: yes}, {header: no}, {header: yes, "eirp_dbw": 56})
    assert statuses(results, "RR21-3") == ["not_evaluated", "pass", "fail"]
    assert statuses(results, "F1249-DRS") == ["pass", "pass", "fail"]


def test_ones_and_zeros_are_yes_and_no():
    assert statuses(check({"atpc": 1}, {"atpc": 0}), "RR21-3") == ["not_evaluated", "pass"]


def test_an_amount_settles_a_yes():
    assert check({"atpc": "Y", "atpc_db": 5}).exit_code == 0
    assert check({"atpc": "Y", "ATPC boost (dB)": 0.5}).exit_code == 0
    assert check({"atpc_db": "Y"}, {"atpc_db": 3}, columns="[defaults]\natpc_db = 5").exit_code == 0
    assert check({"atpc": "Y", "atpc_db": 0}).exit_code == 3
    assert check({"id": "A"}, columns='[defaults]\natpc_db = "yes"').exit_code == 3


@pytest.mark.parametrize(
    ("change", "exit_code"),
    [
        ({"atpc_db": 0}, 0),
        ({"ATPC enabled": "No"}, 0),
        ({"ATPC in use": 0}, 0),
        ({}, 3),
        ({"atpc_db": ""}, 3),
        ({"ATPC enabled": ""}, 3),
        ({"ATPC enabled": "Yes"}, 3),
        ({"ATPC alarm active": "No"}, 3),
    ],
)
def test_a_radio_that_is_capable_of_power_control_may_use_it_unless_the_row_says_not(change, exit_code):
    assert check({"ATPC capable": "Yes"} | change).exit_code == exit_code


def test_a_maximum_that_power_control_accounts_for():
    assert check({"atpc_db": 5, "eirp_max_dbw": 38}).exit_code == 0
    assert check({"atpc_db": 5, "eirp_max_dbw": 40}).exit_code == 3


def test_a_lowest_and_a_highest_power_are_a_range():
    results = check({"gain_dbi": "", "eirp_dbw": 45, "tx_min_dbm": 5, "tx_max_dbm": 20}, select="RR21-3")
    assert "Read otherwise, it fails: 60.0 dBW" in only(results, "RR21-3").message


def test_doubts_of_two_kinds_add_up():
    # 33 dBW with 12 dB more, with 15 dB of power control, and with both, against 55.
    rows = [{"eirp_2_dbw": 45}, {"Boost (dB)": 15}, {"eirp_2_dbw": 45, "Boost (dB)": 15}]
    assert statuses(check(*rows), "RR21-3") == ["pass", "pass", "not_evaluated"]


@pytest.mark.parametrize(
    "change",
    [
        {"eirp_dbw": "", "power_dbw": -7, "max_gain_dbi": 43},
        {"eirp_dbw": 45, "elevation_deg": 10, "azimuth_deg": 0, "Antenna tilt": 90},
        {"eirp_dbw": 45, "elevation_deg": 10, "azimuth_deg": 0, "downtilt": -90},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 0, "Azimut": 90},
        {"eirp_dbw": 45, "frequency_mhz": 23000, "freq2_ghz": 26},
        {"eirp_dbw": 45, "frequency_mhz": 25240, "Channel width (MHz)": 56},
        {"eirp_dbw": 45, "frequency_mhz": 23000, "Gain 2 (dBi)": 30},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 0, "patern": "dish.adf"},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 87, "Dish size (cm)": 10},
        {"EIRP type": "ERP"},
        {"eirp_max_dbw": "#REF!"},
        {"eirp_max_dbw": "4.5.6"},
        {"atpc_db": 1, "ATPC max (dB)": "#REF!"},
        {"Channel width (MHz)": "#REF!"},
        {"Channel width (MHz)": "2014-07-01"},
        {"freq2_ghz": "#N/A"},
        {"eirp_dbw": "", "power_dbw": -7, "max_gain_dbi": "#REF!"},
        {"eirp_dbw": "", "power_dbw": -7, "Gain type": "dBd"},
        {"eirp_dbw": "", "power_dbw": -7, "Main lobe gain (dBi)": 43},
        {"eirp_dbw": "", "power_dbw": -7, "Antenna system gain (dBi)": 43},
        {"eirp_dbw": 45, "elevation_deg": 10, "azimuth_deg": 0, "Antenna tilt": "#REF!"},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 0, "Azimuth 2": "90/200"},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 0, "Azimuth 2": "#REF!"},
        {"eirp_dbw": 45, "elevation_deg": 0, "azimuth_deg": 87, "Dish size (in)": 4},
    ],
)
def test_other_figures_that_may_hide_a_failure(change):
    header = list(change)[-1]
    assert check(change | {header: ""}).exit_code == 0
    results = check(change)
    assert results.exit_code == 3
    assert header in doubted_columns(results)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("rsl_dbm", -45),
        ("Threshold (dBm)", -75),
        ("fade_margin_db", 40),
        ("Free space loss (dB)", 140),
        ("Power consumption (W)", 65),
        ("Input power (W)", 60),
        ("power_supply", "48 V"),
        ("Power (V)", 48),
        ("Power source", "solar"),
        ("Power class", 3),
        ("Power amplifier", "HPA 40"),
        ("Power budget (dB)", 30),
        ("Min Tx power", 5),
        ("owner", 40),
        ("tower", 40),
        ("eirp_min_dbw", 23),
        ("eirp_max_dbm", 63),
        ("eirp_max", 63),
        ("eirp_max", 30),
        ("eirp_max_dbw", 9999),
        ("Max power (dBW)", 33),
        ("tx_power_max_dbm", 23),
        ("erp_dbw", 30.85),
        ("EIRP limit (dBW)", 55),
        ("ATPC threshold (dBm)", -55),
        ("ATPC fade margin (dB)", 30),
        ("Dynamic range (dB)", 60),
        ("psd", 23),
        ("psd_dbw_mhz", 20),
        ("pfd_dbw_m2_mhz", -115),
        ("population_density", 3400),
        ("duplex_spacing_mhz", 1008),
        ("if_bandwidth_mhz", 2),
        ("Bandwidth (Mbps)", 2),
        ("channel_width_khz", 10000),
        ("Emission class", "D7W"),
        ("system_gain_db", 100),
        ("rx_gain_dbi", 20),
        ("site_height_m", 70),
        ("Unit", "Operations North"),
        ("ODU power (W)", 35),
        ("ERP site code", 55),
        ("Azimuth 2", "89°59′"),
        ("Channel width (MHz)", "10 ± 0.05"),
        ("IDU power (W)", 45),
        ("PoE power (W)", 60),
        ("Power rating (W)", 60),
        ("Tx power consumption (W)", 60),
        ("Tx power tolerance (dB)", 2),
        ("ATPC target", -45),
        ("ATPC step (dB)", 20),
        ("ATPC speed range (dB/s)", 50),
        ("Power angle (deg)", 30),
        ("Half-power beamwidth (deg)", 1.6),
        ("Vertical beamwidth (deg)", 90),
        ("Gain toward horizon (dBi)", 5),
        ("Tx/Rx spacing (MHz)", 1008),
        ("Remote site ATPC", "Y"),
        ("Watts", 0.2),
        ("dBm", -45),
        ("UPC code", "036000291452"),
        ("Power offset dB", -12),
        ("Rx power offset (dB)", 12),
        ("Tx offset (MHz)", 12),
        ("EIRP after correction", 33),
    ],
)
def test_harmless_columns_change_nothing(header, cell):
    results = check({header: cell})
    assert results.exit_code == 0
    assert essence(results) == essence(check({}))


def test_a_doubt_costs_nothing_where_both_readings_agree():
    results = check({"eirp_dbw": 10, "eirp_max_dbw": 20}, {"eirp_dbw": 40, "eirp_max_dbw": 45}, select="F1249-DRS")
    assert (statuses(results, "F1249-DRS"), results.doubts) == (["pass", "fail"], [])


def test_a_column_that_a_map_displaces():
    results = check({"eirp_dbw": 45, "Design": 33}, columns='[columns]\neirp_dbw = "Design"')
    assert doubted_columns(results) == ["eirp_dbw"]


def test_units_below_or_beside_an_unread_column():
    header = "latitude,longitude,altitude,azimuth,elevation,frequency,bandwidth,eirp,gain,Peak"
    text = f"{header}\n°,°,m,°,°,MHz,MHz,dBW,dBi,dBW\n0,47,100,90,90,26000,10,33,40,45\n"
    assert doubted_columns(compliance.check(write("a.csv", text))) == ["Peak"]
    assert doubted_columns(check({"Peak": 30, "Peak unit": "kW"})) == ["Peak"]
    assert check({"Max EIRP": 50, "Max EIRP unit": "dBm"}).exit_code == 0


@pytest.mark.parametrize(
    ("more", "column"),
    [
        ({"maxEirpDbw": 45}, "maxEirpDbw"),
        ({"atpc": True}, "atpc"),
        ({"eirp_levels_dbw": [30, 45]}, "eirp_levels_dbw"),
        ({"radio": {"vendor": "x", "peak": {"eirp_dbm": 75}}}, "radio.peak.eirp_dbm"),
        ({"modes": [{"max_eirp_dbw": 30}, {"max_eirp_dbw": 45}]}, "modes.2.max_eirp_dbw"),
    ],
)
def test_json_keys(more, column):
    assert doubted_columns(compliance.check(write("a.json", json.dumps([STATION | NARROW_PASS | more])))) == [column]


def test_rows_keep_their_doubts_across_chunks(monkeypatch):
    monkeypatch.setattr("compliance.readers.tables.delimited.CHUNK_ROWS", 2)
    rows = [{"eirp_max_dbw": "", "atpc_db": 0}] * 3 + [{"eirp_max_dbw": 60}, {}, {"atpc_db": "Y"}]
    assert statuses(check(*rows), "RR21-3") == ["pass"] * 3 + ["not_evaluated", "pass", "not_evaluated"]


def test_separation_is_not_troubled_by_radio_columns(cli):
    check({"power": 20, "EIRP (MW)": 1, "atcp_db": "Y"})
    ran = cli("separation links.csv")
    assert (ran.status, ran.err) == (0, "")


HEADERS = ["max_eirp", "psd", "ATPC mode", "bw_min", "freq2", "gain2", "tilt", "az2", "Site height", "dia", "patern"]


@pytest.mark.filterwarnings("error")
@given(st.sampled_from(HEADERS), st.text("0123456789.,-+e/ WdBmk#Y²", max_size=12) | st.floats().map(str))
def test_no_cell_of_an_unread_column_is_an_error_or_mends_a_failure(header, cell):
    assume(squash(cell) != "dbd")  # which makes it the column of the gain's unit, and contradicts gain_dbi
    results = check({"eirp_dbw": 60, header: cell})
    assert not results.errors
    assert results.exit_code in (1, 3)
