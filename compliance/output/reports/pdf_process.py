"""A second process for a PDF. It loads WeasyPrint while the rules run, and sets the pages while the HTML is made.

It only saves time. If it fails for any reason, the caller makes the PDF itself, and so meets the error and can tell it.
"""

import base64
import contextlib
import gc
import json
import subprocess
import sys
from collections.abc import Iterator

from compliance.output.reports.pdf import Page, Pdf, archival_pdf, load_weasyprint

# Ctrl-C ends it without a word. It imports from just where this process does, which its arguments name.
_PROGRAM = f"""
import signal, sys
signal.signal(signal.SIGINT, signal.SIG_DFL)
sys.path[:] = sys.argv[1:]
from {__name__} import make_one_pdf
make_one_pdf()
"""


class PdfProcess:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        assert process.stdin is not None and process.stdout is not None
        self._requests, self._replies = process.stdin, process.stdout

    def begin(self, page: Page) -> None:
        with contextlib.suppress(OSError), self._requests:
            self._requests.write(json.dumps(page).encode())

    def finished_pdf(self) -> Pdf | None:
        """Waits for the page that was begun. None if the process failed."""
        try:
            data, warnings = json.loads(self._replies.readline())
        except (OSError, ValueError):
            return None
        return Pdf(base64.b64decode(data), warnings)


@contextlib.contextmanager
def pdf_process() -> Iterator[PdfProcess | None]:
    """None where no process can be started."""
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _PROGRAM, *sys.path], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
    except OSError:
        yield None
        return
    with process:
        try:
            yield PdfProcess(process)
        finally:
            process.kill()


def make_one_pdf() -> None:
    """What the second process does."""
    gc.set_threshold(1_000_000)  # as the command does
    with contextlib.suppress(Exception):
        load_weasyprint()
        pdf = archival_pdf(Page(*json.load(sys.stdin)))
        reply = json.dumps([base64.b64encode(pdf.data).decode(), pdf.warnings])
        # Closed here, it cannot fail again at exit, and loudly, if the first process has gone.
        with sys.stdout:
            print(reply)
