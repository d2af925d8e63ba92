"""The ``compliance`` command. Its modules parse, call and print, and import the rest only when they run."""

import gc
import os
import signal
import sys

INTERRUPTED = 130


def main() -> None:
    # The matrices here are tiny, and idle BLAS threads would only slow the start and spin against ours.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and rows make many objects and few cycles, so the collector can run less often.
    gc.set_threshold(100_000)
    # Being told to stop then unwinds like Ctrl-C, which removes half-written files.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        from compliance.cli.app import build

        build("".join(sys.argv[1:2]))(prog_name="compliance")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        # Python would search every object for cycles once more on its way out.
        gc.freeze()
