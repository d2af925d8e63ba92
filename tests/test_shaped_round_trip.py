"""An elliptical beam, written as GXT and read back as a shaped one, is the same, and is never judged more kindly."""

import csv
import io

import numpy as np
import pytest
import shapely
from hypothesis import example, given, settings
from hypothesis import strategies as st

import compliance
from tests.contours import diagram, ground, gxt, ring, round_beam, seen_at, shaped_filing
from tests.helpers import ellipse, filing

RULES = ["BSS-COVERAGE", "BSS-PFD-MAX"]
beams = st.fixed_dictionaries(
    {
        "satellite": st.sampled_from([0, 101.4, 165, -170, 180]),
        "off_nadir_deg": st.floats(0, 8.6) | st.floats(7.5, 8.6),
        "bearing_rad": st.floats(0, 6.28),
        "minor_deg": st.floats(0.6, 3),
        "ratio": st.floats(1, 4),
        "orientation_deg": st.floats(0, 179),
    }
)
AT_THE_LIMB_ACROSS_180 = {
    "satellite": 110,
    "off_nadir_deg": 8.5,
    "bearing_rad": 0.2,
    "minor_deg": 1,
    "ratio": 2,
    "orientation_deg": 40,
}


def around(beam, widths, count, seed):
    """The filing's keys, with test points scattered within so many major widths of the boresight."""
    centre = beam["off_nadir_deg"] * np.array([np.cos(beam["bearing_rad"]), np.sin(beam["bearing_rad"])])
    longitude, latitude = ground(*centre, beam["satellite"])
    major_deg = beam["minor_deg"] * beam["ratio"]
    angles = centre + np.random.default_rng(seed).uniform(-1, 1, (count, 2)) * major_deg * widths
    # Those that would miss the Earth are drawn in to about 4° of elevation.
    angles *= np.minimum(1, 8.66 / np.hypot(*angles.T))[:, None]
    places = [ground(*pair, beam["satellite"]) for pair in angles]
    return {
        "satellite": beam["satellite"],
        "ellipse": ellipse(
            round(latitude, 6), round(longitude, 6), major_deg, beam["minor_deg"], beam["orientation_deg"]
        ),
        "test_points": [{"longitude": round(x, 6), "latitude": round(y, 6)} for x, y in places],
    }


def both_ways(cli, keys, levels=""):
    path = filing(**keys)
    assert cli("beam footprint", path, "-f gxt -o beam.gxt", levels).status == 0
    elliptical = compliance.check(path, select=RULES)
    return elliptical, compliance.check(shaped_filing(**keys | {"ellipse": None}), select=RULES)


@settings(max_examples=20)
@given(beam=beams)
@example(beam=AT_THE_LIMB_ACROSS_180)
def test_the_gains_agree_and_lie_within_their_bounds(cli, beam):
    elliptical, shaped = (each.to_dict()["beams"][0] for each in both_ways(cli, around(beam, 0.8, 150, seed=1)))
    compared = 0
    for true, read in zip(elliptical["test_points"], shaped["test_points"], strict=True):
        assert (read["least_gain_db"] or -np.inf) <= true["relative_gain_db"] <= read["most_gain_db"]
        if true["relative_gain_db"] >= -10:
            assert read["relative_gain_db"] == pytest.approx(true["relative_gain_db"], abs=0.05)
            compared += 1
    assert compared


@settings(max_examples=40)
@given(beam=beams, seed=st.integers(0, 99), eirp_dbw=st.floats(58.3, 60), half_power=st.booleans())
@example(beam=AT_THE_LIMB_ACROSS_180, seed=0, eirp_dbw=59.5, half_power=True)
def test_the_verdict_is_never_kinder_nor_a_false_failure(cli, beam, seed, eirp_dbw, half_power):
    keys = around(beam, 0.4 / beam["ratio"], 3, seed) | {"eirp_dbw": eirp_dbw}
    elliptical, shaped = both_ways(cli, keys, "--level 2 --level 3 --level 4 --level 10" if half_power else "")
    assert len(shaped.findings) == len(RULES)
    for true, read in zip(elliptical.findings, shaped.findings, strict=True):
        assert read.status in (true.status, "not_evaluated")


HOLED = [(-2, ring(1)), (-4, ring(3)), (-4, ring(0.5, east_deg=2)), (-4, ring(0.5, north_deg=5))]


def test_the_footprint_of_a_shaped_beam_keeps_its_holes_and_lobes(cli):
    gxt(diagram([(level + 36, points) for level, points in HOLED], boresights=[(36, (0, 0))]))
    features = cli("beam footprint", shaped_filing()).json["features"]
    assert [feature["properties"]["level_db"] for feature in features] == [-2, -4]
    area = shapely.geometry.shape(features[1]["geometry"])
    assert [area.contains(shapely.Point(ground(*at))) for at in [(0, 2), (2, 0), (0, 5), (0, 4)]] == [1, 0, 1, 0]
    assert cli("beam footprint filing.json -f kml").out.count("<innerBoundaryIs>") == 1
    rows = csv.DictReader(io.StringIO(cli("beam footprint filing.json -f csv --level 4").out))
    assert {row["ring"] for row in rows} == {"1", "2", "3"}


def test_a_shaped_beam_reads_back_from_its_own_gxt(cli):
    gxt(diagram(HOLED))
    points = seen_at((0, 0.5), (0, 2), (2, 0), (0, 5))
    assert cli("beam footprint", shaped_filing(), "-f gxt -o again.gxt").status == 0
    again = compliance.check(shaped_filing(contours={"file": "again.gxt"}, test_points=points), select=RULES)
    assert [point["least_gain_db"] for point in again.to_dict()["beams"][0]["test_points"]] == [-2, -4, None, -4]


def test_a_level_between_two_contours_is_marked_and_never_written_as_gxt(cli):
    gxt(diagram(round_beam()))
    ran = cli("beam footprint", shaped_filing(), "--level 3")
    (feature,) = ran.json["features"]
    assert feature["properties"]["interpolated"] and "interpolated" in ran.err
    assert shapely.geometry.shape(feature["geometry"]).bounds[2] == pytest.approx(ground(1, 0)[0], abs=0.02)
    assert cli("beam footprint filing.json --level 3 -f gxt").status == 2
    assert "the gain outside it is not known" in cli("beam footprint filing.json --level 25").err
