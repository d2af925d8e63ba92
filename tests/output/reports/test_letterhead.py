"""Logos, users' templates, and when a PDF may call itself PDF/A."""

import base64
import codecs
import io
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.helpers import table, write
from tests.output.reports.test_reports import Page, words

SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 30 10">{}</svg>'


def picture(mode, colour, kind, size=(30, 10), **options):
    data = io.BytesIO()
    Image.new(mode, size, colour).save(data, kind, **options)
    return data.getvalue()


def address(data):
    return f"data:image/png;base64,{base64.b64encode(data).decode()}"


def with_logo(name, data):
    write(f"art/{name}", data)
    write("compliance.toml", f"[report]\nlogo = 'art\\{name}'")


def shown_logo():
    (source,) = [each for each in Page("a.html").addresses if each.startswith("data:")]
    return Image.open(io.BytesIO(base64.b64decode(source.partition(",")[2])))


def images(pdf):
    """Every image object, with the masks and those inside drawings."""
    numbers = [number for table in pdf.xref.values() for number in table if number]
    objects = [pdf.get_object(number) for number in numbers]
    return [each for each in objects if isinstance(each, dict) and each.get("/Subtype") == "/Image"]


def claims_pdf_a(pdf):
    root = pdf.trailer["/Root"]
    return "/Metadata" in root and b"aiim.org/pdfa" in root["/Metadata"].get_data()


def link_report(cli, *arguments):
    """A short report, since a PDF is slow."""
    flags = "--frequency-ghz 7.8 --distance-km 2 --power-dbm 28 --tx-diameter-m 1.2 --rx-diameter-m 1.2"
    return cli("link", flags, *arguments)


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("clear.png", picture("RGBA", (0, 90, 50, 128), "PNG")),
        ("for-print.jpg", picture("CMYK", (255, 0, 255, 0), "JPEG")),
        ("drawn.svg", SVG.format(f'<image width="30" height="10" href="{address(picture("RGB", "red", "PNG"))}"/>')),
    ],
    ids=["PNG", "CMYK", "SVG"],
)
def test_a_logo_keeps_the_pdf_archival(cli, pango, name, data):
    with_logo(name, data)
    ran = link_report(cli, "--report a.pdf")
    pdf = PdfReader("a.pdf")
    assert "WARNING" not in ran.err
    assert claims_pdf_a(pdf)
    assert images(pdf)
    # ISO 19005-3 allows neither smoothing, nor CMYK under an RGB output intent.
    assert not any(image["/Interpolate"].value or image["/ColorSpace"] == "/DeviceCMYK" for image in images(pdf))


def test_a_logo_is_upright_and_no_larger_than_print_needs(cli):
    turned = Image.Exif()
    turned[0x0112] = 6
    with_logo("photo.jpg", picture("RGB", "red", "JPEG", size=(1000, 4000), exif=turned))
    cli("check --report a.html", table({}))
    assert shown_logo().size == (1500, 375)


def test_a_logo_in_sixteen_bits_of_grey_keeps_its_shade(cli):
    with_logo("scan.png", picture("I;16", 257 * 100, "PNG"))
    cli("check --report a.html", table({}))
    assert shown_logo().getpixel((0, 0)) == (100, 100, 100)


@pytest.mark.parametrize(
    ("name", "data", "said"),
    [
        ("a.gif", picture("P", 0, "GIF"), "compliance.toml:2:1  ERROR  report.logo: art/a.gif: a logo has to be a PNG"),
        ("cut.png", picture("RGB", "red", "PNG")[:45], "art/cut.png  ERROR  the logo is damaged"),
        ("cut.svg", SVG[:-3], "art/cut.svg  ERROR  the logo cannot be read as SVG"),
        ("bare.svg", "<svg></svg>", "art/bare.svg  ERROR  the logo has to open with <svg xmlns="),
    ],
    ids=["GIF", "cut PNG", "cut SVG", "no namespace"],
)
def test_a_logo_that_cannot_be_shown_is_an_error(cli, name, data, said):
    with_logo(name, data)
    ran = cli("check --report a.html", table({}))
    assert ran.status == 2
    assert said in ran.err


def test_a_missing_logo_is_located(cli):
    write("compliance.toml", '[report]\nlogo = "gone.png"')
    ran = cli("report --format html", table({}))
    assert ran.status == 2
    assert "compliance.toml:2:1  ERROR  report.logo: gone.png: cannot be read" in ran.err


def test_a_logo_in_the_checked_folder_is_no_input(cli):
    with_logo("drawn.svg", SVG.format(""))
    table({"azimuth_deg": 0})
    assert cli("check .").status == 0


def test_each_dropped_resource_is_told_once(cli, pango):
    with_logo("drawn.svg", SVG.format('<image width="9" height="9" href="crest.png"/>'))
    write(
        "mine/signature.html", '<img src="seal.png"><a href="https://example.org">Us</a><img src="data:image/png,xx">'
    )
    write("mine/report.css", "/* url(old.png) */ @import 'house.css'; h1 { background: url(band.png) }")
    ran = link_report(cli, "--templates mine --report a.pdf --report a.html")
    warnings = [line for line in ran.err.splitlines() if "WARNING" in line]
    for dropped in ("crest.png", "seal.png", "house.css", "band.png", "data:image/png…"):
        assert sum(dropped in line for line in warnings) == 1
    assert len(warnings) == 5


def test_an_address_in_users_text_is_no_resource(cli):
    write("mine/signature.html", "<p>Signed</p>")
    ran = cli("check --templates mine --report a.html", table({"name": '<img src="a.png"> url(b.png)', "eirp_dbw": 56}))
    assert "WARNING" not in ran.err


@pytest.mark.parametrize(
    ("signature", "reason"),
    [
        ("<p>\u0378</p>", "a character that no font has"),  # it is unassigned
        (f'<img src="{address(picture("CMYK", (9, 0, 0, 0), "JPEG"))}">', "a picture in CMYK"),
    ],
    ids=["glyph", "CMYK"],
)
def test_a_pdf_that_breaks_pdf_a_does_not_claim_it(cli, pango, signature, reason):
    write("mine/signature.html", signature)
    ran = link_report(cli, "--templates mine --report a.pdf")
    pdf = PdfReader("a.pdf")
    assert f"not PDF/A, which does not allow {reason}" in ran.err
    assert not claims_pdf_a(pdf)
    assert "Link budget" in words(pdf)
    assert list(pdf.attachments) == ["results.json"]


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [(codecs.BOM_UTF8, "utf-8"), (codecs.BOM_UTF16_LE, "utf-16-le"), (codecs.BOM_UTF16_BE, "utf-16-be")],
)
def test_a_template_may_have_a_byte_order_mark(cli, mark, encoding):
    write("mine/report.css", mark + "h2 { color: green }\r\n".encode(encoding))
    write("mine/base.html", mark + '{% extends "shipped/base.html" %}'.encode(encoding))
    write("mine/signature.html", mark + "<p>Signé</p>".encode(encoding))
    link_report(cli, "--templates mine --report a.html")
    page = Path("a.html").read_text(encoding="utf-8")
    assert page.startswith("<!DOCTYPE html>")
    assert "\ufeff" not in page
    assert "h2 { color: green }" in page
    assert "Signé" in page


def test_a_template_in_a_code_page_is_located(cli):
    write("mine/signature.html", "<p>\nSigné</p>".encode("cp1252"))
    ran = cli("report --format html --templates mine", table({}))
    assert ran.status == 2
    assert "mine/signature.html:2  ERROR  the template is not in UTF-8" in ran.err
