"""Eclipses and Sun outages by the calendar and the clock."""

from dataclasses import dataclass
from datetime import timedelta, timezone, tzinfo
from typing import NamedTuple, TypedDict

from compliance.notation.wording import clock, east_west, quoted
from compliance.physics.earth import WGS84
from compliance.physics.sun import Event, night_hours, outages, seasons
from compliance.problems import InputError, suggestion

_WIDEST_BEAM_DEG = 20
_LONGITUDE_DEG_PER_HOUR = 15


class LocalTime(NamedTuple):
    zone: tzinfo
    name: str


class Season(TypedDict):
    """A run of days that each have an event. Dates are those of UTC, and times those of the local clock."""

    first_date: str
    last_date: str
    days: int
    longest_min: float
    earliest_start_local: str
    latest_end_local: str


@dataclass(frozen=True, kw_only=True)
class PointedDish:
    """A dish that is pointed at a geostationary satellite."""

    latitude_deg: float
    longitude_deg: float
    satellite_deg: float
    beamwidth_deg: float  # between the half-power points


def fixed_zone(utc_offset_h: float) -> tzinfo:
    """A zone with no summer time, to the nearest minute."""
    return timezone(timedelta(minutes=round(utc_offset_h * 60)))


def local_time(*, zone_name: str | None, utc_offset_h: float | None, longitude_deg: float) -> LocalTime:
    """The clock of a named zone or of an offset. With neither, it is mean solar time at the longitude."""
    if zone_name and utc_offset_h is not None:
        raise InputError("give --timezone or --utc-offset, not both")
    if zone_name:
        return LocalTime(zone=_named_zone(zone_name), name=zone_name)
    if utc_offset_h is not None:
        zone = fixed_zone(utc_offset_h)
        return LocalTime(zone=zone, name=str(zone))
    zone = fixed_zone(longitude_deg / _LONGITUDE_DEG_PER_HOUR)
    return LocalTime(zone=zone, name=f"{zone}, mean solar time")


def _named_zone(name: str) -> tzinfo:
    from zoneinfo import ZoneInfo, available_timezones

    known_names = available_timezones()
    if name not in known_names:
        raise InputError(f"unknown time zone {quoted(name)}{suggestion(name, known_names)}")
    return ZoneInfo(name)


def season_records(events: list[Event], zone: tzinfo) -> list[Season]:
    """A summary of each season among a year's events."""
    return [_summarise(season, zone) for season in seasons(events)]


def _summarise(season: list[Event], zone: tzinfo) -> Season:
    # Moving each event by its own offset keeps a change to summer time inside a season right.
    local_events = [_moved_to_local_time(event, zone) for event in season]
    earliest_start_h, latest_end_h = night_hours(local_events, utc_offset_h=0)
    return Season(
        first_date=season[0].start.date().isoformat(),
        last_date=season[-1].start.date().isoformat(),
        days=len(season),
        longest_min=max(event.duration_min for event in season),
        earliest_start_local=clock(earliest_start_h),
        latest_end_local=clock(latest_end_h),
    )


def _moved_to_local_time(event: Event, zone: tzinfo) -> Event:
    """The event, moved so that its times in UTC read as the local clock does."""
    offset = event.start.astimezone(zone).utcoffset()
    assert offset is not None
    return event._replace(start=event.start + offset, end=event.end + offset)


def sun_outages(dish: PointedDish, year: int) -> list[Event]:
    """The times at which any of the Sun is inside the dish's half-power beam."""
    sight = WGS84.look(dish.latitude_deg, dish.longitude_deg, WGS84.satellite(dish.satellite_deg))
    if sight.elevation_deg < 0:
        raise InputError(f"the satellite at {east_west(dish.satellite_deg)} is below the horizon of this site")
    if dish.beamwidth_deg > _WIDEST_BEAM_DEG:
        raise InputError(
            f"the beam is {dish.beamwidth_deg:.0f}° wide; outages are listed for beams up to {_WIDEST_BEAM_DEG}°"
        )
    return outages(year, dish.latitude_deg, dish.longitude_deg, dish.satellite_deg, dish.beamwidth_deg)
