"""Station tables and T11 notices to stations."""

from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from compliance.models.column_maps import ColumnMap
from compliance.models.quantities import RADIO_KEYS
from compliance.models.stations import Stations
from compliance.notation.wording import listed, plural
from compliance.problems import InputError, Log, file_error
from compliance.readers.files.kinds import is_notice_file
from compliance.readers.files.sources import Library, Source
from compliance.readers.stations.assembly import assemble, good_stations
from compliance.readers.stations.defaults import apply_defaults
from compliance.readers.stations.doubted_cells import doubt_what_was_read
from compliance.readers.stations.required_columns import may_hold_stations, missing_columns_problem
from compliance.readers.tables.bindings import Binding, first_index
from compliance.readers.tables.headers import bind, header_score
from compliance.readers.tables.open_table import open_table
from compliance.readers.tables.records import Records, first_chunk, read_records
from compliance.readers.tables.table import Chunk, Table, Wanted

if TYPE_CHECKING:
    from compliance.geography.terrain.mosaic import Terrain


class NotATableError(InputError):
    """The file reads well, but nothing in it looks like a station."""


class TableOptions(NamedTuple):
    column_map: ColumnMap
    sheet: str | None = None  # in place of the map's
    geometry_only: bool = False  # the columns of the radio are neither required nor read
    terrain: "Terrain | None" = None


def _require_columns(file: str, table: Table, bindings: list[Binding], options: TableOptions) -> None:
    problem = missing_columns_problem(
        file,
        table,
        bindings,
        options.column_map,
        geometry_only=options.geometry_only,
        has_terrain=options.terrain is not None,
    )
    if problem is None:
        return
    if may_hold_stations(table, options.column_map):
        raise InputError(problem)
    raise NotATableError(problem)


def _bindings_to_read(bindings: list[Binding], options: TableOptions) -> list[Binding]:
    if options.geometry_only:
        return [binding for binding in bindings if binding.quantity.key not in RADIO_KEYS]
    return bindings


def _records_of_table(source: Source, options: TableOptions, log: Log) -> Records:
    column_map = options.column_map
    wanted = Wanted(
        score=None if column_map.headerless else header_score(column_map),
        sheet=options.sheet if options.sheet else column_map.sheet,
        column_map=column_map,
    )
    table = open_table(source, wanted, log)
    first = first_chunk(table)
    bindings = bind(source.name, table, first, column_map, log, with_radio=not options.geometry_only)
    _require_columns(source.name, table, bindings, options)
    read_indices = {index for binding in bindings for index in binding.indices}
    # In a short row, a figure may have shifted into a column of text that is read.
    name_index, latitude_index = first_index(bindings, "name"), first_index(bindings, "latitude")
    has_late_text = name_index is not None and name_index > (latitude_index or 0)
    if options.geometry_only or (len(read_indices) == len(table.header) and not has_late_text):
        return read_records(source.name, table, bindings, column_map, log)

    from compliance.readers.tables.suspects import SuspectFinder

    finder = SuspectFinder(source.name, table, first, bindings, column_map)
    return read_records(source.name, table, bindings, column_map, log, finder)


def _records_of_notices(source: Source, options: TableOptions, log: Log) -> Records:
    """Notices have keys of their own, so a map can neither name nor filter their columns."""
    from compliance.readers.stations.t11 import NOTICE_BINDINGS, read_notices

    table, lines_without_default = read_notices(source, log)
    records = read_records(source.name, table, _bindings_to_read(NOTICE_BINDINGS, options), ColumnMap(), log)
    records.without_default = {key: np.isin(records.lines, lines) for key, lines in lines_without_default.items()}
    return records


def _note_rows_left_out(records: Records, column_map: ColumnMap) -> None:
    if records.rows_left_out:
        conditions = listed([f"{name} is {listed(values, 'or')}" for name, values in column_map.keep.items()])
        left_out = plural(records.rows_left_out, "row")
        records.log.assume(records.file, f"only rows where {conditions} are checked; {left_out} left out")


def _require_rows(records: Records) -> None:
    if len(records):
        return
    if records.log.errors:
        # The errors in the log already say why there are none.
        raise InputError
    reason = "the [keep] filter leaves no rows" if records.rows_left_out else "the table has no stations"
    raise file_error(records.file, reason, records.row_log.header_line)


def read_stations(source: Source, options: TableOptions, library: Library, log: Log) -> Stations:
    """The stations of a file. Bad rows go to the log; a file that cannot be read raises InputError."""
    if is_notice_file(source):
        records = _records_of_notices(source, options, log)
    else:
        records = _records_of_table(source, options, log)
    _note_rows_left_out(records, options.column_map)
    _require_rows(records)
    if options.terrain is not None:
        from compliance.readers.stations.tile_heights import fill_blank_ground

        fill_blank_ground(records, options.terrain, options.column_map)
    apply_defaults(records, options.column_map)
    stations = assemble(records, source, library, geometry_only=options.geometry_only)
    stations = replace(stations, terrain=options.terrain)
    if options.terrain is not None:
        from compliance.readers.stations.tile_aims import doubt_elevations_from_tiles
        from compliance.readers.stations.tile_heights import doubt_antennas_under_tiles

        doubt_antennas_under_tiles(records, stations, options.terrain)
        doubt_elevations_from_tiles(records, stations, options.terrain)
    if not options.geometry_only:
        doubt_what_was_read(records, stations)
    return good_stations(stations, records)


def station_from_flags(cells: dict[str, str]) -> Stations:
    """One station's geometry from the command line, by the names of its columns. It is read as carefully as a row."""
    no_file = Source("", b"")
    no_map = ColumnMap()
    log = Log()
    row = Chunk(lines=[1], columns=[[cell] for cell in cells.values()])
    table = Table(header=list(cells), header_line=1, chunks=lambda: iter([row]), numbered_columns=False)
    bindings = bind(no_file.name, table, row, no_map, log)
    records = read_records(no_file.name, table, bindings, no_map, log)
    stations = good_stations(assemble(records, no_file, Library(), geometry_only=True), records)
    if log.errors:
        raise InputError(*(error.message for error in log.errors))
    if not len(stations):
        raise InputError("the flags are blank")
    return stations
