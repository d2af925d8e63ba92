"""The beam calculations against the papers and against plain geometry."""

import csv
import json

import numpy as np
import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st
from pyproj import Geod

from compliance.physics import footprint
from compliance.physics.beams import Beam, Ellipse, Tolerances, circle
from compliance.physics.earth import WGS84, Earth
from compliance.physics.fitting import fit_beam
from compliance.physics.patterns import Pattern
from tests.helpers import DATA, KOREA, ellipse, filing, points
from tests.oracles import worst_offset

FILING = Tolerances(0.1, 1, 0.6)
PATTERN = Pattern("R13TSS", 44, 0.6)


def on_ground(beam, angles_deg):
    direction = circle(np.radians(angles_deg))
    return footprint.ground_points(beam.earth, beam.frame, direction, beam.contour_radius(direction, -3))


@pytest.mark.parametrize(("number", "figures"), [("3", (1.2, 1.2, 0)), ("4", (1.37047, 0.59588, 153.516))])
def test_kovac_tables_3_and_4(number, figures):
    with (DATA / "kovac_footprints.csv").open() as stream:
        rows = np.array([row[1:] for row in csv.reader(stream) if row[0] == number], float)
    beam = Beam(Ellipse(44, 18.5, *figures), -10, PATTERN, Earth(6370, 0, 42170))
    np.testing.assert_allclose(on_ground(beam, 63.516 + rows[:, 0]), rows[:, 1:4], atol=0.005, rtol=0)


def long_axis(latitude, east, earth):
    """Elongation and bearing of a narrow circular beam's footprint."""
    ring = on_ground(Beam(Ellipse(latitude, east, 0.0001, 0.0001, 0), 0, PATTERN, earth), np.arange(360.0))
    sizes, axes = np.linalg.svd(ring - ring.mean(axis=0), full_matrices=False)[1:]
    far_latitude, far_longitude = earth.coordinates(earth.point(latitude, east) + axes[0])
    return sizes[0] / sizes[1], Geod(a=1, f=0).inv(east, latitude, far_longitude, far_latitude)[0] % 180


@pytest.mark.parametrize(
    ("latitude", "east", "elongation", "degrees", "minutes"),
    [
        (10, 10, 1.043, 45, 27),
        (40, 30, 1.769, 41, 56),
        (20, 50, 2.022, 73, 59),
        (60, 40, 4.098, 44, 6),
        (50, 60, 5.633, 66, 9),
    ],
)
def test_kovac_tables_1_and_2(latitude, east, elongation, degrees, minutes):
    found = long_axis(latitude, east, Earth(6370, 0, 6370 * 6.6415))
    assert found[0] == pytest.approx(elongation, rel=1e-3)
    assert found[1] == pytest.approx(degrees + minutes / 60, abs=1 / 60)


def kang(cli, ground, slot):
    names = ["latitude", "longitude", "semi-major-km", "semi-minor-km", "azimuth"]
    flags = [f"--{name} {value}" for name, value in zip(names, ground, strict=True)]
    return cli(
        "beam from-ellipse", *flags, f"--satellite {slot} --sphere-km 6380 --orbit-radius-km 42170 --format json"
    ).json


FIRST = (35.8, 128.1, 420, 277, 51)


@pytest.mark.parametrize(
    ("ground", "slot", "printed"),
    [
        (FIRST, 103, "37733.3 40.67 302.1 251.0 0.918 0.762 5.89"),
        (FIRST, 97.5, "37991.6 37.37 282.9 249.6 0.853 0.753 165.77"),
        (FIRST, 95, "38123.6 35.75 278.4 244.2 0.837 0.734 152.28"),
        (FIRST, 92.26, "38278.2 33.89 277.0 234.2 0.829 0.701 140.71"),
        ((36.07, 127.56, 500, 390, 37), 110, "37474.6 44.18 396.5 342.8 1.212 1.048 172.91"),
        ((36.21, 127.96, 224.5, 166.7, 14.17), 110, "37496.8 43.87 176.5 147.0 0.539 0.449 130.41"),
    ],
)
def test_kang_with_the_orientations_mended(cli, ground, slot, printed):
    found = kang(cli, ground, slot)
    found |= found["tangent_plane"]
    keys = ["range_km", "elevation_deg", "semi_major_km", "semi_minor_km", "major_deg", "minor_deg", "orientation_deg"]
    assert [
        f"{found[key]:.{len(own.partition('.')[2])}f}" for key, own in zip(keys, printed.split(), strict=True)
    ] == printed.split()


def test_kang_beside_the_exact_fit(cli):
    found = kang(cli, FIRST, 103)
    assert round(found["boresight_shift_km"], 1) == 3.3
    assert [round(found["tangent_plane"][key], 2) for key in ("latitude", "longitude")] == [35.78, 128.08]
    assert list(found["exact"].values()) == [
        pytest.approx(x, abs=a)
        for x, a in zip((35.69, 127.97, 0.922, 0.767, 6.0), (0.005, 0.005, 0.001, 0.001, 0.1), strict=True)
    ]


YUGOSLAVIA = [
    (46.5, 13.4),
    (45.5, 13.5),
    (44.8, 13.9),
    (46.87, 16.3),
    (46.15, 20.3),
    (44.2, 22.7),
    (43.2, 23.0),
    (41.35, 22.95),
    (40.87, 20.95),
    (41.87, 19.35),
    (42.4, 16.25),
]
NEW_ZEALAND = [(-34.4, 172.7), (-37.7, 178.55), (-43.95, -176.55), (-47.3, 167.5), (-45.9, 166.45), (-40.5, 172.7)]


