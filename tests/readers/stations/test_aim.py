"""The aim of a station against its far end."""

import pyproj
import pytest

import compliance
from tests.helpers import table


@pytest.mark.parametrize("latitude", [-60, 0, 46])
@pytest.mark.parametrize("azimuth_deg", [20, 135, 300])
def test_the_bearing_in_the_warning_is_near_the_geodesic(latitude, azimuth_deg):
    far_longitude, far_latitude, _ = pyproj.Geod(ellps="WGS84").fwd(47, latitude, azimuth_deg, 50_000)
    hop = {"latitude": latitude, "longitude": 47, "rx_latitude": far_latitude, "rx_longitude": far_longitude}
    warning = compliance.check(table(hop | {"azimuth_deg": azimuth_deg + 10})).warnings[0]
    bearing_deg = float(warning.message.split("lies at ")[1].split("°")[0])
    assert bearing_deg == pytest.approx(azimuth_deg, abs=0.25)
