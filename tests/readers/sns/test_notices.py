"""Which notices an import takes, and the files that it writes."""

import os
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import compliance
from compliance.models import input_limits
from compliance.output import files
from tests.helpers import write
from tests.readers.sns.databases import (
    CHANNEL_2,
    CHANNEL_6,
    beam,
    comments,
    database_bytes,
    emission,
    filings,
    group,
    notice,
    station,
    tables,
)


def named(name, adm="KOR", **changes):
    return notice(geo={"sat_name": name}, adm=adm, **changes)


def test_a_mixed_database(run_import, file_regression):
    points = [station(37.97, 124.63, stn_name="Baengnyeongdo", ant_alt=20), station(33.11, 126.27, stn_name="Marado")]
    groups = [
        group(stations=points, area=["KOR"]),
        group([CHANNEL_6, 11900.0], stations=points, area=["KOR"], emissions=[emission(13.1)], polar_type="CR"),
        group([21500.0]),
    ]
    beams = [
        beam(*groups),
        beam(group(stations=points), beam_name="KOR2", maj_axis=None, min_axis=None),
        beam(group(stations=points), beam_name="KOR3", pattern_id=4),
        beam(group([17400.0]), beam_name="UP", emi_rcp="R"),
    ]
    ran = run_import(notice(*beams), notice(ntc_type="N"))
    text = re.sub("[0-9a-f]{64}", "…", Path("out/KOR-EXAMPLE-1.toml").read_text(encoding="utf-8"))
    assert (ran.status, ran.out) == (3, "")
    file_regression.check(f"{ran.err}\n{text}", encoding="utf-8")


def test_it_says_that_it_is_untried(run_import):
    ran = run_import()
    for text in (ran.err, comments()):
        assert "has not been tried on a real broadcasting filing" in text


@pytest.mark.parametrize(
    ("other", "why", "status"),
    [
        (notice(ntc_type="N"), "notice 102 (KOR): it is of a non-geostationary network", 0),
        (notice(ntc_type="S"), "it is of a specific earth station", 0),
        (notice(act_code="S"), "notice 102 (KOR EXAMPLE-1): it is a suppression", 0),
        (notice(f_int_ext="W"), "it is withdrawn", 0),
        (notice(geo={"f_active": "I"}), "marked as inactive", 0),
        (notice(beam(emi_rcp="R")), 'beam "KOR1": it is a receiving beam', 0),
        (notice(beam(act_code="S")), 'beam "KOR1": it is suppressed', 0),
        (notice(beam(group(act_code="S"))), "group 2: it is suppressed", 0),
        (notice(beam(group([4000.0]))), "3986.5–4013.5 MHz, outside the broadcasting bands", 0),
        (notice(beam(group([12600.0], plan_status=None))), "outside the broadcasting band of Region 3", 0),
        (notice(beam(group([], freq_min=3700.0, freq_max=4200.0))), "3700–4200 MHz, outside", 0),
        (notice(ntc_type="Q"), 'its type "Q" is unknown', 3),
        (notice(geo={"long_nom": None}), "no orbital position", 3),
        (notice(geo={"long_nom": 1100.0}), "1100° is no longitude", 3),
    ],
)
def test_what_is_left_out_is_listed(run_import, other, why, status):
    ran = run_import(notice(), other)
    assert [why in line for line in ran.err.splitlines() if "LEFT OUT" in line] == [True]
    assert (ran.status, list(filings())) == (status, ["KOR-EXAMPLE-1.toml"])


def test_a_suppressed_test_point_is_left_out(run_import):
    stations = [station(36.0, 127.0), station(35.7, 139.7, stn_name="Old", act_code="S")]
    assert run_import(notice(beam(group(stations=stations)))).status == 0
    assert 'station "Old" (lat_dec 35.7, long_dec 139.7): it is suppressed' in comments()


def test_a_receiving_beam_of_the_same_name_lends_nothing(run_import):
    run_import(notice(beam(group([CHANNEL_6]), emi_rcp="R"), beam(group([CHANNEL_2]))))
    assert [each["channels"] for each in filings()["KOR-EXAMPLE-1.toml"]["beams"]] == [[2]]


def test_with_nothing_to_take_nothing_is_written(run_import):
    ran = run_import(notice(ntc_type="N"))
    assert "non-geostationary" in ran.err
    assert "no transmitting beam in the broadcasting bands" in ran.err
    assert (ran.status, Path("out").exists()) == (2, False)


