import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

import compliance
from compliance.physics.antennas import F699, F1245, Antennas, Envelope
from compliance.physics.arc import arc_reach_deg, arc_separation
from compliance.physics.earth import aim_at_far_end
from compliance.physics.separation import Pointing, separations_deg
from compliance.rules.criteria import Criteria
from tests.helpers import DATA, table

POSITIONS = np.array(Criteria().positions_deg)
with (DATA / "f1249_separations.csv").open() as stream:
    HEADER, *ROWS = csv.reader(stream)
REFERENCE = np.array([[float(cell or "nan") for cell in row[1:]] for row in ROWS])


@st.composite
def stations(draw):
    altitude = draw(st.floats(-500, 7000))
    angles = [draw(st.floats(low, high)) for low, high in ((-88, 88), (-180, 180), (0, 360))]
    elevation = draw(st.floats(-5, 8) | st.floats(-90, 90))
    return [*angles, elevation, altitude, draw(st.floats(-500, altitude))]


def one(*figures):
    return Pointing(*np.array(figures, float)[:, None])


def test_the_reference_table_is_met():
    names = ["latitude_deg", "longitude_deg", "azimuth_deg", "elevation_deg", "altitude_m", "horizon_m"]
    found = compliance.separation_angles(**dict(zip(names, REFERENCE.T, strict=False)))
    assert [float(name[4:]) for name in HEADER[8:]] == POSITIONS.tolist()
    assert found.shape == (200, 35)
    np.testing.assert_allclose(found, REFERENCE[:, 7:], atol=1e-4, rtol=0, equal_nan=True)


def test_blocks_and_threads_change_nothing():
    many = np.tile(REFERENCE, (90, 1))
    np.testing.assert_allclose(separations_deg(Pointing(*many[:, :6].T), POSITIONS), many[:, 7:], atol=1e-4, rtol=0)
    np.testing.assert_allclose(
        arc_separation(Pointing(*many[:, :6].T))[0], np.nan_to_num(many[:, 6], nan=np.inf), atol=0.005
    )


def test_the_command_meets_the_reference_table(cli):
    ran = cli("separation", DATA / "f1249_separations.csv", "--format json")
    assert ran.status == 0
    for record, expected in zip(ran.json["stations"], REFERENCE, strict=True):
        found = np.array([record["arc_separation_deg"], *(own["separation_deg"] for own in record["positions"])], float)
        np.testing.assert_allclose(found[0], expected[6], atol=0.005)
        np.testing.assert_allclose(found[1:], expected[7:], atol=1e-4)


@given(stations().filter(lambda station: abs(station[0]) > 0.01))
def test_the_hemispheres_mirror_each_other(station):
    mirrored = one(-station[0], station[1], (180 - station[2]) % 360, *station[3:])
    np.testing.assert_allclose(
        separations_deg(mirrored, POSITIONS), separations_deg(one(*station), POSITIONS), atol=1e-5
    )
    np.testing.assert_allclose(arc_separation(mirrored)[0], arc_separation(one(*station))[0], atol=1e-3)


@given(stations(), st.floats(-180, 180))
def test_only_the_difference_in_longitude_counts(station, shift):
    moved = one(station[0], station[1] + shift, *station[2:])
    np.testing.assert_allclose(
        separations_deg(moved, POSITIONS + shift), separations_deg(one(*station), POSITIONS), atol=1e-4
    )


@given(stations())
def test_the_arc_is_never_farther_than_any_position(station):
    aim = one(*station)
    scan = station[1] + arc_reach_deg(aim)[0] * np.sin(np.linspace(-1, 1, 4001) * np.pi / 2)
    nearest = np.nanmin(separations_deg(aim, np.concatenate([POSITIONS, scan])), initial=np.inf)
    found = arc_separation(aim)[0][0]
    assert found <= nearest + 0.003
    assert found >= nearest - 0.06


def test_the_default_horizon_is_sea_level_or_the_antenna():
    site = {
        "latitude_deg": 31.5,
        "longitude_deg": 35.5,
        "azimuth_deg": 95,
        "elevation_deg": -1,
        "altitude_m": [800, -400],
    }
    np.testing.assert_array_equal(
        compliance.separation_angles(**site), compliance.separation_angles(**site, horizon_m=[0, -400])
    )


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"latitude_deg": 91}, r"latitude_deg\[0\] is 91"),
        ({"azimuth_deg": [1, np.nan]}, r"azimuth_deg\[1\] is nan"),
        ({"horizon_m": 200}, "above the antenna"),
        ({"altitude_m": 7001}, "-500 to 7000"),
        ({"latitude_deg": [1, 2], "azimuth_deg": [1, 2, 3]}, "one length"),
    ],
)
def test_the_function_refuses_bad_input(change, said):
    site = {"latitude_deg": 0, "longitude_deg": 0, "azimuth_deg": 0, "elevation_deg": 0, "altitude_m": 100}
    with pytest.raises(compliance.InputError, match=said):
        compliance.separation_angles(**site | change)


