import json
import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.helpers import INPUTS, filing, table, write


class Page(HTMLParser):
    """The words of a report, and every address that it names."""

    def __init__(self, path):
        super().__init__()
        self.words, self.addresses, self.tags, self.hidden = [], [], [], 0
        html = Path(path).read_text(encoding="utf-8")
        # As a reader sees it with scripts off.
        self.feed(re.sub(r'<section id="explorer" hidden>.*?</section>|<script.*?</script>', "", html, flags=re.S))
        self.text = re.sub(r"\s*\n\s*", "\n", " ".join(self.words).replace(" \n", "\n"))

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.hidden += tag in ("svg", "style")
        self.addresses += [value for name, value in attributes if name.endswith(("href", "src"))]

    def handle_endtag(self, tag):
        self.hidden -= tag in ("svg", "style")
        self.words += ["\n"] * (tag in ("tr", "p", "li", "h1", "h2", "h3", "figcaption"))

    def handle_data(self, data):
        self.words += [] if self.hidden else data.split()


def words(pdf):
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


@pytest.mark.parametrize(("name", "pictures"), [("stations.csv", 7), ("korea-1977.toml", 3)])
def test_the_words_of_a_report(cli, name, pictures, file_regression):
    ran = cli("report --format html", write(name, (INPUTS / name).read_bytes()))
    page = Page(f"reports/{Path(name).stem}.html")
    assert ran.status == 0
    assert page.tags.count("svg") == pictures
    assert all(address.startswith("#") for address in page.addresses)
    file_regression.check(re.sub(r"compliance \d[\d.]+\d|[0-9a-f]{64}", "…", page.text), encoding="utf-8")


def test_the_pdf_is_archival_and_carries_its_results(cli, pango):
    write("compliance.toml", '[report]\nadministration = "Example Agency"\nreference = "REF-7"\npaper = "Letter"')
    path = table({"eirp_dbw": 56, "name": "<b>A&B</b>"})
    ran = cli("check", path, "--format json --report a.pdf --report a.html")
    pdf = PdfReader("a.pdf")
    assert ran.status == 1
    assert json.loads(pdf.attachments["results.json"][0]) == ran.json
    assert re.search(rb'part="3"|part>3<', pdf.trailer["/Root"]["/Metadata"].get_data())
    assert [float(side) for side in pdf.pages[0].mediabox[2:]] == [612, 792]
    assert pdf.outline
    for text in (
        "<b>A&B</b>",
        "Example Agency · REF-7",
        f"Page 2 of {len(pdf.pages)}",
        "2027-01-15",
        ran.json["inputs"][0]["sha256"],
    ):
        assert text in words(pdf)
    assert "<b>A&B</b>" in Page("a.html").text


def test_reports_repeat_to_the_byte(pango):
    path = table({"eirp_dbw": 56})
    for folder in "ab":
        subprocess.run(
            [sys.executable, "-m", "compliance", "report", path, "--output", folder], check=True, capture_output=True
        )
    for name in ("links.pdf", "links.html"):
        assert Path("a", name).read_bytes() == Path("b", name).read_bytes()


def test_a_large_register_says_what_it_left_out(cli):
    write("compliance.toml", "[report]\nmax_sheets = 1")
    cli("report --format html", table(*({"id": f"N{n}", "eirp_dbw": 56 + n / 100} for n in range(300)), {}))
    text = Page("reports/links.html").text
    assert "300 stations of 301 need attention. The table lists the worst 120, and 1 sheet follows." in text
    assert "Sheet S1: N299" in text


def test_a_report_lists_errors_assumptions_overrides_and_waivers(cli):
    write(
        "compliance.toml",
        '[rules.RR21-5]\nhigh_limit_dbw = 9\n[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Letter 12"',
    )
    columns = write("map.toml", "[defaults]\ngain_dbi = 50")
    ran = cli("report --format html --columns", columns, table({"eirp_dbw": 56, "gain_dbi": ""}, {"latitude": 91}))
    text = Page("reports/links.html").text
    assert ran.status == 2
    for said in (
        'latitude "91"',
        "gain_dbi = 50 is assumed for 1 station",
        "high_limit_dbw = 9 (shipped: 10)",
        "waived: Letter 12",
        "F.1249-5",
    ):
        assert said in text


@pytest.mark.parametrize(
    "rows",
    [
        [{"latitude": 89, "eirp_dbw": 56}],
        [
            {"latitude": -17, "longitude": 179.9, "azimuth_deg": "ND", "eirp_dbw": 56},
            {"latitude": -16, "longitude": -179.9, "elevation_deg": 90, "eirp_dbw": 56},
        ],
        [
            {"latitude": y, "longitude": x, "frequency_mhz": 38000}
            for y, x in ((60, -150), (-40, 170), (0, 0), (-80, 60))
        ],
        [{"altitude_m": "", "azimuth_deg": "", "eirp_dbw": "", "gain_dbi": "", "bandwidth_mhz": ""}],
    ],
)
def test_odd_registers_are_drawn(cli, rows):
    assert cli("report --format html --all", table(*rows)).status == 0
    assert not re.search(r"\b(nan|inf|None)\b", Page("reports/links.html").text)


