"""compliance sun-outage: when the Sun stands behind a satellite."""

from datetime import date
from typing import Annotated

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson, latitude_of, longitude_of, option


def sun_outage(
    latitude: shared.Latitude,
    longitude: shared.Longitude,
    satellite: shared.Satellite,
    diameter_m: Annotated[float, option(min=0.1, max=100, metavar="M", help="Of the dish.", show_default=True)] = 0.6,
    frequency_ghz: Annotated[
        float, option(min=0.5, max=100, metavar="GHZ", help="Of the downlink.", show_default=True)
    ] = 12.0,
    beamwidth_deg: Annotated[
        float | None, option(min=0.01, max=20, metavar="DEG", help="Default: 70 wavelengths over the diameter.")
    ] = None,
    year: shared.Year = None,
    utc_offset: shared.UtcOffset = None,
    zone_name: shared.Zone = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
) -> None:
    """List the days and times at which the Sun is in a dish's beam."""
    from compliance.calculators.seasons import PointedDish, local_time, sun_outages
    from compliance.output.formats.sun_events import as_json, as_text, outage_calendar
    from compliance.physics.link import dish_width_deg

    if beamwidth_deg is None:
        beamwidth_deg = dish_width_deg(diameter_m, frequency_ghz)
    dish = PointedDish(
        latitude_deg=latitude_of("--latitude", latitude),
        longitude_deg=longitude_of("--longitude", longitude),
        satellite_deg=longitude_of("--satellite", satellite),
        beamwidth_deg=beamwidth_deg,
    )
    year = year or date.today().year
    events = sun_outages(dish, year)
    clock = local_time(zone_name=zone_name, utc_offset_h=utc_offset, longitude_deg=dish.longitude_deg)
    calendar = outage_calendar(events, dish=dish, year=year, local_time=clock)
    if format is TextOrJson.json:
        emit_data(as_json(calendar), output)
    else:
        emit_text(as_text(calendar), output)
