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


# Straight up from 16.5°E, the positions 16.4°E and 16.8°E are 0.113° and 0.349° off the beam: the difference in
# longitude times 42,164 / 35,786, less the 0.005° of bending that equation (11a) gives there. The pattern is then
# 0.080 dB and 0.760 dB down.
BETWEEN = {"longitude": 16.5, "elevation_deg": 90, "eirp_dbw": 36}


def test_with_an_allowance_the_next_position_may_be_the_worst():
    finding = judge("F1249-DRS", **BETWEEN, diffraction_loss_db=10, diffraction_toward_deg=16.4)
    assert (finding.status, finding.value) == ("fail", pytest.approx(26 - 0.760, abs=0.002))
    assert finding.details["longitude_deg"] == 16.8
    assert finding.details["value_without_allowances"] == pytest.approx(26 - 0.080, abs=0.002)
    assert "no allowance holds toward it" in finding.message


def test_a_small_allowance_leaves_the_nearest_position_the_worst():
    finding = judge("F1249-DRS", **BETWEEN, diffraction_loss_db=0.5, diffraction_toward_deg=16.4)
    assert finding.value == pytest.approx(26 - 0.080 - 0.5, abs=0.002)


@pytest.mark.parametrize(("toward_deg", "status"), [(90.75, "pass"), (90.8, "pass"), (90.7, "pass"), (90.9, "fail")])
def test_a_position_may_be_written_to_one_decimal(toward_deg, status):
    station = {"longitude": 90.75, "elevation_deg": 90, "eirp_dbw": 36}
    assert judge("F1249-DRS", **station, diffraction_loss_db=3, diffraction_toward_deg=toward_deg).status == status


@pytest.mark.parametrize("rule", ["F1249-ATPC", "F1249-ARC"])
def test_the_other_rules_credit_nothing(rule):
    claims = {"diffraction_loss_db": 20, "diffraction_toward_deg": 47, "water_vapour_g_m3": 20}
    assert judge(rule, elevation_deg=90, eirp_dbw=44, atpc_db=1, **claims).status == "fail"


def test_gas_earns_nothing_toward_the_zenith_or_without_a_claim():
    # Straight up, the whole atmosphere takes under 1 dB.
    assert judge("F1249-DRS", elevation_deg=90, eirp_dbw=36, water_vapour_g_m3=7.5).value == pytest.approx(
        26, abs=0.001
    )
    low = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7, "eirp_dbw": 38}
    finding = judge("F1249-DRS", **low, diffraction_loss_db=1, diffraction_toward_deg=10.6)
    assert (finding.value, finding.details["gas_loss_db"]) == (pytest.approx(27), None)


def test_gas_and_diffraction_add():
    low = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7, "eirp_dbw": 40, "water_vapour_g_m3": 7.5}
    both = judge("F1249-DRS", **low, diffraction_loss_db=2.5, diffraction_toward_deg=10.6)
    assert both.value == pytest.approx(30 - (both.details["gas_loss_db"] - 3) - 2.5)
    assert both.details["gas_loss_db"] == pytest.approx(0.96 * 7.36, rel=0.04)


def test_the_gas_loss_is_that_of_the_antenna_s_height_and_the_band_s_frequency():
    # pycraf 2.1 gives 0.899 dB at 26 GHz and 5° from 3 km, and P.676-12 absorbs a few per cent less.
    # From there, the position 76.47° to the east stands 4.86° up, and is seen at about 5°.
    high = {"longitude": 10.6 - 76.47, "altitude_m": 3000, "elevation_deg": 5, "eirp_dbw": 40, "water_vapour_g_m3": 7.5}
    assert 0.92 * 0.899 < judge("F1249-DRS", **high).details["gas_loss_db"] < 0.899
    at_edge, below_edge = (judge("F1249-DRS", **high, frequency_mhz=mhz, bandwidth_mhz=28) for mhz in (25250, 25240))
    assert below_edge.details["gas_loss_db"] == at_edge.details["gas_loss_db"]


def test_an_allowance_narrows_the_azimuths_to_keep_out_of():
    # Due east, at the beam's elevation. With 6 dB credited, 6.25 dB remain: 1° of this main lobe.
    low = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7, "eirp_dbw": 46.25}
    finding = judge("F1249-DRS", **low, diffraction_loss_db=6, diffraction_toward_deg=10.6)
    assert finding.details["keep_out_azimuth_deg"] == [88.9, 91.1]


@pytest.mark.parametrize(
    ("changes", "status"),
    [({"eirp_dbw": ""}, "not_evaluated"), ({"elevation_deg": ""}, "not_evaluated"), ({"latitude": 88}, "pass")],
)
def test_a_claim_earns_nothing_without_a_density_toward_a_position(changes, status):
    claims = {"diffraction_loss_db": 30, "diffraction_toward_deg": 47, "water_vapour_g_m3": 7.5}
    assert judge("F1249-DRS", **{"elevation_deg": 90, "eirp_dbw": 40} | claims | changes).status == status
