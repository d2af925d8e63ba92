"""A station that plainly meets a rule is not measured until it is shown. That has to change no result."""

import numpy as np
import pytest

import compliance
from compliance.rules.stations.catalogue import STATION_RULES
from tests.helpers import table, write

CHOICES = {
    "frequency_mhz": [6000, 13000, 25245, 26000, 26000, 26000],
    "bandwidth_mhz": [1, 28, 28, ""],
    "eirp_dbw": [30, 40, 45, 50, 54, 60, ""],
    "gain_dbi": [16, 35, 42, 48, ""],
    "atpc_db": ["", "", 12, "yes"],
    "altitude_m": [0, 300, 2000, 4500, ""],
    "beamwidth_deg": ["", "", "", "", "", "", "", "", 90, 360],
    "pattern": ["", "", "F.1245", "dish.csv"],
}


def random_station(random):
    station = {column: cells[random.integers(len(cells))] for column, cells in CHOICES.items()}
    # The arc meets the horizon near these azimuths, so many beams lie close to where the short cut ends.
    azimuth_deg = round(random.choice([100, 260]) + random.normal(0, 15), 2)
    declares_a_loss = random.random() < 0.1
    return station | {
        "latitude": round(random.uniform(-20, 70), 4),
        "longitude": round(random.uniform(-180, 180), 4),
        "azimuth_deg": random.choice([azimuth_deg, "ND", ""], p=[0.9, 0.05, 0.05]),
        "elevation_deg": round(random.uniform(-3, 6), 2),
        "diffraction_loss_db": 6 if declares_a_loss else "",
        "diffraction_toward_deg": 47 if declares_a_loss else "",
    }


def rounded(value):
    """The last bit of a matrix product may depend on how many rows it has."""
    if isinstance(value, dict):
        return {key: rounded(each) for key, each in value.items()}
    if isinstance(value, list):
        return [rounded(each) for each in value]
    return round(value, 7) if isinstance(value, float) else value


@pytest.mark.parametrize("seed", range(3))
def test_the_results_are_those_of_measuring_every_station(seed, monkeypatch):
    random = np.random.default_rng(seed)
    write("dish.csv", "angle_deg,attenuation_db\n0,0\n1,3\n3,20\n4,12\n10,30\n180,50\n")
    path = table(*({"id": f"S{n}"} | random_station(random) for n in range(500)))
    quick = compliance.check(path).to_dict()

    cleared = dict.fromkeys(["F1249-DRS", "F1249-ATPC", "F1249-ARC", "RR21-2", "RR21-4"], 0)
    for code in cleared:

        def clears_none(study, rule, rows, short_cut=STATION_RULES[code].plainly_met):
            cleared[rule.code] += short_cut(study, rule, rows).sum()
            return np.zeros(len(rows), bool)

        monkeypatch.setitem(STATION_RULES, code, STATION_RULES[code]._replace(plainly_met=clears_none))
    assert rounded(quick) == rounded(compliance.check(path).to_dict())
    assert min(cleared.values()) > 0
    assert quick["summary"]["fail"] > 20


def test_the_arrays_of_figures_hold_the_passes_too():
    path = table({"id": "away", "azimuth_deg": 0, "latitude": 45}, {"id": "back", "azimuth_deg": 10, "latitude": 45})
    (assessment,) = compliance.check(path).assessments
    findings = compliance.check(path).findings
    for verdicts in assessment.verdicts:
        shown = [(own.value, own.limit, own.margin) for own in findings if own.rule == verdicts.rule.code]
        assert list(zip(verdicts.value, verdicts.limit, verdicts.margin, strict=True)) == shown
