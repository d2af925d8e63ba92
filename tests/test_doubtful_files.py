"""Whole runs on small files that hide a failure, or that have to be read or refused with care."""

import re
import shutil
import tomllib

import pytest

from tests.helpers import DATA

CASES = tomllib.loads((DATA / "doubts" / "cases.toml").read_text(encoding="utf-8"))["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['folder']}: {case['run'][-1]}")
def test_each_case(cli, case):
    shutil.copytree(DATA / "doubts" / case["folder"], ".", dirs_exist_ok=True)
    for line in case["run"]:
        verb, *words = line.split()
        if verb == "copy":
            shutil.copy(*words)
        else:
            ran = cli(line)
    said = ran.out + ran.err
    assert ran.status in case["exit"], case["right"]
    assert re.search(case.get("has", ""), said), case["right"]
    assert "lacks" not in case or not re.search(case["lacks"], said), case["right"]
