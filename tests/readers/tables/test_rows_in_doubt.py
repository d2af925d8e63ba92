"""Short rows, and rows that a filter can neither take nor leave."""

import pytest

import compliance
from tests.helpers import write
from tests.readers.stations.samples import check, doubted_columns, statuses

HEADER = "id latitude longitude altitude_m azimuth_deg elevation_deg frequency_mhz bandwidth_mhz power_dbw gain_dbi"
ROW = "A 0 47 100 90 90 26000 10 -7 40"
KEEP = '[keep]\nstatus = ["A"]'


def checked(more_header, *endings, separator=" ", end="\n"):
    lines = [f"{HEADER} {more_header}", *(f"{ROW} {ending}".strip() for ending in endings)]
    return compliance.check(write("a.txt", "\n".join(lines).replace(" ", separator) + end))


@pytest.mark.parametrize(
    ("more_header", "ending", "column"),
    [("feeder_loss_db atpc_db", "15", "feeder_loss_db"), ("length atpc_db", "15", "length")],
)
def test_between_spaces_an_empty_cell_shifts_the_rest(more_header, ending, column):
    (error,) = checked(more_header, ending).errors
    assert (error.line, error.column) == (2, column)
    assert "write - for it" in error.message


@pytest.mark.parametrize(
    ("more_header", "ending"),
    [
        ("feeder_loss_db atpc_db", ""),
        ("owner atpc_db", "Telco"),
        ("length note", "15"),
        ("feeder_loss_db atpc_db", "- 3"),
    ],
)
def test_a_short_row_in_which_nothing_can_have_shifted(more_header, ending):
    assert checked(more_header, ending).exit_code == 0


@pytest.mark.parametrize("separator", [",", "\t", ";"])
def test_a_lost_separator_may_put_power_control_under_a_loss(separator):
    assert doubted_columns(checked("feeder_loss_db atpc_db", "15", separator=separator)) == ["feeder_loss_db"]
    assert checked("feeder_loss_db atpc_db", "0.5", separator=separator).exit_code == 0


@pytest.mark.parametrize(
    ("more_header", "endings"),
    [
        ("name atpc_db", ["Hill 0", "15"]),
        ("name atpc_db", ["Hill 0", "Dale15"]),
        ("name atpc_db", ["yes"]),
        ("remark atpc_db feeder_loss_db", ["new 0 1", "15 1"]),
        ("remark owner atpc_db", ["new Telco 0", "15"]),
        ("remark eirp_max_dbw", ["new 33", "45"]),
        ("length eirp_max_dbw", ["12 33", "45"]),
        ("name eirp_density_dbw_mhz", ["Hill 23", "30"]),
    ],
)
def test_a_lost_separator_may_put_a_figure_under_an_earlier_column(more_header, endings):
    results = checked(more_header, *endings, separator=",")
    assert [(doubt.line, doubt.column) for doubt in results.doubts] == [(len(endings) + 1, more_header.split()[0])]


@pytest.mark.parametrize(
    ("more_header", "endings"),
    [
        ("name atpc_db", ["Hill 0", "Dale"]),
        ("name atpc_db", ["Hill 0", "4711"]),
        ("name atpc_db", ["Hill 0", "Dale15", "Dale16"]),
        ("length atpc_db", ["12 0", "15", "20"]),
    ],
)
def test_rows_that_were_only_trimmed(more_header, endings):
    assert checked(more_header, *endings, separator=",").exit_code == 0


def test_a_file_that_is_cut_short():
    assert doubted_columns(checked("atpc_db", "3", "", separator=",", end="")) == ["atpc_db"]
    assert doubted_columns(checked("atpc_db", "0", "", separator=",", end="")) == ["atpc_db"]
    assert checked("atpc_db", "0", "", separator=",").exit_code == 0
    assert checked("note", "x", "", separator=",", end="").exit_code == 0


def test_a_stray_quote_between_wide_spaces():
    results = checked("note atpc_db", '24" 15', separator="   ")
    assert statuses(results, "F1249-ATPC") == ["fail"]


