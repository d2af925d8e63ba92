import json

import pytest

import compliance
from tests.helpers import STATION, table, write
from tests.readers.tables.test_forms import CLEAN, changed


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


def test_the_far_end_fills_a_blank_aim():
    far = {"rx_latitude": 0, "rx_longitude": 47.1, "rx_ground_m": 280, "rx_mast_m": 20}
    aim = (
        compliance.check(table(far | {"azimuth_deg": "", "elevation_deg": ""}))
        .assessments[0]
        .stations.stations.pointing
    )
    # 200 m up in 11,132 m is 1.0293°, less 0.0375° for the curve of a 4/3 Earth.
    assert (aim.azimuth_deg[0], aim.elevation_deg[0]) == pytest.approx((90, 0.9918), abs=2e-4)
    assert "far end lies at 90.00°" in compliance.check(table(far | {"azimuth_deg": 270})).warnings[0].message


@pytest.mark.parametrize(
    ("header", "usual", "last", "said"),
    [("atpc", "Y", "20", "names no unit"), ("side", "N", "S", "latitude's hemisphere")],
)
def test_a_doubtful_column_is_judged_by_all_its_rows(header, usual, last, said, monkeypatch):
    monkeypatch.setattr("compliance.readers.tables.delimited.CHUNK_ROWS", 2)
    rows = "".join(f"1,{cell},47,100,90,6000\n" for cell in (usual, usual, last))
    path = write("a.csv", f"latitude,{header},longitude,altitude_m,azimuth_deg,frequency_mhz\n{rows}")
    assert said in compliance.check(path).errors[0].message


def test_a_nested_column_is_not_passed_over():
    rows = [STATION | {"owner": {"name": "x"}}, STATION | {"antenna": {"atpc_db": 20}}]
    results = compliance.check(write("a.jsonl", "\n".join(map(json.dumps, rows))))
    assert [error.line for error in results.errors] == [2]
    assert '"atpc_db" stands inside "antenna"' in results.errors[0].message
