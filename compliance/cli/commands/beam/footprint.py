"""compliance beam footprint: gain contours on the ground."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

from compliance.cli import options as shared
from compliance.cli.commands.beam.filing import Filing, Only, read_beams, warn_of_unseen_areas
from compliance.cli.console import emit_data, warn
from compliance.cli.options import earth_of, option
from compliance.cli.progress_bar import busy
from compliance.notation.wording import listed

if TYPE_CHECKING:
    from compliance.calculators.footprints import Footprint
    from compliance.rules.beams.study import BeamStudy


class Format(StrEnum):
    geojson = "geojson"
    json = "json"
    kml = "kml"
    gxt = "gxt"
    csv = "csv"


def _heed_what_is_unsure(study: "BeamStudy", footprint: "Footprint", format: Format) -> None:
    """A GXT file can be read back as a beam, and then an estimate would pass for a contour that is known."""
    from compliance.calculators.beams import beam_error

    interpolated = [f"{contour.level_db:g}" for contour in footprint.contours if contour.interpolated]
    if interpolated:
        message = f"the diagram has no contour at {listed(interpolated, 'or')} dB"
        if format is Format.gxt:
            raise beam_error(study, f"{message}, and GXT cannot mark one as interpolated; choose another format")
        warn(f"{study.entry.name}: {message}, so that is interpolated")
    shaped = study.filed.shaped
    if format is Format.gxt and shaped is not None and not all(contour.is_sure for contour in shaped.contours):
        message = "GXT cannot mark contours as flawed or cut off; correct them, or choose another format"
        raise beam_error(study, message)


def footprint(
    filing: Filing,
    only: Only = None,
    format: Annotated[
        Format, option("--format", "-f", help="The form of the contours; json is geojson.", show_default=True)
    ] = Format.geojson,
    level: Annotated[
        list[float] | None,
        option(
            metavar="DB", help="A level below the peak (repeatable). Default: -2 -4 -6 -10 -20, or a shaped beam's own."
        ),
    ] = None,
    output: shared.Output = None,
    sphere_km: shared.Sphere = None,
    orbit_radius_km: shared.OrbitRadius = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> int:
    """Write the gain contours of each beam."""
    from compliance.calculators.footprints import footprint_of
    from compliance.output.formats.footprints import as_csv, as_geojson, as_gxt, as_kml

    studies = read_beams(filing, only=only, config=config, encoding=encoding, targets=[output])
    # A level lies below the peak, whichever sign it is given with.
    levels_db = [0.0 - abs(level_db) for level_db in level or ()]
    earth = earth_of(sphere_km, orbit_radius_km)
    with busy("tracing the contours"):
        footprints = [footprint_of(study, levels_db, earth) for study in studies]
    for study, each in zip(studies, footprints, strict=True):
        _heed_what_is_unsure(study, each, format)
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
    fitted_studies = [study for study in studies if not study.entry.ellipse and not study.entry.contours]
    return warn_of_unseen_areas(fitted_studies)
