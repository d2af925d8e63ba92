"""BSS-TEST-POINTS."""

import json

import numpy as np
import pytest
import shapely
from pyproj import Geod

import compliance
from compliance.physics.distances import Shapes
from tests.area_files import box
from tests.helpers import KOREA, ellipse, filing, judge_beam, only, points, write

RULE = "BSS-TEST-POINTS"
KM_A_DEGREE = 111.195
MADRID = (40.42, -3.7)


def judge(places, **changes):
    return judge_beam(RULE, test_points=points(places), **{"ellipse": None, **changes})


def area(geometry_type, coordinates):
    write("a.geojson", json.dumps({"type": geometry_type, "coordinates": coordinates}))
    return {"file": "a.geojson"}


def test_it_does_not_apply_without_test_points():
    assert judge_beam(RULE, test_points=None, service_area={"country": "Spain"}) is None


@pytest.mark.parametrize(
    ("country", "region", "places"),
    [
        ("KOR", 3, KOREA),  # with Marado and Dokdo
        ("Germany", 1, [(54.18, 7.89), (55.05, 8.42)]),  # Helgoland and Sylt
        ("Norway", 1, [(67.52, 12.1), (59.31, 4.88), (70.37, 31.1)]),  # Røst, Utsira and Vardø
        ("Italy", 1, [(45.44, 12.33), (40.9, 12.96), (35.51, 12.6)]),  # Venice, Ponza and Lampedusa
        ("MHL", 3, [(11.35, 162.33), (7.09, 171.38)]),  # Enewetak and Majuro
        ("Tuvalu", 3, [(-8.52, 179.2), (-10.79, 179.47)]),  # Funafuti and Niulakita
        ("Fiji", 3, [(-16.8, 180), (-16.8, -179.99), (-12.5, 177.07)]),  # Taveuni and Rotuma
    ],
)
def test_islets_and_coastal_towns_pass(country, region, places):
    finding = judge(places, satellite=round(places[0][1]), region=region, service_area={"country": country})
    assert (finding.status, finding.value) == ("pass", 0)


def test_a_listed_islet_is_no_part_of_a_distant_country():
    assert judge([(67.52, 12.1)], service_area={"country": "Spain"}).status == "warn"


def test_the_ocean_pole_of_inaccessibility():
    """Point Nemo is 2,688 km from Ducie Island."""
    finding = judge([(-48.877, -123.393)], satellite=-120, region=2)
    assert (finding.status, finding.value) == ("warn", 1)
    assert finding.details["points"][0]["from_land_km"] == pytest.approx(2688, abs=15)


@pytest.mark.parametrize(("north_km", "status"), [(24.9, "pass"), (25.1, "warn")])
def test_the_allowance_around_the_area(north_km, status):
    finding = judge([(20 + north_km / KM_A_DEGREE, 10.03)], service_area=area("Polygon", [box(5, 15, 15, 20)]))
    assert finding.status == status
    if status == "warn":
        assert finding.message == "P1 at 20.23°N 10.03°E is 25.1 km outside the service area"


def test_holes_and_lines():
    holed = area("Polygon", [box(5, 15, 15, 25), box(8, 19, 12, 21)])
    assert "111 km outside" in judge([(20, 10)], service_area=holed).message
    assert judge([(20, 10), (30, 10)], service_area=area("LineString", box(5, 15, 15, 25))).value == 1
    assert "no inside" in judge([(20, 10)], service_area=area("Point", [5, 15])).message


@pytest.mark.parametrize("service_area", [None, {"country": "Spain"}])
@pytest.mark.parametrize(
    ("typed", "slip"),
    [
        ((39.47, 6.37), "the other sign of longitude"),
        ((-39.47, -6.37), "the other sign of latitude"),
        ((-6.37, 39.97), "latitude and longitude swapped"),
        ((-39.47, 6.37), "the other sign of both"),
    ],
)
def test_the_likely_slip(typed, slip, service_area):
    finding = judge([MADRID, typed], service_area=service_area)
    assert finding.value == 1
    assert finding.message.startswith("P2 at ")
    assert f"with {slip} it would be right, at 39." in finding.message
    assert finding.message.endswith("°N 6.37°W)")


def test_no_hint_at_land_far_from_the_beam():
    """With the other sign of longitude, the point would be in Syria."""
    finding = judge([(35, -38)], ellipse=ellipse(40, -4, 2, 2, 0))
    assert finding.details["points"][0]["hint"] is None


def test_many_points_are_all_in_the_details():
    finding = judge([(-30, -20 + n / 100) for n in range(25)])
    assert finding.value == len(finding.details["points"]) == 25
    assert finding.message.endswith("list 5 more test points")


def test_a_waiver_covers_its_points_and_no_others(cli):
    def status(at_sea):
        path = filing(test_points=points([MADRID, at_sea]), ellipse=None)
        return only(compliance.check(path, select=[RULE]), RULE).status

    assert status((45, -10)) == "warn"
    cli(f"waive filing.json --select {RULE} --strict --reason Platform")
    assert status((45, -10)) == "waived"
    assert status((45, -9.9)) == "warn"


def test_distances_against_a_geodesic_library():
    shapes = [shapely.box(170, 50, 180, 70), shapely.Point(-100, -80), shapely.LineString([(0, 0), (20, 30)])]
    outline = shapely.get_coordinates(shapely.segmentize(shapes, 0.005))
    sphere = Geod(a=6_371_000, f=0)
    for latitude, longitude in [(60, -179.9), (89, 0), (-85, 80), (15.01, 10), (10, 300), (49.99, 175.03)]:
        *_, lengths_m = sphere.inv(np.full(len(outline), longitude), np.full(len(outline), latitude), *outline.T)
        (found_km,) = Shapes(shapes).distances_km(np.array([latitude], float), np.array([longitude], float))
        assert found_km == pytest.approx(lengths_m.min() / 1000, abs=0.08)


def test_the_nearest_of_many_pieces_is_found_across_180_and_the_poles():
    random = np.random.default_rng(7)
    corners = np.column_stack([random.uniform(-180, 170, 40), random.uniform(-89, 85, 40)])
    # Long slanting lines lie far from most of the boxes around them.
    lines = [shapely.LineString([corner, corner + random.uniform(0, (10, 4))]) for corner in corners]
    lines.append(shapely.LineString([(-170, -30), (170, 40)]))
    outline = shapely.get_coordinates(shapely.segmentize(lines, 0.02))
    latitude = np.array([90, -90, 0, 80, *random.uniform(-90, 90, 30)])
    longitude = np.array([0, 0, 180, 359, *random.uniform(-180, 180, 30)])
    sphere = Geod(a=6_371_000, f=0)
    expected_km = [
        sphere.inv(np.full(len(outline), x), np.full(len(outline), y), *outline.T)[2].min() / 1000
        for x, y in zip(longitude, latitude, strict=True)
    ]
    alone_km = [Shapes(lines).distances_km(latitude[[n]], longitude[[n]]).item() for n in range(len(latitude))]
    assert alone_km == pytest.approx(expected_km, abs=0.1)
    # So many places at once are searched for among all the pieces.
    assert Shapes(lines).distances_km(latitude.repeat(5), longitude.repeat(5))[::5].tolist() == alone_km
    one_after_another = Shapes(lines)
    assert [one_after_another.distances_km(latitude[[n]], longitude[[n]]).item() for n in range(34)] == alone_km
