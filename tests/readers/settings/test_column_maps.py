"""Column maps: renaming, filtering and assumed values."""

import pytest

import compliance
from tests.helpers import essence, only, table, write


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


def test_an_error_cell_does_not_filter_its_row_away():
    path = table({"status": "A"}, {"status": "#N/A", "eirp_dbw": 60}, {"status": "#2"})
    results = compliance.check(path, columns=write("map.toml", '[keep]\nstatus = ["A"]'))
    assert [(error.line, error.column) for error in results.errors] == [(3, "status")]
