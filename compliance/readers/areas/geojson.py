"""Service areas in GeoJSON."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from compliance.models import input_limits
from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats
from compliance.physics.polygons import gathered, pieces
from compliance.problems import Log
from compliance.readers.areas.shapes import line_shape, polygon_shape
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Source
from compliance.readers.files.syntax import Key

_MEMBERS = {"FeatureCollection": "features", "GeometryCollection": "geometries"}


def _items(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise ValueError(f"expected a list, not {quoted(value)}")
    return value


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document, self.vertices = document, 0

    def path(self, positions: Any) -> Floats:
        self.vertices += len(_items(positions))
        if self.vertices > input_limits.VERTICES:
            raise ValueError(f"over the limit of {input_limits.VERTICES:,} vertices")
        for position in positions:
            if len(_items(position)) < 2 or not all(type(x) in (int, float) and abs(x) < 1e9 for x in position[:2]):
                raise ValueError(f"{quoted(position)} is not a longitude and a latitude in numbers")
        return np.array([position[:2] for position in positions], np.float64).reshape(-1, 2)

    def single(self, kind: str, coordinates: Any) -> BaseGeometry:
        if kind == "Polygon":
            return polygon_shape([*map(self.path, _items(coordinates))])
        return line_shape(self.path([coordinates] if kind == "Point" else coordinates))

    def shapes(self, node: Any, key: Key, name: str = "") -> Iterator[tuple[str, BaseGeometry]]:
        kind = node.get("type") if isinstance(node, dict) else None
        if not isinstance(kind, str):
            raise self.document.error(key, "expected a GeoJSON object with a type; the shape is empty")
        if kind in _MEMBERS:
            members = node.get(_MEMBERS[kind])
            if not isinstance(members, list) or not members:
                raise self.document.error((*key, _MEMBERS[kind]), "the collection is empty")
            for index, member in enumerate(members):
                yield from self.shapes(member, (*key, _MEMBERS[kind], index), name)
        elif kind == "Feature":
            properties = node.get("properties")
            own = (
                next((v for k, v in properties.items() if k.lower() == "name"), "")
                if isinstance(properties, dict)
                else ""
            )
            yield from self.shapes(node.get("geometry"), (*key, "geometry"), str(own or ""))
        elif kind.removeprefix("Multi") in ("Point", "LineString", "Polygon"):
            try:
                parts = _items(node.get("coordinates")) if kind.startswith("Multi") else [node.get("coordinates")]
                if not parts:
                    raise ValueError("the shape is empty")
                found = [self.single(kind.removeprefix("Multi"), part) for part in parts]
            except ValueError as error:
                raise self.document.error((*key, "coordinates"), str(error)) from None
            yield name, gathered([piece for shape in found for piece in pieces(shape)])
        else:
            raise self.document.error((*key, "type"), f"{quoted(kind)} is not a GeoJSON type")


def read_geojson(source: Source, log: Log) -> list[tuple[str, BaseGeometry]]:
    """Each shape with the name of its feature, which may be empty."""
    document = read_document(source, log)
    system = str(document.data.get("crs") or "CRS84") if isinstance(document.data, dict) else "CRS84"
    if not any(code in system for code in ("CRS84", "4326", "4269", "4258")):
        raise document.error(("crs",), "the coordinates have to be longitude and latitude on WGS 84")
    return list(_Reader(document).shapes(document.data, ()))
