"""Look angles, orbits and eclipses."""

from datetime import date
from pathlib import Path

import numpy as np
import pymap3d
import pytest
from hypothesis import given
from hypothesis import strategies as st

from compliance.physics import look, orbits, sun
from compliance.physics.earth import WGS84


@given(
    st.floats(-85, 85),
    st.floats(-180, 180),
    st.floats(0, 359),
    st.floats(0, 89),
    st.sampled_from([400.0, 20200, 35786]),
)
def test_a_bearing_and_back_against_pymap3d(latitude, longitude, azimuth, elevation, altitude_km):
    satellite = look.satellite_on_bearing(WGS84, look.Site(latitude, longitude, 0.3), azimuth, elevation, altitude_km)
    under = [float(value) for value in WGS84.geodetic(satellite)]
    found = pymap3d.geodetic2aer(under[0], under[1], altitude_km * 1000, latitude, longitude, 300)
    assert ((found[0] - azimuth + 180) % 360 - 180, found[1]) == pytest.approx((0, elevation), abs=1e-4)


def test_a_repeating_track_closes(cli):
    orbit = orbits.repeating(43, 3, 0, 66)
    latitude, longitude = orbits.ground_track(orbit, np.array([0, 0.25, 43]) * orbit.nodal_period_s, 20)
    assert [*latitude, longitude[0], longitude[2]] == pytest.approx([0, 66, 0, 20, 20], abs=1e-4)
    assert cli("orbit --revolutions 43 --days 3 --inclination 66 --plot track.svg").status == 0
    assert b"<svg" in Path("track.svg").read_bytes()


def test_the_briefest_eclipse_is_found():
    # Somewhere round the orbit, the season opens with a graze.
    firsts = [sun.eclipses(2027, float(longitude))[0] for longitude in range(-180, 180, 6)]
    assert 0 < min(event.duration_min for event in firsts) < 3
    assert all(date(2027, 2, 25) <= event.start.date() <= date(2027, 2, 27) for event in firsts)
