"""Antenna envelopes of the fixed service."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.physics.antennas import F699, F1245, Antennas, Cut, Envelope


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
        "", [Cut(np.array([-180, -3, -1.5, 0, 1, 2, 3, 180.0]), np.array([60, 25, 12.5, 0, 10, 50, 20, 60.0]))]
    )
    # At 2° the null gives way to the lobe at 3°, and the left side is worse still: two thirds of 25 dB.
    assert np.interp(2, envelope.angle_deg, envelope.attenuation_db) == pytest.approx(16.667, abs=0.01)
