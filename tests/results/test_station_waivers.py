"""What `waive` writes for a station holds for that station, that harm and that power."""

import re
import sys
import tomllib
from pathlib import Path

import pytest

import compliance
from tests.helpers import only, table, write

WAIVERS = Path("compliance-waivers.toml")
# From 46°N 14°E the relay position 89°E lies at azimuth 100.9° and elevation 2°, and 90.75°E at 99.5° and 1°.
AT_89 = {
    "latitude": 46,
    "longitude": 14,
    "altitude_m": 300,
    "azimuth_deg": 100.9,
    "elevation_deg": 2,
    "bandwidth_mhz": 28,
    "eirp_dbw": 46,
    "gain_dbi": 42,
}
AT_90_75 = AT_89 | {"azimuth_deg": 99.5, "elevation_deg": 1}
STRONG = {"eirp_dbw": 57, "gain_dbi": 50, "azimuth_deg": 0}
# Straight up from the equator, the beam points at the arc above the station.
UPWARD = {"elevation_deg": 90, "eirp_dbw": 50}


@pytest.fixture
def then(cli):
    """Waives one rule on some rows, and gives the finding on each of some later rows."""

    def run(rule, before, *after):
        assert cli("waive --strict --reason agreed --select", rule, table(*before)).status == 0
        assert compliance.check("links.csv", select=rule, strict=True).exit_code == 0
        findings = compliance.check(table(*after), select=rule, strict=True).findings
        return [finding for finding in findings if finding.rule == rule]

    return run


def written():
    return tomllib.loads(WAIVERS.read_text(encoding="utf-8"))["waivers"]


def test_the_waiver_is_readable(cli):
    cli("waive --reason agreed --select F1249-DRS", table(UPWARD | {"eirp_dbw": 36}))
    # 36 dBW in 10 MHz is 26 dBW/MHz, on the axis, against a limit of 24.
    assert written() == [
        {
            "rule": "F1249-DRS",
            "subject": "A",
            "file": "./links.csv",
            "station": {"latitude": 0, "longitude": 47, "frequency_mhz": 26000},
            "reason": "agreed",
            "value": 26,
            "margin": -2,
            "power": {"eirp_dbw": 36, "density_dbw_mhz": 26, "atpc_db": 0},
            "harms": [{"to": "the relay position 47°E", "margin": -2}],
            "count": 1,
        }
    ]


def test_the_example_of_the_manual_covers_its_station():
    manual = (Path(__file__).parents[2] / "docs" / "waivers.md").read_text(encoding="utf-8")
    write(WAIVERS, re.search(r"```toml\n(.*?)```", manual, re.DOTALL)[1])
    results = compliance.check(table(AT_89 | {"id": "S"}), select="F1249-DRS")
    assert (only(results, "F1249-DRS").status, results.warnings) == ("waived", [])


@pytest.mark.parametrize(
    ("rule", "before", "change", "said"),
    [
        ("RR21-3", STRONG, {"latitude": 0.001}, "is for the station at 0°N 47°E on 26000 MHz, and this is"),
        ("RR21-3", STRONG, {"frequency_mhz": 26028}, "this is the station at 0°N 47°E on 26028 MHz"),
        ("RR21-3", STRONG | {"eirp_dbw": 52, "atpc_db": 5}, {"eirp_dbw": 57, "atpc_db": 0}, "above the waived 52"),
        ("RR21-5", {"eirp_dbw": 54}, {"eirp_dbw": 54.1}, "the power into the antenna is 12.4 dBW"),
        ("F1249-DRS", AT_89, AT_90_75 | {"eirp_dbw": 45.9}, "does not cover the relay position 90.75°E"),
        ("F1249-DRS", AT_89, {"eirp_dbw": 48, "bandwidth_mhz": 56}, "the e.i.r.p. is 48.0 dBW, above the waived 46"),
        ("F1249-DRS", AT_89, {"atpc_db": 1}, "the e.i.r.p. at full power control is 47.0 dBW"),
        # A smaller dish is no stronger on its axis, but it reaches the next position.
        ("F1249-DRS", AT_89, {"gain_dbi": 33, "eirp_dbw": 45.9}, "does not cover the relay position 90.75°E"),
        ("F1249-ATPC", AT_89 | {"atpc_db": 5}, AT_90_75 | {"eirp_dbw": 45}, "not cover the relay position 90.75°E"),
        ("F1249-ARC", UPWARD, {"elevation_deg": 80, "eirp_dbw": 49}, "it harms the arc from 5"),
        ("F1249-ARC", UPWARD, {"gain_dbi": 30}, "it harms the arc from 4"),
        ("RR21-2", AT_89 | {"frequency_mhz": 13000}, {"eirp_dbw": 55}, "the e.i.r.p. is 55.0 dBW, above the waived 46"),
        ("RR21-2", AT_89 | {"frequency_mhz": 13000}, {"atpc_db": 3}, "at full power control is 49.0 dBW"),
        ("RR21-2", AT_89, {"bandwidth_mhz": 14}, "the density on the axis is 34.5 dBW/MHz"),
        ("RR21-2", {"azimuth_deg": 89.5, "eirp_dbw": 40}, {"azimuth_deg": 271}, "it harms the arc from 3"),
        ("RR21-4", UPWARD | {"frequency_mhz": 6000}, {"elevation_deg": 85}, "it harms the arc from 5"),
    ],
)
def test_it_fails_again_and_says_why(then, rule, before, change, said):
    (finding,) = then(rule, [before], before | change)
    assert finding.status in ("fail", "warn")
    assert said in finding.message


