"""The allowances of F1249-DRS."""

import pytest

from tests.helpers import judge


def test_the_gas_allowance():
    # From sea level on the equator, the position 80° to the east stands 1.30° up, and is seen at 1.6° to 1.9°.
    station = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7, "eirp_dbw": 38}
    bare, humid = judge("F1249-DRS", **station), judge("F1249-DRS", **station, water_vapour_g_m3=7.5)
    assert (bare.status, bare.value) == ("fail", pytest.approx(28))
    # The steeper ray loses less. pycraf gives 7.36 dB at 1.9°, with its earlier edition's stronger lines.
    assert 0.92 * 7.36 < humid.details["gas_loss_db"] < 7.36
    assert (humid.status, humid.value) == ("pass", pytest.approx(28 - humid.details["gas_loss_db"] + 3))
    assert "28.0 dBW/MHz without allowances" in humid.message
    assert judge("F1249-DRS", **station, water_vapour_g_m3=0).value == pytest.approx(28)
    over = judge("F1249-DRS", **station | {"eirp_dbw": 45}, water_vapour_g_m3=7.5)
    assert (
        judge(
            "F1249-DRS", **station | {"eirp_dbw": 45 - over.details["power_reduction_db"]}, water_vapour_g_m3=7.5
        ).status
        == "pass"
    )
