"""Waivers that release b8c9bcc wrote from its coarse sample of an area. They are never regenerated."""

from pathlib import Path

import pytest

import compliance
from compliance.models.terms import Harm
from compliance.results.waiving.harm_objections import harm_objection
from tests.helpers import ellipse, write
from tests.rules.beams.networks import network

CASES = {
    "france": ({"ellipse": ellipse(45.3, 7.9, 1.2, 0.8, 40)}, {"country": "FRA"}),
    # Most of this narrow beam falls between the points of the sample.
    "russia": ({"ellipse": ellipse(53.4, 43.3, 0.3, 0.3, 0)}, {"country": "RUS"}),
    "italy": ({"eirp_dbw": 20}, {"country": "ITA"}),
}
WAIVERS = Path(__file__).with_name("coarse_waivers")


def filings(case, own=(), theirs=()):
    beam, area = CASES[case]
    ours = {"name": "B", "eirp_dbw": 56, "ellipse": ellipse(0, 0, 1, 1, 0)} | beam | dict(own)
    victim = {"name": "V", "eirp_dbw": 50, "service_area": area} | dict(theirs)
    return [network("a.json", "AAA", 15, [ours]), network("v.json", "VVV", 10, [victim])]


def judged(case, rule, own=(), theirs=(), edit=("", "")):
    write("compliance-waivers.toml", (WAIVERS / f"{case}.toml").read_text(encoding="utf-8").replace(*edit))
    findings = compliance.check(filings(case, own, theirs), select=rule).findings
    subject = "B" if rule == "BSS-NEIGHBOUR" else "V"
    return next(finding for finding in findings if finding.subject == subject)


@pytest.mark.parametrize(
    ("case", "rule", "own", "theirs"),
    [
        ("france", "BSS-NEIGHBOUR", {}, {}),
        ("france", "BSS-NEIGHBOUR", {"eirp_dbw": 55.99}, {}),
        ("france", "BSS-NEIGHBOUR", {"eirp_dbw": 55.8}, {}),
        ("italy", "BSS-PFD-EDGE", {}, {}),
        ("italy", "BSS-CN", {}, {}),
        ("italy", "BSS-CN", {}, {"eirp_dbw": 50.01}),
    ],
)
def test_it_holds_for_the_same_harm_or_less(case, rule, own, theirs):
    finding = judged(case, rule, own, theirs)
    assert finding.status == "waived", finding.message


@pytest.mark.parametrize(
    ("case", "rule", "own", "theirs", "said"),
    [
        ("france", "BSS-NEIGHBOUR", {"eirp_dbw": 56.01}, {}, "above the waived 56"),
        ("france", "BSS-NEIGHBOUR", {"ellipse": ellipse(45.3, 7.8, 1.2, 0.8, 40)}, {}, "it harms France"),
        ("france", "BSS-NEIGHBOUR", {"ellipse": ellipse(45.3, 7.9, 1.3, 0.8, 40)}, {}, "it harms France"),
        ("france", "BSS-NEIGHBOUR", {}, {"channels": [5, 6]}, "its waiver is for"),
        ("italy", "BSS-PFD-EDGE", {}, {"eirp_dbw": 49.99}, "at least 50 dBW"),
        ("italy", "BSS-CN", {}, {"receiver": {"g_over_t_db_k": 5}}, "worse than the waived value of 6.49"),
    ],
)
def test_it_lets_no_new_harm_through(case, rule, own, theirs, said):
    finding = judged(case, rule, own, theirs)
    assert (finding.status, said in finding.message) == ("warn", True), finding.message


@pytest.mark.parametrize("edit", [("\nmargin = -5.439", "\nmargin = -5.4"), ("[2.3, 9.6]", "[2.6, 9.6]")])
def test_a_bound_that_was_tightened_stays_so(edit):
    assert judged("france", "BSS-NEIGHBOUR", edit=edit).status == "warn"


def test_a_waiver_of_today_gets_no_allowance(cli):
    assert judged("france", "BSS-NEIGHBOUR", edit=("count", "fine_sample = true\ncount")).status == "warn"
    cli("waive a.json v.json --strict --reason again --select BSS-NEIGHBOUR")
    assert Path("compliance-waivers.toml").read_text(encoding="utf-8").count("fine_sample = true") == 2


def test_one_that_was_far_too_kind_lapses_and_is_replaced(cli):
    finding = judged("russia", "BSS-NEIGHBOUR")
    assert finding.status == "warn"
    assert f"{finding.margin:.3f} is worse than the waived margin of -5.041" in finding.message
    assert "the figures of an earlier release, whose sample of the area was too coarse" in finding.message

    assert cli("waive a.json v.json --strict --reason again --select BSS-NEIGHBOUR").out == "1 waiver added\n"
    ran = cli("check a.json v.json --strict --select BSS-NEIGHBOUR")
    assert (ran.status, "unused waiver: others cover" in ran.out + ran.err) == (0, True)


@pytest.mark.parametrize(
    ("today", "said"),
    [
        ({"latitudes": (47.3996, 50)}, "from 47.3996°N to 50°N, and its waiver is for 47.4°N to 50°N"),
        ({"area_km2": 1200.02}, "1,200.1 km² of X, more than the waived 1,200"),
    ],
)
def test_a_message_shows_however_small_a_difference(today, said):
    waived = Harm("X", latitudes=(47.4, 50), area_km2=1200)
    assert said in harm_objection(waived, waived._replace(**today))
