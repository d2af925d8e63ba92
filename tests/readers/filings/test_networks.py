"""Filings, good and bad."""

import pytest

import compliance
from tests.helpers import filing, points, write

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


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_filing_in_any_encoding(encoding):
    text = TOML.replace("′", "'").replace("good", "Genève").replace("\n", "\r\n")
    assert compliance.check(write("f.toml", text.encode(encoding)), select="BSS-BAND").findings[0].subject == "Genève"


def test_one_swapped_point_among_good_ones_gets_the_hint():
    results = compliance.check(filing(satellite=110, test_points=points([(36, 127), (70, 10)])), select="BSS-COVERAGE")
    assert results.verdict == "fail"
    assert "look swapped" in results.warnings[0].message
