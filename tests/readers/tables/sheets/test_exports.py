"""HTML and XML 2003, which programs export under the name .xls."""

import pytest
from hypothesis import given

import compliance
from tests.helpers import essence, write
from tests.readers.files.test_damage import EDITS, damaged
from tests.readers.tables.sheets.books import HEADER, Cell, check, eirps_dbw, errors, html, station, xml2003
from tests.readers.tables.test_forms import CLEAN, TYPED

HEAD = "<tr>" + "".join(f"<th>{name}" for name in HEADER)


def page(eirp="60", attributes=""):
    """With none of the closing tags that HTML lets a page leave out."""
    cells = "".join(f"<TD>{value}" for value in station()[:8])
    return f"<TABLE border=1>{HEAD}\n<TR>{cells}<TD {attributes}>{eirp}<TD>41.68</TABLE>"


@pytest.mark.parametrize("make", [html, xml2003])
@pytest.mark.parametrize("name", ["a.xls", "a.csv", "a.xml", "a.html", "a", "a.doc", "a.php", "changes.html"])
def test_an_export_gives_the_findings_of_the_plain_table_under_any_name(make, name):
    write(f"in/{name}", make({"S": TYPED}))
    expected = essence(compliance.check(write("clean.csv", CLEAN)))
    assert essence(compliance.check(f"in/{name}")) == essence(compliance.check("in")) == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250", "iso-8859-2"])
def test_the_declared_encoding_is_used(encoding):
    sheets = {"S": [HEADER, station(id="Šentvid-Č")]}
    as_html = html(sheets).replace("<body>", f'<meta http-equiv=x content="text/html; charset={encoding}"><body>')
    as_xml = "\n" + xml2003(sheets).replace("?>", f' encoding="{encoding}"?>')
    for text in (as_html, as_xml):
        for data in (text.encode(encoding), text.encode()):
            results = check(data)
            assert (results.findings[0].subject, results.warnings) == ("Šentvid-Č", [])


@pytest.mark.parametrize(
    "text",
    [
        page(),
        "Notice: the cache is cold\n" + page(),
        page("&nbsp;<b>6</b>&#48;\n"),
        page("<script>5</script>60<!-- 5 -->"),
        page('<input type=hidden value=5><input value="60">'),
        page("<table><tr><td>60</table>"),
        page('<span style="DISPLAY: none">1<span>2</span>3</span>60'),
        page("6<i hidden>.</i>0<span class='sr-only'>1"),
        "<style>b, td .key {display:none}</style>" + page("<span class=key>1</span>60"),
        "<style>@media print {.a {color:red} .key {display:none}}</style>" + page("<span class=key>6</span>0"),
        page('<span style="display:none">60</span>', 'style="display:none"'),
        '<meta name=Generator content="Microsoft Excel 15">' + page("6<span style='display:none'>0</span>"),
        f"<table><tr><td>Menu<td>{page()}</table>",
    ],
)
def test_untidy_html(text):
    results = check(text)
    assert (eirps_dbw(results), results.doubts) == ([60], [])


def test_the_number_behind_a_rounded_one():
    assert eirps_dbw(check(page("55.0", 'x:num="55.04"'))) == [55.04]
    assert eirps_dbw(check(page("55,0", 'sdval="55,04"'))) == [55.04]


@pytest.mark.parametrize("cell", ["3<br>5", "3<sup>1</sup>", "<del>3</del>5", "<table><tr><td>3<td>5</table>"])
def test_two_figures_in_a_cell_do_not_run_together(cell):
    assert errors(check(page(cell))) == [(2, "eirp_dbw")]


def test_an_html_row_with_a_cell_too_few_or_too_many():
    assert [error.line for error in check(html({"S": [HEADER, station()[1:], [*station(), 5]]})).errors] == [2, 3]


def test_a_rowspan_ends_with_its_group_of_rows():
    text = page().replace("<tr><th>id", "<thead><tr><th rowspan=9>id").replace("<TR>", "<tbody><TR>")
    assert eirps_dbw(check(text)) == [60]


def test_a_page_that_is_cut_short_or_has_no_table():
    assert "ends inside a table" in check(page().removesuffix("</TABLE>")).errors[0].message
    assert "holds no table" in check("<html><frameset></frameset></html>").errors[0].message


def test_a_sheet_name_is_not_for_a_page():
    assert eirps_dbw(check(page(), sheet="Links")) == [60]


def test_xml_cells_with_no_index_and_with_comments():
    text = xml2003({"S": [HEADER, station(id=Cell("A", down=2)), station(id=None, eirp_dbw=60)]})
    for index in range(1, 11):
        text = text.replace(f' ss:Index="{index}"', "")
    text = text.replace("60</Data>", "60</Data><Comment><ss:Data>5</ss:Data></Comment>")
    assert eirps_dbw(check(text)) == [30, 60]


@pytest.mark.parametrize("declaration", ['[<!ENTITY a "60">]', '[<!ENTITY a SYSTEM "own.txt">]', 'SYSTEM "own.dtd"'])
def test_no_entity_is_expanded(declaration):
    write("own.txt", "60")
    write("own.dtd", '<!ENTITY a "60">')
    text = xml2003({"S": [HEADER, station()]}).replace(">30<", ">&a;<")
    results = check(text.replace("?>", f"?><!DOCTYPE Workbook {declaration}>"))
    assert "declares XML entities" in results.errors[0].message


def test_broken_xml_has_its_place_and_a_far_cell_is_refused():
    text = xml2003({"S": [HEADER, station()]})
    assert check(text.replace(">A<", ">A & B<")).errors[0].line == 3
    far = text.replace('<Row ss:Index="2">', '<Row ss:Index="99999999">')
    assert "25,000,000 cells" in check(far).errors[0].message


@pytest.mark.parametrize("make", [html, xml2003])
@given(edits=EDITS)
def test_damage_gives_a_result_or_a_located_error(make, edits):
    rows = [[Cell("Title", across=3)], HEADER, station(latitude=Cell(1, '0"S"', down=2)), station(latitude=None)]
    results = check(damaged(make({"S": rows}).encode(), edits))
    assert results.errors or results.summary["stations"]
    assert all(error.file and error.message for error in results.errors)
