"""A beam's service area, from whichever of its forms the filing uses."""

from pathlib import Path

import numpy as np
from shapely.geometry.base import BaseGeometry

from compliance.geography import borders
from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.models.filings import BeamEntry, ServiceArea, TestPoint
from compliance.models.findings import finite
from compliance.models.networks import Area
from compliance.notation.wording import listed, place, plural, quoted
from compliance.physics.earth import WGS84
from compliance.physics.ground_ellipse import GroundEllipse, ground_ring
from compliance.problems import InputError, Log, Problem, suggestion
from compliance.readers.areas import gxt
from compliance.readers.areas.geojson import read_geojson
from compliance.readers.areas.shapes import polygon_shape
from compliance.readers.files.documents import Document
from compliance.readers.files.sources import Library, Source
from compliance.readers.files.syntax import Key
from compliance.readers.tables.headers import bind, header_score
from compliance.readers.tables.open_table import open_table
from compliance.readers.tables.records import first_chunk, read_records
from compliance.readers.tables.table import Wanted

Parts = dict[str, BaseGeometry]


def _referred(document: Document, key: Key, reference: str, library: Library) -> Source:
    try:
        return library.follow(document.source, reference)
    except InputError as error:
        raise document.error(key, str(error)) from None


def read_test_points(source: Source, log: Log) -> list[TestPoint]:
    """Raises InputError for any bad row, since an area with a point missing could pass."""
    own, plain = Log(warnings=log.warnings), ColumnMap()
    table = open_table(source, Wanted(header_score(plain)), own)
    wanted = ("id", "name", "latitude", "longitude", "altitude_m")
    bindings = [b for b in bind(source.name, table, first_chunk(table), plain, own) if b.quantity.key in wanted]
    records = read_records(source.name, table, bindings, plain, own)
    input_limits.refuse_above(input_limits.TEST_POINTS, len(records), "test points", source.name)
    if not len(records) or not records.has("latitude", "longitude"):
        raise InputError(
            Problem(source.name, table.header_line, "latitude", "expected rows under latitude and longitude")
        )
    for key in ("latitude", "longitude"):
        records.reject(np.isnan(records.number(key)), key, lambda _: "is blank; every test point needs it")
    if own.errors:
        raise InputError(*own.errors)
    columns = [*map(records.text, wanted[:2]), *map(records.number, wanted[2:])]
    return [
        TestPoint(name=(name or own_id)[:200], latitude=latitude, longitude=longitude, altitude_m=finite(altitude_m))
        for own_id, name, latitude, longitude, altitude_m in zip(*(column.tolist() for column in columns), strict=True)
    ]


def _country(document: Document, key: Key, spec: ServiceArea, log: Log) -> tuple[Parts, str]:
    assert spec.country
    try:
        country = borders.find_country(spec.country)
    except ValueError as error:
        raise document.error((*key, "country"), str(error)) from None
    parts = country.parts()
    known = {borders.name_key(name): name for name in parts}
    chosen = list(parts)
    if spec.parts and [*map(borders.name_key, spec.parts)] != ["all"]:
        for name in spec.parts:
            if borders.name_key(name) not in known:
                fault = f"{country.name} has no part {quoted(name)}; it has {listed(chosen)}{suggestion(name, parts)}"
                raise document.error((*key, "parts"), fault)
        chosen = [name for name in parts if borders.name_key(name) in map(borders.name_key, spec.parts)]
    description = country.name + (f" ({listed(chosen)})" if len(parts) > 1 else "")
    if left_out := [name for name in parts if name not in chosen]:
        log.assume(document.source.name, f"the service area {country.name} leaves out {listed(left_out)}")
    return {country.name if name == borders.MAIN else name: parts[name] for name in chosen}, description


def _file(document: Document, key: Key, reference: str, library: Library, log: Log) -> tuple[Parts, str]:
    source = _referred(document, (*key, "file"), reference, library)
    if gxt.is_gxt(source) or source.suffix == ".gxt":
        shapes = gxt.area_shapes(source.name, gxt.read_gxt(source, log), log)
    else:
        shapes = read_geojson(source, log)
    file_name = Path(source.name).name
    parts: Parts = {}
    for number, (name, shape) in enumerate(shapes, 1):
        label = name or file_name
        parts[f"{label} no. {number}" if label in parts or (not name and len(shapes) > 1) else label] = shape
    return parts, f"the shapes in {file_name}"


def _ground_ellipse(document: Document, key: Key, spec: ServiceArea) -> tuple[Parts, str]:
    ground = GroundEllipse(*(getattr(spec, name) for name in GroundEllipse._fields))
    try:
        shape = polygon_shape([ground_ring(WGS84, ground)])
    except ValueError as error:
        raise document.error(key, str(error)) from None
    size = f"{ground.semi_major_km:g} × {ground.semi_minor_km:g} km at azimuth {ground.azimuth_deg:g}°"
    return {"the ground ellipse": shape}, f"an ellipse around {place(*ground[:2])} with semi-axes {size}"


def read_area(document: Document, key: Key, entry: BeamEntry, library: Library, log: Log) -> Area:
    points = list(entry.test_points)
    if entry.test_points_file:
        points += read_test_points(
            _referred(document, (*key, "test_points_file"), entry.test_points_file, library), log
        )
    spec, area_key = entry.service_area, (*key, "service_area")
    parts: Parts = {}
    description = ""
    if spec and spec.country:
        parts, description = _country(document, area_key, spec, log)
    elif spec and spec.file:
        parts, description = _file(document, area_key, spec.file, library, log)
    elif spec:
        parts, description = _ground_ellipse(document, area_key, spec)
    return Area(
        points,
        parts,
        listed([text for text in (description, plural(len(points), "test point") * bool(points)) if text]),
    )
