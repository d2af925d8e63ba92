"""Where a command's words go: results to standard output or a file, and messages to standard error."""

import sys
from collections.abc import Iterable
from contextlib import nullcontext
from itertools import islice
from pathlib import Path
from typing import TextIO

from compliance.cli.progress_bar import busy
from compliance.cli.streams import SPELL_OUT, discard_the_rest, is_a_file, is_closed_pipe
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
    try:
        _write(sys.stderr, lines, encoding=None)
    except OSError:
        discard_the_rest(sys.stderr)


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

        with busy(f"writing {output.as_posix()}"):
            write_file(output, pieces)
        return
    try:
        # A terminal shows the results as they come, and a pipe may lead to a pager, which a bar would spoil.
        with busy("writing the results") if is_a_file(sys.stdout) else nullcontext():
            _write(sys.stdout, pieces, encoding=stdout_encoding)
    except OSError as error:
        # A reader that has seen enough is no fault, and the exit status still has to tell the verdict.
        reader_has_gone = is_closed_pipe(error, sys.stdout)
        discard_the_rest(sys.stdout)
        if not reader_has_gone:
            raise InputError(f"standard output cannot be written: {error.strerror or error}") from None


def _write(stream: TextIO, pieces: Iterable[str], *, encoding: str | None) -> None:
    """With no encoding, the stream's own is used. A character that it lacks is spelled out."""
    remaining = iter(pieces)
    while batch := list(islice(remaining, _PIECES_PER_WRITE)):
        stream.buffer.write("".join(batch).encode(encoding or stream.encoding, SPELL_OUT))
    stream.buffer.flush()
