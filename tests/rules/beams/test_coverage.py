"""BSS-COVERAGE, worked by hand on the equator."""

import json
import math

import numpy as np
import pytest

import compliance
from tests.helpers import KOREA, at, east_at, ellipse, filing, judge_beam, only, points, write
from tests.oracles import worst_offset


def sized(major, minor):
    return {"ellipse": ellipse(0, 0, major, minor, 0)}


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


def test_the_middle_of_a_long_edge_counts():
    # From the satellite a parallel is bowed. The corners of this strip lie well inside a flat beam, and the
    # middle of its northern edge does not.
    write("compliance.toml", "[rules.BSS-COVERAGE]\nrotation_error_deg = 0")
    corners = [[-60, 44.9], [60, 44.9], [60, 45], [-60, 45]]
    write("strip.geojson", json.dumps({"type": "Polygon", "coordinates": [corners]}))
    beam = (41.5, 0, 40, 0.8, 0)
    assert worst_offset(beam, 0, np.array(corners)[:, ::-1], rotation_deg=0) < 0.6
    middle = worst_offset(beam, 0, np.array([[45.0, 0.0]]), rotation_deg=0)

    finding = judge_beam(
        "BSS-COVERAGE", service_area={"file": "strip.geojson"}, test_points=None, ellipse=ellipse(*beam)
    )
    assert (finding.status, finding.value) == ("fail", pytest.approx(-3 * middle**2, abs=0.02))
