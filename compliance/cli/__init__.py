"""The ``compliance`` command. Its modules parse, call and print, and import the rest only when they run."""

import gc
import os
import signal
import sys
from types import FrameType

from compliance.cli.streams import accept_any_character, discard_the_rest, is_closed_pipe, stand_in_for_closed_streams

# Exit statuses. Those of a verdict are in compliance.results.run, which is too slow to import here.
SUCCESS = 0
BAD_INPUT = 2
INCOMPLETE = 3
# A shell reports death by a signal as 128 plus the signal's number.
_SIGNALLED = 128
INTERRUPTED = _SIGNALLED + signal.SIGINT


def _exit_on_signal(number: int, _frame: FrameType | None) -> None:
    sys.exit(_SIGNALLED + number)


def main() -> None:
    # The matrices here are tiny, and idle BLAS threads would only slow the start and spin against ours.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports and rows make many objects and few cycles, so the collector can run less often.
    gc.set_threshold(1_000_000)
    # Being told to stop then unwinds like Ctrl-C, which removes half-written files.
    signal.signal(signal.SIGTERM, _exit_on_signal)
    stand_in_for_closed_streams()
    accept_any_character()
    try:
        from compliance.cli.app import build

        first_argument = sys.argv[1] if len(sys.argv) > 1 else None
        app = build(first_argument)
        app(prog_name="compliance")
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except OSError as error:
        # Commands catch their own errors, so this one is from printing the help, the version or a usage error.
        only_asked = not {"-h", "--help", "--version"}.isdisjoint(sys.argv)
        reader_has_gone = is_closed_pipe(error, sys.stdout)
        discard_the_rest(sys.stdout)
        discard_the_rest(sys.stderr)
        sys.exit(SUCCESS if only_asked and reader_has_gone else BAD_INPUT)
    finally:
        # Python would search every object for cycles once more on its way out.
        gc.freeze()
