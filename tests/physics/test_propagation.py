import csv
import subprocess
import sys

import numpy as np
import pytest

from compliance.physics import bending, link, propagation, rays
from compliance.physics.propagation import OutOfRangeError, slant_path
from tests.helpers import real

KU = {"frequency_ghz": 12, "percent": 0.3, "diameter_m": 0.6}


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


@pytest.mark.parametrize("count", [1, 2, 30])
@pytest.mark.parametrize(("frequency_ghz", "percent"), [(1.5, 1), (12, 1), (22.2, 4), (54, 2)])
def test_the_gases_agree_with_the_whole_method_of_itur(count, frequency_ghz, percent):
    random = np.random.default_rng(count)
    latitude, longitude, elevation, height_km = random.uniform((-80, -180, 5, 0), (80, 180, 90, 5), (count, 4)).T
    path = {"frequency_ghz": frequency_ghz, "percent": percent, "diameter_m": 0.6, "height_km": height_km}
    found = slant_path(latitude, longitude, elevation, **path)
    with propagation._itur():
        import itur

        gas, *_ = itur.atmospheric_attenuation_slant_path(
            latitude,
            longitude,
            frequency_ghz,
            elevation,
            percent,
            0.6,
            hs=height_km,
            return_contributions=True,
            include_rain=False,
        )
    assert found.gas_db == pytest.approx(gas.value, rel=1e-12)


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


def test_the_small_formulas():
    assert propagation.annual_percent(1) == 0.3
    assert propagation.annual_percent(0.1) == pytest.approx(0.02124, abs=1e-5)
    assert rays.refractivity(1013.25, 288.15, 9.973) == pytest.approx(317.7, abs=0.05)
    assert link.sky_noise_k(3.0103) == pytest.approx(138.85, abs=0.01)
    assert link.amplifier_noise_k(3.0103) == pytest.approx(290, abs=0.01)
    assert link.receiver_noise_k(100, 3.0103) == pytest.approx(490, abs=0.01)
    assert link.combined_db([20, 20]) == pytest.approx(16.99, abs=0.001)
    assert (link.side_lobe_dbi(10), link.side_lobe_dbi(100)) == (7, -10)
    assert link.large_station_g_over_t_db_k(8) == pytest.approx(46.72, abs=0.001)
    # 1,000 Jy on an aperture of 100 m²: 1e-23 × 100 / 2k.
    assert link.star_noise_k(1000, 10 * np.log10(4 * np.pi * 100), 0.299792458) == pytest.approx(36.21, abs=0.01)
