"""Which antenna a station's columns make. Its beam is 1° off the arc, with 30 dBW/MHz on the axis."""

import pytest

from tests.helpers import judge

WAVELENGTH_M = 299_792_458 / 26e9


def toward_arc(**changes):
    return judge("F1249-ARC", **{"azimuth_deg": 89, "eirp_dbw": 40} | changes)


@pytest.mark.parametrize("d_over_lambda", [45, 55])
def test_the_diameter_sets_the_main_lobe(d_over_lambda):
    finding = toward_arc(diameter_m=d_over_lambda * WAVELENGTH_M)
    assert finding.value == pytest.approx(30 - 0.0025 * d_over_lambda**2, abs=0.001)


def test_without_a_diameter_the_gain_sets_it():
    assert toward_arc().value == pytest.approx(30 - 0.0025 * 50**2, abs=0.001)


@pytest.mark.parametrize(("pattern", "side_lobe_dbi"), [("F.699", 52 - 16.990 - 25), ("F.1245", 39 - 8.495 - 25)])
def test_the_pattern_sets_the_side_lobes(pattern, side_lobe_dbi):
    finding = toward_arc(azimuth_deg=80, pattern=pattern)
    assert finding.value == pytest.approx(30 - 41.68 + side_lobe_dbi, abs=0.002)


@pytest.mark.parametrize(("frequency_mhz", "known"), [(999, False), (1000, True), (70000, True), (70001, False)])
def test_the_reference_patterns_hold_from_1_to_70_ghz(frequency_mhz, known, tmp_path):
    (tmp_path / "compliance.toml").write_text("[rules.F1249-ARC]\nband_mhz = [500, 80000]")
    finding = toward_arc(frequency_mhz=frequency_mhz, eirp_dbw=45)
    assert finding.status == ("pass" if known else "not_evaluated")
    assert ("an antenna pattern for this frequency" in finding.message) != known
