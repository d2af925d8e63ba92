"""The receiving stations of a notice's antenna, held against its stated azimuth."""

import math
import re
from typing import NamedTuple

import numpy as np

from compliance.physics.arrays import DEG, floats, wrap_deg
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.readers.stations.t11_sections import Section

PACKED_ANGLE = re.compile(r"(?P<sign>[+-]?) *(?P<degrees>\d{2,3})(?P<minutes>\d\d)(?P<seconds>\d\d)")  # +0471000
_POINT_TYPES = ("", "POINT")
# What rounding explains: of an azimuth to a whole degree, and of coordinates to a second of arc.
_AZIMUTH_ROUNDING_DEG = 0.5
_PLACE_ROUNDING_KM = 0.03


class Receivers(NamedTuple):
    far_end: Section | None = None  # the one to hold the azimuth against, as a table's far end is
    contradict_aim: bool = False  # one of several lies outside the stated beam


def _receiving_points(antenna: Section) -> list[Section]:
    """A circle or a zone is an area, whose centre says nothing about the aim."""
    points = []
    for receiver in antenna.named("RX_STATION"):
        if receiver.code("t_geo_type") in _POINT_TYPES:
            points.append(receiver)
        points += receiver.named("POINT")
    return [point for point in points if point.entry("t_lat").value or point.entry("t_long").value]


def _sole_far_end(antenna: Section) -> Section | None:
    """The receiving station, if the antenna has just one and that is a point."""
    receivers = antenna.named("RX_STATION")
    if len(receivers) == 1 and receivers[0].code("t_geo_type") in _POINT_TYPES:
        return receivers[0]
    return None


def _degrees(section: Section, key: str) -> float:
    angle = PACKED_ANGLE.fullmatch(section.entry(key).value)
    if angle is None:
        return math.nan
    size_deg = int(angle["degrees"]) + int(angle["minutes"]) / 60 + int(angle["seconds"]) / 3600
    return -size_deg if angle["sign"] == "-" else size_deg


def _places(sections: list[Section]) -> HopEnd:
    return HopEnd(
        latitude_deg=floats([_degrees(section, "t_lat") for section in sections]),
        longitude_deg=floats([_degrees(section, "t_long") for section in sections]),
        altitude_m=np.zeros(len(sections)),
    )


def read_receivers(station: Section, antenna: Section) -> Receivers:
    """A sole point is the far end. Of several within the stated beam, it is the one farthest from the axis."""
    if (far_end := _sole_far_end(antenna)) is not None:
        return Receivers(far_end)
    points = _receiving_points(antenna)
    stated_deg, width_deg = station.number("t_azm_max_e"), station.number("t_bmwdth")
    if not points or not 0 <= stated_deg <= 360:
        return Receivers()
    hops = aim_at_far_end(_places([station] * len(points)), _places(points))
    miss_deg = np.abs(wrap_deg(hops.azimuth_deg - stated_deg))
    for point, point_miss_deg in zip(points, miss_deg, strict=True):
        if np.isnan(point_miss_deg):
            return Receivers(point)  # As the far end, its coordinates get their error.

    miss_deg = np.where(hops.range_km > _PLACE_ROUNDING_KM, miss_deg, 0)
    half_width_deg = 0.0 if math.isnan(width_deg) else width_deg / 2
    rounding_deg = _AZIMUTH_ROUNDING_DEG + np.arctan2(_PLACE_ROUNDING_KM, hops.range_km) / DEG
    if (miss_deg > half_width_deg + rounding_deg).any():
        return Receivers(contradict_aim=True)
    return Receivers(points[miss_deg.argmax()])
