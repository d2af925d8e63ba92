"""Service areas in shapefiles."""

import hashlib
import math
import struct

import numpy as np
import pyproj
import pytest
import shapefile
import shapely

import compliance
from compliance.problems import Log
from tests.area_files import box, kml, kml_polygon, placemark, read, shapefile_parts, whole, zipped
from tests.helpers import filing, write

TWO = shapefile_parts([box(0, 0, 1, 1)], [box(5, 5, 7, 7)], names=["West", "East"])
RADIUS_M = 6378137
POLAR = f"+proj=stere +lat_0=90 +lon_0=0 +R={RADIUS_M}"


def without(files, *suffixes):
    return {name: content for name, content in files.items() if not name.endswith(suffixes)}


def refusal(files):
    with pytest.raises(compliance.InputError) as raised:
        read(files)
    return str(raised.value)


@pytest.mark.parametrize(
    "files",
    [
        TWO,
        without(TWO, ".shx"),
        {name.upper(): content for name, content in TWO.items()},
        {name.replace("a.prj", "A.Prj"): content for name, content in TWO.items()} | {"a.cpg": ""},
        TWO | {"a.prj": pyproj.CRS("EPSG:4326").to_wkt()},  # which puts the latitude first
        TWO | {"a.prj": "\ufeffEPSG:4326\r\n"},
        {"a.zip": zipped({f"maps/{name.upper()}": content for name, content in TWO.items()} | {"__MACOSX/a.shp": "x"})},
    ],
)
def test_ways_to_hand_over_a_shapefile(files):
    log = Log()
    shapes = read(files, log)
    assert [(name, shape.bounds) for name, shape in shapes] == [("West", (0, 0, 1, 1)), ("East", (5, 5, 7, 7))]
    assert log == Log()


def test_only_the_names_need_the_table():
    assert [(name, shape.area) for name, shape in read(without(TWO, ".dbf", ".shx"))] == [("", 1), ("", 4)]


@pytest.mark.parametrize(
    ("name", "encoding", "cpg"),
    [
        ("제주", "cp949", "949"),
        ("Київ", "cp1251", "ANSI 1251"),
        ("Łódź", "iso8859-2", "88592"),
        ("Côte", "cp1252", "?"),
    ],
)
def test_names_in_a_code_page(name, encoding, cpg):
    files = shapefile_parts([box(0, 0, 1, 1)], names=[name], encoding=encoding)
    assert read(files | {"a.cpg": cpg})[0].name == name


@pytest.mark.parametrize(
    ("kind", "area", "length"),
    [("POLYGONZ", 4, 8), ("POLYGONM", 4, 8), ("POLYLINE", 0, 8), ("POLYLINEZ", 0, 8), ("MULTIPOINT", 0, 0)],
)
def test_kinds_of_shape(kind, area, length):
    shape = whole(shapefile_parts([box(1, 1, 3, 3)], kind=getattr(shapefile, kind)))
    assert (shape.area, shape.length, shape.bounds) == (area, length, (1, 1, 3, 3))


@pytest.mark.parametrize(
    ("rings", "area"),
    [
        ([box(1, 1, 5, 5)[::-1], box(2, 2, 3, 3), box(0, 0, 6, 6)], 36 - 16 + 1),  # a lake with an island, in any order
        ([box(0, 0, 6, 6)[::-1], box(1, 1, 5, 5)], 20),  # wound as in GeoJSON
        ([box(0, 0, 6, 6), box(7, 0, 8, 1)[::-1]], 37),  # wound as a hole, but in nothing
        ([box(0, 0, 6, 6), box(1, 1, 5, 5)], 36),  # inside, but wound as an outer ring
        ([box(178, 0, 184, 6), box(-179, 1, -178, 2)[::-1]], 35),
    ],
)
def test_which_rings_are_holes(rings, area):
    assert whole(shapefile_parts(rings)).area == area


@pytest.mark.parametrize(
    ("system", "point", "longitude", "latitude"),
    [
        ("EPSG:32652", (500_000, 0), 129, 0),
        ("EPSG:5179", (1_000_000, 2_000_000), 127.5, 38),  # whose definition has the northing first
        ("EPSG:3035", (4_321_000, 3_210_000), 10, 52),
        ("EPSG:2263", (984_250, 0), -74, 40 + 1 / 6),  # in feet
        ("EPSG:4807", (0, 52), 2.3372, 46.8),  # in grads, from Paris
        ("EPSG:3857", (RADIUS_M * math.radians(185), 0), -175, 0),
    ],
)
def test_the_origins_of_projections(system, point, longitude, latitude):
    shape = whole(shapefile_parts([[point]], kind=shapefile.POINT, system=system))
    assert (shape.x, shape.y) == pytest.approx((longitude, latitude), abs=0.002)


def polar_latitude(distance_m):
    return 90 - 2 * math.degrees(math.atan(distance_m / (2 * RADIUS_M)))


@pytest.mark.parametrize("kind", [shapefile.POLYGON, shapefile.POLYLINE])
def test_a_straight_edge_on_the_map_is_a_curve(kind):
    """The edge comes nearest to the pole in its middle, 6° further north than its ends."""
    shape = whole(shapefile_parts([box(-2e6, -4e6, 2e6, -3e6)], system=POLAR, kind=kind))
    assert shape.bounds[3] == pytest.approx(polar_latitude(3e6), abs=1e-4)


def test_a_band_round_the_pole():
    shape = whole(shapefile_parts([box(-3e6, -3e6, 3e6, 3e6), box(-1e6, -1e6, 1e6, 1e6)[::-1]], system=POLAR))
    assert shape.bounds == pytest.approx((-180, polar_latitude(3e6 * 2**0.5), 180, polar_latitude(1e6)), abs=1e-4)
    assert shapely.intersects_xy(shape, np.arange(-180, 181, 15), 70).all()


