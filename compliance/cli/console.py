"""Standard output and error, progress, and the ways in which a command can end."""

import functools
import math
import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import Any, TextIO

import typer

from compliance.cli import INTERRUPTED
from compliance.notation.wording import printable, safe_line
from compliance.problems import InputError, Log, Problem

BAD_INPUT = 2
_QUIET_S = 1.0


def _write(stream: TextIO, pieces: Iterable[str], encoding: str | None = None) -> None:
    remaining = iter(pieces)
    try:
        while batch := list(islice(remaining, 2000)):
            stream.buffer.write("".join(batch).encode(encoding or stream.encoding, "backslashreplace"))
        stream.buffer.flush()
    except OSError as error:
        # What is left in the buffer would fail again, and loudly, when Python exits.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # A reader that has seen enough is no fault, and the exit status still has to tell the verdict.
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise InputError(f"standard output cannot be written: {error.strerror or error}") from None


def emit(pieces: Iterable[str], output: Path | None = None, for_people: bool = False) -> None:
    """Results, to a file or to standard output. Data formats are UTF-8 whatever the terminal is."""
    if output and str(output) != "-":
        from compliance.output.files import write_file

        write_file(output, pieces)
    else:
        _write(sys.stdout, pieces, None if for_people else "utf-8")


def tell(lines: Iterable[str]) -> None:
    _write(sys.stderr, lines)


def tell_problems(label: str, problems: Iterable[Problem]) -> None:
    tell(problem.line_of(label) for problem in problems)


def tell_log(log: Log) -> None:
    tell(log.lines())


def warn(message: str) -> None:
    tell_problems("WARNING", [Problem("", None, None, message)])


def save(target: Path, content: str | bytes) -> None:
    from compliance.output.files import write_file

    write_file(target, [content])
    tell([safe_line(f"wrote {target.as_posix()}")])


@contextmanager
def progress() -> Iterator[Callable[[str, float], None]]:
    """A bar on a terminal, once a run has taken long enough to need one."""
    if not sys.stderr.isatty():
        yield lambda *_: None
        return
    import threading

    state: list[Any] = ["", 0.0]
    stopped, started = threading.Event(), time.monotonic()

    def show() -> None:
        if stopped.wait(_QUIET_S):
            return
        from rich.console import Console
        from rich.progress import BarColumn, Progress, TextColumn

        columns = (BarColumn(), TextColumn("{task.description}", markup=False))
        with Progress(
            *columns, console=Console(stderr=True), transient=True, redirect_stdout=False, redirect_stderr=False
        ) as bar:
            task = bar.add_task("", total=1)
            while not stopped.is_set():
                doing = f"{time.monotonic() - started:.0f} s, {printable(state[0])}"
                bar.update(task, description=doing, completed=state[1])
                stopped.wait(0.1)

    def step(doing: str, done: float) -> None:
        state[:] = doing, done

    thread = threading.Thread(target=show, daemon=True)
    thread.start()
    try:
        yield step
    finally:
        stopped.set()
        thread.join()


def guarded(command: Callable[..., int | None]) -> Callable[..., None]:
    """A command that returns its exit status, and ends with a message and never a traceback."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        status: int | None = BAD_INPUT
        try:
            for name, given in arguments.items():
                for value in given if isinstance(given, list | tuple) else [given]:
                    if isinstance(value, float) and not math.isfinite(value):
                        raise InputError(f"--{name.replace('_', '-')} is {value}; expected a finite number")
            status = command(**arguments)
        except InputError as error:
            tell_problems("ERROR", error.problems)
        except KeyboardInterrupt:
            tell(["interrupted\n"])
            status = INTERRUPTED
        except OSError as error:
            tell_problems("ERROR", [Problem(str(error.filename or ""), None, None, error.strerror or str(error))])
        except MemoryError:
            tell(["ERROR  out of memory; check the input in smaller parts\n"])
        except Exception as error:
            if os.environ.get("COMPLIANCE_DEBUG"):
                raise
            # Python's own status for this is 1, which would read as a failed rule.
            tell(
                [
                    safe_line(
                        f"ERROR  a fault in this program: {error!r}. "
                        "Set COMPLIANCE_DEBUG=1 for the traceback, and report it"
                    )
                ]
            )
        raise typer.Exit(status or 0)

    return run
