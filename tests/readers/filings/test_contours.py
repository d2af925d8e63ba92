"""Shaped beams read from GXT: which side of each line is the higher, and what is refused or flagged."""

import math
import random

import pytest

import compliance
from tests.contours import (
    across,
    clipped,
    diagram,
    ground,
    gxt,
    over_the_limb,
    ring,
    round_beam,
    seen_at,
    shaped_filing,
)
from tests.helpers import only, real, write


def bounds_at(*angles, **changes):
    """The least and the most gain at angles from the nadir. A least gain of None is not known."""
    results = compliance.check(shaped_filing(test_points=seen_at(*angles), **changes), select=["BSS-CONTOURS"])
    assert not results.errors, results.errors
    return [(point["least_gain_db"], point["most_gain_db"]) for point in results.to_dict()["beams"][0]["test_points"]]


def checked(**changes):
    return compliance.check(shaped_filing(**changes), select=["BSS-CONTOURS"])


def faults(**changes):
    found = only(checked(**changes), "BSS-CONTOURS").details.get("faults", [])
    return [fault for fault in found if not fault.startswith("there is no contour")]


def test_levels_come_in_any_order_and_either_way_round():
    contours = round_beam()
    random.Random(1).shuffle(contours)
    gxt(diagram([(level, points[:: (-1) ** n]) for n, (level, points) in enumerate(contours)]))
    # The contours have radii of 0.82°, 1.15°, 1.41°, 1.83° and 2.58°.
    assert bounds_at((0.5, 0), (0, 1), (-1.3, 0), (0, -1.6), (2, 0), (3, 0)) == [
        (-2, 0),
        (-4, -2),
        (-6, -4),
        (-10, -6),
        (-20, -10),
        (None, -20),
    ]


def test_a_point_on_a_contour_may_be_on_either_side():
    gxt(diagram([(-2, ring(1)), (-4, ring(2)), (-6, ring(3))]))
    assert bounds_at((2, 0)) == [(-6, -2)]


def test_pieces_are_joined_whichever_way_they_run():
    points = ring(2)
    gxt(diagram([(-3, points[50:]), (-3, points[:21]), (-3, points[20:51][::-1])]))
    assert bounds_at((0, 0.1), (1.9, 0), (0, -1.9), (0, 2.1)) == [(-3, 0), (-3, 0), (-3, 0), (None, -3)]
    assert faults() == []


def test_a_line_that_nearly_closes_is_closed():
    gxt(diagram([(-3, ring(2)[:-2])]))
    assert bounds_at((1.9, -0.1), (2.1, 0)) == [(-3, 0), (None, -3)]
    assert faults() == []


def test_a_polygon_without_its_last_side_bounds_the_gain_only_from_below():
    gxt(diagram([(-3, [ground(x, y) for x, y in [(1, 1), (-1, 1), (-1, -1), (1, -1)]])]))
    assert bounds_at((0.9, 0), (2, 0)) == [(-3, 0), (None, 0)]
    assert "does not return to its first point" in faults()[0]


@pytest.mark.parametrize("north_deg", [5, -5, 0.5])
def test_the_side_of_an_open_line_is_that_of_the_boresight(north_deg):
    gxt(diagram([(-3, across(1))], boresights=[(0, ground(0, north_deg))]))
    high, low = (-3, 0), (None, -3)
    assert bounds_at((3, 6), (3, -6)) == ([high, low] if north_deg > 1 else [low, high])


def test_without_a_boresight_the_other_levels_tell_the_side():
    gxt(diagram([(-2, across(-3)), (-4, across(-5))], boresights=[]))
    assert bounds_at((0, 7), (0, -4), (0, -7)) == [(-2, 0), (-4, -2), (None, -4)]


def test_two_open_lines_bound_a_band():
    gxt(diagram([(-3, across(2)), (-3, across(-1))]))
    assert bounds_at((7, 0), (0, 3), (0, -2)) == [(-3, 0), (None, -3), (None, -3)]


def test_a_ring_in_a_ring_is_a_hole_unless_it_holds_something_higher():
    gxt(diagram([(-3, ring(4)), (-3, ring(0.5, east_deg=2)), (-3, ring(0.5)), (-6, ring(5))]))
    assert bounds_at((2, 0), (0.2, 0), (3, 0)) == [(-6, -3), (-3, 0), (-3, 0)]


