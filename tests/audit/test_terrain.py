"""The warnings and assumptions of a run with elevation tiles."""

import math

import numpy as np
import pytest

import compliance
from tests.audit.declarations import is_the_users_choice, reaches_the_verdict
from tests.helpers import only, table, write
from tests.tiles import SITE, hgt, landscape, loss_by_hand_db, mesa

ON_A_MAST = SITE | {"altitude_m": "", "mast_m": 20}


def notes(results):
    return [note["message"] for note in results.to_dict()["assumptions"]]


@is_the_users_choice("readers/stations/tile_heights.py:_fill", "The user names the tiles that give the ground.")
@is_the_users_choice("results/assessment.py:_note_passes_on_terrain", "The user names the tiles that earn it.")
def test_a_blank_ground_is_filled_from_the_tile():
    weak = ON_A_MAST | {"id": "B", "eirp_dbw": 10, "ground_m": 100}
    results = compliance.check(table(ON_A_MAST, weak), select=["F1249-DRS"], terrain=mesa(335))
    assert results.findings[0].value == pytest.approx(32 - loss_by_hand_db(335, antenna_m=100 + 20), abs=0.03)
    filled, credited = notes(results)
    assert filled == "ground_m is taken from the elevation tiles for 1 station"
    assert credited.startswith("F1249-DRS is met by 1 station only with the credit for terrain")


def test_with_tiles_a_table_needs_no_column_for_the_ground():
    stations = write(
        "a.csv", "latitude,longitude,mast_m,azimuth_deg,elevation_deg,frequency_mhz,eirp_dbw\n0,-61,20,0,0,26000,10\n"
    )
    assert compliance.check(stations, select=["F1249"]).exit_code == 2
    assert compliance.check(stations, select=["F1249"], terrain=mesa(100)).exit_code == 0


def test_the_tile_goes_before_a_maps_default_ground_and_takes_its_default_mast():
    columns = write("map.toml", "[defaults]\nground_m = 0\nmast_m = 30\n")
    results = compliance.check(table(SITE | {"altitude_m": ""}), columns=columns, terrain=mesa(345))
    assert only(results, "F1249-DRS").value == pytest.approx(32 - loss_by_hand_db(345, antenna_m=130), abs=0.03)


def test_the_far_ground_is_filled_too_and_gives_the_elevation():
    # The far end is on the mesa, 4,453 m away and 280 m higher: 3.60°, less 0.02° for the Earth's curve.
    hop = ON_A_MAST | {
        "azimuth_deg": "",
        "elevation_deg": "",
        "rx_latitude": 0,
        "rx_longitude": -61.04,
        "rx_mast_m": 20,
    }
    results = compliance.check(table(hop), terrain=mesa(380))
    elevation_deg = results.assessments[0].stations.stations.pointing.elevation_deg[0]
    assert elevation_deg == pytest.approx(math.degrees(math.atan(280 / 4453)) - 0.02, abs=0.01)
    assert "rx_ground_m is taken from the elevation tiles for 1 station" in notes(results)


def test_a_stated_elevation_is_not_doubted_for_the_error_of_a_tile():
    hop = ON_A_MAST | {"rx_latitude": 0, "rx_longitude": -61.04, "rx_mast_m": 20}
    # 15 m at that distance is 0.19°.
    for top_m, is_doubted in [(395, False), (410, True)]:
        stations = compliance.check(table(hop), terrain=mesa(top_m)).assessments[0].stations.stations
        assert bool(stations.doubts) is is_doubted


@reaches_the_verdict("readers/stations/tile_heights.py:_fill", "The altitude stays unknown.")
@pytest.mark.parametrize("changes", [{}, {"longitude": -60}])
def test_a_void_or_a_missing_tile_leaves_the_ground_blank(changes):
    voids = landscape(lambda east_m, _: np.full(east_m.shape, -32768))
    results = compliance.check(table(ON_A_MAST | changes), select=["F1249-DRS"], terrain=voids)
    assert "the elevation tiles cannot fill it" in results.warnings[0].message
    assert (only(results, "F1249-DRS").status, results.exit_code) == ("not_evaluated", 3)


HOP = ON_A_MAST | {"azimuth_deg": "", "elevation_deg": "", "rx_latitude": 0, "rx_longitude": -61.009, "rx_mast_m": 20}


def slope(rise_m):
    """The ground rises by so much toward the far end of HOP, which is 1,002 m to the west, and is level beyond."""
    return landscape(lambda east_m, _: 100 + np.where(east_m < -950, rise_m, 0))


def arc_status(station, terrain):
    return only(compliance.check(table(station), select=["F1249-ARC"], terrain=terrain), "F1249-ARC").status


def test_a_derived_elevation_is_judged_over_the_error_of_the_tile():
    # Due west on the equator the arc is upright, and ends 0.6° under the horizontal. 2 dB needs 0.57° from it.
    strong = HOP | {"eirp_dbw": 45}
    assert arc_status(strong | {"ground_m": 100, "rx_ground_m": 75}, slope(-25)) == "pass"
    assert arc_status(strong, slope(-25)) == "not_evaluated"
    assert arc_status(strong, slope(-45)) == "pass"
    assert arc_status(strong, slope(20)) == "fail"


def test_the_error_of_the_tile_is_also_tried_where_it_is_nearest_to_the_arc():
    # From 45°N the arc leans. It crosses the azimuth 255° about 6.3° up, and the hop is 400 m long, so 15 m is 2.1°.
    site = {"latitude": 45.5, "longitude": 10.5, "rx_latitude": 45.49907, "rx_longitude": 10.49506, "rx_mast_m": 72}
    narrow = HOP | site | {"gain_dbi": 50, "eirp_dbw": 44}
    plain = hgt("N45E010.hgt", 100)
    for mast_m in (72 - 15, 72, 72 + 15):
        assert arc_status(narrow | {"ground_m": 100, "rx_ground_m": 100, "rx_mast_m": mast_m}, None) == "pass"
    assert arc_status(narrow, plain) == "not_evaluated"
    (doubt,) = compliance.check(table(narrow), terrain=plain).doubts
    assert "whose error of 15 m is 2.15° on this hop" in doubt.message


@pytest.mark.parametrize("near_end", [{"ground_m": 0}, {"ground_m": 400}, {"altitude_m": 900, "mast_m": ""}])
def test_a_site_that_disagrees_with_the_tile_gives_no_sure_slope_to_a_far_end_on_it(near_end):
    strong = HOP | {"eirp_dbw": 45, "rx_latitude": 0.0005}
    assert arc_status(strong | {"ground_m": 100}, slope(0)) == "pass"
    assert arc_status(strong | near_end, slope(0)) == "not_evaluated"
