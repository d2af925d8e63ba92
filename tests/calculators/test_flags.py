"""No flag of look, orbit and link is passed over in silence, and no output overwrites another."""

import subprocess
from pathlib import Path

import pytest

from tests.helpers import COMMAND, INPUTS, filing, write

HOP = "link --frequency-ghz 23 --distance-km 5 --eirp-dbw 30"
DOWNLINK = "link --frequency-ghz 12 --lat 45 --lon 10 --satellite 10 --eirp-dbw 50"
RECEIVER = "--rx-gain-dbi 35 --noise-figure-db 2"
LOOK = "look --lat 45 --lon 10"


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        (HOP, "--uplink"),
        (HOP, "--satellite-latitude 0"),
        (HOP, "--satellite-altitude-km 800"),
        (HOP, "--magnetic-field-ut 40"),
        (HOP, "--templates ."),
        (f"{HOP} {RECEIVER}", "--ground-noise-k 10"),
        (f"{HOP} --rx-gain-dbi 35 --rx-diameter-m 1", "--efficiency 0.5"),
        (DOWNLINK, "--water-vapour-g-m3 12"),
        (DOWNLINK, "--magnetic-field-ut 40"),
        (DOWNLINK, "--star-flux-jy 1000"),
        (f"{DOWNLINK} {RECEIVER}", "--efficiency 0.5"),
        (f"{DOWNLINK} {RECEIVER} --uplink", "--ground-noise-k 10"),
        (f"{DOWNLINK} --g-over-t-db-k 10", "--ground-noise-k 10"),
        (f"{DOWNLINK} --g-over-t-db-k 10", "--star-flux-jy 1000"),
        (f"{DOWNLINK} --g-over-t-db-k 10", "--rx-loss-db 1"),
        (f"{LOOK} --azimuth 180 --elevation 30", "--satellite-latitude 0"),
        (f"{LOOK} --satellite 10 --satellite-altitude-km 800", "--orbit-radius-km 42000"),
    ],
)
def test_a_flag_with_no_effect_is_told(cli, command, idle):
    ran = cli(command, idle)
    assert ran.status == 0
    assert set(cli(command).out.splitlines()) <= set(ran.out.splitlines())
    assert idle.split()[0] in ran.err


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        (HOP, "--water-vapour-g-m3 12"),
        (f"{HOP} --no-atmosphere", "--lat 45 --lon 10"),
        (f"{HOP} --no-atmosphere", "--polarization vertical"),
        (f"{HOP} --rx-diameter-m 1", "--efficiency 0.5"),
        (f"{HOP} {RECEIVER}", "--star-flux-jy 1000"),
        (f"{DOWNLINK} {RECEIVER}", "--ground-noise-k 10"),
        (f"{DOWNLINK} {RECEIVER} --rx-diameter-m 3", "--efficiency 0.5"),
        (f"{DOWNLINK} --tec-el-m2 1e17", "--magnetic-field-ut 40"),
        (f"{DOWNLINK} --g-over-t-db-k 10 --rx-gain-dbi 35", "--rx-loss-db 1"),
        (f"{LOOK} --satellite 10", "--satellite-latitude 5"),
        (f"{LOOK} --azimuth 180 --elevation 30", "--orbit-radius-km 42000"),
        ("orbit --altitude-km 800", "--node-longitude 30W"),
        ("orbit --altitude-km 800", "--perigee-argument 270"),
    ],
)
def test_a_flag_that_is_taken_shows_in_the_results(cli, command, flag):
    assert cli(command, "--format json", flag).json != cli(command, "--format json").json


def test_a_budget_file_cannot_be_turned_into_an_uplink(cli):
    ran = cli("link --uplink", INPUTS / "link.toml")
    assert (ran.status, ran.out) == (0, cli("link", INPUTS / "link.toml").out)
    assert "--uplink has no effect on a budget file" in ran.err


def test_a_bad_node_is_refused_without_a_plot(cli):
    ran = cli("orbit --altitude-km 800 --node-longitude east")
    assert (ran.status, ran.out) == (2, "")
    assert '--node-longitude "east"' in ran.err


@pytest.mark.parametrize(
    ("command", "name"),
    [
        ("orbit --altitude-km 800 --plot", "x.svg"),
        (f"{HOP} --report other.html --report", "x.html"),
        ("beam slots filing.json --from 0 --to 5 --step 5 --plot", "x.svg"),
    ],
)
def test_two_outputs_cannot_share_a_file(cli, command, name):
    filing()
    Path("folder").mkdir()
    ran = cli(command, name, "--output", f"folder/../{name}")
    assert ran.status == 2
    assert f"{name}  ERROR  is also the file of --output" in ran.err
    assert sorted(path.name for path in Path().iterdir()) == ["filing.json", "folder"]


@pytest.mark.parametrize("year", [1901, 2099])
@pytest.mark.parametrize(
    "command",
    [
        "eclipse --satellite 110 --year {year}",
        "sun-outage --lat 37 --lon 127 --satellite 110 --year {year}",
        "check filing.json --select BSS-ECLIPSE",
    ],
)
def test_the_first_and_last_years_give_no_raw_warning(command, year):
    filing()
    write("compliance.toml", f"[rules.BSS-ECLIPSE]\nreference_year = {year}")
    ran = subprocess.run([*COMMAND, *command.format(year=year).split()], capture_output=True, check=True)
    assert str(year).encode() in ran.stdout
    assert ran.stderr == b""
