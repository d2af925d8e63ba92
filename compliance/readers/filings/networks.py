"""Filings in TOML and JSON. One bad beam does not keep the others from being checked."""

import re
from typing import Any

import numpy as np
import shapely

from compliance.models import input_limits
from compliance.models.filings import BeamEntry, FilingFile
from compliance.models.networks import Area, FiledBeam, Network
from compliance.notation.wording import east_west, place, quoted
from compliance.physics.arrays import Floats
from compliance.physics.earth import WGS84
from compliance.problems import InputError, Log, Problem
from compliance.readers.areas.service_area import read_area
from compliance.readers.files.documents import Document, read_document
from compliance.readers.files.sources import Library, Source
from compliance.readers.files.syntax import Key

_SWAPPED = "latitude and longitude look swapped"


def _elevation_deg(satellite_deg: float, latitude: Floats | float, longitude: Floats | float) -> Floats:
    return WGS84.look(latitude, longitude, WGS84.satellite(satellite_deg)).elevation_deg


def _seen_only_swapped(satellite_deg: float, latitude: Floats | float, longitude: Floats | float) -> bool:
    return bool(
        np.all(np.abs(longitude) <= 90)
        and np.all(_elevation_deg(satellite_deg, latitude, longitude) < 0)
        and np.all(_elevation_deg(satellite_deg, longitude, latitude) > 0)
    )


def _with_swap_hint(problem: Problem) -> Problem:
    """A latitude that is out of range, but would do as a longitude."""
    found = re.search(r'latitude: "(-?[\d.]+)" is not a latitude|latitude: .* has the hemisphere [EW]', problem.message)
    if not found or (found[1] and abs(float(found[1])) > 360):
        return problem
    return Problem(problem.file, problem.line, problem.column, f"{problem.message}; {_SWAPPED}", problem.column_number)


def _check_view(document: Document, key: Key, entry: BeamEntry, area: Area, satellite_deg: float) -> None:
    if (aim := entry.ellipse) and _elevation_deg(satellite_deg, aim.latitude, aim.longitude) <= 0:
        hint = f"; {_SWAPPED}" * _seen_only_swapped(satellite_deg, aim.latitude, aim.longitude)
        where = f"{east_west(satellite_deg)} cannot see the boresight {place(aim.latitude, aim.longitude)}"
        raise document.error((*key, "ellipse"), f"the satellite at {where}, which is below its horizon{hint}")
    if not entry.ellipse and not area.points and not area.parts:
        raise document.error(key, "the beam needs an ellipse, or test_points or a service_area to fit one to")
    groups = {"test_points": np.array([[point.longitude, point.latitude] for point in area.points])}
    if area.parts and entry.service_area and not entry.service_area.country:
        groups["service_area"] = shapely.get_coordinates(list(area.parts.values()))
    for name, points in groups.items():
        if len(points) and _seen_only_swapped(satellite_deg, points[:, 1], points[:, 0]):
            raise document.error(
                (*key, name), f"the satellite at {east_west(satellite_deg)} sees none of it; {_SWAPPED}"
            )


def _warn_of_swapped_points(document: Document, key: Key, entry: BeamEntry, satellite_deg: float, log: Log) -> None:
    for index, point in enumerate(entry.test_points):
        if _seen_only_swapped(satellite_deg, point.latitude, point.longitude):
            log.warnings.append(
                document.problem((*key, "test_points", index), f"the satellite cannot see it; {_SWAPPED}")
            )


def _beam(
    document: Document, index: int, data: Any, satellite_deg: float | None, library: Library, log: Log
) -> FiledBeam:
    key = ("beams", index)
    entry = document.validate(BeamEntry, data, key)
    area = read_area(document, key, entry, library, log)
    if satellite_deg is not None:
        _check_view(document, key, entry, area, satellite_deg)
        _warn_of_swapped_points(document, key, entry, satellite_deg, log)
    return FiledBeam(entry, area, document.locate(key)[0])


def read_filing(source: Source, region: int | None, library: Library, log: Log) -> Network:
    """Bad beams go to the log; a bad head raises InputError. ``region`` stands in for one the file lacks."""
    document = read_document(source, log)
    data = document.data
    entries = data.get("beams") if isinstance(data, dict) else None
    problems: list[Problem] = []
    head = None
    try:
        if isinstance(entries, list) and entries:
            input_limits.refuse_above(
                input_limits.BEAMS, len(entries), "beams", source.name, document.locate(("beams",))[0]
            )
            data = data | {"beams": [{"name": "checked below"}]}
        head = document.validate(FilingFile, data)
    except InputError as error:
        problems += error.problems
    if head and not (head.region or region):
        problems.append(document.problem(("region",), "missing; give the ITU Region (1, 2 or 3)"))

    beams: list[FiledBeam] = []
    for index, entry in enumerate(entries if isinstance(entries, list) and len(entries) <= input_limits.BEAMS else []):
        try:
            beam = _beam(document, index, entry, head.orbital_longitude_deg if head else None, library, log)
            if any(other.entry.name == beam.entry.name for other in beams):
                raise document.error(
                    ("beams", index, "name"), f"{quoted(beam.entry.name)} is already the name of a beam"
                )
            beams.append(beam)
        except InputError as error:
            log.errors += map(_with_swap_hint, error.problems)
    if problems or not head:
        raise InputError(*problems)
    if head.region and region and head.region != region:
        log.warnings.append(
            document.problem(("region",), f"the filing's Region {head.region} is used, not Region {region}")
        )
    own_region = head.region or region
    assert own_region
    return Network(
        source.name, head.administration, head.network, own_region, head.orbital_longitude_deg, head.utc_offset_h, beams
    )
