"""The shapes of a file from a map or a geographic information system, by the kind that its content shows."""

from functools import partial
from pathlib import Path

from compliance.problems import Log, file_error
from compliance.readers.areas.geojson import read_geojson
from compliance.readers.areas.shapes import NamedShape, VertexCount
from compliance.readers.files.signatures import unread_format
from compliance.readers.files.sources import Library, Source

_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")  # the second starts an empty archive
_SHAPEFILE_MARK = b"\x00\x00\x27\x0a"
_SIDE_FILE_SUFFIXES = (".shx", ".dbf", ".prj", ".cpg")
_MOST_BLANK_BYTES = 64


def _is_blank(path: Path) -> bool:
    return path.stat().st_size <= _MOST_BLANK_BYTES and not path.read_bytes().strip()


def _side_file(shp: Source, library: Library, suffix: str) -> Source | None:
    """The file beside a .shp file with its name and another suffix. Windows may have spelled either in any case."""
    own_name = Path(shp.name)
    wanted = own_name.with_suffix(suffix.upper() if own_name.suffix.isupper() else suffix)
    try:
        found = [wanted]
        if not wanted.exists():
            found = sorted(path for path in shp.folder.iterdir() if path.name.lower() == wanted.name.lower())
        if not found or _is_blank(found[0]):
            return None
    except OSError as error:
        raise file_error(wanted.as_posix(), f"cannot be read: {error.strerror}") from None
    return library.follow(shp, found[0].name)


def _shapes(source: Source, library: Library, log: Log) -> list[NamedShape]:
    vertices = VertexCount()
    if source.suffix in _SIDE_FILE_SUFFIXES:
        raise file_error(source.name, "this is a side file of a shapefile; name the .shp file")
    if source.data.startswith(_ZIP_MARKS):
        from compliance.readers.areas.zipped_shapes import read_zipped_shapes

        return read_zipped_shapes(source, vertices, log)
    if source.data.startswith(_SHAPEFILE_MARK):
        from compliance.readers.areas.shapefiles import read_shapefile

        return read_shapefile(source, partial(_side_file, source, library), vertices, log)

    opening = source.opening().lstrip()
    if opening.startswith("{"):
        return read_geojson(source, log, vertices)
    if known := unread_format(source):
        raise file_error(source.name, f"this is {known.name}; an area is read from GeoJSON, KML, a shapefile or GXT")
    if opening.startswith("<") or source.suffix == ".kml":
        from compliance.readers.areas.kml import read_kml

        return read_kml(source, vertices, log)
    if source.suffix in (".shp", ".kmz", ".zip"):
        raise file_error(source.name, f"it does not start as a {source.suffix} file does; copy or export it again")
    return read_geojson(source, log, vertices)


def read_shapes(source: Source, library: Library, log: Log) -> list[NamedShape]:
    """The shapes of GeoJSON, KML or a shapefile, zipped or not. The library opens a shapefile's side files."""
    shapes = _shapes(source, library, log)
    if not shapes:
        raise file_error(source.name, "the file is empty of shapes")
    return shapes
