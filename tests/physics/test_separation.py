import csv

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance.physics.arc import arc_reach_deg, arc_separation
from compliance.physics.separation import Pointing, nearest_position, separations_deg
from compliance.rules.shipped import shipped_criteria
from tests.helpers import DATA

POSITIONS = np.array(shipped_criteria().positions_deg)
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
    np.testing.assert_allclose(arc_separation(Pointing(*many[:, :6].T)).separation_deg, many[:, 6], atol=0.005)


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
    np.testing.assert_allclose(
        arc_separation(mirrored).separation_deg, arc_separation(one(*station)).separation_deg, atol=1e-3
    )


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
    position = nearest_position(aim, np.concatenate([POSITIONS, scan]))
    arc = arc_separation(aim)
    assert arc.in_view[0] == position.in_view[0]
    if arc.in_view[0]:
        assert -0.06 <= arc.separation_deg[0] - position.separation_deg[0] <= 0.003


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
