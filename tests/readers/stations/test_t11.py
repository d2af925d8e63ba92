import pytest

import compliance
from tests.helpers import essence, judge, table, write
from tests.readers.tables.test_forms import changed

NOTICES = """<HEAD>
t_adm=SUI
</HEAD>
<NOTICE>
t_notice_type=T11
t_action=ADD
t_adm_ref_id=A
t_site_name=Säntis
t_freq_assgn = +26000
t_bdwdth_cde=10M0
t_long=+0470000
t_lat=-003000
t_site_alt=80
<ANTENNA>
t_pwr_dbw=41.85
t_pwr_eiv=E
t_ant_dir=D
t_azm_max_e=89.5
t_elev=0
t_hgt_agl=20
t_gain_max=39.53
t_gain_type=D
<RX_STATION>
t_geo_type=POINT
t_long=+0471000
t_lat=-003000
</RX_STATION>
</ANTENNA>
<ANTENNA>
t_pwr_ant=5
t_ant_dir=ND
t_elev=0
t_hgt_agl=20
t_gain_max=12
t_gain_type=I
</ANTENNA>
</NOTICE>
<NOTICE>
t_notice_type=T12
</NOTICE>
<NOTICE>
t_notice_type=T11
t_action=SUPPRESS
</NOTICE>
<TAIL>
t_num_notices=3
</TAIL>
"""


@pytest.mark.parametrize("encoding", ["utf-8", "latin-1"])
def test_notices_give_the_findings_of_a_table(encoding):
    site = {"name": "Säntis", "latitude": -0.5}
    expected = compliance.check(
        table(
            site | {"azimuth_deg": 89.5, "eirp_dbw": 44, "rx_latitude": -0.5, "rx_longitude": 47 + 10 / 60},
            site | {"azimuth_deg": "ND", "eirp_dbw": 17, "gain_dbi": 12},
        )
    )
    results = compliance.check(write("notices.any", NOTICES.encode(encoding)))
    assert essence(results) == essence(expected)
    assert sorted({finding.line for finding in results.findings}) == [14, 29]
    assert {"skipped 1 notice of type T12", "skipped 1 notice with the action SUPPRESS"} <= {
        w.message for w in results.warnings
    }


def test_a_non_directional_antenna_faces_the_worst_position():
    finding = judge("F1249-DRS", azimuth_deg="ND", longitude=9, altitude_m=0)
    swept = compliance.check(
        table(*({"azimuth_deg": step / 10, "longitude": 9, "altitude_m": 0} for step in range(3600))),
        select="F1249-DRS",
    )
    assert finding.value == pytest.approx(max(own.value for own in swept.findings), abs=0.02)
    assert "worst azimuth" in finding.message


@pytest.mark.parametrize(
    ("pairs", "line", "said"),
    [
        (("t_num_notices=3", "t_num_notices=4"), 46, "the file has 3 notices"),
        (("<TAIL>\nt_num_notices=3\n</TAIL>\n", ""), 1, "cut short"),
        (("t_lat=-003000\nt_site", "t_lat=-006100\nt_site"), 12, "61 minutes"),
        (("t_long=+0470000", "t_long=47.0"), 11, "not ±DDMMSS"),
        (("t_pwr_eiv=E", "t_pwr_eiv=V"), 16, "expected I or E"),
        (("t_gain_type=D\n", ""), 14, "t_gain_type"),
        (
            ("t_elev=0\nt_hgt_agl=20\nt_gain_max=39", "t_elev=0\nt_elev=5\nt_hgt_agl=20\nt_gain_max=39"),
            20,
            "given twice",
        ),
        (("</RX_STATION>\n", ""), 27, "<RX_STATION> of line 23 is not closed"),
        (("t_notice_type=T12\n", ""), 38, "t_notice_type"),
    ],
)
def test_a_bad_notice_is_located(pairs, line, said):
    error = compliance.check(write("a.txt", changed(*pairs, text=NOTICES))).errors[0]
    assert error.line == line
    assert said in error.message
