"""The project file."""

import pytest

import compliance
from tests.helpers import table, write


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
    ("figures", "flagged"),
    [
        ("limit_dbw_mhz = 30", True),
        ("limit_dbw_mhz = 30\nband_mhz = [25000, 27000]", False),
        ('level = "warning"', True),
    ],
)
def test_a_rule_stays_unconfirmed_while_any_figure_is_as_shipped(cli, figures, flagged):
    write("compliance.toml", f"[rules.F1249-ARC]\n{figures}")
    assert ("Unconfirmed limits: F1249-ARC" in cli("check", table({}), "--select F1249-ARC").out) == flagged
