"""Service areas in KML and KMZ, and in zip archives."""

import json
import zipfile

import pytest
import shapely

import compliance
from compliance.models import input_limits
from compliance.problems import Log
from tests.area_files import box, coordinates, kml, kml_polygon, placemark, read, shapefile_parts, whole, zipped
from tests.helpers import INPUTS, filing, write

SQUARE = placemark(kml_polygon(box(0, 0, 2, 2)), "Côte")
FAR = placemark(f"<Point>{coordinates([(9, 9)])}</Point>")


def refusal(files):
    with pytest.raises(compliance.InputError) as raised:
        read(files)
    (problem,) = raised.value.problems
    return problem


def test_every_kind_of_shape_in_folders():
    track = "<gx:MultiTrack><gx:Track><when>2020</when><gx:coord>7 1 0</gx:coord><gx:coord/><gx:coord>8 1 0</gx:coord>"
    several = kml_polygon(box(0, 0, 4, 4), box(1, 1, 2, 2)) + f"<MultiGeometry><Point>{coordinates([(5, 5)])}</Point>"
    text = kml(
        "<Style><IconStyle/></Style><ScreenOverlay><Icon/></ScreenOverlay><LookAt><longitude>50</longitude></LookAt>",
        "<Folder><name>F</name><Folder><visibility>0</visibility>",
        placemark(f"<MultiGeometry>{several}</MultiGeometry></MultiGeometry>", "<![CDATA[A & B]]>"),
        "</Folder></Folder>",
        placemark(
            f"<description><b>Model</b><model/></description><LineString>{coordinates([(6, 0), (6, 3)])}</LineString>"
        ),
        placemark(f"{track}</gx:Track></gx:MultiTrack>", "T"),
        placemark(f"<LinearRing>{coordinates(box(10, 0, 11, 1))}</LinearRing>", "R"),
    )
    shapes = read({"a.kml": text})
    assert [(name, shape.area, shape.bounds) for name, shape in shapes] == [
        ("A & B", 15, (0, 0, 5, 5)),
        ("", 0, (6, 0, 6, 3)),
        ("T", 0, (7, 1, 8, 1)),
        ("R", 1, (10, 0, 11, 1)),
    ]


SPELLINGS = {
    "spaces after commas": kml(SQUARE.replace(",", ", ")),
    "a position to a line": kml(SQUARE.replace(",0 ", ",0\r\n\t")),
    "no altitudes": kml(SQUARE.replace(",0 ", " ")),
    "exponents": kml(SQUARE.replace("2,2", "+2.0e0,.2E1")),
    "a prefix": kml(SQUARE.replace("</", "</k:").replace("><", "><k:").replace("k:/", "/").replace("<P", "<k:P")),
    "no kml element": SQUARE,
    "blank lines first": "\n\n" + kml(SQUARE),
    "a blank hole": kml(SQUARE.replace("</Polygon>", "<innerBoundaryIs><LinearRing/></innerBoundaryIs></Polygon>")),
    "a DOCTYPE": "<!DOCTYPE kml>" + SQUARE,
    "a byte-order mark": kml(SQUARE).encode("utf-8-sig"),
    "UTF-16": kml(SQUARE).replace("UTF-8", "UTF-16").encode("utf-16"),
    "Latin-1": kml(SQUARE).replace("UTF-8", "ISO-8859-1").encode("latin-1"),
    "zipped": zipped({"DOC.KML": kml(SQUARE), "files/icon.png": "x", "__MACOSX/._doc.kml": "\0", "._a.kml": "\0"}),
}


@pytest.mark.parametrize("case", SPELLINGS)
def test_spellings(case):
    log = Log()
    ((name, shape),) = read({"A.KML": SPELLINGS[case]}, log)
    assert (name, log) == ("Côte", Log())
    assert shape.equals(shapely.box(0, 0, 2, 2))


def line(text):
    return f"<Placemark><LineString><coordinates>{text}</coordinates></LineString></Placemark>"


RADIUS = '<ExtendedData><Data name="radius"><value>500</value></Data></ExtendedData>'


