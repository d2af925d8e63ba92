"""The plain twin of F.1249's Annex 2 against the reference table, and the fast code against the twin."""

import csv
import math

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from compliance.physics.arc import arc_separation
from compliance.physics.keep_out import RuledOut, around_arc, around_positions, joined_around
from compliance.physics.separation import Pointing, nearest_position, separations_deg, sky
from tests.helpers import DATA
from tests.physics import annex2
from tests.physics.annex2 import Station

AGREE_DEG = 1e-4
# The least bending carries a satellite overhead 0.003° past the zenith, at an azimuth that is anyone's choice.
AGREE_OVERHEAD_DEG = 0.01
ARC_SEARCH_WITHIN_DEG = 0.003

POLAR = Station(latitude_deg=88, longitude_deg=0, azimuth_deg=180, elevation_deg=0, altitude_m=0, horizon_m=0)
ON_THE_ARC = Station(latitude_deg=0, longitude_deg=0, azimuth_deg=90, elevation_deg=0, altitude_m=50, horizon_m=0)


@st.composite
def stations(draw):
    altitude_m = draw(st.floats(-500, 7000))
    return Station(
        latitude_deg=draw(st.floats(-90, 90)),
        longitude_deg=draw(st.floats(-180, 180)),
        azimuth_deg=draw(st.floats(0, 360)),
        elevation_deg=draw(st.floats(-5, 8) | st.floats(-90, 90)),
        altitude_m=altitude_m,
        horizon_m=draw(st.floats(-500, altitude_m)),
    )


@st.composite
def stations_aimed_near_the_arc(draw):
    """A beam in any direction seldom comes near the low end of the arc, where the bending matters most."""
    station = draw(stations())
    offset_deg = draw(st.sampled_from([-1, 1])) * draw(st.floats(0.9, 1)) * reach_deg(station)
    satellite = annex2.satellite_seen(station, station.longitude_deg + offset_deg)
    if satellite is None:
        return station
    return station._replace(
        azimuth_deg=(satellite.azimuth_deg + draw(st.floats(-2, 2))) % 360,
        elevation_deg=satellite.lowest_deg + draw(st.floats(-2, 2)),
    )


any_station = stations() | stations_aimed_near_the_arc()


def pointing_of(station):
    return Pointing(**{name: np.array([value], float) for name, value in station._asdict().items()})


def reach_deg(station):
    """How far east the twin sees the arc, less a hair so that rounding cannot hide its end."""
    seen_deg, hidden_deg = 0.0, 90.0
    while hidden_deg - seen_deg > 1e-9:
        middle_deg = (seen_deg + hidden_deg) / 2
        if annex2.satellite_seen(station, station.longitude_deg + middle_deg) is None:
            hidden_deg = middle_deg
        else:
            seen_deg = middle_deg
    return max(seen_deg - 1e-7, 0)


def along_the_arc_deg(station, count):
    """Longitudes from one end of the visible arc to the other, closest together at the ends."""
    return station.longitude_deg + reach_deg(station) * np.sin(np.linspace(-np.pi / 2, np.pi / 2, count))


def positions_for(station):
    """Positions along the visible arc, just past its ends, and on the far side of the Earth."""
    past_end_deg = reach_deg(station) + 0.001
    hidden_deg = station.longitude_deg + np.array([-past_end_deg, past_end_deg, 180])
    return np.concatenate([along_the_arc_deg(station, 41), hidden_deg])


def tolerance_deg(station):
    return AGREE_OVERHEAD_DEG if abs(station.latitude_deg) < 0.01 else AGREE_DEG


def twin_separations_deg(station, longitudes_deg):
    """NaN where the position is hidden."""
    return np.array([annex2.separation_deg(station, longitude) for longitude in longitudes_deg.tolist()], float)


def twin_least_deg(station, longitudes_deg):
    """NaN if every position is hidden."""
    table_deg = twin_separations_deg(station, longitudes_deg)
    return min(table_deg[~np.isnan(table_deg)], default=math.nan)


def reference_rows():
    with (DATA / "f1249_separations.csv").open() as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == 200
    for row in rows:
        figures = {name: float(cell) if cell else math.nan for name, cell in row.items() if name != "id"}
        station = Station(
            latitude_deg=figures["latitude"],
            longitude_deg=figures["longitude"],
            azimuth_deg=figures["azimuth_deg"],
            elevation_deg=figures["elevation_deg"],
            altitude_m=figures["altitude_m"],
            horizon_m=figures["horizon_m"],
        )
        yield station, figures


def test_the_twin_meets_the_reference_table():
    for station, figures in reference_rows():
        columns = [name for name in figures if name.startswith("sep_")]
        longitudes_deg = np.array([float(name.removeprefix("sep_")) for name in columns])
        assert len(columns) == 35
        expected_deg = [figures[name] for name in columns]
        np.testing.assert_allclose(twin_separations_deg(station, longitudes_deg), expected_deg, atol=1e-5, rtol=0)