def test_a_quadrant_with_its_corner_at_the_pole():
    shape = whole(shapefile_parts([box(0, -3e6, 3e6, 0)], system=POLAR))
    assert shapely.contains_xy(shape, [45, 135, -45, -135], 80).tolist() == [True, False, False, False]


def test_a_pacific_map_across_180():
    """The projection is Mercator's, about 150°E."""
    west, east = (RADIUS_M * math.radians(longitude - 150) for longitude in (175, 190))
    shape = whole(shapefile_parts([box(west, -1e6, east, 0)], system="EPSG:3832"))
    spans = sorted((piece.bounds[0], piece.bounds[2]) for piece in shape.geoms)
    assert spans == [pytest.approx((-180, -170)), pytest.approx((175, 180))]


def test_rings_that_touch_or_cross_on_a_map():
    touching = [(0, 0), (0, 2e6), (1e6, 0), (2e6, 2e6), (2e6, 0)]
    assert whole(shapefile_parts([touching], system="EPSG:3857")).bounds[2] == pytest.approx(17.9663, abs=1e-4)
    crossing = [(4e5, -1e5), (6e5, 1e5), (6e5, -1e5), (4e5, 1e5)]
    said = refusal(shapefile_parts([box(4e5, 0, 5e5, 1e5)], [crossing], system="EPSG:32652"))
    assert said == "a.shp: record 2: the polygon crosses itself (self-intersection) near 0°N 129°E"


def test_an_old_record_that_the_index_omits_is_not_read():
    index = bytearray(TWO["a.shx"][:100] + TWO["a.shx"][108:])
    index[24:28] = struct.pack(">i", len(index) // 2)
    assert whole(without(TWO, ".dbf") | {"a.shx": bytes(index)}).bounds == (5, 5, 7, 7)


ONE = shapefile_parts([box(0, 0, 1, 1)])
IN_METRES = [box(4e5, 0, 5e5, 1e5)]


@pytest.mark.parametrize(
    ("files", "said"),
    [
        (shapefile_parts(IN_METRES, system=None), "a.shp: it has no .prj file"),
        (shapefile_parts(IN_METRES), "a.shp: record 1: (400000, 0) is not a longitude"),
        (shapefile_parts([box(36, 126, 37, 127)]), "look swapped"),
        (shapefile_parts([box(126, 36, 127, 37)], system="EPSG:32652"), "look like degrees"),
        (shapefile_parts([box(0, 0, 9e7, 9e7)], system="EPSG:32652"), "no place on the Earth"),
        (shapefile_parts([box(0, 0, 1, 1)], None), "a.shp: record 2: the shape is empty"),
        (shapefile_parts(), "empty of shapes"),
        (TWO | {"a.prj": "Projection UTM"}, "a.prj:1: not a known coordinate system"),
        (TWO | {"a.prj": 'LOCAL_CS["Site",UNIT["metre",1]]'}, "neither geographic nor projected"),
        (TWO | {"a.shp": TWO["a.shp"][:-136]}, "a.shp: the file is cut short"),
        (TWO | {"a.shx": TWO["a.shx"][:-8]}, "a.shx: the file is cut short"),
        (TWO | {"a.dbf": TWO["a.dbf"][:-30]}, "a.dbf: the file is cut short"),
        (TWO | {"a.shx": ONE["a.shx"]}, "a.shx: the index does not reach the end"),
        (ONE | {"a.shx": TWO["a.shx"]}, "a.shp: record 2: it is damaged"),
        (ONE | {"a.dbf": TWO["a.dbf"]}, "a.dbf: it has 2 records, but the .shp file has 1"),
        (TWO | {"a.shp": TWO["a.shp"][:32] + b"\x1f" + TWO["a.shp"][33:]}, "MultiPatch"),
        (without(TWO, ".shp"), "name the .shp file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_shapefile_that_cannot_be_trusted(files, said):
    assert said in refusal(files)


def test_degrees_without_a_prj_file_are_no_pass():
    for name, content in shapefile_parts([box(0, 0, 1, 1)], system=None).items():
        write(name, content)
    results = compliance.check(filing(service_area={"file": "a.shp"}), select=["BSS-COVERAGE"])
    assert ([finding.status for finding in results.findings], results.exit_code) == (["pass"], 3)
    assert "no .prj file" in results.doubts[0].message


AREA = kml(placemark(kml_polygon(box(0, 0, 1, 1))))
METADATA = '<?xml version="1.0"?><metadata><Esri><CreaDate>20200101</CreaDate></Esri></metadata>'


@pytest.mark.parametrize(
    ("files", "others"),
    [
        (ONE | {"a.cpg": b"UTF-8"}, {"a.sbn": b"\0\0\x27\x0a", "a.qix": b"SQT\1", "a.shp.xml": METADATA}),
        ({name.upper(): content for name, content in ONE.items()}, {}),
        ({"a.zip": zipped(ONE)}, {}),
        ({"a.kml": AREA.encode()}, {"old.kml": AREA, "old.kmz": zipped({"doc.kml": AREA})}),
        ({"a.kmz": zipped({"doc.kml": AREA})}, {}),
    ],
)
def test_in_a_folder_the_files_are_parts_of_the_filing_and_have_checksums(files, others):
    for name, content in (files | others).items():
        write(f"in/{name}", content)
    filing("in/filing.json", service_area={"file": next(iter(files))})
    results = compliance.check("in", select=["BSS-COVERAGE"])
    assert (results.exit_code, results.warnings) == (0, [])
    recorded = str(results.to_dict())
    assert all(hashlib.sha256(content).hexdigest() in recorded for content in files.values())
