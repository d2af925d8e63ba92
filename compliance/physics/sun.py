"""Eclipses of a geostationary satellite and Sun outages at a dish, from ERFA's built-in ephemeris.

Both are the Sun passing a disc that is fixed in an observer's sky: the Earth as the satellite sees it, or a dish's
beam. Times are in days since the year began, in UTC.
"""

import warnings
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import erfa
import numpy as np

from compliance.physics.arrays import DEG, Bools, Floats, floats
from compliance.physics.earth import WGS84, angle_between_deg, unit
from compliance.physics.search import bisect, minimise

_SUN_RADIUS_KM = 695_700.0
_AU_KM = 149_597_870.7
_SECONDS_A_DAY = 86400
_MINUTES_A_DAY = 1440
# TT is about 69 s ahead of UTC, and sunlight takes 499 s to arrive.
_EPHEMERIS_LAG_DAYS = (69 - 499) / _SECONDS_A_DAY
# The true Sun is never as much as this, 43 minutes, ahead of the mean Sun or behind it.
_NOON_WITHIN_DAYS = 0.03
# A day on which the Sun passes this far north or south of a disc has no event. The Sun's own radius is under 0.3°.
_WELL_CLEAR_DEG = 1.0
# No event starts or ends as much as this from its middle.
_EDGE_WITHIN_DAYS = 0.2
_GAP_BETWEEN_SEASONS = timedelta(days=2)


class Event(NamedTuple):
    start: datetime
    end: datetime
    closest_deg: float  # of the Sun's centre to the Earth's centre, or to the dish's axis
    full_min: float  # with the whole Sun hidden, or inside the beam

    @property
    def duration_min(self) -> float:
        return (self.end - self.start).total_seconds() / 60


@lru_cache(maxsize=8)
def sun_of(year: int) -> Callable[[Floats], Floats]:
    """A function that gives the Sun's Earth-fixed place in km at times of the year."""
    new_year_jd = sum(erfa.cal2jd(year, 1, 1))
    # Among the stars the Sun moves slowly, so one place a day is enough to interpolate from.
    whole_days = np.arange(-3.0, 371)
    with warnings.catch_warnings():
        # ERFA warns of any date after 1 January 2100, and the days that close 2099 run five past it. Its series
        # lose accuracy over centuries, and not at that date.
        warnings.simplefilter("ignore", erfa.ErfaWarning)
        heliocentric, _ = erfa.epv00(new_year_jd, whole_days + _EPHEMERIS_LAG_DAYS)
    sun_km = -heliocentric["p"] * _AU_KM
    to_equator_of_date = erfa.c2i00b(new_year_jd, whole_days)
    daily_xyz_km = np.einsum("nij,nj->in", to_equator_of_date, sun_km)

    def sun_at(days: Floats) -> Floats:
        x, y, z = (np.interp(days, whole_days, daily_km) for daily_km in daily_xyz_km)
        earth_rotation_rad = erfa.era00(new_year_jd, days)
        cosine, sine = np.cos(earth_rotation_rad), np.sin(earth_rotation_rad)
        return np.stack([x * cosine + y * sine, y * cosine - x * sine, z], axis=-1)

    return sun_at


class _Spans(NamedTuple):
    start_days: Floats
    end_days: Floats


def _spans_within(sun_off_deg: Callable[[Floats], Floats], middle_days: Floats, *limits_deg: Floats) -> list[_Spans]:
    """For each limit, the time around each closest approach for which the Sun's centre is that near to the disc's."""
    # One search finds every edge. Its arrays go by limit, then by start or end, and then by day.
    limit_deg = np.stack(limits_deg)[:, np.newaxis, :]

    def is_outside(days: Floats) -> Bools:
        return sun_off_deg(days) > limit_deg

    # The steps narrow each edge down to a millisecond.
    far_days = np.stack([middle_days - _EDGE_WITHIN_DAYS, middle_days + _EDGE_WITHIN_DAYS])
    edges_days = bisect(is_outside, middle_days, np.stack([far_days] * len(limits_deg)), steps=24)
    return [_Spans(start_days=start_days, end_days=end_days) for start_days, end_days in edges_days]


