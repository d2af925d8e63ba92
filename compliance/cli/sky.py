"""look, orbit, eclipse and sun-outage."""

from datetime import date, tzinfo
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from compliance.cli import options as shared
from compliance.cli.console import emit, save
from compliance.cli.options import Plain, angle, coordinate, earth_of, option
from compliance.notation.wording import east_west, place
from compliance.problems import InputError

if TYPE_CHECKING:
    from compliance.calculators.items import Item
    from compliance.physics.sun import Event

Year = Annotated[int | None, option(min=1901, max=2099, metavar="YYYY", help="Default: this year.")]
Offset = Annotated[
    float | None,
    option(
        "--utc-offset",
        "--utc-offset-h",
        min=-12,
        max=14,
        metavar="HOURS",
        help="Of the local clock. Default: mean solar time.",
    ),
]
Zone = Annotated[str | None, option("--timezone", metavar="NAME", help="Such as Asia/Seoul; follows summer time.")]


class Design(StrEnum):
    sun_synchronous = "sun-synchronous"
    recurrent = "recurrent"
    near_recurrent = "near-recurrent"
    sub_synchronous = "sub-synchronous"
    super_synchronous = "super-synchronous"
    synchronous = "synchronous"
    geostationary = "geostationary"


def _show(items: "list[Item]", format: Plain, output: Path | None) -> None:
    from compliance.calculators.items import as_record
    from compliance.output.formats.json_results import object_lines
    from compliance.output.formats.tables import item_lines

    emit(
        object_lines({"schema": 1, **as_record(items)}) if format == Plain.json else item_lines(items),
        output,
        format == Plain.text,
    )


def look(
    latitude: shared.Latitude,
    longitude: shared.Longitude,
    satellite: Annotated[str | None, angle(help="The satellite's longitude: 110, or 10W.")] = None,
    satellite_latitude: Annotated[str, angle(help="Of the point under the satellite. Default: 0.")] = "0",
    satellite_altitude_km: Annotated[
        float | None, option(min=1, max=1e6, metavar="KM", help="Default: geostationary.")
    ] = None,
    azimuth: Annotated[
        float | None,
        option(min=0, max=360, metavar="DEG", help="With --elevation: find the satellite on this bearing."),
    ] = None,
    elevation: Annotated[float | None, option(min=0, max=90, metavar="DEG", help="Geometric, of that bearing.")] = None,
    altitude_m: Annotated[float, option(min=-500, max=9000, metavar="M", help="Of the site. Default: 0.")] = 0.0,
    obstacle_deg: Annotated[
        float | None, option(min=-5, max=90, metavar="DEG", help="The elevation that must be cleared. Default: 0.")
    ] = None,
    obstacle_m: Annotated[
        tuple[float, float] | None,
        option(metavar="HEIGHT DISTANCE", help="Or an obstacle's height above the dish, and its distance."),
    ] = None,
    weather: Annotated[
        tuple[float, float, float] | None,
        option(metavar="HPA K HPA", help="Pressure, temperature and vapour pressure at the site, for refraction."),
    ] = None,
    sphere_km: shared.Sphere = None,
    orbit_radius_km: shared.OrbitRadius = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
) -> None:
    """Point a dish at a satellite, or find one on a bearing."""
    from compliance.calculators import look as looks

    if obstacle_m and (obstacle_deg is not None or obstacle_m[1] <= 0):
        raise InputError("give --obstacle-deg, or --obstacle-m with a distance above 0")
    clear_deg = looks.obstacle_elevation_deg(*obstacle_m) if obstacle_m else obstacle_deg or 0.0
    around = looks.Surroundings(clear_deg, weather)
    earth = earth_of(sphere_km, orbit_radius_km)
    site = (coordinate("--latitude", latitude), coordinate("--longitude", longitude), altitude_m / 1000)
    if satellite is not None and azimuth is None and elevation is None:
        under = (coordinate("--satellite-latitude", satellite_latitude), coordinate("--satellite", satellite))
        _show(looks.toward(earth, site, under, satellite_altitude_km, around), format, output)
    elif satellite is None and azimuth is not None and elevation is not None:
        _show(looks.along(earth, site, (azimuth, elevation), satellite_altitude_km, around), format, output)
    else:
        raise InputError("give --satellite, or else both --azimuth and --elevation")


