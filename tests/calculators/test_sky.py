"""look, orbit, eclipse and sun-outage."""

from datetime import datetime

import numpy as np
import pytest


def looked(cli, latitude, longitude, *flags):
    return cli(f"look --latitude {latitude} --longitude {longitude} --format json", *flags).json


def test_look_angles(cli):
    east, sydney, under = (
        looked(cli, 0, 0, "--satellite 30"),
        looked(cli, "33.87S", 151.21, "--satellite 156E"),
        looked(cli, 0, 20, "--satellite 20"),
    )
    assert (east["azimuth_deg"], east["elevation_deg"], sydney["azimuth_deg"]) == pytest.approx(
        (90, 55.026, 8.558), abs=5e-4
    )
    assert (
        under["elevation_deg"],
        under["apparent_elevation_deg"],
        under["range_km"],
        under["delay_ms"],
    ) == pytest.approx((90, 90, 35785.863, 119.369), abs=1e-3)
    assert None not in under.values()


def test_a_hidden_satellite_keeps_its_sign(cli):
    found = looked(cli, 0, 0, "--satellite 120")
    assert (found["visible"], found["apparent_elevation_deg"]) == (False, None)
    assert found["elevation_deg"] == pytest.approx(-36.95, abs=0.01)


@pytest.mark.parametrize(
    ("satellite", "elevation", "range_km", "azimuth"),
    [
        (174, 24.893, 39080.6, 119.48),
        (61.2, 10.489, 40533.9, 254.71),
        (110, 43.126, 37546.2, 206.67),
        (135, 45.859, 37354.4, 166.89),
        (140, 44.526, 37445.6, 159.11),
    ],
)
def test_the_1979_table_with_the_right_azimuths(cli, satellite, elevation, range_km, azimuth):
    found = looked(cli, 37.38, 126.955, f"--satellite {satellite} --sphere-km 6378")
    assert found["elevation_deg"] == pytest.approx(elevation, abs=0.03)
    assert found["range_km"] == pytest.approx(range_km, abs=1)
    assert found["azimuth_deg"] == pytest.approx(azimuth, abs=0.006)


@pytest.mark.parametrize(("elevation", "reach"), [(0, 81.30), (5, 76.33), (10, 71.43)])
def test_the_geostationary_reach(cli, elevation, reach):
    found = looked(cli, 0, 0, f"--satellite 78 --obstacle-deg {elevation}")
    assert (found["arc_west_deg"], found["arc_east_deg"]) == pytest.approx((-reach, reach), abs=0.005)
    assert found["visible"] == (reach > 78)
    assert cli(f"orbit --design geostationary --min-elevation {elevation} --format json").json[
        "apogee_reach_deg"
    ] == pytest.approx(reach, abs=0.005)


def test_an_obstacle_by_height_and_distance(cli):
    assert looked(cli, 0, 0, "--satellite 0 --obstacle-m 17.633 100")["arc_east_deg"] == pytest.approx(71.43, abs=0.005)
    assert looked(cli, 85, 0, "--satellite 0")["arc_east_deg"] is None


def test_skew_and_refraction(cli):
    # tan skew = sin Δλ / tan latitude, but for the finite distance.
    assert [looked(cli, 45, 0, f"--satellite {east}")["skew_deg"] for east in (-30, 0, 30)] == pytest.approx(
        [26.57, 0, -26.57], abs=0.3
    )
    # Well above the horizon, a ray bends by (n − 1) cot(elevation).
    found = looked(cli, 0, 0, "--satellite 30")
    assert found["apparent_elevation_deg"] - 55.026 == pytest.approx(
        np.degrees(289e-6) / np.tan(np.radians(55.026)), abs=6e-4
    )
    humid = looked(cli, 0, 0, "--satellite 30 --weather 1013.25 288.15 9.973")  # 317.7 N-units
    assert humid["path_lengthening_m"] == pytest.approx(found["path_lengthening_m"] * 317.7 / 289, rel=1e-3)
    assert found["path_lengthening_m"] == pytest.approx(0.289 / 0.136 / np.sin(np.radians(55.026)), abs=0.01)


