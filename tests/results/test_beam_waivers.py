"""What `waive` writes for a beam holds for that network's beam, that harm and that power."""

import json
import tomllib
from pathlib import Path

import pytest

import compliance
from tests.helpers import ellipse, filing, only, points, write


def disc(latitude, longitude, km):
    area = {"latitude": latitude, "longitude": longitude, "semi_major_km": km, "semi_minor_km": km, "azimuth_deg": 0}
    return {"service_area": area, "test_points": None}


def at(*places):
    return {"test_points": points(places)}


# The beam of filing() is 1° wide, so its half-power contour is about 2.8° of longitude from the nadir.
UNSEEN = (0, 100)
LOUD = {"eirp_dbw": 66}


@pytest.fixture
def then(cli):
    """Waives one rule on a beam, and gives its finding after a change."""

    def run(rule, before, change):
        assert cli("waive --strict --reason agreed --select", rule, filing(**before)).out == "1 waiver added\n"
        assert cli("waive filing.json --strict --reason again --select", rule).out == "0 waivers added\n"
        return only(compliance.check(filing(**before | change), select=rule), rule)

    return run


@pytest.mark.parametrize(
    ("rule", "before", "change", "said"),
    [
        ("BSS-PFD-MAX", LOUD, {"administration": "BBB"}, "this is the network N of BBB at 0°E in Region 1"),
        ("BSS-PFD-MAX", LOUD, {"head": {"network": "M"}}, "this is the network M of AAA"),
        ("BSS-PFD-MAX", LOUD, {"satellite": 30}, "this is the network N of AAA at 30°E"),
        ("BSS-PFD-MAX", LOUD, {"region": 3}, "in Region 3"),
        ("BSS-PFD-MAX", LOUD, {"name": "other.json"}, "holds only for the file ./filing.json"),
        ("BSS-PFD-MAX", LOUD, {"channels": [5, 7]}, "does not cover channel 7"),
        ("BSS-PFD-MAX", LOUD, {"channels": None}, "channels that are not given"),
        ("BSS-PFD-MAX", LOUD, {"ellipse": ellipse(30, 0, 1, 1, 0)}, "it harms the ground from 2"),
        ("BSS-PFD-MAX", LOUD, {"ellipse": ellipse(0, 0, 2, 2, 0)}, "it harms the ground from"),
        ("BSS-COVERAGE", at((0, 0), UNSEEN), at((0, 0), (0, 110)), "0°N 110°E (P2), out of sight"),
        ("BSS-COVERAGE", at((0, 0), UNSEEN), {"ellipse": ellipse(20, 0, 1, 1, 0)}, "the test point at 0°N 0°E (P1)"),
        ("BSS-COVERAGE", at((0, 0), UNSEEN), {"eirp_dbw": 59}, "the e.i.r.p. is 59.0 dBW, above the waived 58"),
        (
            "BSS-COVERAGE",
            at((0, 5), (0, -3)),
            {"ellipse": ellipse(0, 0.5, 1, 1, 0)},
            "margin for the test point at 0°N 3°W",
        ),
        ("BSS-COVERAGE", at((0, 5)), at((0, -4)), "does not cover the test point at 0°N 4°W"),
        ("BSS-COVERAGE", disc(0, 2, 200), disc(0, -2, 190), "it harms the ground ellipse from"),
        ("BSS-COVERAGE", disc(0, 80, 500), disc(0, 80, 600), "the ground ellipse, out of sight"),
        ("BSS-HORIZON", at((0, 0), (0, 80)), at((0, 78), (0, 80)), "the test point at 0°N 78°E"),
        ("BSS-ELEVATION", disc(0, 65, 200), disc(0, -64, 200), "it harms the ground ellipse from"),
        ("BSS-PFD-EDGE", at((0, 0), UNSEEN), {"eirp_dbw": 57.9}, "an e.i.r.p. of at least 58 dBW"),
        ("BSS-PFD-EDGE", at((0, 0), UNSEEN), {"ellipse": ellipse(20, 0, 1, 1, 0)}, "the test point at 0°N 0°E"),
        ("BSS-CN", at((0, 0), UNSEEN), {"receiver": {"g_over_t_db_k": 0}}, "the test point at 0°N 0°E"),
        ("BSS-CN", at((0, 6)), at((0, 6), UNSEEN), "out of sight"),
        ("BSS-CN", at((0, 6)), at((0, 6), (0, 79)), "0°N 79°E (not studied)"),
        ("BSS-CN", disc(0, 5, 200), disc(0, -4, 200), "it harms the ground ellipse from"),
        ("BSS-BAND", {"channels": [5, 45]}, {"channels": [5, 44, 45]}, "does not cover channel 44"),
        ("BSS-ORBIT", {"satellite": 150}, {"channels": [5, 6, 40]}, "does not cover channel 6)"),
        (
            "BSS-BEAMWIDTH",
            {"ellipse": ellipse(0, 0, 1, 0.5, 0)},
            {"ellipse": ellipse(0, 0, 0.5, 0.5, 0)},
            "major width",
        ),
        ("BSS-GAIN", {"gain_dbi": 42}, {"gain_dbi": 46}, "a gain declared too high"),
        ("BSS-OVERSIZE", {}, at((20, 0)) | {"ellipse": ellipse(20, 0, 0.9, 0.9, 0)}, "it harms the ground from 1"),
        ("BSS-RATIO", {"ellipse": ellipse(0, 0, 3, 1, 0)}, {"eirp_dbw": None}, "the e.i.r.p. is not known"),
        ("BSS-ECLIPSE", {"head": {"utc_offset_h": -3}}, {"head": {"utc_offset_h": 6}}, "the start of the programme"),
    ],
)
def test_it_fails_again_and_says_why(then, rule, before, change, said):
    finding = then(rule, before, change)
    assert finding.status in ("fail", "warn")
    assert said in finding.message


