"""compliance eclipse: when the Earth hides the Sun from a satellite."""

from datetime import date

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson, longitude_of


def eclipse(
    satellite: shared.Satellite,
    year: shared.Year = None,
    utc_offset: shared.UtcOffset = None,
    zone_name: shared.Zone = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
) -> None:
    """List a year's eclipses of a geostationary satellite."""
    from compliance.calculators.seasons import local_time
    from compliance.output.formats.sun_events import as_json, as_text, eclipse_calendar
    from compliance.physics.sun import eclipses

    satellite_deg = longitude_of("--satellite", satellite)
    year = year or date.today().year
    clock = local_time(zone_name=zone_name, utc_offset_h=utc_offset, longitude_deg=satellite_deg)
    events = eclipses(year, satellite_deg)
    calendar = eclipse_calendar(events, satellite_deg=satellite_deg, year=year, local_time=clock)
    if format is TextOrJson.json:
        emit_data(as_json(calendar), output)
    else:
        emit_text(as_text(calendar), output)
