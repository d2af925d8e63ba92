"""Our reading of the maps, against itur's own."""

import numpy as np
import pytest

from compliance.physics import propagation, water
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


@pytest.mark.parametrize("percent", [1, 1.7, 2, 4.9, 5])
def test_the_vapour_and_the_cloud_water(percent):
    # itur has no value at the South Pole, nor where it draws on a northern row of the maps that has gaps.
    known = (LATITUDE > -90) & (LATITUDE < 86.6)
    latitude, longitude = np.append(LATITUDE[known], [45, 0, 1]), np.append(LONGITUDE[known], [1.125, 0, -1e-9])
    height_km = np.random.default_rng(836).uniform(-0.5, 9, len(latitude))
    with propagation._itur() as models:
        surface = models.itu836.surface_water_vapour_density(latitude, longitude, percent, height_km).value
        total = models.itu836.total_water_vapour_content(latitude, longitude, percent, height_km).value
        cloud = models.itu840.columnar_content_reduced_liquid(latitude, longitude, percent).value
    np.testing.assert_allclose(water.surface_vapour_g_m3(latitude, longitude, height_km, percent), surface, rtol=1e-11)
    np.testing.assert_allclose(water.total_vapour_kg_m2(latitude, longitude, height_km, percent), total, rtol=1e-11)
    np.testing.assert_allclose(water.cloud_water_kg_m2(latitude, longitude, percent), cloud, atol=1e-11)
