"""Service areas in shapefiles."""

from collections.abc import Callable

import numpy as np
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import listed
from compliance.physics.arrays import Floats
from compliance.physics.polygons import gathered, pieces
from compliance.problems import Log, file_error
from compliance.readers.areas.projections import Degrees, could_be_degrees, read_system
from compliance.readers.areas.shapefile_records import (
    Attributes,
    Geometry,
    read_attributes,
    read_geometries,
    record_error,
)
from compliance.readers.areas.shapes import LOST_CIRCLE, NamedShape, VertexCount
from compliance.readers.files.sources import Source

# Opens the file with a suffix, such as ".prj", that belongs to a .shp file. It gives None if there is none.
SideFiles = Callable[[str], Source | None]


def _system(shp: Source, prj: Source | None, points: Floats, log: Log) -> Degrees:
    if prj is not None:
        system = read_system(prj)
        try:
            system.check_extent(points)
        except ValueError as error:
            raise file_error(shp.name, str(error)) from None
        return system

    add_one = "put its .prj file beside it, or export it again with one"
    if not could_be_degrees(points):
        message = f"it has no .prj file, and its coordinates are not longitudes and latitudes; {add_one}"
        raise file_error(shp.name, message)
    guess = "it has no .prj file. Its coordinates were taken as degrees on WGS 84, but may be those of a local grid"
    log.doubt(shp.name, f"{guess}. To settle it, {add_one}")
    return Degrees()


def _shape(geometry: Geometry, attributes: Attributes, system: Degrees) -> BaseGeometry:
    if not geometry.paths:
        raise ValueError("the shape is empty; draw it, or delete the record")
    if geometry.is_polygon:
        return system.polygon(geometry.paths)
    if attributes.has_radius and len(geometry.paths[0]) == 1:
        raise ValueError(LOST_CIRCLE)
    return gathered([piece for path in geometry.paths for piece in pieces(system.line(path))])


def read_shapefile(shp: Source, side_file: SideFiles, vertices: VertexCount, log: Log) -> list[NamedShape]:
    """Each record's shape with its field "name", which may be empty."""
    shx, dbf, prj, cpg = (side_file(suffix) for suffix in (".shx", ".dbf", ".prj", ".cpg"))
    geometries = read_geometries(shp, shx, vertices)
    rows = read_attributes(dbf, cpg, len(geometries)) if dbf else [Attributes()] * len(geometries)

    kept = [index for index, row in enumerate(rows) if not row.is_deleted]
    if deleted := [str(index + 1) for index, row in enumerate(rows) if row.is_deleted]:
        log.assume(shp.name, f"the area leaves out the records that are marked as deleted: {listed(deleted, most=5)}")
    paths = [path for index in kept for path in geometries[index].paths]
    if not paths:
        raise file_error(shp.name, "the file is empty of shapes")
    system = _system(shp, prj, np.vstack(paths), log)

    shapes = []
    for index in kept:
        try:
            shapes.append(NamedShape(rows[index].name, _shape(geometries[index], rows[index], system)))
        except ValueError as error:
            raise record_error(shp, index + 1, str(error)) from None
    return shapes
