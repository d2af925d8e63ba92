import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance.readers.coordinates import LATITUDE, LONGITUDE, parse_angle
from compliance.wording import sexagesimal
from tests.helpers import STATION, essence, only, table, write
from tests.test_table_forms import CLEAN, changed


@pytest.mark.parametrize(
    ("change", "column", "said"),
    [
        ({"eirp_dbw": "NaN"}, "eirp_dbw", '"NaN" is not a number'),
        ({"eirp_dbw": "-inf"}, "eirp_dbw", "is not a number"),
        ({"eirp_dbw": "1e999"}, "eirp_dbw", "not a finite number"),
        ({"eirp_dbw": "3_0"}, "eirp_dbw", "is not a number"),
        ({"eirp_dbw": "30-"}, "eirp_dbw", "is not a number"),
        ({"eirp_dbw": "30 dBi"}, "eirp_dbw", "is not a number in dBW"),
        ({"eirp_dbw": "#N/A"}, "eirp_dbw", "spreadsheet error"),
        ({"latitude": 91}, "latitude", '"91" is out of range; expected -90 to 90'),
        ({"latitude": ""}, "latitude", "is blank"),
        ({"latitude": "46 61 00"}, "latitude", "61 minutes"),
        ({"latitude": "46E13"}, "latitude", "a latitude is N or S"),
        ({"latitude": "-46N"}, "latitude", "disagree"),
        ({"latitude": "46.5 30"}, "latitude", "fraction"),
        ({"azimuth_deg": 999}, "azimuth_deg", "expected 0 to 360"),
        ({"azimuth_deg": -1}, "azimuth_deg", "expected 0 to 360"),
        ({"horizon_m": 101}, "horizon_m", "above the antenna"),
        ({"altitude_m": 7001}, "altitude_m", "expected -500 to 7000"),
        ({"ground_m": 50, "mast_m": 20}, "altitude_m", "contradicts ground + mast = 70"),
        ({"frequency_mhz": 26}, "frequency_mhz", "did you mean 26 GHz?"),
        ({"frequency_mhz": 26, "gain_dbi": "", "bandwidth_mhz": ""}, "frequency_mhz", "did you mean 26 GHz?"),
        ({"frequency_mhz": "", "frequency_ghz": 26000}, "frequency_ghz", "makes sense in MHz, not GHz"),
        (
            {"frequency_mhz": "26,000"},
            "frequency_mhz",
            "it may be 26 or 26000",
        ),
        ({"frequency_ghz": 25}, "frequency_ghz", 'disagrees with the column "frequency_mhz"'),
        ({"bandwidth_mhz": 0}, "bandwidth_mhz", "out of range"),
        ({"bandwidth_mhz": 14000}, "bandwidth_mhz", "is it in kHz?"),
        ({"emission": "28M0D7W"}, "bandwidth_mhz", "contradicts the emission"),
        ({"emission": "wide"}, "emission", "not an emission designator"),
        ({"power_dbw": 0}, "eirp_dbw", "contradicts power + gain"),
        ({"power_w": 0}, "power_w", "out of range"),
        ({"eirp_density_dbw_mhz": 10}, "eirp_density_dbw_mhz", "cannot be under their mean"),
        ({"eirp_density_dbw_mhz": 31}, "eirp_density_dbw_mhz", "contradicts the whole"),
        ({"atpc_db": -3}, "atpc_db", "out of range"),
        ({"diameter_m": 6}, "diameter_m", "contradicts the gain"),
        ({"diffraction_loss_db": 3}, "diffraction_loss_db", "needs diffraction_toward_deg"),
        ({"pattern": "F.698"}, "pattern", "no such file"),
        ({"azimuth_deg": "", "rx_latitude": 0, "rx_longitude": -47}, "rx_latitude", "km away"),
    ],
)
def test_a_bad_row_is_located_and_hides_no_other(change, column, said):
    whole = {"gain_dbi": 42}
    results = compliance.check(table(whole, whole | change, whole | {"eirp_dbw": 56}))
    assert [(e.file, e.line, e.column) for e in results.errors] == [("links.csv", 3, column)]
    assert said in results.errors[0].message
    assert {finding.line for finding in results.findings} == {2, 4}
    assert results.exit_code == 2


