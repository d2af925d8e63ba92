"""Service areas in KML. An area with a part missing could pass, so whatever is drawn and not read is refused."""

import posixpath
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from urllib.parse import unquote

import numpy as np
from shapely.geometry.base import BaseGeometry

from compliance.notation.wording import quoted
from compliance.physics.arrays import Floats
from compliance.physics.polygons import gathered, pieces
from compliance.problems import InputError, Log
from compliance.readers.areas.kml_elements import Element, KmlFile
from compliance.readers.areas.shapes import (
    LOST_CIRCLE,
    RADIUS_PROPERTY,
    NamedShape,
    VertexCount,
    check_path,
    line_shape,
    polygon_shape,
)
from compliance.readers.files.sources import Source

_ROOTS = ("kml", "document", "folder", "placemark")
_GEOMETRIES = ("point", "linestring", "linearring", "polygon", "track")
_STRAY = "these coordinates belong to no point, line or polygon, and would be left out"
_REFUSED = {
    "groundoverlay": "a GroundOverlay is a picture, whose area cannot be read; trace it as a polygon, and remove it",
    "photooverlay": "a PhotoOverlay is a picture, which has no area; remove it",
    "model": "a Model has no outline that can be read; draw it as a polygon or a point, and remove it",
    "update": "an Update changes another file, which is not read; save the places themselves as KML",
    "coordinates": _STRAY,
    "coord": _STRAY,
}

_NUMBER = r"[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?"
_POSITION = re.compile(rf"({_NUMBER}),({_NUMBER})(?:,(?:{_NUMBER}|(?i:nan)))?")  # the altitude is ignored
_SPACED_COMMA = re.compile(r" ?, ?")
_MOST_SOUGHT_CHARACTERS = 200


def _descendants(element: Element) -> Iterator[Element]:
    for child in element.children:
        yield child
        yield from _descendants(child)


def _as_typed(word: str) -> str:
    """A pattern that finds a position in the file, where it may have spaces around its commas."""
    figures = map(re.escape, word[:_MOST_SOUGHT_CHARACTERS].split(","))
    end = r"(?![^\s<])" if len(word) <= _MOST_SOUGHT_CHARACTERS else ""
    return r"(?<![^\s>])" + r"(?:\s*+,\s*+|\s++)".join(figures) + end


def _has_radius(placemark: Element) -> bool:
    return any(
        RADIUS_PROPERTY.fullmatch(entry.name) and (entry.text or entry.text_of("value")).strip("0.")
        for data in placemark.all("extendeddata")
        for entry in _descendants(data)
    )


