"""A project confirms the figures that it has read, and nothing else."""

import re
from pathlib import Path

import jsonschema
import pytest

import compliance
from compliance.rules.shipped import shipped_criteria
from tests.helpers import judge, judge_beam, table, write

CONFIRMED = "confirmed by the administration"
DRS = """[confirmed.F1249-DRS]
edition = "F.1249-5"
clause = "recommends 1"
band_mhz = [25250, 27500]
limit_dbw_mhz = 24.0
gas_threshold_db = 3
"""
RR21_3 = '[confirmed.RR21-3]\nedition = 2024\nclause = "No. 21.3"\nlimit_dbw = 55\n'


def printed_entries(cli, *codes):
    out = "".join(cli("rules", code).out for code in codes)
    return "\n".join(re.findall(r"^ +\[confirmed\..*?\n\n", out, re.M | re.S))


def filled_in(cli, *codes):
    return re.sub("<.*>", "Read here", printed_entries(cli, *codes))


def test_a_confirmed_rule_shows_as_such(cli):
    write("compliance.toml", DRS)
    path = table({})
    lines = cli("check", path).out.splitlines()
    assert lines[0] == "Confirmed by the administration: F1249-DRS (edition: F.1249-5; clause: recommends 1)"
    assert lines[1].startswith(
        "That does not confirm the relay positions. The 35 relay positions are those of F.1249-4"
    )
    assert lines[2] == "Unconfirmed limits: F1249-ARC (see `compliance rules`)"

    results = cli("check --all --format json", path).json
    jsonschema.validate(results, cli("schema results").json)
    assert [finding["basis"] for finding in results["findings"][:2]] == [CONFIRMED, "unconfirmed"]
    assert results["confirmed"] == [{"code": "F1249-DRS", "edition": "F.1249-5", "clause": "recommends 1"}]
    rule = results["criteria"][0]
    assert (rule["basis"], rule["confirmed"]["edition"]) == (CONFIRMED, "F.1249-5")
    assert "unconfirmed" not in rule["basis_note"]
    assert "envelopes secondary" in rule["basis_note"]
    assert printed_entries(cli, "F1249-DRS") == ""


def test_every_printed_entry_holds_once_it_is_filled_in(cli):
    codes = [code for code, section in shipped_criteria().sections.items() if not section.advice]
    as_printed = printed_entries(cli, *codes)
    entries = filled_in(cli, *codes)

    write("compliance.toml", as_printed)
    errors = compliance.check(table({})).errors
    assert [error.column for error in errors] == [
        f"confirmed.{c}.{key}" for c in codes for key in ("edition", "clause")
    ]
    assert all("is not filled in" in error.message for error in errors)

    write("compliance.toml", entries)
    results = compliance.check(table({}, {"frequency_mhz": 52000}))
    assert not results.errors
    assert {finding.basis for finding in results.findings} == {CONFIRMED}
    assert judge_beam("BSS-BAND").basis == CONFIRMED
    assert judge_beam("BSS-OVERSIZE").basis == "ours"


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("= 24.0", "= 23", 5, '"23" is confirmed, but the check uses 24.'),
        ("= 24.0", "= nan", 5, "the check uses 24"),
        ("= 24.0", '= "24"', 5, "without quotes"),
        ("= 24.0", "= [24]", 5, "the check uses 24"),
        ("[25250, 27500]", "[27500, 25250]", 4, "the check uses [25250, 27500]"),
        ("[25250, 27500]", "[25250]", 4, "the check uses [25250, 27500]"),
        ("[25250, 27500]", "25250", 4, "the check uses [25250, 27500]"),
        ("gas_threshold_db = 3\n", "", 1, "gas_threshold_db: missing"),
        ('clause = "recommends 1"\n', "", 1, "clause: missing"),
        ('"recommends 1"', '" "', 3, "is not filled in"),
        ('"recommends 1"', '"TODO"', 3, "is not filled in"),
        ('"recommends 1"', '"..."', 3, "is not filled in"),
        ('"recommends 1"', '"the clause that gives these figures"', 3, "is not filled in"),
        ('"recommends 1"', "1.10", 3, "put it in quotes"),
        ('"F.1249-5"', "true", 2, "put it in quotes"),
        ('"F.1249-5"', f'"{"x" * 201}"', 2, "longer than 200"),
        ("= 3\n", "= 3\nlevel = 'error'\n", 7, "unknown key"),
        ("F1249-DRS", "F1249-DSR", 1, "unknown rule"),
        ("F1249-DRS", "BSS-OVERSIZE", 1, "nothing to confirm"),
        ("= 3\n", "= 3\n[rules.F1249-DRS]\nlimit_dbw_mhz = 30\n", 5, "the check uses 30"),
    ],
)
def test_an_entry_that_does_not_hold_is_a_located_error(old, new, line, words):
    write("compliance.toml", DRS.replace(old, new))
    results = compliance.check(table({}))
    (error,) = results.errors
    assert (results.exit_code, error.file, error.line) == (2, "compliance.toml", line)
    assert words in error.message