def _moment(year: int, days: float) -> datetime:
    return datetime(year, 1, 1, tzinfo=UTC) + timedelta(seconds=round(days * _SECONDS_A_DAY))


def _declination_deg(direction: Floats) -> Floats:
    return floats(np.arcsin(unit(direction)[..., 2]) / DEG)


def _passages(year: int, observer: Floats, direction: Floats, radius_deg: float) -> list[Event]:
    """The events of a year in which the Sun touches a disc that lies in a direction from an observer."""
    sun_at = sun_of(year)

    def sun_off_deg(days: Floats) -> Floats:
        return angle_between_deg(sun_at(days) - observer, direction)

    # Finding each day's closest approach, and not stepping through time, catches the briefest event.
    # It comes near noon of the meridian that the direction points along. The angle's square is smooth even at 0°.
    noon_days = np.arange(-1.0, 368) + 0.5 - np.arctan2(direction[1], direction[0]) / (2 * np.pi)
    north_of_disc_deg = _declination_deg(sun_at(noon_days)) - _declination_deg(direction)
    noon_days = noon_days[np.abs(north_of_disc_deg) < radius_deg + _WELL_CLEAR_DEG]
    closest = minimise(
        lambda days: sun_off_deg(days) ** 2, noon_days - _NOON_WITHIN_DAYS, noon_days + _NOON_WITHIN_DAYS, steps=20
    )
    closest_deg = np.sqrt(closest.value)
    sun_radius_deg = np.arcsin(_SUN_RADIUS_KM / np.linalg.norm(sun_at(closest.place), axis=1)) / DEG

    touches = closest_deg < radius_deg + sun_radius_deg
    middle_days = closest.place[touches]
    closest_deg = closest_deg[touches]
    sun_radius_deg = sun_radius_deg[touches]
    touching, inside = _spans_within(sun_off_deg, middle_days, radius_deg + sun_radius_deg, radius_deg - sun_radius_deg)
    gets_inside = closest_deg < radius_deg - sun_radius_deg
    full_min = np.where(gets_inside, (inside.end_days - inside.start_days) * _MINUTES_A_DAY, 0)

    events = [
        Event(
            start=_moment(year, float(touching.start_days[index])),
            end=_moment(year, float(touching.end_days[index])),
            closest_deg=float(closest_deg[index]),
            full_min=float(full_min[index]),
        )
        for index in range(len(middle_days))
    ]
    return [event for event in events if event.start.year == year]


@lru_cache(maxsize=512)
def eclipses(year: int, satellite_deg: float) -> list[Event]:
    """The eclipses of a year, with the penumbra, for a spherical Earth without an atmosphere."""
    satellite = WGS84.satellite(satellite_deg)
    earth_radius_deg = float(np.arcsin(WGS84.radius_km / WGS84.orbit_radius_km) / DEG)
    return _passages(year, observer=satellite, direction=-satellite, radius_deg=earth_radius_deg)


def outages(
    year: int, latitude_deg: float, longitude_deg: float, satellite_deg: float, width_deg: float
) -> list[Event]:
    """The times of a year at which any of the Sun is within a dish's half-power beam."""
    site = WGS84.point(latitude_deg, longitude_deg)
    to_satellite = floats(WGS84.satellite(satellite_deg) - site)
    return _passages(year, observer=site, direction=to_satellite, radius_deg=width_deg / 2)


def seasons(events: list[Event]) -> list[list[Event]]:
    """The events, in runs of successive days."""
    runs: list[list[Event]] = []
    previous = None
    for event in events:
        if previous is None or event.start - previous.start > _GAP_BETWEEN_SEASONS:
            runs.append([])
        runs[-1].append(event)
        previous = event
    return runs


def night_hours(events: list[Event], utc_offset_h: float) -> tuple[float, float]:
    """The earliest start and the latest end by the local clock, as one unbroken span of hours."""
    since_1970_h = floats([event.start.timestamp() / 3600 + utc_offset_h for event in events])
    first_h = since_1970_h[0]
    # Each start is taken within 12 hours of the first one's time of day, so that midnight makes no jump.
    start_h = first_h % 24 + (since_1970_h - first_h + 12) % 24 - 12
    end_h = start_h + floats([event.duration_min for event in events]) / 60
    return float(start_h.min()), float(end_h.max())
