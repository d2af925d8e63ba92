"""Timing, test registers and reporting for the benchmarks."""

import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parents[1]
SHARED = ROOT.parent / "shared"
COMMAND = [str(Path(sys.executable).with_name("compliance"))]
COLUMNS = "latitude longitude azimuth_deg elevation_deg altitude_m horizon_m".split()  # noqa: SIM905


def run(command, cwd, statuses=(0, 1, 3)):
    """Seconds and peak megabytes of one process."""
    start = time.perf_counter()
    with subprocess.Popen([*map(str, command)], cwd=cwd, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in statuses:
        sys.exit(f"{command} ended with status {child.returncode}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def timed(function):
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def best_in_turn(rounds, *measures):
    """The least of each measure. They take turns, so that a busy spell hits all alike."""
    return np.min([[measure() for measure in measures] for _ in range(rounds)], axis=0)


def random_stations(count):
    """Rows of COLUMNS, spread over the inhabited latitudes and aimed near the horizontal."""
    random = np.random.default_rng(1249)
    bounds = [(-65, 65), (-180, 180), (0, 360), (-3, 5), (0, 2000), (0, 0)]
    return np.stack([random.uniform(low, high, count) for low, high in bounds], axis=1)


def write_register(path, count):
    """Stations in the 26 GHz band, strong enough that those near the arc fail."""
    random = np.random.default_rng(26)
    radio = [
        random.uniform(25_300, 27_400, count),
        random.choice([7, 14, 28, 56], count),
        random.uniform(30, 50, count),
        random.uniform(40, 47, count),
    ]
    header = ",".join(["id", *COLUMNS, "frequency_mhz", "bandwidth_mhz", "eirp_dbw", "gain_dbi"])
    table = np.column_stack([np.arange(1, count + 1), random_stations(count), *radio])
    np.savetxt(path, table, "%d,%.5f,%.5f,%.2f,%.2f,%.1f,%.1f,%.1f,%d,%.1f,%.1f", header=header, comments="")
    return path


def show(label, measured, target, met):
    print(f"{'ok  ' if met else 'MISS'} {label}: {measured} (target: {target})", flush=True)
    return bool(met)
