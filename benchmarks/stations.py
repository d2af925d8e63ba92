"""The speed of the station check, as ratios measured in one run."""

import csv
import ctypes
import shutil
import subprocess
import sys

import numpy as np
from common import (
    COMMAND,
    REAL_DATA,
    ROOT,
    best_in_turn,
    fastest_run,
    random_stations,
    run,
    show,
    timed,
)

import compliance
from compliance.rules.shipped import shipped_criteria

BARE_IMPORTS = [sys.executable, "-c", "import numpy, pydantic, typer"]
SMALL_CHECK = ["check", ROOT / "inputs" / "stations.csv"]
MOST_START_UP = 1.5  # times the bare imports


def _compiled_baseline(folder):
    """The function `separations` of annex2_scalar.c."""
    library = folder / "annex2_scalar.so"
    source = ROOT / "benchmarks" / "annex2_scalar.c"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    doubles = np.ctypeslib.ndpointer(np.float64, flags="C_CONTIGUOUS")
    separations = ctypes.CDLL(library).separations
    separations.argtypes = [ctypes.c_int, doubles, ctypes.c_int, doubles, doubles]
    separations.restype = None
    return separations


def separation(folder):
    if shutil.which("cc") is None:
        print("skip separation: there is no C compiler")
        return True
    baseline = _compiled_baseline(folder)
    stations = random_stations(200_000)
    rows = np.column_stack(list(stations.values()))
    positions_deg = np.array(shipped_criteria().positions_deg, float)
    scalar_deg = np.empty((len(rows), len(positions_deg)))
    scalar_s, ours_s = best_in_turn(
        5,
        lambda: timed(lambda: baseline(len(rows), rows, len(positions_deg), positions_deg, scalar_deg)),
        lambda: timed(lambda: compliance.separation_angles(**stations)),
    )

    ours_deg = compliance.separation_angles(**stations)
    same_hidden = np.array_equal(np.isnan(ours_deg), np.isnan(scalar_deg))
    gap_deg = np.nanmax(np.abs(ours_deg - scalar_deg))
    agreement = f"within {gap_deg:.5f}°" if same_hidden else "but other positions are hidden"
    return show(
        "200,000 separations against C",
        measured=f"{scalar_s / ours_s:.1f} times as fast ({ours_s:.2f} s, {scalar_s:.2f} s), {agreement}",
        target="2 times, 0.0001°",
        met=scalar_s >= 2 * ours_s and same_hidden and gap_deg < 1e-4,
    )


def _write_register(path, count, eirp_dbw=45):
    """Ten numeric columns, of stations in the 26 GHz band with 28 MHz and 42 dBi. At 45 dBW those near the arc fail."""
    stations = random_stations(count)
    columns = [
        ("id", "%d", np.arange(1, count + 1)),
        ("latitude", "%.5f", stations["latitude_deg"]),
        ("longitude", "%.5f", stations["longitude_deg"]),
        ("azimuth_deg", "%.2f", stations["azimuth_deg"]),
        ("elevation_deg", "%.2f", stations["elevation_deg"]),
        ("altitude_m", "%.1f", stations["altitude_m"]),
        ("frequency_mhz", "%.1f", np.random.default_rng(26).uniform(25_300, 27_400, count)),
        ("bandwidth_mhz", "%d", np.full(count, 28)),
        ("eirp_dbw", "%.1f", np.broadcast_to(eirp_dbw, count)),
        ("gain_dbi", "%.1f", np.full(count, 42)),
    ]
    names, formats, values = zip(*columns, strict=True)
    np.savetxt(path, np.column_stack(values), ",".join(formats), header=",".join(names), comments="")
    return path


def _against_a_plain_read(label, path, *, most_times):
    def plain_read():
        with path.open(newline="") as stream:
            rows = csv.reader(stream)
            next(rows)
            for row in rows:
                [float(cell) for cell in row]

    read_s, check_s = best_in_turn(
        5,
        lambda: timed(plain_read),
        lambda: run([*COMMAND, "check", path, "--format", "json"], path.parent).seconds,
    )
    results = compliance.check(path).to_dict(passes=False)
    printed = f"{len(results['findings']):,} findings on {len(results['remedies']):,} stations"
    return show(
        f"{label} against csv.reader and float",
        measured=f"{check_s / read_s:.1f} times ({check_s:.2f} s, {read_s:.2f} s; {printed})",
        target=f"{most_times} times",
        met=check_s <= most_times * read_s,
    )


def whole_check(folder):
    return _against_a_plain_read("200,000 rows", _write_register(folder / "200k.csv", 200_000), most_times=4)


def many_findings(folder):
    """Above 52 dBW, more than the 10 dBW of No. 21.5 goes into the antenna. That is three stations in four."""
    eirp_dbw = np.random.default_rng(215).uniform(51, 55, 200_000)
    path = _write_register(folder / "strong.csv", len(eirp_dbw), eirp_dbw)
    return _against_a_plain_read("200,000 rows that mostly fail", path, most_times=7)


def scaling(folder):
    def cost_of(count):
        path = _write_register(folder / f"{count}.csv", count)
        return fastest_run(2, [*COMMAND, "check", path, "--format", "json"], folder)

    small = cost_of(100_000)
    large = cost_of(1_000_000)
    ratio = large.seconds / small.seconds
    return show(
        "a million rows against 100,000",
        measured=f"{ratio:.1f} times ({large.seconds:.1f} s, {small.seconds:.1f} s), {large.megabytes:.0f} MB",
        target="12 times, 1 GB",
        met=ratio <= 12 and large.megabytes < 1000,
    )


def start_up(folder):
    bare_s, help_s, check_s = best_in_turn(
        15,
        lambda: run(BARE_IMPORTS, folder).seconds,
        lambda: run([*COMMAND, "--help"], folder).seconds,
        lambda: run([*COMMAND, *SMALL_CHECK], folder).seconds,
    )
    ratios = f"{help_s / bare_s:.2f} and {check_s / bare_s:.2f} times"
    return show(
        "--help and ten rows against the imports",
        measured=f"{ratios} ({help_s:.2f} s, {check_s:.2f} s, {bare_s:.2f} s)",
        target=f"{MOST_START_UP} times",
        met=max(help_s, check_s) <= MOST_START_UP * bare_s,
    )


def register_pdf(folder):
    register = REAL_DATA / "fcc-paths.csv"
    if not register.exists():
        print("skip register_pdf: the FCC register is absent; set COMPLIANCE_REAL_DATA to the folder that holds it")
        return True
    cost = run([*COMMAND, "report", register, "--columns", ROOT / "docs" / "maps" / "fcc.toml"], folder)
    return show(
        "report of the FCC register",
        measured=f"{cost.seconds:.1f} s, {cost.megabytes:.0f} MB",
        target="30 s, 1 GB",
        met=cost.seconds < 30 and cost.megabytes < 1000,
    )
