import pytest

import compliance
from tests.helpers import INPUTS, filing, table, write
from tests.readers.stations.test_t11 import NOTICES
from tests.readers.tables.test_forms import CLEAN, FORMS

SQUARE = '{"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]]}'


def test_a_folder_says_what_it_read_and_skipped(cli):
    table({"pattern": "dish.csv"}, name="in/links.csv")
    filing("in/sub/filing.json", test_points_file="points.csv", service_area={"file": "area.json"})
    others = {
        "dish.csv": "0,0\n1,10\n180,60\n",
        "sub/points.csv": "name;lat;lon\nA;0,5;0°30′E\n".encode("utf-16"),
        "sub/area.json": SQUARE,
        "README.md": NOTICES.join(["Like this:\n", ""]),
        "notes.txt": "Ask about the latitude, and the frequency.",
        "old.txt": cli("check --all", INPUTS / "stations.csv").out,
        "staff.csv": "name,phone\nx,1\n",
        "map.toml": '[columns]\nlatitude = "y"',
        "pyproject.toml": "[project]",
        "old.json": cli("check in/links.csv --format json").out,
        "~$links.xlsx": "lock",
    }
    for name, content in others.items():
        write(f"in/{name}", content)
    ran = cli("check in in/sub/points.csv --format json --select F1249,BSS-BAND")
    assert (ran.status, ran.json["errors"]) == (0, [])
    assert {own["path"] for own in ran.json["skipped"]} == {f"in/{name}" for name in others}
    assert {own["path"] for own in ran.json["inputs"]} == {
        f"in/{n}" for n in ("links.csv", "dish.csv", "sub/filing.json", "sub/points.csv", "sub/area.json")
    }
    assert "in/links.csv  READ" in ran.err
    assert "in/dish.csv  SKIPPED  read as part of in/links.csv" in ran.err


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", CLEAN.replace("latitude", "y")),
        ("a.csv", CLEAN.partition("\n")[2]),
        ("a.csv", ""),
        ("a.txt", CLEAN.replace("frequency_mhz", "Frequenz")),
        ("a.xlsx", FORMS["xlsx"][:900]),
        ("a.json", FORMS["json"][:200]),
        ("a.toml", "network = 'x\n"),
        ("a.toml", "[[beams]]\n"),
        ("a.toml", "orbital_longitude_deg = 1\n[defaults]\n"),
        ("a.json", '{"beams": [{"service_area": ' + SQUARE + "}]}"),
        ("a.json", '{"type": "Feature", "properties": {"latitude": 1, "frequency_mhz": 26000}}'),
        ("a.csv", "Lat of the site,Lon of the site\n1,2\n"),
        ("a.0001", NOTICES[:300]),
    ],
)
def test_a_broken_input_is_never_skipped(name, content):
    table({}, name="in/good.csv")
    write(f"in/{name}", content)
    results = compliance.check("in")
    assert {error.file for error in results.errors} == {f"in/{name}"}
    assert results.summary["stations"] == 1


def test_nothing_to_check_is_no_pass(cli):
    write("in/notes.md", "x")
    assert cli("check in --allow-incomplete").status == 2
    assert "cannot be read" in cli("check absent.csv").err
