"""Limits worked by hand. Straight down, the range is 35,785.863 km and the spreading loss 162.066 dB."""

import json
import math

import pytest

import compliance
from tests.helpers import INPUTS, KOREA, ellipse, filing, judge_beam, only, points, write


def east_at(off_axis_deg):
    """The longitude on the equator that a satellite at 0° sees at this angle from the nadir."""
    return math.degrees(math.asin(42164 / 6378.137 * math.sin(math.radians(off_axis_deg)))) - off_axis_deg


def east_with(elevation_deg):
    return math.degrees(math.acos(6378.137 / 42164 * math.cos(math.radians(elevation_deg)))) - elevation_deg


def at(longitude):
    return {"test_points": points([(0, longitude)])}


def sized(major, minor):
    return {"ellipse": ellipse(0, 0, major, minor, 0)}


@pytest.mark.parametrize(
    ("rule", "inside", "outside", "broken"),
    [
        ("BSS-COVERAGE", at(east_at(0.399)), at(east_at(0.401)), "fail"),
        ("BSS-BEAMWIDTH", sized(1, 0.6), sized(1, 0.599), "fail"),
        ("BSS-BEAMWIDTH", sized(1, 0.8) | {"region": 2}, sized(1, 0.799) | {"region": 2}, "fail"),
        ("BSS-HORIZON", at(east_with(5.01)), at(east_with(4.99)), "fail"),
        ("BSS-ELEVATION", at(east_with(20.01)), at(east_with(19.99)), "warn"),
        ("BSS-BAND", {"channels": [1, 40]}, {"channels": [1, 41]}, "fail"),
        ("BSS-BAND", {"channels": [32], "region": 2}, {"channels": [33], "region": 2}, "fail"),
        ("BSS-BAND", {"channels": [24], "region": 3}, {"channels": [25], "region": 3}, "fail"),
        ("BSS-ORBIT", {"satellite": 146}, {"satellite": 146.1}, "fail"),
        ("BSS-ORBIT", {"satellite": -37}, {"satellite": -170}, "fail"),
        ("BSS-ORBIT", {"satellite": -175.2, "region": 2}, {"satellite": -175.3, "region": 2}, "fail"),
        ("BSS-ORBIT", {"satellite": -30, "region": 2}, {"satellite": 179, "region": 2}, "fail"),
        ("BSS-PFD-MAX", {"eirp_dbw": 58.46}, {"eirp_dbw": 58.47}, "fail"),
        ("BSS-GAIN", {"gain_dbi": 44.94}, {"gain_dbi": 44.96}, "warn"),  # 10 log 27843 = 44.447
        ("BSS-GAIN", {"gain_dbi": 43.96}, {"gain_dbi": 43.94}, "warn"),
        ("BSS-OVERSIZE", sized(0.72, 0.6), sized(0.721, 0.6), "warn"),
        ("BSS-RATIO", sized(1.2, 0.6), sized(1.201, 0.6), "warn"),
        # At 110°E the first eclipse starts at 00:56 by UTC+9, and so at midnight from 124°E.
        (
            "BSS-ECLIPSE",
            {"satellite": 123.7, "head": {"utc_offset_h": 9}},
            {"satellite": 124.3, "head": {"utc_offset_h": 9}},
            "warn",
        ),
        (
            "BSS-ECLIPSE",
            {"satellite": 60, "head": {"utc_offset_h": 9}},
            {"satellite": 52, "head": {"utc_offset_h": 9}},
            "warn",
        ),
    ],
)
def test_just_inside_and_just_outside(rule, inside, outside, broken):
    good, bad = judge_beam(rule, **inside), judge_beam(rule, **outside)
    assert (good.status, bad.status) == ("pass", broken)
    assert good.margin >= 0 > bad.margin
    assert bad.remedy
    assert not good.remedy


@pytest.mark.parametrize(
    ("rule", "changes"),
    [
        ("BSS-PFD-MAX", {"status": "plan"}),
        ("BSS-PFD-MAX", {"region": 2}),
        ("BSS-ORBIT", {"region": 3}),
        ("BSS-ORBIT", {"satellite": 150, "channels": [27]}),
        ("BSS-GAIN", {}),
        ("BSS-NEIGHBOUR", {}),
    ],
)
def test_rules_that_do_not_apply(rule, changes):
    assert judge_beam(rule, **changes) is None


