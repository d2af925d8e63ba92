"""A shaped beam's flux and C/N. Its contours are those of an ellipse, whose own figures are the reference."""

import re

import pytest

import compliance
from tests.helpers import ellipse, filing, judge_beam, only, points

BEAM = {"satellite": 5, "ellipse": ellipse(48, 16, 1.6, 1.0, 20)}
DISC = {"latitude": 48, "longitude": 16, "semi_major_km": 420, "semi_minor_km": 200, "azimuth_deg": 70}
ON_THE_SIGNAL = ["BSS-PFD-MAX", "BSS-PFD-EDGE", "BSS-CN"]
TOWN = {"test_points": points([(48, 22)])}  # between the contours at -2 and -4 dB


@pytest.fixture
def shaped(cli):
    def keys(levels=(-2, -4, -6, -10, -20)):
        flags = " ".join(f"--level {level}" for level in levels)
        assert cli("beam footprint", filing("ellipse.json", **BEAM | TOWN), f"{flags} -f gxt -o beam.gxt").status == 0
        return {"satellite": 5, "ellipse": None, "contours": {"file": "beam.gxt"}}

    return keys


@pytest.mark.parametrize("area", [TOWN, {"test_points": None, "service_area": DISC}])
def test_an_ellipse_read_back_is_never_judged_more_kindly(shaped, area):
    contours = shaped()
    for rule in ON_THE_SIGNAL:
        exact = judge_beam(rule, **BEAM | area)
        details = judge_beam(rule, **contours | area).details
        assert details["least_value"] - 0.002 <= exact.value <= details["most_value"] + 0.002
        assert details["most_value"] - details["least_value"] < 2.3
        just_broken_dbw = 58 + (exact.margin + 0.01) * (1 if rule == "BSS-PFD-MAX" else -1)
        assert judge_beam(rule, **contours | area, eirp_dbw=just_broken_dbw).status != "pass"


@pytest.mark.parametrize("rule", ["BSS-PFD-EDGE", "BSS-CN"])
def test_the_contour_that_is_asked_for_settles_it(shaped, rule):
    keys = TOWN | {"status": "plan", "eirp_dbw": 58 - judge_beam(rule, **BEAM | TOWN).margin + 0.1}
    finding = judge_beam(rule, **shaped() | keys)
    assert finding.status == "warn"
    assert re.search("may fall to .* between -4 and -2 dB", finding.message)

    step_db = float(re.match(r"raise the e\.i\.r\.p\. by (\S+) dB", finding.remedy)[1])
    assert judge_beam(rule, **shaped() | keys | {"eirp_dbw": keys["eirp_dbw"] + step_db}).status == "pass"
    level_db = float(re.search(r"a contour at (\S+) dB", finding.message)[1])
    assert judge_beam(rule, **shaped([-2, level_db, -4]) | keys).status == "pass"


def test_the_greatest_flux_may_be_anywhere_in_the_highest_contour(shaped):
    keys = TOWN | {"eirp_dbw": 58 + judge_beam("BSS-PFD-MAX", **BEAM | TOWN).margin - 0.01}
    finding = judge_beam("BSS-PFD-MAX", **shaped() | keys)
    assert finding.status == "not_evaluated"
    assert "may reach" in finding.message
    level_db = float(re.search(r"a contour at (\S+) dB", finding.message)[1])
    assert -0.2 < level_db < 0
    assert judge_beam("BSS-PFD-MAX", **shaped() | TOWN, eirp_dbw=60).status == "fail"


def test_outside_the_lowest_contour_no_power_is_sure_to_do(shaped):
    keys = shaped([-2]) | TOWN | {"status": "plan"}
    weak, strong = judge_beam("BSS-CN", **keys, eirp_dbw=50), judge_beam("BSS-CN", **keys, eirp_dbw=80)
    assert (weak.status, strong.status) == ("warn", "warn")
    assert "falls to at most" in weak.message
    assert "may fall under 14" in strong.message
    assert weak.remedy == strong.remedy
    assert "no e.i.r.p. is sure to be enough" in weak.remedy
    assert strong.details["least_value"] is strong.details["dish_needed_m"] is None


def test_with_no_area_the_clock_is_that_of_the_boresight(shaped):
    finding = judge_beam("BSS-ECLIPSE", **shaped(), test_points=None)
    assert finding.details["utc_offset_h"] == pytest.approx(16 / 15, abs=0.001)


def test_slots_fit_an_ellipse_from_each_position(cli, shaped):
    flags = "--from -10 --to 10 --step 20 -f json"
    assert (
        cli("beam slots", filing(**shaped() | TOWN), flags).json == cli("beam slots", filing(**BEAM | TOWN), flags).json
    )


@pytest.mark.parametrize("eirp_dbw", [50, 66])
@pytest.mark.parametrize("area", [{"service_area": DISC} | TOWN, {"test_points": points([(74, 16), (0, 100)])}])
def test_every_rule_can_be_waived(cli, shaped, area, eirp_dbw):
    path = filing(**shaped([-2, -4]) | area, eirp_dbw=eirp_dbw, channels=[5, 41], coverage_level_db=-2)
    broken = {each.rule for each in compliance.check(path).findings if each.status in ("fail", "warn")}
    assert {"BSS-BAND", "BSS-COVERAGE", "BSS-CONTOURS"} < broken
    assert cli("waive", path, "--strict --reason agreed --select", ",".join(broken)).status == 0
    results = compliance.check(path)
    assert {rule: only(results, rule).status for rule in broken} == dict.fromkeys(broken, "waived")
