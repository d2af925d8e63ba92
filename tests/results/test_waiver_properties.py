"""Waive, change something at random, and check again."""

from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from tests.helpers import ellipse, filing, points, table
from tests.results.test_station_waivers import AT_89, AT_90_75, STRONG

# Each breaks some rule by more than any change below takes away.
FAILING_ROWS = [
    AT_89,
    AT_90_75 | {"atpc_db": 6},
    AT_89 | {"frequency_mhz": 13000, "eirp_dbw": 50, "gain_dbi": 46},
    {"frequency_mhz": 6000, "eirp_dbw": 54},
    {"elevation_deg": 90, "eirp_dbw": 50},
    STRONG | {"eirp_dbw": 60},
    {"frequency_mhz": 18700, "eirp_dbw": 45, "azimuth_deg": 0},
]
registers = st.lists(
    st.tuples(st.sampled_from(range(len(FAILING_ROWS))), st.sampled_from(["A", "B", ""])),
    min_size=1,
    max_size=4,
    unique_by=lambda row: row[0],
).map(lambda rows: [FAILING_ROWS[kind] | {"id": name} for kind, name in rows])


def waive_afresh(cli, *arguments):
    Path("compliance-waivers.toml").unlink(missing_ok=True)
    assert cli("waive --strict --reason agreed", *arguments).status == 0


def raised(row, key, by, usual):
    return row | {key: row.get(key, usual) + by}


WORSE_ROWS = [
    lambda row, amount: [raised(row, "eirp_dbw", amount, 30)],
    lambda row, amount: [raised(row, "atpc_db", amount, 0)],
    lambda row, amount: [raised(raised(row, "eirp_dbw", amount, 30), "bandwidth_mhz", 20, 10)],
    lambda row, amount: [raised(row, "latitude", amount / 100, 0)],
    lambda row, amount: [raised(row, "longitude", -amount / 100, 47)],
    lambda row, amount: [raised(row, "frequency_mhz", amount, 26000)],
    lambda row, amount: [row, raised(row, "eirp_dbw", -amount / 10, 30)],
    lambda row, amount: [row | {"id": "C"}],
]


@given(rows=registers, worsen=st.sampled_from(WORSE_ROWS), amount=st.floats(0.01, 3), data=st.data())
def test_a_station_that_is_worse_or_moved_never_passes(cli, rows, worsen, amount, data):
    waive_afresh(cli, table(*rows))
    changed = data.draw(st.permutations([*worsen(rows[0], amount), *rows[1:]]))
    assert compliance.check(table(*changed), strict=True).exit_code == 1


@given(first=st.floats(20, 85), turn=st.floats(3, 15), west=st.booleans(), less_db=st.floats(0, 3))
def test_a_beam_turned_along_the_arc_never_passes(cli, first, turn, west, less_db):
    # From the equator, every direction due east or due west is on the arc.
    row = {"eirp_dbw": 50, "elevation_deg": first}
    waive_afresh(cli, table(row))
    turned = {"eirp_dbw": 50 - less_db, "elevation_deg": first - turn, "azimuth_deg": 270 if west else 90}
    assert compliance.check(table(turned), select="F1249-ARC").exit_code == 1


@given(rows=registers, data=st.data())
def test_weaker_stations_in_any_order_stay_waived(cli, rows, data):
    waive_afresh(cli, table(*rows))
    weaker = [raised(row, "eirp_dbw", -data.draw(st.floats(0, 3)), 30) for row in rows]
    path = table(*data.draw(st.permutations(weaker)))
    assert compliance.check(path, strict=True).exit_code == 0
    assert cli("waive --strict --reason again", path).out == "0 waivers added\n"


RULES = "BSS-COVERAGE,BSS-HORIZON,BSS-PFD-MAX,BSS-BAND"
places = st.lists(
    st.tuples(st.integers(-8, 8), st.sampled_from([-100, -78, -6, 4, 7, 79, 120])), min_size=1, max_size=4, unique=True
)
WORSE_BEAMS = [
    lambda beam, n: {"eirp_dbw": beam["eirp_dbw"] + n / 10},
    lambda beam, n: {"channels": [*beam["channels"], 5 + n]},
    lambda beam, n: {"administration": f"A{n}"},
    lambda beam, n: {"head": {"orbital_longitude_deg": n / 10}},
    lambda beam, n: {"test_points": [*beam["test_points"], {"latitude": n, "longitude": 5}]},
    lambda beam, n: {"test_points": [*beam["test_points"], {"latitude": n, "longitude": 95}]},
    lambda beam, n: {"ellipse": ellipse(n + 3, 0, 1, 1, 0)},
    lambda beam, n: {"ellipse": ellipse(0, 0, 1 - n / 40, 1 - n / 40, 0)},
    lambda beam, n: {"name": "elsewhere/filing.json"},
]


@settings(max_examples=20)
@given(where=places, eirp_dbw=st.floats(55, 68), worsen=st.sampled_from(WORSE_BEAMS), n=st.integers(1, 9))
def test_a_beam_that_is_worse_or_another_never_passes(cli, where, eirp_dbw, worsen, n):
    beam = {"eirp_dbw": eirp_dbw, "channels": [5, 42], "test_points": points([(0, 0), (0, 3), *where])}
    waive_afresh(cli, filing(**beam), "--select", RULES)
    reordered = filing(**beam | {"test_points": beam["test_points"][::-1]})
    # A beam that reaches well into Region 2 is left incomplete by that Region's band.
    assert cli("check --strict", reordered, "--select", RULES).status in (0, 3)
    assert cli("check --strict", filing(**beam | worsen(beam, n)), "--select", RULES).status == 1