@pytest.mark.parametrize(
    ("rule", "key"),
    [
        ("BSS-COVERAGE", "test_points"),
        ("BSS-HORIZON", "test_points"),
        ("BSS-OVERSIZE", "test_points"),
        ("BSS-BAND", "channels"),
        ("BSS-PFD-MAX", "eirp_dbw"),
        ("BSS-CN", "eirp_dbw"),
        ("BSS-PFD-EDGE", "channels"),
    ],
)
def test_a_missing_key_is_no_pass(rule, key):
    finding = judge_beam(rule, **{key: None})
    assert finding.status == "not_evaluated"
    assert key in finding.message


def test_rotation_counts_in_the_coverage():
    # 2.5° along a 6° × 0.6° beam, a turn of 1° adds 0.044° across it to the 0.1° of pointing error.
    changes = sized(6, 0.6) | at(east_at(2.5))
    write("compliance.toml", "[rules.BSS-COVERAGE]\nrotation_error_deg = 0")
    unturned = judge_beam("BSS-COVERAGE", **changes).value
    write("compliance.toml", "")
    assert unturned == pytest.approx(-3 * ((2.503 / 3) ** 2 + 1 / 9), abs=0.03)
    assert judge_beam("BSS-COVERAGE", **changes).value == pytest.approx(
        -3 * ((2.503 / 3) ** 2 + (0.1436 / 0.3) ** 2), abs=0.03
    )


def test_the_greatest_flux_is_nearer_than_the_boresight():
    # Aimed at 60°N, 39,354 km away, a wide beam still sends most toward a nearer point.
    finding = judge_beam("BSS-PFD-MAX", ellipse=ellipse(60, 0, 10, 10, 0))
    assert 58 - 162.892 + 0.05 < finding.value < 58 - 162.066


def test_a_coverage_failure_names_points_share_and_remedy():
    # A disc of 0.8° from the satellite, of which a 1° beam is sure to cover the inner 0.4°.
    radius_km = 6378.137 * math.radians(east_at(0.8))
    disc = {"latitude": 0, "longitude": 0, "semi_major_km": radius_km, "semi_minor_km": radius_km, "azimuth_deg": 0}
    finding = judge_beam("BSS-COVERAGE", service_area=disc, test_points=points([(0, 0), (0, east_at(0.5))]))
    assert "P2 by 1.32 dB" in finding.message  # 12 × 0.6² − 3
    assert "P1" not in finding.message
    assert finding.details["share_covered"] == pytest.approx(0.25, abs=0.003)
    assert judge_beam("BSS-COVERAGE", service_area=disc, ellipse=finding.details["smallest_beam"]).status == "pass"


def test_a_beam_without_an_ellipse_is_fitted():
    finding = judge_beam("BSS-COVERAGE", satellite=110, test_points=points(KOREA), ellipse=None)
    assert finding.status == "pass"
    assert "of the fitted beam 36.1" in finding.message


def test_what_the_satellite_cannot_see_is_named(cli):
    everything = filing(satellite=-100, region=2, service_area={"country": "France"}, test_points=None, ellipse=None)
    results = compliance.check(everything, select=["BSS-COVERAGE", "BSS-HORIZON", "BSS-CN"])
    assert [finding.status for finding in results.findings] == ["fail", "fail", "warn"]
    assert all("Réunion" in finding.message for finding in results.findings)
    fitted = cli("beam fit --format json", everything)
    assert (fitted.status, fitted.json["beams"][0]["unseen"]) == (1, ["France", "Mayotte", "Réunion"])

    chosen = {"country": "fr", "parts": ["antilles", "French Guiana"]}
    results = compliance.check(
        filing(satellite=-100, service_area=chosen, test_points=None, ellipse=None), select="BSS-COVERAGE"
    )
    assert results.verdict == "pass"
    assert "leaves out main, Mayotte and Réunion" in results.to_dict()["assumptions"][0]["message"]


def test_an_area_wholly_out_of_sight_fails(cli):
    path = filing(service_area={"country": "NZL"}, test_points=None, ellipse=None)
    assert only(compliance.check(path), "BSS-COVERAGE").status == "fail"
    assert "cannot see New Zealand" in cli("beam fit", path).err


@pytest.mark.parametrize("name", ["KOR", "kr", "South Korea", "Republic of Korea"])
def test_countries_by_code_or_name(cli, name):
    (found,) = cli(
        "beam fit --format json", filing(satellite=110, service_area={"country": name}, test_points=None, ellipse=None)
    ).json["beams"]
    assert (found["latitude"], found["longitude"], found["major_deg"]) == pytest.approx(
        (36.13, 127.56, 1.275), abs=0.05
    )