def test_the_inverse_command(cli):
    found = looked(cli, 0, 0, "--azimuth 90 --elevation 55.026")
    assert (found["satellite_latitude"], found["satellite_longitude"]) == pytest.approx((0, 30), abs=0.001)


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--perigee-km 185 --apogee-km 1470", {"period_min": "101.45", "perigee_speed_km_s": "8.13"}),
        ("--perigee-km 1521 --apogee-km 1688", {"period_min": "118.30"}),
        (
            "--revolutions 251 --days 18 --sun-synchronous",
            {
                "nodal_period_min": "103.267",
                "semi_major_km": "7285.8",
                "inclination_deg": "99.07",
                "track_spacing_km": "159.7",
            },
        ),
        (
            "--design near-recurrent --revolutions 233 --days 16 --sun-synchronous",
            {"nodal_period_min": "98.884", "semi_major_km": "7077.7", "inclination_deg": "98.19"},
        ),
        ("--design sun-synchronous --altitude-km 800", {"inclination_deg": "98.60", "node_rate_deg_day": "0.9856"}),
        ("--altitude-km 621.863 --inclination 60", {"node_rate_deg_day": "-3.597"}),  # −9.964 × 0.91116^3.5 / 2
        ("--design sub-synchronous --revolutions 2 --inclination 55", {"semi_major_km": "26560"}),  # as GPS has it
        ("--design recurrent --revolutions 15 --sun-synchronous", {"nodal_period_min": "96.000"}),
        ("--design super-synchronous --days 2", {"period_min": "2872"}),
        ("--design synchronous --inclination 40", {"nodal_period_min": "1436"}),
        ("--design geostationary", {"period_min": "1436.07", "apogee_speed_km_s": "3.075"}),
    ],
)
def test_orbits(cli, flags, expected):
    found = cli("orbit --format json", flags).json
    assert {key: f"{found[key]:.{len(text.partition('.')[2])}f}" for key, text in expected.items()} == expected


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--perigee-km -50 --apogee-km 500", "under the ground"),
        ("--perigee-km 900 --apogee-km 500", "below the perigee"),
        ("--altitude-km 500 --eccentricity 1", "no closed orbit"),
        ("--altitude-km 7000 --sun-synchronous", "the highest is 5,974 km"),
        ("--revolutions 20", "in the atmosphere"),
        ("--revolutions 2 --sun-synchronous", "cannot turn the plane"),
        ("--design super-synchronous --days 200", "beyond the Earth's hold"),
        ("--design sub-synchronous", "2 or more"),
        ("--design geostationary --inclination 3", "no free element"),
    ],
)
def test_an_orbit_that_cannot_exist_says_why(cli, flags, said):
    ran = cli("orbit", flags)
    assert ran.status == 2
    assert said in ran.err


def test_the_eclipses_of_2027(cli):
    found = cli("eclipse --satellite 110 --year 2027 --utc-offset 9 --format json").json
    seasons, events = found["seasons"], found["events"]
    assert [(own["first_date"], own["last_date"]) for own in seasons] == [
        ("2027-02-26", "2027-04-12"),
        ("2027-08-30", "2027-10-15"),
    ]
    assert max(own["duration_min"] for own in events) == pytest.approx(71.8, abs=0.1)
    assert max(own["umbra_min"] for own in events) == pytest.approx(67.4, abs=0.1)
    assert min(own["earliest_start_local"] for own in seasons) == "00:56"
    assert all(datetime.fromisoformat(own["start_local"]) == datetime.fromisoformat(own["start_utc"]) for own in events)


def test_sun_outages(cli):
    flags = "sun-outage --lat 0 --lon 0 --satellite 0 --beamwidth-deg 2 --year 2027 --format json"
    spring = [own for own in cli(flags).json["events"] if own["date"] < "2027-07"]
    longest = max(spring, key=lambda own: own["duration_min"])
    # Overhead at the equinox of 20 March, 7.5 minutes after noon.
    # The Sun's 0.535° and the beam pass at 0.25° a minute.
    assert longest["date"] == "2027-03-20"
    assert longest["duration_min"] == pytest.approx(2.535 * 4, abs=0.06)
    assert longest["start_utc"][11:16] == "12:02"
    # In the north they come before the spring equinox and after the autumn one.
    seasons = cli(
        "sun-outage --lat 52 --lon 13 --satellite 19.2 --year 2027 --timezone Europe/Berlin --format json"
    ).json["seasons"]
    assert seasons[0]["last_date"] < "2027-03-10" < "2027-10-03" < seasons[1]["first_date"]
    assert "below the horizon" in cli("sun-outage --lat 0 --lon 0 --satellite 120").err


def test_the_calculations_as_text(cli, file_regression):
    commands = ["look --lat 37.38 --lon 126.955 --satellite 110", "orbit --revolutions 233 --days 16 --sun-synchronous"]
    events = cli("eclipse --satellite 110 --year 2027 --timezone Asia/Seoul").out.splitlines(True)[:3]
    file_regression.check("".join([*(cli(command).out for command in commands), *events]), encoding="utf-8")


@pytest.mark.parametrize("azimuth", [100, 120, 140, 200])
def test_a_satellite_level_with_the_obstacle_is_visible(cli, azimuth):
    ran = cli(f"look --lat 40 --lon 3 --azimuth {azimuth} --elevation 10 --obstacle-deg 10 --format json")
    assert ran.json["visible"] is True
