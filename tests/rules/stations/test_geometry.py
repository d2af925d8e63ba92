"""What the station rules take a station's separations to be."""

import pytest

import compliance
from tests.helpers import essence, judge, table, write

POINTING_RULES = ["F1249-DRS", "F1249-ATPC", "F1249-ARC", "RR21-2", "RR21-4"]


@pytest.mark.parametrize("rule", POINTING_RULES)
@pytest.mark.parametrize("azimuth", [180, "ND"])
def test_what_is_below_the_horizon_passes_with_no_value(rule, azimuth):
    frequency_mhz = 6000 if rule == "RR21-4" else 26000
    finding = judge(rule, latitude=88, azimuth_deg=azimuth, eirp_dbw=90, atpc_db=1, frequency_mhz=frequency_mhz)
    assert (finding.status, finding.value, finding.margin) == ("pass", None, None)


@pytest.mark.parametrize("rule", POINTING_RULES)
@pytest.mark.parametrize("blank", ["azimuth_deg", "elevation_deg", "altitude_m"])
def test_an_unknown_aim_is_not_taken_for_a_hidden_arc(rule, blank):
    frequency_mhz = 6000 if rule == "RR21-4" else 26000
    finding = judge(rule, latitude=88, eirp_dbw=54, atpc_db=1, frequency_mhz=frequency_mhz, **{blank: ""})
    assert finding.status == "not_evaluated"
    assert blank in finding.remedy


def test_a_non_directional_antenna_misses_a_position_only_in_elevation():
    # 47°E is overhead. 59°E stands at 90° − atan(sin 12° / (cos 12° − 0.1513)) = 75.89°.
    overhead = judge("F1249-DRS", azimuth_deg="ND", elevation_deg=89, eirp_dbw=45)
    assert (overhead.details["separation_deg"], overhead.details["longitude_deg"]) == pytest.approx((1, 47), abs=0.005)
    assert (overhead.status, overhead.value) == ("fail", pytest.approx(35 - 6.25, abs=0.06))
    lower = judge("F1249-DRS", azimuth_deg="ND", elevation_deg=75)
    assert (lower.details["separation_deg"], lower.details["longitude_deg"]) == pytest.approx((0.89, 59), abs=0.01)


def test_a_station_s_findings_do_not_depend_on_the_others(monkeypatch):
    stations = [
        {"id": "up", "elevation_deg": 89.5, "eirp_dbw": 45, "diffraction_loss_db": 2, "diffraction_toward_deg": 47},
        {"id": "round", "azimuth_deg": "ND", "elevation_deg": 75, "eirp_dbw": 44},
        {"id": "polar", "latitude": 88},
        {"id": "lost", "azimuth_deg": "", "eirp_dbw": 50},
        {"id": "low", "frequency_mhz": 6000, "azimuth_deg": 89, "eirp_dbw": 52},
        {"id": "away", "azimuth_deg": 10, "atpc_db": 12},
        {"id": "high", "frequency_mhz": 13000, "azimuth_deg": 269, "eirp_dbw": 56},
    ]
    alone = [finding for station in stations for finding in essence(compliance.check(table(station)))]
    monkeypatch.setattr("compliance.rules.stations.catalogue._STATIONS_AT_A_TIME", 2)
    assert essence(compliance.check(table(*stations))) == alone


@pytest.mark.parametrize("azimuth", [90, "ND"])
def test_a_single_position_in_view_is_protected(azimuth):
    write("compliance.toml", "[rules.positions]\nedition_4_deg = [-139, 47]")
    finding = judge("F1249-DRS", azimuth_deg=azimuth, elevation_deg=90, eirp_dbw=36)
    assert (finding.status, finding.details["longitude_deg"]) == ("fail", 47)
