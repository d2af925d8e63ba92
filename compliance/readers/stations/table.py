"""Station tables and T11 notices to stations."""

from dataclasses import dataclass

import numpy as np

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import meaning_of
from compliance.models.stations import Stations
from compliance.notation.wording import listed, plural, quoted
from compliance.problems import InputError, Log, Problem, file_error
from compliance.readers.files.kinds import is_notice_file
from compliance.readers.files.sources import Library, Source
from compliance.readers.stations import aim, radio
from compliance.readers.stations.defaults import apply_defaults
from compliance.readers.stations.t11 import read_notices
from compliance.readers.tables.cells import NON_DIRECTIONAL
from compliance.readers.tables.headers import Binding, bind, header_score
from compliance.readers.tables.open_table import open_table
from compliance.readers.tables.records import Records, first_chunk, read_records
from compliance.readers.tables.table import Chunk, Table, Wanted

# Each need is met by any one of its sets of columns.
_GEOMETRY_NEEDS = (
    [("latitude",)],
    [("longitude",)],
    [("altitude_m",), ("ground_m", "mast_m")],
    [("azimuth_deg",), ("rx_latitude", "rx_longitude")],
)
_RADIO_NEEDS = ([("frequency_mhz",)],)


class NotATableError(InputError):
    """The file reads well, but nothing in it looks like a station."""


@dataclass(frozen=True)
class TableOptions:
    column_map: ColumnMap
    sheet: str | None = None
    geometry_only: bool = False


def _looks_like_ours(table: Table, column_map: ColumnMap) -> bool:
    """Whether a table without our columns may still be a station table, with a lost or foreign header."""
    known = {meaning.quantity.key for name in table.header if (meaning := meaning_of(name))}
    if column_map.columns or known - {"id", "name", "pattern"}:
        return True
    first = first_chunk(table)
    figures = sum(bool(column) and column[-1].strip(" +-")[:1].isdigit() for column in first.columns)
    return figures >= 6


def _require_columns(file: str, table: Table, bindings: list[Binding], options: TableOptions) -> None:
    defaults = (meaning_of(key) for key in options.column_map.defaults)
    given = {binding.quantity.key for binding in bindings} | {m.quantity.key for m in defaults if m}
    unmet = [
        need
        for need in _GEOMETRY_NEEDS + (() if options.geometry_only else _RADIO_NEEDS)
        if not any(given.issuperset(keys) for keys in need)
    ]
    if not unmet:
        return
    wanted = listed([" + ".join(need[0]) + "".join(f" (or {' + '.join(k)})" for k in need[1:]) for need in unmet])
    seen = listed([quoted(name) for name in table.header if name.strip()], most=12) or "nothing"
    message = f"no column for {wanted}; the header has {seen}. Rename the columns, or map them with --columns"
    error = InputError if _looks_like_ours(table, options.column_map) else NotATableError
    raise error(Problem(file, table.header_line, unmet[0][0][0], message))


def _records(source: Source, options: TableOptions, log: Log) -> Records:
    column_map = options.column_map
    if is_notice_file(source):
        table, bindings = read_notices(source, log)
        column_map = ColumnMap(column_map.file, defaults=column_map.defaults)
    else:
        score = None if column_map.headerless else header_score(column_map)
        table = open_table(source, Wanted(score, options.sheet or column_map.sheet), log)
        bindings = bind(source.name, table, first_chunk(table), column_map, log)
        _require_columns(source.name, table, bindings, options)
    if options.geometry_only:
        bindings = [binding for binding in bindings if binding.quantity.key not in radio.KEYS]
    records = read_records(source.name, table, bindings, column_map, log)
    if records.filtered:
        kept = listed([f"{name} is {listed(values, 'or')}" for name, values in column_map.keep.items()])
        log.assume(source.name, f"only rows where {kept} are checked; {plural(records.filtered, 'row')} left out")
    if not len(records) and log.errors:
        raise InputError
    if not len(records):
        reason = "the [keep] filter leaves no rows" if records.filtered else "the table has no stations"
        raise file_error(source.name, reason, table.header_line)
    return records


def assemble(records: Records, source: Source, library: Library, geometry_only: bool = False) -> Stations:
    """The good rows as stations. The others get their errors."""
    for key in ("latitude", "longitude", *(() if geometry_only else ["frequency_mhz"])):
        records.reject(np.isnan(records.number(key)), key, lambda _: "is blank; every station needs it")
    non_directional = records.number("azimuth_deg") == NON_DIRECTIONAL
    pointing = aim.pointing(records, non_directional)
    narrowest_mhz, widest_mhz = radio.bandwidths(records)
    eirp_dbw, antenna_power_dbw, gain_dbi = radio.powers(records, widest_mhz)
    radio.check_dish(records, gain_dbi, widest_mhz)
    radio.check_diffraction(records)
    pattern, envelopes = radio.patterns(records, source, library)
    stations = Stations(
        file=records.file,
        line=records.lines,
        id=records.text("id"),
        name=records.text("name"),
        pointing=pointing,
        non_directional=non_directional,
        azimuth_derived=np.isnan(records.number("azimuth_deg")) & np.isfinite(pointing.azimuth_deg),
        elevation_derived=np.isnan(records.number("elevation_deg")) & np.isfinite(pointing.elevation_deg),
        frequency_mhz=records.number("frequency_mhz"),
        narrowest_mhz=narrowest_mhz,
        widest_mhz=widest_mhz,
        eirp_dbw=eirp_dbw,
        declared_density_dbw_mhz=records.number("eirp_density_dbw_mhz"),
        antenna_power_dbw=antenna_power_dbw,
        atpc_db=np.nan_to_num(records.number("atpc_db")),
        gain_dbi=gain_dbi,
        diameter_m=records.number("diameter_m"),
        pattern=pattern,
        water_vapour_g_m3=records.number("water_vapour_g_m3"),
        diffraction_loss_db=records.number("diffraction_loss_db"),
        diffraction_toward_deg=records.number("diffraction_toward_deg"),
        envelopes=envelopes,
    )
    if records.unlisted_errors:
        message = f"{plural(records.unlisted_errors, 'more error')} not listed"
        records.log.errors.append(Problem(records.file, None, None, message))
    return stations.take(~records.bad) if records.bad.any() else stations


def read_stations(source: Source, options: TableOptions, library: Library, log: Log) -> Stations:
    """The stations of a file. Bad rows go to the log; a file that cannot be read raises InputError."""
    records = _records(source, options, log)
    apply_defaults(records, options.column_map)
    return assemble(records, source, library, options.geometry_only)


def station_from_flags(cells: dict[str, str]) -> Stations:
    """One station's geometry from the command line, read with the same care as a row."""
    log = Log()
    table = Table(
        list(cells), 1, lambda: iter([Chunk([1], [[cell] for cell in cells.values()])]), numbered_columns=False
    )
    records = read_records("", table, bind("", table, first_chunk(table), ColumnMap(), log), ColumnMap(), log)
    stations = assemble(records, Source("", b""), Library(), geometry_only=True)
    if log.errors or not len(stations):
        raise InputError(*(error.message for error in log.errors) if log.errors else ["the flags are blank"])
    return stations
