"""Whole runs on real registers."""

import csv

import numpy as np
import pytest

import compliance
from tests.helpers import ROOT, real, write


def subjects_by_worst_finding(results):
    """Fail, warn, not fully evaluated, pass and no rule applies, as docs/validation.md counts them."""
    order = ["fail", "warn", "not_evaluated", "pass"]
    worst = {}
    for finding in results.findings:
        worst[finding.line] = min(order.index(finding.status), worst.get(finding.line, len(order)))
    return [*(list(worst.values()).count(place) for place in range(4)), results.summary["no_rule_applies"]]


def test_the_fcc_register():
    results = compliance.check(real("fcc-paths.csv"), columns=ROOT / "docs" / "maps" / "fcc.toml")
    assert (results.summary["stations"], results.errors, results.verdict) == (11135, [], "incomplete")
    assert subjects_by_worst_finding(results) == [0, 90, 13, 10055, 977]


def test_the_paths_that_licensees_flagged_are_near_the_arc(cli):
    text = (ROOT / "docs" / "maps" / "fcc.toml").read_text(encoding="utf-8").partition("[keep]")[0]
    ran = cli("separation", real("fcc-declared-separations.csv"), "--format json --columns", write("map.toml", text))
    assert len(ran.json["stations"]) == 22
    assert max(station["arc_separation_deg"] for station in ran.json["stations"]) < 2.25
    rows = csv.DictReader(real("fcc-declared-separations.csv").read_text(encoding="utf-8").splitlines())
    declared = np.array([row["declared_gso_sep_deg"] or "nan" for row in rows], float)
    gaps = [station["arc_separation_deg"] for station in ran.json["stations"]] - declared
    assert (np.nanmedian(abs(gaps)), np.nanmin(gaps), np.nanmax(gaps)) == pytest.approx((0.07, -0.82, 0.26), abs=0.005)


def test_openrainer_lists_its_assumptions():
    checked = compliance.check(real("openrainer-links.csv"), columns=ROOT / "docs" / "maps" / "openrainer.toml")
    assert subjects_by_worst_finding(checked) == [0, 0, 35, 267, 0]
    results = checked.to_dict()
    assert results["summary"]["stations"] == 302
    assert sum(f["rule"] == "F1249-DRS" for f in results["findings"]) == 153
    assert "gain_dbi = 42 is assumed for 302 stations" in [own["message"] for own in results["assumptions"]]
