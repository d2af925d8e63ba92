"""Our reading of the two large maps, against itur's own."""

import numpy as np
import pytest

from compliance.physics import propagation
from compliance.physics.world_maps import RAIN_RATE_MM_H

EDGES = [(90, 0), (-90, 0), (0, 180), (0, -180), (67, 179.99), (67, -179.99), (28, 86.875), (31.5, 35.5), (10, 350)]
LATITUDE, LONGITUDE = np.vstack([np.random.default_rng(1511).uniform([-90, -180], [90, 180], (20_000, 2)), EDGES]).T


def test_the_ground_heights():
    with propagation._itur() as models:
        expected_km = models.itu1511.topographic_altitude(LATITUDE, LONGITUDE).value
    assert propagation.ground_height_km(LATITUDE, LONGITUDE) == pytest.approx(expected_km, abs=1e-6)
    assert expected_km.max() > 5


def test_the_rain_rates():
    with propagation._itur() as models:
        expected_mm_h = models.itu837.rainfall_rate(LATITUDE, LONGITUDE, 0.01).value
    assert RAIN_RATE_MM_H.at(LATITUDE, LONGITUDE) == pytest.approx(expected_mm_h, abs=1e-9)
    assert expected_mm_h.max() > 100
