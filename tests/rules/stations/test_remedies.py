"""The remedies of the station rules."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from tests.helpers import judge, table, write
from tests.tiles import SITE, landscape, mesa

UP = {"elevation_deg": 90}
POINTING_RULES = ("F1249-DRS", "F1249-ATPC", "F1249-ARC", "RR21-2", "RR21-4")


def near_the_arc(count, seed=7):
    random = np.random.default_rng(seed)
    write("dish.txt", "0 0\n0.5 3\n1 20\n1.5 14\n5 30\n180 55\n")
    for number in range(count):
        latitude = random.uniform(-80, 80)
        side = random.choice([-1, 1]) * (90 + random.uniform(-3, 1.4) * abs(latitude) / -4 + random.normal())
        station = {
            "id": number,
            "latitude": round(latitude, 3),
            "longitude": round(random.uniform(-180, 180), 3),
            "altitude_m": round(random.uniform(0, 5000)),
            "azimuth_deg": round((side if latitude > 0 else 180 - side) % 360, 2),
            "elevation_deg": round(random.uniform(-3, 7), 2),
            "frequency_mhz": random.choice([6000, 13000, 18700, 26000, 26000]),
            "bandwidth_mhz": random.choice([1, 7, 28]),
            "eirp_dbw": round(random.uniform(40, 62), 2),
            "gain_dbi": round(random.uniform(25, 50), 1),
            "atpc_db": random.choice([0, 6]),
            "pattern": random.choice(["F.699", "F.1245", "dish.txt"]),
            "diffraction_loss_db": random.choice([0, 8]),
            "diffraction_toward_deg": random.choice([-62, 89, 160]),
        }
        if station["pattern"] == "dish.txt":
            station["gain_dbi"] = 44.5  # that of its lobe, which is 1° wide
        yield station


def test_every_remedy_makes_its_rule_pass():
    stations = list(near_the_arc(1500))
    broken = [f for f in compliance.check(table(*stations)).findings if f.status in ("fail", "warn")]
    mended, rules = [], []
    for finding in broken:
        station, reduction = stations[int(finding.subject)], finding.details["power_reduction_db"]
        assert f"{reduction:.1f} dB" in finding.remedy
        changes = [{"eirp_dbw": station["eirp_dbw"] - reduction}]
        if ends := finding.details.get("keep_out_azimuth_deg"):
            assert (station["azimuth_deg"] - ends[0]) % 360 < (ends[1] - ends[0]) % 360
            changes += [{"azimuth_deg": azimuth} for azimuth in (*ends, (ends[0] - 0.02) % 360, (ends[1] + 0.02) % 360)]
        mended += [station | change for change in changes]
        rules += [finding.rule] * len(changes)
    again = {(f.line, f.rule): f.status for f in compliance.check(table(*mended)).findings}
    assert {again[line, rule] for line, rule in enumerate(rules, 2)} == {"pass"}
    assert len({f.rule for f in broken}) == 8
    assert len({f.rule for f in broken if "keep_out_azimuth_deg" in f.details}) == 5


def test_remedies_ask_for_no_more_than_is_needed():
    # 6.25 dB too strong needs 1° of separation, on either side of due east.
    assert (
        judge("F1249-ARC", eirp_dbw=49.25).remedy
        == "lower the power by 6.3 dB, or keep the azimuth outside 88.9°–91.1°"
    )
    assert judge("F1249-ARC", eirp_dbw=49.25, azimuth_deg=270).details["keep_out_azimuth_deg"] == [268.9, 271.1]
    assert "no azimuth complies" in judge("F1249-DRS", **UP, eirp_dbw=40).remedy


def remedies_of(*stations, **options):
    results = compliance.check(table(*stations), **options)
    assert not results.errors, results.errors[0]
    return results.to_dict(passes=False)["remedies"]


def unmet_rules(stations, **options):
    """For each station, the rules that it is not shown to meet."""
    unmet = [set() for _ in stations]
    results = compliance.check(table(*stations), **options)
    assert not results.errors, results.errors[0]
    for finding in results.iter_findings(passes=False):
        unmet[finding.line - 2].add(finding.rule)
    return unmet


def assert_that_each_remedy_meets_every_rule(stations, **options):
    """Returns how many azimuths were advised."""
    record = compliance.check(table(*stations), **options).to_dict(passes=False)
    in_breach = {finding["line"] for finding in record["findings"] if finding["status"] in ("fail", "warn")}
    assert [remedy["line"] for remedy in record["remedies"]] == sorted(in_breach)

    mended, too_strong, turned, too_little_turned = [], [], [], []
    for remedy in record["remedies"]:
        station = stations[remedy["line"] - 2]
        mended.append(station | {"eirp_dbw": remedy["greatest_eirp_dbw"]})
        mended.append(station | {"eirp_dbw": station["eirp_dbw"] - remedy["power_reduction_db"]})
        too_strong.append(station | {"eirp_dbw": remedy["greatest_eirp_dbw"] + 0.11})
        for azimuth_deg, inward in zip(remedy["clear_azimuths_deg"] or [], (+1, -1), strict=False):
            less_dbw = station["eirp_dbw"] - remedy["power_reduction_when_turned_db"]
            mended.append(station | {"azimuth_deg": azimuth_deg, "eirp_dbw": less_dbw})
            too_little_turned.append(station | {"azimuth_deg": (azimuth_deg + 0.125 * inward) % 360})
    for finding in record["findings"]:
        for azimuth_deg in finding["details"].get("keep_out_azimuth_deg", []):
            turned.append(stations[finding["line"] - 2] | {"azimuth_deg": azimuth_deg})

    assert not any(unmet_rules(mended, **options))
    assert all(unmet_rules(too_strong, **options))
    if turned:
        assert not any(unmet_rules(turned, select=POINTING_RULES, **options))
        assert all(unmet_rules(too_little_turned, select=POINTING_RULES, **options))
    return len(too_little_turned)


@settings(max_examples=4)
@given(seed=st.integers(0, 10**6))
def test_each_remedy_meets_every_rule_and_asks_for_no_more(seed):
    assert assert_that_each_remedy_meets_every_rule(list(near_the_arc(500, seed))) > 100


def test_so_do_those_of_sectors():
    sectors = [
        station | {"pattern": "F.699", "gain_dbi": 20, "beamwidth_deg": 30 + 30 * (n % 3), "bandwidth_mhz": 28}
        for n, station in enumerate(near_the_arc(60))
    ]
    assert assert_that_each_remedy_meets_every_rule(sectors) > 20


def test_so_do_those_that_count_on_terrain_and_gas():
    random = np.random.default_rng(11)
    hills = landscape(lambda east_m, north_m: np.where(np.abs(east_m) > 2980, 370 + north_m / 5, 100))
    stations = [
        SITE
        | {
            "latitude": round(random.uniform(-0.002, 0.003), 5),
            "azimuth_deg": round(random.choice([90, 270]) + random.normal(), 2),
            "elevation_deg": round(random.uniform(2, 6), 2),
            "eirp_dbw": round(random.uniform(45, 70), 1),
            "water_vapour_g_m3": "" if n % 5 else 15,
        }
        for n in range(100)
    ]
    # RR21-2 and F1249-ARC would hide what the credit does.
    record = compliance.check(table(*stations), terrain=hills).to_dict(passes=False)
    assert sum(finding["details"].get("terrain_credit_db", 0) > 1 for finding in record["findings"]) > 3
    assert assert_that_each_remedy_meets_every_rule(stations, terrain=hills, ignore=["RR21-2", "F1249-ARC"]) > 30


def test_the_one_answer_by_hand(cli):
    # 47 dBW/MHz due east on the equator. RR21-2 allows 24 of it, and RR21-3 55 dBW of the 57.
    # F1249-ARC needs 14 dB of discrimination, which is at 1.497°, and RR21-2 1.5°. No position is near.
    stations = table({"eirp_dbw": 57, "gain_dbi": 41.68, "longitude": -40})
    (remedy,) = cli("check --format json --select F1249-ARC,RR21-2,RR21-3", stations).json["remedies"]
    assert (remedy["power_reduction_db"], remedy["greatest_eirp_dbw"], remedy["limited_by"]) == (23, 34, "RR21-2")
    assert (remedy["clear_azimuths_deg"], remedy["power_reduction_when_turned_db"]) == ([88.4, 91.6], 2)
    words = (
        "lower the power by 23.0 dB for RR21-2, to an e.i.r.p. of at most 34.0 dBW; "
        "or turn the antenna to an azimuth of 88.4° or 91.6°, and lower the power by 2.0 dB for RR21-3"
    )
    assert cli("check --select F1249-ARC,RR21-2,RR21-3", stations).out.count(f"to meet every rule: {words}\n") == 1


def test_a_turn_that_ends_a_warning_does_not_aim_at_a_relay_position():
    station = {
        "latitude": 29.0,
        "longitude": 116.9,
        "azimuth_deg": 92.8,
        "elevation_deg": 0.6,
        "altitude_m": 929,
        "frequency_mhz": 26000,
        "bandwidth_mhz": 14,
        "eirp_dbw": 45,
        "gain_dbi": 36,
    }
    alone = judge("RR21-2", **station).details["keep_out_azimuth_deg"]
    assert alone[1] == 96.8
    assert unmet_rules([station | {"azimuth_deg": alone[1]}]) == [{"F1249-DRS"}]
    (remedy,) = remedies_of(station)
    assert remedy["clear_azimuths_deg"][1] > alone[1]
    assert not any(unmet_rules([station | {"azimuth_deg": azimuth} for azimuth in remedy["clear_azimuths_deg"]]))


def test_the_answer_holds_in_every_reading():
    as_read, doubted = remedies_of({"eirp_dbw": 45}, {"eirp_dbw": 45, "Max EIRP (dBW)": 50})
    assert doubted["power_reduction_db"] == as_read["power_reduction_db"] + 5
    (stronger,) = remedies_of({"eirp_dbw": 50})
    assert doubted["clear_azimuths_deg"] == stronger["clear_azimuths_deg"]


def test_no_azimuth_is_advised_without_the_pattern_that_it_needs():
    (remedy,) = remedies_of({"eirp_dbw": 45, "gain_dbi": "", "azimuth_deg": 89})
    assert remedy["clear_azimuths_deg"] is None
    assert remedy["not_evaluated"] == ["F1249-DRS", "F1249-ARC", "RR21-5"]
    assert "no azimuth is known to be clear; F1249-DRS, F1249-ARC and RR21-5 could not be" in remedy["message"]


@pytest.mark.parametrize("changes", [{"azimuth_deg": "ND", "eirp_dbw": 45}, {"azimuth_deg": 0, "eirp_dbw": 56}])
def test_no_turn_is_advised_where_none_could_help(changes):
    (remedy,) = remedies_of(changes | {"bandwidth_mhz": 28})
    assert remedy["clear_azimuths_deg"] is None
    assert "azimuth" not in remedy["message"]


def test_a_station_that_passes_gets_no_remedy():
    assert not remedies_of(SITE, terrain=mesa(400), select=["F1249-DRS"])


def test_a_turn_that_saves_no_power_is_not_named():
    # 12 dB too much goes into the antenna, and F1249-ARC asks for only 3 dB.
    station = {"eirp_dbw": 46, "gain_dbi": 24}
    (remedy,) = remedies_of(station, select=["F1249-ARC", "RR21-5"])
    assert remedy["message"] == "lower the power by 12.0 dB for RR21-5, to an e.i.r.p. of at most 34.0 dBW"
