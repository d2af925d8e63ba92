"""The beam commands."""

from pathlib import Path

import pytest

from tests.helpers import INPUTS, filing


def test_a_level_below_the_floor_is_refused(cli):
    assert "0 dBi" in cli("beam footprint --level -50", filing()).err


def test_slots_compare_positions(cli):
    ran = cli("beam slots", INPUTS / "korea-1977.toml", "--from 110 --to 140W --step 55 --format json --plot slots.png")
    filed, east, hidden = ran.json["beams"][0]["slots"]
    assert (filed["beam"]["major_deg"], filed["earliest_eclipse"]) == (pytest.approx(1.285, abs=0.01), "00:56")
    # Four minutes earlier for each degree east.
    assert east["earliest_eclipse"] == "21:16"
    assert east["lowest_elevation_deg"] < filed["lowest_elevation_deg"]
    assert east["worst_cn_db"] < filed["worst_cn_db"]
    assert (hidden["longitude_deg"], hidden["beam"], hidden["worst_cn_db"]) == (-140, None, None)
    assert "cannot see" in hidden["note"]
    assert Path("slots.png").read_bytes().startswith(b"\x89PNG")


def test_the_beam_commands_as_text(cli, file_regression):
    commands = [
        ["beam fit", INPUTS / "korea-1977.toml"],
        ["beam slots --from 95 --to 110", INPUTS / "korea-1977.toml"],
        [
            (
                "beam from-ellipse --lat 35.8 --lon 128.1 --semi-major-km 420 "
                "--semi-minor-km 277 --azimuth 51 --satellite 103"
            )
        ],
    ]
    text = "".join(cli(*command).out for command in commands)
    # The optimum is flat, so the last digits of an exact fit vary with the solver's version.
    file_regression.check(
        "".join(line for line in text.splitlines(True) if not line.startswith(("Smallest", "Exact"))), encoding="utf-8"
    )
