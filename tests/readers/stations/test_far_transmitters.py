"""A table with both ends of a hop on one row.

The hop runs north from the equator, or east along it. On the equator the arc meets the horizon due east and due west.
"""

import re

import pytest

import compliance
from tests.helpers import judge, only, table

NORTH = {"azimuth_deg": "", "elevation_deg": "", "rx_latitude": 0.1, "rx_longitude": 47, "rx_altitude_m": 100}
EAST = NORTH | {"rx_latitude": 0, "rx_longitude": 47.1}


@pytest.mark.parametrize(
    ("far_end", "status"),
    [
        ({"Far end EIRP (dBW)": 56}, "not_evaluated"),
        ({"Far end EIRP (dBW)": 55}, "pass"),
        ({"rx_eirp_dbw": 56}, "not_evaluated"),
        ({"EIRP end 2 (dBW)": 56}, "not_evaluated"),
        ({"B-end Tx power (dBm)": 44}, "not_evaluated"),
        ({"Site B ERP (dBW)": 53}, "not_evaluated"),
        ({"Remote Tx power (dBm)": 44}, "not_evaluated"),  # 14 + 41.68 dBW
        ({"Remote Tx power (dBm)": 44, "Remote antenna gain (dBi)": 41}, "pass"),
        ({"Site B EIRP (dBW)": 56, "Site B Tx frequency (GHz)": 38}, "pass"),
        ({"Site B EIRP (dBW)": ""}, "pass"),
        ({"Site B Rx power (dBm)": 90}, "pass"),
    ],
)
def test_the_far_transmitter_is_judged(far_end, status):
    assert judge("RR21-3", **NORTH, **far_end).status == status


def test_it_points_back_along_the_hop():
    # 45 dBW in 10 MHz is 2 dB over the limit toward the arc.
    strong = {"Site B EIRP (dBW)": 45}
    finding = judge("F1249-ARC", **EAST, **strong)
    assert re.fullmatch(r"it fails: 35.0 dBW/MHz toward the arc at 3\d\.\d+°W, .*", finding.details["read_otherwise"])
    assert "a row of its own" in finding.remedy
    assert judge("F1249-ARC", **NORTH, **strong).status == "pass"
    assert judge("F1249-ARC", azimuth_deg=0, **strong).status == "not_evaluated"


@pytest.mark.parametrize(("far_eirp_dbw", "after_waive"), [(30, "waived"), (56, "fail")])
def test_it_neither_mends_the_near_end_nor_shares_its_waiver(cli, far_eirp_dbw, after_waive):
    links = table(NORTH | {"eirp_dbw": 57, "Site B EIRP (dBW)": far_eirp_dbw})
    assert only(compliance.check(links), "RR21-3").status == "fail"
    cli("waive --reason agreed --select RR21-3", links)
    assert only(compliance.check(links), "RR21-3").status == after_waive


# Its far transmitter points due east, along the arc. F1249-ARC allows it 43 dBW in 10 MHz.
WEST = EAST | {"rx_longitude": 46.9}


@pytest.mark.parametrize(
    ("rule", "far_end", "mild", "harsh"),
    [
        ("F1249-ARC", {"Site B EIRP (dBW)": 40}, {"Site B bandwidth (MHz)": 7}, {"Site B bandwidth (MHz)": 3.5}),
        ("F1249-ARC", {"Site B EIRP (dBW)": 40}, {"Site B emission": "7M00D7W"}, {"Site B emission": "3M50D7W"}),
        ("F1249-ARC", {"Site B EIRP (dBW)": 40}, {"Site B PSD (dBW/MHz)": 32}, {"Site B PSD (dBW/MHz)": 34}),
        ("RR21-3", {"Site B EIRP (dBW)": 40}, {"Site B ATPC range (dB)": 15}, {"Site B ATPC range (dB)": 16}),
        ("RR21-3", {"Site B EIRP (dBW)": 40}, {"Site B ATPC": "no"}, {"Site B ATPC": "yes"}),
        ("RR21-3", {"Site B EIRP (dBW)": 50}, {"ATPC range (dB) used": 5}, {"ATPC range (dB) used": 6}),
        (
            "RR21-3",
            {"Site B EIRP (dBW)": 40, "Site B gain (dBi)": 45},
            {"Site B Tx power (dBW)": 10},
            {"Site B Tx power (dBW)": 11},
        ),
        (
            "RR21-3",
            {"feeder_loss_db": 6, "Site B Tx power (dBW)": 15},
            {"Site B feeder loss (dB)": 2},
            {"Site B feeder loss (dB)": 1},
        ),
        ("RR21-3", {}, {"Site B power (dBm)": -40}, {"Site B power (dBm)": 44}),
        ("RR21-3", {}, {"far_power_dbm": 43}, {"far_power_dbm": 44}),
    ],
)
def test_the_far_transmitter_is_judged_by_its_own_figures(rule, far_end, mild, harsh):
    assert judge(rule, **WEST, **far_end, **mild).status == "pass"
    assert judge(rule, **WEST, **far_end, **harsh).status == "not_evaluated"


def test_a_bare_b_is_the_far_end_where_its_latitude_has_one():
    hop = {"azimuth_deg": "", "elevation_deg": "", "lat_b": 0, "lon_b": 46.9, "rx_altitude_m": 100}
    assert "second transmitter" in judge("RR21-3", **hop, eirp_b_dbw=56).message


def test_a_doubted_height_reaches_the_far_transmitter():
    # From 20 m it would point 5° up, between two positions. From 1,020 m it is level with the near end, and on 121°E.
    hop = WEST | {
        "longitude": 40.1,
        "rx_longitude": 40,
        "altitude_m": 1020,
        "rx_altitude_m": 20,
        "Site B EIRP (dBW)": 40,
    }
    assert judge("F1249-DRS", **hop).status == "pass"
    assert judge("F1249-DRS", **hop | {"rx_altitude_m": 1020}).status == "not_evaluated"
    assert "rests on a height that is in doubt" in judge("F1249-DRS", **hop, rx_ground_m=1000).message
