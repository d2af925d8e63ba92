"""compliance beam footprint: gain contours on the ground."""

from enum import StrEnum
from typing import Annotated

from compliance.cli import options as shared
from compliance.cli.commands.beam.filing import Filing, Only, read_beams, warn_of_unseen_areas
from compliance.cli.console import emit_data
from compliance.cli.options import earth_of, option


class Format(StrEnum):
    geojson = "geojson"
    json = "json"
    kml = "kml"
    gxt = "gxt"
    csv = "csv"


def footprint(
    filing: Filing,
    only: Only = None,
    format: Annotated[
        Format, option("--format", "-f", help="The form of the contours; json is geojson.", show_default=True)
    ] = Format.geojson,
    level: Annotated[
        list[float] | None, option(metavar="DB", help="A level below the peak (repeatable). Default: -2 -4 -6 -10 -20.")
    ] = None,
    output: shared.Output = None,
    sphere_km: shared.Sphere = None,
    orbit_radius_km: shared.OrbitRadius = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> int:
    """Write the gain contours of each beam."""
    from compliance.calculators.beams import FILING_LEVELS_DB, footprint_of
    from compliance.output.formats.footprints import as_csv, as_geojson, as_gxt, as_kml

    studies = read_beams(filing, only=only, config=config, encoding=encoding, targets=[output])
    # A level lies below the peak, whichever sign it is given with.
    levels_db = [-abs(level_db) for level_db in level or FILING_LEVELS_DB]
    earth = earth_of(sphere_km, orbit_radius_km)
    footprints = [footprint_of(study, levels_db, earth) for study in studies]
    network = studies[0].network
    match format:
        case Format.geojson | Format.json:
            emit_data(as_geojson(network, footprints), output)
        case Format.kml:
            emit_data(as_kml(network, footprints), output)
        case Format.gxt:
            emit_data(as_gxt(network, footprints), output)
        case Format.csv:
            emit_data(as_csv(footprints), output)
    fitted_studies = [study for study in studies if study.entry.ellipse is None]
    return warn_of_unseen_areas(fitted_studies)
