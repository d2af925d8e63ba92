import pytest

import compliance
from compliance.models.column_maps import ColumnMap
from compliance.readers.files.sources import Source
from compliance.readers.tables.headers import header_score
from compliance.readers.tables.table import Wanted
from compliance.readers.tables.workbooks import read_workbook
from tests.helpers import essence, table, write
from tests.readers.tables.sheets.books import (
    EVERY_FORMAT,
    HEADER,
    Cell,
    check,
    eirps_dbw,
    errors,
    ods,
    station,
    xlsx,
)

every_format = pytest.mark.parametrize("make", EVERY_FORMAT)


def tall(name):
    return Cell(name, down=2)


@every_format
def test_a_merged_cell_holds_for_every_row_that_it_covers(make):
    rows = [
        [Cell("Register of links", across=11)],
        [*HEADER, "atpc_db"],
        [*station(latitude=Cell(0, down=3)), Cell(14, down=2)],
        [*station(id="B", latitude=None, eirp_dbw=42), None],
        [*station(id="C", latitude=None, eirp_dbw=50), None],
    ]
    results = check(make({"S": rows}))
    assert eirps_dbw(results) == [44, 56, 50]
    assert results.exit_code == 1


@every_format
def test_a_station_on_two_rows_that_are_all_merged_is_one(make):
    assert eirps_dbw(check(make({"S": [HEADER, [tall(value) for value in station()], []]}))) == [30]


@every_format
def test_a_filter_sees_a_merged_status(make):
    rows = [[*HEADER, "status"], [*station(), tall("live")], [*station(id="B", eirp_dbw=60), None]]
    assert eirps_dbw(check(make({"S": rows}), columns=write("m.toml", '[keep]\nstatus = ["live"]'))) == [30, 60]


@every_format
def test_a_header_of_two_rows(make):
    top = [tall("id"), Cell("Latitude", across=3), None, None, Cell("Transmitter", across=2), None]
    top += [Cell("Receiver", across=4), None, None, None, "Frequency", tall("Bandwidth (MHz)")]
    top += [Cell("Power levels", across=3), None, None]
    bottom = [None, "deg", "min", "N/S", "Longitude", "Altitude (m)", "Lat", "Lon", "Altitude (m)", "Gain (dBi)"]
    bottom += ["GHz", None, "EIRP (dBm)", "Gain (dBi)", "ATPC (dB)"]
    row = ["A", 0, 30, "S", 47, 100, -0.5, 47.1, 150, 20, 26, 10, 60, 41.68, 3]
    plain = {"latitude": -0.5, "rx_latitude": -0.5, "rx_longitude": 47.1, "rx_altitude_m": 150, "atpc_db": 3}
    expected = essence(compliance.check(table(plain | {"azimuth_deg": "", "elevation_deg": ""})))
    rows = [[Cell("Far North region", across=15)], top, bottom, row]
    assert essence(compliance.check(write("a.xls", make({"S": rows})))) == expected


@every_format
def test_units_under_a_header_whose_other_cells_are_tall(make):
    top = [*map(tall, HEADER[:8]), "EIRP", tall("gain_dbi")]
    assert eirps_dbw(check(make({"S": [top, [*[None] * 8, "dBm", None], station(eirp_dbw=86)]}))) == [56]


@every_format
def test_two_columns_under_one_known_name_are_not_guessed_at(make):
    top = [*map(tall, HEADER), Cell("atpc_db", across=2), None]
    results = check(make({"S": [top, [*[None] * 10, "usual", "most"], [*station(), 0, 30]]}))
    assert errors(results) == [(2, "atpc_db usual")]
    without_labels = [[*HEADER, Cell("atpc_db", across=2), None], [*station(), 0, 30]]
    assert errors(check(make({"S": without_labels}))) == [(2, "atpc_db")]


@every_format
def test_cells_that_are_merged_only_to_widen_a_column(make):
    rows = [[*HEADER, Cell("atpc_db", across=2), None, "note"], [*station(), Cell(3, across=2), None, "x"]]
    assert eirps_dbw(check(make({"S": rows}))) == [33]


@every_format
def test_one_figure_over_two_quantities_is_refused_and_a_dash_is_not(make):
    rows = [
        [*HEADER, "feeder_loss_db", "atpc_db"],
        [*station(), Cell(2, across=2), None],
        [*station(id="B"), Cell("n/a", across=2), None],
    ]
    assert errors(check(make({"S": rows}))) == [(2, "atpc_db")]


def test_a_different_value_under_a_merge_is_refused():
    rows = [HEADER, station(eirp_dbw=Cell(30, down=3)), station(id="B"), station(id="C", eirp_dbw=60)]
    assert errors(check(ods({"S": rows}))) == [(4, "eirp_dbw")]


def test_a_map_keeps_the_names_and_the_stored_text_that_it_speaks_of():
    column_map = ColumnMap(columns={"latitude": "Lat", "id": "No"}, keep={"Band": ["26"]})
    rows = [
        [Cell("Tx", across=2), None, Cell("Licence", across=2), None],
        ["Lat", "Lon", "No", "Band"],
        [Cell(20, '0"S"'), 30, Cell(7, '"LK-"000'), Cell(26, '0" GHz"')],
    ]
    wanted = Wanted(header_score(column_map), column_map=column_map)
    read = read_workbook(Source("a.xlsx", xlsx({"S": rows})), wanted)
    assert read.header == ["Lat", "Tx Lon", "No", "Band"]
    assert list(next(read.chunks()).columns) == [("20S",), ("30",), ("7",), ("26",)]
