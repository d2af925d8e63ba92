"""What SARIF 2.1.0, GitHub and the readers of JUnit and CSV need of the results."""

import csv
import io
import json
import re
from xml.etree import ElementTree

import pytest

from compliance.output.formats import sarif, worst_first
from compliance.rules.shipped import shipped_criteria
from tests.helpers import INPUTS, filing, table, write

# Pointed north, far from the arc. RR21-3 allows 55 dBW, and RR21-5 allows 13 dBW into the antenna at this frequency.
CLEAR = {"frequency_mhz": 6200, "azimuth_deg": 0, "eirp_dbw": 50, "gain_dbi": 50}
WAIVER = '[[waivers]]\nrule = "RR21-3"\nsubject = "W"\nreason = "Agreed"\nvalue = 70\n'
FOR_GITHUB = "primaryLocationLineHash"


def stations(*changes, name="links.csv"):
    return table(*(CLEAR | change for change in changes), name=name)


def run_of(cli, *arguments):
    (run,) = cli("check", *arguments, "--format sarif").json["runs"]
    return run


def subjects_of(run):
    return [(own["ruleId"], own.get("properties", {}).get("subject")) for own in run["results"]]


def github_fingerprints(run):
    return [own["partialFingerprints"][FOR_GITHUB] for own in run["results"]]


@pytest.fixture
def every_kind():
    """From the best to the worst, which is the order that must not come out."""
    write("compliance-waivers.toml", WAIVER)
    stations(
        {"id": "W", "eirp_dbw": 70, "gain_dbi": 60},
        {"id": "warns", "azimuth_deg": 88.5, "eirp_dbw": 40},
        {"id": "gap", "gain_dbi": ""},
        {"id": "1 dB over", "eirp_dbw": 56},
        {"id": "3 dB over", "eirp_dbw": 58},
        {"id": "fed 2 dB over", "gain_dbi": 35},
        {"id": "bad", "latitude": 91},
        {"id": "worse", "latitude": 92},
        name="in/a.csv",
    )
    stations({"id": "5 dB over", "eirp_dbw": 60}, name="in/b.csv")
    return "in"


WORST_FIRST = [
    ("INPUT", None),
    ("RR21-3", "5 dB over"),
    ("RR21-5", "fed 2 dB over"),
    ("INPUT", None),
    ("RR21-3", "3 dB over"),
    ("RR21-3", "1 dB over"),
    ("RR21-5", "gap"),
    ("INPUT", None),  # the warning that the waiver names no site
    ("RR21-2", "warns"),
    ("RR21-3", "W"),
]


@pytest.mark.parametrize("block", [2, 20_000])
def test_sarif_has_the_worst_first_and_the_rules_in_turn(cli, every_kind, monkeypatch, block):
    monkeypatch.setattr(worst_first, "_AT_A_TIME", block)
    assert subjects_of(run_of(cli, every_kind)) == WORST_FIRST
    assert subjects_of(run_of(cli, every_kind, "--all"))[: len(WORST_FIRST)] == WORST_FIRST


def test_a_strict_warning_ranks_as_a_failure(cli, every_kind):
    run = run_of(cli, every_kind, "--strict")
    assert ("RR21-2", "warns") in subjects_of(run)[:4]
    assert [own["level"] for own in run["results"]] == ["error"] * 7 + ["none", "warning", "note"]


def test_kinds_levels_and_suppressions_follow_the_standard(cli, every_kind):
    results = run_of(cli, every_kind, "--all")["results"]
    seen = {
        (own.get("properties", {}).get("status"), own.get("kind", "fail"), own["level"], len(own["suppressions"]))
        for own in results
    }
    assert seen == {
        (None, "fail", "error", 0),
        (None, "fail", "warning", 0),
        ("fail", "fail", "error", 0),
        ("not_evaluated", "open", "none", 0),
        ("warn", "fail", "warning", 0),
        ("waived", "fail", "note", 1),
        ("pass", "pass", "none", 0),
    }
    (suppression,) = [each for own in results for each in own["suppressions"]]
    assert suppression == {"kind": "external", "status": "accepted", "justification": "waived: Agreed"}


def test_every_rule_has_what_github_requires(cli):
    rules = run_of(cli, INPUTS)["tool"]["driver"]["rules"]
    assert rules[-1]["id"] == "INPUT"
    criteria = shipped_criteria()
    for rule in [*rules, *(sarif._rule(criteria[code]) for code in criteria.rule_codes)]:
        assert rule["help"]["text"], rule["id"]
        assert rule["shortDescription"]["text"], rule["id"]
        assert 0 < len(rule["fullDescription"]["text"]) <= 1000, rule["id"]


def test_a_problem_in_no_file_is_a_notification_and_no_result(cli):
    run = run_of(cli, stations({}), "--select NO-SUCH")
    (invocation,) = run["invocations"]
    (notification,) = invocation["toolExecutionNotifications"]
    assert (run["results"], invocation["executionSuccessful"], notification["level"]) == ([], False, "error")
    assert "NO-SUCH" in notification["message"]["text"]


def test_no_two_results_share_a_fingerprint(cli):
    twins = [{"eirp_dbw": 56}, {}, {"latitude": 91}] * 2
    fingerprints = github_fingerprints(run_of(cli, stations(*twins), "--all --select RR21-3"))
    assert len(set(fingerprints)) == len(fingerprints) == 6


