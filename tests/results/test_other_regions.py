"""Filings against the Region that they state. At 66 dBW a beam is about 7 dB over BSS-PFD-MAX, which Region 2 lacks."""

import json

import pytest

import compliance
from tests.helpers import ellipse, filing, points, write

RULES = ["BSS-BAND", "BSS-ORBIT", "BSS-PFD-MAX", "BSS-BEAMWIDTH"]
VIENNA, PARIS, MADRID, CAYENNE, RECIFE = (48.2, 16.4), (48.9, 2.3), (40.4, -3.7), (4.9, -52.3), (-8.1, -34.9)
TEHRAN, RIYADH, DUBAI, ULAANBAATAR, BEIJING = (35.7, 51.4), (24.7, 46.7), (25.2, 55.3), (47.9, 106.9), (39.9, 116.4)
AUSTRIA = {"service_area": {"country": "Austria"}}
TOO_STRONG = {"satellite": -19, "region": 2, "eirp_dbw": 66}


def check(**changes):
    return compliance.check(filing(**{"test_points": None, "ellipse": None} | changes), select=RULES)


def at(*places):
    return {"test_points": points(places)}


def country(name):
    return {"service_area": {"country": name}}


def disc(place, radius_km):
    axes = {"semi_major_km": radius_km, "semi_minor_km": radius_km, "azimuth_deg": 0}
    return {"service_area": {"latitude": place[0], "longitude": place[1], **axes}}


@pytest.mark.parametrize(
    ("changes", "region", "rule"),
    [
        (TOO_STRONG | AUSTRIA, 1, "BSS-PFD-MAX"),
        (TOO_STRONG | at(VIENNA), 1, "BSS-PFD-MAX"),
        (TOO_STRONG | disc(VIENNA, 300), 1, "BSS-PFD-MAX"),
        (TOO_STRONG | {"ellipse": ellipse(*VIENNA, 1, 1, 0)}, 1, "BSS-PFD-MAX"),
        # All of Mongolia's south borders on Region 3, and Zamyn-Üüd is on that border.
        ({"satellite": 150, "region": 3} | country("Mongolia"), 1, "BSS-ORBIT"),
        ({"satellite": 150, "region": 3} | country("Mongolia") | at((43.72, 111.9)), 1, "BSS-ORBIT"),
        ({"satellite": 34, "region": 1, "channels": [30]} | country("Iran"), 3, "BSS-BAND"),
        ({"satellite": -45, "region": 1, "ellipse": ellipse(-15, -50, 0.7, 0.7, 0)}, 2, "BSS-BEAMWIDTH"),
    ],
)
def test_a_beam_cannot_pass_on_the_rules_of_a_region_that_it_is_not_in(changes, region, rule):
    results = check(**changes)
    (error,) = results.errors
    assert (results.exit_code, error.file, error.line) == (2, "filing.json", 7)
    assert f"it lies in Region {region}, where {rule} is not met" in error.message
    assert check(**changes | {"region": region}).exit_code == 1


def test_the_region_of_the_run_is_held_to_the_place_too():
    path = filing(**TOO_STRONG | at(VIENNA) | {"region": None, "ellipse": None})
    assert compliance.check(path, region=2, select=RULES).exit_code == 2


def test_a_beam_that_passes_in_both_regions_gets_only_a_warning():
    results = check(satellite=74, region=3, **at(ULAANBAATAR))
    (warning,) = results.warnings
    assert (results.exit_code, warning.line, warning.column) == (0, 4, "region")
    assert "file it with region = 1" in warning.message


@pytest.mark.parametrize(
    "changes",
    [
        TOO_STRONG | AUSTRIA | at(RECIFE),
        TOO_STRONG | AUSTRIA | at(RECIFE, CAYENNE, (-23, -43)),
        TOO_STRONG | at(VIENNA, RECIFE),
        TOO_STRONG | at(VIENNA, PARIS, MADRID, RECIFE),
        TOO_STRONG | at(VIENNA, PARIS) | disc(RECIFE, 5),
        TOO_STRONG | at(RECIFE) | {"ellipse": ellipse(*VIENNA, 1, 1, 0)},
        TOO_STRONG | country("France"),
        {"satellite": 150, "region": 3} | at(ULAANBAATAR, BEIJING),
        {"satellite": 140, "region": 1, "channels": [30]} | country("South Korea") | at((43.1, 131.9)),
    ],
)
def test_a_token_in_the_stated_region_earns_no_pass(changes):
    results = check(**changes)
    (doubt,) = results.doubts
    assert (results.exit_code, doubt.line) == (3, 7)
    assert "To settle it" in doubt.message


@pytest.mark.parametrize(
    "changes",
    [
        {"satellite": -7, "channels": [40]} | country("France"),
        {"satellite": 56, "channels": [40]} | country("Russia"),
        {"satellite": 42, "channels": [40]} | country("Türkiye"),
        {"satellite": 17, "channels": [40]} | country("Oman"),
        {"satellite": 34, "region": 3} | country("Iran"),
        {"satellite": 92, "region": 3} | country("China"),
        {"satellite": -110, "region": 2, "eirp_dbw": 66} | country("USA"),
        {"satellite": 26, "channels": [40]} | disc(RIYADH, 1500),
        {"satellite": 26, "channels": [40], "ellipse": ellipse(*RIYADH, 4, 4, 0)},
        {"satellite": 26, "channels": [40]} | at(RIYADH, DUBAI, TEHRAN),
        {"satellite": 26, "channels": [40]} | country("Saudi Arabia") | at(TEHRAN),
        {"satellite": 26} | at(RIYADH, TEHRAN),
        TOO_STRONG | at(RECIFE, CAYENNE, MADRID),
    ],
)
def test_an_area_that_reaches_another_region_raises_no_false_alarm(changes):
    results = check(**changes)
    assert (results.exit_code, results.warnings) == (0, [])


def test_the_points_of_an_area_file_count_beside_its_polygons():
    token = {"type": "Polygon", "coordinates": [[[-35, -8], [-35.1, -8], [-35, -8.1], [-35, -8]]]}
    cities = {"type": "MultiPoint", "coordinates": [VIENNA[::-1], PARIS[::-1]]}
    write("area.geojson", json.dumps({"type": "GeometryCollection", "geometries": [token, cities]}))
    assert check(**TOO_STRONG, service_area={"file": "area.geojson"}).exit_code == 3


def test_a_neighbour_filed_for_the_wrong_region_keeps_its_protection():
    # Channel 1 of Region 2 overlaps channel 27 of Region 1, but as a beam of Region 1 it is on the other's channel 1.
    ours = filing("ours.json", channels=[1])
    theirs = filing("theirs.json", satellite=3, region=2, administration="B", channels=[1], eirp_dbw=20, **at((0, 0)))
    (error,) = compliance.check([ours, theirs], select="BSS-NEIGHBOUR", strict=True).errors
    assert 'beam "B" of ours.json does not meet BSS-NEIGHBOUR toward it' in error.message


@pytest.mark.parametrize("command", ["fit", "footprint"])
def test_the_beam_commands_warn_and_go_on(cli, command):
    ran = cli(f"beam {command}", filing(**TOO_STRONG | at(VIENNA), ellipse=None))
    assert ran.status == 0
    assert "lies in Region 1" in ran.err
