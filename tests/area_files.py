"""KML files and shapefiles for the tests."""

import io
import zipfile

import pyproj
import shapefile
import shapely

from compliance.problems import Log
from compliance.readers.areas.shape_files import read_shapes
from compliance.readers.files.sources import Library
from tests.helpers import write


def box(west, south, east, north):
    """Clockwise, as a shapefile's outer rings are."""
    return [(west, south), (west, north), (east, north), (east, south), (west, south)]


def coordinates(points):
    return f"<coordinates>{' '.join(f'{x},{y},0' for x, y in points)}</coordinates>"


def kml_polygon(outer, *holes):
    inner = "".join(
        f"<innerBoundaryIs><LinearRing>{coordinates(hole)}</LinearRing></innerBoundaryIs>" for hole in holes
    )
    return f"<Polygon><outerBoundaryIs><LinearRing>{coordinates(outer)}</LinearRing></outerBoundaryIs>{inner}</Polygon>"


def placemark(geometry, name=""):
    return f"<Placemark><name>{name}</name>{geometry}</Placemark>"


def kml(*lines):
    """The first of the lines is line 3 of the file."""
    head = '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>'
    return "\n".join([head, *lines, "</Document></kml>"])


def shapefile_parts(*records, system="EPSG:4326", kind=shapefile.POLYGON, stem="a", names=(), encoding="utf-8"):
    """The files by their names. A record is a list of paths, or None for a null shape."""
    streams = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**streams, shapeType=kind, encoding=encoding) as writer:
        writer.field("NAME", "C", 40)
        for index, paths in enumerate(records):
            if paths is None:
                writer.null()
            elif kind == shapefile.POINT:
                writer.point(*paths[0][0])
            elif kind == shapefile.MULTIPOINT:
                writer.multipoint(paths[0])
            else:
                writer.shape(shapefile.SHAPE_CLASS_FROM_SHAPETYPE[kind](lines=[list(path) for path in paths]))
            writer.record(names[index] if names else "")
    files = {f"{stem}.{suffix}": stream.getvalue() for suffix, stream in streams.items()}
    if system:
        files[f"{stem}.prj"] = pyproj.CRS(system).to_wkt("WKT1_ESRI").encode()
    return files


def zipped(files, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


def read(files, log=None):
    """Writes the files, and reads the shapes of the first."""
    first, *_ = [write(name, content) for name, content in files.items()]
    library = Library()
    return read_shapes(library.open(first), library, Log() if log is None else log)


def whole(files, log=None):
    return shapely.union_all([shape for _, shape in read(files, log)])
