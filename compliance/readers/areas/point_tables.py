"""Test points from a table, in any of the forms that a station table may take."""

from dataclasses import replace

import numpy as np

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.models.filings import POINT_NAME_CHARACTERS, TestPoint
from compliance.models.findings import finite
from compliance.notation.units import squash
from compliance.problems import InputError, Log, Problem
from compliance.readers.files.sources import Source
from compliance.readers.tables.bindings import Binding
from compliance.readers.tables.headers import bind, header_score
from compliance.readers.tables.open_table import open_table
from compliance.readers.tables.records import Records, first_chunk, read_records
from compliance.readers.tables.table import Table, Wanted
from compliance.readers.tables.table_logs import HeaderLog

_COLUMNS = ("id", "name", "latitude", "longitude", "altitude_m", "ground_m")
# What a doubt about a row has to change, to matter to a test point.
_PLACE_FIELDS = frozenset({"latitude_deg", "longitude_deg", "altitude_m"})
# In a station table these would be the beam's angle, which a test point does not have.
_BARE_ELEVATION = ["elevation", "elev"]
_HEIGHT_WORDS = ("elev", "height")


def _log_doubts(records: Records, log: Log) -> None:
    """The beam rules judge one reading only, so a point that may lie elsewhere leaves the run incomplete."""
    for doubt in records.doubts:
        if _PLACE_FIELDS.intersection(doubt.reading.values()):
            row = doubt.rows.item(0)
            message = f"{doubt.describe(row)}. To settle it, {doubt.settle}"
            log.doubt(records.file, message, line=records.lines.item(row))


def _warn_of_unread_heights(file: str, table: Table, bindings: list[Binding], log: Log) -> None:
    if any(binding.quantity.key in ("altitude_m", "ground_m") for binding in bindings):
        return
    for index, header in enumerate(table.header):
        if squash(header).startswith(_HEIGHT_WORDS):
            advice = "is not read, so the heights come from a map; if it is above sea level, name it altitude_m"
            HeaderLog(file, table, log).warn(index, advice)


def _read_rows(source: Source, log: Log) -> Records:
    # Errors are kept apart, to be raised together. All else goes to the run's log.
    table_log = replace(log, errors=[])
    column_map = ColumnMap(ignore=_BARE_ELEVATION)
    table = open_table(source, Wanted(header_score(column_map)), table_log)
    all_bindings = bind(source.name, table, first_chunk(table), column_map, table_log)
    bindings = [binding for binding in all_bindings if binding.quantity.key in _COLUMNS]
    records = read_records(source.name, table, bindings, column_map, table_log)

    input_limits.refuse_above(input_limits.TEST_POINTS, len(records), "test points", source.name)
    if len(records) == 0 or not records.has("latitude", "longitude"):
        message = "expected rows under latitude and longitude"
        raise InputError(Problem(source.name, table.header_line, "latitude", message))
    for key in ("latitude", "longitude"):
        is_blank = np.isnan(records.number(key))
        records.reject(is_blank, key, lambda _: "is blank; every test point needs it")
    if table_log.errors:
        raise InputError(*table_log.errors)
    _warn_of_unread_heights(source.name, table, bindings, log)
    _log_doubts(records, log)
    return records


def read_test_points(source: Source, log: Log) -> list[TestPoint]:
    """Raises InputError for any bad row, since an area with a point missing could pass."""
    records = _read_rows(source, log)
    ids = records.text("id").tolist()
    names = records.text("name").tolist()
    latitudes = records.number("latitude").tolist()
    longitudes = records.number("longitude").tolist()
    # A home's dish stands near enough to the ground.
    altitudes_m = np.where(
        records.gives("altitude_m"), records.number("altitude_m"), records.number("ground_m")
    ).tolist()

    points = []
    for row in range(len(records)):
        name = names[row] or ids[row]
        points.append(
            TestPoint(
                name=name[:POINT_NAME_CHARACTERS],
                latitude=latitudes[row],
                longitude=longitudes[row],
                altitude_m=finite(altitudes_m[row]),
            )
        )
    return points
