"""The warnings and defaults of waivers."""

import pytest

import compliance
from tests.audit.declarations import cannot_change_a_verdict, is_the_users_choice
from tests.helpers import filing, points, table, write

STRONG = {"eirp_dbw": 57, "gain_dbi": 50, "azimuth_deg": 0}
WAIVER = '[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\n'


@cannot_change_a_verdict("results/waivers.py:apply_waivers", "an unused waiver covers no finding")
@pytest.mark.parametrize(
    "unused", ['file = "other.csv"', "station = { latitude = 1, longitude = 2, frequency_mhz = 3 }"]
)
def test_an_unused_waiver_changes_no_status(unused):
    without = compliance.check(table(STRONG))
    write("compliance-waivers.toml", WAIVER + unused)
    results = compliance.check("links.csv")
    assert [warning.message[:13] for warning in results.warnings] == ["unused waiver"]
    assert [finding.status for finding in results.findings] == [finding.status for finding in without.findings]
    assert results.exit_code == 1


@is_the_users_choice(
    "results/waivers.py:apply_waivers", "a key that a waiver leaves out is a bound that it does not set"
)
def test_a_loose_waiver_covers_its_own_rule_and_id_and_no_other():
    write("compliance-waivers.toml", WAIVER)
    results = compliance.check(table(STRONG | {"eirp_dbw": 70}, STRONG | {"id": "B"}), select=["RR21-3", "RR21-5"])
    assert [finding.status for finding in results.findings] == ["waived", "fail", "fail", "pass"]
    assert [warning.message[:12] for warning in results.warnings] == ["loose waiver"]


def test_a_harm_is_in_sight_unless_it_says_otherwise():
    head = '[[waivers]]\nrule = "BSS-COVERAGE"\nsubject = "B"\nreason = "Agreed"\n'
    path = filing(test_points=points([(0, 0), (0, 100)]))
    for keys, exit_code in (("", 1), (", unseen = true", 0)):
        write("compliance-waivers.toml", head + f'harms = [{{ to = "the test point at 0N 100E"{keys} }}]')
        assert compliance.check(path, select="BSS-COVERAGE").exit_code == exit_code
