"""What the warnings and defaults of antennas, envelopes and notices can do to a verdict."""

import numpy as np
import pytest

import compliance
from tests.audit.declarations import cannot_change_a_verdict, reaches_the_verdict
from tests.helpers import essence, judge, table, write
from tests.readers.stations.test_t11 import notice

WAVELENGTH_M = 299_792_458 / 26e9


@reaches_the_verdict("readers/stations/dishes.py:_warn_of_dish_too_small", "the gain's own lobe is another reading")
def test_too_small_a_dish_has_a_lower_side_lobe():
    # At 2.2° the 38 wavelengths here give 41.68 − 25.70 = 15.98 dB, where the gain's 50 give only 15.23.
    station = {"azimuth_deg": 87.8, "eirp_dbw": 58.5}
    assert judge("F1249-ARC", **station).status == "fail"
    assert judge("F1249-ARC", **station, diameter_m=38 * WAVELENGTH_M).status == "not_evaluated"

    results = compliance.check(table({"azimuth_deg": 86, "eirp_dbw": 60, "diameter_m": 0.3}), select="F1249-ARC")
    assert "cannot give 41.68 dBi" in results.warnings[0].message
    assert results.exit_code == 3


@reaches_the_verdict("readers/stations/envelopes.py:read_envelope", "a lobe beyond the end is another reading")
def test_a_cut_that_ends_in_a_null():
    # F.699 is 41.68 − (35.01 − 25 log 3) = 18.6 dB down at 3°.
    station = {"azimuth_deg": 85, "pattern": write("a.txt", "0 0\n0.7 3\n3 45\n")}
    results = compliance.check(table(station | {"eirp_dbw": 70}), select="F1249-ARC")
    assert "a cut ends at 3°" in results.warnings[0].message
    assert results.exit_code == 3
    assert judge("F1249-ARC", **station, eirp_dbw=60.9).status == "pass"


def test_a_cut_that_ends_far_out_keeps_its_near_lobes():
    station = {"azimuth_deg": 88, "eirp_dbw": 62, "pattern": write("a.txt", "0 0\n0.7 3\n2 20\n90 70\n")}
    assert judge("F1249-ARC", **station).status == "pass"


def test_a_short_cut_beside_a_whole_one_can_only_lower_the_discrimination():
    whole = "GUNITS:,DBI/DBR\nPATCUT:,AZ\n0,0\n0.7,-3\n2,-20\n10,-30\n180,-60\n"
    for last_db, expected_db in ((-55, 30), (-25, 25)):
        write("a.adf", f"{whole}PATCUT:,EL\n0,0\n0.7,-3\n2,-20\n5,{last_db}\n")
        assert judge("F1249-ARC", azimuth_deg=80, pattern="a.adf").value == pytest.approx(20 - expected_db, abs=0.01)


def with_notice(lines):
    text = notice().read_text(encoding="utf-8").replace("t_num_notices=1", "t_num_notices=2")
    return compliance.check(write("b.txt", f"<NOTICE>\n{lines}\n</NOTICE>\n{text}"))


@reaches_the_verdict("readers/stations/t11.py:_rows", "a notice that may be of a fixed transmitter is a doubt")
@pytest.mark.parametrize(
    ("lines", "exit_code"),
    [
        ("t_notice_type=T14\nt_freq_assgn=26000", 3),
        ("t_notice_type=T17", 3),
        ("t_notice_type=T71\nt_freq_assgn=26000", 3),
        ("t_notice_type=T12\nt_stn_cls=FX\nt_freq_assgn=26000", 3),
        ("t_notice_type=T12\nt_freq_assgn=26000", 0),
        ("t_notice_type=T13\nt_freq_assgn=26000", 0),
        ("t_notice_type=T14\nt_stn_cls=FB\nt_freq_assgn=26000", 0),
        ("t_notice_type=G11\nt_stn_cls=FX\nt_freq_assgn=470", 0),
        ("t_notice_type=T14\nt_action=SUPPRESS", 0),
        ("t_notice_type=T11\nt_action=WITHDRAW", 0),
    ],
)
def test_skipped_notices(lines, exit_code):
    results = with_notice(lines)
    assert "skipped 1 notice" in results.warnings[0].message
    assert results.exit_code == exit_code


@reaches_the_verdict("readers/stations/t11.py:_add_receivers", "the azimuth becomes unknown")
def test_a_receiver_outside_the_beam():
    # From 0°N 47°E these lie at 60.2°, 60.2° and 90°, which is on the arc.
    ahead, farther, east = ("+000500", "+0470840"), ("+001000", "+0471720"), ("+000000", "+0471000")
    results = compliance.check(notice(receivers=[ahead, east], t_pwr_dbw=45), select="F1249-ARC")
    assert (results.exit_code, results.warnings[0].column) == (3, "t_azm_max_e")

    points = "".join(f"<POINT>\nt_lat={lat}\nt_long={long}\n</POINT>\n" for lat, long in (ahead, east))
    multipoint = f"<RX_STATION>\nt_geo_type=MULTIPOINT\n{points}</RX_STATION>\n"
    assert compliance.check(notice(multipoint, t_pwr_dbw=45), select="F1249-ARC").exit_code == 3

    for harmless in ({"receivers": [ahead, farther]}, {"receivers": [ahead, east], "t_bmwdth": 90, "t_gain_max": 18}):
        results = compliance.check(notice(**harmless), select="F1249-ARC")
        assert (results.exit_code, results.warnings) == (0, [])


@cannot_change_a_verdict("rules/stations/allowances.py:warn_of_stray_claims", "the loss is not credited at all")
def test_a_stray_claim_earns_nothing():
    overhead = {"elevation_deg": 90, "eirp_dbw": 36}
    claimed = compliance.check(table(overhead | {"diffraction_loss_db": 20, "diffraction_toward_deg": 47.2}))
    assert "is not a relay position" in claimed.warnings[0].message
    assert claimed.exit_code == 1
    assert essence(claimed) == essence(compliance.check(table(overhead)))


def test_a_blank_pattern_is_the_stricter_of_the_two_references():
    rows = [
        {"gain_dbi": gain, "azimuth_deg": 90 - off} for gain in (21, 30, 42, 55) for off in np.geomspace(0.1, 90, 40)
    ]

    def densities(pattern):
        findings = compliance.check(table(*(row | {"pattern": pattern} for row in rows)), select="F1249-ARC").findings
        return np.array([finding.value for finding in findings])

    assert (densities("") == densities("F.699")).all()
    assert (densities("") >= densities("F.1245") - 0.01).all()


@pytest.mark.parametrize("pattern", ["", "F.1245"])
@pytest.mark.parametrize(("gain", "k"), [(2, 0.7), (8, 0.7), (13, 0.7), (18, 0.7), (23, 0)])
def test_an_omnidirectional_antenna_earns_no_more_than_f1336_gives_it(gain, k, pattern):
    # k is 0.7 for the high side lobes of antennas below 3 GHz. The arc rises due east, above a beam that dips.
    dips = np.linspace(1, 85, 43)
    site = {"azimuth_deg": "ND", "altitude_m": 0, "gain_dbi": gain, "pattern": pattern}
    findings = compliance.check(table(*(site | {"elevation_deg": -dip} for dip in dips)), select="F1249-ARC").findings
    x = dips / (107.6 * 10 ** (-gain / 10))
    f1336_db = np.minimum(12 * x**2, 12 - 10 * np.log10(np.maximum(x, 1) ** -1.5 + k))
    assert (20 - np.array([finding.value for finding in findings]) <= f1336_db + 0.01).all()
