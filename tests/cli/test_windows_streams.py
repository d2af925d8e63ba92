"""Standard output as it is on Windows when it goes to a pipe or a file."""

import errno
import gc
import io
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from compliance.cli import main
from compliance.cli.app import build
from tests.helpers import COMMAND, INPUTS, table

CODE_PAGES = ["cp1252", "cp437", "cp850", "cp949"]
SITE = "--latitude 37.38 --longitude 126.955"
# For every command, the arguments of a run that prints what it is for.
RUNS = {
    "check": ["--all", INPUTS / "stations.csv", INPUTS / "korea-1977.toml"],
    "report": ["--format html", INPUTS / "stations.csv"],
    "waive": ["--reason Agreed", INPUTS / "stations.csv"],
    "separation": [INPUTS / "stations.csv"],
    "look": [f"{SITE} --satellite 110"],
    "orbit": ["--perigee-km 185 --apogee-km 1470 --inclination 34"],
    "eclipse": ["--satellite 110 --year 2027"],
    "sun-outage": [f"{SITE} --satellite 110 --diameter-m 1.2 --year 2027"],
    "link": [INPUTS / "link.toml"],
    "rules": ["F1249-DRS"],
    "init": ["new"],
    "import": ["absent.mdb --output out"],
    "schema": ["config"],
    "countries": ["France"],
    "beam fit": [INPUTS / "korea-1977.toml"],
    "beam footprint": [INPUTS / "korea-1977.toml"],
    "beam from-ellipse": [f"{SITE} --semi-major-km 420 --semi-minor-km 277 --azimuth 51 --satellite 103"],
    "beam slots": ["--from 110 --to 110", INPUTS / "korea-1977.toml"],
}


@pytest.fixture
def program(monkeypatch):
    """Runs the whole program in this process, with its output going to a stream of bytes."""
    for module, name in ((gc, "freeze"), (gc, "set_threshold"), (signal, "signal")):
        monkeypatch.setattr(module, name, lambda *_: None)

    def run(*arguments, into, encoding="utf-8"):
        words = [word for own in arguments for word in (own.split() if isinstance(own, str) else [str(own)])]
        stream = io.TextIOWrapper(into, encoding=encoding, errors="strict")
        with monkeypatch.context() as patch:
            patch.setattr(sys, "argv", ["compliance", *words])
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream if isinstance(into, io.BytesIO) else sys.stderr)
            try:
                main()
            except SystemExit as ending:
                return ending.code
            finally:
                stream.detach()
        return 0

    return run


def commands_of(group):
    for name, command in group.commands.items():
        if hasattr(command, "commands"):
            yield from (f"{name} {inner}" for inner in commands_of(command))
        else:
            yield name


def test_no_command_is_left_untried():
    assert set(commands_of(typer.main.get_command(build()))) == set(RUNS)


@pytest.mark.parametrize("code_page", CODE_PAGES)
def test_every_help_can_be_read_in_a_code_page(program, code_page):
    for command in ["", "beam", *RUNS]:
        shown = io.BytesIO()
        assert program(command, "--help", into=shown, encoding=code_page) == 0
        assert shown.getvalue().startswith(b"Usage: compliance")
        assert "\\u" not in shown.getvalue().decode(code_page), command


@pytest.mark.parametrize("code_page", ["cp1252", "cp437"])
@pytest.mark.parametrize("command", RUNS)
def test_every_command_runs_in_a_code_page(program, command, code_page):
    shown = io.BytesIO()
    status = program(command, *RUNS[command], into=shown, encoding=code_page)
    assert status == {"check": 1, "import": 2}.get(command, 0), shown.getvalue()
    assert shown.getvalue()
    assert not any(sign in shown.getvalue() for sign in (b"\\u20", b"\\u22", b"\\x"))


def test_the_angle_in_the_help_can_be_typed_as_it_is_shown(cli):
    environment = os.environ | {"PYTHONIOENCODING": "cp437"}
    ran = subprocess.run([*COMMAND, "look", "--help"], env=environment, capture_output=True, check=True)
    assert "37°22'48\"N" in ran.stdout.decode("cp437")
    rest = "--longitude 127 --satellite 110"
    assert cli("look --latitude 37°22'48\"N", rest).out == cli("look --latitude 37.38", rest).out != ""


def test_a_usage_error_may_quote_any_character(program):
    shown = io.BytesIO()
    assert program("check x --format 남산", into=shown, encoding="cp1252") == 2
    assert rb"\ub0a8\uc0b0" in shown.getvalue()


class RefusesWrites(io.FileIO):
    """As a pipe does on Windows once its reader has gone. It takes them again when it is sent to the null device."""

    def __init__(self, file):
        super().__init__(file, "wb")
        self.at_first = os.fstat(self.fileno())

    def write(self, data):
        if data and os.fstat(self.fileno()).st_mode == self.at_first.st_mode:
            raise OSError(errno.EINVAL, "Invalid argument")
        return super().write(data)


@pytest.mark.parametrize(
    ("words", "status"), [("check links.csv", 1), ("check links.csv -f json", 1), ("--help", 0), ("--version", 0)]
)
def test_a_pipe_closed_in_the_windows_way_keeps_the_status(program, capsys, words, status):
    table({"eirp_dbw": 56})
    reader, writer = os.pipe()
    os.close(reader)
    with RefusesWrites(writer) as pipe:
        assert program(words, into=io.BufferedWriter(pipe)) == status
    assert capsys.readouterr().err == ""


def test_the_same_error_from_a_file_is_still_an_error(program, capsys):
    with RefusesWrites(Path("out.txt")) as file:
        assert program("check", table({}), into=io.BufferedWriter(file)) == 2
    assert capsys.readouterr().err == "ERROR  standard output cannot be written: Invalid argument\n"


def test_a_usage_error_that_no_one_reads_is_still_one():
    reader, writer = os.pipe()
    os.close(reader)
    ran = subprocess.run([*COMMAND, "check", "--no-such-flag"], stdout=writer, stderr=writer, check=False)
    os.close(writer)
    assert ran.returncode == 2
