"""However a failing station is written down, the check does not exit with 0."""

import csv
import gzip
import io
import json
import shutil
import zipfile
from html import escape
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from tests import disguises
from tests.disguises import Register, one_of
from tests.helpers import STATION, table, write

# Far from every limit, and in a band that is shared everywhere.
GOOD = STATION | {
    "id": "good",
    "latitude": 46,
    "longitude": 14,
    "azimuth_deg": 0,
    "frequency_mhz": 23_000,
    "eirp_dbw": 20,
}


@st.composite
def too_strong(draw):
    """Over the 55 dBW of No. 21.3, somewhere in Europe, and facing away from the arc."""
    excess_db = draw(st.integers(2, 20)) / 10
    station = GOOD | {
        "id": "bad",
        "latitude": draw(st.integers(40, 55)),
        "longitude": draw(st.integers(0, 25)),
        "frequency_mhz": one_of(draw, 13_000, 19_500, 23_000),
        "eirp_dbw": 55 + excess_db,
        "gain_dbi": 48,
    }
    return Register(station, excess_db=round(excess_db + 0.1, 1))


@st.composite
def aimed_at_a_relay(draw):
    """From 46°N 14°E, the position 89°E is at 100.9° and 2° up. The limit of 24 dBW/MHz is 34 dBW in 10 MHz."""
    excess_db = draw(st.integers(10, 20)) / 10
    aim = {"altitude_m": 300, "azimuth_deg": 100.9, "elevation_deg": 2}
    station = GOOD | aim | {"id": "bad", "frequency_mhz": draw(st.integers(25_500, 27_000)), "eirp_dbw": 34 + excess_db}
    return Register(station, excess_db=round(excess_db + 0.1, 1))


def as_csv(rows, separator=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=separator).writerows(rows)
    return stream.getvalue()


def workbook(sheets, hidden=None):
    with xlsxwriter.Workbook("register/links.xlsx") as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
            if name == hidden:
                sheet.hide()
            else:
                sheet.activate()


def plain_text(header, bad):
    write("register/links.csv", as_csv([header, bad]))


def text_under_another_name(header, bad):
    write("register/links.prn", as_csv([header, bad], "\t"))


def json_list(header, bad):
    write("register/links.json", json.dumps([dict(zip(header, bad, strict=True))]))


def html_named_xls(header, bad):
    rows = "".join(f"<tr>{''.join(f'<td>{escape(str(cell))}</td>' for cell in row)}</tr>" for row in (header, bad))
    write("register/links.xls", f"<html><body><table>{rows}</table></body></html>")


def xml_named_xls(header, bad):
    def cell(value):
        kind = "String" if isinstance(value, str) else "Number"
        return f'<Cell><Data ss:Type="{kind}">{escape(str(value))}</Data></Cell>'

    space = "urn:schemas-microsoft-com:office:spreadsheet"
    rows = "".join(f"<Row>{''.join(map(cell, row))}</Row>" for row in (header, bad))
    sheet = f'<Worksheet ss:Name="Links"><Table>{rows}</Table></Worksheet>'
    write("register/links.xls", f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}">{sheet}</Workbook>')


def zipped(header, bad):
    with zipfile.ZipFile("register/links.zip", "w") as archive:
        archive.writestr("links.csv", as_csv([header, bad]))


def gzipped(header, bad):
    write("register/links.csv.gz", gzip.compress(as_csv([header, bad]).encode()))


def second_sheet(header, bad):
    more_columns = GOOD | {f"note_{n}": "" for n in range(3)} | {"name": "x", "horizon_m": 0, "feeder_loss_db": 0}
    workbook({"North": [list(more_columns), list(more_columns.values())], "South": [header, bad]})


def beside_a_hidden_example(header, bad):
    workbook({"Example": [list(GOOD), list(GOOD.values())], "Links": [header, bad]}, hidden="Example")


def formulas_never_computed(header, bad):
    workbook({"Links": [header, [cell if isinstance(cell, str) else f"={cell}" for cell in bad[:-2]] + bad[-2:]]})


def merged_with_a_closed_row(header, bad):
    """The row above is in no shared band. Each of its other cells is merged with the failing one's."""
    frequency = header.index("frequency_mhz")
    with xlsxwriter.Workbook("register/links.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, header)
        for column, cell in enumerate(bad):
            if column == frequency:
                sheet.write_column(1, column, [38_000, cell])
            else:
                sheet.merge_range(1, column, 2, column, cell)


FORMS = [
    plain_text,
    text_under_another_name,
    json_list,
    html_named_xls,
    xml_named_xls,
    zipped,
    gzipped,
    second_sheet,
    beside_a_hidden_example,
    formulas_never_computed,
    merged_with_a_closed_row,
]
CASES = [
    *((too_strong, disguise) for disguise in disguises.OF_ANY_STATION + disguises.OF_POWER),
    *((aimed_at_a_relay, disguise) for disguise in disguises.OF_ANY_STATION + disguises.OF_POINTING),
]


def exit_code(register, form):
    """Of a folder that also holds a good table, so that the run has something to pass."""
    for earlier in Path("register").glob("links.*"):
        earlier.unlink()
    table(GOOD, name="register/good.csv")
    form(list(register.station), list(register.station.values()))
    write("map.toml", "\n".join(["ignore = []", *register.map_lines]))
    write("compliance.toml", '[column_maps]\n"links.*" = "map.toml"\n')
    return compliance.check("register", region=register.region).exit_code


@pytest.mark.parametrize(("stations", "disguise"), CASES, ids=lambda function: function.__name__)
@settings(max_examples=20)
@given(data=st.data())
def test_no_disguise_earns_a_pass(stations, disguise, data):
    shutil.rmtree("register", ignore_errors=True)
    register = data.draw(stations())
    disguise(data.draw, register)
    assert exit_code(register, plain_text) != 0
    assert exit_code(register, data.draw(st.sampled_from(FORMS))) != 0


@pytest.mark.parametrize("stations", [too_strong, aimed_at_a_relay])
@pytest.mark.parametrize("form", [plain_text, json_list, html_named_xls, xml_named_xls, merged_with_a_closed_row])
@settings(max_examples=5)
@given(data=st.data())
def test_the_stations_fail_as_they_are_and_pass_with_less_power(stations, form, data):
    """Otherwise the test above could not fail."""
    shutil.rmtree("register", ignore_errors=True)
    register = data.draw(stations())
    assert exit_code(register, form) == 1
    register.station["eirp_dbw"] -= register.excess_db
    assert exit_code(register, form) == 0
