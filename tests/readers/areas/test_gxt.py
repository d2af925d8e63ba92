"""GXT files as service areas."""

import pytest
import shapely

from compliance.problems import Log
from compliance.readers.areas.gxt import read_gxt
from compliance.readers.areas.gxt_areas import area_shapes
from compliance.readers.files.sources import load
from tests.helpers import real, write


@pytest.mark.parametrize(
    ("name", "position", "count", "inside"),
    [("CAN-BSS7_SB5_service_area.gxt", -129, 42, (-118, 49)), ("ECHO-EX_GBLD.gxt", -76, 37, (-76, 0))],
)
def test_the_real_gxt_files(name, position, count, inside):
    gxt = read_gxt(load(real(name)), Log())
    assert (gxt.satellite_deg, len((gxt.regions or gxt.contours)[0].points)) == (position, count)
    assert area_shapes(name, gxt, Log())[0][1].contains(shapely.Point(inside))


def test_a_contour_that_ends_open_is_closed_along_the_horizon():
    text = "[GeoMain]\nlong_nom=0\n[B1]\np=0;70\n[C1]\ngain=-2\nP1=-60;72.3\nP2=0;55\nP3=60;72.3\n"
    ((_, shape),) = area_shapes("a", read_gxt(load(write("a.gxt", text)), Log()), Log())
    assert shape.contains(shapely.Point(0, 80))
    assert not shape.contains(shapely.Point(0, 0))
