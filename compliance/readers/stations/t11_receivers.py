"""The receiving stations of a notice's antenna, held against its stated azimuth."""

import math
import re

import numpy as np

from compliance.physics.arrays import DEG, floats, wrap_deg
from compliance.physics.earth import HopEnd, aim_at_far_end
from compliance.readers.stations.t11_sections import Section

PACKED_ANGLE = re.compile(r"(?P<sign>[+-]?) *(?P<degrees>\d{2,3})(?P<minutes>\d\d)(?P<seconds>\d\d)")  # +0471000
_POINT_TYPES = ("", "POINT")
# What rounding explains: of an azimuth to a whole degree, and of coordinates to a second of arc.
_AZIMUTH_ROUNDING_DEG = 0.5
_PLACE_ROUNDING_KM = 0.03


def _receiving_points(antenna: Section) -> list[Section]:
    """A circle or a zone is an area, whose centre says nothing about the aim."""
    points = []
    for receiver in antenna.named("RX_STATION"):
        if receiver.code("t_geo_type") in _POINT_TYPES:
            points.append(receiver)
        points += receiver.named("POINT")
    return [point for point in points if point.entry("t_lat").value or point.entry("t_long").value]


def sole_far_end(antenna: Section) -> Section | None:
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


def aim_is_contradicted(station: Section, antenna: Section) -> bool:
    """Whether one of several receivers lies outside the stated beam. A sole one is a far end, as in any table."""
    points = _receiving_points(antenna)
    if not points or sole_far_end(antenna) is not None:
        return False
    stated_deg, width_deg = station.number("t_azm_max_e"), station.number("t_bmwdth")
    if not 0 <= stated_deg <= 360:
        return False
    half_width_deg = 0.0 if math.isnan(width_deg) else width_deg / 2
    hops = aim_at_far_end(_places([station] * len(points)), _places(points))
    rounding_deg = _AZIMUTH_ROUNDING_DEG + np.arctan2(_PLACE_ROUNDING_KM, hops.range_km) / DEG
    outside = np.abs(wrap_deg(hops.azimuth_deg - stated_deg)) > half_width_deg + rounding_deg
    return bool((outside & (hops.range_km > _PLACE_ROUNDING_KM)).any())
