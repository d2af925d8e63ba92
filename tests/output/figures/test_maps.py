"""The maps of a beam."""

from itertools import combinations

import pytest

import compliance
from compliance.output.figures import beams as figures
from tests.helpers import filing


@pytest.mark.parametrize(("country", "satellite"), [("KOR", 110), ("FJI", 152), ("CHL", -86), ("FIN", 5)])
def test_maps_have_no_streaks_and_no_labels_on_each_other(country, satellite, monkeypatch):
    path = filing(
        satellite=satellite, service_area={"country": country, "parts": "main"}, test_points=None, ellipse=None
    )
    study = compliance.check(path, select="BSS-BAND").assessments[0].beams[0]
    monkeypatch.setattr(figures, "inline", lambda figure, _: figure)
    for figure in (figures.coverage_map(study, ""), figures.satellite_view(study, study.beam, "")):
        figure.draw_without_rendering()
        (axes,) = figure.axes
        boxes = [text.get_window_extent() for text in axes.texts]
        assert {"−2", "−3", "−4", "−6"} <= {text.get_text().removesuffix(" dB") for text in axes.texts}
        assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
        for patch in axes.patches:
            outline = patch.get_path()
            steps = abs(
                axes.transData.transform(outline.vertices[1:]) - axes.transData.transform(outline.vertices[:-1])
            )
            assert steps[outline.codes[1:] == outline.LINETO].max(initial=0) < axes.bbox.width / 4
