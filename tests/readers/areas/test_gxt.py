"""GXT files as service areas."""

import pytest
import shapely

import compliance
from compliance.problems import InputError, Log
from compliance.readers.areas.gxt import read_gxt
from compliance.readers.areas.gxt_areas import area_shapes
from compliance.readers.areas.gxt_choice import Wanted
from compliance.readers.files.sources import load
from tests.contours import across, diagram, ground, gxt, ring
from tests.helpers import ellipse, filing, only, real, write


def area_of(path, log=None, chosen=None, beam_name="B"):
    log = Log() if log is None else log
    shapes = area_shapes(path.name, read_gxt(load(path), log), Wanted(chosen, beam_name, satellite_deg=0), log)
    return shapely.union_all([shape for _, shape in shapes])


def holds(area, *points):
    return [area.intersects(shapely.Point(point)) for point in points]


@pytest.mark.parametrize(
    ("name", "position", "count", "inside"),
    [("CAN-BSS7_SB5_service_area.gxt", -129, 42, (-118, 49)), ("ECHO-EX_GBLD.gxt", -76, 37, (-76, 0))],
)
def test_the_real_gxt_files(name, position, count, inside):
    (read,) = read_gxt(load(real(name)), Log())
    assert (read.satellite_deg, len((read.regions or read.contours)[0].points)) == (position, count)
    assert holds(area_of(real(name)), inside) == [True]


@pytest.mark.parametrize("section", ["[B1]\np=0;70\n[C1]\ngain=-2", "[SR1]"])
def test_an_outline_that_ends_open_is_closed_along_the_horizon(section):
    path = write("a.gxt", f"[GeoMain]\nlong_nom=0\n{section}\nP1=-60;72.3\nP2=0;55\nP3=60;72.3\n")
    assert holds(area_of(path), (0, 80), (0, 0)) == [True, False]


def test_an_outline_that_ends_above_the_horizon_is_closed_on_the_side_of_the_higher_contours():
    box = [(75, 20), (85, 20), (85, 30), (75, 30), (75, 20)]
    gxt(diagram([(-3, box), (-10, [(15, -55), (80, -10), (145, -55)])], [(0, (80, 25))]), satellite=80)
    southern_beam = {"ellipse": ellipse(-38, 80, 12, 9, 0), "test_points": None, "service_area": {"file": "beam.gxt"}}
    results = compliance.check(filing(satellite=80, region=3, **southern_beam), select=["BSS-COVERAGE"])
    assert only(results, "BSS-COVERAGE").status == "fail"


def test_two_open_lobes_are_not_the_whole_earth():
    lobes = [[(8.02, 60), (50, 55), (50, 48), (3.93, 50)], [(1.65, 40), (30, 37), (30, 32), (0.29, 30)]]
    path = gxt(diagram([(-10, lobe) for lobe in lobes], [(0, (40, 52))]), satellite=80)
    assert holds(area_of(path), (40, 52), (20, 35), (25, 44), (80, 0)) == [True, True, False, False]


def test_a_contour_in_two_pieces_is_one_outline():
    pieces = [[(70, 20), (74, 26), (78, 17), (82, 26), (90, 20)], [(90, 20), (90, 5), (70, 5), (70, 20)]]
    path = gxt(diagram([(-10, piece) for piece in pieces], [(0, (80, 12))]), satellite=80)
    assert holds(area_of(path), (74, 24), (78, 19), (80, 6)) == [True, False, True]


def test_a_band_and_a_hole():
    path = gxt(diagram([(-4, across(2)), (-4, across(-2)), (-4, ring(0.5, east_deg=4))]))
    assert holds(area_of(path), (0, 0), ground(4, 0), ground(8, 0), ground(0, 3)) == [True, False, True, False]


def test_a_loose_end_of_the_outermost_contour_is_an_error():
    with pytest.raises(InputError, match=r"beam.gxt:87: contour C2 \(-6 dB, line 87\) neither closes"):
        area_of(gxt(diagram([(-3, ring(1)), (-6, ring(2)[:40])])))


@pytest.mark.parametrize(
    ("contours", "boresights", "words"),
    [
        ([(-3, across(1))], [], "to tell its higher side"),
        ([(-3, ring(1))], [(0, ground(0, 5))], "leaves out the boresight"),
        ([(-2, ring(1)), (-4, ring(1.2, east_deg=1))], [(0, ground(0.5, 0))], "outermost contour is in doubt"),
    ],
)
def test_an_outline_that_may_be_too_small_is_a_doubt(contours, boresights, words):
    log = Log()
    area_of(gxt(diagram(contours, boresights)), log)
    assert words in log.doubts[0].message


def test_what_is_drawn_behind_the_horizon_is_still_unseen():
    gxt(diagram([(-3, [(60, -5), (100, -5), (100, 5), (60, 5), (60, -5)])], [(0, (70, 0))]))
    results = compliance.check(filing(service_area={"file": "beam.gxt"}), select=["BSS-HORIZON"])
    assert "cannot see part of C1" in only(results, "BSS-HORIZON").message


@pytest.mark.parametrize(
    ("asked", "held"), [({"chosen": "east"}, [False, True]), ({"beam_name": "WEST"}, [True, False]), ({}, [True, True])]
)
def test_several_diagrams_are_chosen_by_name_or_pooled_aloud(asked, held):
    west = diagram([(-3, ring(1, east_deg=-3))], [], beam_id="WEST")
    east = diagram([(-10, ring(1, east_deg=3))], [], beam_id="EAST")
    log = Log()
    assert holds(area_of(gxt(west, east), log, **asked), ground(-3, 0), ground(3, 0)) == held
    assert ['"WEST" (line 5) and "EAST"' in warning.message for warning in log.warnings] == ([] if asked else [True])


@pytest.mark.parametrize("satellite", [0, 172])
def test_our_own_contours_at_the_limb_read_back_as_visible(cli, satellite):
    beam = ellipse(62, satellite + 20 - 360 * (satellite > 160), 3, 2, 30)
    cli("beam", "footprint", str(filing(satellite=satellite, ellipse=beam)), "-f", "gxt", "-o", "own.gxt")
    again = filing(satellite=satellite, ellipse=None, test_points=None, service_area={"file": "own.gxt"})
    finding = only(compliance.check(again, select=["BSS-HORIZON"]), "BSS-HORIZON")
    assert 0 < finding.value < 0.2
    assert "cannot see" not in finding.message
