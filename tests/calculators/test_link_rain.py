"""Polarization and rain, against the Recommendations' formulas worked by hand, and against itur one site at a time."""

from math import atan, cos, degrees, log10, radians, sin, tan
from pathlib import Path

import numpy as np
import pytest

from compliance.physics import hop_rain, propagation
from tests.helpers import ellipse, filing, judge_beam, points

SEOUL = "--lat 37.38 --lon 126.955 --satellite 110 --frequency-ghz 12.2 --time-percent 0.01"
LONDON = "--lat 51.5 --lon -0.1"  # where P.837's map has 26.475 mm/h for 0.01 % of the year


def leg(cli, name, *flags):
    return cli("link --eirp-dbw 50 --format json", *flags).json[name]


def skew_on_a_sphere_deg(latitude_deg, east_of_satellite_deg):
    """The dish installers' formula."""
    return degrees(atan(sin(radians(east_of_satellite_deg)) / tan(radians(latitude_deg))))


def rain_by_itur_db(latitude_deg, longitude_deg, **path):
    with np.errstate(all="ignore"):
        from itur.models import itu618

        return float(itu618.rain_attenuation(latitude_deg, longitude_deg, **path).value)


def discrimination_by_hand_db(rain_db, elevation_deg, tilt_deg):
    """P.618-13, section 4.1, at 12.2 GHz and 0.01 %."""
    frequency_term = 26 * log10(12.2) + 4.1
    rain_term = 12.8 * 12.2**0.19 * log10(rain_db)
    tilt_term = -10 * log10(1 - 0.484 * (1 + cos(radians(4 * tilt_deg))))
    elevation_term = -40 * log10(cos(radians(elevation_deg)))
    canting_term = 0.0053 * 10**2
    in_rain_db = frequency_term - rain_term + tilt_term + elevation_term + canting_term
    return in_rain_db - in_rain_db * (0.3 + 0.1 * log10(0.01)) / 2


@pytest.mark.parametrize(("polarization", "tilt_deg"), [("horizontal", 20.9), ("vertical", 69.1)])
def test_a_linear_polarization_arrives_skewed(cli, polarization, tilt_deg):
    found = leg(cli, "downlink", SEOUL, "--polarization", polarization)
    assert skew_on_a_sphere_deg(37.38, 16.955) == pytest.approx(20.9, abs=0.01)
    assert (found["skew_deg"], found["tilt_deg"]) == pytest.approx((20.9, tilt_deg), abs=0.15)
    rain_db = rain_by_itur_db(37.38, 126.955, f=12.2, el=found["elevation_deg"], p=0.01, tau=tilt_deg)
    assert found["rain_db"] == pytest.approx(rain_db, abs=0.005)
    assert found["xpd_db"] == pytest.approx(
        discrimination_by_hand_db(rain_db, found["elevation_deg"], tilt_deg), abs=0.05
    )


def test_on_the_equator_vertical_arrives_horizontal(cli):
    flags = "--lat 0 --lon 100 --satellite 150 --frequency-ghz 12 --uplink --polarization vertical"
    assert leg(cli, "uplink", flags)["tilt_deg"] == pytest.approx(0, abs=1e-6)


def test_each_site_has_its_own_tilt():
    sites = [(1.3, 103.8, 20, 0), (37.4, 127, 43, 69), (60, 25, 6, 90), (-23, -46, 88, 10), (10, 0, 30, 45)]
    latitude, longitude, elevation, tilt = np.array(sites, float).T
    for frequency_ghz, percent in ((4, 1), (12, 0.3), (40, 0.001)):
        found = propagation.slant_path(
            latitude, longitude, elevation, frequency_ghz=frequency_ghz, percent=percent, diameter_m=1, tilt_deg=tilt
        )
        alone = [rain_by_itur_db(y, x, f=frequency_ghz, el=el, p=percent, tau=tau) for y, x, el, tau in sites]
        assert found.rain_db.tolist() == pytest.approx(alone, rel=1e-6)


def over_borneo(**changes):
    """From 60°E, Borneo is on the equator and far to the east, so the skew there is 90°."""
    return {"satellite": 60, "region": 3, "ellipse": ellipse(0, 112, 2, 2, 0)} | changes