def test_true_is_not_the_figure_1(cli):
    write("compliance.toml", filled_in(cli, "BSS-COVERAGE").replace("error_deg = 1\n", "error_deg = true\n"))
    (error,) = compliance.check(table({})).errors
    assert error.column == "confirmed.BSS-COVERAGE.rotation_error_deg"


def test_a_figure_that_the_text_gives_otherwise_can_be_set_and_confirmed():
    write("compliance.toml", DRS.replace("24.0", "23") + "[rules.F1249-DRS]\nlimit_dbw_mhz = 23")
    finding = judge("F1249-DRS")
    assert (finding.limit, finding.basis) == (23, CONFIRMED)
    assert compliance.check(table({})).to_dict()["overrides"] == ["F1249-DRS: limit_dbw_mhz = 23 (shipped: 24)"]


@pytest.mark.parametrize(
    ("project", "rule", "station", "basis"),
    [
        (RR21_3, "RR21-3", {"frequency_mhz": 30000}, CONFIRMED),
        (RR21_3, "RR21-3", {"frequency_mhz": 6000}, "secondary"),
        (RR21_3, "RR21-3", {"frequency_mhz": 52000}, "unconfirmed"),
        (f"positions_edition = 5\n{DRS}", "F1249-DRS", {}, "unconfirmed"),
        (f"{DRS}[rules.positions]\nedition_4_deg = [47]", "F1249-DRS", {}, "overridden"),
        (DRS, "F1249-DRS", {"gain_dbi": 16, "beamwidth_deg": 90}, "ours"),
    ],
)
def test_a_limit_confirms_no_band_position_or_method(project, rule, station, basis):
    write("compliance.toml", project)
    assert judge(rule, **station).basis == basis


def test_the_later_positions_stay_unconfirmed_until_they_are_confirmed(cli):
    write("compliance.toml", f"positions_edition = 5\n{DRS}")
    assert "Unconfirmed limits: F1249-DRS (only its positions)" in cli("check", table({})).out

    positions = filled_in(cli, "positions").replace("[9, 20.4]", "[20.4, 9]")
    write("compliance.toml", f"positions_edition = 5\n{DRS}{positions}")
    assert "nconfirmed" not in cli("check --select F1249-DRS", table({})).out

    write("compliance.toml", DRS + positions)
    assert "Those that edition 5 adds are not used" in cli("check", table({})).out

    write("compliance.toml", positions.replace("[20.4, 9]", "[9, 9]"))
    assert cli("check", table({})).status == 2


def test_a_figure_of_ours_cannot_be_confirmed(cli):
    write("compliance.toml", filled_in(cli, "shared_bands") + "unknown_bandwidth_percent = 2")
    (error,) = compliance.check(table({})).errors
    assert "this tool's own figure" in error.message


def test_the_report_shows_it_and_keeps_the_words_as_text(cli):
    write("compliance.toml", DRS.replace("recommends 1", r"<b>{1}</b> \u001b[31m ##[error]"))
    path = table({"elevation_deg": 90, "eirp_dbw": 40, "transhorizon": "yes"})
    for out in (cli("check --report a.html", path).out, cli("rules F1249-DRS").out):
        assert "<b>{1}</b>" in out
        assert not re.search("\x1b|##\\[", out)
    html = Path("a.html").read_text(encoding="utf-8")
    assert f'<b>F1249-DRS</b><br><span class="small basis">{CONFIRMED}</span>' in html
    assert "&lt;b&gt;{1}&lt;/b&gt;" in html
    assert "Transhorizon system" in html


def test_the_positions_of_edition_4_can_be_confirmed_alone(cli):
    positions = filled_in(cli, "positions").replace("added_in_edition_5_deg = [9, 20.4]", "")
    write("compliance.toml", DRS + positions)
    assert judge("F1249-DRS").basis == CONFIRMED
    write("compliance.toml", f"positions_edition = 5\n{DRS}{positions}")
    assert judge("F1249-DRS").basis == "unconfirmed"
    assert "Basis: unconfirmed" in cli("rules positions").out
    assert "Override: relay positions of edition 5 (unconfirmed)" in cli("check", table({})).out


def test_the_dish_of_region_2_stays_our_assumption(cli):
    write("compliance.toml", filled_in(cli, "BSS-CN", "channels"))
    assert judge_beam("BSS-CN").basis == CONFIRMED
    assert judge_beam("BSS-CN", region=2, satellite=-60).basis == "ours"
