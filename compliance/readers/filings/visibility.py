"""Whether the satellite can see a beam's places. Where it cannot, latitude and longitude have often been swapped."""

import re
from dataclasses import replace

import numpy as np
import shapely

from compliance.models.filings import BeamEllipse, BeamEntry
from compliance.models.networks import Area
from compliance.notation.wording import east_west, place
from compliance.physics.arrays import Floats
from compliance.physics.earth import WGS84
from compliance.problems import Log, Problem
from compliance.readers.files.documents import Document
from compliance.readers.files.keys import Key

_SWAPPED = "latitude and longitude look swapped"

# The two messages about a latitude that may have been meant as a longitude.
_FAULTY_LATITUDE = re.compile(
    r'latitude: "(?P<degrees>-?[\d.]+)" is not a latitude'  # "127.56" is not a latitude from -90 to 90
    r"|latitude: .* has the hemisphere [EW]"  # "21E" has the hemisphere E, but a latitude is N or S
)


def _elevation_deg(satellite_deg: float, *, latitude: Floats | float, longitude: Floats | float) -> Floats:
    return WGS84.look(latitude, longitude, WGS84.satellite(satellite_deg)).elevation_deg


def _seen_only_if_swapped(satellite_deg: float, latitude: Floats | float, longitude: Floats | float) -> bool:
    """Whether the satellite sees none of the places, but would see all of them with their coordinates swapped."""
    could_be_latitudes = np.all(np.abs(longitude) <= 90)
    if not could_be_latitudes:
        return False
    all_hidden = np.all(_elevation_deg(satellite_deg, latitude=latitude, longitude=longitude) < 0)
    if not all_hidden:
        return False
    all_seen_if_swapped = np.all(_elevation_deg(satellite_deg, latitude=longitude, longitude=latitude) > 0)
    return bool(all_seen_if_swapped)


def with_swap_hint(problem: Problem) -> Problem:
    """Adds a hint to a problem with a latitude that would do as a longitude."""
    match = _FAULTY_LATITUDE.search(problem.message)
    if not match:
        return problem
    if match["degrees"] and abs(float(match["degrees"])) > 360:
        return problem
    return replace(problem, message=f"{problem.message}; {_SWAPPED}")


def _check_boresight(document: Document, key: Key, ellipse: BeamEllipse, satellite_deg: float) -> None:
    if _elevation_deg(satellite_deg, latitude=ellipse.latitude, longitude=ellipse.longitude) > 0:
        return
    message = (
        f"the satellite at {east_west(satellite_deg)} cannot see the boresight "
        f"{place(ellipse.latitude, ellipse.longitude)}, which is below its horizon"
    )
    if _seen_only_if_swapped(satellite_deg, ellipse.latitude, ellipse.longitude):
        message += f"; {_SWAPPED}"
    raise document.error(key, message)


def _refuse_if_all_swapped(document: Document, key: Key, points: Floats, satellite_deg: float) -> None:
    """The points are rows of longitude and latitude."""
    if len(points) == 0:
        return
    longitude, latitude = points.T
    if _seen_only_if_swapped(satellite_deg, latitude, longitude):
        raise document.error(key, f"the satellite at {east_west(satellite_deg)} sees none of it; {_SWAPPED}")


def check_visibility(
    document: Document, key: Key, entry: BeamEntry, area: Area, satellite_deg: float, log: Log
) -> None:
    """Refuses a hidden boresight and an area that is swapped throughout, and warns of each swapped test point."""
    if entry.ellipse:
        _check_boresight(document, (*key, "ellipse"), entry.ellipse, satellite_deg)

    test_points = np.array([[point.longitude, point.latitude] for point in area.points])
    _refuse_if_all_swapped(document, (*key, "test_points"), test_points, satellite_deg)
    # A country's borders are shipped, so the user cannot have swapped them.
    if entry.service_area and not entry.service_area.country:
        vertices = shapely.get_coordinates(list(area.parts.values()))
        _refuse_if_all_swapped(document, (*key, "service_area"), vertices, satellite_deg)

    longitude, latitude = test_points.reshape(-1, 2)[: len(entry.test_points)].T
    hidden = _elevation_deg(satellite_deg, latitude=latitude, longitude=longitude) < 0
    for index in np.flatnonzero(hidden).tolist():
        if _seen_only_if_swapped(satellite_deg, latitude[index], longitude[index]):
            warning = document.problem((*key, "test_points", index), f"the satellite cannot see it; {_SWAPPED}")
            log.warnings.append(warning)
