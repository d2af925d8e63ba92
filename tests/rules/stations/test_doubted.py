"""The verdict on a station that can be read in more than one way.

STATION looks due east along the equator, at the arc. With 10 MHz, its density is 10 dB under its e.i.r.p.
"""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance.models.doubts import ColumnPlace, Doubt, Reading
from compliance.models.progress import no_progress
from compliance.models.settings import Options
from compliance.pipeline import load_settings
from compliance.problems import Log
from compliance.results.assessment import assess_stations
from tests.helpers import table


def doubt(name, rows=(0,), count=1, not_a_station=False, **values):
    reading = Reading(
        not_a_station=not_a_station, **{key: np.full(count, value, float) for key, value in values.items()}
    )
    return Doubt(
        rows=np.array(rows),
        column=ColumnPlace(name, 7),
        reason=lambda row: f"is odd in row {row}",
        settle=f"mend {name}",
        reading=reading,
    )


def judged(rows, *doubts):
    """The findings by subject and rule, and the log."""
    stations = compliance.check(table(*rows)).assessments[0].stations.stations
    log = Log()
    assessment = assess_stations(
        replace(stations, doubts=doubts), load_settings(Options(), log).criteria, log, no_progress
    )
    return {(finding.subject, finding.rule): finding for finding in assessment.iter_findings(passes=True)}, log


def finding_of(rule, changes, *doubts):
    return judged([changes], *doubts)[0].get(("A", rule))


@pytest.mark.parametrize(
    ("as_read_dbw", "otherwise_dbw", "status", "value"),
    [(50, 55, "pass", 50), (50, 56, "not_evaluated", None), (56, 50, "not_evaluated", None), (56, 60, "fail", 56)],
)
def test_only_readings_that_agree_give_a_verdict(as_read_dbw, otherwise_dbw, status, value):
    finding = finding_of("RR21-3", {"eirp_dbw": as_read_dbw}, doubt("x", eirp_dbw=otherwise_dbw))
    assert (finding.status, finding.value, finding.limit) == (status, value, 55)


def test_an_undecided_finding_names_the_cell_both_readings_and_the_way_out():
    finding = finding_of("RR21-3", {"eirp_dbw": 50}, doubt("x", more_power_db=6))
    assert finding.message == (
        "in doubt, since x (column 7) is odd in row 0. As read, it passes: 50.0 dBW e.i.r.p. (limit 55). "
        "Read otherwise, it fails: 56.0 dBW e.i.r.p. (limit 55)"
    )
    assert finding.remedy == "to settle the doubt, mend x"
    assert finding.details["doubts"] == [
        {"line": 2, "column": "x", "column_number": 7, "message": "x (column 7) is odd in row 0", "remedy": "mend x"}
    ]


def test_a_pass_says_that_another_reading_has_less_room():
    finding = finding_of("RR21-3", {"eirp_dbw": 50}, doubt("x", more_power_db=4))
    assert finding.margin == 5
    assert "the margin may be as little as 1.00 dB, since x (column 7) is odd" in finding.message
    assert (
        finding_of("RR21-3", {"eirp_dbw": 50}, doubt("x", more_power_db=-4)).message == "50.0 dBW e.i.r.p. (limit 55)"
    )


def test_a_remedy_says_that_it_is_enough_only_as_read():
    finding = finding_of("RR21-3", {"eirp_dbw": 56}, doubt("x", more_power_db=4))
    assert (
        finding.remedy == "lower the power by 1.0 dB; that is enough only as read, so also, to settle the doubt, mend x"
    )


def test_doubts_that_are_harmless_alone_are_judged_together():
    stronger, controlled = doubt("x", more_power_db=3), doubt("y", atpc_db=3)
    assert finding_of("RR21-3", {"eirp_dbw": 50}, stronger).status == "pass"
    assert finding_of("RR21-3", {"eirp_dbw": 50}, controlled).status == "pass"
    both = finding_of("RR21-3", {"eirp_dbw": 50}, stronger, controlled)
    assert (both.status, both.remedy) == ("not_evaluated", "to settle the doubt, mend x; and mend y")


