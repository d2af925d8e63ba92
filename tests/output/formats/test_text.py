"""Text stays short enough to read, and loses no failure on the way."""

import csv
import re

import pytest

from tests.helpers import ROOT, filing, real, table, write

CLEAR = {"frequency_mhz": 6200, "azimuth_deg": 0, "eirp_dbw": 50, "gain_dbi": 50}


def stations(changes, name="links.csv"):
    return table(*(CLEAR | {"id": f"S{n}"} | change for n, change in enumerate(changes)), name=name)


def off_the_arc(*angles_deg):
    return [{"azimuth_deg": 90 - angle_deg, "eirp_dbw": 40} for angle_deg in angles_deg]


def headings(text):
    return re.findall(r"^([A-Z ]+)  ([\w-]+)  ([\d,]+) \w+ in ", text, re.M)


def test_a_missing_column_is_said_once_with_a_count(cli):
    ran = cli("check", stations([{"gain_dbi": ""}] * 1200))
    assert ran.status == 3
    assert ran.out.splitlines()[:6] == [
        "NOT EVALUATED  RR21-5  1,200 stations in links.csv. These are the first 3; --all lists each.",
        "  links.csv:2  S0: cannot be evaluated without gain_dbi",
        "  links.csv:3  S1: cannot be evaluated without gain_dbi",
        "  links.csv:4  S2: cannot be evaluated without gain_dbi",
        "  remedy for each: give gain_dbi",
        "",
    ]
    assert len(ran.out.splitlines()) < 10
    assert cli("check links.csv --all").out.count("  NOT EVALUATED  RR21-5  ") == 1200


@pytest.mark.parametrize(("count", "singly"), [(5, 5), (6, 0)])
def test_a_few_stay_where_they_are(cli, count, singly):
    assert cli("check", stations([{"gain_dbi": ""}] * count)).out.count("  NOT EVALUATED  RR21-5  ") == singly


def test_a_station_that_lacks_something_else_is_not_lost_in_the_group(cli):
    out = cli("check", stations([{"gain_dbi": ""}] * 8 + [{"eirp_dbw": ""}]), "--select RR21-5").out
    assert headings(out) == [("NOT EVALUATED", "RR21-5", "8")]
    assert out.startswith("links.csv:10  NOT EVALUATED  RR21-5  S8: cannot be evaluated without power_dbw")


def test_failures_are_never_grouped(cli):
    out = cli("check", stations([{"eirp_dbw": 56}] * 20)).out
    assert (out.count("  FAIL  RR21-3  "), out.count("to meet every rule"), headings(out)) == (20, 20, [])


def test_a_group_of_warnings_shows_the_worst_of_all_the_files(cli):
    stations(off_the_arc(1.8, 1.2, 1.7, 1.6), name="in/a.csv")
    stations(off_the_arc(1.5, 1.4, 1.1), name="in/b.csv")
    out = cli("check in").out
    assert out.startswith("WARN  RR21-2  7 stations in in/a.csv and in/b.csv. These are the worst 3;")
    assert re.findall(r"^  (in/\S+) ", out, re.M) == ["in/b.csv:4", "in/a.csv:3", "in/b.csv:3"]
    assert (out.count("remedy: "), out.count("to meet every rule")) == (3, 0)
    strict = cli("check in --strict").out
    assert (strict.count("  WARN  RR21-2  "), headings(strict)) == (7, [])


def test_a_station_that_fails_keeps_its_warning_and_its_waiver_note(cli):
    write(
        "compliance-waivers.toml",
        '[[waivers]]\nrule = "RR21-2"\nsubject = "S6"\nreason = "x"\nvalue = 0\nexpires = 2001-01-01\n',
    )
    out = cli("check", stations([*off_the_arc(*[1.5] * 6), {"azimuth_deg": 88.2, "eirp_dbw": 56}])).out
    assert headings(out) == [("WARN", "RR21-2", "6")]
    assert re.match(r"links.csv:8  WARN  RR21-2  S6: 1.80° off .*2001-01-01", out)
    assert "to meet every rule: lower the power by 21.0 dB for RR21-2" in out


def test_a_waived_backlog_leaves_the_new_failure_in_sight(cli):
    old = [{"eirp_dbw": 56}] * 9
    cli("waive", stations(old), "--reason Old")
    out = cli("check", stations([*old, {"eirp_dbw": 57}])).out
    assert out.startswith("links.csv:11  FAIL  RR21-3  S9: 57.0 dBW")
    assert headings(out) == [("WAIVED", "RR21-3", "9")]


def test_beams_are_grouped_too(cli):
    paths = [filing(f"{n}.json", satellite=20 * n, eirp_dbw=None) for n in range(6)]
    out = cli("check", *paths, "--select BSS-PFD-MAX").out
    assert out.startswith("NOT EVALUATED  BSS-PFD-MAX  6 beams in 0.json, 1.json, 2.json and 3 more. ")


def test_a_name_in_a_group_stays_text(cli):
    out = cli("check", stations([{"id": "a\n::error::\x1b[31m##[error]", "gain_dbi": ""}] * 6)).out
    assert headings(out)
    assert not re.search(r"\x1b|##\[|^\s*::", out, re.M)


def test_each_station_has_its_doubt_spelled_out_once(cli):
    doubted = {"eirp_dbw": 50, "azimuth_deg": 87, "rx_latitude": 0, "rx_longitude": 47.2, "frequency_mhz": 6200}
    path = table(*(doubted | {"id": name} for name in "AB"))
    out = cli("check", path).out
    assert re.findall(r"NOT EVALUATED  (\S+)  (\w): in doubt, (since|for the reason above)", out) == [
        ("RR21-2", "A", "since"),
        ("RR21-4", "A", "for the reason above"),
        ("RR21-2", "B", "since"),
        ("RR21-4", "B", "for the reason above"),
    ]
    assert out.count("but the far end lies at 90.00°") == out.count("to settle the doubt") == 2


def test_a_real_register_without_its_power_fits_on_two_pages(cli):
    with real("fcc-paths.csv").open(encoding="utf-8", newline="") as whole:
        rows = [{key: cell for key, cell in row.items() if key != "eirp_dbm"} for row in csv.DictReader(whole)]
    with write("fcc.csv", "").open("w", encoding="utf-8", newline="") as stream:
        writer = csv.DictWriter(stream, rows[0])
        writer.writeheader()
        writer.writerows(rows)
    out = cli("check fcc.csv --columns", ROOT / "docs" / "maps" / "fcc.toml").out
    assert len(out.splitlines()) < 100
    grouped = sum(int(count.replace(",", "")) for _, _, count in headings(out))
    assert f"findings: {grouped + out.count('  NOT EVALUATED  '):,} not evaluated" in out