@pytest.mark.parametrize(
    ("slot", "area", "major", "minor", "orientation"),
    [
        (110, KOREA, 1.275, 0.990, 175.2),
        (-10, YUGOSLAVIA, 1.676, 0.639, 153.6),
        (158, NEW_ZEALAND, 2.489, 1.841, 26.8),
        (22.8, [(36.08, 14.19), (35.8, 14.57)], 0.6, 0.6, 0),
    ],
)
def test_the_reference_fits(cli, slot, area, major, minor, orientation):
    (found,) = cli("beam fit --format json", filing(satellite=slot, test_points=points(area), ellipse=None)).json[
        "beams"
    ]
    assert found["major_deg"] * found["minor_deg"] <= 1.005 * major * minor
    assert found["orientation_deg"] == pytest.approx(orientation, abs=0.5)
    assert 0.999 * (major > 0.6) < worst_offset([found[key] for key in Ellipse._fields], slot, np.array(area)) <= 1
    assert len(found["binding_points"]) >= 3 * (major > 0.6)


offsets = st.lists(st.tuples(st.floats(-1, 1), st.floats(-1, 1)), min_size=1, max_size=9)


@given(
    st.floats(-180, 180),
    st.floats(-80, 80),
    st.floats(-80, 80),
    st.sampled_from([0.1, 3, 12, 50]),
    offsets,
    st.sampled_from([0.6, 0.8]),
)
def test_fitted_and_rounded_beams_cover(slot, latitude, east, spread, shape, least):
    area = np.clip(np.array(shape) * spread + [latitude, 0], -89, 89) + np.array([0, slot + east])
    area = area[WGS84.look(*area.T, WGS84.satellite(slot)).elevation_deg > 0]
    assume(len(area))
    fit = fit_beam(WGS84, slot, *area.T, FILING._replace(least_width_deg=least))
    assert fit.converged
    for beam in fit[:2]:
        assert worst_offset(beam, slot, area) <= 1
        assert beam.major_deg >= beam.minor_deg >= least
        assert 0 <= beam.orientation_deg < 180
    assert [round(figure, 2) for figure in fit.rounded[:4]] == list(fit.rounded[:4])
    assert fit.rounded.orientation_deg.is_integer()


@pytest.mark.parametrize("area", [[(10, 10)], [(10, 10)] * 5, [(0, 0), (0, 5), (0, 10), (0, 20)]])
def test_one_point_repeats_and_lines_are_areas(area):
    fit = fit_beam(WGS84, 0, *np.array(area, float).T, FILING)
    assert fit.rounded.minor_deg == 0.6
    assert worst_offset(fit.rounded, 0, np.array(area)) <= 1


@pytest.mark.parametrize(
    ("name", "x", "expected"),
    [
        ("R13TSS", 0.5, -3),
        ("R13TSS", 1.5, -27),
        ("R13TSS", 3, -30),
        ("R13TSS", 10, -42.5),
        ("R13TSS", 50, -44),
        ("R2TSS", 1.4, -23.52),
        ("R2TSS", 10, -42),
        ("R123FR", 0.5, -3),
        ("R123FR", 0.75, -12),
        ("R123FR", 1.2, -25.23),
        ("R123FR", 2, -28.02),
    ],
)
def test_the_satellite_patterns(name, x, expected):
    # At twice the least width, the fast roll-off has r = 0.5 and x0 = 0.25.
    assert Pattern(name, 44, 0.6).relative_db(np.array(x), 1.2) == pytest.approx(expected, abs=0.005)


def shapes(cli, path, *flags):
    features = cli("beam footprint", path, *flags).json["features"]
    return {
        feature["properties"]["level_db"]: shapely.from_geojson(json.dumps(feature["geometry"])) for feature in features
    }


def test_a_beam_across_180(cli):
    (shape,) = shapes(cli, filing(satellite=180, region=3, ellipse=ellipse(0, 180, 4, 4, 0)), "--level -3").values()
    assert shape.is_valid
    assert len(shape.geoms) == 2
    assert all(part.exterior.is_ccw for part in shape.geoms)
    assert sorted(x for part in shape.geoms for x in part.bounds[::2]) == pytest.approx(
        [-180, -168.66, 168.66, 180], abs=0.005
    )
    assert shape.contains(shapely.Point(179, 0))
    assert not shape.contains(shapely.Point(0, 0))


def test_contours_lie_at_their_level_or_on_the_horizon(cli):
    figures = (65, 25, 2.5, 1.2, 160)
    found = shapes(cli, filing(ellipse=ellipse(*figures)))
    assert list(found) == [-2, -4, -6, -10, -20]
    for level, shape in found.items():
        longitude, latitude = shapely.get_coordinates(shape).T
        inner = WGS84.look(latitude, longitude, WGS84.satellite(0)).elevation_deg > 1e-4
        offsets = [
            worst_offset(figures, 0, np.array([point]), 0, 0)
            for point in zip(latitude[inner][::150], longitude[inner][::150], strict=True)
        ]
        np.testing.assert_allclose(-3 * np.square(offsets), level, rtol=0.003)
        assert shape.is_valid
        assert not inner.all()
        assert latitude.max() < 81.4


def test_a_beam_wider_than_the_earth_is_the_horizon(cli):
    (shape,) = shapes(cli, filing(ellipse=ellipse(0, 0, 30, 30, 0)), "--level -3").values()
    assert shape.bounds == pytest.approx((-81.30, -81.33, 81.30, 81.33), abs=0.01)
