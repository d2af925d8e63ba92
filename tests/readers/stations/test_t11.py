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


def notice(antenna="", head="", receivers=(), **changes):
    """A file of one dish on the equator, with 30 dBW/MHz on its axis, which points 30° north of the arc."""
    keys = {"t_pwr_dbw": 40, "t_pwr_eiv": "I", "t_azm_max_e": 60, "t_elev": 0, "t_hgt_agl": 20, "t_gain_max": 41.68}
    lines = "".join(f"{key}={value}\n" for key, value in (keys | {"t_gain_type": "I"} | changes).items())
    sections = "".join(f"<RX_STATION>\nt_lat={lat}\nt_long={long}\n</RX_STATION>\n" for lat, long in receivers)
    return write(
        "a.txt",
        "<NOTICE>\nt_notice_type=T11\nt_freq_assgn=26000\nt_bdwdth_cde=10M0\nt_long=+0470000\nt_lat=+000000\n"
        f"t_site_alt=80\n{head}<ANTENNA>\n{lines}{sections}{antenna}</ANTENNA>\n</NOTICE>\n"
        "<TAIL>\nt_num_notices=1\n</TAIL>\n",
    )


def test_t_bmwdth_makes_a_sector():
    sector = {"t_gain_max": 21, "t_pwr_dbw": 44}
    assert compliance.check(notice(**sector), select="F1249-ARC").exit_code == 0
    (finding,) = compliance.check(notice(**sector, t_bmwdth="+90.0"), select="F1249-ARC").findings
    assert (finding.status, finding.value) == ("fail", pytest.approx(34))


@pytest.mark.parametrize(("density_dbw_hz", "dbw_mhz"), [(-66.68, 35), (-80, 30)])
def test_a_peak_density_counts_where_it_is_above_the_mean(density_dbw_hz, dbw_mhz):
    (finding,) = compliance.check(notice(t_azm_max_e=90, t_pwr_dens=density_dbw_hz), select="F1249-ARC").findings
    assert finding.value == pytest.approx(dbw_mhz, abs=0.001)


@pytest.mark.parametrize("density", ["high", -10, -60])
def test_an_impossible_peak_density_is_refused(density):
    (error,) = compliance.check(notice(t_pwr_dens=density)).errors
    assert (error.line, error.column) == (16, "t_pwr_dens")
    assert str(density) in error.message


def test_a_narrow_emission_has_at_most_its_eirp_in_one_megahertz():
    def checked(density_dbw_hz):
        text = notice(t_azm_max_e=90, t_pwr_dens=density_dbw_hz).read_text(encoding="utf-8")
        return compliance.check(write("b.txt", text.replace("10M0", "500K")), select="F1249-ARC")

    # −1.68 dBW spread evenly over 500 kHz is −58.67 dBW/Hz.
    assert [finding.value for finding in checked(-58.67).findings] == pytest.approx([40], abs=0.001)
    assert [error.column for error in checked(-10).errors] == ["t_pwr_dens"]


@pytest.mark.parametrize(
    "line",
    ["t_atpc=10", "t_atpc=Y", "t_pwr_max=12", "t_eirp_max=50", "t_erp_h_dbw=39", "t_bmwidth=90", "t_bdwdth=1000"],
)
def test_a_key_that_may_hold_more_leaves_the_run_incomplete(line):
    results = compliance.check(notice(line + "\n"))
    assert results.exit_code == 3
    assert [(doubt.line, doubt.column) for doubt in results.doubts] == [(16, line.partition("=")[0])]


def test_other_keys_are_harmless():
    lines = "t_pwr_xyz=Y\nt_polar=V\nt_atpc=0\nt_pwr_min=-20\nt_eirp=40\nt_bmwdth=1.4\nt_ant_ref=F.699\n"
    results = compliance.check(notice(lines, head="t_trg_bdwdth_cde=28M0\nt_emi_cls=D7W\nt_freq_carr=26000\n"))
    assert (results.exit_code, results.warnings) == (0, [])


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"head": "t_pwr_dbw=60\n"}, "t_pwr_dbw is also given on line 8"),
        ({"head": "<ANTENA>\nt_pwr_dbw=60\n</ANTENA>\n"}, "t_pwr_dbw stands in <ANTENA>"),
    ],
)
def test_no_figure_is_dropped_in_silence(changes, said):
    assert said in compliance.check(notice(**changes)).errors[0].message


@pytest.mark.parametrize("changes", [{"head": "t_ant_dir=ND\n"}, {"t_azm_to": 120}])
def test_each_sign_of_a_turning_beam_counts(changes):
    (finding,) = compliance.check(notice(**changes), select="F1249-ARC").findings
    assert finding.value == pytest.approx(30)


def test_the_receiver_farthest_from_the_axis_is_another_reading():
    # They lie at 89.0° and 89.9°, and 6.25 dB at 1° off the arc is just enough.
    receivers = [("+000103", "+0480000"), ("+000006", "+0480000")]
    dish = {"t_azm_max_e": 89, "t_bmwdth": 1.4, "t_pwr_dbw": 49}
    assert compliance.check(notice(**dish), select="F1249-ARC").exit_code == 0
    assert compliance.check(notice(**dish, receivers=receivers), select="F1249-ARC").exit_code == 3


def test_each_of_several_receivers_has_to_be_a_place():
    (error,) = compliance.check(notice(receivers=[("+000500", "+0470840"), ("0.1", "+0471000")])).errors
    assert error.column == "RX_STATION t_lat"
