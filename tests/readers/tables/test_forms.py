"""Every way of saving or typing a table gives the findings of the clean one."""

import csv
import io
import json
import re

import pytest
import xlsxwriter
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

import compliance
from tests.helpers import ROOT, essence, real, write

CLEAN = """\
id,name,latitude,longitude,altitude_m,azimuth_deg,elevation_deg,frequency_mhz,bandwidth_mhz,eirp_dbw,gain_dbi,atpc_db
007,Zürich Süd,46.5,14.25,1210.5,101.2,1.6,25732.5,14,43.5,41.5,
B,Crête,-0.5,-47.75,100,269.5,-0.5,6000,30,50,39,3
C,Río,12.125,-170,20,90,0.25,18700,28,40,40,
"""
ROWS = list(csv.reader(CLEAN.splitlines()))
TYPED = [ROWS[0]] + [[*row[:2], *(float(cell) if cell else None for cell in row[2:])] for row in ROWS[1:]]
RECORDS = [dict(zip(TYPED[0], row, strict=True)) for row in TYPED[1:]]


def joined(rows=ROWS, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def changed(*pairs, text=CLEAN):
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def xlsx(sheets):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    sheet.write_formula(y, x, "=1/0", None, cell) if str(cell).startswith("#") else sheet.write(
                        y, x, cell
                    )
    return buffer.getvalue()


def xls(sheets):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for y, row in enumerate(rows):
            for x, cell in enumerate(row):
                sheet.row(y).set_cell_error(x, 0x07) if str(cell).startswith("#") else sheet.write(y, x, cell)
    book.save(buffer)
    return buffer.getvalue()


def ods(sheets):
    book, buffer = OpenDocumentSpreadsheet(), io.BytesIO()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := Table(name=name))
        for row in rows:
            sheet.addElement(line := TableRow())
            for cell in row:
                kind = (
                    {"valuetype": "float", "value": cell}
                    if isinstance(cell, float)
                    else {"valuetype": "string"}
                    if cell
                    else {}
                )
                line.addElement(
                    own := TableCell(
                        **(
                            {"formula": "of:=1/0", "valuetype": "string", "stringvalue": ""}
                            if str(cell).startswith("#")
                            else kind
                        )
                    )
                )
                own.addElement(P(text="" if cell is None else str(cell)))
    book.write(buffer)
    return buffer.getvalue()


