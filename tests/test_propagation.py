import csv
import subprocess
import sys

import numpy as np
import pytest

from compliance.physics import bending, link, propagation, rays
from compliance.physics.propagation import OutOfRangeError, slant_path
from tests.helpers import INPUTS, ellipse, judge, judge_beam, points, real, write

KU = {"frequency_ghz": 12, "percent": 0.3, "diameter_m": 0.6}
LONDON = {"satellite": 0, "test_points": points([(51.5, -0.14)]), "ellipse": ellipse(51.5, -0.14, 1, 1, 0)}


def test_the_itu_validation_examples():
    rows = list(csv.reader(real("itu-p618-13-total.csv").read_text(encoding="latin-1").splitlines()))[2:]
    assert len(rows) == 64
    for latitude, longitude, height, frequency, elevation, dish, efficiency, tilt, percent, *_, total in np.array(
        rows, float
    ).tolist():
        found = slant_path(
            latitude,
            longitude,
            elevation,
            frequency_ghz=frequency,
            percent=percent,
            diameter_m=dish,
            efficiency=efficiency,
            tilt_deg=tilt,
            height_km=height,
        )
        assert found.total_db[0] == pytest.approx(total, abs=0.05)


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"frequency_ghz": 12000}, "holds from 1 to 55 GHz"),
        ({"height_km": 500}, "holds from -0.5 to 9 km"),
        ({"elevation_deg": -10}, "holds from 5 to 90°"),
        ({"elevation_deg": 4.9}, "holds from 5 to 90°"),
        ({"elevation_deg": np.nan}, "holds from 5 to 90°"),
        ({"percent": 20}, "holds from 0.001 to 5 %"),
        ({"frequency_ghz": np.array([11.0, 12.0])}, "one frequency"),
    ],
)
def test_what_is_out_of_range_is_refused(changes, said):
    with pytest.raises(OutOfRangeError, match=said):
        slant_path(**{"latitude_deg": 45, "longitude_deg": 10, "elevation_deg": 30} | KU | changes)


def test_sites_give_one_value_each():
    many = slant_path(np.array([45.0, -10]), np.array([10.0, 120]), np.array([30.0, 60]), **KU)
    assert many.total_db.tolist() == pytest.approx(
        [slant_path(45, 10, 30, **KU).total_db[0], slant_path(-10, 120, 60, **KU).total_db[0]]
    )


@pytest.mark.parametrize("percent", [0.001, 0.3, 5])
def test_no_site_gives_nan(percent):
    latitude, longitude = (
        axis.ravel() for axis in np.meshgrid([-90, -89, -80, -24, 23, 80, 89.9, 90], [-180, -70, 0, 25, 100, 180])
    )
    found = slant_path(latitude, longitude, 20, **KU | {"percent": percent})
    assert np.isfinite(found.total_db).all()
    assert found.known[np.abs(latitude) < 85].all()
    assert (found.total_db[found.known] > 0).all()


def test_a_site_above_the_rain(cli):
    ran = cli(
        "link --lat 29.5S --lon 70.25W --altitude-m 5000 --satellite -70 --frequency-ghz "
        "12 --eirp-dbw 58 --time-percent 0.001 --format json"
    )
    assert (ran.json["downlink"]["rain_db"], ran.err) == (0, "")


