"""The verdict and the exit status."""

import pytest

import compliance
from tests.helpers import table


def test_repeated_ids_hide_no_row():
    results = compliance.check(table({"eirp_dbw": 56}, {}, {"eirp_dbw": 57}), select="RR21-3")
    assert [(f.subject, f.line, f.status) for f in results.findings] == [
        ("A", 2, "fail"),
        ("A", 3, "pass"),
        ("A", 4, "fail"),
    ]


@pytest.mark.parametrize(
    ("rows", "flags", "status", "verdict"),
    [
        ([{}], "", 0, "pass"),
        ([{"eirp_dbw": 40}], "", 0, "pass"),
        ([{"eirp_dbw": 40}], "--strict", 1, "fail"),
        ([{"eirp_dbw": 56}, {"eirp_dbw": ""}], "", 1, "fail"),
        ([{"eirp_dbw": 56}, {"latitude": 91}], "", 2, "error"),
        ([{"eirp_dbw": ""}], "", 3, "incomplete"),
        ([{"eirp_dbw": ""}], "--allow-incomplete", 0, "incomplete"),
        ([{"frequency_mhz": 38000}], "", 3, "incomplete"),
        ([{"eirp_dbw": 56}], "--ignore F1249,RR21-3 --ignore RR21-5", 0, "pass"),
    ],
)
def test_the_exit_status(cli, rows, flags, status, verdict):
    ran = cli("check", table(*({"longitude": 55} | row for row in rows)), "--format json", flags)
    assert (ran.status, ran.json["verdict"]) == (status, verdict)


def test_an_unknown_rule_is_refused(cli):
    ran = cli("check", table({}), "--select F1294")
    assert ran.status == 2
    assert "did you mean F1249" in ran.err