GERMAN = joined(delimiter=";").replace(".", ",")
HEADER = CLEAN.partition("\n")[0]
FORMS = {
    "semicolons": joined(delimiter=";"),
    "tabs": joined(delimiter="\t"),
    "bars": joined(delimiter="|"),
    "spaces": "\n".join("   ".join(f'"{cell}"' if " " in cell else cell or "-" for cell in row) for row in ROWS),
    "sep line": "sep=~\n" + joined(delimiter="~"),
    "all quoted": joined(quoting=csv.QUOTE_ALL),
    "space after comma": joined(quoting=csv.QUOTE_ALL).replace('","', '" , "'),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "cp1252": CLEAN.encode("cp1252"),
    "stray byte": CLEAN.encode().replace("í".encode(), b"\xed"),
    "decomposed accents": changed("ü", "u\u0308"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "titles": 'Register of links, "2026\nid of export: 7\n\n' + CLEAN,
    "numbered columns": "1,2,3,4,5,6,7,8,9,10,11,12\n" + CLEAN,
    "header as a comment": "# " + CLEAN,
    "header under a comment like it": f"# {HEADER}\n{CLEAN}",
    "code fence": f"```csv\n{CLEAN}```\n",
    "no-break space and padding": changed("h S", "h\xa0S", "Río", "Río\0\0"),
    "empty rows": changed("\nB", "\n\n,,,,\n   \nB") + ",,,,,,,,,,,\n",
    "empty columns": joined([["", *row[:3], "", *row[3:], ""] for row in ROWS]),
    "separator after rows": HEADER + "\n" + "".join(f"{line},\n" for line in CLEAN.splitlines()[1:]),
    "trimmed rows": changed("41.5,\n", "41.5\n", "40,40,\n", "40,40\n"),
    "dash and n/a": changed("41.5,\n", "41.5,-\n", "40,40,", "40,40,N/A"),
    "line break in a note": joined(
        [[*row, note] for row, note in zip(ROWS, ["note", "a\nb, c", "", 'say "hi"'], strict=True)]
    ),
    "stray quotes": "".join(
        f"{line},{note}\n" for line, note in zip(CLEAN.splitlines(), ["note", '"6 ft', "x", 'dish"'], strict=True)
    ),
    "headers as words": changed(
        HEADER,
        (
            "ID,Site Name, Lat ,LNG,Altitude (m),Azimuth [°],Elevation (deg),Frequency "
            "(MHz),BW/MHz,E.I.R.P. [dBW],Gain in dBi,ATPC (dB)"
        ),
    ),
    "line break in a header": changed("frequency_mhz", '"Frequency\n(MHz)"'),
    "units row": changed(
        HEADER,
        "id,name,lat,lon,altitude,azimuth,elevation,frequency,bandwidth,eirp,gain,atpc\n,,°,°,m,deg,deg,MHz,MHz,dBW,dBi,dB",
    ),
    "gigahertz": changed("frequency_mhz", "Frequency (GHz)", "25732.5", "25.7325", "6000", "6", "18700", "18.7"),
    "kilohertz": changed("bandwidth_mhz", "bandwidth_khz", ",14,", ",14000,", ",30,", ",30000,", ",28,", ",28000,"),
    "dbm": changed("eirp_dbw", "EIRP [dBm]", "43.5", "73.5", ",50,", ",80,", "28,40", "28,70"),
    "watts": changed("eirp_dbw", "eirp_w", "43.5", "22387.2114", ",50,", ",1e5,", "28,40", "28,10000"),
    "power and gain": changed("eirp_dbw", "power_dbw", "43.5", "2", ",50,", ",11,", "28,40", "28,0"),
    "emission": changed("bandwidth_mhz", "emission", ",14,", ",14M0D7W,", ",30,", ",30m0,", ",28,", ",28M0G7WDT,"),
    "units in cells": changed(
        "frequency_mhz",
        "frequency",
        "25732.5",
        "25.7325 GHz",
        "6000",
        "6000MHz",
        "18700",
        "18700000 kHz",
        ",50,",
        ",80 dBm,",
    ),
    "decimal commas": GERMAN,
    "quoted decimal commas": joined([[cell.replace(".", ",") for cell in row] for row in ROWS]),
    "thousands points": changed("25732,5", "25.732,5", "6000", "6.000", "1210,5", "1.210,5", text=GERMAN),
    "thousands commas": changed("6000", '"6,000"', "18700", '"18,700"'),
    "thousands spaces": changed("25732.5", "25\u202f732.5", "6000", "6 000", "18700", "18'700"),
    "signs and zeros": changed("-0.5,-47", "−.5,–47", "46.5", "+46.5", "0.25", ".25", ",20,", ",２０,"),
    "exponents": changed("46.5", "4.65E+01", "6000", "6e3"),
    "coordinates": changed(
        "46.5",
        "N 46°30′",
        "14.25",
        "14E15'00.0''",
        "-0.5,-47.75",
        "-0 30 00,47-45.0W",
        "-170",
        "190",
        "12.125",
        "12d07m30s",
    ),
    "coordinates in parts": changed(
        "latitude",
        "lat_deg,lat_min,lat_sec,lat_hem",
        "46.5",
        "46,30,,N",
        ",-0.5,-47",
        ",0,30,0,S,-47",
        "12.125",
        "12,7,30.0,n",
    ),
    "hemisphere column": changed(
        "latitude", "lat,N/S", "46.5", "46.5,N", ",-0.5,-47", ",0.5,S,-47", "12.125", "12.125,N"
    ),
    "degrees west": changed("longitude", "Longitude (°W)", "14.25", "-14.25", "-47.75", "47.75", "-170", "170"),
    "two columns that agree": joined(
        [[*row, own] for row, own in zip(ROWS, ["eirp_dbm", "73.5", "", "70"], strict=True)]
    ),
    "json": json.dumps(RECORDS, indent=1),
    "json under a key": json.dumps({"title": "x", "stations": RECORDS}),
    "json lines": "\n".join(map(json.dumps, RECORDS)),
    **{make.__name__: make({"Links": TYPED}) for make in (xlsx, xls, ods)},
    **{
        f"{make.__name__} later sheet": make(
            {"Notes": [["Read me"]], "Links": [["Title"], [None], *([None, *row] for row in TYPED)]}
        )
        for make in (xlsx, xls, ods)
    },
    "xlsx of text": xlsx({"Links": list(csv.reader(GERMAN.splitlines(), delimiter=";"))}),
}


@pytest.fixture
def clean():
    return essence(compliance.check(write("clean.csv", CLEAN)))


@pytest.mark.parametrize("form", FORMS)
def test_the_same_findings(form, clean):
    assert essence(compliance.check(write("other.txt", FORMS[form]))) == clean


@pytest.mark.parametrize(
    ("form", "lines"),
    [
        ("titles", [5, 6, 7]),
        ("empty rows", [2, 6, 7]),
        ("line break in a note", [2, 4, 5]),
        ("cr", [2, 3, 4]),
        ("json", [2, 16, 30]),
        ("xlsx later sheet", [4, 5, 6]),
        ("ods later sheet", [4, 5, 6]),
        ("sep line", [3, 4, 5]),
    ],
)
def test_lines_are_those_of_the_editor(form, lines):
    assert sorted({finding.line for finding in compliance.check(write("other.txt", FORMS[form])).findings}) == lines


def test_standard_input(cli):
    piped, named = (
        cli("check - --format json", stdin=FORMS["utf-16"]),
        cli("check --format json", write("a.csv", CLEAN)),
    )
    assert piped.json["summary"] == named.json["summary"]
    assert piped.json["findings"][0]["file"] == "<stdin>"


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp949", "남산 중계소"),
        ("cp1251", "Северная вышка на горе"),
        ("cp932", "東京タワー中継所"),
        ("cp1252", "Crête"),
    ],
)
def test_a_guessed_code_page_is_reported(encoding, name):
    path = write("a.csv", changed("Zürich Süd", name, "Río", "x", ",Crête,-", ",y,-").encode(encoding))
    guessed, told = compliance.check(path), compliance.check(path, encoding=encoding)
    assert "guessed the encoding" in guessed.warnings[0].message
    assert guessed.findings[0].name == told.findings[0].name == name
    assert not told.warnings


