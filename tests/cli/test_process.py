"""The command as a process: pipes, signals, full disks, terminals and the environment."""

import contextlib
import os
import select
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from compliance.output.files import write_file
from tests.helpers import COMMAND, INPUTS, filing, table, write
from tests.readers.sns.databases import database


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *arguments], **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options, check=False
    )


def test_a_closed_pipe_keeps_the_verdict():
    reader, writer = os.pipe()
    os.close(reader)
    ran = run("check", table({"eirp_dbw": 56}), stdout=writer)
    os.close(writer)
    assert (ran.returncode, ran.stderr) == (1, b"")


@pytest.mark.parametrize("descriptor", [1, 2])
@pytest.mark.parametrize(("eirp_dbw", "status"), [(0, 0), (56, 1)])
def test_a_closed_stream_keeps_the_verdict(posix, descriptor, eirp_dbw, status):
    ran = run("check", table({"eirp_dbw": eirp_dbw}), preexec_fn=lambda: os.close(descriptor))
    assert (ran.returncode, ran.stderr) == (status, b"")


def test_a_full_standard_output_is_an_error(posix):
    with Path("/dev/full").open("wb") as full:
        ran = run("check", table({}), stdout=full)
    assert (ran.returncode, ran.stderr) == (2, b"ERROR  standard output cannot be written: No space left on device\n")


def test_a_full_disk_leaves_the_old_report(posix):
    import resource

    path = table({"eirp_dbw": 56})
    write("out/a.json", "old")
    ran = run(
        "check",
        path,
        "--format=json",
        "--output=out/a.json",
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)),
    )
    assert (ran.returncode, ran.stderr) == (2, b"out/a.json  ERROR  cannot be written: File too large\n")
    assert [own.read_text() for own in Path("out").iterdir()] == ["old"]


def test_an_interrupted_write_leaves_nothing():
    def pieces():
        yield "half"
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_file(Path("out/a.html"), pieces())
    assert not list(Path("out").iterdir())


def test_ctrl_c_is_quiet(posix):
    os.mkfifo("slow.csv")
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731 (a background job ignores it)
    # Opening the pipe returns only once the command is reading it.
    with (
        subprocess.Popen([*COMMAND, "report", "slow.csv"], stderr=subprocess.PIPE, preexec_fn=restore) as child,
        Path("slow.csv").open("wb"),
    ):
        child.send_signal(signal.SIGINT)
        said = child.stderr.read()
    assert (child.returncode, said) == (130, b"interrupted\n")
    assert not Path("reports").exists()


@contextlib.contextmanager
def on_a_terminal(command):
    """Gives the process, and a function that returns once the terminal of its standard error shows some words."""
    import pty

    near, far = pty.openpty()

    def wait_for(words):
        shown = b""
        while words.encode() not in shown:
            assert select.select([near], [], [], 60)[0], f"the terminal never showed: {words}"
            shown += os.read(near, 4096)

    environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=far, env=environment, bufsize=0
    ) as child:
        os.close(far)
        try:
            yield child, wait_for
            # A process cannot end while its terminal is full.
            with contextlib.suppress(OSError):  # which is how a terminal ends
                while os.read(near, 4096):
                    pass
        except BaseException:
            child.kill()
            raise
        finally:
            os.close(near)


# A step that has any of the words waits for a line on standard input, so that it shows however fast the machine is.
STEP_BY_STEP = """
from compliance.cli import main, progress_bar

def update_and_wait(bar, doing, share_done, update=progress_bar._Bar.update):
    update(bar, doing, share_done)
    if any(word in doing for word in {words}):
        input()

progress_bar._Bar.update = update_and_wait
main()
"""


def test_each_step_of_a_report_shows_on_a_terminal(posix, pango):
    program = STEP_BY_STEP.format(words=["report", "PDF"])
    with on_a_terminal([sys.executable, "-c", program, "report", table({"eirp_dbw": 56})]) as (child, wait_for):
        for step in ("drawing the report", "making the HTML report", "setting the pages of the PDF"):
            wait_for(step)
            child.stdin.write(b"\n")
        wait_for("wrote reports/links.pdf")
    assert child.returncode == 0


