"""A doubt shows in every output, with its cell and how to settle it."""

import csv
import html
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.helpers import table

CELL = "azimuth_deg (column 5) is 89°, but the far end lies at 90.00°"
WAY_OUT = "correct the azimuth or the far end"


@pytest.fixture
def doubted():
    return table({"eirp_dbw": 45, "azimuth_deg": 89, "rx_latitude": 0, "rx_longitude": 47.2})


def both_in(text):
    return CELL in text and WAY_OUT in text


def test_on_the_terminal_and_in_a_text_file(cli, doubted):
    ran = cli("check", doubted, "--select F1249-ARC")
    assert ran.status == 3
    assert both_in(ran.out)
    assert ran.err.startswith("links.csv:2:5  DOUBT  ")
    assert ran.out.endswith("1 not evaluated; 1 doubt about the input\n")
    cli("check", doubted, "--select F1249-ARC --output out.txt")
    assert Path("out.txt").read_text(encoding="utf-8") == ran.err + ran.out


def test_in_json(cli, doubted):
    results = cli("check", doubted, "--select F1249-ARC --format json").json
    (doubt,), (finding,) = results["doubts"], results["findings"]
    (detail,) = finding["details"]["doubts"]
    for record in (doubt, detail):
        assert (record["line"], record["column"], record["column_number"]) == (2, "azimuth_deg", 5)
    assert both_in(doubt["message"])
    assert both_in(detail["message"] + detail["remedy"])
    assert (results["verdict"], results["summary"]["doubts"], finding["value"]) == ("incomplete", 1, None)


def test_in_csv(cli, doubted):
    rows = list(csv.DictReader(cli("check", doubted, "--select F1249-ARC --format csv").out.splitlines()))
    assert [row["status"] for row in rows if both_in(row["message"] + row["remedy"])] == ["not_evaluated", "doubt"]


def test_in_junit(cli, doubted):
    suites = ElementTree.fromstring(cli("check", doubted, "--select F1249-ARC --format junit").out)
    assert [both_in(skipped.text) for skipped in suites.iter("skipped")] == [True, True]
    assert suites.get("skipped") == "2"


def test_in_sarif(cli, doubted):
    (run,) = json.loads(cli("check", doubted, "--select F1249-ARC --format sarif").out)["runs"]
    assert [result["ruleId"] for result in run["results"] if both_in(result["message"]["text"])] == [
        "INPUT",
        "F1249-ARC",
    ]


def test_in_github_annotations(cli, doubted):
    lines = cli("check", doubted, "--select F1249-ARC --format github").out.splitlines()
    assert [line.startswith("::warning file=links.csv,line=2") for line in lines if both_in(line)] == [True, True]


def test_in_the_report(cli, doubted):
    cli("check", doubted, "--select F1249-ARC --report r.html")
    page = html.unescape(Path("r.html").read_text(encoding="utf-8"))
    table_of_doubts = page.partition("Input in doubt")[2].partition("</table>")[0]
    assert both_in(table_of_doubts)
    assert "links.csv:2:5" in table_of_doubts
    sheet = page.partition("Sheet S1")[2]
    assert both_in(sheet)
    assert "As read, it passes: " in sheet
    assert "Read otherwise, it fails: 35.0 dBW/MHz" in sheet