def test_an_island_in_a_hole():
    contours = [(-2, ring(0.5)), (-2, ring(0.3, east_deg=4)), (-4, ring(1)), (-4, ring(3)), (-4, ring(5))]
    gxt(diagram(contours))
    assert bounds_at((0.7, 0), (2, 0), (0, 4), (4, 0), (6, 0)) == [(-4, -2), (None, -4), (-4, -2), (-2, 0), (None, -4)]


def test_a_null_of_a_beam_that_holds_the_whole_earth():
    gxt(diagram([(-2, ring(3)), (-10, ring(0.5, east_deg=6))]))
    assert bounds_at((6, 0), (-8, 0)) == [(None, -10), (-10, -2)]


def test_spots_that_overlap_are_one_area():
    spots = [(-3, ring(1, east_deg=east, north_deg=north)) for east, north in [(0, 0), (1.2, 0), (0.6, 1)]]
    gxt(diagram([*spots, (-3, ring(0.7, east_deg=0.6, north_deg=0.35))]))
    assert bounds_at((0.6, 0), (0.6, 0.35), (2, 0), (3, 0)) == [(-3, 0), (-3, 0), (-3, 0), (None, -3)]
    assert "read as one area" in faults()[0]


def test_a_contour_that_is_given_twice_is_no_hole():
    gxt(diagram([(-3, ring(1)), (-3, ring(1, east_deg=4)), (-3, ring(1, east_deg=4)[::-1])]))
    assert bounds_at((4, 0)) == [(-3, 0)]


def test_a_ring_without_the_boresight_may_be_a_dip_unless_it_holds_a_higher_contour():
    gxt(diagram([(-2, ring(1)), (-4, ring(2)), (-6, ring(7))], boresights=[(0, ground(0, -5))]))
    assert bounds_at((0, 0.5), (0, 5), (0, 8)) == [(-4, 0), (-6, 0), (None, -6)]
    assert "leaves out the boresight" in faults()[0]


def test_a_second_boresight_may_stand_on_a_lobe_that_is_not_drawn():
    gxt(diagram([(-3, ring(1))], boresights=[(0, (0, 0)), (-1, ground(0, -5))]))
    assert bounds_at((0, 0.5), (0, -4.9)) == [(-3, 0), (None, 0)]


def test_rings_that_fall_inward_away_from_the_boresight_are_a_dip():
    gxt(diagram([(-2, ring(2, east_deg=5)), (-4, ring(1, east_deg=5))]))
    assert bounds_at((0, 5), (6.5, 0), (5, 0)) == [(-2, 0), (-4, -2), (None, -4)]
    assert faults() == []


@pytest.mark.parametrize("mask_radius_deg", [8.667, 8.567, 8.17])  # 5°, 10° and 20° of elevation
def test_nothing_is_known_beyond_contours_that_are_closed_along_an_elevation_mask(mask_radius_deg):
    gxt(diagram([(-2, clipped(2, mask_radius_deg)), (-6, clipped(3, mask_radius_deg))], [(0, ground(7.5, 0))]))
    assert bounds_at((8, 0), (8.69, 0), (-8.69, 0)) == [(-2, 0), (None, 0), (None, -6)]
    assert faults() == []


@pytest.mark.parametrize("count", [24, 72, 720])
def test_a_contour_that_only_comes_near_the_horizon_bounds_the_gain_beyond_it(count):
    gxt(diagram([(-3, ring(2.6, east_deg=6, count=count))], [(0, ground(6, 0))]))
    assert bounds_at((8.69, 0)) == [(None, -3)]


@pytest.mark.parametrize("count", [36, 72])
def test_a_long_step_at_the_limb_may_skip_what_misses_the_earth(count):
    gxt(diagram([(-3, over_the_limb(count))], [(0, ground(6, 0))]))
    assert bounds_at((6, 0), (8.5, 0)) == [(-3, 0), (None, 0)]
    assert "takes a long step" in faults()[0]


def test_a_line_with_a_loose_end_is_named_and_bounds_nothing():
    gxt(diagram([(-2, ring(1)), (-4, ring(2)[:40]), (-6, ring(3))]))
    assert bounds_at((0, 1.5), (0, 2.5)) == [(-6, -2), (-6, -2)]
    (fault,) = faults()
    assert fault.startswith("contour C2 (-4 dB, line 87) neither closes nor reaches the horizon")
    assert [(warning.file, warning.line) for warning in checked().warnings] == [("beam.gxt", 87)]


