"""The ``compliance`` command. Its modules parse, call and print, and import the rest only when they run."""

import os
import signal
import sys

INTERRUPTED = 130


def main() -> None:
    # The matrices here are tiny, and idle BLAS threads would only slow the start and spin against ours.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Being told to stop then unwinds like Ctrl-C, which removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from compliance.cli.app import app

        app(prog_name="compliance")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
