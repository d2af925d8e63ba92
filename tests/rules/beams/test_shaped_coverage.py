"""BSS-COVERAGE and BSS-CONTOURS on shaped beams. Distances are angles in the satellite's view."""

import json

import pytest

import compliance
from tests.contours import across, diagram, ground, gxt, over_the_limb, ring, round_beam, seen_at, shaped_filing
from tests.helpers import filing, only, write

# Its contours have radii of 0.816°, 1.155°, 1.414°, 1.826° and 2.582°. That of −3 dB would have 1°.
ROUND = diagram(round_beam())
WITH_HALF_POWER = diagram(round_beam((-2, -3, -4, -6, -10, -20)))


def coverage(*angles, **changes):
    changes = {"test_points": seen_at(*angles)} | changes
    return only(compliance.check(shaped_filing(**changes), select=["BSS-COVERAGE"]), "BSS-COVERAGE")


def area(*rings):
    write("area.geojson", json.dumps({"type": "Polygon", "coordinates": rings}))
    return {"service_area": {"file": "area.geojson"}}


@pytest.mark.parametrize(
    ("contours", "east_deg", "status"),
    [
        (ROUND, 0.70, "pass"),
        (ROUND, 0.73, "not_evaluated"),
        (ROUND, 1.04, "not_evaluated"),
        (ROUND, 1.07, "fail"),
        (WITH_HALF_POWER, 0.89, "pass"),
        (WITH_HALF_POWER, 0.91, "fail"),
    ],
)
def test_the_pointing_error_is_added_to_each_point(contours, east_deg, status):
    gxt(contours)
    assert coverage((east_deg, 0)).status == status


def test_the_value_is_interpolated_and_the_bounds_are_given():
    gxt(ROUND)
    finding = coverage((0.5, 0))
    assert finding.value == pytest.approx(-12 * (0.6 / 2) ** 2, abs=0.02)
    assert finding.details == {"least_value": -2, "most_value": 0}


def test_an_open_verdict_names_the_contour_that_would_settle_it():
    gxt(ROUND)
    finding = coverage((0.8, 0))
    assert "lies between -4 and -2 dB (about -2.4); a contour at -3 dB would settle it" in finding.message
    assert finding.value is None


def test_as_a_warning_an_open_verdict_warns_and_says_may():
    gxt(ROUND)
    write("compliance.toml", '[rules.BSS-COVERAGE]\nlevel = "warning"\n')
    finding = coverage((0.8, 0))
    assert (finding.status, finding.message[:12]) == ("warn", "the gain may")


@pytest.mark.parametrize(("north_deg", "status"), [(0.29, "pass"), (0.31, "fail")])
def test_a_lobe_far_from_the_boresight_swings_with_the_rotation(north_deg, status):
    # 1° of rotation moves a point 5.73° from the boresight by 0.1°, and the pointing error by as much again.
    gxt(diagram([(-3, ring(0.5)), (-3, ring(0.5, east_deg=5.73))]))
    assert coverage((5.73, north_deg)).status == status


def test_a_hole_inside_the_area_is_found():
    gxt(diagram([(-3, ring(4)), (-3, ring(0.03, east_deg=1, north_deg=1))]))
    finding = coverage(**area(ring(3)))
    assert finding.status == "fail"
    # The errors widen the hole to a radius of about 0.14°, of an area with a radius of 3°.
    assert finding.details["share_covered"] == pytest.approx(1 - (0.145 / 3) ** 2, abs=0.0005)
    assert coverage(**area(ring(3), ring(0.3, east_deg=1, north_deg=1))).status == "pass"


def test_nothing_is_known_past_the_limb():
    gxt(diagram([(-3, across(5))], boresights=[(0, ground(0, 7))]))
    assert coverage((0, 8.5)).status == "pass"
    near_the_limb = coverage((0, 8.65))
    assert near_the_limb.status == "not_evaluated"
    assert "past the limb" in near_the_limb.message