@pytest.mark.parametrize(
    ("rule", "before", "change"),
    [
        ("RR21-3", STRONG, {"eirp_dbw": 56, "name": "Renamed"}),
        ("RR21-3", STRONG, {"eirp_dbw": 54, "atpc_db": 3}),
        ("RR21-3", STRONG | {"latitude": -0.00001, "longitude": -0.123456789}, {"azimuth_deg": 10}),
        ("F1249-DRS", AT_89, {"azimuth_deg": 101.3}),
        ("F1249-DRS", AT_89 | {"id": ""}, {"azimuth_deg": 101.3}),
        ("F1249-DRS", AT_89, {"bandwidth_mhz": 56}),
        ("F1249-DRS", AT_89, {"diffraction_loss_db": 3, "diffraction_toward_deg": 89}),
        ("F1249-ARC", UPWARD | {"longitude": 180}, {"eirp_dbw": 47}),
        ("F1249-ARC", {"azimuth_deg": "ND", "eirp_dbw": 45, "gain_dbi": 12}, {"eirp_dbw": 44}),
        ("RR21-2", AT_89, {"azimuth_deg": 101.6}),
        ("RR21-2", AT_89 | {"frequency_mhz": 13000}, {"bandwidth_mhz": 14}),
        ("RR21-4", {"frequency_mhz": 6000, "eirp_dbw": 54}, {"azimuth_deg": 89}),
        ("RR21-4", {"frequency_mhz": 6000, "eirp_dbw": 54, "gain_dbi": ""}, {"eirp_dbw": 53}),
    ],
)
def test_a_change_for_the_better_stays_waived(then, rule, before, change):
    (finding,) = then(rule, [before], before | change)
    assert finding.status == "waived", finding.message


def test_the_lesser_of_two_positions_may_not_grow_worse(then):
    wide = AT_89 | {"gain_dbi": 33}
    (finding,) = then("F1249-DRS", [wide], wide | {"azimuth_deg": 100.6, "elevation_deg": 1.8})
    assert [harm["to"] for harm in written()[0]["harms"]][:2] == [
        "the relay position 89°E",
        "the relay position 90.75°E",
    ]
    assert finding.value < written()[0]["value"]
    assert (finding.status, "the margin for the relay position 90.75°E is" in finding.message) == ("fail", True)


def test_a_position_that_an_allowance_protected_is_not_covered(then):
    shielded = AT_89 | {"gain_dbi": 33, "diffraction_loss_db": 20, "diffraction_toward_deg": 90.75}
    (finding,) = then("F1249-DRS", [shielded], shielded | {"diffraction_loss_db": 1})
    assert "does not cover the relay position 90.75°E" in finding.message


@pytest.mark.parametrize(("longitude", "stretch"), [(47, [45.5, 48.5]), (180, [178.5, -178.5])])
def test_the_stretch_of_the_arc(cli, longitude, stretch):
    # 1.5° from the zenith is 1.5° × 35,786 / 42,164 = 1.27° of longitude, and the next sample is at 1.5°.
    cli("waive --strict --reason agreed --select RR21-2", table(UPWARD | {"longitude": longitude}))
    assert written()[0]["harms"] == [{"to": "the arc", "longitudes": stretch}]