def test_rows_that_are_joined_to_nothing_are_listed(cli):
    rows = tables()
    rows["e_as_stn"].append(station(1.0, 2.0, grp_id=99))
    rows["grp"].append({"grp_id": 50, "ntc_id": 7, "emi_rcp": "E", "beam_name": "X"})
    ran = cli("import", write("sns.mdb", database_bytes(rows)), "-o out")
    assert ran.status == 3
    for table in ("e_as_stn", "grp"):
        assert f"1 row of the table {table}: no notice is joined" in ran.err
        assert f"1 row of the table {table}: no notice is joined" in comments()


@pytest.mark.parametrize(
    ("table", "words"), [("s_beam", "s_beam has no row for it"), ("grp", "whose frequency the database does not give")]
)
def test_a_beam_or_a_group_without_the_other_is_no_pass(cli, table, words):
    rows = tables(notice(beam(), beam(beam_name="KOR2")))
    rows[table].pop()
    ran = cli("import", write("sns.mdb", database_bytes(rows)), "-o out")
    assert words in ran.err
    assert [each["name"] for each in filings()["KOR-EXAMPLE-1.toml"]["beams"]] == ["KOR1", "KOR2"]
    assert compliance.check("out", select=["BSS-BAND"]).exit_code in (2, 3)


def test_notices_of_one_satellite_stay_apart_and_name_each_other(run_import):
    run_import(notice(), notice(act_code="M", tgt_ntc_id=101), notice(act_code="S", tgt_ntc_id=102))
    assert list(filings()) == ["KOR-EXAMPLE-1-101.toml", "KOR-EXAMPLE-1-102.toml"]
    assert "Notice 102 modifies this one" in comments("KOR-EXAMPLE-1-101.toml")
    assert "Notice 103 suppresses all or part of this one" in comments("KOR-EXAMPLE-1-102.toml")
    assert "The same satellite name is on notice 101" in comments("KOR-EXAMPLE-1-102.toml")


def test_networks_of_an_organization_or_of_nobody_are_not_one_administration(run_import):
    run_import(named("A", "F"), named("B", "F", ntwk_org="EUT"), named("C", None), named(None, None))
    administrations = [filing["administration"] for filing in filings().values()]
    assert administrations == ["F", "F/EUT", "unknown 103", "unknown 104"]
    assert len(compliance.check("out", select=["BSS-NEIGHBOUR"]).findings) == 4


def test_more_beams_than_a_filing_holds_go_into_another(run_import, monkeypatch):
    monkeypatch.setattr(input_limits, "BEAMS", 2)
    run_import(notice(*(beam(beam_name=name) for name in "ABC")))
    assert sorted(len(filing["beams"]) for filing in filings().values()) == [1, 2]
    assert compliance.check("out", select=["BSS-BAND"]).exit_code == 0


THREE = (named("ONE"), named("TWO"), named("THREE", "J"))


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--administration kor", ["KOR-ONE.toml", "KOR-TWO.toml"]),
        ("--network one --network THREE", ["J-THREE.toml", "KOR-ONE.toml"]),
        ("--administration J --administration KOR --network TWO", ["KOR-TWO.toml"]),
    ],
)
def test_a_choice(run_import, flags, expected):
    ran = run_import(*THREE, flags=[flags])
    assert (ran.status, list(filings())) == (0, expected)
    assert "not chosen by --administration or --network" in ran.err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--administration KOR --administration JPN", '"JPN" is not among the ITU symbols of its administrations: "J"'),
        ("--network ONE --network TW", 'networks: "ONE", "THREE" and "TWO"; did you mean TWO?'),
        ("--administration J --network ONE", '"ONE" is not among its geostationary networks of J: "THREE"'),
    ],
)
def test_a_choice_that_matches_nothing_lists_what_there_is(run_import, flags, words):
    ran = run_import(*THREE, flags=[flags])
    assert words in ran.err
    assert (ran.status, Path("out").exists()) == (2, False)


