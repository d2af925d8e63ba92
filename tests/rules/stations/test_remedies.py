"""The remedies of the station rules."""

import numpy as np

import compliance
from tests.helpers import judge, table, write

UP = {"elevation_deg": 90}


def near_the_arc(count):
    random = np.random.default_rng(7)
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