@pytest.mark.parametrize("make", [xlsx, xls, ods])
def test_an_error_cell_is_no_blank(make):
    rows = [list(row) for row in TYPED]
    rows[2][-1] = "#DIV/0!"
    results = compliance.check(write("a.bin", make({"S": rows})))
    assert [(e.line, e.column) for e in results.errors] == [(3, "atpc_db")]
    assert "spreadsheet error" in results.errors[0].message
    assert results.summary["stations"] == 2


def test_two_sheets_of_stations_need_a_choice(clean):
    path = write("a.xlsx", xlsx({"North": TYPED[:2], "South": TYPED}))
    assert "choose with --sheet" in compliance.check(path).errors[0].message
    assert essence(compliance.check(path, sheet="south")) == clean
    assert '"North" and "South"' in compliance.check(path, sheet="East").errors[0].message


def test_a_stored_number_ignores_the_locale_of_the_text():
    rows = [ROWS[0], ["A", "", "46,5", "14,25", 1.234, "90", "0", "6000", "30", "40", "39", ""]]
    assert (
        compliance.check(write("a.xlsx", xlsx({"S": rows}))).assessments[0].stations.stations.pointing.altitude_m[0]
        == 1.234
    )


def test_the_fcc_register_in_other_forms():
    source, columns = real("fcc-paths.csv"), ROOT / "docs" / "maps" / "fcc.toml"
    rows = list(csv.reader(source.read_text(encoding="utf-8").splitlines()))
    figure = re.compile(r"-?\d+(\.\d+)?")
    book = xlsx(
        {"Paths": [[float(cell) if figure.fullmatch(cell) else cell.lstrip("#=") for cell in row] for row in rows]}
    )
    german = joined(
        [[cell.replace(".", ",") if figure.fullmatch(cell) else cell for cell in row] for row in rows], delimiter=";"
    )
    expected = essence(compliance.check(source, columns=columns))
    for path in (write("a.xlsx", book), write("a.csv", german.encode("cp1252"))):
        assert essence(compliance.check(path, columns=columns)) == expected
