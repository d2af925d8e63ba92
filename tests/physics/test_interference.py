"""The cross-polar patterns and the dish of BO.1213, against values worked by hand."""

import numpy as np
import pytest

from compliance.physics import receiving_dish
from compliance.physics.interference import drawn_together_deg
from compliance.physics.patterns import Pattern


@pytest.mark.parametrize(
    ("name", "x", "level_db"),
    [
        ("R13TSS", 0, -40),
        ("R13TSS", 0.2, -36.124),
        ("R13TSS", 0.33, -33),
        ("R13TSS", 1, -33),
        ("R13TSS", 1.67, -33),
        ("R13TSS", 2, -40),
        ("R13TSS", 3, -45),  # 0 dBi
        ("R2TSS", 0, -30),
        ("R2TSS", 2.51, -30),
        ("R2TSS", 5, -35.979),
        ("R123FR", 1, -30),
        ("R123FR", 10, -42),
        ("R123FR", 20, -45),
    ],
)
def test_a_satellite_s_cross_polar_gain(name, x, level_db):
    pattern = Pattern(name=name, peak_dbi=45, least_width_deg=0.6)
    assert pattern.cross_polar_db(np.array([float(x)])) == pytest.approx([level_db], abs=0.001)


@pytest.mark.parametrize(
    ("phi_deg", "co_polar_dbi", "cross_polar_dbi"),
    [
        (0, 35.5, 10.5),
        (0.7, 34.83, 10.5),
        (1.0214, 34.07, 14.5),  # halfway from 0.25 φ₀ to 0.44 φ₀
        (2, 30.02, 18.5),
        (2.96, 23.51, 18.5),
        (3.843, 15.28, 11.32),  # halfway from φ₀ to φ₁
        (4.02, 13.79, 9.88),  # G₁
        (5, 11.53, 3.53),
        (10, 4, -4),
        (20, -3.53, -5),
        (69, -5, -5),
        (71, 0, 0),
    ],
)
def test_the_reference_dish(phi_deg, co_polar_dbi, cross_polar_dbi):
    phi = np.array([float(phi_deg)])
    assert receiving_dish.co_polar_dbi(phi) == pytest.approx([co_polar_dbi], abs=0.01)
    assert receiving_dish.cross_polar_dbi(phi) == pytest.approx([cross_polar_dbi], abs=0.01)


@pytest.mark.parametrize(
    ("positions", "drawn"),
    [((5, 8), (5.1, 7.9)), ((8, 5), (7.9, 5.1)), ((5, 5.1), (5.05, 5.05)), ((179, -179), (179.1, -179.1))],
)
def test_satellites_drift_together_and_do_not_cross(positions, drawn):
    assert drawn_together_deg(*positions, 0.1) == pytest.approx(drawn)