class _Reader:
    def __init__(self, file: KmlFile, vertices: VertexCount, folder: str, files_read: Collection[str]) -> None:
        self._file = file
        self._vertices = vertices
        self._folder = folder
        self._files_read = files_read

    @contextmanager
    def _placed_at(self, element: Element) -> Iterator[None]:
        try:
            yield
        except InputError:  # a kind of ValueError, but already placed
            raise
        except ValueError as error:
            raise self._file.error(element, str(error)) from None

    def _path(self, element: Element, words: list[str]) -> Floats:
        """Each word is a position, such as "126.9,37.5,0"."""
        self._vertices.add(len(words))
        rows = []
        for word in words:
            position = _POSITION.fullmatch(word)
            if not position:
                expected = "longitude,latitude or longitude,latitude,altitude in decimal degrees"
                message = f"{quoted(word)} is not {expected}, with a decimal point and a space before the next"
                raise self._file.error(element, message, at_text=_as_typed(word))
            rows.append((float(position[1]), float(position[2])))
        return np.array(rows, np.float64).reshape(-1, 2)

    def _coordinates(self, geometry: Element) -> Floats:
        lists = geometry.all("coordinates")
        if not lists:
            raise self._file.error(geometry, "the shape is empty")
        self._refuse_unread(geometry, read=lists[:1])
        if lists[0].children:
            raise self._file.error(lists[0].children[0], "expected only numbers among the coordinates")
        with self._placed_at(lists[0]):
            path = self._path(lists[0], _SPACED_COMMA.sub(",", " ".join(lists[0].text.split())).split())
            check_path(path)
        return path

    def _track(self, track: Element) -> Floats:
        # A track may leave a position blank, to be filled in between its neighbours.
        coords = track.all("coord")
        self._refuse_unread(track, read=coords + track.all("model"))  # its model is only its icon
        rows = [self._path(coord, [re.sub(r"[\s,]+", ",", coord.text)]) for coord in coords if coord.text]
        return np.array(rows, np.float64).reshape(-1, 2)

    def _rings(self, polygon: Element) -> list[Floats]:
        outer = [ring for side in polygon.all("outerboundaryis") for ring in side.all("linearring")]
        inner = [ring for side in polygon.all("innerboundaryis") for ring in side.all("linearring")]
        if len(outer) != 1:
            raise self._file.error(polygon, f"a Polygon needs one LinearRing as its outerBoundaryIs, not {len(outer)}")
        self._refuse_unread(polygon, read=outer + inner)
        # Some programs give every polygon an inner ring, which may be blank.
        holes = [ring for ring in inner if any(element.text for element in _descendants(ring))]
        return [self._coordinates(ring) for ring in outer + holes]

    def _refuse_unread(self, element: Element, read: list[Element]) -> None:
        """Looks for shapes among the children of a geometry, but for those that are read."""
        read_ids = set(map(id, read))
        unread = [element]
        while unread:
            for child in unread.pop().children:
                if id(child) in read_ids or child.tag == "extendeddata":
                    continue
                if child.tag in _REFUSED:
                    raise self._file.error(child, _REFUSED[child.tag])
                unread.append(child)

    def _single_shapes(self, geometry: Element) -> list[BaseGeometry]:
        if geometry.tag == "polygon":
            return [polygon_shape(self._rings(geometry))]
        if geometry.tag == "track":
            return [line_shape(self._track(geometry))]
        path = self._coordinates(geometry)
        if geometry.tag == "linearring":
            return [polygon_shape([path])]
        if geometry.tag == "point":
            return [line_shape(point) for point in path.reshape(-1, 1, 2)]
        return [line_shape(path)]

    def _geometry(self, geometry: Element) -> BaseGeometry:
        with self._placed_at(geometry):
            shapes = self._single_shapes(geometry)
        return gathered([piece for shape in shapes for piece in pieces(shape)])

    def _placemark(self, placemark: Element) -> Iterator[NamedShape]:
        name = placemark.text_of("name")
        shapes = [own.shape for child in placemark.children for own in self.shapes(child)]
        if not shapes:
            raise self._file.error(placemark, "the Placemark is empty of shapes; draw its shape, or remove it")
        shape = gathered([piece for shape in shapes for piece in pieces(shape)])
        if shape.length == 0 and _has_radius(placemark):
            raise self._file.error(placemark, LOST_CIRCLE)
        yield NamedShape(name, shape)

    def _check_link(self, link: Element) -> None:
        """A link to another KML file of the same archive loses nothing, since all of those are read."""
        targets = [own.text_of("href") for own in link.all("link") + link.all("url")]
        paths = [posixpath.normpath(posixpath.join(self._folder, unquote(target))) for target in targets]
        if not paths or not all(path in self._files_read for path in paths):
            message = "a NetworkLink is not followed, so its shapes would be left out; save them in this file"
            raise self._file.error(link, message)

    def shapes(self, element: Element) -> Iterator[NamedShape]:
        """The shapes in an element and below it, whether or not they are ticked as visible."""
        if element.tag in _REFUSED:
            raise self._file.error(element, _REFUSED[element.tag])
        if element.tag == "networklink":
            self._check_link(element)
        elif element.tag == "placemark":
            yield from self._placemark(element)
        elif element.tag in _GEOMETRIES:
            yield NamedShape("", self._geometry(element))
        elif element.tag != "extendeddata":
            for child in element.children:
                yield from self.shapes(child)


def read_kml(source: Source, vertices: VertexCount, log: Log, files_read: Collection[str] = ()) -> list[NamedShape]:
    """Each shape with the name of its placemark. ``files_read`` names the KML files of the archive that it is in."""
    file = KmlFile(source, log)
    if file.root.tag not in _ROOTS:
        raise file.error(file.root, "this is XML, but not KML; export the area as KML, GeoJSON or a shapefile")
    return list(_Reader(file, vertices, posixpath.dirname(source.name), files_read).shapes(file.root))
