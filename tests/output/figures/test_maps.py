"""The maps of a beam."""

import io
from itertools import combinations

import numpy as np
import pytest
import shapely
from PIL import Image

import compliance
from compliance.geography.borders import countries
from compliance.output.figures import beams as figures
from compliance.output.figures.canvas import add_axes, drawing, rendered
from compliance.output.figures.maps import Map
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
            spots = axes.transData.transform(outline.vertices)
            edges = shapely.linestrings(np.stack([spots[:-1], spots[1:]], axis=1))
            in_frame = shapely.clip_by_rect(edges[outline.codes[1:] == outline.LINETO], *axes.bbox.extents)
            assert shapely.length(in_frame).max(initial=0) < axes.bbox.width / 4


@pytest.mark.parametrize("middle", [(18, 66), (-75, -50), (179, -17)])
def test_the_land_that_is_drawn_is_that_of_the_borders(middle):
    """At random places of a map with a jagged coast, but for those within a few kilometres of a border."""
    with drawing(height_in=5) as figure:
        axes = add_axes(figure, left_in=0.2, bottom_in=0.2, width_in=6.4, height_in=4.7)
        chart = Map(axes, np.array([middle], float), padding=1.5, least_km=900)
        chart.draw_base()
        for line in [*axes.lines, *axes.collections]:
            line.set_visible(False)
        picture = Image.open(io.BytesIO(rendered(figure, "png"))).convert("L")
    points = np.random.default_rng(1).uniform(-12, 12, (20_000, 2)) + middle
    dots = axes.transData.transform(chart.spots(points))
    in_frame = shapely.contains_xy(shapely.box(*axes.bbox.extents).buffer(-6), *dots.T)
    column, row = (dots[in_frame] * picture.width / figure.bbox.width).astype(int).T
    drawn = np.asarray(picture)[::-1][row, column] < 245

    longitude, latitude = points[in_frame].T
    places = shapely.STRtree(shapely.points((longitude + 180) % 360 - 180, latitude))
    land = np.array([polygon for country in countries() for polygon in country.polygons])
    on_land = np.isin(np.arange(len(drawn)), places.query(land, "contains")[1])
    clear = ~np.isin(np.arange(len(drawn)), places.query(shapely.boundary(land), "dwithin", 0.08)[1])
    assert on_land[clear].any() and not on_land[clear].all()
    assert (drawn == on_land)[clear].all()
