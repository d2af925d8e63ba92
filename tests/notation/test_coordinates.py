"""Coordinates as people spell them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.notation.coordinates import LATITUDE, LONGITUDE, parse_angle
from compliance.notation.wording import sexagesimal


@pytest.mark.parametrize(
    ("text", "hemispheres", "degrees"),
    [
        ("-0 30 00", LATITUDE, -0.5),
        ("46-13.4N", LATITUDE, 46.223333),
        ("21E00'30.0''", LONGITUDE, 21.008333),
        ("N 52°13′47″", LATITUDE, 52.229722),
        ("0E30", LONGITUDE, 0.5),
        ("1E02", LONGITUDE, 1.033333),
        ("33 52 10s", LATITUDE, -33.869444),
        ("70,25 West", LONGITUDE, -70.25),
        ("52,13,47", LATITUDE, 52.229722),
        ("5º 30’ S", LATITUDE, -5.5),
    ],
)
def test_spellings_of_coordinates(text, hemispheres, degrees):
    assert parse_angle(text, hemispheres) == pytest.approx(degrees, abs=1e-6)


def test_rounding_carries_into_the_minutes():
    assert sexagesimal(321 + 1 / 60 + 59.9 / 3600) == "321°02′00″"
    assert sexagesimal(-1e-6, LATITUDE) == "0°00′00″N"


SPELLINGS = [
    "{d}°{m}′{s}″{h}",
    "{h} {d} {m} {s}",
    "{d}{h}{m}'{s}''",
    "{d}-{m}-{s}{h}",
    "{sign}{d}:{m}:{s}",
    "{sign}{d}d{m}m{s}s",
    "{d}° {m}' {s}\" {h}",
]


@given(st.floats(-180, 180), st.sampled_from(SPELLINGS), st.sampled_from(".,"), st.booleans())
def test_coordinates_survive_printing_and_reading(degrees, spelling, mark, is_latitude):
    degrees, hemispheres = (degrees / 2, LATITUDE) if is_latitude else (degrees, LONGITUDE)
    printed = sexagesimal(degrees, hemispheres, 2)
    d, m, s, h = printed.replace(".", mark).translate(str.maketrans("°′″", "   ")).split()
    for text in (printed, sexagesimal(degrees, "", 2), spelling.format(d=d, m=m, s=s, h=h, sign="-" * (h in "SW"))):
        assert parse_angle(text, hemispheres) == pytest.approx(degrees, abs=1.5e-6)
