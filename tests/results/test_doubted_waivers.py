"""A doubt never lets a waiver cover more than was agreed. Here the doubts are put on rows that were read cleanly."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import compliance
from compliance import pipeline
from compliance.models.doubts import ColumnPlace, Doubt, Reading
from tests.helpers import only, table
from tests.results.test_station_waivers import AT_89, STRONG, written


@pytest.fixture
def doubt(monkeypatch):
    """Gives the first row of each later run another reading. With no values, that is settled again."""
    assess = pipeline.assess_stations

    def add(**values):
        reading = Reading(**{name: np.array([value], float) for name, value in values.items()})
        one = Doubt(
            rows=np.array([0]), column=ColumnPlace("odd", 3), reason=lambda row: "is odd", settle="ask", reading=reading
        )
        doubts = (one,) if values else ()
        monkeypatch.setattr(
            pipeline, "assess_stations", lambda stations, *rest: assess(replace(stations, doubts=doubts), *rest)
        )

    return add


ANOTHER_AIM = {"azimuth_deg": 99.5, "elevation_deg": 1}


@pytest.mark.parametrize(
    ("rule", "row", "reading", "said"),
    [
        ("F1249-DRS", AT_89, ANOTHER_AIM, "does not cover the relay position 90.75°E"),
        ("RR21-2", AT_89, ANOTHER_AIM, "it harms the arc from"),
        ("RR21-2", AT_89, {"more_power_db": 3}, "the e.i.r.p. is 49.0 dBW, above the waived 46"),
        ("RR21-3", STRONG, {"atpc_db": 2}, "worse than the waived value of 57"),
        ("F1249-DRS", AT_89, {"atpc_db": np.nan}, "the e.i.r.p. at full power control is not known"),
    ],
)
def test_a_waiver_has_to_cover_every_reading(cli, doubt, rule, row, reading, said):
    waive = f"waive links.csv --strict --reason agreed --select {rule}"
    table(row)
    cli(waive)
    doubt(**reading)
    finding = only(compliance.check("links.csv", select=rule), rule)
    assert (finding.status in ("fail", "warn"), said in finding.message) == (True, True)

    assert [cli(waive).out, cli(waive).out] == ["1 waiver added\n", "0 waivers added\n"]
    assert only(compliance.check("links.csv", select=rule), rule).status == "waived"


def test_the_worst_of_the_readings_is_written_once(cli, doubt):
    doubt(more_power_db=1)
    cli("waive --reason agreed --select F1249-DRS", table({"elevation_deg": 90, "eirp_dbw": 36}))
    (waiver,) = written()
    assert (waiver["power"]["eirp_dbw"], waiver["harms"]) == (37, [{"to": "the relay position 47°E", "margin": -3}])
    doubt()
    assert cli("check links.csv --select F1249-DRS").status == 0


@pytest.mark.parametrize(
    ("rule", "row", "reading", "what_is_open"),
    [
        ("RR21-3", STRONG, {"atpc_db": np.nan}, "how bad it is"),
        ("RR21-2", AT_89, {"more_power_db": np.nan}, "how bad it is"),
        ("RR21-3", STRONG, {"longitude_deg": -47}, "which station this is"),
        ("RR21-3", STRONG, {"frequency_mhz": 27000}, "which station this is"),
    ],
)
def test_what_a_doubt_leaves_open_cannot_be_waived(cli, doubt, rule, row, reading, what_is_open):
    waive = f"waive links.csv --strict --reason agreed --select {rule}"
    why = f"the doubt about odd (column 3) leaves open {what_is_open}. To settle it, ask"
    table(row)
    doubt(**reading)
    assert f"links.csv:2  WARNING  {rule} cannot be waived for A while {why}" in cli(waive).err
    assert not Path("compliance-waivers.toml").exists()

    doubt()
    cli(waive)
    doubt(**reading)
    assert f"its waiver does not hold while {why}" in only(compliance.check("links.csv", select=rule), rule).message


def test_an_undecided_finding_is_told_of(cli, doubt):
    doubt(more_power_db=10)
    ran = cli("waive --reason agreed --select RR21-3", table({"eirp_dbw": 50}))
    assert (ran.out, "1 finding could not be evaluated, and so cannot be waived" in ran.err) == (
        "0 waivers added\n",
        True,
    )
