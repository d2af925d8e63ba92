"""The HTML report in a real browser, used as an engineer would use it."""

import csv
import io
import os
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect, sync_playwright
from pypdf import PdfReader

import compliance
from tests.browsers import launch
from tests.helpers import ROOT, STATION, ellipse, filing, real, table, write

# At 6 GHz, RR21-2 asks for 2° off the arc above 35 dBW, and RR21-3 allows 55 dBW. A beam at azimuth 90 − x is x° off.
C_BAND = {"frequency_mhz": 6000, "gain_dbi": 45, "azimuth_deg": 30}
STATIONS = [
    C_BAND | {"id": "S10", "name": "Zürich", "eirp_dbw": 30, "latitude": 0, "longitude": 40},
    C_BAND | {"id": "S9", "name": "Loud", "eirp_dbw": 57, "longitude": 43, "frequency_mhz": 6200},
    C_BAND | {"id": "S2", "name": "Near", "eirp_dbw": 40, "azimuth_deg": 89, "longitude": 46},
    C_BAND | {"id": "S3", "name": "Both", "eirp_dbw": 56, "azimuth_deg": 88.2, "longitude": 49},
    C_BAND | {"id": "S4", "name": "Blank", "eirp_dbw": "", "longitude": 52},
    C_BAND | {"id": "S5", "name": "Unshared", "frequency_mhz": 38000, "longitude": 55, "latitude": 4},
]


@pytest.fixture(scope="module")
def browser():
    """Skips where there is no browser, but never in CI."""
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("Chromium is not installed")
        yield chromium
        chromium.close()


@pytest.fixture
def show(browser, cli):
    """Writes a report and opens it. The page may raise no error, break no policy and load nothing."""
    contexts, faults = [], []

    def opened(*arguments, scripts=True, sheets=0, status=0):
        if not Path("compliance.toml").exists():
            write("compliance.toml", f"[report]\nmax_sheets = {sheets}\n")
        assert cli("report --format html --name r", *arguments).status == status
        address = Path("reports/r.html").resolve().as_uri()
        contexts.append(browser.new_context(java_script_enabled=scripts))
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda message: faults.append(message.text))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        if scripts:
            page.wait_for_selector("#explorer")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def ids(page):
    return [title.split()[0] for title in page.locator("#rows .opener").all_text_contents()]


def cells(page, subject):
    return page.locator("#rows .row", has_text=subject).locator("td").all_text_contents()


def sort_by(page, head):
    page.locator("#rows > thead").get_by_role("button", name=head).click()
    return ids(page)


def saved(page, name="saved.csv"):
    with page.expect_download() as download:
        page.get_by_role("button", name="Save as CSV").click()
    download.value.save_as(name)
    data = Path(name).read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def many(count):
    """Every tenth fails RR21-3."""
    return table(*(C_BAND | {"id": f"N{n}", "eirp_dbw": 30 if n % 10 else 56} for n in range(count)))


def test_rows_start_worst_first_and_sort_by_each_column(show):
    page = show(table(*STATIONS))
    assert ids(page) == ["S9", "S3", "S4", "S2", "S10", "S5"]
    assert cells(page, "S9") == ["S9 (Loud)", "3", "6,200.0", "Fail", "RR21-3", "-2.00 dB"]
    assert cells(page, "S5")[3:] == ["No rule applies", "", "–"]
    assert sort_by(page, "Station") == ["S2", "S3", "S4", "S5", "S9", "S10"]
    assert sort_by(page, "Station") == ["S10", "S9", "S5", "S4", "S3", "S2"]
    assert sort_by(page, "Line") == ["S10", "S9", "S2", "S3", "S4", "S5"]
    assert sort_by(page, "MHz")[-2:] == ["S9", "S5"]
    # Decibels, then degrees, then those with no margin, whichever way it runs.
    assert sort_by(page, "Margin") == ["S9", "S3", "S10", "S2", "S4", "S5"]
    assert sort_by(page, "Margin") == ["S10", "S3", "S9", "S2", "S4", "S5"]


def test_search_and_filters(show):
    page = show(table(*STATIONS))
    for words, found in [("zurich", ["S10"]), ("6,200", ["S9"]), ("s3 BOTH", ["S3"]), ("links.csv:4", ["S2"])]:
        page.get_by_label("Search").fill(words)
        assert ids(page) == found
    page.get_by_label("Search").fill("nowhere")
    expect(page.locator("#count")).to_have_text("No row matches. Clear shows all 6.")
    page.get_by_role("button", name="Clear").click()

    for result, rule, found in [
        ("Fail", "Any", ["S9", "S3"]),
        ("Warn", "Any", ["S3", "S2"]),
        ("Pass", "Any", ["S10"]),
        ("Needs attention", "Any", ["S9", "S3", "S4", "S2"]),
        ("No rule applies", "Any", ["S5"]),
        ("Not evaluated", "RR21-3", ["S4"]),
        ("Pass", "RR21-3", ["S2", "S10"]),
    ]:
        page.locator("#result").select_option(label=result)
        page.locator("#rule").select_option(label=rule)
        assert ids(page) == found
    # A row never looks like a pass because the rule that was chosen passes.
    assert cells(page, "S2")[3:] == ["Warn", "RR21-3 Pass", "+15.00 dB"]


