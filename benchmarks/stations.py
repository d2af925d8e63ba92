"""The speed of the station check, as ratios measured in one run."""

import csv
import ctypes
import subprocess
import sys

import numpy as np
from common import COLUMNS, COMMAND, ROOT, SHARED, best_in_turn, random_stations, run, show, timed, write_register

import compliance
from compliance.rules.shipped import shipped_criteria


def separation(folder):
    source = SHARED / "reference" / "scalar_baseline.c"
    if not source.exists():
        print("skip separation: the C baseline is absent")
        return True
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", folder / "baseline.so", "-lm"], check=True)
    stations, positions = random_stations(200_000), np.array(shipped_criteria().positions_deg)
    theirs = np.empty((len(stations), len(positions)))
    pointers = [ctypes.c_void_p(array.ctypes.data) for array in (stations, positions, theirs)]
    baseline = ctypes.CDLL(folder / "baseline.so").separations
    arguments = dict(zip(["latitude_deg", "longitude_deg", *COLUMNS[2:]], stations.T.copy(), strict=True))
    scalar_s, ours_s = best_in_turn(
        5,
        lambda: timed(lambda: baseline(len(stations), pointers[0], len(positions), *pointers[1:])),
        lambda: timed(lambda: compliance.separation_angles(**arguments)),
    )
    ours = compliance.separation_angles(**arguments)
    gap = np.nanmax(np.abs(ours - theirs)) if (np.isnan(ours) == np.isnan(theirs)).all() else np.inf
    measured = f"{scalar_s / ours_s:.1f} times as fast ({ours_s:.2f} s, {scalar_s:.2f} s), within {gap:.5f}°"
    return show("200,000 separations against C", measured, "3 times, 0.0001°", scalar_s >= 3 * ours_s and gap < 1e-4)


def whole_check(folder):
    path = write_register(folder / "200k.csv", 200_000)

    def plain_read():
        with path.open(newline="") as stream:
            rows = csv.reader(stream)
            next(rows)
            for row in rows:
                [float(cell) for cell in row[1:]]

    read_s, check_s = best_in_turn(
        5, lambda: timed(plain_read), lambda: run([*COMMAND, "check", path, "--format", "json"], folder)[0]
    )
    summary = compliance.check(path).summary
    measured = (
        f"{check_s / read_s:.1f} times ({check_s:.2f} s, {read_s:.2f} s; "
        f"{summary['fail'] + summary['warn']:,} findings)"
    )
    return show("200,000 rows against csv.reader and float", measured, "10 times", check_s <= 10 * read_s)


def scaling(folder):
    paths = [write_register(folder / f"{count}.csv", count) for count in (100_000, 1_000_000)]
    small, large = (min(run([*COMMAND, "check", path, "--format", "json"], folder) for _ in range(2)) for path in paths)
    measured = f"{large[0] / small[0]:.1f} times ({large[0]:.1f} s, {small[0]:.1f} s), {large[1]:.0f} MB"
    return show(
        "a million rows against 100,000", measured, "12 times, 1 GB", large[0] <= 12 * small[0] and large[1] < 1000
    )


def start_up(folder):
    commands = (
        [sys.executable, "-c", "import numpy, pydantic, typer"],
        [*COMMAND, "--help"],
        [*COMMAND, "check", ROOT / "inputs" / "stations.csv"],
    )
    bare_s, help_s, check_s = best_in_turn(
        15, *(lambda command=command: run(command, folder)[0] for command in commands)
    )
    measured = (
        f"{help_s / bare_s:.2f} and {check_s / bare_s:.2f} times ({help_s:.2f} s, {check_s:.2f} s, {bare_s:.2f} s)"
    )
    return show("--help and ten rows against the imports", measured, "1.5 times", max(help_s, check_s) <= 1.5 * bare_s)


def register_pdf(folder):
    register = SHARED / "real" / "fcc-paths.csv"
    if not register.exists():
        print("skip register_pdf: the FCC register is absent")
        return True
    seconds, megabytes = run([*COMMAND, "report", register, "--columns", ROOT / "docs" / "maps" / "fcc.toml"], folder)
    return show(
        "report of the FCC register",
        f"{seconds:.1f} s, {megabytes:.0f} MB",
        "30 s, 1 GB",
        seconds < 30 and megabytes < 1000,
    )
