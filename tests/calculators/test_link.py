"""Link budgets."""

import numpy as np
import pytest
import typer

from compliance.cli.app import build
from compliance.models.links import Leg, LinkFile
from compliance.physics import link
from tests.helpers import INPUTS, write


def test_the_1979_experiment(cli):
    flags = (
        "link --frequency-ghz 7.8 --distance-km 1.93 --power-dbm 28.09 "
        "--tx-diameter-m 1.2192 --rx-diameter-m 1.2192 --efficiency 0.5"
    )
    hop = cli(flags, "--extra-loss-db 32 --no-atmosphere --format json").json["hop"]
    assert [hop[key] for key in ("free_space_loss_db", "rx_gain_dbi", "received_dbm")] == pytest.approx(
        [115.99, 36.95, -46.0], abs=0.03
    )
    assert hop["rx_width_deg"] == pytest.approx(70 * 0.038435 / 1.2192, abs=1e-3)
    assert "4.15 dB/km" in cli(flags, "--extra-loss-db 8").out  # 4.145, which the source cuts to 4.14


def test_a_hop_without_a_site_has_no_faded_margin(cli):
    flags = (
        "link --frequency-ghz 26 --distance-km 5 --eirp-dbw 30 --g-over-t-db-k "
        "10 --bandwidth-mhz 28 --required-cn-db 20 --format json"
    )
    nowhere, italy = cli(flags).json, cli(flags, "--lat 45 --lon 10 --time-percent 0.01").json
    assert nowhere["margin_db"] is None
    assert nowhere["hop"]["gas_db"] == pytest.approx(5 * 0.133, rel=0.07)  # pycraf's dB/km
    assert italy["margin_db"] == pytest.approx(italy["clear_margin_db"] - italy["hop"]["rain_db"])
    assert 10 < italy["hop"]["rain_db"] < 30


def test_the_ionosphere(cli):
    flags = (
        "link --lat 0 --lon 0 --satellite 0 --frequency-ghz 1 --eirp-dbw 30 "
        "--tec-el-m2 1e17 --polarization vertical --format json"
    )
    leg = cli(flags, "--tec-rate-el-m2-s 1e15 --range-rate-m-s 300").json["downlink"]
    assert (leg["ionospheric_range_m"], leg["faraday_rotation_deg"]) == pytest.approx((4.03, 6.76), abs=0.005)
    assert leg["polarization_loss_db"] == pytest.approx(0.0606, abs=0.001)
    assert (leg["doppler_hz"], leg["ionospheric_doppler_hz"]) == pytest.approx((-1000.69, 0.1344), abs=0.005)
    assert leg["scintillation_db"] is None
    assert "4 to 55 GHz" in leg["not_evaluated"]["scintillation_db"]
    # At the horizon the ray meets a shell 350 km up at 71.43° from its zenith.
    assert link.slant_factor(0) == pytest.approx(3.14, abs=0.005)


def test_a_budget_of_two_paths(cli, file_regression):
    found = cli("link --format json", INPUTS / "link.toml").json
    noises = [10 ** (-ratio / 10) for ratio in (found["uplink"]["cn_db"], found["downlink"]["cn_db"], 30)]
    assert found["margin_db"] == pytest.approx(-10 * np.log10(sum(noises)) - 14)
    assert "P.618-13" in found["models"]
    file_regression.check(cli("link", INPUTS / "link.toml").out, encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--satellite 100 --frequency-ghz 12", "below the horizon"),
        ("--satellite 79 --frequency-ghz 12", "holds from 5 to 90°"),
        ("--satellite 0 --frequency-ghz 12000", '--frequency-ghz: "12000.0" is not accepted'),
        ("--satellite 0 --frequency-ghz nan", "finite"),
        ("--frequency-ghz 12", "give --latitude, --longitude and --satellite"),
    ],
)
def test_a_bad_link_says_why(cli, flags, said):
    ran = cli("link --lat 0 --lon 0 --eirp-dbw 50", flags)
    assert (ran.status, ran.out) == (2, "")
    assert said in ran.err


def test_a_bad_budget_file_is_located(cli):
    ran = cli("link", write("a.toml", "[hop]\nfrequency_ghz = 7\ndistance_km = 3\neirp_dbw = 1\nrx_gain_db = 3\n"))
    assert "a.toml:5:1  ERROR  hop.rx_gain_db: unknown key; did you mean rx_gain_dbi?" in ran.err


def test_every_flag_of_the_link_reaches_the_budget(cli):
    """The command lists its flags twice, so one could be declared and never passed on."""
    command = typer.main.get_command(build("link")).commands["link"]
    keys = (Leg.model_fields | LinkFile.model_fields).keys() - {"uplink"}
    flags = [parameter.opts[0] for parameter in command.params if parameter.name in keys]
    assert len(flags) > 30
    for flag in flags:
        assert "give a budget file, or else flags" in cli("link", INPUTS / "link.toml", flag, "1").err, flag
