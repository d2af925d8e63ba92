"""compliance orbit: the figures of an orbit."""

from typing import Annotated

from compliance.calculators.orbit.kinds import OrbitKind
from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text, save
from compliance.cli.options import TextOrJson, angle, longitude_of, option


def orbit(
    design: Annotated[
        OrbitKind | None, option(metavar="KIND", help=f"Design an orbit: {', '.join(OrbitKind)}.")
    ] = None,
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
    perigee_argument: Annotated[
        float | None, option(min=0, max=360, metavar="DEG", help="For the track. Default: 0.")
    ] = None,
    node_longitude: Annotated[str | None, angle(help="Of the ascending node, for the track. Default: 0.")] = None,
    min_elevation: Annotated[
        float, option(min=0, max=90, metavar="DEG", help="At the footprint's edge. Default: 0.")
    ] = 0.0,
    plot: shared.Plot = None,
    format: shared.Format = TextOrJson.text,
    output: shared.Output = None,
) -> None:
    """Work out an orbit from its elements, or design one."""
    from compliance.calculators.orbit.design import OrbitRequest, design_orbit
    from compliance.calculators.orbit.figures import ground_track, orbit_items, orientation_items
    from compliance.output.files import plot_kind, refuse_one_file_for_two
    from compliance.output.formats.items import as_json, as_text

    if plot:
        plot_kind(plot)  # refuses a bad name before anything is printed
    refuse_one_file_for_two(output, [plot])
    node_longitude_deg = None if node_longitude is None else longitude_of("--node-longitude", node_longitude)
    request = OrbitRequest(
        kind=design,
        altitude_km=altitude_km,
        perigee_km=perigee_km,
        apogee_km=apogee_km,
        semi_major_km=semi_major_km,
        eccentricity=eccentricity,
        inclination_deg=inclination,
        revolutions=revolutions,
        days=days,
        sun_synchronous=sun_synchronous,
        perigee_argument_deg=perigee_argument or 0.0,
    )
    designed_orbit = design_orbit(request)
    items = orbit_items(designed_orbit, request.cycle, min_elevation)
    items += orientation_items(perigee_argument_deg=perigee_argument, node_longitude_deg=node_longitude_deg)
    if format is TextOrJson.json:
        emit_data(as_json(items), output)
    else:
        emit_text(as_text(items), output)
    if plot:
        from compliance.output.figures.ground_track import ground_track_plot

        track = ground_track(designed_orbit, request.cycle, node_longitude_deg or 0.0)
        save(plot, ground_track_plot(track, plot_kind(plot)))
