"""The plain records of a run."""

import pytest

import compliance
from tests.helpers import east_at, filing, points


def test_the_results_hold_each_test_point():
    path = filing(test_points=points([(0, 0), (0, east_at(0.5)), (0, 100)]))
    (beam,) = compliance.check(path, select="BSS-BAND").to_dict()["beams"]
    under, edge, hidden = beam["test_points"]
    assert (under["elevation_deg"], under["range_km"], under["pfd_dbw_m2"]) == pytest.approx(
        (90, 35785.863, -104.066), abs=1e-3
    )
    assert (edge["relative_gain_db"], edge["worst_gain_db"], edge["eirp_dbw"]) == pytest.approx(
        (-3, -4.32, 55), abs=1e-3
    )
    assert (hidden["relative_gain_db"], hidden["pfd_dbw_m2"]) == (None, None)