@settings(max_examples=200)
@given(any_station)
@example(POLAR)
def test_the_kernel_agrees_with_the_twin(station):
    longitudes_deg = positions_for(station)
    (fast_deg,) = separations_deg(pointing_of(station), longitudes_deg)
    plain_deg = twin_separations_deg(station, longitudes_deg)
    np.testing.assert_allclose(fast_deg, plain_deg, atol=tolerance_deg(station), rtol=0)


@given(any_station)
@example(POLAR)
def test_the_nearest_position_agrees_with_the_twin(station):
    longitudes_deg = positions_for(station)
    nearest = nearest_position(pointing_of(station), longitudes_deg)
    least_deg = twin_least_deg(station, longitudes_deg)
    if math.isnan(least_deg):
        assert_nothing_in_view(nearest)
        return
    assert nearest.in_view[0]
    assert nearest.separation_deg[0] == pytest.approx(least_deg, abs=tolerance_deg(station))
    there_deg = annex2.separation_deg(station, nearest.longitude_deg[0])
    assert there_deg == pytest.approx(least_deg, abs=tolerance_deg(station))


def assert_nothing_in_view(nearest):
    assert not nearest.in_view[0]
    assert np.isnan([nearest.separation_deg[0], nearest.longitude_deg[0]]).all()


@given(stations())
@example(POLAR)
def test_the_sky_agrees_with_the_twin(station):
    longitudes_deg = positions_for(station)
    fast = sky(pointing_of(station), longitudes_deg)
    for column, longitude_deg in enumerate(longitudes_deg.tolist()):
        plain = annex2.satellite_seen(station, longitude_deg)
        if plain is None:
            assert np.isnan([fast.lowest_deg[0, column], fast.highest_deg[0, column]]).all()
            continue
        assert fast.lowest_deg[0, column] == pytest.approx(plain.lowest_deg, abs=AGREE_DEG)
        assert fast.highest_deg[0, column] == pytest.approx(plain.highest_deg, abs=AGREE_DEG)
        # Toward the zenith, a degree of azimuth is ever less of the sky.
        azimuth_gap_deg = math.remainder(fast.azimuth_deg[0, column] - plain.azimuth_deg, 360)
        assert abs(azimuth_gap_deg * annex2.cos(plain.lowest_deg)) < tolerance_deg(station)


@given(any_station)
@example(POLAR)
@example(ON_THE_ARC)
def test_the_arc_search_finds_the_least_separation_of_the_twin(station):
    nearest = arc_separation(pointing_of(station))
    scanned_deg = twin_least_deg(station, along_the_arc_deg(station, 601))
    if math.isnan(scanned_deg):
        assert_nothing_in_view(nearest)
        return
    assert nearest.in_view[0]
    # No point of a fine scan is nearer than the one found,
    assert nearest.separation_deg[0] <= scanned_deg + max(ARC_SEARCH_WITHIN_DEG, tolerance_deg(station))
    # and the twin has the same separation there. That may be the arc's very end, so it looks just to either side.
    there_deg = twin_least_deg(station, nearest.longitude_deg[0] + np.array([-1e-6, 0, 1e-6]))
    assert nearest.separation_deg[0] == pytest.approx(there_deg, abs=tolerance_deg(station))


def joined(aim, ranges):
    return joined_around(aim.azimuth_deg, [RuledOut.of(ranges, beam=np.array([0]))])


def test_both_ends_of_a_keep_out_range_comply_and_little_more():
    aim = pointing_of(ON_THE_ARC)
    # The position at 81°E is just above the horizon, due east.
    cases = [
        (joined(aim, around_arc(aim, np.array([2.0]))), along_the_arc_deg(ON_THE_ARC, 601)),
        (joined(aim, around_positions(aim, np.array([81.0]), np.array([[2.0]]))), np.array([81.0])),
    ]
    for keep_out, longitudes_deg in cases:
        assert keep_out.some_azimuth_complies[0]
        assert keep_out.first_deg[0] < ON_THE_ARC.azimuth_deg < keep_out.last_deg[0]
        for end_deg in (keep_out.first_deg[0], keep_out.last_deg[0]):
            assert 2 <= twin_least_deg(ON_THE_ARC._replace(azimuth_deg=end_deg), longitudes_deg) < 2.12


def test_no_azimuth_complies_for_a_beam_straight_up_at_the_arc():
    aim = pointing_of(ON_THE_ARC._replace(elevation_deg=90))
    for ranges in (around_arc(aim, np.array([2.0])), around_positions(aim, np.array([0.5]), np.array([[2.0]]))):
        keep_out = joined(aim, ranges)
        assert not keep_out.some_azimuth_complies[0]
        assert np.isnan([keep_out.first_deg[0], keep_out.last_deg[0]]).all()
