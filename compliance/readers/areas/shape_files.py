"""The shapes of a file from a map or a geographic information system."""

from compliance.problems import Log
from compliance.readers.areas.geojson import read_geojson
from compliance.readers.areas.shapes import NamedShape
from compliance.readers.files.sources import Library, Source


def read_shapes(source: Source, library: Library, log: Log) -> list[NamedShape]:
    return read_geojson(source, log)
