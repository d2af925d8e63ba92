"""A station that passes narrowly, for the tests of what may hide a failure."""

import csv

import compliance
from tests.helpers import table, write

# Straight up at the relay position 47°E, with 33 − 10 log 10 = 23 dBW/MHz against 24, and −7 dBW into the antenna.
NARROW_PASS = {"elevation_deg": 90, "eirp_dbw": 33, "gain_dbi": 40}


def check(*changes, columns=None, **options):
    """A row for each set of changes to NARROW_PASS. A column that is None in the first is left out."""
    path = table(*(NARROW_PASS | change for change in changes))
    left_out = [key for key, value in changes[0].items() if value is None]
    if left_out:
        rows = list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))
        with path.open("w", newline="", encoding="utf-8") as stream:
            kept = [key for key in rows[0] if key not in left_out]
            writer = csv.DictWriter(stream, kept, extrasaction="ignore", lineterminator="\n")
            writer.writeheader()
            writer.writerows(rows)
    return compliance.check(path, columns=write("map.toml", columns) if columns else None, **options)


def statuses(results, rule):
    assert not results.errors, results.errors[0]
    return [finding.status for finding in results.findings if finding.rule == rule]


def values(results, rule):
    assert not results.errors, results.errors[0]
    return [finding.value for finding in results.findings if finding.rule == rule]


def doubted_columns(results):
    assert not results.errors, results.errors[0]
    return [doubt.column for doubt in results.doubts]