def test_a_row_opens_its_findings_remedy_and_particulars(show):
    page = show(table(*STATIONS), sheets=1)
    page.get_by_role("button", name="S9 (Loud)").click()
    details = page.locator("#rows .details")
    expect(details).to_contain_text("To meet every rule: lower the power by 2.0 dB")
    assert details.locator(".criteria tr", has_text="RR21-3").locator(".figure").all_text_contents() == [
        "57.00",
        "≤ 55",
        "-2.00",
    ]
    assert details.locator(".form tr", has_text="Longitude").locator(".answer").text_content() == "43°00′00″E"
    details.get_by_role("link", name="Go to its sheet").click()
    expect(page.get_by_role("heading", name="Sheet S1: S9")).to_be_in_viewport()
    page.get_by_role("button", name="S9 (Loud)").click()
    expect(details).to_have_count(0)


def test_the_mark_that_is_drawn_on_the_map_finds_its_row(show):
    page = show(table(*STATIONS))
    page.get_by_label("Search").fill("loud")
    # The one amber triangle before the legend's is the station that warns.
    mark = page.locator(".register-map use[style*='#a86400']").first
    mark.scroll_into_view_if_needed()
    box = mark.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    assert ids(page) == ["S2"]
    expect(page.locator("#rows .opener")).to_be_focused()
    expect(page.locator("#rows .details")).to_contain_text("1.00° off the arc")
    expect(page.locator(".map-ring")).to_have_count(1)
    page.get_by_role("button", name="Clear").click()
    assert len(ids(page)) == 6


