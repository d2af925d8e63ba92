"""Limits worked by hand; see STATION for the geometry."""

import pytest

import compliance
from tests.helpers import STATION, judge, only, table

UP = {"elevation_deg": 90}
# From here 47°E stands 0.5° below the eastern horizon, and refraction can lift it to the beam.
LOW = {"longitude": -34.8, "elevation_deg": 0.25}
SIX = {"frequency_mhz": 6000}
EDGES = [
    # Rule, station, the column that is moved, its value at the limit, and the status just past it.
    ("F1249-DRS", UP, "eirp_dbw", 34, "fail"),  # 24 + 10 log 10
    ("F1249-DRS", UP | {"bandwidth_mhz": 0.25}, "eirp_dbw", 24, "fail"),
    ("F1249-DRS", UP | {"bandwidth_mhz": "", "emission": "100MD7W;10M0D7W"}, "eirp_dbw", 34, "fail"),
    ("F1249-DRS", UP, "eirp_density_dbw_mhz", 24, "fail"),
    ("F1249-DRS", LOW | {"azimuth_deg": 89}, "eirp_dbw", 40.25, "fail"),  # + 0.0025 × 50²
    ("F1249-DRS", UP | {"diffraction_loss_db": 6, "diffraction_toward_deg": 47}, "eirp_dbw", 40, "fail"),
    ("F1249-DRS", UP | {"diffraction_loss_db": 6, "diffraction_toward_deg": 59}, "eirp_dbw", 34, "fail"),
    ("F1249-DRS", UP | {"atpc_db": 20}, "eirp_dbw", 34, "fail"),
    ("F1249-ATPC", UP | {"eirp_dbw": 34}, "atpc_db", 9, "fail"),
    ("F1249-ARC", {}, "eirp_dbw", 43, "fail"),
    ("F1249-ARC", {"azimuth_deg": 89}, "eirp_dbw", 49.25, "fail"),
    ("F1249-ARC", {"azimuth_deg": "ND"}, "eirp_dbw", 43, "fail"),
    ("RR21-2", SIX, "eirp_dbw", 35, "warn"),
    ("RR21-2", SIX | {"eirp_dbw": 30}, "atpc_db", 5, "warn"),
    ("RR21-2", {"frequency_mhz": 13000}, "eirp_dbw", 45, "warn"),
    ("RR21-2", {}, "eirp_dbw", 34, "warn"),
    ("RR21-2", SIX | {"eirp_dbw": 50}, "azimuth_deg", 88, "warn"),
    ("RR21-2", {"frequency_mhz": 13000, "eirp_dbw": 50}, "azimuth_deg", 88.5, "warn"),
    ("RR21-2", {"eirp_dbw": 50}, "azimuth_deg", 88.5, "warn"),
    ("RR21-3", {}, "eirp_dbw", 55, "fail"),
    ("RR21-3", {"eirp_dbw": 50}, "atpc_db", 5, "fail"),
    ("RR21-4", SIX, "eirp_dbw", 47, "fail"),
    ("RR21-4", SIX | {"azimuth_deg": 89.5}, "eirp_dbw", 47, "fail"),
    # 100 wavelengths, 1° off: the worst ray is 8 / (0.005 × 100²) = 0.16° off the axis, 0.64 dB down, allowed 49.72.
    ("RR21-4", SIX | {"azimuth_deg": 89, "gain_dbi": 47.7}, "eirp_dbw", 50.36, "fail"),
    # 20 wavelengths, 1.9° off: the ray 1.4° off the axis is 1.96 dB down, and allowed 47.
    ("RR21-4", SIX | {"azimuth_deg": 88.1, "gain_dbi": 33.7206}, "eirp_dbw", 48.96, "fail"),
    ("RR21-5", SIX | {"gain_dbi": 30}, "eirp_dbw", 43, "fail"),
    ("RR21-5", {"eirp_dbw": "", "feeder_loss_db": 2}, "power_dbw", 12, "fail"),
    ("RR21-5A", {"frequency_mhz": 18700, "eirp_dbw": ""}, "power_dbw", -3, "fail"),
]


@pytest.mark.parametrize(("rule", "station", "column", "edge", "broken"), EDGES)
def test_just_inside_and_just_outside(rule, station, column, edge, broken):
    inside, outside = (judge(rule, **station | {column: edge + step}) for step in (-0.01, 0.01))
    assert (inside.status, outside.status) == ("pass", broken)
    assert outside.margin < 0
    assert inside.remedy is None
    assert outside.remedy.startswith("lower the power by")


def test_a_value_equal_to_its_limit_passes():
    finding = judge("RR21-3", eirp_dbw="", power_dbm=43.1, gain_dbi=42.1, feeder_loss_db=0.2)
    assert (finding.status, finding.margin) == ("pass", 0)