@pytest.mark.parametrize(
    ("rule", "before", "change"),
    [
        ("BSS-PFD-MAX", LOUD | {"channels": [5, 7]}, {"eirp_dbw": 63, "channels": [7], "administration": "aaa"}),
        ("BSS-PFD-MAX", LOUD | {"satellite": 180}, {"eirp_dbw": 65}),
        ("BSS-PFD-MAX", {"eirp_dbw": 99, "ellipse": ellipse(0, 0, 5, 5, 0)}, {"eirp_dbw": 98}),
        ("BSS-COVERAGE", at((0, 5), (0, -4), UNSEEN), at(UNSEEN, (0, -4), (0, 5))),
        ("BSS-COVERAGE", at((0, 5), UNSEEN), {"ellipse": ellipse(0, 5, 1, 1, 0)}),
        ("BSS-COVERAGE", disc(0, 0, 500), {"ellipse": ellipse(0, 0, 1.2, 1.2, 0)}),
        ("BSS-COVERAGE", disc(0, 80, 500), disc(0, 80, 400)),
        ("BSS-COVERAGE", disc(0, 180, 500) | {"satellite": 180}, disc(0, 180, 450)),
        ("BSS-HORIZON", at((0, 78), (0, 80)), at((0, 0), (0, 78))),
        ("BSS-PFD-EDGE", at((0, 6), UNSEEN), at((0, 6))),
        ("BSS-CN", disc(0, 5, 200), {"eirp_dbw": 60}),
        ("BSS-CN", disc(0, 80, 500), {"eirp_dbw": 60}),
        ("BSS-BAND", {"channels": [44, 45]}, {"channels": [5, 44]}),
        ("BSS-ORBIT", {"satellite": 150}, {"channels": [5, 40]}),
    ],
)
def test_a_change_for_the_better_stays_waived(then, rule, before, change):
    finding = then(rule, before, change)
    assert finding.status == "waived", finding.message


def shapes(*boxes):
    def feature(west, south, east, north):
        ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
        return {"type": "Feature", "properties": {}, "geometry": {"type": "Polygon", "coordinates": [ring]}}

    write("area.geojson", json.dumps({"type": "FeatureCollection", "features": [feature(*box) for box in boxes]}))
    return {"service_area": {"file": "area.geojson"}}


def test_nameless_shapes_are_known_by_their_place_and_size(cli):
    near, far = (10, 0, 11, 1), (100, 0, 101, 1)
    cli("waive --reason agreed --select BSS-COVERAGE", filing(**shapes(near, far)))
    (waiver,) = tomllib.loads(Path("compliance-waivers.toml").read_text(encoding="utf-8"))["waivers"]
    # A degree is 111.2 km each way at the equator.
    assert [harm["area_km2"] for harm in waiver["harms"]] == pytest.approx([111.2**2] * 2, rel=1e-3)
    assert [harm["longitudes"] for harm in waiver["harms"]] == [[10, 11], [100, 101]]
    assert cli("check --select BSS-COVERAGE", filing(**shapes(far, near))).status == 0
    assert cli("check --select BSS-COVERAGE", filing(**shapes(far, near, (-11, 0, -10, 1)))).status == 1


