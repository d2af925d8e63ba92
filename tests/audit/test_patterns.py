"""What a pattern that misses its files can do to a verdict."""

import pytest

import compliance
from tests.audit.declarations import is_the_users_choice
from tests.helpers import table, write


@is_the_users_choice(
    "readers/settings/idle_patterns.py:warn_of_idle_patterns",
    "an idle exclusion only checks more; an idle map is not used, and is a doubt if it misses only by a slip",
)
def test_a_pattern_in_another_case_hides_no_failure():
    # Power control takes this station 5 dB over the limit, and only the map says so.
    table({"eirp_dbw": 50}, name="exports/NEW.CSV")
    write("map.toml", "[defaults]\natpc_db = 10")

    def outcome(project):
        write("compliance.toml", project)
        results = compliance.check("exports", select=["RR21-3"])
        return results.verdict, len(results.warnings)

    with_map = '[column_maps]\n"exports/*.CSV" = "map.toml"\n'
    with_missed_map = '[column_maps]\n"exports/*.csv" = "map.toml"\n'
    assert outcome(with_map) == ("fail", 0)
    assert outcome('exclude = ["Exports"]\n' + with_map) == ("fail", 1)
    assert outcome(with_missed_map) == ("incomplete", 1)
    assert outcome('[column_maps]\n"imports/*" = "map.toml"') == ("pass", 1)

    # With a file that the pattern does match, the doubt is all that is left to tell.
    table({"eirp_dbw": 30}, name="exports/old.csv")
    assert outcome(with_missed_map) == ("incomplete", 0)
    assert outcome(with_map + '"exports/*.csv" = "map.toml"') == ("fail", 0)


@pytest.mark.parametrize(
    ("pattern", "verdict"),
    [
        ("exports/new/*.csv", "fail"),
        (r"exports\new", "incomplete"),
        ("/exports/*.csv", "incomplete"),
        ("C:/data/exports/new/*.csv", "incomplete"),
        ("C:/data/other/*.csv", "pass"),
    ],
)
def test_a_slip_in_the_pattern_of_a_map_hides_no_failure(pattern, verdict):
    table({"eirp_dbw": 50}, name="exports/new/a.csv")
    write("map.toml", "[defaults]\natpc_db = 10")
    write("compliance.toml", f'[column_maps]\n"{pattern}" = "map.toml"\n')
    assert compliance.check("exports", select=["RR21-3"]).verdict == verdict