def orbit(
    design: Annotated[Design | None, option(metavar="KIND", help=f"Design an orbit: {', '.join(Design)}.")] = None,
    altitude_km: Annotated[float | None, option(min=-6000, max=1e7, metavar="KM", help="The mean altitude.")] = None,
    perigee_km: Annotated[float | None, option(min=-6000, max=1e7, metavar="KM", help="The lowest altitude.")] = None,
    apogee_km: Annotated[float | None, option(min=-6000, max=1e7, metavar="KM", help="The highest altitude.")] = None,
    semi_major_km: Annotated[
        float | None, option(min=1, max=1e7, metavar="KM", help="From the Earth's centre.")
    ] = None,
    eccentricity: Annotated[float | None, option(metavar="E", help="Default: 0.")] = None,
    inclination: Annotated[
        float | None, option("--inclination", "--inclination-deg", min=0, max=180, metavar="DEG", help="Default: 0.")
    ] = None,
    revolutions: Annotated[int | None, option(min=1, max=100_000, metavar="N", help="Until the track closes.")] = None,
    days: Annotated[
        int | None, option(min=1, max=10_000, metavar="N", help="Until the track closes. Default: 1.")
    ] = None,
    sun_synchronous: Annotated[
        bool, option("--sun-synchronous", help="Choose the inclination that follows the Sun.")
    ] = False,
    perigee_argument: Annotated[float, option(min=0, max=360, metavar="DEG", help="For the track. Default: 0.")] = 0.0,
    node_longitude: Annotated[str, angle(help="Of the ascending node, for the track. Default: 0.")] = "0",
    min_elevation: Annotated[
        float, option(min=0, max=90, metavar="DEG", help="At the footprint's edge. Default: 0.")
    ] = 0.0,
    plot: shared.Plot = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
) -> None:
    """Work out an orbit from its elements, or design one."""
    from compliance.calculators import orbit as orbits
    from compliance.output.files import plot_kind

    kind = plot_kind(plot) if plot else ""
    sizes = (altitude_km, perigee_km, apogee_km, semi_major_km)
    request = orbits.Request(
        design, *sizes, eccentricity, inclination, revolutions, days, sun_synchronous, perigee_argument
    )
    found = orbits.design(request)
    _show(orbits.orbit_items(found, request.repeat, min_elevation), format, output)
    if plot:
        from compliance.output.figures.plots import ground_track_plot

        save(
            plot,
            ground_track_plot(
                *orbits.track(found, request.repeat, coordinate("--node-longitude", node_longitude)), kind
            ),
        )


def _show_events(
    title: str,
    head: dict[str, Any],
    events: "list[Event]",
    zone: tuple[tzinfo, str],
    full: str,
    format: Plain,
    output: Path | None,
) -> None:
    from compliance.calculators.seasons import event_record, season_records
    from compliance.output.formats.json_results import object_lines
    from compliance.output.formats.tables import event_lines

    seasons, records = (season_records(events, zone[0]), [event_record(event, zone[0], full) for event in events])
    if format == Plain.json:
        emit(object_lines({"schema": 1, **head, "local_time": zone[1], "seasons": seasons, "events": records}), output)
    else:
        emit(event_lines(f"{title}; local time is {zone[1]}", seasons, records, full), output, for_people=True)


def eclipse(
    satellite: shared.Satellite,
    year: Year = None,
    utc_offset: Offset = None,
    zone_name: Zone = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
) -> None:
    """List a year's eclipses of a geostationary satellite."""
    from compliance.calculators.seasons import local_zone
    from compliance.physics.sun import eclipses

    satellite_deg, year = coordinate("--satellite", satellite), year or date.today().year
    title = f"Eclipses at {east_west(satellite_deg)} in {year}, penumbra included"
    zone = local_zone(zone_name, utc_offset, satellite_deg)
    _show_events(
        title,
        {"year": year, "satellite_deg": satellite_deg},
        eclipses(year, satellite_deg),
        zone,
        "umbra_min",
        format,
        output,
    )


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
    year: Year = None,
    utc_offset: Offset = None,
    zone_name: Zone = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
) -> None:
    """List the days and times at which the Sun is in a dish's beam."""
    from compliance.calculators.seasons import local_zone, outages_at
    from compliance.physics.link import dish_width_deg

    site = (coordinate("--latitude", latitude), coordinate("--longitude", longitude))
    satellite_deg, year = coordinate("--satellite", satellite), year or date.today().year
    width_deg = beamwidth_deg or dish_width_deg(diameter_m, frequency_ghz)
    title = (
        f"Sun outages at {place(*site)} toward {east_west(satellite_deg)} in {year}, for a beam {width_deg:.2f}° wide"
    )
    head = {
        "year": year,
        "latitude": site[0],
        "longitude": site[1],
        "satellite_deg": satellite_deg,
        "beamwidth_deg": width_deg,
    }
    events = outages_at(year, site, satellite_deg, width_deg)
    _show_events(title, head, events, local_zone(zone_name, utc_offset, site[1]), "whole_sun_min", format, output)
