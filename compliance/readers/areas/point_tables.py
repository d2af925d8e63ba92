"""Test points from a table, in any of the forms that a station table may take."""

import numpy as np

from compliance.models import input_limits
from compliance.models.column_maps import ColumnMap
from compliance.models.filings import POINT_NAME_CHARACTERS, TestPoint
from compliance.models.findings import finite
from compliance.problems import InputError, Log, Problem
from compliance.readers.files.sources import Source
from compliance.readers.tables.headers import bind, header_score
from compliance.readers.tables.open_table import open_table
from compliance.readers.tables.records import Records, first_chunk, read_records
from compliance.readers.tables.table import Wanted

_COLUMNS = ("id", "name", "latitude", "longitude", "altitude_m")


def _read_rows(source: Source, log: Log) -> Records:
    # Warnings go to the run's log. Errors are kept apart, to be raised together.
    table_log = Log(warnings=log.warnings)
    no_map = ColumnMap()
    table = open_table(source, Wanted(header_score(no_map)), table_log)
    all_bindings = bind(source.name, table, first_chunk(table), no_map, table_log)
    bindings = [binding for binding in all_bindings if binding.quantity.key in _COLUMNS]
    records = read_records(source.name, table, bindings, no_map, table_log)

    input_limits.refuse_above(input_limits.TEST_POINTS, len(records), "test points", source.name)
    if len(records) == 0 or not records.has("latitude", "longitude"):
        message = "expected rows under latitude and longitude"
        raise InputError(Problem(source.name, table.header_line, "latitude", message))
    for key in ("latitude", "longitude"):
        is_blank = np.isnan(records.number(key))
        records.reject(is_blank, key, lambda _: "is blank; every test point needs it")
    if table_log.errors:
        raise InputError(*table_log.errors)
    return records


def read_test_points(source: Source, log: Log) -> list[TestPoint]:
    """Raises InputError for any bad row, since an area with a point missing could pass."""
    records = _read_rows(source, log)
    ids = records.text("id").tolist()
    names = records.text("name").tolist()
    latitudes = records.number("latitude").tolist()
    longitudes = records.number("longitude").tolist()
    altitudes_m = records.number("altitude_m").tolist()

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
