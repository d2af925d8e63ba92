"""The records of a shapefile as they are stored. This is the only door to pyshp."""

import codecs
import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
import shapefile

from compliance.notation.wording import plural
from compliance.physics.arrays import Floats
from compliance.problems import InputError, file_error
from compliance.readers.areas.shapes import RADIUS_PROPERTY, VertexCount
from compliance.readers.files.code_pages import guess_code_page
from compliance.readers.files.decoding import is_utf8
from compliance.readers.files.sources import Source

_FILE_HEADER_BYTES = 100
_RECORD_HEADER_BYTES = 8
_MOST_BYTES_A_VERTEX = 40  # x, y, a height, a measure, and the start of a part
# Arithmetic overflows on figures far outside these.
_LARGEST_COORDINATE = 1e12
_LEAST_COORDINATE = 1e-30
_POLYGONS = (shapefile.POLYGON, shapefile.POLYGONZ, shapefile.POLYGONM)
_LINES = (shapefile.POLYLINE, shapefile.POLYLINEZ, shapefile.POLYLINEM)
_BYTES_AS_TEXT = "latin-1"  # keeps every byte, until the encoding is known
_DELETED = b"*"
_COPY_AGAIN = "copy or export the shapefile again"


class Geometry(NamedTuple):
    """The rings of a polygon, or else lines and points, each of which is a path."""

    paths: list[Floats]
    is_polygon: bool


class Attributes(NamedTuple):
    name: str = ""
    is_deleted: bool = False
    has_radius: bool = False


def record_error(shp: Source, number: int, message: str) -> InputError:
    """Records count from 1."""
    return file_error(shp.name, f"record {number}: {message}")


@contextmanager
def _or_else(error: InputError) -> Iterator[None]:
    """Around a call of pyshp. What it warns of is either checked here or harmless."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Exception:  # a damaged file raises almost anything
        raise error from None


def _damaged(source: Source) -> InputError:
    return file_error(source.name, f"the file is cut short or damaged; {_COPY_AGAIN}")


def _stretches(reader: shapefile.ShpReader, shp: Source, shx: Source | None) -> list[tuple[int, int]]:
    """The offset and the length of each record. An editor may leave old ones in the file, which the index omits."""
    if shx is None:
        with _or_else(_damaged(shp)):
            return [(header.offset, header.length_B) for header in reader.headers_gen()]
    with _or_else(_damaged(shx)):
        index = shapefile.ShxReader(io.BytesIO(shx.data), suppress_shape_record_overlap_exception=True)
        stretches = list(zip(index.offsets, index.shape_lengths_B, strict=True))
    # The index of an earlier version would leave the last records out.
    ends = [offset + _RECORD_HEADER_BYTES + length for offset, length in stretches]
    if shp.data[max(ends, default=_FILE_HEADER_BYTES) :].strip(b"\0\x1a"):
        message = f"the index does not reach the end of the .shp file; remove the index, or {_COPY_AGAIN}"
        raise file_error(shx.name, message)
    return stretches


def _geometry(shape: shapefile.Shape) -> Geometry:
    points = np.array([point[:2] for point in shape.points], np.float64).reshape(-1, 2)
    if not (np.abs(points) < _LARGEST_COORDINATE).all():
        raise ValueError("a coordinate is not a number, or is far too large")
    points[np.abs(points) < _LEAST_COORDINATE] = 0
    if len(points) == 0 or shape.shapeType not in _POLYGONS + _LINES:
        return Geometry(list(points.reshape(-1, 1, 2)), is_polygon=False)
    starts = list(shape.parts)
    if starts[0] != 0 or starts != sorted(starts) or starts[-1] > len(points):
        raise ValueError(f"the list of its parts is damaged; {_COPY_AGAIN}")
    paths = [path for path in np.split(points, starts[1:]) if len(path) > 0]
    return Geometry(paths, is_polygon=shape.shapeType in _POLYGONS)


def read_geometries(shp: Source, shx: Source | None, vertices: VertexCount) -> list[Geometry]:
    """One for each record. A null shape has no paths."""
    with _or_else(_damaged(shp)):
        reader = shapefile.ShpReader(io.BytesIO(shp.data), strict=True)
    if reader.shapeType == shapefile.MULTIPATCH:
        raise file_error(shp.name, "it holds surfaces in three dimensions (MultiPatch); export them as polygons")

    geometries = []
    for index, (offset, length) in enumerate(_stretches(reader, shp, shx)):
        damaged = record_error(shp, index + 1, f"it is damaged, or not where the .shx file has it; {_COPY_AGAIN}")
        try:
            # A record that is far too long is refused before it is unpacked.
            VertexCount().add(min(length, len(shp.data)) // _MOST_BYTES_A_VERTEX)
            with _or_else(damaged):
                shape = reader.shape(index, offset, length)
            assert shape is not None  # as no bounding box is asked for
            vertices.add(max(1, len(shape.points)))
            geometries.append(_geometry(shape))
        except InputError:  # a kind of ValueError, but already placed
            raise
        except ValueError as error:
            raise record_error(shp, index + 1, str(error)) from None
    return geometries


def _stated_encoding(cpg: Source) -> str | None:
    """A .cpg file has a name such as UTF-8, or a number such as 1252, ANSI 1252 or 88591."""
    name = re.sub(r"^(ANSI|OEM) *", "", cpg.opening().strip().upper())
    if name.isdigit():
        name = f"iso8859-{name[4:]}" if name.startswith("8859") else f"cp{name}"
    try:
        b" ".decode(name, "replace")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        return None


def _decoded(names: list[bytes], dbf: Source, cpg: Source | None) -> list[str]:
    """Names only label the shapes, so a wrong guess at their encoding does no harm."""
    together = b" ".join(names)
    encoding = _stated_encoding(cpg) if cpg else None
    if encoding is None:
        encoding = "utf-8" if is_utf8(together) else dbf.encoding or guess_code_page(together)
    return [name.decode(encoding, "replace").strip() for name in names]


def read_attributes(dbf: Source, cpg: Source | None, shape_count: int) -> list[Attributes]:
    """One for each record, the deleted ones too."""
    unreadable = file_error(dbf.name, f"the file is cut short or damaged; remove it, or {_COPY_AGAIN}")
    with _or_else(unreadable):
        table = shapefile.DbfReader(io.BytesIO(dbf.data), encoding=_BYTES_AS_TEXT)
    if len(table) != shape_count:
        counts = f"it has {plural(len(table), 'record')}, but the .shp file has {shape_count:,}"
        raise file_error(dbf.name, f"{counts}, so shapes may be missing; {_COPY_AGAIN}")

    fields = [field.name for field in table.data_fields]
    name_fields = [field for field in fields if field.lower() == "name"][:1]
    radius_fields = [field for field in fields if RADIUS_PROPERTY.fullmatch(field)]
    with _or_else(unreadable):
        records = table.records(fields=name_fields + radius_fields, include_deleted=True)
    rows = [record for record in records if record is not None]
    names = [str(row[name_fields[0]] or "") if name_fields else "" for row in rows]
    names = _decoded([name.encode(_BYTES_AS_TEXT) for name in names], dbf, cpg)
    return [
        Attributes(name, is_deleted=row.deletion_flag == _DELETED, has_radius=any(row[key] for key in radius_fields))
        for name, row in zip(names, rows, strict=True)
    ]