@pytest.mark.parametrize(
    ("command", "make_input", "step"),
    [
        ("beam fit", filing, "reading filing.json"),
        ("beam fit", filing, "fitting the beams"),
        ("beam footprint", filing, "tracing the contours"),
        ("import --output out", database, "reading sns.mdb"),
        ("link", lambda: INPUTS / "link.toml", "working out the budget"),
    ],
)
def test_the_long_steps_of_other_commands_show_on_a_terminal(posix, command, make_input, step):
    program = STEP_BY_STEP.format(words=[step])
    with on_a_terminal([sys.executable, "-c", program, *command.split(), make_input()]) as (child, wait_for):
        wait_for(step)
        child.stdin.write(b"\n")
    assert child.returncode == 0


SILENCED_STEP = """
import contextlib, io
from compliance.cli.progress_bar import busy

with busy("loading a library"), contextlib.redirect_stderr(io.StringIO()):
    input()
"""


def test_progress_shows_while_a_library_is_silenced(posix):
    with on_a_terminal([sys.executable, "-c", SILENCED_STEP]) as (child, wait_for):
        wait_for("loading a library")
        child.stdin.write(b"\n")
    assert child.returncode == 0


def test_progress_shows_on_a_terminal_only(posix):
    text = table({}).read_bytes()
    os.mkfifo("slow.csv")
    with on_a_terminal([*COMMAND, "check", "slow.csv"]) as (child, wait_for), Path("slow.csv").open("wb") as pipe:
        wait_for("reading slow.csv")
        pipe.write(text)
    assert child.returncode == 0
    with subprocess.Popen([*COMMAND, "check", "slow.csv"], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as child:
        with Path("slow.csv").open("wb") as pipe:
            time.sleep(1.5)
            pipe.write(text)
        assert child.stderr.read() == b""


@pytest.mark.parametrize(
    "flags", ["check links.csv --output links.csv", "check . --output ./links.csv", "separation links.csv -o links.csv"]
)
def test_an_input_is_never_overwritten(cli, flags):
    before = table({}).read_bytes()
    ran = cli(flags)
    assert ran.status == 2
    assert "will not be overwritten" in ran.err
    assert Path("links.csv").read_bytes() == before


def test_an_ascii_terminal_gets_no_traceback():
    ran = run("check", table({"eirp_dbw": 56, "name": "남산"}), env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert (ran.returncode, ran.stderr) == (1, b"")
    assert rb"\ub0a8" in ran.stdout


def test_our_own_fault_is_not_read_as_a_verdict(cli, monkeypatch):
    monkeypatch.delenv("COMPLIANCE_DEBUG")
    monkeypatch.setattr("compliance.pipeline.run", lambda *_: 1 / 0)
    ran = cli("check", table({}))
    assert ran.status == 2
    assert "a fault in this program" in ran.err


def test_a_redirect_into_the_folder_is_not_read():
    table({})
    with Path("results.json").open("wb") as results:
        ran = run("check", ".", "--format=json", stdout=results)
    assert ran.returncode == 0
    assert b"results.json  SKIPPED  the output of this run" in ran.stderr


@pytest.mark.parametrize("epoch", ["yesterday", "1.5", "2027-01-01", "99999999999999999"])
def test_a_bad_source_date_epoch_is_named(epoch):
    ran = run("check", filing(), env=os.environ | {"SOURCE_DATE_EPOCH": epoch})
    assert ran.returncode == 2
    assert ran.stderr.decode().startswith(f'ERROR  the environment variable SOURCE_DATE_EPOCH is "{epoch}"; set it')


def test_a_blank_source_date_epoch_is_as_none():
    ran = run("report", table({}), "--format=html", env=os.environ | {"SOURCE_DATE_EPOCH": ""})
    assert ran.returncode == 0
    assert Path("reports/links.html").exists()