def test_levels_that_cross_prove_only_what_both_say():
    gxt(diagram([(-2, ring(1.5)), (-4, ring(2, east_deg=1)), (-6, ring(4))]))
    assert bounds_at((0, 0), (-1.2, 0), (2.5, 0), (0, 3)) == [(-4, 0), (-6, 0), (-4, -2), (-6, -2)]
    assert "contour C1 (-2 dB, line 11) is not inside contour C2 (-4 dB, line 87)" in faults()[0]


def test_two_levels_whose_labels_are_swapped_prove_nothing_about_the_rest_of_the_earth():
    gxt(diagram([(-1, ring(0.5)), (-3, ring(1)), (-2, ring(2))]))
    assert bounds_at((1.5, 0), (5, 0)) == [(None, -1), (None, -2)]
    assert "is not inside" in faults()[0]


def test_a_jump_of_many_steps_at_the_limb_is_the_horizon():
    gxt(diagram([(-3, over_the_limb(360))], [(0, ground(6, 0))]))
    assert (bounds_at((8.5, 0)), faults()) == ([(-3, 0)], [])


def test_a_figure_of_eight_is_flagged():
    eight = [ground(x, y) for x, y in [(3, 1), (5, 3), (5, 1), (3, 3), (3, 1)]]
    gxt(diagram([(-2, ring(1)), (-4, eight), (-4, ring(2))]))
    assert faults() == ["contour C2 (-4 dB, line 87) crosses itself"]


@pytest.mark.parametrize(
    ("peak", "boresight", "gain_dbi"), [(38, 38, 38), (0, 38, 38), (0, 0, None), (57, 57, None), (0, 49.65, None)]
)
def test_absolute_and_relative_levels(peak, boresight, gain_dbi):
    # A 2° beam has 10 log(27843 / 4) = 38.4 dBi, so 49.65 and 57 can be no gains.
    gxt(diagram(round_beam(peak=peak), boresights=[(boresight, (0, 0))]))
    assert bounds_at((0, 1)) == [(-4, -2)]
    assert checked().to_dict()["beams"][0]["gain_dbi"] == gain_dbi


def test_the_peak_is_the_greatest_boresight_or_else_the_declared_gain():
    gxt(diagram(round_beam(peak=38), boresights=[(37, ground(0.3, 0)), (39, (0, 0))]))
    assert bounds_at((0, 1)) == [(-5, -3)]
    gxt(diagram(round_beam(peak=38), boresights=[]))
    assert bounds_at((0, 1), gain_dbi=38.5) == [(-4.5, -2.5)]


def two_beams():
    gxt(diagram([(-3, ring(1))], beam_id="SPOT"), diagram([(-3, ring(4))], beam_id="WIDE"))


@pytest.mark.parametrize(
    ("changes", "least"),
    [
        ({"contours": {"file": "beam.gxt", "beam": "spot"}}, None),
        ({"contours": {"file": "beam.gxt", "beam": "WIDE"}}, -3),
    ],
)
def test_a_diagram_is_chosen_by_name(changes, least):
    two_beams()
    assert bounds_at((2, 0), **changes)[0][0] == least


def test_a_receiving_or_cross_polar_diagram_is_not_the_beam():
    gxt(
        diagram([(-3, ring(4))], beam_id="A", emi_rcp="R"),
        diagram([(-30, ring(5))], boresights=[(-27, (0, 0))], beam_id="A", polar_disc="X"),
        diagram([(-3, ring(1))], beam_id="A", emi_rcp="E", polar_disc="C"),
    )
    assert bounds_at((2, 0)) == [(None, -3)]


def test_contours_for_another_position_keep_their_ground():
    gxt(diagram(round_beam(satellite=20), boresights=[(0, (20, 0))]), satellite=20)
    # From 20°E, 1° east of the nadir is at 25.6°E, which from 0° is 4.34° east. 20°E cannot see 70°W.
    assert ground(4.34, 0)[0] == pytest.approx(ground(1, 0, satellite=20)[0], abs=0.1)
    assert bounds_at((4.34, 0), (-8.6, 0)) == [(-4, -2), (None, 0)]
    assert faults() == ["it is drawn for 20°E, and the filing is for 0°E"]


