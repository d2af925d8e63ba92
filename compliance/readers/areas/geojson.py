"""Service areas in GeoJSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from compliance.notation.numbers import is_number
from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats
from compliance.physics.polygons import gathered, pieces
from compliance.problems import Log
from compliance.readers.areas.shapes import (
    LOST_CIRCLE,
    RADIUS_PROPERTY,
    NamedShape,
    VertexCount,
    line_shape,
    polygon_shape,
)
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.keys import Key
from compliance.readers.files.sources import Source

# For each type of collection, the key that lists its members.
_MEMBERS_KEY = {"FeatureCollection": "features", "GeometryCollection": "geometries"}
_GEOMETRY_TYPES = ("Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon")
_TYPES = (*_MEMBERS_KEY, "Feature", *_GEOMETRY_TYPES)

# WGS 84 by two names, and the EPSG codes of NAD83 and ETRS89, which differ from it by too little to matter to a beam.
_ACCEPTED_SYSTEMS = ("CRS84", "4326", "4269", "4258")
_LARGEST_COORDINATE = 1e9


def _as_list(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"expected a list, not {quoted(value)}")
    return value


def _is_coordinate(value: Any) -> bool:
    # The parser takes NaN, Infinity and integers too long for a float. None of them lies in this range.
    return is_number(value) and -_LARGEST_COORDINATE < value < _LARGEST_COORDINATE


def _check_position(position: Any) -> None:
    """A position is a longitude and a latitude. Anything after them, such as an altitude, is ignored."""
    if len(_as_list(position)) < 2 or not _is_coordinate(position[0]) or not _is_coordinate(position[1]):
        raise ValueError(f"{quoted(position)} is not a longitude and a latitude in numbers")


def _feature_name(feature: dict[str, Any]) -> str:
    """The property "name", in any case. It is empty if there is none."""
    properties = feature.get("properties")
    if isinstance(properties, dict):
        for key, value in properties.items():
            if key.lower() == "name":
                return str(value) if value else ""
    return ""


def _radius_key(feature: dict[str, Any]) -> str | None:
    """GeoJSON has no circles. Drawing tools save one as a point, with its radius among the properties."""
    geometry, properties = feature.get("geometry"), feature.get("properties")
    if not isinstance(geometry, dict) or not isinstance(properties, dict):
        return None
    if geometry.get("type") not in ("Point", "MultiPoint"):
        return None
    return next((key for key, value in properties.items() if value and RADIUS_PROPERTY.fullmatch(key)), None)


class _Reader:
    """Finds the shapes of a document, and counts their vertices against the limit for the whole file."""

    def __init__(self, document: Document, vertices: VertexCount) -> None:
        self._document = document
        self._vertices = vertices

    def _path(self, positions: Any) -> Floats:
        self._vertices.add(len(_as_list(positions)))
        for position in positions:
            _check_position(position)
        return np.array([position[:2] for position in positions], np.float64).reshape(-1, 2)

    def _single_shape(self, geometry_type: str, coordinates: Any) -> BaseGeometry:
        if geometry_type == "Point":
            return line_shape(self._path([coordinates]))
        if geometry_type == "LineString":
            return line_shape(self._path(coordinates))
        return polygon_shape([self._path(ring) for ring in _as_list(coordinates)])

    def _single_shapes(self, geometry_type: str, coordinates: Any) -> list[BaseGeometry]:
        if not geometry_type.startswith("Multi"):
            return [self._single_shape(geometry_type, coordinates)]
        if not _as_list(coordinates):
            raise ValueError("the shape is empty")
        return [self._single_shape(geometry_type.removeprefix("Multi"), part) for part in coordinates]

    def _geometry(self, geometry: dict[str, Any], key: Key) -> BaseGeometry:
        try:
            shapes = self._single_shapes(geometry["type"], geometry.get("coordinates"))
        except ValueError as error:
            raise self._document.error((*key, "coordinates"), str(error)) from None
        return gathered([piece for shape in shapes for piece in pieces(shape)])

    def _collection(self, members: Any, key: Key, name: str) -> Iterator[NamedShape]:
        if not isinstance(members, list) or not members:
            raise self._document.error(key, "the collection is empty")
        for index, member in enumerate(members):
            yield from self.shapes(member, (*key, index), name)

    def _refuse_unread_shapes(self, node: dict[str, Any], key: Key) -> None:
        """An area with a part missing could pass."""
        node_type = node["type"]
        own_key = _MEMBERS_KEY.get(node_type, "geometry" if node_type == "Feature" else "coordinates")
        for other_key in ("features", "geometries", "geometry", "coordinates"):
            if node_type in _TYPES and other_key != own_key and node.get(other_key):
                message = f"a {node_type} cannot have this key, and its shapes would be left out"
                raise self._document.error((*key, other_key), message)
        if radius_key := _radius_key(node):
            raise self._document.error((*key, "properties", radius_key), LOST_CIRCLE)

    def shapes(self, node: Any, key: Key, name: str) -> Iterator[NamedShape]:
        """The shapes of the GeoJSON object at a key. ``name`` is that of the feature around it."""
        if not isinstance(node, dict) or not isinstance(node.get("type"), str):
            raise self._document.error(key, "expected a GeoJSON object with a type; the shape is empty")
        node_type = node["type"]
        self._refuse_unread_shapes(node, key)
        if node_type in _MEMBERS_KEY:
            members_key = _MEMBERS_KEY[node_type]
            yield from self._collection(node.get(members_key), (*key, members_key), name)
        elif node_type == "Feature":
            yield from self.shapes(node.get("geometry"), (*key, "geometry"), _feature_name(node))
        elif node_type in _GEOMETRY_TYPES:
            yield NamedShape(name, self._geometry(node, key))
        else:
            raise self._document.error((*key, "type"), f"{quoted(node_type)} is not a GeoJSON type")


def _check_reference_system(document: Document) -> None:
    """A file that names no coordinate reference system is on WGS 84."""
    if not isinstance(document.data, dict) or not document.data.get("crs"):
        return
    description = str(document.data["crs"])
    if not any(system in description for system in _ACCEPTED_SYSTEMS):
        raise document.error(("crs",), "the coordinates have to be longitude and latitude on WGS 84")


def read_geojson(source: Source, log: Log, vertices: VertexCount) -> list[NamedShape]:
    """Each shape with the name of its feature, which may be empty."""
    document = read_document(source, log)
    _check_reference_system(document)
    return list(_Reader(document, vertices).shapes(document.data, key=(), name=""))
