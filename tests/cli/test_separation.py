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


def test_a_sector_is_measured_from_its_nearest_part(cli):
    # On the equator the arc meets the horizon due east, 50° from this azimuth.
    rows = [{"azimuth_deg": 40, "beamwidth_deg": width} for width in (90, 12, "")]
    stations = cli("separation", table(*rows), "--format json").json["stations"]
    assert [station["arc_separation_deg"] for station in stations] == pytest.approx([5, 50, 50], abs=0.01)
    assert stations[0]["note"] == "the angles are from the nearest part of the 90° sector"


def test_an_aim_in_doubt_is_shown_as_read_and_says_so(cli):
    far_end = {"rx_latitude": 0, "rx_longitude": 47.2}
    links = table(far_end, far_end | {"azimuth_deg": 88})
    agreeing, doubted = cli("separation", links, "--format json").json["stations"]
    assert (agreeing["note"], doubted["arc_separation_deg"]) == (None, pytest.approx(2, abs=0.01))
    assert doubted["note"] == "in doubt, since azimuth_deg (column 5) is 88°, but the far end lies at 90.00°"
    assert "in doubt" in cli("separation", links).out
