"""The size of the HTML report, and the time that a browser takes to open it."""

from common import COMMAND, REAL_DATA, ROOT, run, show, timed
from playwright.sync_api import Error, sync_playwright

from tests.browsers import launch


def _opening_s(chromium, report):
    """Until the table shows its rows, in a new tab."""
    page = chromium.new_page()
    seconds = timed(lambda: (page.goto(report.as_uri()), page.wait_for_selector("#rows .row")))
    page.close()
    return seconds


def register_html(folder):
    register = REAL_DATA / "fcc-paths.csv"
    if not register.exists():
        print("skip register_html: the FCC register is absent; set COMPLIANCE_REAL_DATA to the folder that holds it")
        return True
    run([*COMMAND, "report", register, "--columns", ROOT / "docs" / "maps" / "fcc.toml", "--format", "html"], folder)
    report = folder / "reports" / "fcc-paths.html"
    with sync_playwright() as playwright:
        try:
            chromium = launch(playwright)
        except Error:
            print("skip register_html: Chromium is not installed")
            return True
        seconds = min(_opening_s(chromium, report) for _ in range(3))
    megabytes = report.stat().st_size / 1e6
    return show(
        "the HTML report of the FCC register",
        measured=f"{megabytes:.1f} MB, open in {seconds:.2f} s",
        target="8 MB, 2 s",
        met=megabytes < 8 and seconds < 2,
    )
