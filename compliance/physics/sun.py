"""Eclipses of a geostationary satellite and Sun outages at a dish, from ERFA's built-in ephemeris."""

from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import erfa
import numpy as np

from compliance.physics.arrays import DEG, Floats, floats
from compliance.physics.earth import WGS84, angle_between_deg
from compliance.physics.search import bisect, minimise

_SUN_RADIUS_KM = 695_700.0
_AU_KM = 149_597_870.7
# TT is about 69 s ahead of UTC, and sunlight takes 499 s to arrive.
_EPHEMERIS_LAG_DAYS = (69 - 499) / 86400


class Event(NamedTuple):
    start: datetime
    end: datetime
    closest_deg: float  # of the Sun's centre to the Earth's centre, or to the dish's axis
    full_min: float  # with the whole Sun hidden, or inside the beam

    @property
    def duration_min(self) -> float:
        return (self.end - self.start).total_seconds() / 60


@lru_cache(maxsize=8)
def _sun_of(year: int) -> Callable[[Floats], Floats]:
    """The Sun's Earth-fixed place in km, by days since the year began."""
    epoch, nodes = sum(erfa.cal2jd(year, 1, 1)), np.arange(-3.0, 371)
    earth = erfa.epv00(epoch, nodes + _EPHEMERIS_LAG_DAYS)[0]["p"]
    of_date = np.einsum("nij,nj->in", erfa.c2i00b(epoch, nodes), -earth * _AU_KM)

    def sun(days: Floats) -> Floats:
        x, y, z = (np.interp(days, nodes, axis) for axis in of_date)
        turn = erfa.era00(epoch, days)
        return np.stack([x * np.cos(turn) + y * np.sin(turn), y * np.cos(turn) - x * np.sin(turn), z], axis=-1)

    return sun


def _passages(year: int, observer: Floats, direction: Floats, radius_deg: float) -> list[Event]:
    """The times at which the Sun's disc touches a disc that is fixed in an observer's sky."""
    sun = _sun_of(year)

    def off_deg(days: Floats) -> Floats:
        return angle_between_deg(sun(days) - observer, direction)

    def edges(middle: Floats, reach_deg: Floats) -> tuple[Floats, Floats]:
        start, end = (bisect(lambda days: off_deg(days) > reach_deg, middle, middle + span, 24) for span in (-0.2, 0.2))
        return start, end

    # Finding each day's closest approach, and not stepping through time, catches the briefest event.
    noon = np.arange(-1.0, 368) + 0.5 - np.arctan2(direction[1], direction[0]) / (2 * np.pi)
    middle, closest_deg = minimise(lambda days: off_deg(days) ** 2, noon - 0.03, noon + 0.03, 20)
    closest_deg = np.sqrt(closest_deg)
    sun_deg = np.arcsin(_SUN_RADIUS_KM / np.linalg.norm(sun(middle), axis=1)) / DEG
    touched = closest_deg < radius_deg + sun_deg
    middle, closest_deg, sun_deg = middle[touched], closest_deg[touched], sun_deg[touched]
    start, end = edges(middle, radius_deg + sun_deg)
    full_min = np.where(
        closest_deg < radius_deg - sun_deg, np.subtract(*edges(middle, radius_deg - sun_deg)) * -1440, 0
    )

    def moment(days: float) -> datetime:
        return datetime(year, 1, 1, tzinfo=UTC) + timedelta(seconds=round(days * 86400))

    rows = zip(start.tolist(), end.tolist(), closest_deg.tolist(), full_min.tolist(), strict=True)
    return [Event(moment(a), moment(b), off, full) for a, b, off, full in rows if moment(a).year == year]


@lru_cache(maxsize=512)
def eclipses(year: int, satellite_deg: float) -> list[Event]:
    """With the penumbra, for a spherical Earth without an atmosphere."""
    satellite = WGS84.satellite(satellite_deg)
    return _passages(year, satellite, -satellite, float(np.arcsin(WGS84.radius_km / WGS84.orbit_radius_km) / DEG))


def outages(
    year: int, latitude_deg: float, longitude_deg: float, satellite_deg: float, width_deg: float
) -> list[Event]:
    """While any of the Sun is within a dish's half-power beam."""
    site = WGS84.point(latitude_deg, longitude_deg)
    return _passages(year, site, floats(WGS84.satellite(satellite_deg) - site), width_deg / 2)


def seasons(events: list[Event]) -> list[list[Event]]:
    groups: list[list[Event]] = []
    for event in events:
        if not groups or event.start - groups[-1][-1].start > timedelta(days=2):
            groups.append([])
        groups[-1].append(event)
    return groups


def night_hours(events: list[Event], utc_offset_h: float) -> tuple[float, float]:
    """The earliest start and the latest end by the local clock, as one unbroken span of hours."""
    hours = floats([event.start.timestamp() / 3600 + utc_offset_h for event in events])
    starts = hours[0] % 24 + (hours - hours[0] + 12) % 24 - 12
    ends = starts + floats([event.duration_min for event in events]) / 60
    return float(starts.min()), float(ends.max())
