"""The ways in which a command can end: always with a message and an exit status, and never with a traceback."""

import functools
import math
import os
from collections.abc import Callable
from typing import Any

import typer

from compliance.cli import BAD_INPUT, INTERRUPTED, SUCCESS
from compliance.cli.console import tell, tell_problems
from compliance.notation.wording import safe_line
from compliance.output.issue_time import issue_time
from compliance.problems import InputError, Problem

# A command returns its exit status, or nothing for success.
Command = Callable[..., int | None]


def guarded(command: Command) -> Callable[..., None]:
    """The command as Typer calls it, with the same signature and help."""

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        raise typer.Exit(_exit_status(command, arguments))

    return run


def _exit_status(command: Command, arguments: dict[str, Any]) -> int:
    try:
        _refuse_non_finite(arguments)
        _check_source_date_epoch()
        status = command(**arguments)
    except InputError as error:
        tell_problems("ERROR", error.problems)
        return BAD_INPUT
    except KeyboardInterrupt:
        tell(["interrupted\n"])
        return INTERRUPTED
    except OSError as error:
        problem = Problem(file=str(error.filename or ""), line=None, column=None, message=error.strerror or str(error))
        tell_problems("ERROR", [problem])
        return BAD_INPUT
    except MemoryError:
        tell(["ERROR  out of memory; check the input in smaller parts\n"])
        return BAD_INPUT
    except Exception as error:
        if os.environ.get("COMPLIANCE_DEBUG"):
            raise
        advice = "Set COMPLIANCE_DEBUG=1 for the traceback, and report it"
        tell([safe_line(f"ERROR  a fault in this program: {error!r}. {advice}")])
        # Python's own status for this is 1, which would read as a failed rule.
        return BAD_INPUT
    return SUCCESS if status is None else status


def _refuse_non_finite(arguments: dict[str, Any]) -> None:
    """Typer takes "nan" and "inf" for numbers, and NaN slips through its ranges."""
    for name, given in arguments.items():
        values = given if isinstance(given, list | tuple) else [given]
        for value in values:
            if isinstance(value, float) and not math.isfinite(value):
                raise InputError(f"--{name.replace('_', '-')} is {value}; expected a finite number")


def _check_source_date_epoch() -> None:
    """NumPy reads it while SciPy is imported, and fails on a bad or a blank one without naming it."""
    if not os.environ.get("SOURCE_DATE_EPOCH", "").strip():
        # CI systems give a blank for a variable that is not set.
        os.environ.pop("SOURCE_DATE_EPOCH", None)
    issue_time()