@pytest.mark.parametrize("blank", ["", " ", "-", "n/a", "\\N", "nan", "NaN"])
def test_a_blank_in_a_filtered_column(blank):
    rows = [{"status": "A"}, {"status": blank, "eirp_dbw": 60}, {"status": blank}, {"status": "X", "eirp_dbw": 60}]
    results = check(*rows, columns=KEEP)
    assert statuses(results, "RR21-3") == ["pass", "not_evaluated", "pass"]
    assert [(doubt.line, doubt.column) for doubt in results.doubts] == [(3, "status")]
    assert statuses(check(*rows, columns='[keep]\nstatus = ["A", ""]'), "RR21-3") == ["pass", "fail", "pass"]


def test_another_filter_or_an_empty_row_settles_a_blank():
    total = dict.fromkeys(["latitude", "longitude", "frequency_mhz", "status"], "") | {"id": "Total", "kind": "P"}
    rows = [{"status": "A", "kind": "P"}, {"status": "", "kind": "Q", "eirp_dbw": 60}, total]
    results = check(*rows, columns=f'{KEEP}\nkind = ["P"]')
    assert (results.exit_code, results.summary["stations"]) == (0, 1)


def test_a_bad_row_that_may_not_count_is_a_doubt():
    results = check({"status": "A"}, {"status": "", "eirp_dbw": "lots"}, columns=KEEP)
    assert (doubted_columns(results), results.exit_code) == (["eirp_dbw"], 3)


# With 8 dB the station sends 31 dBW/MHz against 33. With the 15 dB of row B, which is aimed away, it sends 38.
AIMED_AWAY = "B 0 47 100 0 0 26000 10 -7 40"


def beside_other_rows(more_header, *rows, separator=","):
    text = "\n".join([f"{HEADER} {more_header}", *rows]).replace(" ", separator)
    return compliance.check(write("a.txt", text + "\n"))


@pytest.mark.parametrize("separator", [",", "\t", " "])
def test_the_only_short_row_may_have_lost_its_power_control(separator):
    results = beside_other_rows("atpc_db", f"{ROW} 8", ROW, f"{AIMED_AWAY} 15", separator=separator)
    assert [(doubt.line, doubt.column) for doubt in results.doubts] == [(3, "atpc_db")]
    assert statuses(results, "F1249-ATPC") == ["pass", "not_evaluated", "pass"]
    assert beside_other_rows("atpc_db", ROW, f"{AIMED_AWAY} 0.5", separator=separator).exit_code == 0


@pytest.mark.parametrize(
    ("more_header", "rows", "exit_code"),
    [
        ("atpc_db", [ROW, ROW, f"{AIMED_AWAY} 15"], 0),
        ("atpc_db", [ROW, ROW, f"{AIMED_AWAY} 15", f"{ROW} n/a"], 0),
        ("atpc_db", [ROW, ROW, f"{AIMED_AWAY} 15", f"{ROW} "], 3),
        ("atpc_db", [f"{ROW} ", f"{AIMED_AWAY} 15"], 0),
        ("atpc_db note", [ROW, f"{AIMED_AWAY} 15"], 0),
        ("atpc_db note", [ROW, ROW, f"{AIMED_AWAY} 15 "], 3),
        ("atpc_db note", [f"{ROW} 0", f"{AIMED_AWAY} 15 new"], 0),
        ("note atpc_db", [f"{ROW} ", f"{ROW} ", f"{AIMED_AWAY} new 15"], 3),
        ("eirp_density_dbw_mhz", [ROW, f"{AIMED_AWAY} 26"], 3),
        ("eirp_density_dbw_mhz", [ROW, f"{AIMED_AWAY} 23.5"], 0),
        ("eirp_density_dbw_mhz", [ROW, ROW, f"{AIMED_AWAY} 26"], 0),
    ],
)
def test_short_rows_are_doubted_unless_the_file_trims_its_blanks(more_header, rows, exit_code):
    assert beside_other_rows(more_header, *rows).exit_code == exit_code


def test_between_spaces_a_dash_shows_that_blanks_are_written():
    assert beside_other_rows("atpc_db", ROW, ROW, f"{AIMED_AWAY} 15", f"{ROW} -", separator=" ").exit_code == 3


def test_the_lost_cell_may_have_said_yes():
    assert statuses(beside_other_rows("atpc_db", ROW, f"{AIMED_AWAY} yes"), "F1249-ATPC")[0] == "not_evaluated"
