"""What a GXT file leaves blank or loses ends in a doubt, and never in a quiet reading."""

import re
from pathlib import Path

import pytest

import compliance
from tests.contours import diagram, ground, gxt, ring, round_beam, shaped_filing
from tests.helpers import write


def doubts(**changes):
    results = compliance.check(shaped_filing(**changes), select=["BSS-CONTOURS"])
    assert not results.errors, results.errors
    return " ".join(doubt.message for doubt in results.doubts)


@pytest.mark.parametrize(("stated", "is_doubted"), [("1", False), ("", False), ("2", True)])
def test_a_file_with_fewer_diagrams_than_it_states(stated, is_doubted):
    path = gxt(diagram(round_beam()))
    write(path, Path(path).read_text().replace("[GeoMain]", f"[GeoMain]\nn_diag={stated}"))
    assert ("n_diag is 2, but the file has 1" in doubts()) == is_doubted


@pytest.mark.parametrize("stated", ["2.0", "+2", "2,0", "02"])
def test_the_count_of_diagrams_in_other_spellings(stated):
    path = gxt(diagram(round_beam()))
    write(path, Path(path).read_text().replace("[GeoMain]", f"[GeoMain]\nn_diag={stated}"))
    assert "n_diag is 2, but the file has 1" in doubts()


def test_a_file_that_is_cut_off_after_a_header():
    path = gxt(diagram(round_beam()))
    write(path, Path(path).read_text() + "\n[COHeader]\nbeam_id=B\n")
    assert "has no contours and no regions" in doubts()


@pytest.mark.parametrize("key", ["emi_rcp", "polar_disc"])
@pytest.mark.parametrize("text", ["", "-", '"X"', "Cross"])
def test_a_kind_of_diagram_that_cannot_be_read(key, text):
    gxt(diagram(round_beam(), **{key: text}))
    assert f"{key} is" in doubts()


@pytest.mark.parametrize(("gain", "is_doubted"), [("", True), ("gain=0", True), ("gain=34.5", False)])
def test_a_second_boresight_without_a_gain_may_be_the_peak(gain, is_doubted):
    path = gxt(diagram([(34, ring(1)), (30, ring(2))], boresights=[(35, (0.3, 0)), (36, (0, 0))]))
    write(path, Path(path).read_text().replace("gain=36", gain))
    assert ("boresight B2 gives no gain" in doubts()) == is_doubted


@pytest.mark.parametrize(
    ("gain", "east_deg", "is_doubted"),
    [
        (3.6, 0, True),
        (-1, 0, True),
        (26, 0, True),
        (33.5, 0, False),
        (31, 1.5, False),
        (3.1, 1.5, True),
        (29.5, 3, False),
    ],
)
def test_a_second_boresight_under_the_contour_around_it_may_be_the_peak(gain, east_deg, is_doubted):
    gxt(diagram([(34, ring(1)), (30, ring(2))], boresights=[(35, (0.3, 0)), (gain, ground(east_deg, 0))]))
    assert (f"boresight B2 has a gain of {gain}, which is under the contour" in doubts()) == is_doubted


@pytest.mark.parametrize(
    ("more_contours", "points"),
    [
        ([], [ground(3, 0)]),  # outside every contour
        ([(34, ring(0.2))], [ground(0, 0)]),  # in what that gain makes a hole
        ([(2, ring(4))], [ground(3, 0), ground(0, 0)]),  # with only its second point in a higher contour
    ],
)
def test_a_mistyped_boresight_is_doubted_wherever_it_lies(more_contours, points):
    contours = [(34, ring(1)), (30, ring(2)), *more_contours]
    path = gxt(diagram(contours, boresights=[(35, ground(0.6, 0)), (3.9, (12.5, 12.5))]))
    written = "\n".join(f"p{n}={longitude};{latitude}" for n, (longitude, latitude) in enumerate(points, 1))
    text, count = re.subn(r"p\d?=12\.50*;12\.50*", written, Path(path).read_text())
    write(path, text)
    assert count == 1
    assert "boresight B2 has a gain of 3.9, which is under the contour" in doubts()


@pytest.mark.parametrize(("name", "is_doubted"), [("", True), ("A", False), ("OTHER", False)])
def test_a_cross_polar_diagram_with_no_name(name, is_doubted):
    crossed = diagram([(-30, ring(1))], boresights=[(-27, (0, 0))], beam_id=name, polar_disc="X")
    gxt(diagram(round_beam(), beam_id="A"), crossed)
    assert ("cross-polar diagram is not used" in doubts()) == is_doubted


@pytest.mark.parametrize(("name", "is_doubted"), [("", True), ("OTHER", False)])
def test_a_service_region_with_no_name(name, is_doubted):
    gxt(diagram(round_beam()))
    region = "[SR1]\np1=0;0\np2=1;0\np3=1;1\n"
    write("area.gxt", f"[SAHeader]\nbeam_id=A\n{region}[SAHeader]\nbeam_id={name}\n{region}")
    assert ("left out of the service area" in doubts(service_area={"file": "area.gxt", "beam": "A"})) == is_doubted


def test_a_space_chooses_no_diagram():
    path = gxt(diagram(round_beam(), beam_id="B"), diagram(round_beam(), beam_id=""))
    filing = shaped_filing(contours={"file": str(path), "beam": " "})
    assert compliance.check(filing, select=["BSS-CONTOURS"]).to_dict()["beams"][0]["contours"]["beam"] == "B"


@pytest.mark.parametrize(
    ("written", "slip", "said"),
    [
        ("[COHeader]", "emi_rcp=R", "emi_rcp is not read under [GEOMAIN]"),
        ("[COHeader]", "[CO_Head]\npolar_disc=X", "polar_disc is not read under [CO_HEAD]"),
        ("[COHeader]", "[COHeader]\nemi_rpc=R", "did you mean emi_rcp?"),
        ("[COHeader]", "[COHeader]\npolar-disc=X", "did you mean polar_disc?"),
        ("[COHeader]", "[B1]\ngain=39\np=0;0\n[COHeader]", "[B1] is not read"),
        ("[C1]", "[Bore2]\ngain=39\np=0;0\n[C1]", "[BORE2] is not read"),
        ("gain=35", "gian=39", "did you mean gain?"),
        ("[GeoMain]", "[GeoMain]\nn_diag=two", 'n_diag is "two"'),
        ("[GeoMain]", "[GeoMain]\nn_diag=2 ; diagrams", "a lost diagram would not be noticed"),
    ],
)
def test_what_a_slip_leaves_unread(written, slip, said):
    path = Path(gxt(diagram([(34, ring(1)), (30, ring(2))], boresights=[(35, (0, 0))])))
    text = "[FormatInfo]\n" + re.sub(r"\[FormatInfo\]\n|(emi_rcp|polar_disc)=.*\n", "", path.read_text())
    write(path, text)
    assert doubts(gain_dbi=35) == ""
    write(path, text.replace(written, slip))
    assert said in doubts(gain_dbi=35)


def test_a_declared_gain_above_a_peak_that_is_already_too_high():
    gxt(diagram([(58, ring(1)), (54, ring(2))], boresights=[(60, (0, 0))]))
    assert doubts(gain_dbi=40) == ""
    assert "has gain_dbi = 64, but the file's peak is 60" in doubts(gain_dbi=64)
