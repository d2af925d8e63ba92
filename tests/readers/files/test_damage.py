"""Damaged and oversized files."""

import io
import json
import subprocess
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from tests.helpers import COMMAND, INPUTS, filing, table, write
from tests.readers.stations.test_envelopes import ADF
from tests.readers.stations.test_t11 import NOTICES
from tests.readers.tables.test_forms import CLEAN, FORMS, xlsx

SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}'
GXT = (
    "[FormatInfo]\nformat_ver=1\n[GeoMain]\nlong_nom=0\n[SAHeader]\nn_rgn=1\n[SR1]\nn_point=3\nP1=0;0\nP2=1;0\nP3=1;1\n"
)


SAMPLES = {
    **{
        f"a.{suffix}": FORMS[form]
        for suffix, form in [
            ("csv", "all quoted"),
            ("txt", "decimal commas"),
            ("tsv", "utf-16"),
            ("json", "json"),
            ("jsonl", "json lines"),
            ("xlsx", "xlsx"),
            ("xls", "xls"),
            ("ods", "ods"),
        ]
    },
    "a.t11": NOTICES,
    "a.toml": (INPUTS / "korea-1977.toml").read_text(encoding="utf-8"),
    "dish.adf": ADF,
    "area.geojson": SQUARE,
    "area.gxt": GXT,
    "compliance.toml": (
        'region = 1\nselect = ["RR"]\n[rules.RR21-4]\nband_mhz = [1000, 9000]\n[[waivers]]\nrule '
        '= "RR21-3"\nsubject = "A"\nreason = "x"\nexpires = 2030-01-01\n'
    ),
    "map.toml": '[columns]\nname = "id"\n[defaults]\nmast_m = 20\n[keep]\nid = ["A"]\n',
}
BITS = [
    b"",
    b'"',
    b"\n",
    b",",
    b";",
    b"\0",
    b"\xff",
    b"-",
    b"9" * 30,
    b"1e308",
    b"[",
    b"}",
    b"=",
    b"<",
    b".",
    b"nan",
    b"true",
    b"[]",
    b" ",
]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 2, 5, 40, 10**6]), st.sampled_from(BITS)), min_size=1, max_size=3
)


def damaged(data, edits):
    for share, length, new in edits:
        at = int(share * 7919 % 1 * len(data))
        data = data[:at] + new + data[at + length :]
    return data


def repacked(data, edits):
    """A workbook whose archive is sound, but whose sheet is not."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(
                name, damaged(old.read(name), edits) if name.endswith(("sheet1.xml", "content.xml")) else old.read(name)
            )
    return buffer.getvalue()


@pytest.mark.parametrize("name", SAMPLES)
@settings(max_examples=80)
@given(edits=EDITS, inside=st.booleans())
def test_damage_gives_a_result_or_a_located_error(name, edits, inside):
    data = SAMPLES[name] if isinstance(SAMPLES[name], bytes) else SAMPLES[name].encode()
    path = write(name, (repacked if inside and data.startswith(b"PK") else damaged)(data, edits))
    if name.startswith("area"):
        path = filing(service_area={"file": name})
    elif not name.startswith("a."):
        path = table({"pattern": name if name == "dish.adf" else ""})
    results = compliance.check(path, ignore=["BSS-CN", "BSS-PFD-EDGE"], columns=name if name == "map.toml" else None)
    json.dumps(results.to_dict(), allow_nan=False)
    assert results.errors or results.summary["stations"] + results.summary["beams"]
    assert all(error.file and error.message for error in results.errors)


def sparse(size):
    with write("big.csv", "").open("wb") as stream:
        stream.truncate(size)
    return "big.csv"


def bomb():
    with (
        zipfile.ZipFile("a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
        book.open("xl/x.xml", "w", force_zip64=True) as part,
    ):
        for _ in range(65):
            part.write(bytes(1 << 24))
    return "a.xlsx"


def far_cell():
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(xlsx({"S": [[1], [2]]}))) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="A2"', b'r="XFD1048576"'))
    return write("a.xlsx", buffer.getvalue())


def area(text):
    write("area.geojson", text)
    return filing(service_area={"file": "area.geojson"})


HEADER = CLEAN.partition("\n")[0]
TOO_MUCH = {
    "1,073,741,824 bytes": lambda: sparse((1 << 30) + 1),
    "67,108,864 bytes": lambda: write("a.toml", "#" * ((64 << 20) + 1)),
    "5,000,000 rows": lambda: write("a.csv", HEADER + "\n1" * 5_001_000),
    "2,000 columns": lambda: write("a.csv", HEADER + ",x" * 2000 + "\n1"),
    "100,000 characters": lambda: write("a.csv", HEADER + "\n" + "x" * 100_001),
    "bytes in an unpacked workbook": bomb,
    "25,000,000 cells": far_cell,
    "32 levels": lambda: write("a.json", "[" * 100_000),
    "levels of nesting": lambda: write("a.toml", "a = " + "{b = " * 5000),
    "1,000,000 vertices": lambda: area('{"type": "LineString", "coordinates": [' + "[0,0]," * 1_000_000 + "[0,0]]}"),
    "at most 10000 items": lambda: filing(test_points=[{"latitude": 0, "longitude": 0}] * 10_001),
    "500 beams": lambda: write("a.toml", "[[beams]]\n" * 501),
}


@pytest.mark.parametrize("said", TOO_MUCH)
def test_each_limit_is_a_clear_refusal_under_caps(said, posix):
    import resource

    def capped():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    ran = subprocess.run(
        [*COMMAND, "check", TOO_MUCH[said]()], preexec_fn=capped, capture_output=True, text=True, check=False
    )
    assert ran.returncode == 2
    assert said in ran.stderr


def test_past_the_most_errors_the_rest_are_counted(monkeypatch):
    monkeypatch.setattr("compliance.models.input_limits.ERRORS", 3)
    results = compliance.check(table(*[{"latitude": 91}] * 5))
    assert "2 more errors not listed" in {error.message for error in results.errors}
    assert not results.findings