@pytest.mark.parametrize(
    ("pairs", "line", "said"),
    [
        (("eirp_dbw", "power"), 1, "names no unit; add one (dBW, dBm"),
        (("atpc_db", "atpc"), 1, "names no unit"),
        (("latitude", "Breite"), 1, "no column for latitude"),
        (("latitude", "Latitude (DMS)", "46.5", "46 30", "12.125", "12 7"), 3, "header that says DMS"),
        (("43.5", "43,5"), 2, "13 cells and the header 12"),
        ((",50,39,3", ""), 3, "9 cells and the header 12"),
        (("-0.5,-47", '"-0.5,-47'), 3, "is not an angle"),
        ((CLEAN.partition("\n")[2], ""), 1, "no stations"),
        (("id,name", "Z,x,1,2,3,4,5,6000,7,60,40,\nid,name"), 1, "stands above the header"),
        (
            ("latitude", "lat_deg,min", "46.5", "46,30", ",-0.5,-47", ",0,30,-47", "12.125", "12,7"),
            1,
            "hold latitude's minutes",
        ),
        (
            ("latitude", "lat,side", "46.5", "46.5,N", ",-0.5,-47", ",0.5,S,-47", "12.125", "12,N"),
            1,
            "as latitude_hemisphere",
        ),
        (("\nB,", "\n#12,x,0\nB,"), 3, "3 cells and the header 12"),
        (("\nB,", "\n#REF!\nB,"), 3, "1 cell and the header 12"),
        (("atpc_db", "power"), 1, "names no unit; add one (dBW, dBm"),
        ((CLEAN, " \n"), 1, "empty"),
    ],
)
def test_a_bad_table_names_its_cause(pairs, line, said):
    errors = compliance.check(write("a.csv", changed(*pairs))).errors
    assert [error.line for error in errors] == [line]
    assert said in errors[0].message


@pytest.mark.parametrize(
    "header", ["horizon_mm", "horizn_m", "Horizon (km)", "atcp_db", "feeder_los_db", "patern", "eirp_density_dbw"]
)
def test_a_slip_in_an_optional_header_warns(header):
    warnings = compliance.check(table({header: 1})).warnings
    assert [(own.line, own.column) for own in warnings] == [(1, header)]


def test_other_columns_are_ignored_quietly():
    results = compliance.check(table({"licensee": "x", "beamwidth_deg": 1, "polarization": "V", "length_m": 9}))
    assert (results.errors, results.warnings) == ([], [])


def test_a_file_without_a_convention_gets_no_guess():
    text = "latitude;longitude;altitude_m;azimuth_deg;frequency_mhz\n46;14;1.200;90;6000\n"
    assert "it may be 1.2 or 1200" in compliance.check(write("a.csv", text)).errors[0].message


@pytest.mark.parametrize(
    ("text", "hemispheres", "degrees"),
    [
        ("-0 30 00", LATITUDE, -0.5),
        ("46-13.4N", LATITUDE, 46.223333),
        ("21E00'30.0''", LONGITUDE, 21.008333),
        ("N 52°13′47″", LATITUDE, 52.229722),
        ("0E30", LONGITUDE, 0.5),
        ("1E02", LONGITUDE, 1.033333),
        ("33 52 10s", LATITUDE, -33.869444),
        ("70,25 West", LONGITUDE, -70.25),
        ("52,13,47", LATITUDE, 52.229722),
        ("5º 30’ S", LATITUDE, -5.5),
    ],
)
def test_spellings_of_coordinates(text, hemispheres, degrees):
    assert parse_angle(text, hemispheres) == pytest.approx(degrees, abs=1e-6)


def test_rounding_carries_into_the_minutes():
    assert sexagesimal(321 + 1 / 60 + 59.9 / 3600) == "321°02′00″"
    assert sexagesimal(-1e-6, LATITUDE) == "0°00′00″N"


SPELLINGS = [
    "{d}°{m}′{s}″{h}",
    "{h} {d} {m} {s}",
    "{d}{h}{m}'{s}''",
    "{d}-{m}-{s}{h}",
    "{sign}{d}:{m}:{s}",
    "{sign}{d}d{m}m{s}s",
    "{d}° {m}' {s}\" {h}",
]


@given(st.floats(-180, 180), st.sampled_from(SPELLINGS), st.sampled_from(".,"), st.booleans())
def test_coordinates_survive_printing_and_reading(degrees, spelling, mark, is_latitude):
    degrees, hemispheres = (degrees / 2, LATITUDE) if is_latitude else (degrees, LONGITUDE)
    printed = sexagesimal(degrees, hemispheres, 2)
    d, m, s, h = printed.replace(".", mark).translate(str.maketrans("°′″", "   ")).split()
    for text in (printed, sexagesimal(degrees, "", 2), spelling.format(d=d, m=m, s=s, h=h, sign="-" * (h in "SW"))):
        assert parse_angle(text, hemispheres) == pytest.approx(degrees, abs=1.5e-6)


