"""The quick bound must never say that a beam is farther from the arc than it is."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.physics.arc import arc_separation
from compliance.physics.arc_bound import least_possible_separation_deg
from compliance.physics.separation import Pointing
from tests.physics import annex2
from tests.physics.test_separation import REFERENCE, one, stations


def test_the_bound_by_hand():
    # At 45°N, ζ = 44.81°, so a level beam to the north has a declination of 45.19°. The strip ends at
    # −asin(6378.14 sin ζ / 48542.14) = −5.31°, and at sea level τmax(0) = 1 / 0.78858 = 1.27°.
    expected_deg = 45.19 + 5.31 - 1.27 - 0.1
    assert least_possible_separation_deg(one(45, 0, 0, 0, 0, 0)) == pytest.approx([expected_deg], abs=0.01)


def test_the_bound_is_under_the_reference_table():
    in_view = REFERENCE[~np.isnan(REFERENCE[:, 6])]
    bound_deg = least_possible_separation_deg(Pointing(*in_view[:, :6].T))
    assert (bound_deg <= in_view[:, 6]).all()
    assert (bound_deg > 2).any()


@given(stations(), st.floats(-90, 90))
def test_the_bound_is_under_the_plain_equations(figures, offset_deg):
    station = annex2.Station(*figures)
    separation_deg = annex2.separation_deg(station, figures[1] + offset_deg)
    assert separation_deg is None or least_possible_separation_deg(one(*figures)).item() <= separation_deg


@pytest.mark.parametrize("steepest_deg", [6, 90])
def test_the_bound_is_under_the_search_at_any_site(steepest_deg):
    random = np.random.default_rng(2)
    count = 40_000
    altitude_m = random.choice([-500, 0, 4000, 7000, *random.uniform(-500, 7000, 12)], count)
    pointing = Pointing(
        latitude_deg=random.uniform(-90, 90, count) * random.choice([1, 1, 1, 0.05, 0], count),
        longitude_deg=random.uniform(-180, 180, count),
        azimuth_deg=random.uniform(0, 360, count),
        elevation_deg=random.uniform(-steepest_deg, steepest_deg, count),
        altitude_m=altitude_m,
        horizon_m=np.minimum(random.choice([-500, 0, 1000, 7000], count), altitude_m),
    )
    nearest = arc_separation(pointing)
    bound_deg = least_possible_separation_deg(pointing)
    assert (bound_deg <= nearest.separation_deg)[nearest.in_view].all()
