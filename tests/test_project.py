"""The project file and waivers."""

from datetime import date, timedelta
from pathlib import Path

import pytest

import compliance
from tests.helpers import filing, only, points, table, write

STRONG = {"eirp_dbw": 57, "gain_dbi": 50, "azimuth_deg": 0}


def test_the_project_file_is_found_upward_and_shown(cli, monkeypatch):
    config = """
        region = 1
        select = ["RR21"]
        positions_edition = 5
        exclude = ["old"]
        [column_maps]
        "exports/*.csv" = "maps/theirs.toml"
        [rules.RR21-3]
        limit_dbw = 25
        level = "warning"
    """
    write("compliance.toml", config)
    write("maps/theirs.toml", '[columns]\nlatitude = "y"')
    write("exports/a.csv", table({}).read_text().replace("latitude", "y"))
    write("old/broken.csv", "")
    monkeypatch.chdir("exports")
    ran = cli("check .. --format json")
    assert ran.status == 0
    assert [(own["rule"], own["status"], own["limit"]) for own in ran.json["findings"]] == [("RR21-3", "warn", 25)] * 2
    assert ran.json["overrides"][:2] == [
        "RR21-3: limit_dbw = 25 (shipped: 55)",
        "RR21-3: level = warning (shipped: error)",
    ]
    assert len(ran.json["overrides"]) == 6
    assert next(rule["basis"] for rule in ran.json["criteria"] if rule["code"] == "RR21-3") == "overridden"
    assert "../compliance.toml" in [own["path"] for own in ran.json["inputs"]]
    for form in ("text", "csv", "junit", "sarif", "github"):
        assert "limit_dbw = 25 (shipped: 55)" in cli("check .. --format", form).out
    assert cli("check a.csv --select F1249-ARC --format json --all").json["findings"][0]["rule"] == "F1249-ARC"


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        ("regoin = 1", 1, "did you mean region?"),
        ("region = 4", 1, "less than or equal to 3"),
        ('\nselect = ["RR22"]', 2, "names no rule"),
        ("[rules.RR21-33]", 1, "unknown rule; did you mean RR21-3?"),
        ("[rules.RR21-3]\nlimit = 3", 2, "did you mean limit_dbw?"),
        ("[rules.RR21-3]\nlimit_dbw = nan", 2, "not a number"),
        ('[rules.RR21-3]\nlevel = "off"', 2, "not error or warning"),
        ("[rules.RR21-5A]\nband_mhz = [2, 1]", 2, "from low to high"),
        ("[rules.shared_bands]\neverywhere_mhz = [1, 2]", 2, "expected a list"),
        ('[report]\npaper = "A3"', 2, "'A4' or 'Letter'"),
        ('[[waivers]]\nrule = "RR21"\nsubject = "A"\nreason = "x"', 2, "unknown rule"),
        ('[[waivers]]\nrule = "RR21-3"\nsubject = "A"', 1, "reason: missing"),
    ],
)
def test_a_bad_project_file_is_an_error(text, line, said):
    results = compliance.check(table({}), config=write("other.toml", text))
    assert [(error.file, error.line) for error in results.errors] == [("other.toml", line)]
    assert said in results.errors[0].message
    assert (results.exit_code, results.findings) == (2, [])


@pytest.mark.parametrize(
    ("keys", "status", "said"),
    [
        ("", "waived", "(waived: Agreed)"),
        ("value = 57", "waived", "Agreed"),
        ("value = 56.9", "fail", "worse than the waived value of 56.9"),
        ("margin = -1.9", "fail", "worse than the waived margin"),
        (f"expires = {date.today() + timedelta(1)}", "waived", "waived until"),
        (f"expires = {date.today() - timedelta(1)}", "fail", "expired on"),
    ],
)
def test_a_waiver_holds_until_it_is_outgrown_or_expires(keys, status, said, monkeypatch):
    # A fixed date for the reports must not keep a waiver alive.
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    write("compliance-waivers.toml", f'[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\n{keys}')
    results = compliance.check(table(STRONG))
    assert (only(results, "RR21-3").status, results.exit_code) == (status, int(status == "fail"))
    assert said in only(results, "RR21-3").message


def test_an_unused_waiver_warns():
    write("compliance-waivers.toml", '\n[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"')
    results = compliance.check(table({}))
    assert results.verdict == "pass"
    assert [(own.line, own.message[:13]) for own in results.warnings] == [(2, "unused waiver")]


def test_adopting_an_old_register(cli):
    rows = [
        STRONG,
        STRONG | {"eirp_dbw": 56},
        STRONG | {"id": ""},
        STRONG | {"id": "", "latitude": 5},
        STRONG | {"id": 'é"\\\n😀'},
        {},
    ]
    write("compliance-waivers.toml", "# Keep this.\n")
    assert cli("waive", table(*rows), "--reason legacy --expires 2099-01-01").out == "5 waivers added\n"
    assert Path("compliance-waivers.toml").read_text(encoding="utf-8").startswith("# Keep this.\n")
    assert cli("waive links.csv --reason again").out == "0 waivers added\n"

    reordered = compliance.check(table(*reversed(rows)))
    assert (reordered.verdict, reordered.summary["waived"], reordered.warnings) == ("pass", 5, [])
    # A new row under an old id, a row that grew worse within that id's worst, and a new row without an id.
    for changed in (
        [*rows, STRONG],
        [STRONG, STRONG | {"eirp_dbw": 56.5}, *rows[2:]],
        [STRONG | {"id": "", "latitude": 6}, *rows],
    ):
        assert compliance.check(table(*changed)).summary["fail"] == 1


def test_lower_is_worse_where_the_limit_is_a_floor(cli):
    def coverage(east):
        return cli("check --select BSS-COVERAGE", filing(test_points=points([(0, east)]))).status

    assert coverage(3) == 1
    cli("waive filing.json --select BSS-COVERAGE --reason agreed")
    assert [coverage(east) for east in (2.9, 3, 3.1, 100)] == [0, 0, 1, 1]


def test_no_waivers_are_written_for_bad_input(cli):
    assert cli("waive --reason x", table(STRONG, {"latitude": 91})).status == 2
    assert not Path("compliance-waivers.toml").exists()