def test_the_beam_rules_go_by_the_tilt_at_the_point():
    pfd = {
        polarization: judge_beam(
            "BSS-PFD-EDGE", **over_borneo(test_points=points([(0, 112)]), polarization=polarization)
        )
        for polarization in ("horizontal", "vertical")
    }
    # Channel 5 is at 11.804 GHz, and the elevation is 30.5°.
    level_db, upright_db = (rain_by_itur_db(0, 112, f=11.804, el=30.5, p=0.3, tau=tau) for tau in (0, 90))
    assert level_db - upright_db > 0.5
    assert pfd["horizontal"].value - pfd["vertical"].value == pytest.approx(level_db - upright_db, abs=0.02)


def test_a_beam_sheet_gives_the_tilt(cli):
    path = filing(**over_borneo(test_points=points([(0, 112)]), polarization="horizontal"))
    cli("report --format html --select BSS-CN", path)
    assert "(tilt of 90.0°)" in Path("reports/filing.html").read_text(encoding="utf-8")


# With k and α from Table 5 of P.838-3, and London's rate.
#   23 GHz, horizontal: 0.1286 R^1.0214 = 3.652 dB/km; r = 1 / (3.847 − 2.257) = 0.629; over 10 km, 22.97 dB
#   23 GHz, vertical:   0.1284 R^0.9630 = 3.011 dB/km; r = 1 / (3.794 − 2.257) = 0.651; over 10 km, 19.60 dB
#   1.5 GHz, horizontal: 0.0000443 R^1.0185 = 0.001246 dB/km; 5.508 − 5.430 is under 0.4, so r = 2.5; 0.0935 dB
# Equation 34 makes each 0.998 of that at 0.01 %.
@pytest.mark.parametrize(
    ("flags", "rain_db"),
    [
        ("--frequency-ghz 23 --distance-km 10 --polarization horizontal", 22.97),
        ("--frequency-ghz 23 --distance-km 10 --polarization vertical", 19.60),
        ("--frequency-ghz 1.5 --distance-km 30", 0.0935),
    ],
)
def test_rain_on_a_hop(cli, flags, rain_db):
    assert leg(cli, "hop", LONDON, "--time-percent 0.01", flags)["rain_db"] == pytest.approx(0.998 * rain_db, rel=0.003)


def test_a_hop_is_horizontal_unless_told_and_says_so(cli):
    hop = f"{LONDON} --frequency-ghz 23 --distance-km 10"
    assert leg(cli, "hop", hop) == leg(cli, "hop", hop, "--polarization horizontal")
    assert "horizontal assumed, since none is given" in " ".join(cli("link --eirp-dbw 50", hop).out.split())
    assert leg(cli, "downlink", SEOUL)["polarization"] == "circular"


def test_a_long_low_hop_is_at_the_cap(cli):
    """The denominator of the distance factor is under 0.4 on both, so the loss is in proportion to the length."""
    at_30, at_60 = (leg(cli, "hop", LONDON, f"--frequency-ghz 1.4 --distance-km {km}")["rain_db"] for km in (30, 60))
    assert at_30 > 0
    assert at_60 / at_30 == pytest.approx(2)


def test_the_distance_factor_stays_within_its_bounds():
    for frequency_ghz in (1, 1.4, 6, 23, 100):
        for rate_mm_h in (0.01, 5, 26, 150):
            for distance_km in np.geomspace(0.01, 60, 50):
                factor = hop_rain.distance_factor(
                    distance_km=distance_km, frequency_ghz=frequency_ghz, rate_mm_h=rate_mm_h, alpha=1
                )
                assert 0 < factor <= 2.5


@pytest.mark.parametrize("frequency_ghz", [7, 10, 23, 80])
@pytest.mark.parametrize("percent", [0.001, 0.05, 1])
def test_an_ordinary_hop_agrees_with_itur(frequency_ghz, percent):
    found_db = propagation.hop_rain_db(45, 10, distance_km=8, frequency_ghz=frequency_ghz, percent=percent, tilt_deg=90)
    with np.errstate(all="ignore"):
        from itur.models import itu530

        expected = itu530.rain_attenuation(45, 10, d=8, f=np.float64(frequency_ghz), el=0, p=percent, tau=90)
    assert found_db == pytest.approx(float(expected.value))
