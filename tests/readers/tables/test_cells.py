"""Cells whose meaning depends on their header, or on another column."""

import pytest

import compliance
from tests.helpers import table, write


@pytest.mark.parametrize(
    ("cell", "latitude"),
    [
        ("46.5", -46.5),
        ("46 30", -46.5),
        ("4.65E1", -46.5),
        ("46d30m00s", -46.5),
        ("46.5S", -46.5),
        ("46.5s", -46.5),
        ("46.5 south", -46.5),
        ("46.5Ｓ", -46.5),
        ("46.5N", 46.5),
        ("n46.5", 46.5),
    ],
)
def test_a_cell_s_own_hemisphere_overrides_the_header_s(cli, cell, latitude):
    path = write("a.csv", f"lat deg S,longitude,altitude_m,azimuth_deg,elevation_deg\n{cell},14,100,90,0\n")
    assert cli("separation --format json", path).json["stations"][0]["latitude"] == latitude


@pytest.mark.parametrize(
    ("azimuth", "bearing", "agree"),
    [("ND", "omni", True), ("ND", "", True), (0, 360, True), (359, "ND", False), ("ND", 359, False), (10, 11, False)],
)
def test_a_non_directional_antenna_agrees_with_no_azimuth(azimuth, bearing, agree):
    results = compliance.check(table({"azimuth_deg": azimuth, "bearing": bearing}))
    assert ["disagrees" in error.message for error in results.errors] == ([] if agree else [True])


def test_two_spellings_of_a_filtered_column_lose_no_row():
    columns = write("map.toml", '[keep]\nstatus = ["A"]\nStatus = ["B"]')
    results = compliance.check(table(*({"id": s, "status": s} for s in "ABC")), columns=columns, select="RR21-3")
    assert [finding.subject for finding in results.findings] == ["A", "B"]


SITE = "latitude,longitude,altitude_m,azimuth_deg,elevation_deg,frequency_mhz"


@pytest.mark.parametrize(
    ("header", "below", "cell"),
    [("EIRP (MW)", "", "1"), ("eirp_MW", "", "1"), ("EIRP [Mw]", "", "1"), ("eirp", "MW", "1"), ("eirp", "", "1 Mw")],
)
def test_megawatts_are_never_read_as_milliwatts(header, below, cell):
    units = f"deg,deg,m,deg,deg,MHz,{below}\n" if below else ""
    results = compliance.check(write("a.csv", f"{SITE},{header}\n{units}46,14,300,20,0,6175,{cell}\n"))
    assert [(error.column, error.column_number) for error in results.errors] == [(header, 7)]


@pytest.mark.parametrize(
    "header", [f"{SITE},EIRP (mW)", f"{SITE},eirp_mw", f"{SITE},EIRP_MW", f"{SITE.upper()},EIRP (MW)"]
)
def test_milliwatts_in_any_case(header):
    (finding,) = compliance.check(write("a.csv", f"{header}\n46,14,300,20,0,6175,1000\n"), select="RR21-3").findings
    assert finding.value == 0