def test_two_values_for_one_thing_do_not_add_up():
    assert (
        finding_of("RR21-3", {"eirp_dbw": 50}, doubt("x", more_power_db=3), doubt("y", more_power_db=4)).status
        == "pass"
    )


def test_only_the_doubt_that_matters_is_named():
    findings, log = judged(
        [{"eirp_dbw": 50, "frequency_mhz": 23000}], doubt("x", azimuth_deg=10), doubt("y", atpc_db=6)
    )
    assert [record["column"] for record in findings["A", "RR21-3"].details["doubts"]] == ["y"]
    assert [problem.column for problem in log.doubts] == ["y"]


def test_more_power_raises_a_declared_density_and_the_power_into_the_antenna():
    station = {"eirp_dbw": 49, "eirp_density_dbw_mhz": 39, "azimuth_deg": 0}
    assert finding_of("RR21-5", station, doubt("x", more_power_db=2)).status == "pass"  # 49 − 41.68 + 2 is under 10
    assert finding_of("RR21-5", station, doubt("x", more_power_db=3)).status == "not_evaluated"
    at_the_arc = {"eirp_dbw": 40, "eirp_density_dbw_mhz": 32}
    assert finding_of("F1249-ARC", at_the_arc, doubt("x", more_power_db=2)).status == "not_evaluated"


@pytest.mark.parametrize("unknown", [{"atpc_db": np.nan}, {"more_power_db": np.nan}])
def test_an_unknown_rise_undoes_a_pass_but_not_a_failure(unknown):
    assert finding_of("RR21-3", {"eirp_dbw": 20}, doubt("x", **unknown)).status == "not_evaluated"
    failure = finding_of("RR21-3", {"eirp_dbw": 56}, doubt("x", **unknown))
    assert failure.status == "fail"
    assert "it may be worse by an unknown amount" in failure.message
    assert finding_of("RR21-2", {"azimuth_deg": 0}, doubt("x", **unknown)).status == "pass"


def test_an_unknown_rise_does_not_hide_a_reading_that_passes():
    finding = finding_of("RR21-3", {"eirp_dbw": 56}, doubt("x", atpc_db=np.nan), doubt("y", eirp_dbw=50))
    assert finding.status == "not_evaluated"


def test_a_rule_that_applies_only_in_another_reading():
    straight_up = {"elevation_deg": 90, "eirp_dbw": 30}
    assert finding_of("F1249-ATPC", straight_up, doubt("x", atpc_db=13)) is None
    finding = finding_of("F1249-ATPC", straight_up, doubt("x", atpc_db=14))
    assert (finding.status, finding.limit) == ("not_evaluated", 33)
    assert "As read, the rule does not apply" in finding.message


def test_a_row_that_may_be_no_station_can_pass_but_not_fail():
    assert finding_of("RR21-3", {"eirp_dbw": 50}, doubt("x", not_a_station=True)).status == "pass"
    finding = finding_of("RR21-3", {"eirp_dbw": 56}, doubt("x", not_a_station=True))
    assert finding.status == "not_evaluated"
    assert finding.message.endswith("Read otherwise, the row is not checked")


def test_a_missing_value_stays_missing_whatever_the_other_reading_says():
    finding = finding_of("RR21-3", {"eirp_dbw": ""}, doubt("x", eirp_dbw=30))
    assert finding.status == "not_evaluated"
    assert finding.remedy == "give eirp_dbw (or power_dbw); or to settle the doubt, mend x"


def test_doubts_keep_to_their_rows_past_a_bad_one():
    rows = [{"id": "bad", "latitude": 91}, {"id": "B"}, {"id": "C"}, {"id": "D"}]
    findings, log = judged(rows, doubt("x", rows=[2, 3], count=4, eirp_dbw=60))
    assert [findings[name, "RR21-3"].status for name in "BCD"] == ["pass", "not_evaluated", "not_evaluated"]
    assert list(map(str, log.doubts)) == [
        "links.csv:4:7: x (column 7) is odd in row 2. This leaves 2 stations undecided. To settle it, mend x"
    ]


