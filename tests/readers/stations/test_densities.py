"""A declared density against e.i.r.p. and bandwidth. STATION points at the arc, where the limit is 33 dBW/MHz."""

import pytest

import compliance
from tests.helpers import judge, table


def test_a_peak_that_rounding_puts_under_the_mean_is_raised_to_it():
    finding = judge("F1249-ARC", eirp_dbw=43.4, eirp_density_dbw_mhz=33)
    assert (finding.status, finding.value) == ("fail", pytest.approx(33.4))


def test_a_peak_well_under_the_mean_is_refused():
    (error,) = compliance.check(table({"eirp_dbw": 43.6, "eirp_density_dbw_mhz": 33})).errors
    assert "the peak cannot be under their mean of 33.6 dBW/MHz" in error.message


@pytest.mark.parametrize(
    ("emission", "peak_dbw_mhz", "status"),
    [("10M0D7W 100MD7W", 25, "not_evaluated"), ("20M0D7W 100MD7W", 25, "pass"), ("10M0D7W 100MD7W", 34, "fail")],
)
def test_the_narrowest_emission_may_run_at_full_power(emission, peak_dbw_mhz, status):
    # 45 dBW is 35 dBW/MHz in 10 MHz, 32 in 20 MHz and 25 in 100 MHz.
    finding = judge("F1249-ARC", eirp_dbw=45, bandwidth_mhz="", emission=emission, eirp_density_dbw_mhz=peak_dbw_mhz)
    assert finding.status == status


@pytest.mark.parametrize(
    ("eirp_dbw", "peak_dbw_mhz", "status"),
    [(50, 29.5, "pass"), (50, 20, "not_evaluated"), (50, -24.5, "not_evaluated"), (30, -24.5, "pass")],
)
def test_a_peak_with_no_bandwidth_has_to_imply_a_likely_one(eirp_dbw, peak_dbw_mhz, status):
    # 20.5 dB under the e.i.r.p. is 112 MHz, and 30 dB under it is 1 GHz.
    assert judge("F1249-ARC", eirp_dbw=eirp_dbw, bandwidth_mhz="", eirp_density_dbw_mhz=peak_dbw_mhz).status == status
