"""The width of an emission. Channel 40 is centred 24.5 MHz under the edge of the band."""

import math

import pytest

import compliance
from tests.helpers import DATA, filing, judge_beam


@pytest.mark.parametrize(
    ("emission", "width_mhz"),
    [
        ("72M0G7W", 72),
        ("18m0g7w--", 18),
        ("500KG7W", 0.5),
        ("33M0", 33),
        ("27M0G7W, 72M0G7W; 33M0G7W", 72),
        ("72M0 G7W", 72),
        ("DVB-S2 (72M0G7W).", 72),
        ("72 MHz", 72),
        ("00M0G7W", 27),
        ("DVB-S2 8PSK 3/4", 27),
        ("H264", 27),
        ("256APSK, H.264, 1080p at 11727 MHz", 27),
    ],
)
def test_the_band_holds_the_widest_emission(emission, width_mhz):
    finding = judge_beam("BSS-BAND", channels=[40], emission=emission)
    assert finding.value == pytest.approx(24.5 - width_mhz / 2)
    assert finding.status == ("fail" if width_mhz == 72 else "pass")


@pytest.mark.parametrize("emission", ["72MOG7W", "72M00G7W", "72G7W", "72", "72000 kHz", "27M0G7W or 72MG7W"])
def test_a_doubted_width_counts_only_where_it_decides(emission):
    statuses = [judge_beam("BSS-BAND", channels=[channel], emission=emission).status for channel in (20, 40, 41)]
    assert statuses == ["pass", "not_evaluated", "fail"]


@pytest.mark.parametrize(("emission", "status"), [("27M0G7W", None), ("72M0G7W", "fail"), ("72MO", "not_evaluated")])
def test_a_wide_emission_reaches_into_the_band_of_the_orbital_limit(emission, status):
    # Channel 27 is centred 26.16 MHz above 12,200 MHz.
    finding = judge_beam("BSS-ORBIT", satellite=150, channels=[27], emission=emission)
    assert (finding and finding.status) == status


def test_the_noise_is_that_of_the_emission():
    loss_db = judge_beam("BSS-CN").value - judge_beam("BSS-CN", emission="54M0G7W").value
    assert loss_db == pytest.approx(10 * math.log10(2))


def test_a_wide_emission_gets_no_credit_for_its_flux():
    finding = judge_beam("BSS-PFD-MAX", emission="72M0G7W")
    assert finding.value == pytest.approx(58 - 162.066, abs=0.001)
    assert "all of the 72 MHz emission is counted" in finding.message


def test_designators_give_no_warning():
    assert compliance.check(filing(emission="27M0G7W / 33M0G7W"), select="BSS-BAND").warnings == []


def test_a_filing_with_a_wide_emission_on_the_last_channel():
    (finding,) = compliance.check(DATA / "beams/emission/a.toml", select="BSS-BAND").findings
    assert (finding.status, finding.value) == ("fail", pytest.approx(-11.5))
    # Channel 39 is centred 43.68 MHz under the edge.
    assert finding.remedy.startswith("use channel 39 instead")
    assert finding.remedy.endswith(", or narrow the emission to 27 MHz")
