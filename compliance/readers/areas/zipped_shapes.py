"""Service areas in a KMZ file or a zip archive. Nothing is unpacked to disk."""

import io
import posixpath
import zipfile
from functools import partial
from pathlib import PurePosixPath

from compliance.models import input_limits
from compliance.notation.wording import listed, quoted
from compliance.problems import Log, file_error
from compliance.readers.areas.geojson import read_geojson
from compliance.readers.areas.kml import read_kml
from compliance.readers.areas.shapes import NamedShape, VertexCount
from compliance.readers.files.clutter import has_clutter_name, is_tool_folder
from compliance.readers.files.kinds import TABLE_SUFFIXES
from compliance.readers.files.sources import Source

_READ_SUFFIXES = (".kml", ".shp", ".geojson")
# Other files that may hold a part of the area: of other maps, archives, and tables.
_DOUBTED_SUFFIXES = TABLE_SUFFIXES | {
    *(".gxt", ".json", ".topojson", ".gpkg", ".gml", ".gpx", ".mif", ".fgb", ".gdbtable", ".dxf", ".wkt", ".sqlite"),
    *(".kmz", ".zip", ".7z", ".rar", ".tar", ".gz", ".tgz", ".bz2", ".xz", ".mdb", ".toml"),
}
# The library unpacks the other methods with no bound on the size.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
_ENCRYPTED_FLAG = 0x1


class _Archive:
    """Unpacks files, whose sizes together are held to the limit of a single one."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._bytes_unpacked = 0
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(source.data))
        except Exception:  # a damaged archive raises almost anything
            raise file_error(source.name, "the archive is cut short or damaged; copy it again") from None
        self._members: dict[str, zipfile.ZipInfo] = {}  # by the path in lower case
        self.paths: list[PurePosixPath] = []
        for member in self._zip.infolist():
            path = PurePosixPath(member.filename.replace("\\", "/").lstrip("/"))
            if member.filename.endswith(("/", "\\")) or has_clutter_name(path) or any(map(is_tool_folder, path.parts)):
                continue
            is_repeated = self._members.setdefault(str(path).lower(), member) is not member
            if is_repeated and path.suffix.lower() in (*_READ_SUFFIXES, ".shx", ".dbf", ".prj"):
                raise file_error(source.name, f"it holds two files named {quoted(path)}; keep one of them")
            self.paths.append(path)

    def name_of(self, path: PurePosixPath) -> str:
        return f"{self._source.name}/{path}"

    def has(self, path: PurePosixPath) -> bool:
        return str(path).lower() in self._members

    def unpack(self, path: PurePosixPath) -> Source:
        member, name = self._members[str(path).lower()], self.name_of(path)
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise file_error(name, "the file is encrypted; pack it again without a password")
        if member.compress_type not in _METHODS:
            raise file_error(name, "the file is packed by a method other than Deflate; unpack it")
        self._bytes_unpacked += member.file_size
        input_limits.refuse_above(input_limits.DOCUMENT_BYTES, self._bytes_unpacked, "bytes unpacked", name)
        try:
            with self._zip.open(member) as stream:
                return Source(name, stream.read(member.file_size + 1), self._source.encoding)
        except Exception:
            raise file_error(name, "the archive is cut short or damaged; copy it again") from None

    def side_file(self, shp: PurePosixPath, suffix: str) -> Source | None:
        if not self.has(shp.with_suffix(suffix)):
            return None
        source = self.unpack(shp.with_suffix(suffix))
        return source if source.data.strip() else None


def _doubt_unread_files(source: Source, archive: _Archive, log: Log) -> None:
    unread = [
        str(path)
        for path in archive.paths
        if path.suffix.lower() in _DOUBTED_SUFFIXES
        or (path.suffix.lower() in (".shx", ".dbf") and not archive.has(path.with_suffix(".shp")))
    ]
    if unread:
        what = f"it holds {listed(unread, most=5)}, which may be a part of the service area and went unread"
        log.doubt(source.name, f"{what}. To settle it, pack the area's KML, GeoJSON or shapefiles alone")


def read_zipped_shapes(source: Source, vertices: VertexCount, log: Log) -> list[NamedShape]:
    """The shapes of every KML file, GeoJSON file and shapefile in the archive, which together are the area."""
    archive = _Archive(source)
    paths = [path for path in archive.paths if path.suffix.lower() in _READ_SUFFIXES]
    if not paths:
        raise file_error(source.name, "the archive holds no .kml, .geojson or .shp file")
    _doubt_unread_files(source, archive, log)

    kml_names = {posixpath.normpath(archive.name_of(path)) for path in paths if path.suffix.lower() == ".kml"}
    shapes_by_path = {}
    for path in paths:
        member = archive.unpack(path)
        if member.suffix == ".kml":
            shapes = read_kml(member, vertices, log, files_read=kml_names)
        elif member.suffix == ".geojson":
            shapes = read_geojson(member, log, vertices)
        else:
            from compliance.readers.areas.shapefiles import read_shapefile

            shapes = read_shapefile(member, partial(archive.side_file, path), vertices, log)
        if shapes:
            shapes_by_path[path] = shapes

    if len(shapes_by_path) > 1:
        names = listed([str(path) for path in shapes_by_path], most=5)
        log.assume(source.name, f"the service area is the shapes of all these files together: {names}")
    return [shape for shapes in shapes_by_path.values() for shape in shapes]
