"""report --subject, and check(subjects=...)."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
from pypdf import PdfReader

import compliance
from tests.helpers import INPUTS, STATION, filing, table, write
from tests.output.reports.test_first_page import TOO_STRONG
from tests.output.reports.test_reports import Page, words
from tests.tiles import SITE, mesa

FINE = TOO_STRONG | {"id": "FINE", "eirp_dbw": 30}


def test_a_passing_extract_of_a_failing_register_says_what_it_covers(cli, pango):
    path = table(TOO_STRONG | {"id": "OTHER"}, FINE, TOO_STRONG | {"id": "OTHER"})
    ran = cli("report --subject FINE", path)
    pdf = PdfReader("reports/links-extract-FINE.pdf")
    bounds = (
        "hold only for FINE, and not for the 2 other stations in the input. The verdict on the whole input is FAIL."
    )
    assert ran.status == 0
    assert bounds in ran.out
    assert ran.out.endswith("PASS: checked 1 station; findings: 4 pass\n")
    assert bounds in words(pdf)
    # In the heading and in the footer of its own page, and on no other.
    assert [page.extract_text().count("Sheet S1: FINE") for page in pdf.pages] == [0, 2, 0]
    assert all("extract of a check" in page.extract_text() for page in pdf.pages)
    assert "OTHER" not in Path("reports/links-extract-FINE.html").read_text(encoding="utf-8")

    attached = json.loads(pdf.attachments["results.json"][0])
    jsonschema.validate(attached, cli("schema results").json)
    assert [finding["subject"] for finding in attached["findings"]] == ["FINE"] * 4
    assert (attached["verdict"], attached["extract"]["whole_verdict"]) == ("pass", "fail")
    assert attached["extract"]["whole_summary"]["stations"] == 3


@pytest.mark.parametrize("subject", [f"EX-{n:02}" for n in range(1, 11)])
def test_findings_and_remedies_are_those_of_the_whole_check(subject):
    write("compliance.toml", '[[waivers]]\nrule = "RR21-5"\nsubject = "EX-04"\nreason = "Letter 12"')
    whole = compliance.check(INPUTS / "stations.csv").to_dict()
    extract = compliance.check(INPUTS / "stations.csv", subjects=subject).to_dict()
    for key in ("findings", "remedies"):
        assert extract[key] == [record for record in whole[key] if record["subject"] == subject]
    assert "extract" not in whole


@pytest.mark.parametrize(
    ("subjects", "verdict", "exit_code"),
    [
        (["EX-01"], "pass", 0),
        (["EX-01", "EX-02"], "fail", 1),
        (["EX-09"], "incomplete", 3),  # it has no power
        (["EX-10"], "incomplete", 3),  # no rule applies at 38 GHz
    ],
)
def test_the_verdict_is_that_of_the_subjects(subjects, verdict, exit_code):
    results = compliance.check(INPUTS / "stations.csv", subjects=subjects)
    assert (results.verdict, results.exit_code, results.summary["stations"]) == (verdict, exit_code, len(subjects))


def test_a_beam_still_meets_its_neighbour(cli):
    paths = [INPUTS / "neighbour-30w.toml", INPUTS / "neighbour-37w.toml"]
    cli("report --format html --name r --subject E-1 --select BSS-NEIGHBOUR,BSS-MARGIN", *paths)
    text = Page("reports/r.html").text
    assert re.findall(r"Sheet B\d: (\S+)", text) == ["E-1"]
    assert "not for the 1 other beam" in text
    assert "the protection margin falls by 0.95 dB at Braganca of POR POR-1" in text
    assert "Whose agreement may be needed" in text


def test_every_row_and_beam_with_the_id_gets_a_sheet(cli):
    write("compliance.toml", "[report]\nmax_sheets = 0")
    north = table(FINE | {"id": "B"}, FINE, FINE | {"id": "B"}, name="north.csv")
    south = table(TOO_STRONG | {"id": "B"}, name="south.csv")
    cli("report --format html --name r --subject B --select RR21,BSS-BAND", north, south, filing())
    text = Page("reports/r.html").text
    assert re.findall(r"^([SB]\d) (\w+) B.* (\S+), line", text, re.MULTILINE) == [
        ("S1", "Fail", "south.csv"),
        ("S2", "Pass", "north.csv"),
        ("S3", "Pass", "north.csv"),
        ("B1", "Pass", "filing.json"),
    ]
    assert len(re.findall(r"Sheet [SB]\d: B", text)) == 4
    assert "In this extract, at least one criterion is not met." in text


def test_a_row_without_an_id_goes_by_its_line_unless_that_is_an_id():
    path = table(TOO_STRONG | {"id": ""}, FINE | {"id": ""}, FINE | {"id": "2"})
    assert {finding.line for finding in compliance.check(path, subjects=[3]).findings} == {3}
    assert {finding.line for finding in compliance.check(path, subjects=["2"]).findings} == {4}


@pytest.mark.parametrize(
    ("subject", "said"),
    [
        ("fine", 'has the id "fine"; did you mean FINE?'),
        ("Harbour", 'has the id "Harbour"; that is the name of "FINE"'),
        (" ", "the id of a subject is empty"),
    ],
)
def test_an_unknown_id_writes_no_report(cli, subject, said):
    ran = cli("report --subject FINE --subject", Path(subject), table(FINE | {"name": "Harbour"}))
    assert ran.status == 2
    assert said in ran.err
    assert not Path("reports").exists()


def test_no_ids_is_not_the_whole_check():
    with pytest.raises(compliance.InputError, match="subjects is empty"):
        compliance.check(table(FINE), subjects=[])


def test_a_row_that_was_not_read_keeps_an_extract_from_passing(cli):
    path = table(FINE, TOO_STRONG | {"id": "FINE", "latitude": 91}, {"id": "LOST", "latitude": 91})
    assert cli("report --format html --name r --subject FINE", path).status == 2
    assert "ERROR\nSome input could not be read, and it may bear on this extract." in Page("reports/r.html").text
    lost = compliance.check(path, subjects="LOST")
    assert "it may be in the input that could not be read" in lost.errors[-1].message


def test_a_file_that_was_not_read_leaves_an_extract_incomplete():
    table(FINE, name="register/links.csv")
    table(TOO_STRONG | {"id": "FINE"}, name="register/.more.csv")
    results = compliance.check("register", subjects="FINE")
    assert (results.verdict, [doubt.file for doubt in results.doubts]) == ("incomplete", ["register/.more.csv"])


def test_a_doubt_about_a_cell_counts_only_for_its_own_station():
    rows = [FINE | {"id": name, "max_eirp_dbw": most} for name, most in (("P", 60), ("FINE", 30), ("Q", 60))]
    path = table(*rows)
    assert [doubt.line for doubt in compliance.check(path).doubts] == [2]
    assert compliance.check(path, subjects="FINE").verdict == "pass"
    doubted = compliance.check(path, subjects="Q")
    assert (doubted.verdict, [doubt.line for doubt in doubted.doubts]) == ("incomplete", [4])


def test_an_extract_overwrites_no_other_report(cli):
    path = table(FINE | {"id": "a/b"}, FINE | {"id": "a:b"}, FINE | {"id": "<i>"})
    for flags in ("", "--subject a/b", "--subject a:b", "--subject <i>"):
        cli("report --format html", flags, path)
    reports = list(Path("reports").iterdir())
    assert len(reports) == 4
    assert all(re.fullmatch(r"[\w-]+\.html", report.name) and "i" not in Page(report).tags for report in reports)


def test_an_extract_says_whether_its_own_pass_rests_on_terrain(cli):
    path = table(SITE | {"id": "WEAK", "eirp_dbw": 10}, SITE | {"id": "SHIELDED"})
    for subject, rests_on_terrain in (("WEAK", False), ("SHIELDED", True)):
        cli("report --format html --name r --select F1249-DRS --subject", subject, "--terrain", mesa(400), path)
        text = Page("reports/r.html").text
        assert "In this extract, no rule that applies has failed." in text
        assert ("met by 1 station only with this tool's own credit" in text) == rests_on_terrain


def test_a_doubt_about_one_station_is_not_about_others_on_its_line():
    rows = [STATION | {"id": "BAD", "latitude": 91}, STATION, STATION | {"id": "X", "frequency_mhz": 99999}]
    path = write("one-line.json", json.dumps(rows))
    doubts = [compliance.check(path, subjects=[each]).doubts for each in "AX"]
    assert [len(each) for each in doubts] == [0, 1]


def test_the_results_of_an_extract_are_not_taken_for_input():
    write("results.json", json.dumps(compliance.check(table({}), subjects="A").to_dict(), indent=2))
    results = compliance.check(".")
    assert (results.errors, results.doubts, results.summary["stations"]) == ([], [], 1)
