"""The warnings, notes and defaults of gain contours."""

import compliance
from tests.audit.declarations import cannot_change_a_verdict, is_the_users_choice, reaches_the_verdict
from tests.audit.test_filings import MODEL, notes
from tests.contours import across, diagram, ground, gxt, ring, round_beam, seen_at, shaped_filing
from tests.helpers import filing

READER = "readers/filings/contours.py:"
AREAS = "readers/areas/gxt_areas.py:"


def check(**changes):
    return compliance.check(shaped_filing(**changes), select=["BSS-COVERAGE"])


def check_area(**service_area):
    return compliance.check(filing(service_area={"file": "beam.gxt", **service_area}), select=["BSS-COVERAGE"])


@is_the_users_choice(MODEL + "BeamEntry.contours", "without them the beam is an ellipse")
@is_the_users_choice(MODEL + "BeamEntry.coverage_level_db", "the default is the criterion's")
@is_the_users_choice(READER + "read_shaped_beam", "the filing gives the level")
def test_another_level_of_coverage():
    gxt(diagram(round_beam()))
    assert check(test_points=seen_at((1.2, 0))).exit_code == 1
    results = check(test_points=seen_at((1.2, 0)), coverage_level_db=-6)
    assert results.exit_code == 0
    assert "held to its -6 dB contour" in notes(results)


@is_the_users_choice(MODEL + "Contours.beam", "without it, the diagram has to have the beam's name or be the only one")
@is_the_users_choice(READER + "read_shaped_beam", "the diagram has the beam's own name")
def test_a_diagram_with_the_name_of_the_beam():
    gxt(diagram([(-3, ring(0.05))], beam_id="A"), diagram([(-3, ring(1))], beam_id="B"))
    results = check()
    assert results.exit_code == 0
    assert 'has "B" (line' in notes(results)


@reaches_the_verdict(READER + "_beam_of", "a flawed contour bounds nothing")
def test_a_flawed_contour():
    gxt(diagram([(-3, ring(1)[:40]), (-6, ring(2))]))
    results = check()
    assert "neither closes" in results.warnings[0].message
    assert results.exit_code == 3


@cannot_change_a_verdict(READER + "_peak_dbi", "the rules use only the levels below the peak")
def test_a_diagram_of_eirp():
    values = []
    for peak in (38, 58):
        gxt(diagram(round_beam(peak=peak), boresights=[(peak, (0, 0))]))
        results = check()
        values.append(results.findings[0].value)
    assert "too high to be the gain" in notes(results)
    assert values[0] == values[1]


def test_a_declared_gain_above_the_peak_of_the_file_is_a_doubt():
    gxt(diagram(round_beam(peak=36), boresights=[(36, (0, 0))]))
    assert [check(gain_dbi=gain_dbi).exit_code for gain_dbi in (36, 38)] == [0, 3]


@is_the_users_choice(MODEL + "ServiceArea.beam", "without it, the name of the beam chooses, or all are taken")
@cannot_change_a_verdict(AREAS + "area_shapes", "the pooled area holds each diagram's")
@is_the_users_choice(AREAS + "area_shapes", "the diagram has the beam's own name")
def test_a_service_area_among_several_diagrams():
    gxt(diagram([(-3, ring(0.2))], beam_id="A"), diagram([(-3, ring(2))], beam_id="C"))
    assert "all of the diagrams" in check_area().warnings[0].message
    assert [check_area(**choice).exit_code for choice in ({}, {"beam": "A"}, {"beam": "C"})] == [1, 0, 1]
    gxt(diagram([(-3, ring(0.2))], beam_id="B"), diagram([(-3, ring(2))], beam_id="C"))
    assert 'the service area is "B"' in notes(check_area())


@cannot_change_a_verdict(AREAS + "_heed_flaws", "either side reaches the horizon, and fails BSS-HORIZON")
def test_the_smaller_side_of_an_open_outline():
    for boresights in ([(0, ground(0, 0))], []):
        gxt(diagram([(-3, across(6))], boresights))
        results = compliance.check(filing(service_area={"file": "beam.gxt"}), select=["BSS-HORIZON"])
        assert results.exit_code == 1
    assert "its smaller side is taken" in notes(results)