@pytest.mark.parametrize(
    ("element", "place", "said"),
    [
        ("<NetworkLink><Link><href>b.kml</href></Link></NetworkLink>", "4:1", "NetworkLink is not followed"),
        (" <GroundOverlay/>", "4:2", "GroundOverlay"),
        ("<PhotoOverlay/>", "4:1", "PhotoOverlay"),
        ("<Placemark><Model/></Placemark>", "4:12", "Model"),
        ("<Placemark><address>Bern</address></Placemark>", "4:1", "empty"),
        ("<Placemark><Circle><coordinates>1,1</coordinates></Circle></Placemark>", "4:20", "left out"),
        (line("1,1</coordinates><coordinates>9,9"), "4:54", "left out"),
        (line("1,1<br/>9,9"), "4:40", "only numbers"),
        (line(""), "4:24", "empty"),
        (line("1,1\n  2,5, 3,5"), "5:3", '"2,5,3,5" is not longitude,latitude'),
        (line("1,1 2 3"), "4:41", '"2" is not'),
        (line("1,1 nan,3"), "4:41", '"nan,3" is not'),
        (line("1,1e999"), "4:24", "finite"),
        (line("36,127"), "4:24", "look swapped"),
        (FAR.replace("<Point>", RADIUS + "<Point>"), "4:1", "circle"),
        ("<Placemark><Polygon/></Placemark>", "4:12", "needs one LinearRing"),
        ("<name>A & B</name>", "4:10", "not well-formed"),
        ("<Folder>" * 300, "4:1585", "200 levels"),
    ],
)
def test_nothing_is_left_out_in_silence(element, place, said):
    problem = refusal({"a.kml": kml(SQUARE, element)})
    assert problem.place == f"a.kml:{place}"
    assert said in problem.message


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("a.kml", f'<!DOCTYPE kml [<!ENTITY a "b">]>{SQUARE}', "entities"),
        ("a.kml", f'<!DOCTYPE kml SYSTEM "b.dtd">{line("1,1 &more;")}', "entities"),
        ("a.kml", kml(SQUARE)[:-30], "not well-formed"),
        ("a.kml", kml(), "empty of shapes"),
        ("a.gpx", "<gpx><wpt/></gpx>", "not KML"),
        ("a.gpkg", b"SQLite format 3\0", "an area is read from"),
        ("a.kmz", zipped({"doc.kml": kml(SQUARE)})[:-30], "cut short"),
        ("a.kmz", zipped({"doc.kml": kml(SQUARE)}, zipfile.ZIP_STORED).replace(b"2,2", b"1,1"), "damaged"),
        ("a.kmz", zipped({"doc.kml": kml(SQUARE)}, zipfile.ZIP_BZIP2), "unpack it"),
        ("a.kmz", zipped({"doc.kml": kml(SQUARE), "DOC.kml": kml(FAR)}), "two files"),
        ("a.kmz", zipped({"doc.kml": kml(line("x"))}), "a.kmz/doc.kml:3:37"),
        ("a.zip", zipped({}), "holds no"),
    ],
    ids=lambda value: value if len(value) < 25 else "",
)
def test_a_file_that_cannot_be_read(name, content, said):
    assert said in str(refusal({name: content}))


def test_a_link_within_a_kmz():
    link = "<NetworkLink><Link><href>layers/my%20{}.kml</href></Link></NetworkLink>"
    files = {"doc.kml": kml(SQUARE, link.format("area")), "layers/my area.kml": kml(FAR)}
    assert whole({"a.kmz": zipped(files)}).bounds == (0, 0, 9, 9)
    assert "NetworkLink" in refusal({"a.kmz": zipped(files | {"doc.kml": kml(link.format("other"))})}).message


@pytest.mark.parametrize("name", ["b.gpkg", "b.kmz", "links.csv", "b.dbf"])
def test_another_map_or_table_in_an_archive_is_doubted(name):
    write("a.zip", zipped({"a.kml": kml(placemark(f"<Point>{coordinates([(0, 0)])}</Point>")), name: "x"}))
    results = compliance.check(filing(service_area={"file": "a.zip"}), select=["BSS-COVERAGE"])
    assert results.exit_code == 3
    assert name in results.doubts[0].message


def test_the_limits_hold_for_an_archive_as_a_whole(monkeypatch):
    point = json.dumps({"type": "Point", "coordinates": [9, 9]})
    archive = {"a.zip": zipped({"a.kml": kml(SQUARE), "c.geojson": point, **shapefile_parts([box(0, 0, 1, 1)])})}
    monkeypatch.setattr(input_limits, "VERTICES", 11)
    assert len(read(archive)) == 3
    monkeypatch.setattr(input_limits, "VERTICES", 10)
    assert "over the limit of 10 vertices" in refusal(archive).message

    monkeypatch.setattr(input_limits, "DOCUMENT_BYTES", 10_000)
    padded = kml(FAR, " " * 6000)
    assert "10,000 bytes unpacked" in refusal({"a.kmz": zipped({"a.kml": padded, "b.kml": padded})}).message


@pytest.mark.parametrize("name", ["kovac.toml", "across-180.toml"])
def test_our_own_footprints_read_back(cli, name):
    from_kml = read({"a.kml": cli("beam footprint --format kml", INPUTS / name).out})
    features = json.loads(cli("beam footprint --format geojson", INPUTS / name).out)["features"]
    assert features
    for (label, shape), feature in zip(from_kml, features, strict=True):
        assert label.startswith(feature["properties"]["beam"])
        assert shape.equals(shapely.geometry.shape(feature["geometry"]))
