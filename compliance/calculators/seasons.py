"""Eclipses and Sun outages by the calendar and the clock."""

from datetime import timedelta, timezone, tzinfo
from typing import Any

from compliance.notation.wording import clock, east_west, quoted
from compliance.physics.earth import WGS84
from compliance.physics.sun import Event, night_hours, outages, seasons
from compliance.problems import InputError, suggestion

_WIDEST_DEG = 20


def fixed_zone(utc_offset_h: float) -> tzinfo:
    return timezone(timedelta(minutes=round(utc_offset_h * 60)))


def local_zone(name: str | None, utc_offset_h: float | None, longitude_deg: float) -> tuple[tzinfo, str]:
    """The clock to show, and what to call it. The default is mean solar time at a longitude."""
    if name and utc_offset_h is not None:
        raise InputError("give --timezone or --utc-offset, not both")
    if name:
        from zoneinfo import ZoneInfo, available_timezones

        if name not in (known := available_timezones()):
            raise InputError(f"unknown time zone {quoted(name)}{suggestion(name, known)}")
        return ZoneInfo(name), name
    zone = fixed_zone(longitude_deg / 15 if utc_offset_h is None else utc_offset_h)
    return zone, str(zone) + ", mean solar time" * (utc_offset_h is None)


def event_record(event: Event, zone: tzinfo, full_key: str) -> dict[str, Any]:
    return {
        "date": event.start.date().isoformat(),
        "start_utc": event.start.isoformat().replace("+00:00", "Z"),
        "end_utc": event.end.isoformat().replace("+00:00", "Z"),
        "start_local": event.start.astimezone(zone).isoformat(),
        "end_local": event.end.astimezone(zone).isoformat(),
        "duration_min": event.duration_min,
        full_key: event.full_min,
    }


def season_records(events: list[Event], zone: tzinfo) -> list[dict[str, Any]]:
    """Dates are those of UTC, and times those of the local clock."""
    records = []
    for season in seasons(events):
        # Moving each event by its own offset keeps a change to summer time inside a season right.
        shifts = [event.start.astimezone(zone).utcoffset() or timedelta() for event in season]
        local = [e._replace(start=e.start + shift, end=e.end + shift) for e, shift in zip(season, shifts, strict=True)]
        start_h, end_h = night_hours(local, 0)
        records.append(
            {
                "first_date": season[0].start.date().isoformat(),
                "last_date": season[-1].start.date().isoformat(),
                "days": len(season),
                "longest_min": max(event.duration_min for event in season),
                "earliest_start_local": clock(start_h),
                "latest_end_local": clock(end_h),
            }
        )
    return records


def outages_at(year: int, site: tuple[float, float], satellite_deg: float, width_deg: float) -> list[Event]:
    if WGS84.look(*site, WGS84.satellite(satellite_deg)).elevation_deg < 0:
        raise InputError(f"the satellite at {east_west(satellite_deg)} is below the horizon of this site")
    if width_deg > _WIDEST_DEG:
        raise InputError(f"the beam is {width_deg:.0f}° wide; outages are listed for beams up to {_WIDEST_DEG}°")
    return outages(year, *site, satellite_deg, width_deg)
