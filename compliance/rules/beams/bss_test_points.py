"""BSS-TEST-POINTS: this tool's planning advice, after the Bureau's list of common errors. It is no ITU limit.

distance of each test point from the land ≤ 25 km
distance of each test point from the service area, if one is given ≤ 25 km

The distances allow for our coarse borders. The value counts the test points that are further off.
"""

from typing import Any, NamedTuple

import numpy as np
import shapely

from compliance.models.criteria import Rule
from compliance.models.terms import Harm
from compliance.notation.wording import beside, place, plural
from compliance.physics.arrays import Floats, floats, wrap_deg
from compliance.physics.distances import Shapes
from compliance.physics.earth import WGS84
from compliance.rules.beams.harmed_places import point_name
from compliance.rules.beams.outcomes import Outcome
from compliance.rules.beams.stray_points import Grounds, Strays
from compliance.rules.beams.study import BeamStudy

_MOST_NAMED = 20  # in the message; the details hold them all
# A third of the Earth is land, so with no service area a slip has to lead this near to the rest of the beam.
_NEAR_THE_BEAM_KM = 2000.0


class _Slip(NamedTuple):
    """Where some test points would lie if one slip of the pen were undone."""

    words: str
    latitude: Floats
    longitude: Floats


def _coordinates(study: BeamStudy) -> tuple[Floats, Floats]:
    points = study.filed.area.points
    return floats([point.latitude for point in points]), wrap_deg(floats([point.longitude for point in points]))


def _slips(latitude: Floats, longitude: Floats) -> list[_Slip]:
    """The likeliest first."""
    return [
        _Slip("the other sign of longitude", latitude=latitude, longitude=-longitude),
        _Slip("the other sign of latitude", latitude=-latitude, longitude=longitude),
        _Slip("latitude and longitude swapped", latitude=longitude, longitude=latitude),
        _Slip("the other sign of both", latitude=-latitude, longitude=-longitude),
    ]


def _rest_of_the_beam(study: BeamStudy, strays: Strays) -> Shapes | None:
    """The sound test points, and the boresight if it is filed."""
    latitude, longitude = _coordinates(study)
    places = list(np.asarray(shapely.points(longitude, latitude))[~strays.is_stray])
    if ellipse := study.entry.ellipse:
        places.append(shapely.Point(float(wrap_deg(ellipse.longitude)), ellipse.latitude))
    return Shapes(places) if places else None


def _hints(study: BeamStudy, grounds: Grounds, strays: Strays) -> dict[int, str]:
    """By the index of each stray test point that a swap or a sign would put right."""
    points = np.flatnonzero(strays.is_stray)
    latitude, longitude = _coordinates(study)
    rest = _rest_of_the_beam(study, strays) if grounds.area is None else None
    hints: dict[int, str] = {}
    for slip in _slips(latitude[points], longitude[points]):
        elevation_deg = WGS84.look(slip.latitude, slip.longitude, WGS84.satellite(study.satellite_deg)).elevation_deg
        likely = np.flatnonzero((np.abs(slip.latitude) <= 90) & (elevation_deg >= 0))
        if rest is not None:
            likely = likely[rest.distances_km(slip.latitude[likely], slip.longitude[likely]) <= _NEAR_THE_BEAM_KM]
        likely = likely[~grounds.strays(slip.latitude[likely], slip.longitude[likely]).is_stray]
        for index in likely.tolist():
            where = place(slip.latitude.item(index), slip.longitude.item(index))
            hints.setdefault(points.item(index), f"with {slip.words} it would be right, at {where}")
    return hints


def _stray_points(study: BeamStudy, grounds: Grounds, strays: Strays) -> list[dict[str, Any]]:
    """The keys are those of the JSON results."""
    hints = _hints(study, grounds, strays)
    records = []
    for index in np.flatnonzero(strays.is_stray).tolist():
        point = study.filed.area.points[index]
        records.append(
            {
                "name": point.name or f"test point {index + 1}",
                "latitude": point.latitude,
                "longitude": point.longitude,
                "from_land_km": strays.from_land_km.item(index) or None,
                "from_area_km": strays.from_area_km.item(index) or None,
                "hint": hints.get(index),
            }
        )
    return records


def _in_words(point: dict[str, Any], rule: Rule) -> str:
    faults = []
    if point["from_land_km"]:
        faults.append(f"{beside(point['from_land_km'], rule['land_allowance_km'], 0)} km from land")
    if point["from_area_km"]:
        faults.append(f"{beside(point['from_area_km'], rule['area_allowance_km'], 0)} km outside the service area")
    hint = f" ({point['hint']})" if point["hint"] else ""
    where = place(point["latitude"], float(wrap_deg(point["longitude"])))
    return f"{point['name']} at {where} is {' and '.join(faults)}{hint}"


def _all_sound(study: BeamStudy, grounds: Grounds, rule: Rule) -> str:
    message = f"every test point is on land, to within {rule['land_allowance_km']:g} km"
    if grounds.area is not None:
        return f"{message}, and in the service area, to within {rule['area_allowance_km']:g} km"
    if study.filed.area.parts:
        return f"{message}; the service area is only points or lines, and has no inside to hold them to"
    return message


def check(study: BeamStudy, rule: Rule) -> Outcome | None:
    if not study.filed.area.points:
        return None
    grounds = Grounds(study.filed, rule)
    strays = grounds.strays(*_coordinates(study))
    if not strays.is_stray.any():
        return Outcome(value=0, limit=0, message=_all_sound(study, grounds, rule))

    points = _stray_points(study, grounds, strays)
    clauses = [_in_words(point, rule) for point in points[:_MOST_NAMED]]
    if len(points) > _MOST_NAMED:
        clauses.append(f"the JSON results list {plural(len(points) - _MOST_NAMED, 'more test point')}")
    remedy = "correct the coordinates"
    if strays.from_area_km.any():
        remedy += ", or extend the service area"
    if strays.from_land_km.any():
        remedy += "; for an islet that our borders lack, waive the finding"
    return Outcome(value=len(points), limit=0, message="; ".join(clauses), remedy=remedy, details={"points": points})


def harms(study: BeamStudy, rule: Rule) -> list[Harm]:
    """Each stray test point, once for each fault. The margins are in kilometres."""
    latitude, longitude = _coordinates(study)
    strays = Grounds(study.filed, rule).strays(latitude, longitude)
    faults = [
        ("at sea", strays.from_land_km, rule["land_allowance_km"]),
        ("outside the area", strays.from_area_km, rule["area_allowance_km"]),
    ]
    return [
        Harm(
            to=f"{point_name(latitude.item(index), longitude.item(index))} ({fault})",
            margin=allowance_km - distance_km.item(index),
            name=study.filed.area.points[index].name,
        )
        for fault, distance_km, allowance_km in faults
        for index in np.flatnonzero(distance_km).tolist()
    ]
