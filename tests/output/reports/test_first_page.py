"""Which findings the first page shows, and how it counts the rest."""

import re

from pypdf import PdfReader

from tests.helpers import INPUTS, filing, table, write
from tests.output.reports.test_reports import Page

# Far from the arc and outside the band of F.1249, so only the greatest e.i.r.p. of 55 dBW can fail.
TOO_STRONG = {"frequency_mhz": 6000, "azimuth_deg": 0, "eirp_dbw": 56, "gain_dbi": 50}
# 1° off the arc with 40 dBW, where 2° is asked above 35.
NEAR_THE_ARC = {"frequency_mhz": 6000, "azimuth_deg": 89, "eirp_dbw": 40, "gain_dbi": 40}
NO_POWER = {"frequency_mhz": 6000, "azimuth_deg": 0, "eirp_dbw": ""}


def worst_part(cli, *arguments):
    cli("report --format html --name r", *arguments)
    return Page("reports/r.html").text.partition("Worst findings")[2].partition("Findings by rule")[0]


def results_in(part):
    return re.findall(r"^([A-Z0-9-]+) [a-z ]+? (Fail|Warn|Not evaluated) ", part, re.MULTILINE)


def rows(kind, count):
    return [kind | {"id": f"{kind['azimuth_deg']}-{kind['eirp_dbw']}-{n}"} for n in range(count)]


def test_the_six_failures_of_the_examples_are_on_the_first_sheet_of_paper(cli, pango):
    names = ("stations.csv", "korea-1977.toml", "kovac.toml")
    write("compliance.toml", "[report]\nmax_sheets = 0")
    cli("report --format pdf --name r --ignore BSS-CN,BSS-PFD-EDGE", *(INPUTS / name for name in names))
    first_page = " ".join(PdfReader("reports/r.pdf").pages[0].extract_text().split())
    for subject in ("EX-02", "EX-04", "EX-06", "EX-08", "KOR-1977", "KOVAC-4"):
        assert subject in first_page
    assert "Not shown here: 5 warnings and 4 findings that could not be evaluated." in first_page


def test_more_than_six_failing_rules_are_all_shown(cli):
    stations = table(
        {"id": "A", "eirp_dbw": 70, "elevation_deg": 90, "atpc_db": 5},
        {"id": "B", "eirp_dbw": 50, "frequency_mhz": 6000},
        {"id": "C", "eirp_dbw": 45, "frequency_mhz": 18700, "azimuth_deg": 0},
    )
    beam = filing(
        channels=[5], ellipse={"latitude": 9, "longitude": 0, "major_deg": 0.5, "minor_deg": 0.5, "orientation_deg": 0}
    )
    shown = results_in(worst_part(cli, stations, beam, "--ignore BSS-CN,BSS-PFD-EDGE"))
    findings = cli("check --format json --ignore BSS-CN,BSS-PFD-EDGE", stations, beam).json["findings"]
    failing = {finding["rule"] for finding in findings if finding["status"] == "fail"}
    assert len(failing) > 6
    assert sorted(shown) == sorted((rule, "Fail") for rule in failing)


def test_no_warning_takes_the_place_of_a_failure(cli):
    part = worst_part(cli, table(*rows(NEAR_THE_ARC, 2), *rows(TOO_STRONG, 8)))
    assert results_in(part) == [("RR21-3", "Fail")] * 6
    assert "Not shown here: 2 failures and 2 warnings." in part


def test_warnings_leave_room_for_what_was_not_evaluated(cli):
    part = worst_part(cli, table(*rows(NEAR_THE_ARC, 9), TOO_STRONG, NO_POWER), "--select RR21-2,RR21-3")
    assert [word for _, word in results_in(part)] == ["Fail", *["Warn"] * 4, "Not evaluated"]
    assert "Not shown here: 5 warnings." in part


def test_a_warning_that_fails_a_strict_run_is_among_the_failures(cli):
    part = worst_part(cli, table(*rows(TOO_STRONG, 8), NEAR_THE_ARC), "--strict")
    assert results_in(part)[:2] == [("RR21-3", "Fail"), ("RR21-2", "Warn")]


def test_like_ids_in_two_files_are_two_subjects(cli):
    part = worst_part(cli, table(TOO_STRONG, name="north.csv"), table(TOO_STRONG, name="south.csv"))
    assert "A north.csv, line 2" in part
    assert "A south.csv, line 2" in part
    assert "Not shown" not in part


def test_the_many_rows_of_one_station_hide_no_other(cli):
    write("compliance.toml", "[report]\nmax_sheets = 0")
    part = worst_part(cli, table(*[TOO_STRONG | {"eirp_dbw": 58}] * 250, TOO_STRONG | {"id": "B"}))
    assert re.findall(r"Fail (\w):", part) == ["A", "B"]
    assert "Not shown here: 249 failures." in part


def test_a_failing_value_does_not_read_as_its_limit(cli):
    cli("report --format html --name r", table(TOO_STRONG | {"eirp_dbw": 55.004}))
    assert "55.004 ≤ 55 -0.004 dBW" in Page("reports/r.html").text