@pytest.mark.parametrize(
    ("rule", "frequency", "applies"),
    [
        ("F1249-DRS", 25245, False),
        ("F1249-DRS", 25245.01, True),
        ("F1249-ARC", 27505, False),
        ("F1249-ARC", 27504.99, True),
        ("RR21-5A", 18595, False),
        ("RR21-5A", 18596, True),
        ("RR21-3", 38000, False),
        ("RR21-4", 11000, False),
        ("RR21-2", 23000, False),
        ("F1249-ATPC", 26000, False),
    ],
)
def test_a_rule_applies_when_the_bands_overlap(rule, frequency, applies):
    assert (judge(rule, frequency_mhz=frequency) is not None) == applies


def test_the_widest_emission_decides_the_overlap():
    assert judge("F1249-ARC", frequency_mhz=25230, bandwidth_mhz="", emission="7M00D7W 56M0D7W")


def test_regional_and_footnote_bands_say_so():
    path = table({"frequency_mhz": 11000})
    assert "only in Region 1" in only(compliance.check(path), "RR21-3").message
    assert compliance.check(path, region=1).verdict == "pass"
    assert compliance.check(table({"frequency_mhz": 11000, "longitude": -60}), region=2).verdict == "incomplete"
    assert "footnote" in judge("RR21-3", frequency_mhz=14000).message


@pytest.mark.parametrize(
    ("rule", "station", "status"),
    [
        ("F1249-DRS", UP | {"eirp_dbw": ""}, "not_evaluated"),
        ("F1249-DRS", {"eirp_dbw": "", "latitude": 88}, "pass"),  # nothing is in view
        ("F1249-DRS", {"gain_dbi": "", "eirp_dbw": 34}, "pass"),  # within the limit even on the axis
        ("F1249-DRS", {"gain_dbi": "", "eirp_dbw": 35, "azimuth_deg": 0}, "not_evaluated"),
        ("F1249-DRS", {"gain_dbi": "", "eirp_dbw": "", "power_dbw": -20}, "not_evaluated"),
        ("F1249-DRS", UP | {"bandwidth_mhz": ""}, "not_evaluated"),
        ("F1249-DRS", UP | {"bandwidth_mhz": "", "emission": "00M0F7W"}, "not_evaluated"),
        ("F1249-DRS", UP | {"bandwidth_mhz": "", "eirp_dbw": 24}, "pass"),
        ("F1249-DRS", {"elevation_deg": "", "eirp_dbw": 35}, "not_evaluated"),
        ("F1249-DRS", {"altitude_m": "", "eirp_dbw": 35}, "not_evaluated"),
        ("F1249-ARC", {"gain_dbi": "", "eirp_dbw": 44}, "fail"),  # on the axis the pattern does not matter
        ("RR21-2", SIX | {"eirp_dbw": "", "azimuth_deg": 80}, "pass"),
        ("RR21-2", SIX | {"eirp_dbw": ""}, "not_evaluated"),
        ("RR21-2", SIX | {"eirp_dbw": 36, "azimuth_deg": ""}, "not_evaluated"),
        ("RR21-3", {"eirp_dbw": ""}, "not_evaluated"),
        ("RR21-4", SIX | {"gain_dbi": "", "eirp_dbw": 52, "azimuth_deg": 89}, "fail"),
        ("RR21-4", SIX | {"gain_dbi": "", "eirp_dbw": 50, "azimuth_deg": 89}, "not_evaluated"),
        ("RR21-5", {"gain_dbi": ""}, "not_evaluated"),
        ("RR21-5A", {"frequency_mhz": 18590, "bandwidth_mhz": "", "eirp_dbw": 50}, "not_evaluated"),
    ],
)
def test_a_blank_is_never_a_pass_by_default(rule, station, status):
    finding = judge(rule, **station)
    assert finding.status == status
    if status == "not_evaluated":
        assert (finding.value, finding.margin) == (None, None)
        assert any(column in finding.message for column, value in station.items() if value == "")


def test_a_high_antenna_is_said_to_be_outside_the_fits():
    assert "4,000 m" in judge("F1249-ARC", altitude_m=4001).message
    assert "4,000 m" not in judge("F1249-ARC", altitude_m=4000).message


def test_the_later_positions_are_a_choice(cli):
    path = table(UP | {"longitude": 9, "eirp_dbw": 36})
    assert cli("check", path, "--select F1249-DRS").status == 0
    later = cli("check", path, "--select F1249-DRS --positions-edition 5")
    assert later.status == 1
    assert "edition 5 (unconfirmed)" in later.out


def test_a_claim_toward_no_position_warns():
    results = compliance.check(table(UP | {"eirp_dbw": 36, "diffraction_loss_db": 9, "diffraction_toward_deg": 48}))
    assert only(results, "F1249-DRS").status == "fail"
    assert "not a relay position" in results.warnings[0].message


def test_the_default_station_passes_everything():
    assert {finding.status for finding in compliance.check(table(STATION)).findings} == {"pass"}