REFUSED = {
    "several": (two_beams, {}, 'the diagrams "SPOT" (line 5) and "WIDE" (line 88); choose one'),
    "unknown": (two_beams, {"contours": {"file": "beam.gxt", "beam": "WIDF"}}, "did you mean WIDE?"),
    "receives": (lambda: gxt(diagram(round_beam(), emi_rcp="R")), {}, "receiving beam"),
    "cross-polar": (lambda: gxt(diagram(round_beam(), polar_disc="X")), {}, "cross-polar"),
    "no minus": (lambda: gxt(diagram([(2, ring(1)), (4, ring(2))])), {"gain_dbi": 40}, "write them with a minus sign"),
    "no minus, under the peak": (
        lambda: gxt(diagram([(2, ring(1)), (4, ring(2))], boresights=[(38, (0, 0))])),
        {},
        "write them with a minus sign",
    ),
    "a dip or a lobe": (lambda: gxt(diagram([(-3, ring(1, east_deg=5))])), {}, "leaves out the boresight"),
    "no co-polar peak": (
        lambda: gxt(diagram(round_beam()), diagram([(8, ring(1))], [(10, (0, 0))], polar_disc="X")),
        {},
        "nothing gives the co-polar peak",
    ),
    "no peak": (lambda: gxt(diagram(round_beam(peak=38), boresights=[])), {}, "no boresight gives the peak"),
    "no gain": (lambda: gxt(diagram([(-3, ring(1))]).replace("gain=-3\n", "")), {}, "contour C1 gives no gain"),
    "no side": (lambda: gxt(diagram([(-3, across(1))], boresights=[])), {}, "to tell its higher side"),
    "hidden": (lambda: gxt(diagram(round_beam(), boresights=[(0, (120, 30))])), {}, "cannot see the boresight"),
    "cut short": (lambda: write("beam.gxt", diagram(round_beam())[:-200]), {}, "n_point is 73, but the file has"),
    "an area": (lambda: gxt("[SAHeader]\n[SR1]\np1=0;0\np2=1;0\np3=1;1\n"), {}, "no gain contours"),
    "pattern": (two_beams, {"pattern": "R13TSS"}, "pattern goes with an ellipse"),
    "level": (two_beams, {"contours": None, "coverage_level_db": -4}, "coverage_level_db goes with contours"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_what_cannot_be_trusted_is_refused_with_its_place(case):
    prepare, changes, words = REFUSED[case]
    prepare()
    results = checked(**changes)
    assert results.exit_code == 2
    (error,) = [error for error in results.errors if words in error.message]
    assert error.line


# The flaws were read off drawings of the files. 1 and 7 have lines that stop far inland, and 1 and 8 lack one of the
# two lines of each low level. In 9 two levels cross near the limb, and the boresight of 17 is outside its contour.
FLAWED = {1: "neither closes", 7: "neither closes", 8: "is not inside", 9: "is not inside", 17: "leaves out"}


@pytest.mark.parametrize("number", range(1, 27))
def test_the_real_diagrams(number):
    (path,) = real("contours").glob(f"{number:02}-*.gxt")
    lines = path.read_text().splitlines()
    satellite = float(next(line for line in lines if line.startswith("long_nom=")).split("=")[1])
    longitude, latitude = map(
        float, next(line for line in lines if line.startswith("p=")).removeprefix("p=").split(";")
    )
    levels = [float(line.split("=")[1]) for line in lines if line.startswith("gain=")]
    # No diagram comes near the south of the disc on its western side.
    far_off = dict(zip(["longitude", "latitude"], ground(-5.5, -6.5, satellite), strict=True))
    points = [{"latitude": latitude, "longitude": longitude}, far_off]
    changes = {"satellite": satellite, "region": 3, "contours": {"file": str(path)}, "test_points": points}

    found = faults(**changes)
    assert FLAWED[number] in found[0] if number in FLAWED else found == []
    at_boresight, far = checked(**changes).to_dict()["beams"][0]["test_points"]
    assert at_boresight["least_gain_db"] == (-2 if number == 17 else 0)
    if number not in (1, 7, 8):
        assert far["least_gain_db"] is None
        assert math.isclose(far["most_gain_db"], min(levels) - max(levels))
