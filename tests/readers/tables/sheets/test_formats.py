import io

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import compliance
from compliance.readers.tables.sheets.shown import as_shown
from tests.helpers import essence, table, write
from tests.readers.tables.sheets.books import HEADER, Cell, check, errors, ods, patched, station, xls, xlsx, xml2003

# The column, the stored value, its format, and the plain value that the cell shows.
READ = [
    ("latitude", 20.126, '0.00"°S"', -20.126),
    ("latitude", 20, r"0.00\°\S", -20),
    ("latitude", 20, '"S "General', -20),
    ("latitude", -20, '0.0"°N";0.0"°S"', -20),
    ("latitude", 20, '0.0"°S";0.0"°N"', -20),
    ("latitude", -20, '0.0"°S";0.0"°N"', 20),
    ("latitude", -20, '[<0]0.0" S";0.0" N"', -20),
    ("latitude", -20, '0.0"°N"', -20),
    ("latitude", "20", '@" S"', -20),
    ("latitude", 203036.0, '00"°"00"′"00.0"″S"', -20.51),
    ("longitude", 47, '0.0" W"', -47),
    ("elevation_deg", 2, r"\-0.0", -2),
    ("elevation_deg", -2, "+0.0°;-0.0°;0°", -2),
    ("elevation_deg", -2, "0.0_);(0.0)", -2),
    ("elevation_deg", -2, "0.0;[Red]0.0", -2),
    ("elevation_deg", -2, "0.0;0.0-", -2),
    ("elevation_deg", 0, '_-* #,##0.00_-;-* #,##0.00_-;_-* "-"??_-;_-@_-', 0),
    ("eirp_dbw", 80, '0.0" dBm"', 50),
    ("eirp_dbw", 1000, '#,##0" W"', 30),
    ("eirp_dbw", 50, '0.0" dB"', 50),
    ("eirp_dbw", 50, ";;;", 50),
    ("frequency_mhz", 26.125, '0.000" GHz"', 26125),
    ("frequency_mhz", 26125000, '0.0,," GHz"', 26125),
    ("frequency_mhz", 26125, '[>=1000]0.0," GHz";0" MHz"', 26125),
    ("frequency_mhz", 26125, r"#\ ##0.00", 26125),
    ("frequency_mhz", 26125, "[$-409]0.00E+00", 26125),
    ("altitude_m", 1000, '0" ft"', 304.8),
    ("altitude_m", 1000, '0" m ü. NN"', 1000),
    ("altitude_m", -3, '0" m n.p.m."', -3),
    ("altitude_m", 1000, '0" м"', 1000),
    ("frequency_mhz", 26.125, '0.000" ГГц"', 26125),
    ("eirp_dbw", 80, '0" дБм"', 50),
    ("latitude", 20, '0"° ю.ш."', -20),
    ("azimuth_deg", 20, '0.0"°T"', 20),
    ("azimuth_deg", 0, '0;-0;"ND"', "ND"),
    ("id", 7, '"LK-"000', "7"),
]
REFUSED = [
    ("elevation_deg", 0.02, "0.0%"),
    ("eirp_dbw", 0.6, "0%"),
    ("frequency_mhz", 26125, "0.000,"),
    ("elevation_deg", -2, "0.0;0.0"),
    ("eirp_dbw", 435, '0"."0'),
    ("eirp_dbw", 40, '0" dBµV"'),
    ("latitude", 20, '0.0"°E"'),
    ("azimuth_deg", 20, '0.0"°M"'),
    ("altitude_m", 30, '0" m über Grund"'),
    ("eirp_dbw", 1, '0" МВт"'),
    ("latitude", 20.3, '0.00"′"00'),
    ("latitude", 1.9, '[h]"°"mm'),
]


def assert_shows(book, column, shown):
    def stations(path):
        results = compliance.check(path)
        pointing = results.assessments[0].stations.stations.pointing
        return (
            essence(results),
            round(pointing.latitude_deg[0], 9),
            pointing.longitude_deg[0],
            pointing.elevation_deg[0],
        )

    assert stations(write("a.xls", book)) == stations(table({column: shown}))


@pytest.mark.parametrize("make", [xlsx, xls, xml2003])
@pytest.mark.parametrize(("column", "stored", "code", "shown"), READ)
def test_a_cell_is_read_as_it_shows(make, column, stored, code, shown):
    assert_shows(make({"S": [HEADER, station(**{column: Cell(stored, code)})]}), column, shown)


