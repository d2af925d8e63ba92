"""Units in a column of their own, e.r.p., the level that a height counts from, and values that mean a blank."""

import pytest

import compliance
from tests.helpers import essence, only, write
from tests.readers.stations.samples import check, doubted_columns, statuses, values

POWERS = [(10000, "W"), (57, "dBW"), (0.5, "kW"), (70, "DBM")]
IN_DBW = [40, 57, 26.99, 40]


@pytest.mark.parametrize(
    ("header", "unit_header", "columns"),
    [
        ("EIRP", "EIRP_UNIT", None),
        ("EIRP", "Unit of EIRP", None),
        ("Tx EIRP", "eirpUnits", None),
        ("EIRP", "Unit", None),
        ("EIRP", "Power unit", None),
        ("EIRP", "Scale", None),
        ("EIRP", "EIRP_UNIT", '[columns]\neirp_w = "EIRP"'),
        ("Pegel", "Einheit", '[columns]\neirp = "Pegel"'),
        ("eirp_w", "U", '[units]\neirp = "U"'),
    ],
)
def test_a_unit_in_its_own_column(header, unit_header, columns):
    rows = [{"eirp_dbw": None, header: figure, unit_header: unit} for figure, unit in POWERS]
    assert values(check(*rows, columns=columns), "RR21-3") == pytest.approx(IN_DBW, abs=0.005)


def test_each_bare_unit_belongs_to_the_column_before_it():
    text = (
        "latitude,longitude,altitude,Unit,azimuth,elevation_deg,Length,Unit,freq,Unit,bw,Unit,eirp,Unit,gain,Unit,id\n"
        "0,47,328.084,ft,90,90,900,m,26,GHz,10000,kHz,63,dBm,37.85,dBd,A\n"
    )
    assert essence(compliance.check(write("a.csv", text))) == essence(check({}))


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"eirp_dbw": 57, "eirp_unit": "W"}, 'has the unit "W" under "eirp_unit", but dBW in its header'),
        ({"eirp_dbw": None, "EIRP": 1, "EIRP unit": "MW"}, "expected one of dBW"),
        ({"eirp_dbw": None, "EIRP": 1, "EIRP unit": ""}, "has no unit"),
        ({"eirp_dbw": None, "EIRP": "57 dBW", "EIRP unit": "W"}, 'contradicts the unit "W"'),
        ({"eirp_dbw": None, "eirp_w": 0}, "expected 1e-10 to 1e+12 W"),
        ({"eirp_dbw": None, "eirp_dbm": 999}, 'expected -70 to 150 dBm. If it means "not given"'),
        ({"altitude_m": "30 m AGL"}, "is above the ground"),
        ({"mast_m": "30 m ASL"}, "is above sea level"),
        ({"eirp_dbw": None, "erp_dbw": 33, "power_dbw": -7}, "gives an e.i.r.p. of 35.1 dBW, which contradicts"),
    ],
)
def test_a_row_that_cannot_be_trusted(change, said):
    (error,) = check(change).errors
    assert error.line == 2
    assert said in error.message


def test_a_map_can_ignore_a_column_of_former_units():
    assert values(check({"eirp_unit": "W"}, columns='ignore = ["eirp_unit"]'), "RR21-3") == [33]


@pytest.mark.parametrize(
    ("header", "cell", "columns"),
    [
        ("erp_dbw", 54, None),
        ("E.R.P. (kW)", 251.189, None),
        ("Tx ERP", "84 dBm", None),
        ("ERP (dBW)", 54, '[columns]\neirp_dbw = "ERP (dBW)"'),
        ("Max ERP", 54, '[columns]\neirp_dbw = "Max ERP"'),
        ("P", 54, '[columns]\nerp_dbw = "P"\n[defaults]\neirp_dbw = 10'),
    ],
)
def test_an_erp_is_less_than_its_eirp(header, cell, columns):
    results = check({"eirp_dbw": None, header: cell}, columns=columns)
    assert values(results, "RR21-3") == pytest.approx([56.15], abs=1e-3)