def test_rows_that_share_an_id_keep_their_own_waivers(then):
    here, there = STRONG, STRONG | {"latitude": 5, "eirp_dbw": 56}
    findings = then("RR21-3", [here, there], there | {"eirp_dbw": 57}, here | {"eirp_dbw": 56})
    assert [finding.status for finding in findings] == ["fail", "waived"]


def test_the_antennas_of_a_hub_are_told_apart(then):
    north, south = STRONG, STRONG | {"azimuth_deg": 180, "eirp_dbw": 50}
    findings = then("RR21-3", [north, south], north | {"eirp_dbw": 50}, south | {"eirp_dbw": 57})
    assert [finding.status for finding in findings] == ["pass", "fail"]
    assert "its waiver is for the antenna at azimuth 0°" in findings[1].message


@pytest.mark.parametrize("order", [1, -1])
def test_a_row_gives_way_to_one_that_has_no_other_waiver(order):
    entry = '[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\ncount = 1\n'
    write(WAIVERS, f"{entry}value = 57\npower = {{ eirp_dbw = 57 }}\n{entry}value = 58\npower = {{ eirp_dbw = 53 }}\n")
    rows = [STRONG | {"eirp_dbw": 52, "atpc_db": 5}, STRONG | {"eirp_dbw": 56}]
    assert compliance.check(table(*rows[::order]), select="RR21-3").summary["waived"] == 2


@pytest.mark.parametrize("other", ["new.csv", "copy/links.csv", "links.csv.d/links.csv"])
def test_the_same_row_in_another_register_is_not_covered(cli, other):
    cli("waive --reason agreed", table(STRONG))
    finding = only(compliance.check(table(STRONG, name=other)), "RR21-3")
    assert (finding.status, "holds only for the file ./links.csv" in finding.message) == ("fail", True)


@pytest.mark.parametrize("project", [False, True])
def test_it_holds_from_any_working_folder(cli, tmp_path, monkeypatch, project):
    star = "" if sys.platform == "win32" else "*"  # which no name may hold there
    register = table(STRONG, name=f"a/data/[old]{star}.csv").resolve()
    if project:
        write("compliance.toml", "")
    waivers = write("a/agreed/w.toml", "").resolve()
    monkeypatch.chdir("a")
    cli("waive --reason agreed --waivers agreed/w.toml", register)
    for folder in (tmp_path, register.parent, waivers.parent, tmp_path.parent):
        monkeypatch.chdir(folder)
        assert cli("check --waivers", waivers, register).status == 0
        assert cli("waive --reason again --waivers", waivers, register).out == "0 waivers added\n"


def test_standard_input_is_a_register_of_its_own(cli):
    rows = table(STRONG).read_text(encoding="utf-8")
    cli("waive - --reason agreed", stdin=rows)
    assert [cli("check -", stdin=rows).status, cli("check links.csv").status] == [0, 1]


def test_a_new_file_of_waivers_is_whole_without_the_usual_one(cli):
    cli("waive --reason agreed", table(STRONG))
    assert cli("waive links.csv --reason agreed -o other.toml").out == "1 waiver added\n"
    assert cli("check links.csv --waivers other.toml").status == 0


def test_a_waiver_that_a_newer_one_replaces_is_unused(cli):
    cli("waive --reason first", table(STRONG))
    cli("waive --reason second", table(STRONG | {"eirp_dbw": 58}))
    (warning,) = compliance.check("links.csv").warnings
    assert (warning.line, warning.message[:27]) == (3, "unused waiver: others cover")


def test_a_harm_can_be_typed_by_hand():
    head = '[[waivers]]\nrule = "F1249-DRS"\nsubject = "A"\nreason = "Agreed"\n'
    write(WAIVERS, head + 'harms = [{ to = "The relay position 89 E" }]')
    results = compliance.check(table(AT_89 | {"eirp_dbw": 47}, AT_90_75), select="F1249-DRS")
    assert [finding.status for finding in results.findings] == ["waived", "fail"]


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("power = { eirp = 3 }", "did you mean eirp_dbw?"),
        ("station = { latitude = 1, longitude = 2 }", "frequency_mhz: missing"),
        ('harms = [{ to = "x", latitudes = [5, 4] }]', "from south to north"),
        ("channels = [1]", "which have no channels"),
        ('network = { administration = "A", name = "N", orbital_longitude_deg = 0, region = 1 }', "give station"),
    ],
)
def test_a_slip_is_an_error_at_its_line(keys, said):
    write(WAIVERS, f'[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\n{keys}')
    (error,) = compliance.check(table(STRONG)).errors
    assert (error.line, said in error.message) == (5, True)