def test_a_fingerprint_outlives_a_move_and_a_change_of_rank(cli):
    def by_site(*rows, flag=""):
        run = run_of(cli, stations(*rows), "--select RR21-3", flag)
        return {
            rows[own["locations"][0]["physicalLocation"]["region"]["startLine"] - 2]["longitude"]: own[
                "partialFingerprints"
            ]
            for own in run["results"]
            if own["kind"] == "fail"
        }

    before = by_site({"longitude": 1, "eirp_dbw": 56}, {"longitude": 2, "eirp_dbw": 57})
    after = [{"longitude": 3}, {"longitude": 1, "eirp_dbw": 59}, {"longitude": 2, "eirp_dbw": 57}]
    assert before == by_site(*after) == by_site(*after, flag="--all")
    assert before[1] != before[2]


def test_a_waiver_closes_the_error_on_github(cli):
    path = stations({"id": "W", "eirp_dbw": 56})
    (error,) = run_of(cli, path)["results"]
    cli("waive", path, "--reason Agreed")
    (note,) = run_of(cli, path)["results"]
    assert (error["level"], note["level"]) == ("error", "note")
    assert error["partialFingerprints"][FOR_GITHUB] != note["partialFingerprints"][FOR_GITHUB]
    assert error["partialFingerprints"]["subject/v1"] == note["partialFingerprints"]["subject/v1"]


@pytest.mark.parametrize(("rows", "warns"), [(25_000, False), (25_001, True)])
def test_a_log_too_long_for_github_is_whole_and_gets_a_warning(cli, rows, warns):
    path = stations(*({"id": f"S{n}", "gain_dbi": ""} for n in range(rows)))
    ran = cli("check", path, "--select RR21-5 --format sarif")
    assert (ran.status, len(json.loads(ran.out)["runs"][0]["results"])) == (3, rows)
    assert ("WARNING  the SARIF log has 25,001 results, and GitHub rejects one with more than" in ran.err) == warns
    assert ("GitHub" in ran.err) == warns


def test_an_annotation_can_be_followed_from_the_log_alone(cli, every_kind):
    annotations = re.findall(
        r"^::\w+ file=(.*),line=(\d+),title=([\w-]+).*?::(.*)", cli("check in --format github").out, re.M
    )
    assert [rule for _, _, rule, _ in annotations] == [rule for rule, _ in WORST_FIRST]
    for file, line, rule, message in annotations:
        assert message.startswith(f"{file}:{line}")
        assert f"  {rule}  " in message


def test_bad_rows_do_not_push_a_failure_out_of_the_ten_that_github_shows(cli):
    out = cli("check", stations(*[{"latitude": 91}] * 12, {"eirp_dbw": 56}), "--format github").out
    errors = [line for line in out.splitlines() if line.startswith("::error")]
    assert len(errors) == 13
    assert "RR21-3" in errors[1]
    assert "GitHub shows only the first 10 of these 13 errors." in out
    assert "GitHub shows" not in cli("check", stations(*[{"latitude": 91}] * 10), "--format github").out


@pytest.mark.parametrize("flag", ["", "--all"])
def test_csv_and_junit_give_the_basis_and_each_station_its_own_remedy(cli, flag):
    rows = [{"eirp_dbw": 56, "gain_dbi": 40}, {"gain_dbi": ""}, {"eirp_dbw": 57}]
    paths = [stations(*rows), filing(eirp_dbw=75)]
    # 16 dBW into the antenna is 3 dB over, which also mends the 1 dB of e.i.r.p.
    first = "lower the power by 3.0 dB for RR21-5, to an e.i.r.p. of at most 53.0 dBW"
    last = "lower the power by 2.0 dB for RR21-3, to an e.i.r.p. of at most 55.0 dBW"
    findings = cli("check", *paths, "--format json", flag).json["findings"]
    assert any(own["file"] == "filing.json" and own["status"] == "fail" for own in findings)

    lines = list(csv.DictReader(io.StringIO(cli("check", *paths, "--format csv", flag).out)))
    assert ",".join(lines[0]).startswith("rule,subject,status,value,limit,margin,unit,message,remedy,file,line,name,")
    assert [(row["rule"], row["basis"]) for row in lines] == [(own["rule"], own["basis"]) for own in findings]
    remedies = [(row["rule"], row["line"], row["station_remedy"]) for row in lines if row["station_remedy"]]
    assert remedies == [("RR21-3", "2", first), ("RR21-5", "2", first), ("RR21-3", "4", last)]

    suites = ElementTree.fromstring(cli("check", *paths, "--format junit", flag).out)
    bodies = [failure.text.split("\n")[1:] for failure in suites[0].iter("failure")]
    bases = [own["basis"] for own in findings if own["status"] == "fail"][:3]
    assert bodies == [
        [f"To meet every rule: {remedy}", f"Basis: {basis}"]
        for remedy, basis in zip([first, first, last], bases, strict=True)
    ]


def test_junit_says_that_a_pass_rests_on_an_unconfirmed_limit(cli):
    suites = ElementTree.fromstring(cli("check", table({}), "--select F1249-ARC --format junit").out)
    assert [own.get("value") for own in suites.iter("property") if own.get("name") == "unconfirmed"] == ["F1249-ARC"]


def test_mending_one_station_leaves_the_alert_of_another_with_its_id(cli):
    def fingerprints(northern_dbw):
        path = table({"latitude": 10, "eirp_dbw": northern_dbw}, {"latitude": -10, "eirp_dbw": 56})
        (run,) = cli("check --select RR21-3 --format sarif", path).json["runs"]
        return [result["partialFingerprints"]["primaryLocationLineHash"] for result in run["results"]]

    _, southern = fingerprints(57)
    assert fingerprints(50) == [southern]
