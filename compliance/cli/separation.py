"""separation: the Annex 2 table."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from compliance.cli import options as shared
from compliance.cli.console import BAD_INPUT, emit, tell_log
from compliance.cli.options import angle, option
from compliance.notation.wording import listed
from compliance.problems import InputError, Log

_INCOMPLETE = 3


class Format(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"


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
    from compliance.readers.files.sources import Library
    from compliance.readers.stations.table import TableOptions, read_stations, station_from_flags
    from compliance.rules.stations.study import StationStudy

    log = Log()
    settings = load_settings(Options(config, columns, positions_edition=positions_edition, encoding=encoding), log)
    flags = {
        "latitude": latitude,
        "longitude": longitude,
        "azimuth_deg": azimuth,
        "elevation_deg": elevation,
        "altitude_m": altitude,
    }
    if file:
        if horizon or any(flags.values()):
            raise InputError("give a file or one station's flags, not both")
        library = Library(settings.encoding)
        stations = read_stations(library.open(file), TableOptions(settings.column_map(file), sheet, True), library, log)
    elif lacking := [f"--{key.removesuffix('_deg').replace('_', '-')}" for key, text in flags.items() if not text]:
        raise InputError(f"give a file, or for one station also {listed(lacking)}")
    else:
        stations = station_from_flags({key: text or "" for key, text in (flags | {"horizon_m": horizon}).items()})
    refuse_inputs([output], [*filter(None, [file]), *settings.checksums])
    tell_log(log)
    study = StationStudy(stations, settings.criteria)
    if format == Format.text:
        emit(separations.as_text(study, in_full), output, for_people=True)
    else:
        emit(separations.as_json(study, log) if format == Format.json else separations.as_csv(study), output)
    return BAD_INPUT if log.errors else 0 if study.geometry.aimed.all() else _INCOMPLETE
