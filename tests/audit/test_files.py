"""What the warnings and notes about files, encodings and sheets can do to a verdict."""

import itertools

import pytest

import compliance
from compliance.notation.coordinates import parse_angle
from compliance.notation.numbers import parse_number
from compliance.problems import Log
from compliance.readers.files import decoding
from tests.audit.declarations import cannot_change_a_verdict, reaches_the_verdict
from tests.helpers import essence, filing, table, write
from tests.readers.tables.sheets.books import HEADER, check, station, xlsx

GUESSES = ["cp949", "gb18030", "cp932", "big5", "cp874", *(f"cp{number}" for number in range(1250, 1258))]
TRUE_ENCODINGS = [*GUESSES, "cp437", "cp850", "cp866", "mac_roman"]
KEEP = '[keep]\nstatus = ["live", "činný"]\n'


@pytest.fixture
def guess(monkeypatch):
    return lambda code_page: monkeypatch.setattr(decoding, "guess_code_page", lambda _: code_page)


def saved_as(path, encoding):
    return write(path, path.read_text(encoding="utf-8").encode(encoding))


@reaches_the_verdict("readers/files/decoding.py:_decode_by_guess", "a wrong code page gives an error or a doubt")
def test_a_wrong_code_page_changes_no_number_and_no_hemisphere(guess):
    def read_number(cell):
        return parse_number(cell)[0] if not parse_number(cell)[1] else None

    cells = [("46°30'S", -46.5), ("1°", 1), ("1°3", 1.05), ("12°W", -12), ("–2.5", -2.5), ("−2.5", -2.5)]
    compared = doubted = 0
    for (cell, value), true, guessed in itertools.product(cells, TRUE_ENCODINGS, GUESSES):
        data = cell.encode(true, "ignore")
        if data.decode(true) != cell:
            continue
        guess(guessed)
        log = Log()
        text = decoding.decode("a.csv", data, None, log)
        doubted += bool(log.doubts)
        for read in (lambda cell: parse_angle(cell, "EW" if "W" in cell else "NS"), read_number):
            try:
                number = read(text)
            except ValueError:
                continue
            compared += 1
            assert number in (value, None) or log.doubts, (cell, true, guessed)
    assert compared > 100
    assert doubted


@pytest.mark.parametrize("guessed", GUESSES)
def test_a_wrong_code_page_loses_no_row_to_a_filter(guess, guessed):
    guess(guessed)
    path = saved_as(table({"status": "live"}, {"id": "B", "eirp_dbw": 60, "status": "Činný"}), "cp1250")
    options = {"columns": write("m.toml", KEEP), "select": ["RR21-3"]}
    assert compliance.check(path, **options).exit_code == (1 if guessed == "cp1250" else 3)
    assert compliance.check(path, encoding="cp1250", **options).exit_code == 1


def test_a_right_guess_raises_no_doubt_about_a_filter():
    path = saved_as(table({"status": "geöffnet", "name": "Süd 2, 5 m²"}, {"status": "zurück"}), "cp1252")
    results = compliance.check(path, columns=write("m.toml", '[keep]\nstatus = ["geöffnet", "prüfen"]'))
    assert (results.doubts, results.summary["stations"]) == ([], 1)


def test_a_wrong_code_page_keeps_two_ids_apart_for_their_waivers(guess):
    # cp1252 has no character for the first byte of either.
    path = saved_as(table({"id": "Ťa", "eirp_dbw": 60}, {"id": "ťa", "eirp_dbw": 60}), "cp1250")
    guess("cp1252")
    subjects = [finding.subject for finding in compliance.check(path, select=["RR21-3"]).findings]
    write("compliance-waivers.toml", f"[[waivers]]\nrule = 'RR21-3'\nsubject = '{subjects[0]}'\nreason = 'x'\n")
    summary = compliance.check(path, select=["RR21-3"]).summary
    assert (summary["waived"], summary["fail"]) == (1, 1)


@reaches_the_verdict("readers/files/decoding.py:_decode_by_guess", "a stray byte that a filter needs is a doubt")
def test_stray_bytes_lose_no_row_to_a_filter():
    path = table({"status": "činný", "name": "ééé"}, {"id": "B", "eirp_dbw": 60, "status": "X", "name": "x"})
    write(path, path.read_bytes().replace(b"X", "činný".encode("cp1250")))
    results = compliance.check(path, columns=write("m.toml", KEEP), select=["RR21-3"])
    assert "stray bytes" in results.warnings[0].message
    assert results.exit_code == 3


@cannot_change_a_verdict("readers/files/decoding.py:decode", "in the wrong order of bytes no header would be found")
@pytest.mark.parametrize(("true", "other"), [("utf-16-le", "utf-16-be"), ("utf-16-be", "utf-16-le")])
def test_utf16_without_a_mark(true, other):
    path = table({"latitude": "20°S", "eirp_dbw": 60})
    expected = essence(compliance.check(path))
    results = compliance.check(saved_as(path, true))
    assert "no byte-order mark" in results.warnings[0].message
    assert essence(results) == expected
    assert compliance.check(path, encoding=other).exit_code == 2


@cannot_change_a_verdict("readers/settings/documents.py:read_settings_document", "the shipped criteria then hold")
@pytest.mark.parametrize("name", ["compliance.toml", "compliance-waivers.toml"])
def test_an_empty_file_of_settings_is_as_none(name):
    path = table({"eirp_dbw": 60})
    expected = essence(compliance.check(path))
    write(name, " \n")
    results = compliance.check(path)
    assert "the file is empty" in results.warnings[0].message
    assert (essence(results), results.exit_code) == (expected, 1)


@reaches_the_verdict(
    "readers/tables/sheets/choice.py:_note_sheet", "a sheet that is left out and may matter is a doubt"
)
def test_the_note_of_the_sheet_that_was_read():
    book = xlsx({"Links": [HEADER, station()], "More": [station(eirp_dbw=60)]})
    results = check(book)
    assert results.log.assumptions[0].message == 'the sheet "Links" was read, and not "More"'
    assert results.exit_code == 3


@reaches_the_verdict("readers/inputs.py:_collect", "a skipped file that shows signs of stations is a doubt")
def test_a_skipped_file():
    table({}, name="in/good.csv")
    table({"eirp_dbw": 60}, name="in/links.old")
    results = compliance.check("in", select=["RR21-3"])
    assert [own.file for own in results.skipped] == [own.file for own in results.doubts] == ["in/links.old"]
    assert results.exit_code == 3


@reaches_the_verdict("readers/inputs.py:_collect", "a part of another file that has stations too is a doubt")
def test_a_file_that_is_read_as_part_of_another():
    table({"longitude": 0, "eirp_dbw": 60}, name="in/points.old")
    filing("in/filing.json", test_points=None, test_points_file="points.old")
    results = compliance.check("in", select=["BSS-BAND"])
    assert "read as part of" in results.skipped[0].message
    assert results.exit_code == 3
