"""Directions on the ellipsoid."""

import numpy as np
import pytest
from pyproj import Geod

from compliance.physics.earth import HopEnd, aim_at_far_end


@pytest.mark.parametrize("distance_km", [0.2, 30, 1000])
def test_the_far_end_gives_the_geodesic_azimuth(distance_km):
    latitude, longitude, azimuth = np.array([[46, -33, 0, 70], [14, 179.99, -60, 20], [50, 100, 225, 340]], float)
    far_longitude, far_latitude, _ = Geod(ellps="WGS84").fwd(
        longitude, latitude, azimuth, np.full(4, distance_km * 1000)
    )
    aim = aim_at_far_end(
        HopEnd(latitude, longitude, np.full(4, 100.0)), HopEnd(far_latitude, far_longitude, np.full(4, 100.0))
    )
    np.testing.assert_allclose(aim.azimuth_deg, azimuth, atol=4e-5, rtol=0)
    # Between equal heights the beam dips by half the arc, on a radius of 4/3 × 6,371 km.
    np.testing.assert_allclose(aim.elevation_deg, -np.degrees(distance_km / 2 / 8494.667), rtol=1e-4)
