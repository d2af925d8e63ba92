"""The public API."""

import numpy as np
import pytest

import compliance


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
