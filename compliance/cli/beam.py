"""beam fit, footprint, from-ellipse and slots."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import emit, progress, save, tell_log, warn
from compliance.cli.options import Plain, angle, coordinate, earth_of, option
from compliance.notation.wording import listed, quoted
from compliance.problems import InputError, Log, suggestion

if TYPE_CHECKING:
    from compliance.rules.beams.study import BeamStudy

Filing = Annotated[Path, typer.Argument(metavar="FILING", help="A filing in TOML or JSON.", show_default=False)]
Only = Annotated[str | None, option("--beam", metavar="NAME", help="Only this beam.")]
_NOT_ALL_SEEN = 1


class Contours(StrEnum):
    geojson = "geojson"
    json = "json"
    kml = "kml"
    gxt = "gxt"
    csv = "csv"


def _studies(
    filing: Path, only: str | None, config: Path | None, encoding: str | None, targets: list[Path | None]
) -> "list[BeamStudy]":
    from compliance.models.settings import Options
    from compliance.output.files import refuse_inputs
    from compliance.pipeline import load_settings
    from compliance.readers.files.sources import Library
    from compliance.readers.filings.networks import read_filing
    from compliance.rules.beams.study import studies_of

    log = Log()
    try:
        settings = load_settings(Options(config, encoding=encoding), log)
        library = Library(settings.encoding)
        network = read_filing(library.open(filing), settings.criteria.region, library, log)
    finally:
        tell_log(log)
    if log.errors:
        raise InputError
    refuse_inputs(targets, [*library.checksums, *settings.checksums])
    studies = studies_of(network, settings.criteria)
    names = [study.entry.name for study in studies]
    if only is not None and only not in names:
        raise InputError(f"no beam {quoted(only)}; the filing has {listed(names, most=10)}{suggestion(only, names)}")
    return [study for study in studies if only in (None, study.entry.name)]


def _with_areas(studies: "list[BeamStudy]") -> "list[BeamStudy]":
    """The beams that have something to fit to. If none has, all of them, so that the error names one."""
    fitted = [study for study in studies if not study.view.is_empty]
    for study in studies if fitted else []:
        if study.view.is_empty:
            warn(f"{study.entry.name} has no test_points and no service_area, and is left out")
    return fitted or studies


def _warn_unseen(studies: "list[BeamStudy]") -> int:
    partial = [study for study in studies if study.view.unseen]
    for study in partial:
        warn(
            f"{study.entry.name}: the satellite cannot see {listed(study.view.unseen, most=8)}; "
            "the beam covers only the rest"
        )
    return _NOT_ALL_SEEN if partial else 0


def fit(
    filing: Filing,
    only: Only = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> int:
    """Fit the smallest beam to each service area.

    Exit status: 0; 1 if the satellite cannot see all of an area; 2 on bad input.
    """
    from compliance.calculators.beams import fit_record
    from compliance.output.formats.beam_tables import fit_lines
    from compliance.output.formats.json_results import object_lines

    studies = _with_areas(_studies(filing, only, config, encoding, [output]))
    records = [*map(fit_record, studies)]
    lines = object_lines({"schema": 1, "beams": records}) if format == Plain.json else fit_lines(records)
    emit(lines, output, for_people=format == Plain.text)
    return _warn_unseen(studies)


def footprint(
    filing: Filing,
    only: Only = None,
    format: Annotated[
        Contours, option("--format", "-f", help="The form of the contours; json is geojson.", show_default=True)
    ] = Contours.geojson,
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
    from compliance.output.formats import footprints

    studies = _studies(filing, only, config, encoding, [output])
    levels_db = [-abs(own) for own in level or FILING_LEVELS_DB]
    found = [footprint_of(study, levels_db, earth_of(sphere_km, orbit_radius_km)) for study in studies]
    writers = {"kml": footprints.as_kml, "gxt": footprints.as_gxt, "csv": footprints.as_csv}
    emit(writers.get(format, footprints.as_geojson)(studies[0].network, found), output)
    return _warn_unseen([study for study in studies if not study.entry.ellipse])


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
    format: shared.Format = Plain.text,
    output: shared.Output = None,
) -> None:
    """Turn a ground ellipse into a beam (Kang, and exactly)."""
    from compliance.calculators import beams
    from compliance.calculators.items import as_record
    from compliance.output.formats.beam_tables import from_ellipse_lines
    from compliance.output.formats.json_results import object_lines
    from compliance.physics.ground_ellipse import GroundEllipse
    from compliance.rules.beams.study import tolerances_of
    from compliance.rules.shipped import shipped_criteria

    earth = earth_of(sphere_km, orbit_radius_km)
    ground = GroundEllipse(
        coordinate("--latitude", latitude), coordinate("--longitude", longitude), semi_major_km, semi_minor_km, azimuth
    )
    items, ellipses = beams.from_ellipse(
        earth, coordinate("--satellite", satellite), ground, tolerances_of(shipped_criteria(), region)
    )
    if format == Plain.json:
        record = {
            "schema": 1,
            "earth": earth.name,
            **as_record(items),
            **{key: own._asdict() for key, own in ellipses.items()},
        }
        emit(object_lines(record), output)
    else:
        emit(from_ellipse_lines(items, ellipses), output, for_people=True)


def slots(
    filing: Filing,
    west: Annotated[
        str | None, angle("--from", help="The western end. Default: 30° west of the filed position.")
    ] = None,
    east: Annotated[str | None, angle("--to", help="The eastern end. Default: 30° east of it.")] = None,
    step: Annotated[
        float, option(min=0.01, max=180, metavar="DEG", help="Between positions.", show_default=True)
    ] = 5.0,
    only: Only = None,
    plot: shared.Plot = None,
    format: shared.Format = Plain.text,
    output: shared.Output = None,
    config: shared.Config = None,
    encoding: shared.Encoding = None,
) -> None:
    """Compare orbital positions for each beam."""
    from compliance.calculators.beams import slot_positions, slot_record
    from compliance.output.files import plot_kind
    from compliance.output.formats.beam_tables import slot_lines
    from compliance.output.formats.json_results import object_lines

    kind = plot_kind(plot) if plot else ""
    studies = _with_areas(_studies(filing, only, config, encoding, [output, plot]))
    west_deg = coordinate("--from", west) if west else studies[0].satellite_deg - 30
    positions = slot_positions(west_deg, coordinate("--to", east) if east else studies[0].satellite_deg + 30, step)
    with progress() as advance:
        beams = []
        for study in studies:
            found = []
            for done, longitude_deg in enumerate(positions):
                advance(study.entry.name, done / len(positions))
                found.append(slot_record(study, longitude_deg))
            beams.append({"name": study.entry.name, "slots": found})
    emit(
        object_lines({"schema": 1, "beams": beams}) if format == Plain.json else slot_lines(beams),
        output,
        format == Plain.text,
    )
    if plot:
        from compliance.output.figures.plots import slots_plot

        save(plot, slots_plot(beams, studies[0].criteria, kind))
