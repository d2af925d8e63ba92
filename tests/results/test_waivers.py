"""The project file and waivers."""

from datetime import date, timedelta
from pathlib import Path

import pytest

import compliance
from tests.helpers import filing, only, points, table, write

STRONG = {"eirp_dbw": 57, "gain_dbi": 50, "azimuth_deg": 0}


@pytest.mark.parametrize(
    ("keys", "status", "said"),
    [
        ("", "waived", "(waived: Agreed)"),
        ("value = 57", "waived", "Agreed"),
        ("value = 56.9", "fail", "worse than the waived value of 56.9"),
        ("margin = -1.9", "fail", "worse than the waived margin"),
        (f"expires = {date.today() + timedelta(1)}", "waived", "waived until"),
        (f"expires = {date.today() - timedelta(1)}", "fail", "expired on"),
    ],
)
def test_a_waiver_holds_until_it_is_outgrown_or_expires(keys, status, said, monkeypatch):
    # A fixed date for the reports must not keep a waiver alive.
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    write("compliance-waivers.toml", f'[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"\n{keys}')
    results = compliance.check(table(STRONG))
    assert (only(results, "RR21-3").status, results.exit_code) == (status, int(status == "fail"))
    assert said in only(results, "RR21-3").message


def test_an_unused_waiver_warns():
    write("compliance-waivers.toml", '\n[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "Agreed"')
    results = compliance.check(table({}))
    assert results.verdict == "pass"
    assert [(own.line, own.message[:13]) for own in results.warnings] == [(2, "unused waiver")]


def test_adopting_an_old_register(cli):
    rows = [
        STRONG,
        STRONG | {"eirp_dbw": 56},
        STRONG | {"id": ""},
        STRONG | {"id": "", "latitude": 5},
        STRONG | {"id": 'é"\\\n😀'},
        {},
    ]
    write("compliance-waivers.toml", "# Keep this.\n")
    assert cli("waive", table(*rows), "--reason legacy --expires 2099-01-01").out == "5 waivers added\n"
    assert Path("compliance-waivers.toml").read_text(encoding="utf-8").startswith("# Keep this.\n")
    assert cli("waive links.csv --reason again").out == "0 waivers added\n"

    reordered = compliance.check(table(*reversed(rows)))
    assert (reordered.verdict, reordered.summary["waived"], reordered.warnings) == ("pass", 5, [])
    # A new row under an old id, a row that grew worse within that id's worst, and a new row without an id.
    for changed in (
        [*rows, STRONG],
        [STRONG, STRONG | {"eirp_dbw": 56.5}, *rows[2:]],
        [STRONG | {"id": "", "latitude": 6}, *rows],
    ):
        assert compliance.check(table(*changed)).summary["fail"] == 1


def test_lower_is_worse_where_the_limit_is_a_floor(cli):
    def coverage(east):
        return cli("check --select BSS-COVERAGE", filing(test_points=points([(0, east)]))).status

    assert coverage(3) == 1
    value = only(compliance.check("filing.json", select="BSS-COVERAGE"), "BSS-COVERAGE").value
    write("compliance.toml", f'[[waivers]]\nrule = "BSS-COVERAGE"\nsubject = "B"\nreason = "Agreed"\nvalue = {value}')
    assert [coverage(east) for east in (2.9, 3, 3.1, 100)] == [0, 0, 1, 1]


def test_no_waivers_are_written_for_bad_input(cli):
    assert cli("waive --reason x", table(STRONG, {"latitude": 91})).status == 2
    assert not Path("compliance-waivers.toml").exists()


def waiver(keys, reason="Agreed"):
    return f'[[waivers]]\nrule = "RR21-3"\nsubject = "A"\nreason = "{reason}"\n{keys}\n'


@pytest.mark.parametrize(
    ("pattern", "waived"),
    [
        ("old/links.csv", ["old/links.csv"]),
        ("old", ["old/links.csv"]),
        ("./new/", ["new/links.csv"]),
        ("**/new/*.csv", ["new/links.csv"]),
        ("links.csv", ["new/links.csv", "old/links.csv"]),
        ("other.csv", []),
    ],
)
def test_a_waiver_holds_only_for_its_files(pattern, waived):
    write("compliance-waivers.toml", waiver(f'file = "{pattern}"'))
    paths = [table(STRONG, name=name) for name in ("new/links.csv", "old/links.csv")]
    results = compliance.check(paths, select="RR21-3")
    assert [finding.file for finding in results.findings if finding.status == "waived"] == waived
    assert results.summary["fail"] == 2 - len(waived)
    assert [warning.message.partition(":")[0] for warning in results.warnings] == [
        "loose waiver" if waived else "unused waiver"
    ]


