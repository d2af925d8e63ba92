"""Every kind of message and remedy of the beam rules, pinned."""

import compliance
from tests.helpers import at, ellipse, filing, in_words, points

DISC = {"latitude": 0, "longitude": 75, "semi_major_km": 900, "semi_minor_km": 900, "azimuth_deg": 0}
FILINGS = {
    "plain": {"gain_dbi": 44.5, "head": {"utc_offset_h": 1}},
    "too much": {
        "satellite": 150,
        "channels": [1, 41, 42],
        "eirp_dbw": 60,
        "gain_dbi": 40,
        "ellipse": ellipse(0, 150, 1.5, 0.5, 200),
        "test_points": points([(0, 150), (3, 152), (-4, 149)]),
        "head": {"utc_offset_h": 9},
    },
    "too little": {"satellite": 179, "region": 2, "channels": [33], "eirp_dbw": 45, "head": {"utc_offset_h": -5}},
    "fitted": {"satellite": 40, "ellipse": None, "status": "plan", "channels": [30]},
    "partly unseen": {"service_area": DISC, "test_points": points([(0, 0), (0, 120)])},
    "wholly unseen": {"ellipse": None, "gain_dbi": 44} | at(120),
    "low": {"ellipse": ellipse(72, 0, 2, 2, 0), "test_points": points([(70, 0), (78, 0)]), "eirp_dbw": 70},
    "bare": {"satellite": 150, "channels": None, "eirp_dbw": None, "test_points": None},
    "neighbour": {"satellite": 3, "administration": "BBB", "channels": [6]} | at(1),
}


def test_the_words_of_each_kind_of_finding(file_regression):
    paths = [filing(f"{name}.json", **changes) for name, changes in FILINGS.items()]
    file_regression.check(in_words(compliance.check(paths)), encoding="utf-8")