@pytest.mark.parametrize("make", [xlsx, xls, xml2003])
@pytest.mark.parametrize(("column", "stored", "code"), REFUSED)
def test_a_format_that_leaves_the_number_unclear_is_refused(make, column, stored, code):
    assert errors(check(make({"S": [HEADER, station(**{column: Cell(stored, code)})]}))) == [(2, column)]


def test_a_style_that_is_given_twice_counts_once():
    book = xlsx({"S": [HEADER, station(latitude=Cell(20, '0"S"'))]})
    plain = '<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>'
    twice = f"<AlternateContent><Choice>{plain}</Choice><Fallback>{plain}</Fallback></AlternateContent>"
    assert_shows(patched(book, plain, twice), "latitude", -20)


def ods_with(column, stored, parts, cell_style='style:data-style-name="N"'):
    styles = (
        '<number:number-style style:name="North"><number:number/><number:text>N</number:text></number:number-style>'
        f'<number:number-style style:name="N">{parts}</number:number-style>'
        '<style:style style:name="parent" style:family="table-cell" style:data-style-name="N"/>'
        f'<style:style style:name="own" style:family="table-cell" {cell_style}></style:style>'
    )
    return ods({"S": [HEADER, station(**{column: Cell(stored, "own")})]}, styles=styles)


SOUTH = "<number:number/><number:text>°S</number:text>"
BY_SIGN = SOUTH + '<style:map style:condition="value()&gt;=0" style:apply-style-name="North"/>'
EMBEDDED = '<number:number><number:embedded-text number:position="2">°</number:embedded-text></number:number>'
SCALED = '<number:number number:display-factor="1000"/>'


@pytest.mark.parametrize(
    ("column", "stored", "parts", "shown"),
    [
        ("latitude", 20, SOUTH, -20),
        ("latitude", 20, BY_SIGN, 20),
        ("latitude", -20, BY_SIGN, -20),
        ("latitude", 2030, EMBEDDED, 20.5),
        ("elevation_deg", 2, "<number:text>-</number:text><number:number/>", -2),
        ("frequency_mhz", 26125000, SCALED + "<number:text> MHz</number:text>", 26125),
    ],
)
def test_an_ods_cell_is_read_as_it_shows(column, stored, parts, shown):
    assert_shows(ods_with(column, stored, parts), column, shown)


def test_an_ods_style_may_come_from_a_parent_or_a_column():
    assert_shows(ods_with("latitude", 20, SOUTH, 'style:parent-style-name="parent"'), "latitude", -20)
    columns = '"show"><table:table-column/><table:table-column table:default-cell-style-name="own"/>'
    book = patched(ods_with("latitude", 20, SOUTH), ' table:style-name="own"', "", '"show">', columns)
    assert_shows(book, "latitude", -20)


def test_ods_percent_scale_and_condition_are_refused():
    percent = patched(
        ods_with("elevation_deg", 0.02, ""), '"float" office:value="0.02"', '"percentage" office:value="1"'
    )
    assert errors(check(percent)) == [(2, "elevation_deg")]
    assert errors(check(ods_with("frequency_mhz", 26125, SCALED))) == [(2, "frequency_mhz")]
    by_condition = ods_with("latitude", 20, SOUTH, '><style:map style:apply-style-name="parent"/')
    assert errors(check(by_condition)) == [(2, "latitude")]


def test_a_conditional_format_that_adds_a_hemisphere_is_refused():
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, station())
        for cells, style in [
            ("I2:I9", {"bold": True}),
            ("B2:B9", {"num_format": '0"S"'}),
            ("C2", {"num_format": "0.0"}),
        ]:
            sheet.conditional_format(cells, {"type": "no_blanks", "format": book.add_format(style)})
    assert errors(check(buffer.getvalue())) == [(2, "latitude")]


@given(st.floats(), st.lists(st.sampled_from([*'0#?.,;%"\\-S@_*[]( ', "[<0]", "[Red]", "E+0", "General"])).map("".join))
def test_any_format_gives_the_number_or_a_text(number, code):
    shown = as_shown(number, code)
    assert shown is number or isinstance(shown, str)