@pytest.mark.parametrize("header", ["ERP dBu", "erp2_dbw", "ERP_dbww", "e_r_p_db"])
def test_no_hint_takes_an_erp_for_an_eirp(header):
    results = check({"eirp_dbw": None, header: 54})
    assert not [warning for warning in results.warnings if "eirp" in warning.message]
    assert results.exit_code == 3


def test_a_column_that_tells_an_eirp_from_an_erp():
    rows = [{"eirp_dbw": None, "erp_dbw": 54, "ERP type": kind} for kind in ("ERP", "EIRP")]
    assert statuses(check(*rows), "RR21-3") == ["fail", "not_evaluated"]


def test_capitals_may_hide_megawatts():
    assert statuses(check({"eirp_dbw": None, "EIRP_MW": 1, "gain_dbi": 20}), "RR21-3") == ["not_evaluated"]
    assert (
        check({"eirp_dbw": None, "EIRP_MW": 2e6}).exit_code == check({"eirp_dbw": None, "POWER_MW": 1}).exit_code == 0
    )


def altitude_m(results):
    assert not results.errors, results.errors[0]
    return results.assessments[0].stations.stations.pointing.altitude_m[0]


@pytest.mark.parametrize(
    "heights",
    [
        {"Antenna altitude (m AGL)": 30, "Site height (m ASL)": 2000},
        {"altitude_magl": 30, "ground_masl": 2000},
        {"Antenna height AGL (ft)": 98.4252, "Site elevation AMSL (m)": 2000},
        {"Antenna height above sea level (m)": 2030},
        {"mast_masl": 2030},
        {"altitude": "2030 m AMSL"},
    ],
)
def test_the_level_of_a_height_decides_what_it_is(heights):
    assert altitude_m(check({"altitude_m": None} | heights)) == pytest.approx(2030)


def test_the_level_in_a_row_of_units():
    text = "lat,lon,altitude,ground,azimuth,frequency\n°,°,m AGL,m ASL,°,MHz\n0,47,30,2000,90,6000\n"
    assert altitude_m(compliance.check(write("a.csv", text))) == 2030


def test_a_height_above_ground_is_no_altitude():
    assert "no column for altitude_m" in check({"altitude_m": None, "Altitude (m AGL)": 30}).errors[0].message


@pytest.mark.parametrize(
    ("ours", "theirs", "said"),
    [
        ("altitude_m", "Höhe über Grund", "is above the ground"),
        ("rx_altitude_m", "B height a.g.l.", "as rx_mast_m"),
        ("altitude_m", "Mast height (m)", "is above the ground"),
        ("altitude_m", "Tower height (m)", "is above the ground"),
        ("altitude_m", "HEIGHT_ON_POLE", "is above the ground"),
        ("altitude_m", "Masthöhe", "is above the ground"),
        ("altitude_m", "mast_m", "is above the ground"),
        ("rx_altitude_m", "Tower B (m)", "as rx_mast_m"),
        ("mast_m", "HGT_AMSL", "is above sea level"),
        ("altitude_m", "Hauteur (ft)", "is in ft"),
        ("eirp_dbw", "Leistung (kW)", "is in kW"),
        ("eirp_dbw", "Pegel (dBW/MHz)", "is a density"),
    ],
)
def test_a_map_is_held_against_the_header(ours, theirs, said):
    (error,) = check({theirs: 30}, columns=f'[columns]\n{ours} = "{theirs}"').errors
    assert (error.line, error.column) == (1, theirs)
    assert said in error.message


@pytest.mark.parametrize(
    ("theirs", "cell"),
    [
        ("Antenna height (m)", 100),
        ("Tower height (m ASL)", 100),
        ("Tower height", "100 m ASL"),
        ("Tower base height (m)", 100),
        ("Ground + mast height (m)", 100),
        ("Mast top elevation (m)", 100),
    ],
)
def test_a_map_may_take_these_for_an_altitude(theirs, cell):
    assert altitude_m(check({"altitude_m": None, theirs: cell}, columns=f'[columns]\naltitude_m = "{theirs}"')) == 100


