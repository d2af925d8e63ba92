"""Patterns and paths as someone on Windows writes them."""

import re
from pathlib import Path

import pytest

import compliance
from compliance.readers.settings import idle_patterns
from tests.helpers import filing, table, write

HINT = "write a path with forward slashes"


def check(project, *paths):
    write("compliance.toml", project)
    return compliance.check(paths or ["."], select=["RR21-3"])


@pytest.fixture
def old_failure():
    table({})
    table({"eirp_dbw": 56}, name="archive/old/links.csv")


@pytest.mark.parametrize("pattern", [r"archive\old", r".\archive\old\*.csv", "archive\\", r"**\old\*"])
def test_a_backslash_in_a_pattern_is_a_slash(old_failure, pattern):
    results = check(f"exclude = ['{pattern}']")
    assert (results.verdict, results.warnings, results.summary["stations"]) == ("pass", [], 1)


def test_a_backslash_in_a_path_is_a_slash():
    write("exports/a.csv", table({"eirp_dbw": 56}).read_text(encoding="utf-8").replace("latitude", "y"))
    write("set/up/map.toml", '[columns]\nlatitude = "y"')
    write("set/up/waived.toml", '[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "x"\nfile = \'exports\\a.csv\'')
    project = r"""
        templates = 'set\up'
        waivers_file = 'set\up\waived.toml'
        [column_maps]
        'exports\*.csv' = 'set\up\map.toml'
    """
    results = check(project, "exports")
    assert (results.verdict, results.summary["waived"]) == ("pass", 1)


def test_a_backslash_in_the_file_of_a_written_waiver(cli):
    cli("waive", table({"eirp_dbw": 56}, name="in/a.csv"), "--reason Agreed")
    text = Path("compliance-waivers.toml").read_text(encoding="utf-8")
    assert '"./in/a.csv"' in text
    write("compliance-waivers.toml", text.replace('"./in/a.csv"', r"'.\in\a.csv'"))
    summary = compliance.check("in").summary
    assert (summary["fail"], summary["waived"]) == (0, text.count("[[waivers]]"))


@pytest.mark.parametrize(
    ("pattern", "hint"),
    [
        ("Archive", "capitals and small letters differ here, as they do on Linux, so it misses archive/old/links.csv"),
        ("old", "a pattern counts from the folder of this file"),
        (r"archive\new", HINT),
    ],
)
def test_a_pattern_that_matches_nothing_gets_a_located_warning(old_failure, pattern, hint):
    (warning,) = check(f'strict = false\nexclude = ["{pattern}"]').warnings
    assert (warning.file, warning.line) == ("compliance.toml", 2)
    assert "matches no file in the project" in warning.message
    assert hint in warning.message


def test_a_pattern_for_files_outside_this_run_is_not_idle(old_failure):
    Path("empty").mkdir()
    write("node_modules/a/b.js", "x")
    write("map.toml", "[defaults]\natpc_db = 0")
    project = 'exclude = ["archive", "empty", "node_modules"]\n[column_maps]\n"archive/*/*.csv" = "map.toml"'
    assert check(project, "links.csv").warnings == []


def test_a_pattern_for_a_file_outside_the_project_is_not_idle():
    write("project/compliance.toml", 'exclude = ["*.old.csv"]')
    table({}, name="data/a.csv")
    table({}, name="data/a.old.csv")
    assert compliance.check("data", config="project/compliance.toml").warnings == []


def test_a_search_that_was_cut_short_says_so(old_failure, monkeypatch):
    monkeypatch.setattr(idle_patterns, "_MOST_ENTRIES_SEARCHED", 2)
    (warning,) = check('exclude = ["archive/old"]', "links.csv").warnings
    assert "matches no file among the project's first 2;" in warning.message


@pytest.mark.parametrize(
    ("line", "key"),
    [
        (r'templates = "C:\Users\me"', None),
        (r'templates = "my\letterhead"', None),
        (r'exclude = ["old\update"]', None),
        (r'templates = "letterhead\"', None),
        (r'templates = "my\templates"', "templates"),
        (r'terrain = ["maps\tiles"]', "terrain"),
        (r'waivers_file = "set\new.toml"', "waivers_file"),
        (r'column_maps = { "*.csv" = "maps\fcc.toml" }', "column_maps"),
    ],
)
def test_backslashes_between_double_quotes_get_a_hint(line, key):
    (error,) = check(f"strict = false\n{line}\n", table({})).errors
    assert (error.file, error.line) == ("compliance.toml", 2)
    assert error.message.startswith(key or "not valid TOML")
    assert HINT in error.message


def test_another_slip_gets_no_such_hint():
    (error,) = check("templates = 'my\\letterhead' x", table({})).errors
    assert HINT not in error.message


@pytest.mark.parametrize("path", [r"areas\north.csv", r"areas\south.csv"])
def test_the_hint_for_a_path_in_a_filing(path):
    text = filing(service_area={"file": "PATH"}).read_text(encoding="utf-8")
    (error,) = compliance.check(write("filing.json", text.replace("PATH", path))).errors
    assert HINT in error.message
    assert not re.search("[\n\t]", str(error))
