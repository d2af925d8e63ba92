"""Which beam a filing's keys make. The satellite is at 0°, and aims a 1° beam straight down."""

import pytest

import compliance
from tests.helpers import at, east_at, ellipse, filing


def gain_at(off_axis_deg, **changes):
    results = compliance.check(filing(**at(east_at(off_axis_deg)) | changes), select="BSS-BAND")
    return results.to_dict()["beams"][0]["test_points"][0]["relative_gain_db"]


@pytest.mark.parametrize(
    ("changes", "gain_db"),
    [
        ({}, -30),  # R13TSS
        ({"region": 3}, -30),
        ({"region": 2}, -28.021),  # R2TSS: −22 − 20 log 2
        ({"pattern": "R2TSS"}, -28.021),
        ({"region": 2, "pattern": "R13TSS"}, -30),
        ({"gain_dbi": 25}, -25),  # never under 0 dBi
    ],
)
def test_the_side_lobes_two_widths_off_the_axis(changes, gain_db):
    assert gain_at(2, **changes) == pytest.approx(gain_db, abs=0.001)


@pytest.mark.parametrize(("region", "least_width_deg"), [(1, 0.6), (2, 0.8)])
def test_fast_roll_off_goes_by_the_region_s_least_width(region, least_width_deg):
    start = 0.5 * (1 - least_width_deg)
    expected_db = -12 * ((0.8 - start) / least_width_deg) ** 2
    assert gain_at(0.8, region=region, pattern="R123FR") == pytest.approx(expected_db, abs=0.001)


@pytest.mark.parametrize(("orientation_deg", "gain_db"), [(0, -3), (90, -12), (180, -3), (270, -12), (-90, -12)])
def test_the_orientation_counts_from_the_east(orientation_deg, gain_db):
    assert gain_at(1, ellipse=ellipse(0, 0, 2, 1, orientation_deg)) == pytest.approx(gain_db, abs=0.001)
