"""Gain, diameter and beamwidth against each other. The beam is 1° off the arc, where the limit is 33 dBW/MHz."""

import math

import pytest

import compliance
from tests.helpers import judge, table

WAVELENGTH_M = 299_792_458 / 26e9


def toward_arc(**changes):
    return judge("F1249-ARC", **{"azimuth_deg": 89} | changes)


def doubted_columns(finding):
    return [doubt["column"] for doubt in finding.details.get("doubts", [])]


def diameter_m(efficiency):
    return WAVELENGTH_M / math.pi * math.sqrt(10**4.168 / efficiency)


@pytest.mark.parametrize("efficiency", [0.45, 0.5, 0.6, 0.7, 0.78])
def test_an_ordinary_dish_is_not_doubted(efficiency):
    size = diameter_m(efficiency) / WAVELENGTH_M
    finding = toward_arc(diameter_m=diameter_m(efficiency), eirp_dbw=42.9 + 0.0025 * size**2, beamwidth_deg=70 / size)
    assert (finding.status, doubted_columns(finding)) == ("pass", [])


@pytest.mark.parametrize("efficiency", [0.12, 0.25, 0.4])
@pytest.mark.parametrize(("eirp_dbw", "status"), [(49.2, "pass"), (49.3, "not_evaluated"), (70, "fail")])
def test_too_large_a_diameter_is_also_judged_by_the_gain(efficiency, eirp_dbw, status):
    # The gain alone gives 6.25 dB at 1°.
    assert toward_arc(diameter_m=diameter_m(efficiency), eirp_dbw=eirp_dbw).status == status


@pytest.mark.parametrize(("eirp_dbw", "status"), [(44.3, "pass"), (44.4, "not_evaluated"), (49.3, "fail")])
def test_a_beam_wider_than_the_lobe_is_judged_too(eirp_dbw, status):
    # A lobe 3° wide is 12 × (1/3)² = 1.33 dB down at 1°.
    finding = toward_arc(beamwidth_deg=3, eirp_dbw=eirp_dbw)
    assert (finding.status, doubted_columns(finding)) == (status, ["beamwidth_deg"])


def test_the_beam_is_held_against_the_diameter_too():
    finding = toward_arc(beamwidth_deg=1.6, diameter_m=57 * WAVELENGTH_M, eirp_dbw=50)
    assert finding.status == "not_evaluated"
    assert "the diameter means a lobe 1.22° wide" in finding.message


@pytest.mark.parametrize("beamwidth_deg", [0, 0.7, 1.4, 1.7])
def test_a_usual_or_narrow_beamwidth_changes_nothing(beamwidth_deg):
    assert toward_arc(beamwidth_deg=beamwidth_deg, eirp_dbw=49.2) == toward_arc(eirp_dbw=49.2)


@pytest.mark.parametrize("beamwidth_deg", [90, 360])
def test_a_sector_cannot_have_the_gain_of_a_dish(beamwidth_deg):
    finding = toward_arc(azimuth_deg=60, beamwidth_deg=beamwidth_deg, eirp_dbw=50)
    assert finding.status == "not_evaluated"
    assert "too wide for a gain of 41.7 dBi" in finding.message


def test_the_length_of_a_panel_is_no_error_and_earns_nothing():
    sector = {"azimuth_deg": 30, "gain_dbi": 18, "beamwidth_deg": 90}
    assert toward_arc(**sector, diameter_m=0.6) == toward_arc(**sector)


@pytest.mark.parametrize("settled", [{"beamwidth_deg": 21}, {"pattern": "F.699"}, {"diameter_m": 0.038}])
def test_a_low_gain_of_unknown_width_may_be_a_sector(settled):
    horn = {"azimuth_deg": 30, "gain_dbi": 18, "eirp_dbw": 45}
    finding = toward_arc(**horn)
    assert (finding.status, doubted_columns(finding)) == ("not_evaluated", ["gain_dbi"])
    assert toward_arc(**horn, **settled).status == "pass"


def test_a_weak_station_passes_whatever_its_antenna():
    rows = [{"gain_dbi": 12}, {"diameter_m": 1.2}, {"beamwidth_deg": 5}, {"beamwidth_deg": 360}]
    results = compliance.check(table(*(row | {"eirp_dbw": 15} for row in rows)))
    assert (results.exit_code, results.warnings) == (0, [])
