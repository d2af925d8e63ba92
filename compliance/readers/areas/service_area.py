"""A beam's service area, from whichever of its forms the filing uses."""

from pathlib import Path

from shapely.geometry.base import BaseGeometry

from compliance.geography import borders
from compliance.models.filings import BeamEntry, ServiceArea
from compliance.models.networks import Area
from compliance.notation.wording import listed, place, plural, quoted
from compliance.physics.earth import WGS84
from compliance.physics.ground_ellipse import GroundEllipse, ground_ring
from compliance.problems import InputError, Log, suggestion
from compliance.readers.areas.gxt import is_gxt, read_gxt
from compliance.readers.areas.gxt_areas import area_shapes
from compliance.readers.areas.gxt_choice import NoSuchDiagramError, Wanted
from compliance.readers.areas.point_tables import read_test_points
from compliance.readers.areas.shape_files import read_shapes
from compliance.readers.areas.shapes import polygon_shape
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key
from compliance.readers.files.sources import Library, Source

# Land that an ISO code covers, but that the shipped borders give a name of its own.
_DRAWN_APART = {"CYP": "N. Cyprus", "SOM": "Somaliland"}


def open_named_file(document: Document, key: Key, reference: str, library: Library) -> Source:
    """Opens the file that a key names. If that fails, the error is placed at the key."""
    try:
        return library.follow(document.source, reference)
    except InputError as error:
        raise document.error(key, str(error)) from None


def _chosen_parts(country_name: str, part_names: list[str], asked: list[str] | None) -> list[str]:
    """The parts that the filing asks for, in the country's order. Raises ValueError for one that it does not have."""
    if not asked:
        return part_names
    asked_keys = [borders.name_key(name) for name in asked]
    if asked_keys == ["all"]:
        return part_names

    known_keys = {borders.name_key(name) for name in part_names}
    for name in asked:
        if borders.name_key(name) not in known_keys:
            hint = suggestion(name, part_names)
            raise ValueError(f"{country_name} has no part {quoted(name)}; it has {listed(part_names)}{hint}")
    return [name for name in part_names if borders.name_key(name) in asked_keys]


def _country_area(document: Document, key: Key, name: str, asked_parts: list[str] | None, log: Log) -> Area:
    try:
        country = borders.find_country(name)
    except ValueError as error:
        raise document.error((*key, "country"), str(error)) from None
    all_parts = country.parts()
    try:
        chosen = _chosen_parts(country.name, list(all_parts), asked_parts)
    except ValueError as error:
        raise document.error((*key, "parts"), str(error)) from None

    left_out = [part for part in all_parts if part not in chosen]
    if country.code in _DRAWN_APART:
        left_out.append(f"{_DRAWN_APART[country.code]}, which our borders draw apart from it")
    if left_out:
        log.assume(document.source.name, f"the service area {country.name} leaves out {listed(left_out)}")
    parts: dict[str, BaseGeometry] = {}
    for part in chosen:
        label = country.name if part == borders.MAIN else part
        parts[label] = all_parts[part]
    description = country.name
    if len(all_parts) > 1:
        description += f" ({listed(chosen)})"
    return Area(points=[], parts=parts, description=description)


def _file_area(document: Document, key: Key, reference: str, wanted: Wanted, library: Library, log: Log) -> Area:
    source = open_named_file(document, (*key, "file"), reference, library)
    if is_gxt(source) or source.suffix == ".gxt":
        try:
            shapes = area_shapes(source.name, read_gxt(source, log), wanted, log)
        except NoSuchDiagramError as error:
            raise document.error((*key, "beam"), str(error)) from None
    elif wanted.chosen:
        raise document.error((*key, "beam"), "beam chooses a diagram of a GXT file, and this file is none")
    else:
        shapes = read_shapes(source, library, log)

    file_name = Path(source.name).name
    parts: dict[str, BaseGeometry] = {}
    for number, (name, shape) in enumerate(shapes, 1):
        label = name or file_name
        nameless_among_several = not name and len(shapes) > 1
        if nameless_among_several:
            label = f"{label} no. {number}"
        # A shape under a label that is taken would put another out of the area.
        while label in parts:
            label = f"{label} no. {number}"
        parts[label] = shape
    return Area(points=[], parts=parts, description=f"the shapes in {file_name}")


def _ground_ellipse(service_area: ServiceArea) -> GroundEllipse:
    # The model has made sure that an area with no country and no file has all five figures.
    assert service_area.latitude is not None and service_area.longitude is not None
    assert service_area.semi_major_km is not None and service_area.semi_minor_km is not None
    assert service_area.azimuth_deg is not None
    return GroundEllipse(
        latitude=service_area.latitude,
        longitude=service_area.longitude,
        semi_major_km=service_area.semi_major_km,
        semi_minor_km=service_area.semi_minor_km,
        azimuth_deg=service_area.azimuth_deg,
    )


def _ellipse_area(document: Document, key: Key, ellipse: GroundEllipse) -> Area:
    try:
        shape = polygon_shape([ground_ring(WGS84, ellipse)])
    except ValueError as error:
        raise document.error(key, str(error)) from None
    description = (
        f"an ellipse around {place(ellipse.latitude, ellipse.longitude)} with semi-axes "
        f"{ellipse.semi_major_km:g} × {ellipse.semi_minor_km:g} km at azimuth {ellipse.azimuth_deg:g}°"
    )
    return Area(points=[], parts={"the ground ellipse": shape}, description=description)


def _service_area(
    document: Document, key: Key, service_area: ServiceArea, wanted: Wanted, library: Library, log: Log
) -> Area:
    """The shapes alone, without test points."""
    if service_area.country:
        return _country_area(document, key, service_area.country, service_area.parts, log)
    if service_area.file:
        return _file_area(document, key, service_area.file, wanted, library, log)
    return _ellipse_area(document, key, _ground_ellipse(service_area))


def read_area(
    document: Document, key: Key, entry: BeamEntry, satellite_deg: float | None, library: Library, log: Log
) -> Area:
    """The test points and the shapes of the beam at a key of a filing. It may have either, both or neither."""
    points = list(entry.test_points)
    if entry.test_points_file:
        source = open_named_file(document, (*key, "test_points_file"), entry.test_points_file, library)
        points += read_test_points(source, log)

    parts: dict[str, BaseGeometry] = {}
    descriptions = []
    if entry.service_area:
        wanted = Wanted(chosen=entry.service_area.beam, beam_name=entry.name, satellite_deg=satellite_deg)
        shapes = _service_area(document, (*key, "service_area"), entry.service_area, wanted, library, log)
        parts = shapes.parts
        descriptions.append(shapes.description)
    if points:
        descriptions.append(plural(len(points), "test point"))
    return Area(points=points, parts=parts, description=listed(descriptions))
