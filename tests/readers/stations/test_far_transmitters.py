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
