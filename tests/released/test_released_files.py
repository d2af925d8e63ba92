"""Files that users keep open in every later release.

Each folder here is named after a released commit. Its files were written by that release or for it, and each
*-results.json is what that release printed for them. They are never regenerated. Only a result that was shown to be
wrong may be excused, here and with the reason.
"""

import json
import shutil
from pathlib import Path

import jsonschema
import pytest

RELEASES = ["9840b11"]
# Wording may change from release to release. These may not.
SAME_IN_A_FINDING = ["rule", "subject", "key", "status", "value", "limit", "margin", "unit", "file", "line"]


@pytest.fixture(params=RELEASES)
def release(request, tmp_path):
    return Path(shutil.copytree(Path(__file__).with_name(request.param), tmp_path / "release"))


def read(path):
    return json.loads(path.read_text(encoding="utf-8"))


def essentials(finding):
    return {key: finding[key] for key in SAME_IN_A_FINDING}


@pytest.mark.parametrize("folder", ["starter", "project"])
def test_a_project_gives_the_findings_that_it_gave(cli, release, folder, monkeypatch):
    then = read(release / f"{folder}-results.json")
    monkeypatch.chdir(release / folder)
    now = cli("check . --all --format json").json

    assert (now["errors"], now["verdict"]) == ([], then["verdict"])
    assert now["inputs"] == then["inputs"]
    assert now.keys() >= then.keys()
    # A later release may have more rules.
    rules_then = {rule["code"] for rule in then["criteria"]}
    findings_now = [finding for finding in now["findings"] if finding["rule"] in rules_then]
    for old, new in zip(then["findings"], findings_now, strict=True):
        assert essentials(new) == pytest.approx(essentials(old), abs=0.01)
        assert new["details"].keys() >= old["details"].keys()


def test_a_link_budget_gives_the_figures_that_it_gave(cli, release, monkeypatch):
    then = read(release / "link-results.json")
    monkeypatch.chdir(release)
    now = cli("link link.toml --format json").json
    for old, new in ((then, now), (then["uplink"], now["uplink"]), (then["downlink"], now["downlink"])):
        figures = {key: value for key, value in old.items() if isinstance(value, float)}
        assert figures
        assert {key: new[key] for key in figures} == pytest.approx(figures, abs=0.01)


@pytest.mark.parametrize("name", ["starter-results.json", "project-results.json"])
def test_old_results_meet_the_schema_and_are_not_taken_for_input(cli, release, name, monkeypatch):
    assert jsonschema.Draft202012Validator(cli("schema results").json).is_valid(read(release / name))
    monkeypatch.chdir(release / "starter")
    shutil.copy(release / name, "results.json")
    skipped = cli("check . --select RR21 --format json").json["skipped"]
    assert {"path": "results.json", "reason": "results of this tool"} in skipped


def test_old_waivers_are_left_alone_and_the_loose_ones_named(cli, release, monkeypatch):
    monkeypatch.chdir(release / "project")
    accepted = Path("accepted.toml").read_bytes()
    ran = cli("waive . --select F1249-DRS --reason again")
    assert (ran.out, Path("accepted.toml").read_bytes()) == ("0 waivers added\n", accepted)
    warnings = cli("check . --format json").json["warnings"]
    loose = [(warning["file"], warning["line"]) for warning in warnings if warning["message"].startswith("loose")]
    assert loose == [("compliance.toml", 31), ("accepted.toml", 3), ("accepted.toml", 12), ("accepted.toml", 21)]
