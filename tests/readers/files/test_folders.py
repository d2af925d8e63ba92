"""A folder never skips a file that may hold stations, and its clutter costs nothing."""

import bz2
import gzip
import io
import json
import lzma
import sqlite3
import struct
import tarfile
from contextlib import closing
from pathlib import Path

import pytest

import compliance
from tests.helpers import INPUTS, ROOT, STATION, filing, table, write
from tests.readers.stations.test_envelopes import ADF
from tests.readers.stations.test_t11 import NOTICES
from tests.readers.tables.sheets.books import HEADER, html, ods, patched, station, xls, xlsx, xml2003, zipped

BAD = STATION | {"id": "BAD", "latitude": 46.43, "longitude": 14.18, "eirp_dbw": 60}
ROWS = [HEADER, list(BAD.values())]
FOREIGN = [list("abcdefghij"), ROWS[1]]
COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)
PDF = b"%PDF-1.7\n" + bytes(range(256))


def text(rows=ROWS, separator=","):
    return "".join(separator.join(map(str, row)) + "\n" for row in rows)


def tarred(name, content):
    buffer = io.BytesIO()
    with tarfile.open(fileobj=buffer, mode="w") as archive:
        member = tarfile.TarInfo(name)
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content.encode()))
    return buffer.getvalue()


def database():
    with closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("create table links (id)")
        return connection.serialize()


def docx(rows):
    body = "".join("<w:tr>" + "".join(f"<w:tc><w:t>{cell}</w:t></w:tc>" for cell in row) + "</w:tr>" for row in rows)
    return zipped({"word/document.xml": f'<?xml version="1.0"?><w:document><w:p>Dear Sir</w:p>{body}</w:document>'})


def mhtml(page):
    return f"MIME-Version: 1.0\nContent-Type: multipart/related; boundary=x\n\n--x\nContent-Type: text/html\n\n{page}"


def points(properties):
    point = {"type": "Feature", "geometry": {"type": "Point", "coordinates": [14.18, 46.43]}, "properties": properties}
    return json.dumps({"type": "FeatureCollection", "features": [point]})


def check_folder(files):
    table({}, name="in/good.csv")
    for name, content in files.items():
        write(f"in/{name}", content)
    return compliance.check("in", select=["RR21-3"])


KINDS = {
    "a zip archive": ("a.zip", zipped({"links.csv": text()})),
    "a gzip archive": ("a.csv.gz", gzip.compress(text().encode())),
    "a bzip2 archive": ("a.csv.bz2", bz2.compress(text().encode())),
    "an xz archive": ("a.tar.xz", lzma.compress(tarred("links.csv", text()))),
    "a tar archive": ("a.tar", tarred("links.csv", text())),
    "a 7z archive": ("a.7z", b"7z\xbc\xaf\x27\x1c\x00\x04"),
    "a RAR archive": ("a.rar", b"Rar!\x1a\x07\x01\x00"),
    "a damaged zip archive": ("a.zip", zipped({"links.csv": text()})[:90]),
    "a PDF document": ("a.xls", PDF),
    "a Word document": ("a.docx", docx(ROWS)),
    "(xlsb)": ("a.xlsb", zipped({"xl/workbook.bin": "x"})),
    "an Access database": ("a.mdb", b"\x00\x01\x00\x00Standard Jet DB\x00"),
    "an SQLite database": ("a.db", database()),
    "a dBASE table": ("a.dbf", struct.pack("<4BIHH20x", 3, 126, 5, 17, 1, 65, 11)),
    "a Parquet file": ("a.parquet", b"PAR1\x15\x04PAR1"),
    "(MHTML)": ("a.mht", mhtml(html({"S": ROWS}))),
    "an encrypted workbook": ("a.xlsx", COMPOUND + "EncryptedPackage\0".encode("utf-16-le")),
    "is an encrypted workbook": ("a.ods", patched(ods({"S": ROWS}), "<manifest/>", "<manifest:encryption-data/>")),
    "an encrypted workbook;": (
        "a.xls",
        xls({"S": ROWS}).replace(b"\x13\x00\x02\x00\x00\x00", b"\x2f\x00\x02\x00\x00\x00"),
    ),
    "a Git LFS pointer": ("a.csv", "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n"),
}