# 2,000 m up in 11 km is about 10°, and from the equator an eastward beam that is above the horizon is on the arc.
HOP = {"elevation_deg": "", "rx_latitude": 0, "rx_longitude": 47.1, "eirp_dbw": 45}


@pytest.mark.parametrize(
    ("change", "column"),
    [
        ({"altitude_m": 2000, "rx_altitude_m": 30, "rx_ground_m": 2500}, "rx_ground_m"),
        ({"altitude_m": None, "Site altitude (m)": 100, "mast_m": 900, "rx_altitude_m": 300}, "Site altitude (m)"),
        ({"altitude_m": 30, "ground_m": 2000, "rx_altitude_m": 500}, "ground_m"),
        ({"altitude_m": 30, "Terrain height": 2000, "rx_altitude_m": 500}, "Terrain height"),
        ({"altitude_m": 30, "Height ref": "AGL", "rx_altitude_m": 500}, "Height ref"),
    ],
)
def test_a_height_that_may_count_from_the_ground_moves_the_aim(change, column):
    results = check(HOP | change, select="F1249-ARC")
    assert statuses(results, "F1249-ARC") == ["not_evaluated"]
    assert doubted_columns(results) == [column]


@pytest.mark.parametrize(("cell", "status"), [(45, "not_evaluated"), (3, "not_evaluated"), (1.5, "pass"), (-1, "pass")])
def test_a_bare_elevation_may_be_a_height(cell, status):
    change = {"elevation_deg": None, "Elevation": cell, "azimuth_deg": 0, "eirp_dbw": 45}
    assert statuses(check(change), "F1249-ARC") == [status]
    assert statuses(check(change, columns='[columns]\nelevation_deg = "Elevation"'), "F1249-ARC") == ["pass"]


@pytest.mark.parametrize(
    "columns",
    [
        "blanks = [0]",
        '[blanks]\n"*" = [0]',
        "[blanks]\neirp_w = 0",
        '[blanks]\neirp = ["0", "unknown"]',
    ],
)
def test_a_map_names_the_values_that_mean_a_blank(columns):
    results = check({"latitude": 1, "eirp_dbw": None, "eirp_w": "0.00", "power_w": 1}, columns=columns)
    assert values(results, "RR21-3") == [40]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[blanks]\nnothing = [0]", 'has no column "nothing"'),
        ("[blanks]\neirp_dbw = [true]", "expected a list of the numbers or texts"),
        ('[units]\nlatitude = "id"', "cannot have a column of units"),
        ('[units]\npower = "id"', "has no column of power"),
        ('[units]\neirp = "nothing"', 'has no column "nothing"'),
    ],
)
def test_a_bad_entry_is_located(text, said):
    (error,) = check({}, columns=text).errors
    assert (error.file, error.line) == ("map.toml", 2)
    assert said in error.message


@pytest.mark.parametrize(
    "change",
    [
        {"eirp_dbw": -99},
        {"eirp_dbw": None, "eirp_dbm": 0},
        {"eirp_dbw": None, "power_dbw": 5, "gain_dbi": 0},
        {"eirp_dbw": 45, "bandwidth_mhz": 999},
    ],
)
def test_a_value_that_looks_like_a_blank_earns_no_pass(change):
    assert check(change).exit_code == 3


def test_an_unknown_designator_beside_a_real_one():
    assert values(check({"bandwidth_mhz": None, "emission": "00M0D7W 10M0D7W"}), "F1249-DRS") == pytest.approx(
        [23], abs=0.01
    )


@pytest.mark.parametrize(
    ("cell", "width_deg"),
    [(0, None), (999, None), (-99, None), ("tbd", None), ("1.2/1.4", 1.4), ("1,5°", 1.5), ("1°30′", 1.5)],
)
def test_an_odd_beamwidth_spoils_no_row(cell, width_deg):
    results = check({"beamwidth_deg": cell})
    assert results.exit_code == 0
    expected = float("nan") if width_deg is None else width_deg
    assert results.assessments[0].stations.stations.beamwidth_deg[0] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize("cell", ["omni", "Sector"])
