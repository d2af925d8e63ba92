"""The commands that explain and set up."""

import re
from pathlib import Path

import compliance
from tests.helpers import write


def test_the_rules_show_their_basis(cli, file_regression):
    file_regression.check(cli("rules").out + cli("rules F1249-DRS").out, encoding="utf-8")
    in_text = re.findall(r"^(\S+) +(?:error|warning|advice) ", cli("rules").out, re.M)
    assert [rule["code"] for rule in cli("rules --format json").json["rules"]] == in_text != []
    assert cli("rules XYZ").status == 2


def test_init_writes_files_that_check_and_overwrites_none(cli):
    assert cli("init new").status == 0
    results = compliance.check("new", config="new/compliance.toml", ignore=["BSS-CN", "BSS-PFD-EDGE"])
    assert (results.verdict, results.warnings, results.summary["stations"], results.summary["beams"]) == (
        "pass",
        [],
        3,
        1,
    )
    write("new/stations.csv", "mine")
    assert "kept new/stations.csv" in cli("init new").err
    assert Path("new/stations.csv").read_text() == "mine"


def test_the_version_and_every_help(cli):
    assert cli("--version").out == f"itu-compliance {compliance.__version__}\n"
    for group in ("", "beam"):
        for command in re.findall(r"^  ([a-z-]+)  ", cli(group, "--help").out.partition("Commands:")[2], re.M):
            assert "Usage:" in cli(group, command, "--help").out