@pytest.mark.parametrize("kind", KINDS)
def test_a_kind_that_is_not_read_is_named_and_is_no_pass(kind):
    name, content = KINDS[kind]
    results = check_folder({name: content})
    assert results.exit_code in (2, 3)
    assert [kind in problem.message for problem in results.errors + results.doubts] == [True]
    for path in (f"in/{name}", write("renamed.csv", content)):
        [error] = compliance.check(path).errors
        assert kind in error.message or kind == "a damaged zip archive"


ELEMENTS = "".join(f"<{key}>{value}</{key}>" for key, value in BAD.items())
TOML = "".join(f"{key} = {value!r}\n" for key, value in BAD.items())
MAY_HOLD_STATIONS = {
    "links.bak": text(),
    "links.csv~": text().encode("utf-16"),
    "links.prn": text(separator="    "),
    "links": text(FOREIGN, ";").replace(".", ","),
    "links.doc": text(),
    "links.md": text([HEADER, ["---"] * 10, ROWS[1]], " | "),
    "changes.txt": text(separator="\t"),
    "Licence.txt": "Licences\nof May\nin the north\nand the south\n" + text([*ROWS, ["End"]]),
    "LICENCE": text(),
    "README.txt": text(),
    "changes.zip": zipped({"changes.txt": text()}),
    "export.doc": html({"S": ROWS}),
    "export.php": "Notice: the cache is cold\n" + html({"S": ROWS}),
    "export.pl": html({"S": ROWS}),
    "archive.doc": mhtml(html({"S": ROWS})),
    "export.zip": zipped({"export.doc": html({"S": ROWS})}),
    "grid.yaml": "- x: 462000\n  y: 101000\n  freq: 7950\n  eirp: 58\n",
    "by-site.yaml": "- site: Hill\n  freq: 7950\n  eirp: 58\n",
    "links.sql": f"INSERT INTO links VALUES {tuple(ROWS[1])};",
    "links.xlsx.old": xlsx({"S": ROWS}),
    "notices.zip": zipped({"0001": NOTICES}),
    "foreign.txt": text(FOREIGN, "\t"),
    "headerless.dat": text(ROWS[1:], " "),
    "total.csv": text([*FOREIGN, ["Total", *[""] * 9]]),
    "few.csv": "Oznaka;Širina;Dolžina;Frekvenca\nBAD;46;14;6\n".encode(),
    "second-sheet.xlsx": xlsx({"Notes": [["Read me"]], "Daten": FOREIGN}),
    "foreign.html": html({"S": FOREIGN}),
    "listing.html": f"<html><pre>{text()}</pre></html>",
    "cut.xml": xml2003({"S": ROWS})[:-40],
    "links.xml": f'<?xml version="1.0"?><links><link>{ELEMENTS}</link></links>',
    "foreign.xml": '<?xml version="1.0"?><r a="46.43" b="14.18" c="100" d="6000" e="60"/>',
    "links.kml": '<kml><Data name="Frequency"><value>6000</value></Data><Point><coordinates>1,2</coordinates></Point>',
    "links.geojson": points({"frequency_mhz": 6000}),
    "foreign-points.json": points({"a": 100, "b": 90, "c": 6000, "d": 60}),
    "foreign.json": json.dumps([dict(zip(*FOREIGN, strict=True))]),
    "whole-degrees.json": json.dumps([dict(zip(FOREIGN[0], station(), strict=True))]),
    "cut.json": json.dumps([dict(zip(*FOREIGN, strict=True))])[:-3],
    "~$links.xlsx": xlsx({"S": ROWS}),
    "with-schema.json": json.dumps({"$schema": "https://json-schema.org/x", "stations": [BAD]}),
    "like-results.json": json.dumps({"schema": 1, "version": "2", "stations": [BAD]}, indent=2),
    "like-separations.csv": text(
        [["id,latitude,longitude,min_separation_deg", *HEADER[3:]], ["B,1,2,3", *ROWS[1][3:]]]
    ),
    "links.toml": f"[defaults]\nmast_m = 3\n[[stations]]\n{TOML}",
    "links.yaml": "- " + TOML.replace(" =", ":").replace("\n", "\n  "),
    "filing.toml.orig": (INPUTS / "kovac.toml").read_bytes(),
    "late.toml": "# a comment\n" * 7000 + "[[beams]]\n",
    ".links.csv": text(),
    ".old/2025/links.csv": text(),
    "nested.zip": zipped({"inner.zip": zipped({"links.xlsx": xlsx({"S": ROWS})})}),
}


