"""A year's eclipses or Sun outages as text and JSON."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from compliance.calculators.seasons import LocalTime, PointedDish, Season, season_records
from compliance.notation.wording import east_west, place, plural, safe_line
from compliance.output.formats.json_text import object_lines
from compliance.output.formats.tables import table_lines
from compliance.physics.sun import Event

_TIME_HEADINGS = ["Date (UTC)", "Start", "End", "Date (local)", "Start", "End"]


@dataclass(frozen=True, kw_only=True)
class Calendar:
    """The events, and the words that tell eclipses from outages."""

    title: str
    inputs: dict[str, float]  # what JSON gives in place of the title
    events: list[Event]
    local_time: LocalTime
    # The names of the minutes for which the whole Sun is hidden, or is inside the beam.
    full_phase_key: str
    full_phase_heading: str

    @property
    def seasons(self) -> list[Season]:
        return season_records(self.events, self.local_time.zone)


def eclipse_calendar(events: list[Event], *, satellite_deg: float, year: int, local_time: LocalTime) -> Calendar:
    return Calendar(
        title=f"Eclipses at {east_west(satellite_deg)} in {year}, penumbra included",
        inputs={"year": year, "satellite_deg": satellite_deg},
        events=events,
        local_time=local_time,
        full_phase_key="umbra_min",
        full_phase_heading="Umbra",
    )


def outage_calendar(events: list[Event], *, dish: PointedDish, year: int, local_time: LocalTime) -> Calendar:
    site = place(dish.latitude_deg, dish.longitude_deg)
    satellite = east_west(dish.satellite_deg)
    return Calendar(
        title=f"Sun outages at {site} toward {satellite} in {year}, for a beam {dish.beamwidth_deg:.2f}° wide",
        inputs={
            "year": year,
            "latitude": dish.latitude_deg,
            "longitude": dish.longitude_deg,
            "satellite_deg": dish.satellite_deg,
            "beamwidth_deg": dish.beamwidth_deg,
        },
        events=events,
        local_time=local_time,
        full_phase_key="whole_sun_min",
        full_phase_heading="Whole sun",
    )


def as_text(calendar: Calendar) -> Iterator[str]:
    """A line for each season, and then a table of the days."""
    yield safe_line(f"{calendar.title}; local time is {calendar.local_time.name}")
    if not calendar.events:
        yield "None this year.\n"
        return
    for season in calendar.seasons:
        yield _season_line(season)
    yield "\n"
    headings = [*_TIME_HEADINGS, "Minutes", calendar.full_phase_heading]
    rows = [_event_row(event, calendar.local_time) for event in calendar.events]
    yield from table_lines([headings, *rows], left=len(_TIME_HEADINGS))


def _season_line(season: Season) -> str:
    dates = f"{season['first_date']} to {season['last_date']}"
    hours = f"{season['earliest_start_local']} to {season['latest_end_local']} local time"
    return f"{dates}: {plural(season['days'], 'day')}, within {hours}, longest {season['longest_min']:.1f} min\n"


def _event_row(event: Event, local_time: LocalTime) -> list[str]:
    local_start = event.start.astimezone(local_time.zone)
    local_end = event.end.astimezone(local_time.zone)
    return [
        f"{event.start:%Y-%m-%d}",
        f"{event.start:%H:%M:%S}",
        f"{event.end:%H:%M:%S}",
        f"{local_start:%Y-%m-%d}",
        f"{local_start:%H:%M:%S}",
        f"{local_end:%H:%M:%S}",
        f"{event.duration_min:.1f}",
        f"{event.full_min:.1f}",
    ]


def as_json(calendar: Calendar) -> Iterator[str]:
    record = {
        "schema": 1,
        **calendar.inputs,
        "local_time": calendar.local_time.name,
        "seasons": calendar.seasons,
        "events": [_event_record(event, calendar) for event in calendar.events],
    }
    return object_lines(record)


def _event_record(event: Event, calendar: Calendar) -> dict[str, Any]:
    zone = calendar.local_time.zone
    return {
        "date": event.start.date().isoformat(),
        "start_utc": event.start.isoformat().replace("+00:00", "Z"),
        "end_utc": event.end.isoformat().replace("+00:00", "Z"),
        "start_local": event.start.astimezone(zone).isoformat(),
        "end_local": event.end.astimezone(zone).isoformat(),
        "duration_min": event.duration_min,
        calendar.full_phase_key: event.full_min,
    }
