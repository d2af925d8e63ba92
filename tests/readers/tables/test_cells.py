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