def test_it_works_by_keyboard(show):
    page = show(table(*STATIONS))
    for key in ["Tab", "Enter", "Tab"]:
        page.keyboard.press(key)
    page.keyboard.type("6000")
    for key in ["Enter", "Tab", "ArrowDown"]:
        page.keyboard.press(key)
    assert ids(page) == ["S3", "S4", "S2"]
    for key in [*["Tab"] * 6, "Enter"]:
        page.keyboard.press(key)
    assert ids(page) == ["S2", "S3", "S4"]
    for key in [*["Tab"] * 6, "Space"]:
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="S2 (Near)")).to_have_attribute("aria-expanded", "true")
    for key in ["Tab", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#count")).to_contain_text("near S2 (Near) on the map")


def test_all_the_filtered_rows_are_saved_and_not_just_a_page(show, cli):
    page = show(many(130))
    page.get_by_role("button", name="Next").click()
    page.get_by_role("button", name="Next").click()
    expect(page.locator("#count")).to_have_text("Rows 101 to 130 of 130.")
    page.locator("#result").select_option(label="Pass")
    assert {row["subject"] for row in saved(page)} == {f"N{n}" for n in range(130) if n % 10}
    page.locator("#result").select_option(label="Fail")
    first, *_ = rows = saved(page)
    assert len(rows) == 13
    assert [first[key] for key in ("result", "rule", "margin", "unit", "mhz")] == ["fail", "RR21-3", "-1", "dB", "6000"]

    # Saved beside the input, it is not taken for a register.
    write("resaved.csv", Path("saved.csv").read_bytes().replace(b",", b";"))
    results = compliance.check(".")
    assert (results.errors, results.doubts, results.summary["stations"]) == ([], [], 130)


def test_users_text_stays_text_in_the_page_and_the_csv(show):
    names = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", '=1+1;@SUM(A1),"x"', "남산 <!--"]
    write("compliance.toml", "[report]\nmax_sheets = 1\nreference = '\"}</style><script>alert(3)</script>'\n")
    page = show(table(*(C_BAND | {"id": f"S{n}", "name": name, "eirp_dbw": 56} for n, name in enumerate(names))))
    assert page.locator("#rows .opener").all_text_contents() == [f"S{n} ({name})" for n, name in enumerate(names)]
    for opener in page.locator("#rows .opener").all():
        opener.click()
    assert (page.locator("script").count(), page.locator("img").count()) == (2, 0)
    assert [row["name"] for row in saved(page)] == [*names[:2], "'=1+1;'@SUM(A1),\"x\"", names[3]]


def test_beams_are_rows_too(show):
    beam = filing(ellipse=ellipse(0, 0, 1, 0.5, 0))
    page = show(table(*STATIONS), beam, "--select RR21,BSS-BEAMWIDTH")
    page.locator("#rule").select_option(label="BSS-BEAMWIDTH")
    assert cells(page, "B (N)")[2:] == ["11,804.2", "Fail", "BSS-BEAMWIDTH Fail", "-0.10 deg"]
    page.get_by_role("button", name="B (N)").click()
    expect(page.locator("#rows .details")).to_contain_text("Remedy: widen the minor axis to 0.6°")
    expect(page.get_by_role("link", name="Go to its sheet")).to_have_attribute("href", "#beam-1")


def test_with_scripts_off_it_reads_as_the_pdf_does(show):
    page = show(table(*STATIONS), scripts=False)
    expect(page.locator("#explorer")).to_be_hidden()
    expect(page.locator("table.stations tr")).to_have_count(7)
    expect(page.locator("table.stations")).to_be_visible()


def test_a_browser_prints_each_sheet_on_its_own_page_whatever_is_filtered(show):
    page = show(table(*STATIONS), sheets=4)
    page.get_by_label("Search").fill("loud")
    printed = [
        " ".join(each.extract_text().split())
        for each in PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    ]
    assert [text.count("Particulars of the station") for text in printed[2:6]] == [1, 1, 1, 1]
    assert all(f"Sheet S{number}:" in text for number, text in enumerate(printed[2:6], 1))
    assert "Unshared" in printed[1]
    assert f"Page 3 of {len(printed)}" in printed[2]
    assert "check against ITU criteria" in printed[2]
    assert not any("Save as CSV" in text for text in printed)


@pytest.mark.parametrize(
    ("most", "kept", "words"),
    [(20, 4, "only the 4 that need attention"), (3, 3, "only the worst 3 of the 4 that need attention")],
)
def test_past_its_size_it_keeps_those_that_need_attention_and_says_so(show, monkeypatch, most, kept, words):
    monkeypatch.setattr("compliance.output.reports.explorer.MOST_STATIONS", most)
    page = show(many(40))
    expect(page.locator("#explorer-note")).to_contain_text(f"There are 40 stations, which is over {most}")
    expect(page.locator("#explorer-note")).to_contain_text(words)
    assert [row["result"] for row in saved(page)] == ["fail"] * kept


def test_a_large_register_that_all_passes_has_an_empty_table(show, monkeypatch):
    monkeypatch.setattr("compliance.output.reports.explorer.MOST_STATIONS", 1)
    page = show(table(C_BAND, C_BAND | {"id": "B"}))
    expect(page.locator("#explorer-note")).to_contain_text("None needs attention")
    assert saved(page) == []


def test_rows_that_were_not_read_are_said_to_be_missing(show):
    page = show(table(C_BAND, STATION | {"id": "B", "latitude": "north"}), status=2)
    expect(page.locator("#explorer-note")).to_contain_text("Input that could not be read is not in this table")


def test_the_fcc_register_is_all_there(show):
    register, columns = real("fcc-paths.csv"), ROOT / "docs" / "maps" / "fcc.toml"
    page = show(register, "--columns", columns)
    rows = saved(page)
    assert len(rows) == 11_135
    assert Path("reports/r.html").stat().st_size < 8e6
    findings = compliance.check(register, columns=columns).findings
    assert {int(row["line"]) for row in rows if row["result"] not in ("pass", "none")} == {
        finding.line for finding in findings if finding.status != "pass"
    }


def test_search_takes_any_accent_and_a_place_exactly(show):
    names = ["Łódź", "Tromsø", *["Other"] * 30]
    page = show(table(*(C_BAND | {"id": f"S{line}", "name": name} for line, name in enumerate(names, 2))))
    for words, found in [("lodz", ["S2"]), ("TROMSO", ["S3"]), ("links.csv:3", ["S3"])]:
        page.get_by_label("Search").fill(words)
        assert ids(page) == found


def test_a_station_whose_frequency_is_in_doubt_needs_attention(show):
    nines = C_BAND | {"frequency_mhz": 9999, "eirp_dbw": 60}
    page = show(table(C_BAND, nines | {"id": "X"}, nines | {"id": "Y"}))
    expect(page.locator("#explorer-note")).to_contain_text("2 stations of 3 need attention")
    page.locator("#result").select_option(label="Not evaluated")
    rows = saved(page)
    assert [(row["subject"], row["result"]) for row in rows] == [("X", "not_evaluated"), ("Y", "not_evaluated")]
    assert rows[1]["doubts"].startswith("Line 4: frequency_mhz (column 7) is a run of nines")
    page.locator("#result").select_option(label="No rule applies")
    assert ids(page) == []
    assert [compliance.check("links.csv", subjects=[each]).verdict for each in "AY"] == ["pass", "incomplete"]


def test_in_a_strict_run_a_warning_is_found_under_fail(show):
    page = show(table(*STATIONS), "--strict")
    page.locator("#result").select_option(label="Fail")
    assert ids(page) == ["S9", "S3", "S2"]


def test_an_open_row_fits_a_narrow_screen(show):
    page = show(table(*STATIONS))
    page.set_viewport_size({"width": 375, "height": 700})
    page.get_by_role("button", name="S9 (Loud)").click()
    for part in (".remedy", ".answer"):
        box = page.locator(f"#rows .details {part}").first.bounding_box()
        assert box["x"] + box["width"] <= 375
