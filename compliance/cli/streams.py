"""Standard output and standard error as Windows has them: narrow code pages, and another error for a closed pipe."""

import codecs
import errno
import io
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import TextIO

# The name of the error handler, for str.encode, that spells out what an encoding lacks.
SPELL_OUT = "compliance.spell_out"

# The signs in our own help and results that some code page lacks. Letters are not here, so that names stay distinct.
_PLAIN_SPELLINGS = {
    "′": "'",
    "″": '"',
    "−": "-",
    "–": "-",
    "±": "+/-",
    "×": "x",
    "…": "...",
    "²": "^2",
    "³": "^3",
    "√": "sqrt",
    "°": "deg",
}


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    with_backslash = character.encode("ascii", "backslashreplace").decode()
    return _PLAIN_SPELLINGS.get(character, with_backslash), error.start + 1


codecs.register_error(SPELL_OUT, _spelled_out)


def stand_in_for_closed_streams() -> None:
    """A scheduler may start the command with either closed. Its words are then lost, but not its verdict."""
    if sys.stdout is None:
        sys.stdout = Path(os.devnull).open("w")  # noqa: SIM115 (it stays open until the end)
    if sys.stderr is None:
        sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115


def accept_any_character() -> None:
    """Typer prints help and usage errors itself, and would stop at a character that the encoding lacks."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELL_OUT)


def is_a_file(stream: TextIO) -> bool:
    try:
        return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
    except (OSError, ValueError):
        return False


def is_closed_pipe(error: OSError, stream: TextIO) -> bool:
    """Whether a write failed because the reader has gone. Windows calls that an invalid argument."""
    if isinstance(error, BrokenPipeError):
        return True
    # A file that could not be written is a fault, whatever the error is called.
    return error.errno == errno.EINVAL and not is_a_file(stream)


def discard_the_rest(stream: TextIO) -> None:
    """What is left in the buffer of a stream that has failed would fail again, and loudly, when Python exits."""
    with suppress(OSError, ValueError):
        descriptor = stream.fileno()
        os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