@pytest.mark.parametrize("name", MAY_HOLD_STATIONS)
def test_a_file_that_may_hold_stations_is_no_pass_until_it_is_excluded(name):
    results = check_folder({name: MAY_HOLD_STATIONS[name]})
    assert results.exit_code != 0
    failures = [finding for finding in results.findings if finding.status == "fail"]
    assert {own.file for own in results.errors + results.doubts + failures} == {f"in/{name}"}
    assert all("exclude" in doubt.message for doubt in results.doubts)
    write("compliance.toml", f'exclude = ["in/{name}"]')
    assert compliance.check("in", select=["RR21-3"]).exit_code == 0


def test_a_register_inside_a_python_environment_and_a_broken_link(posix):
    Path("in").mkdir()
    Path("in/share").symlink_to("unmounted")
    results = check_folder({"env/pyvenv.cfg": "home = x", "env/lib/a.csv": text(), "env/links.csv": text()})
    assert {doubt.file for doubt in results.doubts} == {"in/env/links.csv", "in/share"}


def test_a_register_that_serves_as_test_points_keeps_its_errors():
    write("in/points.csv", "name,latitude,longitude,frequency_mhz,eirp_dbw\nA,0,0,6000,60\n")
    filing("in/filing.json", test_points=None, test_points_file="points.csv")
    assert [error.file for error in compliance.check("in", select=["BSS-BAND"]).errors] == ["in/points.csv"]


