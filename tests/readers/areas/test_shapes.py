"""Service areas given as shapes."""

import json

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from compliance.readers.areas.shapes import polygon_shape
from tests.area_files import box, kml, kml_polygon, placemark, shapefile_parts, whole
from tests.helpers import filing, write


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


def in_each_format(outer, *holes):
    """The outer ring is given clockwise, and the holes anticlockwise."""
    return [
        {"a.geojson": json.dumps({"type": "Polygon", "coordinates": [outer, *holes]})},
        {"a.kml": kml(placemark(kml_polygon(outer, *holes)))},
        shapefile_parts([outer, *holes]),
    ]


SQUARE = box(0, 0, 4, 4)
# The rings, and their area in square degrees.
TOUCHING = {
    "a bay closed at a point": ([[(0, 0), (0, 4), (4, 4), (4, 0), (2, 0), (3, 1), (1, 1), (2, 0)]], 15),
    "two lobes at a point": ([[(0, 0), (0, 2), (1, 1), (2, 2), (2, 0), (1, 1)]], 2),
    "a vertex on an edge": ([[(0, 0), (0, 2), (2, 0), (4, 2), (4, 0)]], 4),
    "a keyhole": ([[*SQUARE, (1, 1), (3, 1), (3, 3), (1, 3), (1, 1)]], 12),
    "two lobes on a stalk": ([[(0, 0), (0, 1), (1, 1), (1, 0), (3, 0), (3, 1), (4, 1), (4, 0)]], 2),
    "an inward spike": ([[(0, 0), (0, 4), (2, 4), (2, 2), (2, 4), (4, 4), (4, 0)]], 16),
    "drawn twice": ([SQUARE + SQUARE], 16),
    "a vertex rounded past an edge": ([[(0, 0), (0, 2), (1, 0.333333), (3, 2), (3, 1)]], 2),
    "a hole at a corner": ([SQUARE, [(0, 0), (2, 1), (1, 2)]], 14.5),
    "a hole along an edge": ([SQUARE, box(0, 1, 1, 2)[::-1]], 15),
    "a hole from side to side": ([SQUARE, [(0, 2), (2, 1), (4, 2), (2, 3)]], 12),
    "holes side by side": ([SQUARE, box(1, 1, 2, 2)[::-1], box(2, 1, 3, 2)[::-1]], 14),
}


@pytest.mark.parametrize("case", TOUCHING)
def test_rings_that_touch_keep_their_whole_area(case):
    rings, area = TOUCHING[case]
    for files in in_each_format(*rings):
        assert whole(files).area == pytest.approx(area, abs=1e-5)


def test_a_spike_stays_in_the_area():
    ring = [(0, 0), (0, 1), (1, 1), (9, 9), (1, 1), (1, 0)]
    for files in in_each_format(ring):
        shape = whole(files)
        assert (shape.area, shape.bounds) == (1, (0, 0, 9, 9))
        area = {"file": next(iter(files))}
        assert compliance.check(filing(service_area=area), select=["BSS-COVERAGE"]).exit_code == 1


@pytest.mark.parametrize(
    ("rings", "said"),
    [
        ([[(0, 0), (2, 2), (2, 0), (0, 2)]], "crosses itself (self-intersection) near 1°N 1°E"),
        ([[(0, 0), (1, 1), (3, 3), (3, -1), (1, 1), (0, 2)]], "crosses itself (self-intersection) near 1°N 1°E"),
        ([[(0, 0), (0, 4), (4, 4), (4, 0), (2, 0), (1, 1), (3, 1), (2, 0)]], "(self-intersection) near 0°N 2°E"),
        ([[(179, 0), (-177, 4), (-177, 0), (179, 4)]], "crosses itself (self-intersection) near 2°N 179°W"),
        ([SQUARE, box(1, 1, 5, 2)[::-1]], "a hole of the polygon reaches outside its outer ring near"),
        ([SQUARE, box(0.5, 1, 2, 2)[::-1], box(1.9, 1, 3, 2)[::-1]], "holes overlap near"),
    ],
)
def test_rings_that_cross_are_refused_with_the_place(rings, said):
    for files in in_each_format(*rings):
        with pytest.raises(compliance.InputError) as raised:
            whole(files)
        assert said in str(raised.value)


def test_a_ring_that_touches_itself_is_fitted_as_its_outline_is(cli):
    ring = [[78, 10], [80, 10], [79.5, 11], [80.5, 11], [80, 10], [82, 10], [82, 14], [78, 14], [78, 10]]
    write("a.geojson", json.dumps({"type": "MultiPolygon", "coordinates": [[ring]]}))
    write("a.kml", kml(placemark(kml_polygon(box(78, 10, 82, 14)))))
    for name in ("a.geojson", "a.kml"):
        path = filing(satellite=80, region=3, service_area={"file": name}, test_points=None, ellipse=None)
        assert "major_deg = 1.19, minor_deg = 1.16" in cli("beam fit", path).out


def test_a_band_round_a_pole_whose_rings_start_apart():
    outer = [(longitude, 60) for longitude in (10, 130, -110)]
    hole = [(longitude, 70) for longitude in (-100, 20, 140)]
    assert polygon_shape([np.array(outer, float), np.array(hole, float)]).area == pytest.approx(3600)


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=3, max_size=8))
def test_a_ring_that_is_taken_loses_no_vertex_and_no_area(points):
    ring = np.array(points, float)
    try:
        shape = polygon_shape([ring])
    except ValueError:
        assert not shapely.Polygon(ring).is_valid
        return
    assert (shapely.distance(shape, shapely.points(ring)) < 1e-9).all()
    x, y = ring.T
    shoelace = abs(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2
    assert shoelace in (pytest.approx(shape.area), pytest.approx(2 * shape.area))
