"""Chromium, for the tests and the benchmark of the HTML report."""

import os
import shutil

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_NO_NETWORK = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def launch(playwright):
    """The browser that COMPLIANCE_CHROMIUM names, or one on the path, or else Playwright's own."""
    found = [os.environ.get("COMPLIANCE_CHROMIUM"), *map(shutil.which, _NAMES)]
    return playwright.chromium.launch(executable_path=next(filter(None, found), None), args=_NO_NETWORK)