def test_the_far_end_fills_a_blank_aim():
    far = {"rx_latitude": 0, "rx_longitude": 47.1, "rx_ground_m": 280, "rx_mast_m": 20}
    aim = (
        compliance.check(table(far | {"azimuth_deg": "", "elevation_deg": ""}))
        .assessments[0]
        .stations.stations.pointing
    )
    # 200 m up in 11,132 m is 1.0293°, less 0.0375° for the curve of a 4/3 Earth.
    assert (aim.azimuth_deg[0], aim.elevation_deg[0]) == pytest.approx((90, 0.9918), abs=2e-4)
    assert "far end lies at 90.0°" in compliance.check(table(far | {"azimuth_deg": 270})).warnings[0].message


def test_a_map_renames_filters_and_assumes():
    expected = essence(compliance.check(table({"altitude_m": 120})))
    theirs = write("theirs.csv", "id,B,L,ground_m,Az,el,F,P,state\nA,0,47,100,90,0,26,60,on\nX,99,x,,,,,,off\n")
    columns = """
        [columns]
        latitude = "B"
        longitude = "L"
        frequency_ghz = "F"
        eirp_dbm = "P"
        [defaults]
        mast_m = 20
        bandwidth_khz = 10000
        gain_dbi = 41.68
        [keep]
        state = ["on"]
    """
    results = compliance.check(theirs, columns=write("map.toml", columns))
    assert essence(results) == expected
    assert len(results.to_dict()["assumptions"]) == 4


def test_a_map_by_position_needs_no_header():
    keys = [
        "id",
        "latitude",
        "longitude",
        "altitude_m",
        "azimuth_deg",
        "elevation_deg",
        "frequency_mhz",
        "bandwidth_mhz",
        "eirp_dbw",
        "gain_dbi",
    ]
    columns = write("map.toml", "[columns]\n" + "".join(f"{key} = {n}\n" for n, key in enumerate(keys, 1)))
    results = compliance.check(write("bare.csv", "A;0;47;100;90;0;26000;10;30;41,68\n"), columns=columns)
    assert essence(results) == essence(compliance.check(table({})))
    assert results.findings[0].line == 1


def test_a_default_never_displaces_data():
    columns = write("map.toml", "[defaults]\neirp_dbw = 10\nmast_m = 5\n")
    results = compliance.check(table({"eirp_dbw": "", "power_dbw": 20, "ground_m": 60}), columns=columns)
    assert only(results, "RR21-3").value == pytest.approx(61.68)
    assert not results.to_dict()["assumptions"]


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ('[columns]\nlattitude = "x"', 2, "did you mean latitude?"),
        ('[columns]\n\nlatitude = "lattitude"', 3, 'links.csv has no column "lattitude"; did you mean latitude?'),
        ('[columns]\npower_dbm = "eirp_dbw"', 1, "is in dBW, but the map reads it as power_dbm"),
        ("[defaults]\ngain_dbi = 400", 2, "out of range"),
        ("[defaults]\npower = 4", 2, "has no unit"),
        ('[keep]\nid = ["Z"]', 1, "leaves no rows"),
        ("[colums]", 1, "did you mean columns?"),
    ],
)
def test_a_bad_map_is_located(text, line, said):
    (error,) = compliance.check(table({}), columns=write("map.toml", text)).errors
    assert error.line == line
    assert said in error.message


@pytest.mark.parametrize(
    ("header", "usual", "last", "said"),
    [("atpc", "Y", "20", "names no unit"), ("side", "N", "S", "latitude's hemisphere")],
)
def test_a_doubtful_column_is_judged_by_all_its_rows(header, usual, last, said, monkeypatch):
    monkeypatch.setattr("compliance.readers.delimited.CHUNK_ROWS", 2)
    rows = "".join(f"1,{cell},47,100,90,6000\n" for cell in (usual, usual, last))
    path = write("a.csv", f"latitude,{header},longitude,altitude_m,azimuth_deg,frequency_mhz\n{rows}")
    assert said in compliance.check(path).errors[0].message


def test_an_error_cell_does_not_filter_its_row_away():
    path = table({"status": "A"}, {"status": "#N/A", "eirp_dbw": 60}, {"status": "#2"})
    results = compliance.check(path, columns=write("map.toml", '[keep]\nstatus = ["A"]'))
    assert [(error.line, error.column) for error in results.errors] == [(3, "status")]


def test_a_nested_column_is_not_passed_over():
    rows = [STATION | {"owner": {"name": "x"}}, STATION | {"antenna": {"atpc_db": 20}}]
    results = compliance.check(write("a.jsonl", "\n".join(map(json.dumps, rows))))
    assert [error.line for error in results.errors] == [2]
    assert '"atpc_db" stands inside "antenna"' in results.errors[0].message