def test_one_station_by_flags(cli, file_regression):
    flags = "--latitude 52°13′47″N --longitude 21E00'30.0'' --azimuth 100 --elevation -0:30 --altitude-m 150"
    record = cli("separation", flags, "--format json").json["stations"][0]
    assert (record["latitude"], record["longitude"], record["elevation_deg"]) == pytest.approx(
        (52.229722, 21.008333, -0.5)
    )
    file_regression.check(cli("separation", flags).out, encoding="utf-8")
    assert "expected -90 to 90" in cli("separation", flags.replace("52°", "92°")).err
    assert "--azimuth" in cli("separation --latitude 1").err


def test_a_station_without_an_aim_is_not_shown_as_hidden(cli):
    ran = cli("separation", table({}, {"elevation_deg": ""}), "--format json")
    assert ran.status == 3
    assert "elevation_deg" in ran.json["stations"][1]["not_evaluated"]


@pytest.mark.parametrize("distance_km", [0.2, 30, 900])
def test_the_far_end_gives_the_geodesic_azimuth(distance_km):
    latitude, longitude, azimuth = np.array([[46, -33, 0, 70], [14, 179.99, -60, 20], [50, 100, 225, 340]], float)
    far_longitude, far_latitude, _ = Geod(ellps="WGS84").fwd(
        longitude, latitude, azimuth, np.full(4, distance_km * 1000)
    )
    aim = aim_at_far_end((latitude, longitude, np.full(4, 100.0)), (far_latitude, far_longitude, np.full(4, 100.0)))
    np.testing.assert_allclose(aim.azimuth_deg, azimuth, atol=1e-4)
    # Between equal heights the beam dips by half the arc, on a radius of 4/3 × 6,371 km.
    np.testing.assert_allclose(aim.elevation_deg, -np.degrees(distance_km / 2 / 8494.667), rtol=1e-4)


@pytest.mark.parametrize(
    ("kind", "size", "gain", "angle", "expected_dbi"),
    [
        (F699, 50, 41.68, 1, 41.68 - 6.25),
        (F699, 50, 41.68, 1.8, 27.485),  # 2 + 15 log 50
        (F699, 50, 41.68, 10, 10.010),  # 52 − 16.99 − 25
        (F699, 50, 41.68, 100, -6.990),
        (F699, 200, 53.72, 0.6, 36.515),  # the plateau ends at 0.66°
        (F699, 200, 53.72, 10, 7),
        (F699, 200, 53.72, 60, -10),
        (F1245, 50, 41.68, 2, 22.979),  # 39 − 8.495 − 7.526
        (F1245, 50, 41.68, 90, -11.495),
        (F1245, 200, 53.72, 0.45, 36.515),
        (F1245, 200, 53.72, 10, 4),
        (F1245, 200, 53.72, 180, -13),
    ],
)
def test_the_reference_envelopes(kind, size, gain, angle, expected_dbi):
    for diameter in (size, np.nan):
        antennas = Antennas.of(np.array([kind]), np.array([gain]), np.array([diameter], float))
        assert gain - antennas.discrimination_db(np.array([angle]))[0] == pytest.approx(expected_dbi, abs=0.003)


@given(st.sampled_from([F699, F1245]), st.floats(-5, 65), st.floats(0.7, 2.5))
def test_discrimination_never_falls_with_the_angle(kind, gain, stretch):
    antennas = Antennas.of(np.array([kind]), np.array([gain]), np.array([stretch * 10 ** ((gain - 7.7) / 20)]))
    levels = antennas.discrimination_db(np.geomspace(0.001, 180, 3000))
    assert levels[0] >= 0
    assert np.diff(levels).min() > -1e-9


def test_a_null_earns_nothing():
    envelope = Envelope.worst_of(
        "", [(np.array([-180, -3, 0, 1, 2, 3, 180.0]), np.array([60, 25, 0, 10, 50, 20, 60.0]))]
    )
    # At 2° the null gives way to the lobe at 3°, and the left side is worse still: two thirds of 25 dB.
    assert np.interp(2, envelope.angle_deg, envelope.attenuation_db) == pytest.approx(16.667, abs=0.01)