@given(
    eirp_dbw=st.integers(25, 60),
    other_eirp_dbw=st.integers(25, 60),
    azimuth_deg=st.floats(85, 95),
    other_azimuth_deg=st.floats(85, 95),
    other_atpc_db=st.integers(0, 15),
    frequency_mhz=st.sampled_from([6200, 13000, 26000]),
)
def test_the_verdict_is_that_of_the_readings_written_out_as_rows(
    eirp_dbw, other_eirp_dbw, azimuth_deg, other_azimuth_deg, other_atpc_db, frequency_mhz
):
    rows = [
        {
            "id": f"{n}",
            "eirp_dbw": eirp,
            "azimuth_deg": f"{azimuth:.3f}",
            "atpc_db": atpc,
            "frequency_mhz": frequency_mhz,
        }
        for n, (eirp, azimuth, atpc) in enumerate(
            (eirp, azimuth, atpc)
            for eirp in (eirp_dbw, other_eirp_dbw)
            for azimuth in (azimuth_deg, other_azimuth_deg)
            for atpc in (0, other_atpc_db)
        )
    ]
    written_out, _ = judged(rows)
    doubted, _ = judged(
        rows[:1],
        doubt("x", more_power_db=other_eirp_dbw - eirp_dbw),
        doubt("y", azimuth_deg=round(other_azimuth_deg, 3)),
        doubt("z", atpc_db=other_atpc_db),
    )
    for rule in {rule for _, rule in written_out}:
        statuses = {written_out[row["id"], rule].status if (row["id"], rule) in written_out else "pass" for row in rows}
        expected = statuses.pop() if len(statuses) == 1 else "not_evaluated"
        assert (doubted["0", rule].status if ("0", rule) in doubted else "pass") == expected


def test_judging_the_readings_in_blocks_changes_no_finding(monkeypatch):
    random = np.random.default_rng(10)
    count = 60
    rows = [
        {"id": f"{n}", "eirp_dbw": random.integers(35, 65), "azimuth_deg": random.integers(84, 97), "gain_dbi": 48}
        | {"frequency_mhz": random.choice([6200, 26000, 38000])}
        for n in range(count)
    ]
    others = {"x": {"more_power_db": 3}, "y": {"azimuth_deg": 88.5}, "z": {"atpc_db": 4}, "w": {"frequency_mhz": 26000}}
    others |= {"v": {"atpc_db": np.nan}, "u": {"not_a_station": True}}
    doubts = [
        doubt(name, rows=np.flatnonzero(random.random(count) < 0.5), count=count, **values)
        for name, values in others.items()
    ]
    at_once, log = judged(rows, *doubts)
    assert {finding.status for finding in at_once.values()} == {"pass", "fail", "warn", "not_evaluated"}
    monkeypatch.setattr("compliance.rules.stations.every_reading._READINGS_AT_A_TIME", 37)
    assert judged(rows, *doubts) == (at_once, log)


@pytest.mark.parametrize(("count", "status"), [(8, "pass"), (9, "not_evaluated")])
def test_a_row_with_too_many_doubts_is_not_passed(count, status):
    harmless = {"latitude_deg": 1, "longitude_deg": 46, "azimuth_deg": 80, "elevation_deg": 1, "altitude_m": 200}
    harmless |= {"frequency_mhz": 26100, "atpc_db": 1, "more_power_db": 1, "gain_dbi": 40}
    doubts = [doubt(name, **{name: value}) for name, value in harmless.items()][:count]
    finding = finding_of("RR21-3", {}, *doubts)
    assert finding.status == status
    assert ("has too many doubts" in finding.message) == (count == 9)
    assert finding_of("RR21-3", {"eirp_dbw": 56}, *doubts).status == "fail"