def test_small_states_and_parts_are_listed(cli):
    listed = {own["code"]: own["parts"] for own in cli("countries --format json").json["countries"]}
    assert {"VAT", "MCO", "TUV", "NRU", "SMR", "MDV"} <= listed.keys()
    assert listed["USA"][:3] == ["main", "Alaska", "Hawaii"]


@pytest.mark.parametrize(
    "ring",
    [[[178, -18], [-178, -18], [-178, -16], [178, -16]], [[178, -18], [182, -18], [182, -16], [178, -16], [178, -18]]],
)
def test_a_polygon_across_180_takes_the_short_way(cli, ring):
    write("a.geojson", json.dumps({"type": "Polygon", "coordinates": [ring]}))
    (found,) = cli(
        "beam fit --format json",
        filing(satellite=170, service_area={"file": "a.geojson"}, test_points=None, ellipse=None),
    ).json["beams"]
    assert abs(found["longitude"]) == pytest.approx(180, abs=0.1)
    assert found["major_deg"] < 1.3


@pytest.mark.parametrize(
    ("spacing", "limit"),
    [
        (0.1, -147),
        (1.2, -135.7),
        (3.2, -136.7 + 1.66 * 9),
        (5.2, -129.2 + 25 * 0.69897),
        (9.1, -129.2 + 25 * 0.94939),
        (9.2, None),
    ],
)
def test_the_mask_toward_a_neighbour(spacing, limit):
    theirs = filing("theirs.json", spacing, administration="BBB", channels=[6], **at(0))
    findings = compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings
    if limit is None:
        assert not findings
        return
    assert (findings[0].value, findings[0].limit) == pytest.approx((58 - 162.066, limit), abs=0.001)
    assert findings[0].status == "warn"
    assert "agreement of BBB" in findings[0].remedy
    assert "protection margin" in findings[0].message


@pytest.mark.parametrize(
    ("changes", "status"),
    [
        ({"administration": "aaa"}, None),
        ({"channels": [7]}, None),
        ({"region": 2}, None),
        ({"channels": None}, "not_evaluated"),
        (at(40), "pass"),
    ],
)
def test_who_is_a_neighbour(changes, status):
    theirs = filing("theirs.json", 3, **{"administration": "BBB"} | changes)
    findings = [
        f for f in compliance.check([filing(), theirs], select="BSS-NEIGHBOUR").findings if f.file == "filing.json"
    ]
    assert [finding.status for finding in findings] == [status] * bool(status)


TOML = """administration = "KOR"
network = "N"   # not [a] table
region = 3
orbital_longitude_deg = 110

[[beams]]
name = "good"
channels = [2]
test_points = [{ latitude = "36°04′N", longitude = 127.5 }]

[[beams]]
name = "B"
test_points = [
  { name = "a, ] b", latitude = 35, longitude = 127 },
  { latitude = 36, longitude = 128 },
]
[beams.ellipse]
latitude = 36.07
longitude = 127.56
major_deg = 1.24
minor_deg = 1.02
orientation_deg = 168
"""


@pytest.mark.parametrize(
    ("old", "new", "line", "key", "said"),
    [
        ("major_deg = 1.24", "major_deg = 1.24\nmayor = 1", 21, "beams[2].ellipse.mayor", "did you mean major_deg?"),
        ("minor_deg = 1.02", "minor_deg = 1.5", 21, "beams[2].ellipse.minor_deg", "above major_deg"),
        ("major_deg = 1.24", "major_deg = nan", 20, "beams[2].ellipse.major_deg", "finite"),
        ("major_deg = 1.24", "major_deg = true", 20, "beams[2].ellipse.major_deg", "not a number"),
        ("longitude = 127.56", "longitude = -60", 17, "beams[2].ellipse", "cannot see the boresight"),
        (
            "latitude = 36.07\nlongitude = 127.56",
            "latitude = 70\nlongitude = 10",
            17,
            "beams[2].ellipse",
            "look swapped",
        ),
        (
            "latitude = 36, longitude = 128",
            "latitude = 128, longitude = 36",
            15,
            "beams[2].test_points[2].latitude",
            "look swapped",
        ),
        ("latitude = 36, longitude = 128", "longitude = 128", 15, "beams[2].test_points[2].latitude", "missing"),
        (
            'name = "B"',
            'name = "B"\nservice_area = { country = "Korea" }',
            13,
            "beams[2].service_area.country",
            "South Korea (KOR) or North Korea (PRK)",
        ),
        (
            'name = "B"',
            'name = "B"\nservice_area.country = "Finnland"',
            13,
            "beams[2].service_area.country",
            "did you mean Finland",
        ),
        (
            'name = "B"',
            'name = "B"\nservice_area = { country = "US", parts = ["Alasca"] }',
            13,
            "beams[2].service_area.parts",
            "did you mean Alaska?",
        ),
        (
            'name = "B"',
            'name = "B"\nservice_area = { file = "no.geojson" }',
            13,
            "beams[2].service_area.file",
            "no such file",
        ),
        ('name = "B"', 'name = "B"\nservice_area = { latitude = 1 }', 13, "beams[2].service_area", "lacks longitude"),
        ('name = "B"', 'name = "good"', 12, "beams[2].name", "already the name"),
    ],
)
def test_a_bad_beam_is_located_and_hides_no_other(old, new, line, key, said):
    results = compliance.check(write("f.toml", TOML.replace(old, new)), select="BSS-BAND")
    assert [(error.line, error.column) for error in results.errors] == [(line, key)]
    assert said in results.errors[0].message
    assert [(finding.subject, finding.line) for finding in results.findings] == [("good", 6)]


