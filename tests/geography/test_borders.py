"""The shipped borders."""

import pytest

from tests.helpers import filing


@pytest.mark.parametrize("name", ["KOR", "kr", "South Korea", "Republic of Korea"])
def test_countries_by_code_or_name(cli, name):
    (found,) = cli(
        "beam fit --format json", filing(satellite=110, service_area={"country": name}, test_points=None, ellipse=None)
    ).json["beams"]
    assert (found["latitude"], found["longitude"], found["major_deg"]) == pytest.approx(
        (36.13, 127.56, 1.275), abs=0.05
    )


def test_small_states_and_parts_are_listed(cli):
    listed = {own["code"]: own["parts"] for own in cli("countries --format json").json["countries"]}
    assert {"VAT", "MCO", "TUV", "NRU", "SMR", "MDV"} <= listed.keys()
    assert listed["USA"][:3] == ["main", "Alaska", "Hawaii"]
