"""What the warnings, notes and defaults of the table readers can do to a verdict."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import compliance
from tests.audit.declarations import cannot_change_a_verdict, is_the_users_choice, reaches_the_verdict
from tests.helpers import essence, write
from tests.readers.stations.samples import check, doubted_columns, statuses, values

HEADER = "id,latitude,longitude,altitude_m,azimuth_deg,elevation_deg,frequency_mhz,bandwidth_mhz,eirp_dbw,gain_dbi"
ROW = "A,0,47,100,90,90,26000,10,33,40"


def notes(results):
    return [note["message"] for note in results.to_dict()["assumptions"]]


def least_margins(results):
    assert not results.errors, results.errors[0]
    return {finding.rule: finding.margin for finding in results.findings if finding.margin is not None}


@is_the_users_choice("readers/stations/assembly.py:_stations", "a blank is documented as no power control")
def test_blank_power_control_is_none_unless_something_says_otherwise():
    assert essence(check({"atpc_db": ""})) == essence(check({"atpc_db": 0}))
    assert check({"atpc_db": "", "ATPC in use": "Y"}).exit_code == 3


@cannot_change_a_verdict("readers/stations/powers.py:read_powers", "no loss is the most power, and the least gain")
@given(
    given_keys=st.sampled_from([("power_dbw", "gain_dbi"), ("eirp_dbw", "gain_dbi"), ("eirp_dbw", "power_dbw")]),
    loss_db=st.floats(0, 10),
    gain_dbi=st.floats(25, 55),
    azimuth_deg=st.floats(0, 90) | st.floats(85, 90),
    frequency_mhz=st.sampled_from([6175, 26000]),
    pattern=st.sampled_from(["F.699", "F.1245"]),
)
def test_a_blank_feeder_loss_is_the_harshest(given_keys, loss_db, gain_dbi, azimuth_deg, frequency_mhz, pattern):
    levels = {"eirp_dbw": 50, "gain_dbi": gain_dbi, "power_dbw": 50 - gain_dbi + loss_db}
    row = {key: f"{level:.6f}" if key in given_keys else "" for key, level in levels.items()}
    row |= {"azimuth_deg": f"{azimuth_deg:.4f}", "elevation_deg": 0, "frequency_mhz": frequency_mhz, "pattern": pattern}
    blank, true = check(row), check(row | {"feeder_loss_db": f"{loss_db:.6f}"})
    assert blank.exit_code != 0 or true.exit_code == 0


@cannot_change_a_verdict("readers/stations/heights.py:_horizon_m", "land above sea level only hides more of the orbit")
@given(
    latitude=st.floats(0, 80),
    azimuth_deg=st.floats(85, 180),
    elevation_deg=st.floats(-3, 3),
    horizon_m=st.floats(0, 2000),
)
def test_a_blank_horizon_is_the_harshest(latitude, azimuth_deg, elevation_deg, horizon_m):
    figures = {"latitude": latitude, "azimuth_deg": azimuth_deg, "elevation_deg": elevation_deg}
    row = {key: f"{figure:.3f}" for key, figure in figures.items()} | {"altitude_m": 2000, "eirp_dbw": 50}
    blank, true = least_margins(check(row)), least_margins(check(row | {"horizon_m": f"{horizon_m:.0f}"}))
    assert all(blank[rule] <= margin + 0.01 for rule, margin in true.items())


@is_the_users_choice("readers/stations/defaults.py:apply_defaults", "the map states the value, and the results list it")
def test_a_default_is_listed_and_yields_to_the_table():
    columns = "[defaults]\neirp_dbw = 30"
    results = check({"eirp_dbw": ""}, {"eirp_dbw": 60}, columns=columns)
    assert (values(results, "RR21-3"), notes(results)) == ([30, 60], ["eirp_dbw = 30 is assumed for 1 station"])
    assert doubted_columns(check({"eirp_dbw": "", "Max EIRP (dBW)": 60}, columns=columns)) == ["Max EIRP (dBW)"]


@is_the_users_choice("readers/stations/table.py:_note_rows_left_out", "the map leaves out only rows with another value")
def test_a_filter_leaves_out_no_blank():
    rows = [{"status": "A"}, {"status": "X", "eirp_dbw": 60}, {"status": "", "eirp_dbw": 60}]
    results = check(*rows, columns='[keep]\nstatus = ["A"]')
    assert notes(results) == ["only rows where status is A are checked; 1 row left out"]
    assert statuses(results, "RR21-3") == ["pass", "not_evaluated"]


@reaches_the_verdict("readers/tables/placeholders.py:note_cells_blanked", "the cell counts as any other blank")
def test_a_placeholder_is_a_blank():
    results = check({"eirp_dbw": 1}, columns="blanks = [1]")
    assert notes(results) == ["the values under [blanks] are read as blank in 1 cell"]
    assert statuses(results, "RR21-3") == ["not_evaluated"]


@reaches_the_verdict("readers/tables/column_units.py:_report_missing_unit", "its figures are judged as a doubt")
@pytest.mark.parametrize(("header", "cell"), [("eirp", 45), ("bandwidth", 2)])
def test_a_column_without_a_unit(header, cell):
    results = check({header: cell})
    assert "names no unit" in results.warnings[0].message
    assert doubted_columns(results) == [header]


@reaches_the_verdict("readers/tables/headers.py:_warn_of_bare_elevation", "a figure that fits a height is a doubt")
def test_a_bare_elevation():
    results = check({"elevation_deg": None, "elevation": 60, "azimuth_deg": 0, "eirp_dbw": 45})
    assert "is read as the beam's angle" in results.warnings[0].message
    assert doubted_columns(results) == ["elevation"]


@cannot_change_a_verdict("readers/tables/mapped_columns.py:_as_its_header_says", "it is read as the higher of the two")
def test_an_erp_that_a_map_calls_an_eirp():
    results = check({"eirp_dbw": None, "ERP": 54}, columns='[columns]\neirp_dbw = "ERP"')
    assert "is an e.r.p." in results.warnings[0].message
    assert values(results, "RR21-3") == pytest.approx([54 + 2.15])


@cannot_change_a_verdict("readers/tables/row_shapes.py:warn_of_stray_quotes", "the row has every cell, or is refused")
def test_a_stray_quote():
    whole = compliance.check(write("a.csv", f'{HEADER},note,atpc_db\n{ROW},"6 ft,15\n{ROW},x,15\n'))
    assert "never closed" in whole.warnings[0].message
    assert statuses(whole, "F1249-ATPC") == ["fail", "fail"]
    for ending in ('"6 ft', '"6 ft, dish,15'):
        assert compliance.check(write("a.csv", f"{HEADER},note,atpc_db\n{ROW},{ending}\n")).exit_code == 2


@is_the_users_choice(
    "readers/tables/row_shapes.py:warn_of_trimmed_rows",
    "cells left off the end are documented as blank; a row that may have shifted, or lost a cell, is doubted",
)
def test_a_trimmed_row():
    trimmed = compliance.check(write("a.csv", f"{HEADER},feeder_loss_db,atpc_db\n{ROW}\n"))
    assert "fewer cells" in trimmed.warnings[0].message
    assert essence(trimmed) == essence(check({}))
    assert compliance.check(write("a.csv", f"{HEADER},feeder_loss_db,atpc_db\n{ROW},15\n")).exit_code == 3
    the_only_short_one = compliance.check(write("a.csv", f"{HEADER},atpc_db\n{ROW}\n{ROW},15\n"))
    assert statuses(the_only_short_one, "F1249-ATPC") == ["not_evaluated", "fail"]
    all_trimmed = compliance.check(write("a.csv", f"{HEADER},atpc_db\n{ROW}\n{ROW}\n{ROW},15\n"))
    assert statuses(all_trimmed, "F1249-ATPC") == ["fail"]


@reaches_the_verdict(
    "readers/tables/unread_columns.py:warn_of_near_misses",
    "the column is judged as a doubt, or a rule lacks it, or it could only have helped",
)
@pytest.mark.parametrize(
    ("change", "exit_code"),
    [
        ({"atcp_db": 15}, 3),
        ({"eirp_densty_dbw_mhz": 30}, 3),
        ({"eirp_dbw": None, "eirp_dwb": 33}, 3),
        ({"elevation_deg": None, "eirp_dbw": 45, "tilt": 0}, 3),
        ({"eirp_dbw": None, "power_dbw": -5, "feeder_los_db": 3}, 1),
        ({"eirp_dbw": 35, "difraction_loss_db": 10}, 1),
    ],
)
def test_a_near_miss(change, exit_code):
    results = check(change)
    assert "is not read" in results.warnings[0].message
    assert results.exit_code == exit_code
