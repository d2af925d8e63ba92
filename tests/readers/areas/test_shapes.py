"""Service areas given as shapes."""

import json

import pytest

import compliance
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
