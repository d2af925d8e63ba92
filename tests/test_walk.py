"""The first page of the docs, followed step by step."""

import re
from pathlib import Path

import xlsxwriter

from tests.helpers import ROOT, write

PAGE = (ROOT / "docs" / "README.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.S)


def test_the_walk_from_a_spreadsheet_to_a_report(cli, pango):
    rows = [line.strip("| ").split(" | ") for line in PAGE.splitlines() if line.startswith(("| Licence", "| L-"))]
    with xlsxwriter.Workbook("links.xlsx", {"strings_to_numbers": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    assert '"Tx EIRP" names no unit' in cli("check links.xlsx").err

    columns, project = blocks("toml")
    write("columns.toml", columns)
    check, report, extract = [line.removeprefix("compliance ") for line in "".join(blocks("sh")).splitlines()]
    assert cli(check).out == blocks("text")[0]

    write("compliance.toml", project)
    assert (cli(report).status, cli(extract).status) == (0, 0)
    assert {path.name for path in Path("reports").iterdir()} == {
        f"{stem}.{kind}" for stem in ("links", "links-extract-L-102") for kind in ("html", "pdf")
    }
    assert "Example Spectrum Agency" in Path("reports/links.html").read_text(encoding="utf-8")