@pytest.mark.parametrize(
    "changes",
    [
        {"test_points": None, "channels": None, "eirp_dbw": None},
        {"service_area": {"country": "NZL"}, "test_points": None, "ellipse": None},
        {"satellite": 90, "service_area": {"country": "RUS"}, "ellipse": None},
    ],
)
def test_odd_beams_are_drawn(cli, changes):
    assert cli("report --format html --ignore BSS-CN,BSS-PFD-EDGE", filing(**changes)).status == 0
    assert not re.search(r"\b(nan|inf|None)\b", Page("reports/filing.html").text)


def test_a_template_can_be_replaced_but_loads_nothing(cli, pango):
    secret = write("secret.txt", "SECRET").resolve().as_uri()
    write(
        "mine/signature.html",
        f'<p>Signed by the director</p><link rel="attachment" href="{secret}"><img src="{secret}">',
    )
    assert cli("check --templates mine --report a.pdf", table({})).status == 0
    pdf = PdfReader("a.pdf")
    assert "Signed by the director" in words(pdf)
    assert "report templates from mine" in words(pdf)
    assert list(pdf.attachments) == ["results.json"]


def test_a_broken_template_is_located(cli):
    write("mine/summary.html", "\n{% if %}")
    ran = cli("report --format html --templates mine", table({}))
    assert ran.status == 2
    assert "summary.html:2  ERROR" in ran.err


@pytest.mark.parametrize("error", ["OSError", "ImportError"])
def test_without_pango_the_html_is_still_written(cli, monkeypatch, error):
    write("broken/weasyprint.py", f"raise {error}('cannot load library')")
    monkeypatch.syspath_prepend(Path("broken").absolute())
    monkeypatch.delitem(sys.modules, "weasyprint", raising=False)
    ran = cli("report", table({}))
    assert ran.status == 2
    assert "apt install libpango-1.0-0" in ran.err
    assert [path.name for path in Path("reports").iterdir()] == ["links.html"]


@pytest.mark.skipif(not shutil.which("fc-list"), reason="needs fontconfig's tools")
def test_a_korean_name_is_printed_or_warned_of(cli, pango):
    ran = cli("check --report a.pdf", table({"name": "남산"}))
    has_font = subprocess.run(["fc-list", ":lang=ko"], capture_output=True, check=False).stdout
    assert ("fonts-noto-cjk" in ran.err) == (not has_font)


def test_the_link_report(cli, pango):
    ran = cli("link", INPUTS / "link.toml", "--format json --report a.pdf")
    pdf = PdfReader("a.pdf")
    assert f"Margin, in the fade {ran.json['margin_db']:.2f} dB" in words(pdf)
    assert json.loads(pdf.attachments["results.json"][0]) == ran.json


def test_like_rows_do_not_take_every_sheet(cli):
    write("compliance.toml", "[report]\nmax_sheets = 2")
    cli(
        "report --format html", table(*[{"eirp_dbw": 60}] * 4, {"id": "B", "eirp_dbw": 56}, {"id": "C", "eirp_dbw": ""})
    )
    text = Page("reports/links.html").text
    assert re.findall(r"Sheet S\d: (\w)", text) == ["A", "B"]
    assert re.search("Not shown here: .* that could not be evaluated", text.partition("The register")[0])


def test_a_filed_beam_whose_area_is_out_of_sight_is_reported(cli):
    assert cli("report --format html", filing(service_area={"country": "NZL"}, test_points=None)).status == 0
    assert "Out of the satellite's sight: New Zealand" in Page("reports/filing.html").text


def test_a_long_value_keeps_the_halves_of_a_sheet_side_by_side(cli, pango):
    import weasyprint

    pattern = write("VHLP2_26_RPE_7012B_EXAMPLE_ANTENNAS.csv", "0,0\n1,3\n5,25\n180,60\n")
    cli("report --format html", table({"eirp_dbw": 56, "pattern": pattern}))
    pages = weasyprint.HTML("reports/links.html").render().pages
    ((left, right, criteria),) = [
        tables
        for page in pages
        if (tables := [box for box in page._page_box.descendants() if type(box).__name__ == "TableBox"])
        and tables[0].element.get("class") == "form"
    ]
    assert left.position_y == right.position_y
    assert left.position_x + left.width < right.position_x
    assert right.position_x + right.width == pytest.approx(criteria.position_x + criteria.width, abs=1)
    assert right.position_y + right.height < criteria.position_y
