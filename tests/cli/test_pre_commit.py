"""The shipped hook, run by pre-commit in a real repository."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from tests.helpers import ROOT, table, write

pytestmark = pytest.mark.skipif(not shutil.which("git"), reason="needs git")

WAIVER = '[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\nvalue = 56\n'
NOTICE = """<HEAD>
t_adm=SUI
</HEAD>
<NOTICE>
t_notice_type=T11
t_adm_ref_id=N1
t_freq_assgn=6200
t_long=+0070000
t_lat=+460000
<ANTENNA>
t_pwr_dbw=56
t_pwr_eiv=I
</ANTENNA>
</NOTICE>
<TAIL>
t_num_notices=1
</TAIL>
"""


def call(*command):
    environment = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    environment |= {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "PRE_COMMIT_HOME": str(Path(".cache").resolve()),
    }
    return subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace", check=False)


def git(*arguments):
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    ran = call("git", *identity, *arguments)
    assert ran.returncode == 0, ran.stderr


def hook_on_the_changes():
    git("add", "--all")
    return call(sys.executable, "-m", "pre_commit", "run")


@pytest.fixture(autouse=True)
def _repository(_own_folder):
    """Its one station fails and is waived."""
    (hook,) = yaml.safe_load((ROOT / ".pre-commit-hooks.yaml").read_text(encoding="utf-8"))
    # The shipped definition, run from this environment so that the test installs nothing.
    config = {"repos": [{"repo": "local", "hooks": [hook | {"language": "system"}]}]}
    write(".pre-commit-config.yaml", yaml.safe_dump(config))
    write(".gitignore", ".cache\n")
    write("package.json", '{"name": "not ours"}')
    write("compliance-waivers.toml", WAIVER)
    table({"frequency_mhz": 6200, "eirp_dbw": 56, "gain_dbi": 45, "azimuth_deg": 0}, name="register/links.csv")
    git("init", "-q")
    git("add", "--all")
    git("commit", "-q", "-m", "Start")


def test_a_harmless_change_passes():
    write("notes.md", "Nothing new.")
    ran = hook_on_the_changes()
    assert (ran.returncode, ran.stdout.split(".")[-1].strip()) == (0, "Passed")


def test_a_failing_station_stops_the_commit():
    table({"id": "B", "eirp_dbw": 56}, name="register/new.csv")
    ran = hook_on_the_changes()
    assert ran.returncode == 1
    assert "register/new.csv:2  FAIL  RR21-3" in ran.stdout


def test_deleting_the_waivers_stops_the_commit():
    Path("compliance-waivers.toml").unlink()
    ran = hook_on_the_changes()
    assert ran.returncode == 1
    assert "register/links.csv:2  FAIL  RR21-3" in ran.stdout


def test_a_notice_under_any_name_is_checked():
    write("register/batch.0042", NOTICE)
    ran = hook_on_the_changes()
    assert ran.returncode == 1
    assert re.search(r"register/batch.0042:\d+  FAIL  RR21-3", ran.stdout)
