"""Limits worked by hand. Straight down, the range is 35,785.863 km and the spreading loss 162.066 dB."""

import math

import pytest

import compliance
from tests.helpers import INPUTS, at, east_at, ellipse, judge_beam, write


def east_with(elevation_deg):
    return math.degrees(math.acos(6378.137 / 42164 * math.cos(math.radians(elevation_deg)))) - elevation_deg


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


def test_the_greatest_flux_is_nearer_than_the_boresight():
    # Aimed at 60°N, 39,354 km away, a wide beam still sends most toward a nearer point.
    finding = judge_beam("BSS-PFD-MAX", ellipse=ellipse(60, 0, 10, 10, 0))
    assert 58 - 162.892 + 0.05 < finding.value < 58 - 162.066


def test_the_examples_pass_warn_and_fail():
    results = compliance.check(INPUTS)
    assert (results.errors, results.warnings) == ([], [])
    assert (results.summary["stations"], results.summary["beams"]) == (10, 7)
    assert {finding.status for finding in results.findings} == {"pass", "warn", "fail", "not_evaluated"}


def test_broadcasting_hours_may_have_minutes():
    write("compliance.toml", "[rules.BSS-ECLIPSE]\non_air_h = [5.5, 22.25]")
    assert judge_beam("BSS-ECLIPSE").message.endswith("05:30–22:15")


@pytest.mark.parametrize(("utc_offset_h", "room_min"), [(-3, 76.3), (9, 76.2), (-5, -43.7), (11, -43.8)])
def test_eclipses_are_held_against_the_nearest_break(utc_offset_h, room_min):
    # At 110°E they run from 00:56 to 02:24 by UTC+9, so at 0°E from 23:16 to 00:44 UTC. The break is 19:00 to 11:00.
    write("compliance.toml", "[rules.BSS-ECLIPSE]\non_air_h = [11, 19]")
    assert judge_beam("BSS-ECLIPSE", head={"utc_offset_h": utc_offset_h}).value == pytest.approx(room_min, abs=1)


@pytest.mark.parametrize(("high_mhz", "applies"), [(12193.48, False), (12193.5, True)])
def test_the_orbit_is_limited_for_any_overlap_with_the_band(high_mhz, applies):
    # Channel 26 is 12,206.98 ± 13.5 MHz.
    write("compliance.toml", f"[rules.BSS-ORBIT]\nregion_1_band_mhz = [11700, {high_mhz}]")
    assert (judge_beam("BSS-ORBIT", satellite=150, channels=[26]) is not None) == applies


def test_a_permitted_position_needs_no_channels():
    assert judge_beam("BSS-ORBIT", satellite=146, channels=None).status == "pass"


def test_a_channel_that_ends_on_the_edge_stays_inside():
    write("compliance.toml", "[rules.BSS-BAND]\nregion_1_band_mhz = [11713.98, 12500]")
    finding = judge_beam("BSS-BAND", channels=[1])
    assert (finding.status, finding.margin) == ("pass", 0)
    assert "stays 0.00 MHz inside" in finding.message


def test_a_filed_beam_is_compared_with_no_fit_to_an_unseen_area():
    assert judge_beam("BSS-OVERSIZE", **at(120)).status == "not_evaluated"
