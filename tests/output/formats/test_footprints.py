"""Contours in the GIS formats."""

import csv
import io
import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import shapely

from compliance.problems import Log
from compliance.readers.areas.gxt import read_gxt
from compliance.readers.files.sources import load
from tests.helpers import ellipse, filing


def shapes(cli, path, *flags):
    features = cli("beam footprint", path, *flags).json["features"]
    return {
        feature["properties"]["level_db"]: shapely.from_geojson(json.dumps(feature["geometry"])) for feature in features
    }


def test_every_format_holds_the_same_contour(cli):
    path = filing(satellite=110, name="f.json", ellipse=ellipse(36.07, 127.56, 1.24, 1.02, 168))
    expected = shapes(cli, path)
    cli("beam footprint --format gxt --output out.gxt", path)
    (gxt,) = read_gxt(load(Path("out.gxt")), Log())
    rows = list(csv.DictReader(io.StringIO(cli("beam footprint --format csv", path).out)))
    rings = [
        node.text.split()
        for node in ElementTree.fromstring(cli("beam footprint --format kml", path).out).findall(".//{*}coordinates")
    ]
    assert (gxt.satellite_deg, gxt.boresights[0].points.tolist()) == (110, [[127.56, 36.07]])
    for (level, shape), contour, ring in zip(expected.items(), gxt.contours, rings, strict=True):
        listed = [[float(row["longitude"]), float(row["latitude"])] for row in rows if float(row["level_db"]) == level]
        assert (contour.gain_db, contour.points.tolist()) == (level, listed)
        for other in (listed, [pair.split(",") for pair in ring]):
            assert shape.symmetric_difference(shapely.Polygon(np.array(other, float))).area < 1e-4