def test_an_edited_area_is_a_bound(cli):
    cli("waive --reason agreed --select BSS-COVERAGE", filing(**shapes((10, 0, 11, 1))))
    text = Path("compliance-waivers.toml").read_text(encoding="utf-8")
    write("compliance-waivers.toml", text.replace("area_km2 = 12", "area_km2 = 11"))
    assert "more than the waived 11," in cli("check filing.json --select BSS-COVERAGE").out


def neighbour(name="n1.json", **changes):
    return filing(name, **{"satellite": 1, "administration": "BBB"} | at((0, 0), (0, 3)) | changes)


def own_finding(*paths):
    findings = compliance.check(["filing.json", *paths], select="BSS-NEIGHBOUR").findings
    return findings[0]


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({}, "(waived: agreed)"),
        (at((0, 3)), "(waived: agreed)"),
        ({"channels": [5, 30]}, "(waived: agreed)"),
        ({"administration": "CCC"}, "does not cover the test point at 0°N 0°E of B (CCC, N, 1°E)"),
        ({"satellite": 1.5}, "of B (BBB, N, 1.5°E)"),
        (at((0, 0), (0, 2)), "does not cover the test point at 0°N 2°E of B"),
        (disc(0, 2, 100), "does not cover the ground ellipse of B"),
        ({"channels": [5, 6]}, "does not cover the neighbour's channel 6"),
    ],
)
def test_an_agreement_is_with_one_neighbour(cli, change, said):
    cli("waive --strict --reason agreed --select BSS-NEIGHBOUR", filing(), neighbour())
    assert said in own_finding(neighbour(**change)).message


def test_a_lesser_neighbour_needs_its_own_agreement(cli):
    second = neighbour("n2.json", administration="CCC", satellite=3)
    cli("waive --strict --reason agreed --select BSS-NEIGHBOUR", filing(), neighbour())
    assert own_finding("n1.json", second).status == "warn"
    cli("waive filing.json n1.json n2.json --strict --reason agreed --select BSS-NEIGHBOUR")
    assert [own_finding(*paths).status for paths in (["n1.json", "n2.json"], ["n2.json"])] == ["waived"] * 2


def test_a_neighbour_that_cannot_be_studied_is_not_waived_with_another(cli):
    cli("waive --strict --reason agreed --select BSS-NEIGHBOUR", filing(), neighbour())
    unknown = neighbour("n2.json", administration="CCC", channels=None)
    finding = own_finding("n1.json", unknown)
    assert (finding.status, "To settle it, give channels of CCC B" in finding.message) == ("warn", True)
    ran = cli("waive filing.json n1.json n2.json --strict --reason agreed --select BSS-NEIGHBOUR")
    assert ran.out == "0 waivers added\n"
    assert "BSS-NEIGHBOUR cannot be waived for B while another neighbour may be harmed too" in ran.err


def test_a_name_cannot_write_into_the_file(cli):
    point = {"name": 'x\n]\ncount = 9 "\\\x7f', "latitude": 0, "longitude": 5}
    path = filing(administration='A"\nB', test_points=[point])
    cli("waive --reason agreed --select BSS-COVERAGE", path)
    assert cli("check --select BSS-COVERAGE", path).status == 0


@pytest.mark.parametrize(
    ("rule", "fault", "widths"),
    [("BSS-BEAMWIDTH", {}, (0.6, 0.5)), ("BSS-BAND", {"channels": [30], "region": 3, "satellite": 100}, (1, 1))],
)
def test_the_same_fault_aimed_elsewhere_is_not_waived(then, rule, fault, widths):
    longitude = fault.get("satellite", 0)
    before = fault | at((0, longitude)) | {"ellipse": ellipse(0, longitude, *widths, 0)}
    moved = then(rule, before, at((10, longitude)) | {"ellipse": ellipse(10, longitude, *widths, 0)})
    assert moved.status == "fail"
    assert "the ground at the boresight" in moved.message


@pytest.mark.parametrize(("place", "exit_code"), [((44, 18), 0), ((-15, -48), 2)])
def test_a_waiver_does_not_cover_the_stricter_limit_of_the_true_region(place, exit_code):
    """0.59° is 0.01° short of Region 1's least width, and over Brazil 0.21° short of Region 2's."""
    waiver = 'rule = "BSS-BEAMWIDTH"\nsubject = "B"\nreason = "agreed"\nvalue = 0.59\nfile = "*.json"'
    write("compliance-waivers.toml", f"[[waivers]]\n{waiver}")
    beam = filing(satellite=-10, ellipse=ellipse(*place, 0.6, 0.59, 0), **at(place))
    assert compliance.check(beam, select="BSS-BEAMWIDTH").exit_code == exit_code
