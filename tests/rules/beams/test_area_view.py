"""Which points stand for a service area. The satellite at 0° sees the equator out to 81.3°."""

import json

import pytest

import compliance
from tests.helpers import ellipse, filing, judge_beam, points, write


def box(west, east, south=-0.2, north=0.2):
    return [[[west, south], [east, south], [east, north], [west, north]]]


def area(*polygons):
    write("area.geojson", json.dumps({"type": "MultiPolygon", "coordinates": polygons}))
    return {"service_area": {"file": "area.geojson"}, "test_points": None}


@pytest.mark.parametrize(("east", "status"), [(81.2, "pass"), (81.4, "fail")])
def test_an_area_is_seen_right_down_to_the_horizon(east, status):
    assert judge_beam("BSS-COVERAGE", **area(box(70, east)), ellipse=ellipse(0, 75, 1, 1, 0)).status == status


def test_every_visible_piece_of_a_shape_is_kept():
    finding = judge_beam("BSS-COVERAGE", **area(box(-85, -70), box(70, 85), box(100, 110)), ellipse=None)
    # Of 40° of longitude, 11.3° are seen on either side.
    assert finding.details["smallest_beam"]["longitude"] == pytest.approx(0, abs=0.02)
    assert finding.details["share_covered"] == pytest.approx(2 * 11.3 / 40, abs=0.002)


def test_the_edges_between_the_corners_are_studied_for_reception():
    # A line has no inside for the grid, and its hull is its two ends.
    write("line.geojson", json.dumps({"type": "LineString", "coordinates": [[-2, 0], [2, 0]]}))
    finding = judge_beam("BSS-CN", service_area={"file": "line.geojson"}, test_points=None)
    assert finding.details["points_studied"] >= 41


@pytest.mark.parametrize(("west", "east", "middle"), [(170, -160, -175), (100, 179, 139.5), (-60, 80, 10)])
def test_local_time_is_that_of_the_area_s_middle(west, east, middle):
    finding = judge_beam("BSS-ECLIPSE", satellite=middle, test_points=points([(0, west), (1, west), (0, east)]))
    assert finding.details["utc_offset_h"] == pytest.approx(middle / 15)


def test_points_without_a_name_are_numbered_from_one():
    unnamed = [{"latitude": 0, "longitude": longitude} for longitude in (0, 10)]
    assert "at test point 2 " in judge_beam("BSS-HORIZON", test_points=unnamed).message


@pytest.mark.parametrize("satellite", [0, 150.3])
def test_a_footprint_that_reaches_the_limb_reads_back_as_seen(cli, satellite):
    path = filing("limb.json", satellite=satellite, ellipse=ellipse(50, satellite + 40, 4, 3, 20))
    assert cli("beam footprint", path, "--level -3 -f geojson -o area.geojson").status == 0
    keys = {"service_area": {"file": "area.geojson"}, "test_points": None, "ellipse": ellipse(0, satellite, 40, 40, 0)}
    results = compliance.check(filing(satellite=satellite, **keys), select="BSS-COVERAGE")
    assert results.findings[0].status == "pass"
    assert results.assessments[0].beams[0].view.look.elevation_deg.min() == pytest.approx(0, abs=0.001)
