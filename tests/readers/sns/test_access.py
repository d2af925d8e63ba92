"""Databases of other forms, other kinds of file, and damage."""

import csv
import random
import sys
from pathlib import Path

import pytest
from pyopenvba import AccessDatabase

import compliance
from tests.helpers import real, write
from tests.readers.sns.databases import COLUMNS, database, database_bytes, filings, tables

PAGE = 4096


def refusal(cli, content):
    ran = cli("import", write("sns.mdb", content), "-o out")
    assert (ran.status, Path("out").exists()) == (2, False)
    [line] = ran.err.splitlines()
    assert line.startswith("sns.mdb")
    return line


def changed(table, old, new):
    return COLUMNS | {table: COLUMNS[table].replace(old, new)}


def test_the_columns_of_the_tests_are_the_bureaus():
    with real("sns-columns.csv").open(encoding="utf-8") as stream:
        types = {(row["table"], row["column"]): row["type"].lower() for row in csv.DictReader(stream)}
    for table, text in COLUMNS.items():
        for column, kind in (word.split(":") for word in text.split() if word != "|"):
            assert types[table, column] in (kind, f"{kind} integer", f"text ({kind})")


@pytest.mark.parametrize(
    "form",
    [
        {"columns": {name.upper(): text.upper() for name, text in COLUMNS.items()}},
        {"columns": {name: text.replace(":single", ":double") for name, text in COLUMNS.items()}},
        {"columns": changed("assgn", "freq_mhz:double", "freq_mhz:single")},
        {"template": "blank_database.accdb"},
    ],
    ids=["capitals", "doubles", "singles", "accdb"],
)
def test_other_forms_give_the_same_filing(cli, form):
    cli("import", database(), "-o plain")
    assert cli("import", write("other.mdb", database_bytes(tables(), **form)), "-o out").status == 0
    assert filings() == filings("plain")


def test_codes_and_joins_take_either_case_and_padding(cli):
    cli("import", database(), "-o plain")
    rows = tables()
    rows["notice"][0] |= {"ntc_type": "g", "adm": "kor"}
    rows["grp"][0] |= {"beam_name": "kor1  ", "emi_rcp": "e", "plan_status": "List"}
    assert cli("import", write("other.mdb", database_bytes(rows)), "-o out").status == 0
    assert filings() == filings("plain")


def test_only_the_needed_columns(cli):
    needed = {name: text.partition("|")[0] for name, text in COLUMNS.items() if not text.startswith("|")}
    assert cli("import", write("sns.mdb", database_bytes(tables(), needed)), "-o out").status == 0
    [beam] = filings()["KOR-EXAMPLE-1.toml"]["beams"]
    assert (beam["channels"], beam["eirp_dbw"], len(beam["test_points"])) == ([2, 4], 57.3, 7)


def test_a_needed_column_is_named(cli):
    assert "s_beam lacks maj_axis" in refusal(cli, database_bytes(tables(), changed("s_beam", "maj_axis", "major")))


def test_a_cell_that_is_no_number_is_located(cli):
    rows = tables()
    rows["emiss"][0]["pep_max"] = "15,4"
    content = database_bytes(rows, changed("emiss", "pep_max:single", "pep_max:9"))
    assert 'table emiss, row 1, column pep_max: "15,4" is not a number' in refusal(cli, content)
    rows["emiss"][0]["pep_max"] = float("nan")
    assert '"nan" is not a number' in refusal(cli, database_bytes(rows))


@pytest.mark.parametrize("table", ["notice", "geo", "s_beam", "grp"])
def test_a_repeated_key_is_refused(cli, table):
    rows = tables()
    rows[table] *= 2
    assert f"damaged: 2 rows of the table {table}" in refusal(cli, database_bytes(rows))


def test_a_database_of_diagrams_is_sent_to_its_gxt_export(cli):
    line = refusal(cli, database_bytes({}, {"diagrams": "ntc_id:long shape:ole"}))
    assert "not an SNS database" in line
    assert "If it is a GIMS database, its contours cannot be read: export them from GIMS as GXT" in line


def test_other_files_are_named(cli):
    good = database_bytes(tables())
    assert "Access 97 or older" in refusal(cli, good[:0x14] + bytes(4) + good[0x18:])
    assert "encrypted" in refusal(cli, good[:0x3E] + bytes([good[0x3E] ^ 1]) + good[0x3F:])
    assert "a PDF document, and not an Access database" in refusal(cli, b"%PDF-1.7")
    assert "not an Access database" in refusal(cli, "[GeoMain]\nadm=KOR\n")
    assert "empty" in refusal(cli, b"")


@pytest.mark.parametrize("lost_bytes", [1, PAGE, 5 * PAGE, 30 * PAGE])
def test_a_file_that_is_cut_short_is_refused(cli, lost_bytes):
    assert "damaged" in refusal(cli, database_bytes(tables())[:-lost_bytes])


def test_a_lost_page_of_test_points_is_noticed(cli):
    content = bytearray(database_bytes(tables()))
    [page] = AccessDatabase(bytes(content)).table("e_as_stn").data_pages()
    content[page * PAGE : (page + 1) * PAGE] = bytes(PAGE)
    assert "e_as_stn should have 7 rows, but 0 can be read" in refusal(cli, bytes(content))


@pytest.mark.parametrize("table", ["MSysObjects", "grp"])
@pytest.mark.parametrize("offset", [0x2F, 0x33])
def test_a_wild_count_of_indexes_is_refused_before_it_is_used(cli, table, offset):
    content = bytearray(database_bytes(tables()))
    start = AccessDatabase(bytes(content)).table(table).definition.page * PAGE + offset
    content[start : start + 4] = (1_000_000).to_bytes(4, "little")
    assert "claims 1,000,000 indexes" in refusal(cli, bytes(content))


def test_any_damage_gives_a_message_or_a_file_that_loads(cli):
    good = database_bytes(tables())
    in_use = [offset for offset, byte in enumerate(good) if byte]
    chance = random.Random(1)
    statuses = set()
    for trial in range(60):
        content = bytearray(good)
        for offset in chance.sample(in_use, 4):
            content[offset] = chance.randrange(256)
        ran = cli("import", write("sns.mdb", bytes(content)), f"-o out{trial}")
        statuses.add(ran.status)
        if ran.status != 2:
            errors = compliance.check(f"out{trial}", select=["BSS-BAND"]).errors
            assert all("contours" in str(error.column) for error in errors)
    assert {0, 2} <= statuses <= {0, 2, 3}


def test_without_the_extra_the_error_says_how_to_install_it(cli, monkeypatch):
    path = database()
    monkeypatch.setitem(sys.modules, "pyopenvba.access.database", None)
    ran = cli("import", path, "-o out")
    assert ran.status == 2
    assert 'run pip install ".[sns]"' in ran.err


def test_a_check_of_a_database_points_to_the_import(cli):
    ran = cli("check", database())
    assert ran.status == 2
    assert "compliance import FILE.mdb --output DIR" in ran.out + ran.err
