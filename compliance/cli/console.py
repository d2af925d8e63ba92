"""Where a command's words go: results to standard output or a file, and messages to standard error."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import TextIO

from compliance.notation.wording import safe_line
from compliance.problems import InputError, Log, Problem

_PIECES_PER_WRITE = 2000


def emit_text(pieces: Iterable[str], output: Path | None = None) -> None:
    """Writes results for people. On standard output, they are in the terminal's encoding."""
    _emit(pieces, output, stdout_encoding=None)


def emit_data(pieces: Iterable[str], output: Path | None = None) -> None:
    """Writes results for programs, in UTF-8 whatever the terminal's encoding is."""
    _emit(pieces, output, stdout_encoding="utf-8")


def tell(lines: Iterable[str]) -> None:
    """Writes messages to standard error. If that fails, there is nowhere left to say so."""
    with suppress(OSError):
        _write(sys.stderr, lines, encoding=None)


def tell_problems(label: str, problems: Iterable[Problem]) -> None:
    tell(problem.line_of(label) for problem in problems)


def tell_log(log: Log) -> None:
    tell(log.lines())


def warn(message: str) -> None:
    tell_problems("WARNING", [Problem(file="", line=None, column=None, message=message)])


def save(target: Path, content: str | bytes) -> None:
    """Writes a file, and says so."""
    from compliance.output.files import write_file

    write_file(target, [content])
    tell([safe_line(f"wrote {target.as_posix()}")])


def _emit(pieces: Iterable[str], output: Path | None, *, stdout_encoding: str | None) -> None:
    if output and str(output) != "-":
        from compliance.output.files import write_file

        write_file(output, pieces)
        return
    try:
        _write(sys.stdout, pieces, encoding=stdout_encoding)
    except BrokenPipeError:
        # A reader that has seen enough is no fault, and the exit status still has to tell the verdict.
        pass
    except OSError as error:
        raise InputError(f"standard output cannot be written: {error.strerror or error}") from None


def _write(stream: TextIO, pieces: Iterable[str], *, encoding: str | None) -> None:
    """With no encoding, the stream's own is used. A character that it lacks is spelled with a backslash."""
    remaining = iter(pieces)
    try:
        while batch := list(islice(remaining, _PIECES_PER_WRITE)):
            stream.buffer.write("".join(batch).encode(encoding or stream.encoding, "backslashreplace"))
        stream.buffer.flush()
    except OSError:
        # What is left in the buffer would fail again, and loudly, when Python exits.
        with suppress(OSError, ValueError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        raise