def test_the_import_leaves_numpy_alone():
    code = (
        "import numpy; old = numpy.geterr(); from compliance.physics import propagation as p; "
        "print(p.editions(618), numpy.geterr() == old)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "['P.618-13'] True"


def test_a_station_check_imports_nothing_heavy():
    heavy = "{'itur', 'scipy', 'matplotlib', 'weasyprint', 'shapely', 'pyproj', 'jinja2'}"
    code = (
        f"import atexit, sys; atexit.register(lambda: print(sorted({heavy} & "
        "sys.modules.keys()))); from compliance.cli import main; main()"
    )
    ran = subprocess.run(
        [sys.executable, "-c", code, "check", INPUTS / "stations.csv"], capture_output=True, check=False
    )
    assert (ran.returncode, ran.stdout.splitlines()[-1]) == (1, b"[]")


@pytest.mark.parametrize(("height_km", "pycraf_db"), [(0, 3.226), (3, 0.899)])
def test_gas_loss_against_pycraf(height_km, pycraf_db):
    from itur.models import itu676

    def loss_db():
        propagation._gas_profile_db_km.cache_clear()
        return propagation.gas_along_ray_db(bending.LEAST_BENDING, height_km, np.array([5.0]), 26, 7.5)[0]

    # pycraf has the water-vapour lines of P.676-10, which absorb a little more at 26 GHz.
    itu676.change_version(10)
    try:
        assert loss_db() == pytest.approx(pycraf_db, rel=0.01)
    finally:
        itu676.change_version(12)
    assert 0.94 * pycraf_db < loss_db() < pycraf_db


@pytest.mark.parametrize(
    ("air", "fit"), [(bending.MOST_BENDING, bending.most_bending), (bending.LEAST_BENDING, bending.least_bending)]
)
@pytest.mark.parametrize("height_km", [0, 1.5, 4])
def test_rays_down_to_the_horizon(air, fit, height_km):
    fitted = fit(np.array(height_km), np.array(0.0))
    elevation = np.linspace(float(fitted.horizon_deg), 6, 800)
    loss = propagation.gas_along_ray_db(air, height_km, elevation, 26, 7.5)
    assert ((-0.04 * loss[1:] < np.diff(loss)) & (np.diff(loss) < 0)).all()
    # The Recommendation fitted its formulas to rays through these same atmospheres.
    np.testing.assert_allclose(
        rays.bending_deg(air, rays.trace(air, height_km, elevation)),
        elevation - fitted.geometric_deg(elevation),
        rtol=0.12,
    )


def test_the_gas_allowance():
    # From sea level on the equator, the position 80° to the east stands 1.30° up, and is seen at 1.6° to 1.9°.
    station = {"longitude": -69.4, "altitude_m": 0, "elevation_deg": 1.7, "eirp_dbw": 38}
    bare, humid = judge("F1249-DRS", **station), judge("F1249-DRS", **station, water_vapour_g_m3=7.5)
    assert (bare.status, bare.value) == ("fail", pytest.approx(28))
    # The steeper ray loses less. pycraf gives 7.36 dB at 1.9°, with its earlier edition's stronger lines.
    assert 0.92 * 7.36 < humid.details["gas_loss_db"] < 7.36
    assert (humid.status, humid.value) == ("pass", pytest.approx(28 - humid.details["gas_loss_db"] + 3))
    assert "28.0 dBW/MHz without allowances" in humid.message
    assert judge("F1249-DRS", **station, water_vapour_g_m3=0).value == pytest.approx(28)
    over = judge("F1249-DRS", **station | {"eirp_dbw": 45}, water_vapour_g_m3=7.5)
    assert (
        judge(
            "F1249-DRS", **station | {"eirp_dbw": 45 - over.details["power_reduction_db"]}, water_vapour_g_m3=7.5
        ).status
        == "pass"
    )


def test_the_reception_rules_by_hand():
    import itur

    # London sees 0°E at 31.08° and 38,506 km: 162.703 dB of spreading. Channel 5 is 11,804.2 MHz.
    with np.errstate(all="ignore"):
        loss_db = itur.atmospheric_attenuation_slant_path(51.5, -0.14, 11.8042, 31.08, 0.3, 0.6, eta=0.65).value
    pfd = 58 - 162.703 - loss_db
    # C/N = pfd + 10 log(λ²/4π) + G/T − 10 log k − 10 log 27 MHz
    ratio = pfd - 42.897 + 11 + 228.599 - 74.314
    for rule, value, limit in (("BSS-PFD-EDGE", pfd, -108), ("BSS-CN", ratio, 14)):
        assert judge_beam(rule, **LONDON).value == pytest.approx(value, abs=0.01)
        statuses = [judge_beam(rule, **LONDON, eirp_dbw=58 + limit - value + step).status for step in (0.02, -0.02)]
        assert statuses == ["pass", "warn"]
    needed_m = judge_beam("BSS-CN", **LONDON).details["dish_needed_m"]
    assert needed_m == pytest.approx(0.6 * 10 ** ((14 - ratio) / 20), abs=0.002)


def test_a_receiver_by_its_parts_gets_the_sky_noise():
    parts = {"diameter_m": 0.6, "noise_figure_db": 1.0, "ground_noise_k": 0}
    # 35.54 dBi over the amplifier's 75.1 K alone would be 16.78 dB/K. Over 1 dB of rain and cloud adds over 57 K.
    quiet = judge_beam("BSS-CN", **LONDON, receiver={"g_over_t_db_k": 16.78}).value
    assert 2.4 < quiet - judge_beam("BSS-CN", **LONDON, receiver=parts).value < 3.5


def test_the_area_is_sampled_and_not_only_its_points():
    area = {"latitude": 51.5, "longitude": -0.14, "semi_major_km": 250, "semi_minor_km": 250, "azimuth_deg": 0}
    finding = judge_beam("BSS-CN", **LONDON, service_area=area)
    assert finding.details["points_studied"] > 200
    assert finding.value < judge_beam("BSS-CN", **LONDON).value - 1


def test_below_five_degrees_there_is_no_pass():
    low = {"test_points": points([(70, 0), (78, 0)]), "ellipse": ellipse(72, 0, 2, 2, 0), "eirp_dbw": 70}
    finding = judge_beam("BSS-CN", **low)
    assert (finding.status, finding.value) == ("not_evaluated", None)
    assert "from 5° to 90°" in finding.message
    assert judge_beam("BSS-CN", **low | {"eirp_dbw": 50}).status == "warn"


def test_the_1979_experiment(cli):
    flags = (
        "link --frequency-ghz 7.8 --distance-km 1.93 --power-dbm 28.09 "
        "--tx-diameter-m 1.2192 --rx-diameter-m 1.2192 --efficiency 0.5"
    )
    hop = cli(flags, "--extra-loss-db 32 --no-atmosphere --format json").json["hop"]
    assert [hop[key] for key in ("free_space_loss_db", "rx_gain_dbi", "received_dbm")] == pytest.approx(
        [115.99, 36.95, -46.0], abs=0.03
    )
    assert hop["rx_width_deg"] == pytest.approx(70 * 0.038435 / 1.2192, abs=1e-3)
    assert "4.15 dB/km" in cli(flags, "--extra-loss-db 8").out  # 4.145, which the source cuts to 4.14


def test_a_hop_without_a_site_has_no_faded_margin(cli):
    flags = (
        "link --frequency-ghz 26 --distance-km 5 --eirp-dbw 30 --g-over-t-db-k "
        "10 --bandwidth-mhz 28 --required-cn-db 20 --format json"
    )
    nowhere, italy = cli(flags).json, cli(flags, "--lat 45 --lon 10 --time-percent 0.01").json
    assert nowhere["margin_db"] is None
    assert nowhere["hop"]["gas_db"] == pytest.approx(5 * 0.133, rel=0.07)  # pycraf's dB/km
    assert italy["margin_db"] == pytest.approx(italy["clear_margin_db"] - italy["hop"]["rain_db"])
    assert 10 < italy["hop"]["rain_db"] < 30


def test_the_ionosphere(cli):
    flags = (
        "link --lat 0 --lon 0 --satellite 0 --frequency-ghz 1 --eirp-dbw 30 "
        "--tec-el-m2 1e17 --polarization vertical --format json"
    )
    leg = cli(flags, "--tec-rate-el-m2-s 1e15 --range-rate-m-s 300").json["downlink"]
    assert (leg["ionospheric_range_m"], leg["faraday_rotation_deg"]) == pytest.approx((4.03, 6.76), abs=0.005)
    assert leg["polarization_loss_db"] == pytest.approx(0.0606, abs=0.001)
    assert (leg["doppler_hz"], leg["ionospheric_doppler_hz"]) == pytest.approx((-1000.69, 0.1344), abs=0.005)
    assert leg["scintillation_db"] is None
    assert "4 to 55 GHz" in leg["not_evaluated"]["scintillation_db"]
    # At the horizon the ray meets a shell 350 km up at 71.43° from its zenith.
    assert link.slant_factor(0) == pytest.approx(3.14, abs=0.005)


def test_the_small_formulas():
    assert propagation.annual_percent(1) == 0.3
    assert propagation.annual_percent(0.1) == pytest.approx(0.02124, abs=1e-5)
    assert rays.refractivity(1013.25, 288.15, 9.973) == pytest.approx(317.7, abs=0.05)
    assert link.sky_noise_k(3.0103) == pytest.approx(138.85, abs=0.01)
    assert link.amplifier_noise_k(3.0103) == pytest.approx(290, abs=0.01)
    assert link.receiver_noise_k(100, 3.0103) == pytest.approx(490, abs=0.01)
    assert link.combined_db([20, 20]) == pytest.approx(16.99, abs=0.001)
    assert (link.side_lobe_dbi(10), link.side_lobe_dbi(100)) == (7, -10)
    assert link.large_station_merit_db_k(8) == pytest.approx(46.72, abs=0.001)
    # 1,000 Jy on an aperture of 100 m²: 1e-23 × 100 / 2k.
    assert link.star_noise_k(1000, 10 * np.log10(4 * np.pi * 100), 0.299792458) == pytest.approx(36.21, abs=0.01)


def test_a_budget_of_two_paths(cli, file_regression):
    found = cli("link --format json", INPUTS / "link.toml").json
    noises = [10 ** (-ratio / 10) for ratio in (found["uplink"]["cn_db"], found["downlink"]["cn_db"], 30)]
    assert found["margin_db"] == pytest.approx(-10 * np.log10(sum(noises)) - 14)
    assert "P.618-13" in found["models"]
    file_regression.check(cli("link", INPUTS / "link.toml").out, encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--satellite 100 --frequency-ghz 12", "below the horizon"),
        ("--satellite 79 --frequency-ghz 12", "holds from 5 to 90°"),
        ("--satellite 0 --frequency-ghz 12000", '--frequency-ghz: "12000.0" is not accepted'),
        ("--satellite 0 --frequency-ghz nan", "finite"),
        ("--frequency-ghz 12", "give --latitude, --longitude and --satellite"),
    ],
)
def test_a_bad_link_says_why(cli, flags, said):
    ran = cli("link --lat 0 --lon 0 --eirp-dbw 50", flags)
    assert (ran.status, ran.out) == (2, "")
    assert said in ran.err


def test_a_bad_budget_file_is_located(cli):
    ran = cli("link", write("a.toml", "[hop]\nfrequency_ghz = 7\ndistance_km = 3\neirp_dbw = 1\nrx_gain_db = 3\n"))
    assert "a.toml:5:1  ERROR  hop.rx_gain_db: unknown key; did you mean rx_gain_dbi?" in ran.err
