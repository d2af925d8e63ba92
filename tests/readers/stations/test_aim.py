"""The aim of a station against its far end.

On the equator, due east is on the arc. There 45 dBW in 10 MHz breaks F1249-ARC by 2 dB, and passes 1° away.
"""

import pyproj
import pytest

import compliance
from tests.helpers import judge, only, table

STRONG = {"eirp_dbw": 45}


def far_end(azimuth_deg, length_m, latitude=0):
    far_longitude, far_latitude, _ = pyproj.Geod(ellps="WGS84").fwd(47, latitude, azimuth_deg, length_m)
    return {"latitude": latitude, "rx_latitude": far_latitude, "rx_longitude": far_longitude}


@pytest.mark.parametrize("latitude", [-60, 0, 46])
@pytest.mark.parametrize("azimuth_deg", [20, 135, 300])
def test_the_bearing_in_the_warning_is_the_geodesic(latitude, azimuth_deg):
    warning = compliance.check(
        table(far_end(azimuth_deg, 50_000, latitude) | {"azimuth_deg": azimuth_deg + 10})
    ).warnings[0]
    assert f"the far end lies at {azimuth_deg:.2f}°" in warning.message


@pytest.mark.parametrize(
    ("stated_deg", "far_end_deg", "status"),
    [
        (89, 90, "not_evaluated"),
        (90, 89, "not_evaluated"),
        (270 - 1, 90, "not_evaluated"),
        (89, 80, "pass"),
        (90.2, 89.8, "fail"),
    ],
)
def test_both_azimuths_are_judged(stated_deg, far_end_deg, status):
    assert judge("F1249-ARC", **STRONG, azimuth_deg=stated_deg, **far_end(far_end_deg, 20_000)).status == status


def test_a_hop_too_short_to_give_a_bearing_does_not_overrule_the_azimuth():
    # 15 m across, at 500 m, is 1.7°.
    assert judge("F1249-ARC", **STRONG, azimuth_deg=89, **far_end(90, 500)).status == "pass"
    assert judge("F1249-ARC", **STRONG, azimuth_deg=88, **far_end(90, 500)).status == "not_evaluated"


@pytest.mark.parametrize(("stated_deg", "status"), [(-3, "not_evaluated"), (3, "fail"), ("", "fail")])
def test_both_elevations_are_judged(stated_deg, status):
    # 530 m up in 10 km is 3.03°, less 0.03° for the curve of a 4/3 Earth.
    finding = judge("F1249-ARC", **STRONG, elevation_deg=stated_deg, rx_altitude_m=630, **far_end(90, 10_000))
    assert finding.status == status
    if status == "not_evaluated":
        assert "elevation_deg (column 6) is -3°, but the far end lies at +3.00°" in finding.message


def test_an_aim_that_is_out_in_both_angles_is_judged_at_the_far_end():
    station = STRONG | far_end(90, 10_000) | {"rx_altitude_m": 630, "azimuth_deg": 80, "elevation_deg": -10}
    finding = judge("F1249-ARC", **station)
    assert [record["column"] for record in finding.details["doubts"]] == ["azimuth_deg", "elevation_deg"]


def test_a_far_end_on_the_other_side_of_the_world_puts_the_station_in_doubt():
    misplaced = STRONG | {"azimuth_deg": 0, "rx_latitude": 0.1}
    assert "the station itself may be misplaced" in judge("F1249-ARC", **misplaced, rx_longitude=-47).message
    assert judge("F1249-ARC", **misplaced | {"eirp_dbw": 40}, rx_longitude=-47).status == "pass"
    assert judge("F1249-ARC", **misplaced | {"rx_latitude": 0}, rx_longitude=0).status == "pass"


def test_readings_that_agree_leave_no_trace_in_the_verdict():
    results = compliance.check(table(far_end(10, 20_000) | {"azimuth_deg": 12}))
    assert (results.verdict, results.doubts, results.warnings) == ("pass", [], [])
    assert only(results, "RR21-3").details == {}


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [
        ("Site B latitude", "Site B longitude"),
        ("remote_lat", "remote_lon"),
        ("to_lat", "to_lng"),
        ("lat_b", "lon_b"),
        ("Receiver latitude", "Receiver longitude (deg)"),
    ],
)
def test_other_names_for_the_far_end(latitude, longitude):
    # Due east along the equator, and so on the arc.
    finding = judge("RR21-2", eirp_dbw=50, azimuth_deg="", **{latitude: 0, longitude: 47.1})
    assert (finding.status, finding.value) == ("warn", pytest.approx(0, abs=0.01))
