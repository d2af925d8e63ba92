"""Timing, test registers and reporting for the benchmarks."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROOT = Path(__file__).parents[1]
# Other people's data, which the project does not ship; docs/validation.md lists it.
REAL_DATA = Path(os.environ.get("COMPLIANCE_REAL_DATA") or ROOT.parent / "shared" / "real").resolve()
COMMAND = [str(Path(sys.executable).with_name("compliance"))]
ONE_SLANT_PATH = [
    sys.executable,
    "-c",
    "import itur; itur.atmospheric_attenuation_slant_path(36, 127, 12, 40, 0.3, 0.6)",
]
# A run that passes, fails or is incomplete has done its work. Any other status is an error.
_VERDICT_STATUSES = (0, 1, 3)


class Cost(NamedTuple):
    seconds: float
    megabytes: float  # at the peak


def run(command, folder):
    """The cost of one process."""
    words = [str(word) for word in command]
    start = time.perf_counter()
    with subprocess.Popen(words, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
        child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in _VERDICT_STATUSES:
        sys.exit(f"{command} ended with status {child.returncode}")
    return Cost(seconds=time.perf_counter() - start, megabytes=usage.ru_maxrss / 1024)


def fastest_run(rounds, command, folder):
    return min((run(command, folder) for _ in range(rounds)), key=lambda cost: cost.seconds)


def timed(function):
    """The seconds that a call takes."""
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def best_in_turn(rounds, *measures):
    """The least of each measure. They take turns, so that a busy spell hits all alike."""
    return np.min([[measure() for measure in measures] for _ in range(rounds)], axis=0)


def random_stations(count):
    """The arguments of `separation_angles`, for stations over the inhabited latitudes that aim near the horizontal."""
    random = np.random.default_rng(1249)
    return {
        "latitude_deg": random.uniform(-65, 65, count),
        "longitude_deg": random.uniform(-180, 180, count),
        "azimuth_deg": random.uniform(0, 360, count),
        "elevation_deg": random.uniform(-3, 5, count),
        "altitude_m": random.uniform(0, 2000, count),
        "horizon_m": np.zeros(count),
    }


def show(label, *, measured, target, met):
    """Print one result, and return whether it met its target."""
    print(f"{'ok  ' if met else 'MISS'} {label}: {measured} (target: {target})", flush=True)
    return bool(met)
