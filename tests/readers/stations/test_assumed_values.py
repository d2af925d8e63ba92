"""A default or a tile never displaces what the input says in a cell that is not read."""

import pytest

import compliance
from tests.helpers import only, table, write
from tests.tiles import hgt

# Due east on the equator and 2 dB over F1249-ARC, which it meets if it points 1.2° down or more. The hop is 1.1 km.
HOP = {
    "altitude_m": "",
    "azimuth_deg": "",
    "elevation_deg": "",
    "rx_latitude": 0,
    "rx_longitude": 47.01,
    "eirp_dbw": 45,
}
NOTICE = """<HEAD>
</HEAD>
<NOTICE>
t_notice_type=T11
t_freq_assgn=26000
t_lat=+000000
t_long=+0470000
t_site_alt=80
{of_notice}
<ANTENNA>
t_hgt_agl=20
t_gain_max=41.7
t_gain_type=I
t_azm_max_e=90
t_elev=0
t_pwr_dbw=45
t_pwr_eiv=I
{of_antenna}
</ANTENNA>
</NOTICE>
<TAIL>
t_num_notices=1
</TAIL>
"""
RECEIVER = "<RX_STATION>\nt_lat={}\nt_long={}\n</RX_STATION>\n"


def status(path, defaults="", **options):
    columns = write("map.toml", f"[defaults]\n{defaults}\n")
    return only(compliance.check(path, columns=columns, select=["F1249-ARC"], **options), "F1249-ARC").status


@pytest.mark.parametrize("header", ["Rx antenna height (m)", "Rx height", "Rx centreline (m)"])
def test_a_default_mast_beside_an_unread_height(header):
    hop = HOP | {"ground_m": 100, "mast_m": 20, "rx_ground_m": 40}
    assert status(table(hop | {header: 20}), "rx_mast_m = 20") == "pass"
    assert status(table(hop | {header: 80}), "rx_mast_m = 20") == "not_evaluated"


@pytest.mark.parametrize("header", ["Site ASL", "GL", "Site height"])
def test_a_default_or_a_tiles_ground_beside_an_unread_one(header):
    hop = HOP | {"mast_m": 80, "rx_ground_m": 100, "rx_mast_m": 20}
    tile = hgt("N00E047.hgt", 100)
    for ground_m, expected in [(100, "pass"), (40, "not_evaluated")]:
        assert status(table(hop | {header: ground_m}), "ground_m = 100") == expected
        assert status(table(hop | {header: ground_m}), terrain=tile) == expected


def test_a_default_bandwidth_does_not_displace_a_notices_density():
    # −60 dBW/Hz into 41.7 dBi is 41.7 dBW/MHz, where 45 dBW in 28 MHz would be 30.5.
    for density, expected in [("", "pass"), ("t_pwr_dens=-60", "not_evaluated")]:
        notice = write("a.txt", NOTICE.format(of_notice="", of_antenna=density))
        assert status(notice, "bandwidth_mhz = 28") == expected


def test_a_default_azimuth_does_not_displace_one_that_a_receiver_contradicts():
    receivers = RECEIVER.format("+000000", "+0471000") + RECEIVER.format("+001000", "+0470000")
    notice = write("a.txt", NOTICE.format(of_notice="t_bdwdth_cde=10M0", of_antenna=receivers))
    assert status(notice, "azimuth_deg = 0") == "not_evaluated"


@pytest.mark.parametrize(("header", "mild", "harsh"), [("ATPC boost (dB)", 5, 6), ("Max EIRP (dBW)", 55, 56)])
def test_a_short_row_that_lacks_an_unread_power(header, mild, harsh):
    for figure, expected in [(mild, "pass"), (harsh, "not_evaluated")]:
        text = table({"eirp_dbw": 50, header: ""}, {"id": "B", header: figure}).read_text()
        findings = compliance.check(write("short.csv", text.replace(",\n", "\n")), select=["RR21-3"]).findings
        assert findings[0].status == expected
