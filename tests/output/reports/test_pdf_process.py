"""The second process makes the same PDF as the first would, and nothing rests on it."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from pypdf import PdfReader

from compliance.output.reports.pdf import Page, archival_pdf
from compliance.output.reports.pdf_process import pdf_process
from tests.helpers import table, write

# No font has a glyph for an unassigned code point, whatever else is installed.
PAGE = Page(html="<p>26° \u0378</p>", results_json='{"a": 1}', issued="2027-01-15T08:00:00+00:00", known_dropped=[])


def made_apart(page):
    with pdf_process() as process:
        process.begin(page)
        return process.finished_pdf()


def test_a_missing_glyph_names_a_font(pango):
    font, not_archival = archival_pdf(PAGE).warnings
    assert "install Noto" in font
    assert "not PDF/A" in not_archival


def test_it_gives_the_same_bytes_and_warnings(pango):
    pdf = made_apart(PAGE)
    assert pdf == archival_pdf(PAGE)
    assert pdf.data.startswith(b"%PDF") and len(pdf.warnings) == 2


def test_it_imports_nothing_from_the_working_folder(pango, monkeypatch):
    monkeypatch.setattr(sys, "path", [folder for folder in sys.path if folder])
    for module in ("json.py", "weasyprint.py", "signal.py", "compliance/__init__.py"):
        write(module, "raise SystemExit")
    assert made_apart(PAGE).data.startswith(b"%PDF")


def test_it_runs_no_start_up_file_that_the_first_process_did_not(pango, monkeypatch):
    write("sitecustomize.py", "open('ran', 'w')")
    monkeypatch.syspath_prepend(Path.cwd())  # as under python -m compliance
    assert made_apart(PAGE).data.startswith(b"%PDF")
    assert not Path("ran").exists()


@pytest.mark.parametrize("program", ["no-such-program", "false", "echo"])
def test_the_report_is_the_same_if_the_process_fails(cli, posix, pango, monkeypatch, program):
    path = table({"eirp_dbw": 56})
    cli("report --format pdf --output usual", path)
    monkeypatch.setattr(sys, "executable", shutil.which(program) or program)
    ran = cli("report", path)
    assert (ran.status, ran.err) == (0, "wrote reports/links.html\nwrote reports/links.pdf\n")
    assert Path("reports/links.pdf").read_bytes() == Path("usual/links.pdf").read_bytes()


def test_bad_input_leaves_no_process_behind(cli, monkeypatch):
    started = []

    def start(*arguments, popen=subprocess.Popen, **options):
        started.append(popen(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(subprocess, "Popen", start)
    assert cli("report missing.csv").status == 2
    (process,) = started
    assert process.returncode is not None


def test_only_the_pdf_has_its_figures_as_separate_pictures(cli, pango):
    cli("report", table({"eirp_dbw": 56}))
    html = Path("reports/links.html").read_text(encoding="utf-8")
    assert "<figure><svg" in html and "<figure><img" not in html
    assert "The whole arc" in "".join(page.extract_text() for page in PdfReader("reports/links.pdf").pages)


def test_a_users_style_sheet_reaches_the_figures_of_the_pdf(cli, pango):
    write("mine/report.css", '{% include "shipped/report.css" %} figure svg { display: none; }')
    cli("report --format pdf --templates mine", table({"eirp_dbw": 56}))
    text = "".join(page.extract_text() for page in PdfReader("reports/links.pdf").pages)
    assert "The sky from the antenna" in text and "The whole arc" not in text