def test_a_waiver_holds_on_its_last_day_and_at_its_own_figures():
    write("compliance-waivers.toml", waiver(f"expires = {date.today()}\nvalue = 57\nmargin = -2"))
    assert only(compliance.check(table(STRONG)), "RR21-3").status == "waived"


def test_the_worst_station_of_an_id_takes_the_tightest_waiver_that_fits():
    waivers = [waiver("count = 1", "any"), waiver("value = 58\ncount = 1", "58"), waiver("value = 57\ncount = 1", "57")]
    write("compliance-waivers.toml", "".join(waivers))
    rows = [STRONG | {"eirp_dbw": eirp_dbw} for eirp_dbw in (55.5, 56, 57, 60)]
    notes = [f.message.rpartition(" (")[2] for f in compliance.check(table(*rows), select="RR21-3").findings]
    assert notes == ["its waiver is used up)", "waived: 58)", "waived: 57)", "waived: any)"]


def test_a_waiver_covers_a_warning_but_not_a_gap():
    write("compliance-waivers.toml", '[[waivers]]\nrule = "RR21-2"\nsubject = "A"\nreason = "Agreed"')
    results = compliance.check(table({"eirp_dbw": 40}, {"eirp_dbw": ""}), select="RR21-2", strict=True)
    assert [finding.status for finding in results.findings] == ["waived", "not_evaluated"]
    assert results.verdict == "incomplete"


def test_a_count_is_the_number_of_findings_covered():
    write("compliance-waivers.toml", waiver("count = 3"))
    summary = compliance.check(table(*[STRONG] * 5), select="RR21-3").summary
    assert (summary["waived"], summary["fail"]) == (3, 2)


@pytest.mark.parametrize(("bound", "status"), [("value = -9", "fail"), ("margin = -6", "fail"), ("", "waived")])
def test_a_finding_without_figures_is_within_no_bound(bound, status):
    write("compliance-waivers.toml", f'[[waivers]]\nrule = "BSS-COVERAGE"\nsubject = "B"\nreason = "Agreed"\n{bound}')
    out_of_sight = filing(test_points=points([(0, 0), (0, 100)]))
    assert only(compliance.check(out_of_sight, select="BSS-COVERAGE"), "BSS-COVERAGE").status == status


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ("", "has no bound and no file, so it holds however much worse the finding grows and in every file"),
        ('file = "links.csv"\ncount = 1', "has no bound, so it holds however much worse the finding grows. To"),
        ("value = 57\nmargin = -2\ncount = 1", "has no file, so it holds in every file. To tighten it, add `file`, or"),
    ],
)
def test_a_loose_waiver_applies_and_is_warned_of_at_its_line(keys, said):
    write("compliance-waivers.toml", "# Old.\n\n" + waiver(keys))
    results = compliance.check(table(STRONG), strict=True)
    (warning,) = results.warnings
    assert (results.exit_code, warning.place) == (0, "compliance-waivers.toml:3:1")
    assert said in warning.message


def test_many_loose_waivers_are_counted_and_the_gravest_named():
    entries = [waiver("value = 57").replace('"A"', f'"N{n}"') for n in range(200)]
    write("compliance-waivers.toml", "".join(entries) + waiver(""))
    warnings = compliance.check(table(STRONG, *(STRONG | {"id": f"N{n}"} for n in range(200)))).warnings
    assert [warning.line for warning in warnings] == [1001, *range(1, 50, 5)]
    assert warnings[-1].message.startswith("191 more loose waivers")


def test_waive_leaves_a_loose_waiver_and_covers_what_its_count_does_not(cli):
    write("compliance-waivers.toml", waiver("value = 57\ncount = 1"))
    rows = [STRONG, STRONG | {"latitude": 5}]
    ran = cli("waive --reason new", table(*rows))
    assert (ran.out, "loose waivers already cover 1 finding; to tighten" in ran.err) == ("1 waiver added\n", True)
    assert cli("check", table(*reversed(rows))).status == 0
    assert cli("waive links.csv --reason again").out == "0 waivers added\n"
