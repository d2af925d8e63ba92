"""RR21-4 on the flank of the main lobe. A level beam at azimuth 90 − x is x degrees off the arc; see STATION."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.helpers import judge, write


def near_arc(separation_deg, **changes):
    return judge("RR21-4", frequency_mhz=6000, azimuth_deg=90 - separation_deg, **changes)


def f699_discrimination_db(gain_dbi, off_axis_deg):
    """The envelope of Rec. ITU-R F.699 out to 48°, with the diameter that the gain implies."""
    d_over_lambda = 10 ** ((gain_dbi - 7.7) / 20)
    first_side_lobe_dbi = 2 + 15 * math.log10(d_over_lambda)
    if off_axis_deg < 20 / d_over_lambda * math.sqrt(gain_dbi - first_side_lobe_dbi):
        return 0.0025 * (d_over_lambda * off_axis_deg) ** 2
    if off_axis_deg < (15.85 * d_over_lambda**-0.6 if d_over_lambda > 100 else 100 / d_over_lambda):
        return gain_dbi - first_side_lobe_dbi
    at_one_degree_dbi = 32 if d_over_lambda > 100 else 52 - 10 * math.log10(d_over_lambda)
    return gain_dbi - (at_one_degree_dbi - 25 * math.log10(off_axis_deg))


def test_power_control_counts():
    finding = near_arc(0, eirp_dbw=44, atpc_db=5)
    assert (finding.status, finding.value, finding.limit) == ("fail", pytest.approx(49), 47)


def test_the_worst_direction_of_a_measured_envelope_is_its_shoulder():
    # 1° off the arc, the axis is allowed 51 dBW. The shoulder is 0.6° from the arc, where 47.8 dBW is allowed.
    write("dish.txt", "0 0\n0.4 0.5\n0.5 10\n180 60\n")
    finding = near_arc(1, eirp_dbw=50, pattern="dish.txt")
    assert finding.status == "fail"
    assert (finding.value, finding.limit) == pytest.approx((49.5, 47.8), abs=0.001)


def test_the_worst_direction_can_be_the_corner_of_the_plateau():
    # 200 wavelengths: the plateau is 53.7206 − (2 + 15 log 200) = 17.205 dB down, and ends at
    # 15.85 × 200^−0.6 = 0.6598°. That is 1.2902° from the arc, where 47 + 8 × 0.7902 = 53.322 dBW is allowed.
    finding = near_arc(1.95, eirp_dbw=71, gain_dbi=53.7206)
    assert finding.status == "fail"
    assert (finding.value, finding.limit) == pytest.approx((71 - 17.205, 53.322), abs=0.002)


@given(gain_dbi=st.floats(25, 58), separation_deg=st.floats(0, 1.99))
def test_no_direction_has_less_margin_than_the_one_found(gain_dbi, separation_deg):
    from_arc_deg = np.linspace(0, min(separation_deg, 1.5), 3001).tolist()
    greatest_eirp_dbw = min(
        47 + 8 * max(angle_deg - 0.5, 0) + f699_discrimination_db(gain_dbi, separation_deg - angle_deg)
        for angle_deg in from_arc_deg
    )
    finding = near_arc(separation_deg, eirp_dbw=50, gain_dbi=gain_dbi)
    assert finding.margin == pytest.approx(greatest_eirp_dbw - 50, abs=0.02)


@pytest.mark.parametrize(
    ("separation_deg", "eirp_dbw", "status", "limit", "margin"),
    [
        (1.0, 47, "pass", 47, 0),
        (1.0, 47.1, "not_evaluated", 47, None),
        (1.0, 50.9, "not_evaluated", 47, None),
        (1.0, 51.5, "fail", 51, -0.5),
        (1.49, 55.92, "fail", 54.92, -1),
        (1.51, 70, "not_evaluated", 47, None),  # the rule does not cover the axis
        (0.4, 48, "fail", 47, -1),
    ],
)
def test_without_a_pattern_only_the_axis_can_fail(separation_deg, eirp_dbw, status, limit, margin):
    finding = near_arc(separation_deg, eirp_dbw=eirp_dbw, gain_dbi="")
    assert finding.status == status
    assert (finding.limit, finding.margin) == pytest.approx((limit, margin), abs=0.001)


def test_without_a_pattern_the_remedy_reaches_the_lowest_limit():
    # Whatever the pattern, 2° off the arc meets No. 21.2.
    remedy = near_arc(1, eirp_dbw=52, gain_dbi="").remedy
    assert remedy == "lower the power by 5.0 dB, or keep the azimuth outside 87.9°–92.1°"


def test_the_separation_that_would_comply():
    # 20 wavelengths: the worst ray is 0.5° from the arc, and has to be 1 dB down, which it is at 1° off the axis.
    finding = near_arc(0, eirp_dbw=48, gain_dbi=33.7206)
    assert finding.details["needed_separation_deg"] == pytest.approx(1.5, abs=0.001)