def test_file_names_are_safe_and_distinct(run_import):
    names = ["../../x", "CON", "a:b", "A?B", "Türksat 1.5 ", "무궁화", "a_b-103"]
    run_import(*(named(name, "D") for name in names))
    assert set(filings()) == {
        *("D-x.toml", "D-CON.toml", "D-a_b-103.toml", "D-A_B-104.toml"),
        *("D-Turksat_1_5.toml", "D-unnamed.toml", "D-a_b-103-2.toml"),
    }
    assert sorted(os.listdir()) == ["out", "sns.mdb"]  # noqa: PTH208


def test_shaped_beams_of_like_names_have_a_file_each(run_import):
    shaped = {"maj_axis": None, "min_axis": None}
    run_import(
        notice(beam(group(), group(polar_type="CR"), beam_name="A/B", **shaped), beam(beam_name="a:b", **shaped))
    )
    assert [each["contours"]["file"] for each in filings()["KOR-EXAMPLE-1.toml"]["beams"]] == [
        *["KOR-EXAMPLE-1.A_B.gxt"] * 2,
        "KOR-EXAMPLE-1.a_b-2.gxt",
    ]


def assert_stays_text(cli, text, folder):
    points = [station(35.7, 139.7, stn_name=text), station(None, None, stn_name=text, stn_type="T")]
    odd = notice(beam(group(stations=points, area=[text[:3]]), beam_name=text[:8]), geo={"sat_name": text})
    ran = cli("import", write("sns.mdb", database_bytes(tables(odd))), "-o", folder)
    [filing] = filings(folder).values()
    assert filing.keys() == {"administration", "network", "region", "orbital_longitude_deg", "beams"}
    assert filing["network"] == filing["beams"][0]["test_points"][0]["name"] == text
    written = next(Path(folder).iterdir()).read_text(encoding="utf-8")
    assert not re.search("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e]", ran.err + written)
    assert not re.search(r"##\w*\[|^::", ran.err, re.MULTILINE)
    results = compliance.check(folder, select=["BSS-BAND"])
    assert (results.exit_code, len(results.findings)) == (0, 1)


@pytest.mark.parametrize(
    "text",
    [
        'a"\nregion = 1\n#',
        "a\\u0041\\",
        "a\r[[beams]]",
        "a\x1b[2J\x7f\u202eb",
        "a\n::error::##[error]",
        "<html><table><tr><td>",
        "<NOTICE>\nt_adm=X",
        "Ã©toile 𝄞",
    ],
)
def test_the_text_of_a_database_stays_text(cli, text):
    assert_stays_text(cli, text, "out")


@settings(max_examples=15)
@given(st.text(st.characters(min_codepoint=1, max_codepoint=0x9F), max_size=25))
def test_any_text_stays_text(cli, text):
    assert_stays_text(cli, f"a{text}z", f"out{len(os.listdir())}")  # noqa: PTH208


@pytest.mark.parametrize("existing", ["KOR-TWO.toml", "kor-two.TOML"])
def test_if_one_file_exists_none_is_written(run_import, existing):
    write(f"out/{existing}", "mine")
    ran = run_import(*THREE)
    assert ran.status == 2
    assert f"out/{existing}  ERROR  already exists" in ran.err
    assert {path.name: path.read_text() for path in Path("out").iterdir()} == {existing: "mine"}


def test_a_link_to_nowhere_is_not_written_through(run_import, posix):
    Path("out").mkdir()
    Path("out/KOR-EXAMPLE-1.toml").symlink_to("../elsewhere")
    assert (run_import().status, Path("elsewhere").exists()) == (2, False)


def test_a_file_that_appears_meanwhile_is_kept(run_import, monkeypatch):
    monkeypatch.setattr(files, "_refuse_existing", lambda *_: write("out/KOR-TWO.toml", "mine"))
    assert run_import(*THREE).status == 2
    assert {path.name: path.read_text() for path in Path("out").iterdir()} == {"KOR-TWO.toml": "mine"}


@pytest.mark.parametrize(("error", "status"), [(OSError(28, "No space left on device"), 2), (KeyboardInterrupt(), 130)])
def test_a_write_that_fails_leaves_nothing(run_import, monkeypatch, error, status):
    written = []

    def fsync(descriptor):
        written.append(descriptor)
        if len(written) == 3:
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    assert (run_import(*THREE).status, list(Path("out").iterdir())) == (status, [])


def test_the_folder_may_not_be_a_file(run_import):
    write("out", "mine")
    ran = run_import()
    assert (ran.status, Path("out").read_text()) == (2, "mine")
    assert "out  ERROR  cannot be written" in ran.err
