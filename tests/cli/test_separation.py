"""The separation command."""

import pytest

from tests.helpers import table


def test_one_station_by_flags(cli, file_regression):
    flags = "--latitude 52°13′47″N --longitude 21E00'30.0'' --azimuth 100 --elevation -0:30 --altitude-m 150"
    record = cli("separation", flags, "--format json").json["stations"][0]
    assert (record["latitude"], record["longitude"], record["elevation_deg"]) == pytest.approx(
        (52.229722, 21.008333, -0.5)
    )
    file_regression.check(cli("separation", flags).out, encoding="utf-8")
    assert "expected -90 to 90" in cli("separation", flags.replace("52°", "92°")).err
    assert "--azimuth" in cli("separation --latitude 1").err


def test_a_station_without_an_aim_is_not_shown_as_hidden(cli):
    ran = cli("separation", table({}, {"elevation_deg": ""}), "--format json")
    assert ran.status == 3
    assert "elevation_deg" in ran.json["stations"][1]["not_evaluated"]
