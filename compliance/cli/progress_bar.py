"""A progress bar on a terminal, once a run has taken long enough to need one."""

import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from compliance.models.progress import Progress, no_progress
from compliance.notation.wording import printable

_QUIET_S = 1.0
_REDRAW_EVERY_S = 0.1


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """Gives the function that the work tells its progress to. The bar is wiped when the work ends."""
    if not sys.stderr.isatty():
        yield no_progress
        return
    bar = _Bar()
    thread = threading.Thread(target=bar.draw_until_finished, daemon=True)
    thread.start()
    try:
        yield bar.update
    finally:
        bar.finished.set()
        thread.join()


@contextmanager
def busy(doing: str) -> Iterator[None]:
    """For one step that cannot tell how far it has got. The bar pulses, and its clock runs."""
    with progress_bar() as progress:
        progress(doing, math.nan)
        yield


class _Bar:
    """It is drawn from a thread of its own, so that its clock runs on through a long step of the work."""

    def __init__(self) -> None:
        self.finished = threading.Event()
        # Kept from the start, since sys.stderr is replaced while WeasyPrint loads.
        self._terminal = sys.stderr
        self._started_s = time.monotonic()
        self._doing = ""
        self._share_done = 0.0

    def update(self, doing: str, share_done: float) -> None:
        self._doing = doing
        self._share_done = share_done

    def draw_until_finished(self) -> None:
        finished_quickly = self.finished.wait(_QUIET_S)
        if finished_quickly:
            return
        import rich.console
        import rich.progress

        display = rich.progress.Progress(
            rich.progress.BarColumn(),
            rich.progress.TextColumn("{task.description}", markup=False),
            console=rich.console.Console(file=self._terminal),
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        with display:
            task = display.add_task("", total=None if math.isnan(self._share_done) else 1)
            while not self.finished.is_set():
                elapsed_s = time.monotonic() - self._started_s
                description = f"{elapsed_s:.0f} s, {printable(self._doing)}"
                display.update(
                    task, description=description, completed=0 if math.isnan(self._share_done) else self._share_done
                )
                self.finished.wait(_REDRAW_EVERY_S)
