"""compliance separation: the table of F.1249 Annex 2."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from compliance.cli import BAD_INPUT, INCOMPLETE, SUCCESS
from compliance.cli import options as shared
from compliance.cli.console import emit_data, emit_text, tell_log
from compliance.cli.options import angle, option
from compliance.cli.progress_bar import busy
from compliance.notation.wording import listed
from compliance.problems import InputError, Log

if TYPE_CHECKING:
    from compliance.models.settings import Settings
    from compliance.models.stations import Stations


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"


class _Flag(NamedTuple):
    """A flag that stands for one cell of a station table."""

    name: str
    column: str
    text: str | None
    required: bool = True


def separation(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A station table; only its geometry is read.", show_default=False),
    ] = None,
    latitude: Annotated[str | None, angle("--latitude", "--lat", help="Such as 52.23 or 52°13′47″N.")] = None,
    longitude: Annotated[str | None, angle("--longitude", "--lon", help="Such as 21.01 or 21°00′30″E.")] = None,
    azimuth: Annotated[str | None, angle("--azimuth", "--azimuth-deg", help="Clockwise from true north.")] = None,
    elevation: Annotated[
        str | None, angle("--elevation", "--elevation-deg", help="Of the beam, positive upward.")
    ] = None,
    altitude: Annotated[
        str | None, option("--altitude-m", "--altitude", metavar="M", help="Of the antenna, above sea level.")
    ] = None,
    horizon: Annotated[
        str | None, option("--horizon-m", "--horizon", metavar="M", help="Of the horizon. Default: sea level.")
    ] = None,
    format: Annotated[
        Format, option("--format", "-f", help="The form of the results.", show_default=True)
    ] = Format.text,
    output: shared.Output = None,
    in_full: Annotated[bool, option("--all", help="In text, list every position for every station.")] = False,
    columns: shared.Columns = None,
    config: shared.Config = None,
    positions_edition: shared.Edition = None,
    encoding: shared.Encoding = None,
    sheet: shared.Sheet = None,
) -> int:
    """Print the separation angles of F.1249 Annex 2."""
    from compliance.models.settings import Options
    from compliance.output.files import refuse_inputs
    from compliance.output.formats import separations
    from compliance.pipeline import load_settings
    from compliance.rules.stations.study import StationStudy

    log = Log()
    options = Options(config=config, columns=columns, positions_edition=positions_edition, encoding=encoding)
    settings = load_settings(options, log)
    flags = [
        _Flag("--latitude", column="latitude", text=latitude),
        _Flag("--longitude", column="longitude", text=longitude),
        _Flag("--azimuth", column="azimuth_deg", text=azimuth),
        _Flag("--elevation", column="elevation_deg", text=elevation),
        _Flag("--altitude-m", column="altitude_m", text=altitude),
        _Flag("--horizon-m", column="horizon_m", text=horizon, required=False),
    ]
    if file and any(flag.text for flag in flags):
        raise InputError("give a file or one station's flags, not both")
    with busy("reading the stations"):
        stations = _read_geometry(file, sheet, settings, log) if file else _one_station(flags)
    refuse_inputs(targets=[output], inputs=[file, *settings.checksums])
    tell_log(log)

    study = StationStudy(stations, settings.criteria)
    match format:
        case Format.text:
            emit_text(separations.as_text(study, in_full), output)
        case Format.json:
            emit_data(separations.as_json(study, log), output)
        case Format.csv:
            emit_data(separations.as_csv(study), output)
    if log.errors:
        return BAD_INPUT
    return SUCCESS if study.geometry.aimed.all() else INCOMPLETE


def _read_geometry(file: Path, sheet: str | None, settings: "Settings", log: Log) -> "Stations":
    from compliance.readers.files.sources import Library
    from compliance.readers.stations.table import TableOptions, read_stations

    library = Library(settings.encoding)
    source = library.open(file)
    options = TableOptions(column_map=settings.column_map(file), sheet=sheet, geometry_only=True)
    return read_stations(source, options, library, log)


def _one_station(flags: list[_Flag]) -> "Stations":
    from compliance.readers.stations.table import station_from_flags

    lacking = [flag.name for flag in flags if flag.required and not flag.text]
    if lacking:
        raise InputError(f"give a file, or for one station also {listed(lacking)}")
    return station_from_flags({flag.column: flag.text or "" for flag in flags})
