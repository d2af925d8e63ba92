"""What the credit for terrain costs, on a tile of hills that is made here."""

import json

import numpy as np
from common import COMMAND, run, show

from compliance.physics.separation import Pointing, sky

STATIONS = 10_000
NEEDING_CREDIT = 1000
SIDE = 3601  # an SRTM tile of one second of arc
POSITION_DEG = -139.0  # which stands about 7° up from this tile
CHECK = [*COMMAND, "check", "hills.csv", "--format", "json", "--output", "results.json"]


def _hills_m(latitude_deg, longitude_deg):
    """Ridges about 4 km apart and up to 900 m over their valleys."""
    return 900 + 450 * np.sin(longitude_deg * 120 + 3 * np.sin(latitude_deg * 40)) * np.cos(latitude_deg * 25)


def _write_tile(path):
    with path.open("wb") as stream:
        for latitude_deg in np.linspace(45, 44, SIDE):
            stream.write(_hills_m(latitude_deg, np.linspace(-72, -71, SIDE)).round().astype(">i2").tobytes())


def _write_register(path):
    """The first stations aim at the relay position, 6 to 20 dB over the limit. The rest aim north of the arc."""
    random = np.random.default_rng(526)
    latitude_deg, longitude_deg = random.uniform(44, 45, STATIONS), random.uniform(-72, -71, STATIONS)
    pointing = Pointing(
        latitude_deg=latitude_deg,
        longitude_deg=longitude_deg,
        azimuth_deg=random.uniform(-80, 80, STATIONS) % 360,
        elevation_deg=random.uniform(-3, 5, STATIONS),
        altitude_m=_hills_m(latitude_deg, longitude_deg) + 30,
        horizon_m=np.zeros(STATIONS),
    )
    position = sky(pointing, np.array([POSITION_DEG]))
    pointing.azimuth_deg[:NEEDING_CREDIT] = position.azimuth_deg[:NEEDING_CREDIT, 0]
    pointing.elevation_deg[:NEEDING_CREDIT] = position.highest_deg[:NEEDING_CREDIT, 0]
    columns = {
        "latitude": latitude_deg,
        "longitude": longitude_deg,
        "azimuth_deg": pointing.azimuth_deg,
        "elevation_deg": pointing.elevation_deg,
        "altitude_m": pointing.altitude_m,
        "frequency_mhz": np.full(STATIONS, 26_000),
        "bandwidth_mhz": np.full(STATIONS, 10),
        "eirp_dbw": random.uniform(40, 54, STATIONS),
        "gain_dbi": np.full(STATIONS, 45),
    }
    np.savetxt(path, np.column_stack(list(columns.values())), "%.5f", ",", header=",".join(columns), comments="")


def _relay_failures(folder):
    criteria = json.loads((folder / "results.json").read_text())["criteria"]
    return next(rule["counts"]["fail"] for rule in criteria if rule["code"] == "F1249-DRS")


def terrain_credit(folder):
    _write_tile(folder / "N44W072.hgt")
    _write_register(folder / "hills.csv")
    without, with_terrain = [], []
    for _ in range(5):
        without.append(run(CHECK, folder))
        failing_without = _relay_failures(folder)
        with_terrain.append(run([*CHECK, "--terrain", "N44W072.hgt"], folder))
    plain, credited = min(without), min(with_terrain)
    ratio = credited.seconds / plain.seconds
    return show(
        "10,000 stations with terrain against without",
        measured=(
            f"{ratio:.1f} times ({credited.seconds:.2f} s, {plain.seconds:.2f} s), {credited.megabytes:.0f} MB; "
            f"{failing_without:,} need the credit, and {_relay_failures(folder):,} still fail"
        ),
        target="5 times, 1 GB",
        met=ratio <= 5 and credited.megabytes < 1000 and failing_without == NEEDING_CREDIT,
    )