def test_clutter_is_harmless():
    example = f"# Links\n\nEach table has these columns.\nAsk Ana.\nOr Bo.\n\n```\n{text()}```\n"
    clutter = {
        "README.md": example,
        "README.txt": example,
        "docs/format.md": example,
        "docs/index.html": "<html><table><tr><td>latitude<td>degrees<tr><td>frequency_mhz<td>MHz</table></html>",
        "LICENSE": (ROOT / "LICENSE").read_bytes(),
        "NOTICE": (ROOT / "NOTICE").read_bytes(),
        "pyproject.toml": (ROOT / "pyproject.toml").read_bytes(),
        "notes.txt": "The latitude and frequency of 12 of the 40 links were checked in 2026.\nCall 01 234 5678.\n",
        "LICENSE.txt": (ROOT / "LICENSE").read_bytes(),
        "CHANGES.txt": "1.1\n- Read the latitude and the frequency\n",
        "meeting.txt": "Meeting 3 March\nMax EIRP: 55 dBW\nFrequency: 26 GHz band\n",
        "ci.yml": "env:\n  MAX_EIRP: 55\n  MIN_FREQ: 1000\n",
        "limits.html": html({"S": [["Band (GHz)", "EIRP limit (dBW)"], [26, 55]]}),
        "list.php": html({"S": [HEADER, ["X"] * 10]}).replace("X", "<?= $cell ?>"),
        "make.php": "<?php\n$latitude = 46;\n$frequency = 6000;\n",
        "list.j2": html({"S": [HEADER, ["{{ cell }}"] * 10]}),
        "letter.doc": COMPOUND + "WordDocument\0".encode("utf-16-le"),
        "site.jpg": b"\xff\xd8\xff\xe0" + bytes(99),
        "scan": PDF,
        "letter.pdf": PDF,
        "letter.docx": docx([["Date", "3 May 2026"]]),
        "letter.mht": mhtml("<html><p>Dear Sir</p></html>"),
        "photos.zip": zipped({"a/site.jpg": "x", "a/notes.txt": "The mast."}),
        "budget.xlsx": xlsx({"S": [["Item", "Cost"], ["Paint", 12000]]}),
        "convert.py": f'EXAMPLE = """{text()}"""',
        "run": "#!/bin/sh\ncompliance separation --latitude=46.4 --frequency=6000\n",
        "counts.json": json.dumps({"totals": dict(zip("abcdef", [4000, 4100, 97, 98, 100, 0], strict=True))}),
        "uv.lock": "version = 1",
        "~$good.xlsx": b"\x03Ana".ljust(55) + "\x03Ana".ljust(55).encode("utf-16-le"),
        ".gitignore": "*.pdf",
        ".git/objects/ab/cd": text(),
        ".github/workflows/ci.yml": "on: [push]\njobs:\n  check:\n    timeout-minutes: 10\n",
        "node_modules/x/test.csv": text(),
        "dish.adf": ADF,
        "dish.txt": "Angle HH HV VV VH H V\n0.5 -1.25 -30.5 -1.25 -30.5 2.5 2.5\n",
        "dish.ant": "NAME x\nFREQUENCY 26000\nGAIN 40 dBi\nHORIZONTAL 360\n0 0.00\n1 3.25\n",
        "N46E014.hgt": bytes(range(256)) * 9,
        "N46E014.hgt.gz": gzip.compress(bytes(999)),
        "dem.asc": "ncols 7\nnrows 1\n1210.5 12.5 13.5 14.5 15.5 16.5 17.5\n",
        "dem.xyz": "14.18 46.43 1210.5\n",
        "unknown.bin": bytes(range(256)) * 9,
        "towns.geojson": points({"name": "Bled", "population": 8000}),
        "maps/other.toml": "[defaults]\nlatitude = 46\nfrequency_mhz = 6000\n",
        "budget.toml": (INPUTS / "link.toml").read_bytes(),
        "accepted.toml": '[[waivers]]\nrule = "RR21-3"\nlatitude = 46.4\neirp_dbw = 60\n',
        "good.csv.bak": text([HEADER, station()]),
    }
    results = check_folder(clutter)
    assert (results.errors, results.doubts, results.exit_code) == ([], [], 0)
    assert results.summary["stations"] == 1


def test_our_own_outputs_are_harmless(cli):
    stations, korea = INPUTS / "stations.csv", INPUTS / "korea-1977.toml"
    site = "--latitude 37.38 --longitude 126.955 --satellite 110"
    formats_by_command = {
        ("check --all", stations): "text json csv junit sarif github",
        ("separation", stations): "text json csv",
        ("beam footprint", INPUTS / "kovac.toml"): "geojson kml gxt csv",
        ("beam fit", korea): "text json",
        ("beam slots --from 110 --to 110", korea): "text json",
        ("link", INPUTS / "link.toml"): "text json",
        (f"look {site}",): "text json",
        ("eclipse --satellite 110 --year 2027",): "text json",
    }
    suffixes = {"text": "txt", "junit": "xml"}
    outputs = {
        f"{number}.{suffixes.get(form, form)}": cli(*command, f"--format {form}").out
        for number, (command, formats) in enumerate(formats_by_command.items())
        for form in formats.split()
    }
    assert all(outputs.values())
    cli("report --format html --output in", stations)
    assert list(Path("in").glob("*.html"))
    results = check_folder(outputs)
    assert (results.errors, results.doubts, results.summary["stations"]) == ([], [], 1)
