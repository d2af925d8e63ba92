"""compliance look: the look angles to a satellite."""

from typing import Annotated

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text, warn
from compliance.cli.options import TextOrJson, angle, earth_of, latitude_of, longitude_of, option
from compliance.problems import InputError


def look(
    latitude: shared.Latitude,
    longitude: shared.Longitude,
    satellite: Annotated[str | None, angle(help="The satellite's longitude: 110, or 10W.")] = None,
    satellite_latitude: Annotated[str | None, angle(help="Of the point under the satellite. Default: 0.")] = None,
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
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
) -> None:
    """Point a dish at a satellite, or find one on a bearing."""
    from compliance.calculators.look import Dish, Weather, along_bearing, toward_satellite
    from compliance.output.formats.items import as_json, as_text
    from compliance.physics.look import Site

    if satellite_altitude_km is not None and orbit_radius_km is not None:
        warn("--orbit-radius-km has no effect beside --satellite-altitude-km")
    if satellite_latitude is not None and satellite is None:
        warn("--satellite-latitude has no effect on a bearing, since the latitude is what is found")
    dish = Dish(
        obstacle_deg=_obstacle_deg(obstacle_deg, obstacle_m),
        weather=Weather(*weather) if weather else None,
        earth=earth_of(sphere_km, orbit_radius_km),
        site=Site(
            latitude_deg=latitude_of("--latitude", latitude),
            longitude_deg=longitude_of("--longitude", longitude),
            altitude_km=altitude_m / 1000,
        ),
    )
    if satellite is not None and azimuth is None and elevation is None:
        items = toward_satellite(
            dish,
            latitude_deg=latitude_of("--satellite-latitude", "0" if satellite_latitude is None else satellite_latitude),
            longitude_deg=longitude_of("--satellite", satellite),
            altitude_km=satellite_altitude_km,
        )
    elif satellite is None and azimuth is not None and elevation is not None:
        items = along_bearing(dish, azimuth_deg=azimuth, elevation_deg=elevation, altitude_km=satellite_altitude_km)
    else:
        raise InputError("give --satellite, or else both --azimuth and --elevation")

    if format is TextOrJson.json:
        emit_data(as_json(items), output)
    else:
        emit_text(as_text(items), output)


def _obstacle_deg(elevation_deg: float | None, height_and_distance_m: tuple[float, float] | None) -> float:
    """The elevation to clear, from whichever of its two flags is given."""
    from compliance.calculators.look import obstacle_elevation_deg

    if not height_and_distance_m:
        return elevation_deg or 0.0
    height_m, distance_m = height_and_distance_m
    if elevation_deg is not None or distance_m <= 0:
        raise InputError("give --obstacle-deg, or --obstacle-m with a distance above 0")
    return obstacle_elevation_deg(height_m=height_m, distance_m=distance_m)