@pytest.mark.parametrize(
    ("name", "text", "line", "said"),
    [
        ("f.toml", TOML.replace("region = 3", "region = 3\nregoin = 3"), 4, "did you mean region?"),
        ("f.toml", TOML.replace("region = 3\n", ""), 1, "give the ITU Region"),
        ("f.toml", TOML.replace("= 1.24", "= 1,24"), 20, "decimal point"),
        ("f.json", '{"beams": [],\n "beams": []}', 2, "given twice"),
        ("f.json", '{"beams": [\n1,]}', 2, "not valid JSON"),
    ],
)
def test_a_bad_filing_is_located(name, text, line, said):
    (error,) = compliance.check(write(name, text)).errors
    assert error.line == line
    assert said in error.message


@pytest.mark.parametrize(
    ("geometry", "said"),
    [
        ({"type": "Polygon", "coordinates": []}, "empty"),
        ({"type": "Polygon", "coordinates": [[]]}, "empty"),
        ({"type": "FeatureCollection", "features": []}, "empty"),
        (
            {"type": "Polygon", "coordinates": [[[0, 0], [2, 2], [2, 0], [0, 2], [0, 0]]]},
            "crosses itself (self-intersection) near 1°N 1°E",
        ),
        ({"type": "LineString", "coordinates": [[36, 127], [37, 128]]}, "look swapped"),
        ({"type": "Point", "coordinates": [500000, 5000000]}, "WGS 84"),
    ],
)
def test_a_bad_shape_is_located(geometry, said):
    write("a.geojson", json.dumps(geometry, indent=1))
    (error,) = compliance.check(filing(service_area={"file": "a.geojson"})).errors
    assert (error.file, error.line) == ("a.geojson", 3)
    assert said in error.message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_filing_in_any_encoding(encoding):
    text = TOML.replace("′", "'").replace("good", "Genève").replace("\n", "\r\n")
    assert compliance.check(write("f.toml", text.encode(encoding)), select="BSS-BAND").findings[0].subject == "Genève"


def test_the_examples_pass_warn_and_fail():
    results = compliance.check(INPUTS)
    assert (results.errors, results.warnings) == ([], [])
    assert (results.summary["stations"], results.summary["beams"]) == (10, 4)
    assert {finding.status for finding in results.findings} == {"pass", "warn", "fail", "not_evaluated"}


def test_the_results_hold_each_test_point():
    path = filing(test_points=points([(0, 0), (0, east_at(0.5)), (0, 100)]))
    (beam,) = compliance.check(path, select="BSS-BAND").to_dict()["beams"]
    under, edge, hidden = beam["test_points"]
    assert (under["elevation_deg"], under["range_km"], under["pfd_dbw_m2"]) == pytest.approx(
        (90, 35785.863, -104.066), abs=1e-3
    )
    assert (edge["relative_gain_db"], edge["worst_gain_db"], edge["eirp_dbw"]) == pytest.approx(
        (-3, -4.32, 55), abs=1e-3
    )
    assert (hidden["relative_gain_db"], hidden["pfd_dbw_m2"]) == (None, None)


def test_one_swapped_point_among_good_ones_gets_the_hint():
    results = compliance.check(filing(satellite=110, test_points=points([(36, 127), (70, 10)])), select="BSS-COVERAGE")
    assert results.verdict == "fail"
    assert "look swapped" in results.warnings[0].message
