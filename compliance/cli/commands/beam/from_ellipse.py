"""compliance beam from-ellipse: the beam over an ellipse on the ground."""

from typing import Annotated

from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text
from compliance.cli.options import TextOrJson, angle, earth_of, latitude_of, longitude_of, option


def from_ellipse(
    latitude: Annotated[str, angle("--latitude", "--lat", help="Of the ellipse's centre.")],
    longitude: Annotated[str, angle("--longitude", "--lon", help="Of the ellipse's centre.")],
    semi_major_km: Annotated[float, option(min=0.1, max=5000, metavar="KM", help="Along the ground.")],
    semi_minor_km: Annotated[float, option(min=0.1, max=5000, metavar="KM", help="Along the ground.")],
    azimuth: Annotated[
        float, option("--azimuth", "--azimuth-deg", min=0, max=360, metavar="DEG", help="Of the major axis.")
    ],
    satellite: shared.Satellite,
    region: Annotated[
        int, option(min=1, max=3, metavar="1|2|3", help="For the least width of the beam to file.", show_default=True)
    ] = 1,
    sphere_km: shared.Sphere = None,
    orbit_radius_km: shared.OrbitRadius = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
) -> None:
    """Turn a ground ellipse into a beam (Kang, and exactly)."""
    from compliance.calculators.from_ellipse import beams_over
    from compliance.output.formats.from_ellipse import as_json, as_text
    from compliance.physics.ground_ellipse import GroundEllipse
    from compliance.rules.beams.study import tolerances_of
    from compliance.rules.shipped import shipped_criteria

    ground = GroundEllipse(
        latitude=latitude_of("--latitude", latitude),
        longitude=longitude_of("--longitude", longitude),
        semi_major_km=semi_major_km,
        semi_minor_km=semi_minor_km,
        azimuth_deg=azimuth,
    )
    beams = beams_over(
        ground,
        earth=earth_of(sphere_km, orbit_radius_km),
        satellite_deg=longitude_of("--satellite", satellite),
        tolerances=tolerances_of(shipped_criteria(), region),
    )
    if format is TextOrJson.json:
        emit_data(as_json(beams), output)
    else:
        emit_text(as_text(beams), output)
