"""Inputs for the tests, which run in an empty folder of their own."""

import csv
import json
import math
import os
import sys
from pathlib import Path

import pytest

import compliance

ROOT = Path(__file__).parents[1]
DATA, INPUTS = ROOT / "tests" / "data", ROOT / "inputs"
# Other people's data, which the project does not ship; docs/validation.md lists it.
REAL_DATA = Path(os.environ.get("COMPLIANCE_REAL_DATA") or ROOT.parent / "shared" / "real").resolve()
COMMAND = [sys.executable, "-m", "compliance"]

# On the equator the arc runs from due east through the zenith to due west. So a level beam at azimuth
# 90 − x is x degrees off the arc, and one straight up from 47°E points at that relay position.
STATION = {
    "id": "A",
    "latitude": 0,
    "longitude": 47,
    "altitude_m": 100,
    "azimuth_deg": 90,
    "elevation_deg": 0,
    "frequency_mhz": 26000,
    "bandwidth_mhz": 10,
    "eirp_dbw": 30,
    "gain_dbi": 41.68,  # 50 wavelengths across
}
KOREA = [
    (37.97, 124.63),
    (38.6, 128.35),
    (37.24, 131.87),
    (37.5, 130.9),
    (35.1, 129.1),
    (33.11, 126.27),
    (34.07, 125.1),
]


def real(name):
    path = REAL_DATA / name
    if not path.exists():
        pytest.skip(f"{name} is absent; see docs/validation.md")
    return path


def write(name, content):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def table(*changes, name="links.csv"):
    """A row for each set of changes to STATION."""
    rows = [STATION | change for change in changes]
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    with Path(name).open("w", newline="", encoding="utf-8") as stream:
        writer = csv.DictWriter(stream, dict.fromkeys(key for row in rows for key in row), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    return Path(name)


def only(results, rule):
    assert not results.errors
    found = [finding for finding in results.findings if finding.rule == rule]
    assert len(found) <= 1
    return found[0] if found else None


def judge(rule, **changes):
    return only(compliance.check(table(changes), select=[rule]), rule)


def points(pairs):
    return [{"name": f"P{n}", "latitude": y, "longitude": x} for n, (y, x) in enumerate(pairs, 1)]


def at(longitude):
    """One test point on the equator."""
    return {"test_points": points([(0, longitude)])}


def east_at(off_axis_deg):
    """The longitude on the equator that a satellite at 0° sees at this angle from the nadir."""
    return math.degrees(math.asin(42164 / 6378.137 * math.sin(math.radians(off_axis_deg)))) - off_axis_deg


def ellipse(*figures):
    return dict(zip(["latitude", "longitude", "major_deg", "minor_deg", "orientation_deg"], figures, strict=True))


def filing(name="filing.json", satellite=0, region=1, administration="AAA", head=(), **changes):
    """By default a circular 1° beam straight down on one test point. None leaves a key out."""
    beam = {
        "name": "B",
        "channels": [5],
        "eirp_dbw": 58,
        "test_points": points([(0, satellite)]),
        "ellipse": ellipse(0, satellite, 1, 1, 0),
    }
    beam = {key: value for key, value in (beam | changes).items() if value is not None}
    top = {"administration": administration, "network": "N", "region": region, "orbital_longitude_deg": satellite}
    return write(name, json.dumps({**top, **dict(head), "beams": [beam]}, indent=1))


def judge_beam(rule, **changes):
    return only(compliance.check(filing(**changes), select=[rule]), rule)


def essence(results):
    """What has to be the same however a table is spelled."""
    assert not results.errors, results.errors[0]
    assert results.findings
    return [
        (f.rule, f.subject, f.name, f.status, None if f.value is None else round(f.value, 5)) for f in results.findings
    ]


def _rounded(value):
    """The last digits of a float depend on the processor."""
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return round(value, 2) + 0.0 if isinstance(value, float) else value


def in_words(results):
    """All that the findings and warnings of a run say, as text to pin."""
    assert not results.errors, results.errors[0]
    lines = []
    for finding in results.findings:
        figures = _rounded([finding.value, finding.limit, finding.margin])
        lines.append(f"{finding.file}: {finding.subject}: {finding.rule} {finding.status} {figures}: {finding.message}")
        if finding.remedy:
            lines.append(f"    remedy: {finding.remedy}")
        if finding.details:
            lines.append(f"    {_rounded(finding.details)}")
    return "\n".join([*lines, *map(str, results.warnings), ""])