def test_a_wide_beam_of_no_stated_width(cell):
    results = check({"azimuth_deg": 0, "elevation_deg": 0, "eirp_dbw": 45, "beamwidth_deg": cell})
    assert only(results, "F1249-ARC").status == "not_evaluated"
    assert doubted_columns(results) == ["beamwidth_deg"]


@pytest.mark.parametrize(
    "header", ["Site ASL (m)", "Site AMSL", "AMSL (m)", "Height ASL", "masl", "Höhe ü. NN", "GL", "Site G.L. (m)"]
)
def test_an_unread_height_above_sea_level_may_be_the_ground(header):
    hop = HOP | {"altitude_m": 30, "rx_altitude_m": 500}
    assert doubted_columns(check(hop | {header: 2000}, select="F1249-ARC")) == [header]
    assert essence(check(hop | {header: 30})) == essence(check(hop))


@pytest.mark.parametrize("header", ["Rx ASL", "Site B AMSL", "Remote GL"])
def test_an_unread_height_above_sea_level_may_be_the_far_ground(header):
    hop = HOP | {"altitude_m": 2000, "rx_altitude_m": 30}
    assert check(hop, select="F1249-ARC").exit_code == 0
    assert doubted_columns(check(hop | {header: 2500}, select="F1249-ARC")) == [header]


@pytest.mark.parametrize(
    "header",
    ["Horizon height ASL", "Obstacle AMSL (m)", "Rain height (m ASL)", "Tower top ASL", "Pressure MSL", "GL account"],
)
def test_other_things_above_sea_level_are_not_the_ground(header):
    hop = HOP | {"altitude_m": 30, "rx_altitude_m": 500}
    assert essence(check(hop | {header: 2000})) == essence(check(hop))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("frequency_mhz", 9999),
        ("frequency_mhz", 99999),
        ("frequency_mhz", "9999.99"),
        ("frequency_mhz", 999),
        ("frequency_ghz", 99.99),
        ("frequency_khz", 9999999),
    ],
)
def test_a_frequency_of_nines_is_not_believed(header, cell):
    row = {"frequency_mhz": None, "eirp_dbw": 60} | {header: cell}
    results = check(row, row)
    (doubt,) = results.doubts
    assert (results.exit_code, doubt.line, doubt.column) == (3, 2, header)
    assert "2 stations undecided. To settle it, give the true frequency" in doubt.message


@pytest.mark.parametrize("frequency_mhz", [9990, 9998, 19999, 25999, 99000])
def test_other_frequencies_are_believed(frequency_mhz):
    assert not check({"frequency_mhz": frequency_mhz}).doubts


@pytest.mark.parametrize("header", ["EIRP reference", "Power reference", "Reference antenna", "Ref. ant."])
@pytest.mark.parametrize("cell", ["dipole", "Half-wave dipole", "Dipol"])
def test_a_power_over_a_dipole_is_an_erp(header, cell):
    # 54 dBW over a dipole is 56.15 dBW, against 55.
    rows = [{"eirp_dbw": 54, header: reference} for reference in (cell, "isotropic")]
    assert statuses(check(*rows), "RR21-3") == ["not_evaluated", "pass"]


@pytest.mark.parametrize("header", ["Gain reference", "Gain unit", "dBi/dBd", "Reference antenna"])
@pytest.mark.parametrize("cell", ["dipole", "1/2 wave dipole", "relative to a half-wave dipole", "λ/2"])
def test_a_gain_over_a_dipole_is_in_dbd(header, cell):
    # 9 dBW and 45 dBd are 56.15 dBW, against 55.
    rows = [{"eirp_dbw": "", "power_dbw": 9, "gain_dbi": 45, header: each} for each in (cell, "isotropic")]
    assert statuses(check(*rows), "RR21-3") == ["not_evaluated", "pass"]


def test_a_dipole_that_is_the_antenna_or_is_already_counted():
    assert check({"Antenna type": "dipole"}).exit_code == 0
    assert check({"eirp_dbw": None, "erp_dbw": 30.85, "Power reference": "dipole"}).exit_code == 0