def test_a_place_out_of_sight_fails():
    gxt(ROUND)
    finding = coverage(test_points=[{"name": "Far", "latitude": 0, "longitude": 100}])
    assert (finding.status, finding.message) == ("fail", "the satellite cannot see Far")


def test_the_rules_about_an_ellipse_do_not_apply():
    gxt(ROUND)
    results = compliance.check(shaped_filing(gain_dbi=30), select=["BSS"], ignore=["BSS-CN", "BSS-PFD-EDGE"])
    codes = {finding.rule for finding in results.findings}
    assert codes.isdisjoint({"BSS-BEAMWIDTH", "BSS-GAIN", "BSS-OVERSIZE", "BSS-RATIO"})
    assert {"BSS-COVERAGE", "BSS-PFD-MAX", "BSS-HORIZON", "BSS-ECLIPSE"} <= codes
    beam = results.to_dict()["beams"][0]
    assert (beam["ellipse"], beam["fitted"], beam["gain_dbi"]) == (None, False, 30)


def test_a_waiver_holds_for_the_places_that_it_names(cli):
    gxt(WITH_HALF_POWER)
    path = shaped_filing(test_points=seen_at((1.2, 0)), **area(ring(1.1)))
    assert cli("waive", path, "--select BSS-COVERAGE --reason agreed").status == 0
    assert cli("check", path, "--select BSS-COVERAGE").status == 0
    shaped_filing(test_points=seen_at((1.2, 0), (0, 1.1)), **area(ring(1.1)))
    assert cli("check", path, "--select BSS-COVERAGE").status == 1


def test_a_waiver_lapses_where_the_contours_no_longer_bound_the_gain(cli):
    gxt(WITH_HALF_POWER)
    path = shaped_filing(test_points=seen_at((1.2, 0)))
    assert cli("waive", path, "--select BSS-COVERAGE --reason agreed").status == 0
    gxt(diagram(round_beam((-2, -3), width_deg=0.6)))
    lapsed = cli("check", path, "--select BSS-COVERAGE")
    assert lapsed.status == 1
    assert "is not known, and its waiver is for at least -3" in " ".join(lapsed.out.split())


def test_a_service_area_whose_outline_may_skip_the_limb_is_in_doubt():
    gxt(diagram([(-3, over_the_limb(72))], [(0, ground(6, 0))]))
    results = compliance.check(filing(service_area={"file": "beam.gxt"}), select=["BSS-HORIZON"])
    assert results.exit_code == 3


def contours_finding(**options):
    results = compliance.check(shaped_filing(), **{"select": ["BSS-CONTOURS"]} | options)
    return only(results, "BSS-CONTOURS"), results.exit_code


def test_the_levels_of_a_filing_have_to_be_there():
    gxt(ROUND)
    assert contours_finding()[0].status == "pass"
    gxt(diagram(round_beam((-2, -3, -6, -10))))
    assert contours_finding()[0].details["faults"] == ["there is no contour at -4 dB", "there is no contour at -20 dB"]


def test_a_level_that_misses_the_earth_is_not_asked_for():
    # A lobe 17° wide is at −2 dB 6.9° off its axis, and at −4 dB 9.8° off it, which is past the limb.
    gxt(diagram(round_beam((-2,), width_deg=17)))
    assert contours_finding()[0].status == "pass"


@pytest.mark.parametrize(
    ("select", "strict", "exit_code"),
    [("BSS-CONTOURS", False, 0), ("BSS-CONT", True, 0), ("BSS-CONTOURS", True, 1), ("bss-band,bss-contours", True, 1)],
)
def test_the_rule_fails_a_strict_run_only_when_it_is_named(select, strict, exit_code):
    gxt(diagram(round_beam((-3,))))
    finding, status = contours_finding(select=[select], strict=strict)
    assert (finding.status, status) == ("warn", exit_code)
